#include "feynarts/files.h"
#include "support/models.h"
#include "support/sandbox.h"
#include "support/tools.h"

#include "algebra/index_values.h"
#include "algebra/point.h"
#include "base/strings.h"
#include "formats/error_at_name.h"
#include "formats/formcalc/writer.h"

#include <numbers>
#include <random>
#include <sstream>

using namespace nlgf;
using test::contains;

namespace {

FormCalcFiles fortran_of(const VertexTable& table, const std::string& model = "X-1") {
  return write_formcalc(table, feynarts::Names(table), model);
}

struct FortranRun {
  std::map<std::string, Complex> values;
  /// What the compiler and the program said besides.
  std::string messages;
};

/// Calls the routines in the order of FormCalc's xsection.F, with `edits` where run.F has its
/// LOOPs, and evaluates `wanted`. The flags are stricter than FormCalc's: 72 columns, all checks.
FortranRun run_fortran(const VertexTable& table, const std::vector<std::string>& wanted,
                       const std::vector<std::string>& edits = {}, const std::string& flags = "") {
  const test::Sandbox box;
  for (const auto& [name, text] : fortran_of(table).files) {
    box.write(name, text);
  }
  std::string program = "#define k k0\n#define s s0\n#define e e0\n#include \"X-1.F\"\n"
                        "\tprogram main_\n\timplicit none\n#include \"X-1.Fh\"\n"
                        "\tinteger fail_\n\tcharacter*128 argv_(1)\n\tcall XDefaults(0, argv_)\n";
  for (const std::string& edit : edits) {
    program += "\t" + edit + "\n";
  }
  program += "\tcall XConstIni(fail_)\n\tif( fail_ .ne. 0 ) stop\n"
             "\tcall XVarIni(fail_, 1D2)\n\tif( fail_ .ne. 0 ) stop\n";
  for (const std::string& entry : wanted) {
    program += "\twrite(7,'(2ES30.18E3)') (0D0,0D0) +\n     & " + entry + "\n";
  }
  box.write("main.F", program + "\tcall XDigest\n\tend\n");
  const test::Outcome outcome =
      box.shell("gfortran -fcheck=bounds " + flags + " main.F -o main && ./main");
  FortranRun run{{}, outcome.out + outcome.err};
  std::istringstream numbers(box.exists("fort.7") ? box.read("fort.7") : "");
  for (const std::string& entry : wanted) {
    if (double re = 0, im = 0; numbers >> re >> im) {
      run.values[entry] = {re, im};
    }
  }
  return run;
}

Complex value_in(const FortranRun& run, const std::string& entry) {
  INFO(entry << ": " << run.messages);
  REQUIRE(run.values.contains(entry));
  return run.values.at(entry);
}

bool is_close(Complex a, Complex b, double scale = 0) {
  return std::abs(a - b) <= 1e-12 * std::max(std::abs(b), scale);
}

/// An entry as FormCalc writes it into an amplitude.
std::string as_in_formcalc(const feynarts::Names& names, const Atom& entry) {
  std::string name = names.parameter(entry.name);
  std::ranges::replace(name, '[', '(');
  std::ranges::replace(name, ']', ')');
  std::vector<std::string> indices;
  for (const Index index : entry.indices) {
    indices.push_back(std::to_string(index.id));
  }
  if (name == "USf") {
    indices = {indices[2], indices[3], indices[0], indices[1]};
  }
  return indices.empty() ? name : name + "(" + joined(indices, ",") + ")";
}

/// A sum in double precision is known to a few units in the last place of its largest term, however
/// far the terms cancel. This is the size of a value that has that error at 12 digits.
double scale_of_rounding(const Atom& entry, const ParameterTable& parameters, NumericPoint& point) {
  double largest = 0;
  for (const Term& term : Terms(parameters.definition_of(entry).value_or(0).terms())) {
    largest = std::max(largest, std::abs(point.evaluate(Expr(term))));
  }
  return largest / 100;
}

/// Expects the Fortran to have the program's own value for each entry that has one.
void expect_our_numbers(const VertexTable& table, const std::map<std::string, double>& edits = {}) {
  const feynarts::Names names(table);
  NumericPoint point(table.parameters);
  std::vector<std::string> statements;
  for (const auto& [name, value] : edits) {
    point.set(symbol(name), value);
    statements.push_back(name + " = " + std::to_string(value) + "D0");
  }
  std::vector<std::string> wanted;
  std::vector<std::pair<Complex, double>> expected;
  for (const Parameter& parameter : table.parameters.all()) {
    Indices formal;
    for (const int range : parameter.ranges) {
      formal.push_back(Index::named(static_cast<int>(formal.size()), range));
    }
    for_each_entry(intern({.name = parameter.name, .indices = formal}), [&](AtomId id) {
      try {
        if (parameter.order == 0) {
          const Complex value = point.evaluate(Expr(id));
          expected.emplace_back(value, parameter.matrix != MatrixKind::general
                                           ? 100
                                           : scale_of_rounding(atom(id), table.parameters, point));
          wanted.push_back(as_in_formcalc(names, atom(id)));
        }
      } catch (const Error&) {
        CHECK(parameter.ranges.size() >= 3); // The MSSM has no right-handed sneutrino.
      }
    });
  }
  REQUIRE(wanted.size() >= 2);
  const FortranRun run = run_fortran(table, wanted, statements);
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    const Complex value = value_in(run, wanted[k]);
    const auto [ours, scale] = expected[k];
    CAPTURE(wanted[k], value, ours);
    CHECK(is_close(value, ours, scale));
  }
}

