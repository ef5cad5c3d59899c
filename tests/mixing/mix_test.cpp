#include "loop/constant_poles.h"
#include "mixing/support.h"

#include <fmt/format.h>

#include <random>

namespace nlgf::test {
namespace {

using Numbers = std::vector<std::vector<double>>;

/// Of a matrix of at most three rows.
double small_determinant(const Numbers& m) {
  if (m.size() < 3) {
    return m.size() == 1 ? m[0][0] : m[0][0] * m[1][1] - m[0][1] * m[1][0];
  }
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    sum +=
        m[0][k] * (m[1][(k + 1) % 3] * m[2][(k + 2) % 3] - m[1][(k + 2) % 3] * m[2][(k + 1) % 3]);
  }
  return sum;
}

/// The declaration of x, and the kinetic and mass terms of x and y.
struct FieldKind {
  const char* declaration;
  const char* kinetic;
  const char* mass;
};

constexpr std::array<FieldKind, 4> field_kinds{{
    {"scalar {0}", "del[mu]({0})*del[mu]({1})/2", "-{0}*{1}/2"},
    {"scalar {0} {{ complex }}", "dag(del[mu]({0}))*del[mu]({1})", "-dag({0})*{1}"},
    {"fermion {0}", "I*bar({0})*gamma[mu]*del[mu]({1})", "-bar({0})*{1}"},
    {"fermion {0} {{ majorana }}", "I/2*bar({0})*gamma[mu]*del[mu]({1})", "-bar({0})*{1}/2"},
}};

TEST_CASE("The masses of random fields are the roots of det(M - m K)") {
  const auto seed = GENERATE(range(0U, 24U));
  std::mt19937 random(seed);
  const FieldKind& kind = field_kinds.at(seed % 4);
  const bool is_fermion = seed % 4 >= 2;
  const std::size_t size = 1 + seed / 4 % 3;
  const auto draw = [&](int lowest, int highest) {
    return lowest + static_cast<int>(random() % static_cast<unsigned>(highest - lowest + 1));
  };
  Numbers kinetic(size, std::vector<double>(size));
  Numbers mass = kinetic;
  std::string text = "term all = 0\n";
  std::string fields;
  for (std::size_t j = 0; j < size; ++j) {
    const std::string x = "x" + std::to_string(j);
    text += fmt::format(fmt::runtime(kind.declaration), x) + "\n";
    fields += x + ",";
    for (std::size_t k = 0; k <= j; ++k) {
      kinetic[j][k] = kinetic[k][j] = (j == k ? draw(8, 16) : draw(-2, 2)) / 8.0;
      mass[j][k] = mass[k][j] = is_fermion ? 2 * draw(-9, 9) + 1
                                : j == k   ? draw(9, 30)
                                           : draw(-4, 4);
      const std::string y = "x" + std::to_string(k);
      text += fmt::format(
          "parameter K{0}{1} = {2}, M{0}{1} = {3}\nterm all += K{0}{1}*({4}) + M{0}{1}*({5}){6}\n",
          j, k, kinetic[j][k], mass[j][k], fmt::format(fmt::runtime(kind.kinetic), x, y),
          fmt::format(fmt::runtime(kind.mass), x, y), j == k ? "" : " + hc");
    }
  }
  text += fmt::format("mix ({0}) -> ({0})", fields);
  INFO(text);
  const VertexTable table = rules_of(text);
  const auto characteristic = [&](double value) {
    Numbers shifted = mass;
    for (std::size_t k = 0; k < size * size; ++k) {
      shifted[k / size][k % size] -= value * kinetic[k / size][k % size];
    }
    return std::abs(small_determinant(shifted));
  };
  double product = 1;
  for (std::size_t k = 0; k < size; ++k) {
    const double m = mass_of(table, "x" + std::to_string(k));
    CHECK(m > 0);
    CHECK((is_fermion ? std::min(characteristic(m), characteristic(-m)) : characteristic(m * m)) <
          1e-8);
    product *= is_fermion ? m : m * m;
  }
  CHECK(product == Approx(std::abs(small_determinant(mass) / small_determinant(kinetic))));
}

const std::string two_scalars = R"(parameter a = 9, b = 4, c = 1
scalar x, y
term all = del[mu](x)^2/2 + del[mu](y)^2/2 - a/2*x^2 - b/2*y^2 - c*x*y - x^3/6
)";

TEST_CASE("Each particle is the eigenstate nearest to its field, and the angle has its sign") {
  const VertexTable table = rules_of(two_scalars + "mix (x, y) -> (p, q) { angle t }");
  CHECK(mass_of(table, "p") == Approx(std::sqrt((13 + std::sqrt(29)) / 2)));
  CHECK(mass_of(table, "q") == Approx(std::sqrt((13 - std::sqrt(29)) / 2)));
  CHECK(std::tan(2 * number_of(table, symbol("t"))) == Approx(0.4));
  // x = cos(t) p - sin(t) q.
  CHECK(mismatches(table, "vertex p p q = I*cos(t)^2*sin(t)") == no_mismatches);
  CHECK(!table.spectrum.find("x"));
}

