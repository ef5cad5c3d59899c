#include "algebra/point.h"
#include "api/load.h"
#include "formats/ufo/species.h"
#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include <filesystem>
#include <iomanip>
#include <numeric>
#include <random>
#include <sstream>

namespace nlgf::test {
namespace {

/// Writes the rules of a table at the default inputs, as check_ufo.py reads them.
class RuleLister {
public:
  explicit RuleLister(const VertexTable& table)
      : table_(table), species_(ufo::list_species(table, notes_)), point_(table.parameters) {
    out_ << std::setprecision(17);
  }

  std::string list() {
    for (Vertex vertex : table_.vertices) {
      if (vertex.legs.size() < 3) {
        continue;
      }
      if (table_.spectrum[vertex.legs[0]].kind == ParticleKind::fermion &&
          fermion_number(vertex.legs[0]) > fermion_number(vertex.legs[1])) {
        vertex = with_fermions_swapped(vertex);
      }
      std::vector<const ufo::Species*> legs;
      list_flavours(vertex, legs);
    }
    return out_.str();
  }

private:
  /// The state with the positive PDG code counts as the particle.
  [[nodiscard]] int fermion_number(Field leg) const {
    const int code = ufo::State{species_[leg.particle].data(), leg.anti}.pdg();
    return table_.spectrum[leg].self_conjugate ? 0 : code / std::abs(code);
  }

  [[nodiscard]] Vertex with_fermions_swapped(const Vertex& vertex) const {
    std::vector<std::size_t> order(vertex.legs.size());
    std::iota(order.begin(), order.end(), 0);
    std::swap(order[0], order[1]);
    return permuted(vertex, order, table_.spectrum);
  }

  void list_flavours(const Vertex& vertex, std::vector<const ufo::Species*>& legs) {
    const std::size_t leg = legs.size();
    if (leg == vertex.legs.size()) {
      list_colours(vertex, legs);
      return;
    }
    for (const ufo::Species& flavour : species_[vertex.legs[leg].particle]) {
      if (leg == 0 || vertex.legs[leg] != vertex.legs[leg - 1] || &flavour >= legs.back()) {
        legs.push_back(&flavour);
        list_flavours(vertex, legs);
        legs.pop_back();
      }
    }
  }

  /// All colours 1, and then random ones among which T^a and f^abc are often not zero.
  void list_colours(const Vertex& vertex, const std::vector<const ufo::Species*>& legs) {
    int tries = 1;
    for (const ufo::Species* leg : legs) {
      tries = std::max(tries, leg->colour == 8 ? 40 : leg->colour == 1 ? 1 : 4);
    }
    for (int attempt = 0; attempt < tries; ++attempt) {
      std::vector<int> values(legs.size() * limits::indices_per_field);
      out_ << "([";
      for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        const int colour =
            attempt == 0 ? 1 : 1 + static_cast<int>(random_() % (legs[leg]->colour == 8 ? 3 : 2));
        for (std::size_t slot = 0; slot < legs[leg]->indices.size(); ++slot) {
          const Index index = legs[leg]->indices[slot];
          values[Index::leg(leg, slot, 0).id] = index.is_value() ? index.id : colour;
        }
        out_ << "('" << (vertex.legs[leg].anti ? legs[leg]->anti_name : legs[leg]->name) << "',"
             << colour << "),";
      }
      out_ << "],[";
      for (const auto& [structure, coefficient] : vertex.order(0)) {
        list_term(structure, point_.evaluate(coefficient, values));
      }
      out_ << "])\n";
    }
  }

  void list_term(const Structure& structure, Complex value) {
    const auto number = [](FourVector v) { return 2 * v.leg + static_cast<int>(v.kind); };
    out_ << "((";
    for (const auto& [a, b] : structure.products) {
      out_ << "(" << number(a) << "," << number(b) << "),";
    }
    out_ << "),(";
    for (const Epsilon& epsilon : structure.epsilons) {
      out_ << "(";
      for (const FourVector vector : epsilon) {
        out_ << number(vector) << ",";
      }
      out_ << "),";
    }
    out_ << "),(";
    const Chain chain = Structure{.chains = structure.chains}.only_chain();
    for (const FourVector vector : chain.gammas) {
      out_ << number(vector) << ",";
    }
    constexpr std::array projectors{"", "ProjM", "ProjP"};
    out_ << "),'" << projectors.at(static_cast<std::size_t>(chain.chirality)) << "',"
         << value.real() << std::showpos << value.imag() << std::noshowpos << "j),";
  }