VertexTable parameters_only(const std::string& text) {
  return test::rules_of(text + "\nscalar h\nterm free = del[mu](h)^2/2\n");
}

const std::string seesaw_parameters =
    "index State = 1..2\nparameter MD = 1, MR = 100\nparameter m[State], U1[State, State] "
    "{ unitary }\ndiagonalise ((0, MD), (MD, MR)) { masses m, mixing U1, symmetric }\n";

using Rows = std::vector<std::vector<Complex>>;

std::string entry_name(const std::string& name, std::size_t row, std::size_t column) {
  return name + "(" + std::to_string(row + 1) + "," + std::to_string(column + 1) + ")";
}

/// A sum of `rank` products of small random vectors, of the symmetry that `kind` asks for.
Rows random_matrix(const std::string& kind, std::size_t size, std::size_t rank,
                   std::mt19937& random) {
  Rows matrix(size, std::vector<Complex>(size));
  const auto draw = [&] {
    std::vector<Complex> vector(size);
    for (Complex& entry : vector) {
      entry.real(static_cast<double>(random() % 7) - 3);
      entry.imag(static_cast<double>(random() % 7) - 3);
    }
    return vector;
  };
  for (std::size_t term = 0; term < rank; ++term) {
    const std::vector<Complex> a = draw();
    const std::vector<Complex> b = kind == "general" ? draw() : a;
    for (std::size_t k = 0; k < size * size; ++k) {
      matrix[k / size][k % size] +=
          a[k / size] * (kind == "hermitian" ? conj(b[k % size]) : b[k % size]);
    }
  }
  return matrix;
}

} // namespace

TEST_CASE("the Fortran of each bundled model has the program's own numbers") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  for (const std::string& model : test::bundled_models()) {
    CAPTURE(model);
    expect_our_numbers(load_table(test::source_path("models/" + model),
                                  {.no_counterterms = true, .quiet = true, .keep_switches = true}));
  }
}

TEST_CASE("the Fortran follows the choice of the gauge") {
  const auto in_gauge = [](const char* gauge) {
    return load_table(test::source_path("models/sm-nlg.lag"),
                      {.gauge = gauge, .quiet = true, .keep_switches = true});
  };
  const std::string routines = fortran_of(in_gauge("unitary")).files.front().second;
  CHECK(contains(routines, "GaugeXi_A"));
  CHECK(!contains(routines, "GaugeXi_W"));
  if (!test::has_tool("gfortran")) {
    return;
  }
  expect_our_numbers(in_gauge("unitary"));
  const FortranRun run =
      run_fortran(in_gauge("background"), {"GaugeXi(Q)", "GaugeXi(bg)"}, {"GaugeXi(Q) = 3"});
  CHECK(value_in(run, "GaugeXi(Q)") == 3.0);
  CHECK(value_in(run, "GaugeXi(bg)") == 1.0);
}

TEST_CASE("an input that is changed in run.F reaches formulas and diagonalisations") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  expect_our_numbers(test::bundled_table("mssm.lag"), {{"MW", 79.5}, {"TB", 30}, {"MUE", -250}});
  expect_our_numbers(parameters_only(seesaw_parameters), {{"MR", 7}});
}