TEST_CASE("A matrix may be the input, or the result") {
  const std::string rotation = "parameter m = 3, t = 0.3, R[1..2, 1..2] = ((cos(t), sin(t)), "
                               "(-sin(t), cos(t))) { orthogonal }\n";
  std::string text = two_scalars + rotation + "solve a, c from masses\n";
  text.replace(0, text.find('\n'), "parameter b = 4");
  const VertexTable given = rules_of(text + "mix (x, y) -> (x, y) { masses (m, my), mixing R }");
  // b = m^2 sin^2 + my^2 cos^2.
  CHECK(9 * std::pow(std::sin(0.3), 2) + std::pow(mass_of(given, "y") * std::cos(0.3), 2) ==
        Approx(4));
  const VertexTable derived = rules_of(two_scalars + "mix (x, y) -> (x, y) { mixing R }");
  CHECK(number_of(derived, symbol("R", {Index::value(1), Index::value(2)})) ==
        Approx(std::sin(std::atan(0.4) / 2)));
}

TEST_CASE("A seesaw in closed form has no difference that cancels") {
  const VertexTable table = rules_of(R"(parameter mD = 100, MR = 1e16
fermion n { majorana }, N { majorana }
term all = I/2*bar(n)*gamma[mu]*del[mu](n) + I/2*bar(N)*gamma[mu]*del[mu](N) - mD*bar(n)*N - MR/2*bar(N)*N
mix (n, N) -> (n, N) { masses (m1, m2) }
)");
  CHECK(mass_of(table, "n") / 1e-12 == Approx(1).epsilon(1e-12));
  CHECK(table.parameters.find("m1")->definitions.front().value.terms().size() == 1);
  CHECK(table.parameters.diagonalisations.empty());
}

TEST_CASE("Chiral neutrinos stay massless beside a Dirac one") {
  const VertexTable table = rules_of(R"(include "sm.lag"
scheme none
parameter mD[Generation] = (10, 20, 20), MNN = 40
fermion N
term n = I*bar(N)*gamma[mu]*del[mu](N) - MNN*bar(N)*N
term mixing = -sqrt(2)/v*mD[i]*bar(L[i])*tilde(phi)*right(N) + hc
mix (nu, N) -> (nu, N)
)");
  CHECK(table.spectrum[*table.spectrum.find("nu")].mass.is_zero());
  CHECK(mass_of(table, "N") == Approx(50));
}

TEST_CASE("The counterterms of fermions that mix have the textbook's pole") {
  const Sandbox sandbox;
  const std::string model = R"(parameter m1 = 10, m2 = 50, ms = 70, t = 0.3, y = 0.5, e = 0.3
scalar s { mass ms }
fermion a, b
vector A
group U1 = U(1) { coupling e, field A }
multiplet pa = a { U1 1 }, pb = b { U1 1 }
term bosons = del[mu](s)^2/2 - ms^2/2*s^2 - F[mu,nu](U1)^2/4
term fermions = I*bar(pa)*gamma[mu]*D[mu](pa) + I*bar(pb)*gamma[mu]*D[mu](pb)
term masses = -(mab*bar(pa)*pb + hc) - ma*bar(pa)*pa - mb*bar(pb)*pb - y*s*bar(pa)*pa + ts*s
mix (a, b) -> (a, b) { masses (m1, m2), angles (t, t) }
solve ma, mb, mab from masses
solve ts from tadpoles
scheme onshell
)";
  sandbox.write("m.lag", model);
  CHECK(sandbox.run({"verify", "m.lag", "--loops", "1", "--process", "b -> a A"}).exit_code == 0);

  // The hermitian part of dZ has the pole -Y^2/(32 pi^2), and here (Y^2)_ab = -y^2 sin(t) cos(t).
  const VertexTable table = rules_of(model, 1);
  const amplitudes::UnfoldedModel unfolded(table);
  Expr sum;
  for (const amplitudes::ConstantPole& one : amplitudes::constant_poles(unfolded)) {
    sum += one.constant == symbol("dZabL1") || one.constant == symbol("dZbaL1") ? one.pole : 0;
  }
  CHECK(number_of(table, sum * 16 * symbol("Pi").pow(2)) ==
        Approx(0.25 * std::sin(0.3) * std::cos(0.3)));
}