  const VertexTable& table_;
  std::vector<std::string> notes_;
  ufo::SpeciesTable species_;
  NumericPoint point_;
  std::mt19937 random_{1};
  std::ostringstream out_;
};

Outcome check_ufo(const Sandbox& sandbox) {
  return sandbox.shell("python3 -B '" + source_path("tests/cli/check_ufo.py") + "' UFO rules");
}

/// Writes the directory UFO and the file `rules`.
Outcome write_ufo_and_rules(const Sandbox& sandbox, const std::string& model,
                            const std::string& switch_on = "") {
  Outcome outcome = sandbox.shell("nlgf-rules '" + model + "' -o UFO --format ufo" +
                                  (switch_on.empty() ? "" : " --with " + switch_on));
  INFO(outcome.err);
  REQUIRE(outcome.exit_code == 0);
  LoadOptions load{
      .no_counterterms = true, .quiet = true, .model_directories = {source_path("models")}};
  if (!switch_on.empty()) {
    load.with = {switch_on};
  }
  sandbox.write("rules", RuleLister(load_table(model, load)).list());
  return outcome;
}

std::string ufo_python(const Sandbox& sandbox, const std::string& expression) {
  const Outcome outcome = sandbox.shell("python3 -Bc \"import UFO; print(" + expression + ")\"");
  return outcome.out + outcome.err;
}

constexpr const char* awkward_table = R"(
index Colour = 1..3 { degenerate, fundamental }
index Gluon = 1..8 { degenerate, adjoint }
index Family = 1..2
parameter gs = 1.2, lambda = 0.5, G = 2, g = 3, ξ = 2 { gauge }
parameter α = 0.7 { gauge }
parameter y[Family, Family] { input, complex }
define y[1,2] = 2*I
define y[i,j] = 3 + I
vector gluon[Gluon] { xi ξ, pdg 21 }
fermion q[Family, Colour] { mass G }
fermion n { majorana, mass 5 }
scalar del { mass g }
scalar sq[Colour] { complex }
vertex q~[a,i] q[a,j] gluon[mu,c] = I*gs*gamma[mu]*T[c,i,j]
vertex q~[a,i] q[b,i] del = I*y[a,b]*PL + I*conj(y[b,a])*PR + α*slash(p1)*slash(p3)*PL
vertex q[a,i] n sq~[i] = I*y[a,1]*slash(p1)*PL
vertex sq~[i] sq[j] sq~[k] sq[l] = I*lambda*(delta[i,j]*delta[k,l] + delta[i,l]*delta[k,j])
  + I*gs^2*sum[c: 8](T[c,i,j]*T[c,k,l] + T[c,i,l]*T[c,k,j])
vertex del gluon[mu,a] gluon[nu,a] = I*g*epsilon[mu,nu,p2,p3]
vertex del del del = I*sqrt(2)*(dot(p1, p2) + dot(p1, p3) + dot(p2, p3))/(g + G)
)";

} // namespace

TEST_CASE("the UFO of each bundled model evaluates to its table") {
  for (const std::filesystem::path& path : model_files()) {
    // A version with gluons has all vertices of the one without. Only mssm.lag writes its colour
    // factors differently, and mssm-nlg-qcd.lag contains the other versions of the MSSM.
    const std::string name = path.stem().string();
    const bool covered =
        name == "mssm-qcd" ||
        (name != "mssm" && std::filesystem::exists(source_path("models/" + name + "-qcd.lag")));
    if (path.extension() == ".lag" && !covered) {
      const Sandbox sandbox;
      write_ufo_and_rules(sandbox, path.string());
      const Outcome outcome = check_ufo(sandbox);
      INFO(path << "\n" << outcome.out << outcome.err);
      CHECK(contains(outcome.out, "vertices agree"));
    }
  }
}

TEST_CASE("the check of a UFO model finds a planted fault") {
  const Sandbox sandbox;
  // With the defaults, the non-linear terms would vanish.
  sandbox.write("a.lag",
                "include \"sm-nlg-qcd.lag\"\nparameter Galpha = 0.7, Gbeta = -1.3, Gdelta = 2\n"
                "parameter Gkappa = 0.4, Gepsilon = -0.9, xiW = 3, xiZ = 0.4\n");
  write_ufo_and_rules(sandbox, sandbox.path("a.lag"), "CKM");
  REQUIRE(check_ufo(sandbox).exit_code == 0);
  for (const std::string fault : {"s/f(1,2,3)/f(2,1,3)/ vertices", "s/ProjM/ProjP/ lorentz",
                                  "s/P(3,1)/P(3,2)/ lorentz", "s/complexconjugate// couplings"}) {
    const std::string file = "UFO/" + fault.substr(fault.find(' ') + 1) + ".py";
    REQUIRE(sandbox
                .shell("cp " + file + " saved; sed '" + fault.substr(0, fault.find(' ')) +
                       "' saved >" + file)
                .exit_code == 0);
    INFO(fault);
    CHECK(contains(check_ufo(sandbox).out, "differs"));
    sandbox.write(file, sandbox.read("saved"));
  }
}