TEST_CASE("the symbols that FormCalc makes of the stock names have their values") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  const std::vector<std::pair<std::string, std::string>> equal{
      {"4*acos(-1D0)*Alfa", "EL**2"},
      {"4*acos(-1D0)*Alfas", "GS**2"},
      {"Alfa2", "Alfa**2"},
      {"SW2", "1 - (MW/MZ)**2"},
      {"MT2", "MT**2"},
      {"Mf(2,3)", "ML"},
      {"Mf2(4,2)", "MS**2"},
      {"MSf2(2,3,3)", "MSf(2,3,3)**2"},
      {"CB2", "1/(1 + TB**2)"},
      {"MUEC", "(300D0, -40D0)"},
      {"USfC(1,2,3,3)", "conjg(USf(1,2,3,3))"},
      {"ZNeuC(3,1)", "conjg(ZNeu(3,1))"},
      {"GaugeXi(W)", "1"}};
  std::vector<std::string> wanted;
  for (const auto& [abbreviation, meaning] : equal) {
    wanted.insert(wanted.end(), {abbreviation, meaning});
  }
  const FortranRun run = run_fortran(test::bundled_table("mssm.lag"), wanted, {"MUE = (300, 40)"});
  for (const auto& [abbreviation, meaning] : equal) {
    CAPTURE(abbreviation);
    CHECK(is_close(value_in(run, abbreviation), value_in(run, meaning)));
  }
  CHECK(contains(run.messages, "MW="));
}

TEST_CASE("the Fortran keeps the digits of a seesaw") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  const int power = GENERATE(2, 14);
  const FortranRun run =
      run_fortran(parameters_only(seesaw_parameters), {"m(1)", "m(2)", "U1(1,1)", "U1(2,1)"},
                  {"MD = 3", "MR = 3D" + std::to_string(power)});
  // The heavy mass solves m^2 - MR m - MD^2 = 0, and the product of both is MD^2.
  const double ratio = std::pow(10.0, power);
  const double heavy = 3 * (ratio + std::hypot(ratio, 2)) / 2;
  const double angle = std::atan(2 / ratio) / 2;
  CHECK(is_close(value_in(run, "m(1)"), 9 / heavy));
  CHECK(is_close(value_in(run, "m(2)"), heavy));
  CHECK(is_close(value_in(run, "U1(1,1)"), Complex(0, std::cos(angle))));
  CHECK(is_close(value_in(run, "U1(2,1)"), std::sin(angle)));
}

TEST_CASE("the Fortran diagonalises complex matrices, also with zero and equal masses") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  constexpr std::size_t size = 4;
  const std::string kind = GENERATE("hermitian", "symmetric", "general");
  std::mt19937 random(1); // NOLINT(cert-msc32-c, cert-msc51-cpp): the same in each run
  std::vector<Rows> matrices;
  for (std::size_t rank = 0; rank <= size + 1; ++rank) {
    matrices.push_back(random_matrix(kind, size, rank, random));
  }
  matrices.push_back({{2, 0, 0, 0}, {0, 3, 1, 0}, {0, 1, 3, 0}, {0, 0, 0, 4}});
  VertexTable table;
  std::vector<std::string> wanted;
  const Indices formal{Index::leg(1, 0, size), Index::leg(1, 1, size)};
  for (std::size_t n = 0; n < matrices.size(); ++n) {
    const std::string tag = "x" + std::to_string(n);
    Diagonalisation problem{.kind = kind == "general"     ? Diagonalisation::Kind::general
                                    : kind == "symmetric" ? Diagonalisation::Kind::symmetric
                                                          : Diagonalisation::Kind::hermitian,
                            .matrix = std::vector<std::vector<Expr>>(size),
                            .mass = symbol("m" + tag, {formal[0]})};
    table.parameters.add({.name = "m" + tag, .ranges = {size}});
    for (const std::string& mixing : {"U" + tag, "V" + tag}) {
      if (kind == "general" || problem.mixings.empty()) {
        table.parameters.add({.name = mixing, .ranges = {size, size}, .complex = true});
        problem.mixings.push_back(symbol(mixing, formal));
      }
    }
    for (std::size_t k = 0; k < size * size; ++k) {
      const Complex entry = matrices[n][k / size][k % size];
      problem.matrix[k / size].push_back(static_cast<int>(entry.real()) +
                                         static_cast<int>(entry.imag()) * imaginary_unit());
      wanted.insert(wanted.end(),
                    {entry_name("U" + tag, k / size, k % size),
                     entry_name((kind == "general" ? "V" : "U") + tag, k / size, k % size),
                     "m" + tag + "(" + std::to_string(k % size + 1) + ")"});
    }
    table.parameters.diagonalisations.push_back(problem);
  }
  const FortranRun run = run_fortran(table, wanted);
  for (std::size_t n = 0; n < matrices.size(); ++n) {
    const auto at = [&](std::size_t what, std::size_t row, std::size_t column) {
      return value_in(run, wanted[3 * ((n * size + row) * size + column) + what]);
    };
    for (std::size_t k = 0; k < size * size; ++k) {
      const std::size_t i = k / size;
      const std::size_t j = k % size;
      // M = U^+ m^2 U, or U^T m V.
      Complex product;
      std::array<Complex, 2> overlap;
      for (std::size_t l = 0; l < size; ++l) {
        const Complex mass = at(2, 0, l);
        product +=
            (kind == "hermitian" ? conj(at(0, l, i)) * mass : at(0, l, i)) * mass * at(1, l, j);
        overlap[0] += at(0, i, l) * conj(at(0, j, l));
        overlap[1] += at(1, i, l) * conj(at(1, j, l));
      }
      CAPTURE(kind, n, i, j);
      CHECK(is_close(product, matrices[n][i][j], 100));
      CHECK(is_close(overlap[0], i == j ? 1 : 0, 1));
      CHECK(is_close(overlap[1], i == j ? 1 : 0, 1));
      CHECK(at(2, 0, std::min(i, j)).real() <= at(2, 0, std::max(i, j)).real());
    }
  }
}