TEST_CASE("mix says what is wrong, and names the fields") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"term more = -9*x*y\nmix (x, y) -> (x, y)", "'y' is a tachyon: the mass matrix of x, y"},
      {"scalar z\nterm more = del[mu](z)^2/2 + z*x\nmix (x, y, z) -> (x, y, z)",
       "there is a tachyon: the mass matrix of x, y, z"},
      {"scalar z\nterm more = del[mu](z)^2/2 + z^2\nmix (x, y) -> (x, y)", "'z' is a tachyon"},
      {"term more = del[mu](x)*del[mu](y)\nmix (x, y) -> (x, y)",
       "the kinetic matrix of x, y is singular"},
      {"term more = 2*del[mu](x)*del[mu](y)\nmix (x, y) -> (x, y)", "of x, y is not positive"},
      {"scalar z\nmix (x, y, z) -> (x, y, z)", "'z' has no kinetic term"},
      {"parameter m = 5\nmix (x, y) -> (p, q) { masses (m, n) }", "the mass m of 'p' is an input"},
      {"mix (x, y) -> (x, y) { masses (0, n) }", "the mass 0 of 'x' is an input"},
      {"mix (x, y) -> (x, y) { angle 0.1 }", "leaves 'x' mixed with 'y'"},
      {"mix (x, y) -> (x, y) { masses (m, m) }", "'m' is derived twice"},
      {"mix (x, y) -> (x, y) { masses m }", "expected 2 masses, not 1"},
      {"mix (x, y) -> (x, y) { angles (s, t) }", "this takes one 'angle'"},
      {"mix (x, y) -> (y, x)", "is a particle in another place"},
      {"mix (x, y) -> (p, p)", "'p' stands here twice"},
      {"mix (x, y) -> p", "there are 2 fields, and 1 particles"},
      {"mix (x, y) = (p, q)", "expected '->'"},
      {"mix (x, a) -> (p, q)", "'a' is no scalar, vector or fermion"},
      {"mix (x, y) -> (x, a)", "'y' is a real scalar, and 'a' a parameter"},
      {"fermion f\nmix (x, f) -> (x, f)", "'f' cannot mix with 'x'"},
      {"term more = q^4\nmix (x, y) -> (x, q)", "'q' is a particle that comes out of a mix"},
  }));
  CHECK_THAT(refusal_of(two_scalars + text), Catch::Contains(message));
}

TEST_CASE("mix refuses what it cannot do in a gauge theory") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"include \"vector-like-top.lag\"\nscheme onshell",
       "no counterterms for the mixing of 'uq' with 'tp'"},
      {"include \"dark-photon.lag\"\nmix (A, Z, X) -> (A, Z, Zp) { masses (0, MZ, MZp) }",
       "the mass MZ of 'Z' is an input"},
      {"include \"dark-photon.lag\"\nmix (A, Z, X) -> (A, Z, Zp) { masses (0, MZ1, 0) }",
       "has no massless states in the places of A, X"},
      {"include \"dark-photon.lag\"\nmix chi3 -> chi3", "contains 'chiD' as well"},
      {"include \"sm.lag\"\nvector X\nterm proca = X[mu]^2\nmix (Z, X) -> (Z, X)",
       "the Proca field 'X' cannot mix"},
      {"include \"sm-qcd.lag\"\ngroup SU3C = SU(3) { coupling GS, field G, index Colour, mass MW }",
       "only a U(1) with a field takes a Stueckelberg mass"},
  }));
  CHECK_THAT(refusal_of(text, 1), Catch::Contains(message));
}

TEST_CASE("A parameter may be called mix, and the arrow may be pasted") {
  CHECK(mismatches(rules_of("parameter mix = 1\nscalar h\nterm all = del[mu](h)^2/2 -\nmix*h^4/24"),
                   "vertex h h h h = -I*mix") == no_mismatches);
  CHECK(rules_of(two_scalars + "mix (x, y) → (p, q)").spectrum.find("q"));
}

TEST_CASE("--spectrum lists formulas and numbers, for the inputs that are set") {
  const Sandbox sandbox;
  sandbox.write("m.lag", two_scalars + "mix (x, y) -> (p, q) { masses (m, n), angle t }");
  const std::string text = sandbox.run({"m.lag", "--spectrum", "--set", "c=6", "--set", "b=9"}).out;
  CHECK(contains(text, "Mass matrix of x, y"));
  CHECK(contains(text, "# 3.872983346"));
  for (const char* file : {"m.tex", "m.html"}) {
    CHECK(sandbox.run({"m.lag", "--spectrum", "-o", file}).exit_code == 0);
    CHECK(contains(sandbox.read(file), "3.031927"));
  }
  CHECK(
      contains(sandbox.run({"m.lag", "--spectrum", "-o", "m.mod"}).err, "--spectrum writes text"));
}

} // namespace
} // namespace nlgf::test