TEST_CASE("a UFO model has the signs, orders and blocks of MadGraph's sm") {
  const Sandbox sandbox;
  REQUIRE(sandbox.run({"sm-nlg-qcd.lag", "-o", "UFO", "--format", "ufo"}).exit_code == 0);
  const auto vertex = [&](const std::string& codes) {
    return ufo_python(sandbox, "*[(v.color, c.value, c.order) for v in UFO.all_vertices for c in "
                               "v.couplings.values() if [p.pdg_code for p in v.particles] == [" +
                                   codes + "]]");
  };
  CHECK(vertex("-11, 11, 22") == "(['1'], '-complex(0,1)*EL', {'QED': 1})\n");
  CHECK(vertex("-2, 2, 21") == "(['T(3,2,1)'], 'complex(0,1)*GS', {'QCD': 1})\n");
  CHECK(contains(vertex("25, 25, 25, 25"), "{'QED': 2}"));
  const std::string card = sandbox.read("UFO/param_card.dat");
  for (const char* part : {"Block GAUGEFIX", "# Galpha", "Block SMINPUTS\n  1 137.0", "# aS",
                           "  23 91.1876 # MZ", "DECAY 24 "}) {
    CHECK(contains(card, part));
  }
  CHECK(ufo_python(sandbox, "sum(p.goldstoneboson for p in UFO.all_particles)") == "3\n");
}

TEST_CASE("a UFO model has the forms that Herwig and MadGraph's width calculation need") {
  const Sandbox sandbox;
  sandbox.write("a.lag", "include \"sm-qcd.lag\"\nscheme none\nparameter MX = 200\n"
                         "fermion x { mass MX, pdg -17 }\nmultiplet X = x { U1Y 1 }\n"
                         "term heavy = I*bar(X)*gamma[mu]*D[mu](X) - MX*bar(X)*X\n");
  write_ufo_and_rules(sandbox, sandbox.path("a.lag"));
  CHECK(check_ufo(sandbox).exit_code == 0);
  CHECK(ufo_python(sandbox, "*sorted({l.name.rstrip('0123456789') for l in UFO.all_lorentz})") ==
        "FFS FFV SSS SSSS UUS UUV VSS VVS VVSS VVV VVVV\n");
  CHECK(ufo_python(sandbox, "{c for v in UFO.all_vertices for c in v.color if 'Id' in c}") ==
        "{'Identity(1,2)'}\n");
  CHECK(ufo_python(sandbox, "{v.particles[0].pdg_code for v in UFO.all_vertices "
                            "if UFO.particles.x in v.particles}") == "{-17}\n");
  CHECK(ufo_python(sandbox, "UFO.function_library.sec(0), UFO.function_library.csc(1).real > 1") ==
        "(1+0j) True\n");
}

TEST_CASE("the unitary gauge is offered only where it is right") {
  const Sandbox sandbox;
  const auto gauges = [&](const std::string& arguments) {
    REQUIRE(sandbox.shell("nlgf-rules -o UFO --format ufo " + arguments).exit_code == 0);
    return ufo_python(sandbox, "UFO.gauge, len(UFO.all_propagators)");
  };
  CHECK(gauges("sm.lag") == "[0, 1] 0\n");
  CHECK(gauges("sm-nlg.lag") == "[1] 0\n");
  CHECK(gauges("sm-nlg.lag --xi-in-card") == "[1] 3\n");
  CHECK(contains(sandbox.read("UFO/param_card.dat"), " 1 # xiW"));
  CHECK(gauges("sm-nlg.lag --set Galpha=0 --set Gbeta=0") == "[0, 1] 0\n");
  CHECK(gauges("sm-nlg.lag --set Galpha=1 --set Gbeta=0 --set xiW=3") == "[1] 1\n");
  // The numerator over the denominator, for p = (5, 0, 0, 0), mass 2 and no width.
  const std::string scope =
      "dict(P=lambda *_: 5, Metric=lambda *_: 1, Mass=lambda _: 2, Width=lambda _: 0, id=0)";
  const std::string value = ufo_python(
      sandbox, "eval('(%(numerator)s)/(%(denominator)s)' % vars(UFO.all_propagators[0]), " + scope +
                   ").real");
  CHECK(std::stod(value) == Approx(-(1 - (1 - 3) * 25.0 / (25 - 3 * 4)) / (25 - 4)));
}

TEST_CASE("UFO renames what is taken, assigns codes, and splits mixed orders") {
  const Sandbox sandbox;
  sandbox.write("awkward.vtx", awkward_table);
  const Outcome outcome = write_ufo_and_rules(sandbox, sandbox.path("awkward.vtx"));
  for (const char* note : {"lambda is called lambda_1", "G is called G_", "del is called del_1",
                           "α is called alpha", "PDG codes were assigned: q1 9000001"}) {
    CHECK(contains(outcome.err, note));
  }
  const Outcome check = check_ufo(sandbox);
  CHECK(check.out + check.err == "11 vertices agree\n");
  CHECK(ufo_python(sandbox, "*[v.couplings[0, 0].order for v in UFO.all_vertices "
                            "if len(v.particles) == 4]") == "{'QED': 2} {'QCD': 2}\n");
}