TEST_CASE("formulas in Fortran have exact fractions, sums, conjugates and principal roots") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  const VertexTable table = parameters_only(
      "index N = 1..2\nparameter a = 2, zz = 3 + 4*I { complex }\nparameter ymat[N][N] = 1/3\n"
      "parameter b = 1/2 + 2/3*a + Pi/4 + 10000000000*a\nparameter w = sqrt(conj(zz) + 4*I - 7)\n"
      "parameter r = sqrt(zz*conj(zz))\nparameter tt = a*ymat[i,j]*ymat[j,i]");
  const FortranRun run =
      run_fortran(table, {"b", "w", "r", "tt", "ymat(1)(2)"}, {"ymat(1)(2) = 3"});
  CHECK(is_close(value_in(run, "b"), 0.5 + 4.0 / 3 + std::numbers::pi / 4 + 2e10));
  CHECK(is_close(value_in(run, "w"), Complex(0, 2)));
  CHECK(is_close(value_in(run, "r"), 5));
  CHECK(is_close(value_in(run, "tt"), 2 * (2 + 2.0 / 9)));
}

TEST_CASE("the initialisation fails by name for what has no valid value") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  const auto [model, edit, culprit] = GENERATE(table<std::string, std::string, std::string>({
      {"parameter a\nparameter b = 2*a", "continue", "a"},
      {"parameter a = 1\nparameter b = sqrt(a)", "a = -1", "b"},
      {"index N = 1..2\nparameter a = 1, m[N], R[N,N] { orthogonal }\n"
       "diagonalise ((2, a), (a, 2)) { masses m, mixing R }",
       "a = 3", "m"},
  }));
  const FortranRun run = run_fortran(parameters_only(model), {"a"}, {edit});
  CHECK(run.values.empty());
  CHECK(contains(run.messages, "The parameter " + culprit + " has no valid value"));
}

TEST_CASE("a derived parameter that is set in run.F is not overwritten in silence") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  const VertexTable table = parameters_only("parameter a = 1\nparameter b = 2*a");
  const std::string first_point = "call XConstIni(fail_)";
  CHECK(value_in(run_fortran(table, {"b"}, {first_point, "a = 3"}), "b") == 6.0);
  const FortranRun run = run_fortran(table, {"b"}, {first_point, "b = 3"});
  CHECK(run.values.empty());
  CHECK(contains(run.messages, "The parameter b is derived"));
}

TEST_CASE("an input without a default is named, and can be set in run.F") {
  const VertexTable table = parameters_only("parameter a\nparameter b = 2*a");
  CHECK(
      fortran_of(table).notes ==
      std::vector<std::string>{"these inputs have no default, so set them in FormCalc's run.F: a"});
  if (test::has_tool("gfortran")) {
    CHECK(value_in(run_fortran(table, {"b"}, {"a = 4"}), "b") == 8.0);
  }
}

TEST_CASE("a switch on which parameters depend must be stated to the compiler") {
  if (!test::has_tool("gfortran")) {
    return;
  }
  const VertexTable table =
      parameters_only("index N = 1..2\nparameter PMNS[N,N] = ((0.6, 0.8), (-0.8, 0.6)) "
                      "{ orthogonal, switch }\nparameter b = 10*PMNS[1,2] + PMNS[2,2]");
  CHECK(contains(run_fortran(table, {"b"}).messages, "Define WITH_PMNS or NO_PMNS"));
  CHECK(is_close(value_in(run_fortran(table, {"b"}, {}, "-DWITH_PMNS"), "b"), 8.6));
  CHECK(value_in(run_fortran(table, {"b"}, {}, "-DNO_PMNS"), "b") == 1.0);
}

TEST_CASE("no text of the user's reaches the Fortran but plain names") {
  VertexTable table = parameters_only("parameter a = 1 { description \"/* x\" }");
  table.title = "\n#error x";
  for (const auto& [name, text] : fortran_of(table).files) {
    CHECK_FALSE(contains(text, " x"));
  }
  CHECK_THROWS_WITH(fortran_of(table, "a\"b"), "'a\"b' cannot name a model in FormCalc's drivers");
}