TEST_CASE("UFO refuses what it cannot hold") {
  const Sandbox sandbox;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"parameter g\nscalar s\nvertex s s s = I*g",
       "bad.vtx:1:11: error: a UFO model needs a number for each input, and there is none for g"},
      {"scalar s { pdg 25 }\nscalar t { pdg 25 }",
       "bad.vtx:2:8: error: s and t have the same PDG code 25"},
      {"index A = 1..2 { degenerate, fundamental }\nscalar s[A]",
       "bad.vtx:2:8: error: UFO has no place for the index A"},
      {"parameter a = 1 { block X, entry 1 }\nparameter b = 1 { block X, entry 1 }\n"
       "scalar s\nvertex s s s = I*a*b",
       "bad.vtx:2:11: error: a and b both stand at X 1"}};
  for (const auto& [table, cause] : cases) {
    sandbox.write("bad.vtx", table);
    const Outcome outcome = sandbox.run({"bad.vtx", "-o", "UFO", "--format", "ufo"});
    INFO(outcome.err);
    CHECK(contains(outcome.err, cause));
    CHECK_FALSE(sandbox.exists("UFO"));
  }
}

TEST_CASE("a refusal points at the declaration that holds, not at one that was replaced") {
  const Sandbox sandbox;
  sandbox.write("mine.lag",
                "include \"sm.lag\"\nrescale h { constant dZH }\nscalar h { mass MH, pdg 23 }\n");
  CHECK(contains(sandbox.run({"mine.lag", "-o", "UFO", "--format", "ufo"}).err,
                 "mine.lag:3:8: error: Z and h have the same PDG code 23"));
  sandbox.write("mine.lag", "include \"sm.lag\"\nparameter MH = 125 { feynarts Gamma }\n");
  CHECK(contains(sandbox.run({"mine.lag", "-o", "X.mod"}).err, "mine.lag:2:11: error:"));
  sandbox.write("base.lag", "scalar s { complex, number N }\nterm free = |del[mu](s)|^2\n");
  sandbox.write("mine.lag", "include \"base.lag\"\n");
  CHECK(contains(sandbox.run({"mine.lag", "-o", "X.mod"}).err, "base.lag:1:28: error:"));
}

TEST_CASE("a mass or width stands under its PDG code, though a formula used it before") {
  const Sandbox sandbox;
  sandbox.write("a.vtx", "parameter MB = 5, WB = 0.5, MA = 2*MB, WA = 3*WB\n"
                         "scalar A { mass MA, width WA, pdg 35 }\n"
                         "scalar B { mass MB, width WB, pdg 36 }\nvertex A B B = I\n");
  write_ufo_and_rules(sandbox, sandbox.path("a.vtx"));
  CHECK(contains(sandbox.read("UFO/param_card.dat"), "MA\n  36 5 # MB\n"));
  CHECK(contains(sandbox.read("UFO/param_card.dat"), "DECAY 36 0.5 # WB\n"));
}

TEST_CASE("names that a card or Python would confuse are kept apart") {
  const Sandbox sandbox;
  sandbox.write("a.vtx",
                "index G = 1..2\nparameter y[G] = (1, 2) { input }, Y[G] = (3, 4) { input }\n"
                "scalar s[G] { complex, numbers (anti, 1) }\nscalar h\n"
                "vertex s~[i] s[i] h = I*(y[i] + 10*Y[i])\n");
  write_ufo_and_rules(sandbox, sandbox.path("a.vtx"));
  const Outcome check = check_ufo(sandbox);
  CHECK(check.out + check.err == "2 vertices agree\n");
}

TEST_CASE("UFO notes a formula that has no proper value at the defaults") {
  const Sandbox sandbox;
  const auto notes = [&](const std::string& a) {
    sandbox.write("a.vtx", "parameter a = " + a +
                               ", b = sqrt(a), c = 1/a\n"
                               "scalar h { mass sqrt(3 + a), pdg 25 }\nvertex h h h = I*b*c\n");
    return sandbox.run({"a.vtx", "-o", "UFO", "--format", "ufo"}).err;
  };
  CHECK(notes("2").empty());
  CHECK(notes("-2").empty());
  CHECK(ufo_python(sandbox, "UFO.parameters.b.type") == "complex\n");
  CHECK(contains(notes("-4"), "give M_h no real value"));
  CHECK(contains(notes("0"), "give c no finite value"));
}

} // namespace nlgf::test
