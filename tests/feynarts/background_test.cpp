#include "feynarts/background_ward.h"
#include "feynarts/files.h"
#include "support/models.h"
#include "support/sandbox.h"

using namespace nlgf;

namespace {

CompileOptions in_background_gauge(int counterterm_order = 0) {
  CompileOptions options = test::with_bundled_models(counterterm_order);
  options.gauge = GaugeChoice::background;
  return options;
}

VertexTable background_rules(const std::string& text, int counterterm_order = 0) {
  return compile(test::model_source(text), in_background_gauge(counterterm_order));
}

std::set<std::string> violated_identities(const VertexTable& table, const std::string& text) {
  test::BackgroundWardIdentities identities(
      table, expand_model(test::model_source(text), test::with_bundled_models()));
  CHECK(identities.count() > 10);
  return identities.violated();
}

const std::string standard_model = "include \"sm.lag\"\n";

const VertexTable& standard_background() {
  static const VertexTable table = background_rules(standard_model, 1);
  return table;
}

// From SMbgf.mod in FeynArts 3.12, by Thomas Hahn, after Denner, Dittmaier and Weiglein.
const std::string values_of_smbgf = R"(
  C[V[10], -V[3], V[3]] == I EL {{-1}, {-1/GaugeXi[Q]}, {1/GaugeXi[Q]}, {0}},
  C[-V[30], V[30], V[1], V[1]] == I EL^2 {{-2}, {1 - 1/GaugeXi[Q]}, {1 - 1/GaugeXi[Q]}},
  C[S[10], -S[3], S[3]] == -I EL {{MH^2/(2 MW SW) + MW GaugeXi[Q]/SW}},
  C[S[30], S[20], -U[1], U[4]] == {{-EL^2 GaugeXi[Q]/(2 SW)}},
  C[S[3], S[10], -U[2], U[4]] == {{I EL^2 GaugeXi[Q]/(4 CW SW^2)}},
  C[-S[3], S[3], V[1]] == I EL {{-1}, {1}})";

} // namespace

TEST_CASE("the background-field gauge has the couplings of SMbgf.mod") {
  const VertexTable& table = standard_background();
  CHECK(table.spectrum.particles.size() == 20);
  CHECK(std::ranges::count_if(
            table.vertices, [](const Vertex& vertex) { return !vertex.order(0).empty(); }) == 689);
  CHECK(test::wrong_among_six(table, values_of_smbgf) == 0);
  CHECK(test::wrong_among_six(table, test::replaced(values_of_smbgf, "+ MW", "- MW")) == 1);
}

TEST_CASE("the background Ward identities hold") {
  const std::string text =
      standard_model +
      GENERATE(as<std::string>{}, "", "include \"thdm-nlg.lag\"\n",
               // Kinetic mixing, a Stueckelberg mass, and so two Goldstone bosons that mix.
               R"(scheme none
parameter epsD = 0.1, gD = 0.1, MX = 10
vector X
group U1D = U(1) { coupling gD, field X, mass MX }
term dark = -1/4*F[mu,nu](U1D)^2 + epsD/2*F[mu,nu](U1D)*F[mu,nu](U1Y)
mix (A, Z, X) -> (A, Z, Zp) { masses (0, MZ1, MZp) }
gaugefix Z = rxi
)",
               // The doublet X has no vev, and is not split.
               R"(scheme none
parameter MX = 300
scalar Xm/Xp, X0/X0bar
multiplet X = (Xp, X0) { SU2L 2, U1Y 1/2 }
term inert = |D[mu](X)|^2 - MX^2*|X|^2
)");
  CAPTURE(text);
  const VertexTable table = background_rules(text);
  CHECK(violated_identities(table, text).empty());
  CHECK(!table.spectrum.find("Xmq"));
}

TEST_CASE("the background Ward identities notice a wrong vertex") {
  // The first two are wrong in SMbgf.mod.
  const auto [legs, identity] =
      GENERATE(table<std::string, std::string>({{"chi3 hq chi3q", "cZ: hq chi3q"},
                                                {"cZ~ cZ chip chim", "cWm: chip cZ cZ~"},
                                                {"Wpq A Wmq", "cA: Wmq Wpq"},
                                                {"cWm~ cWm A", "cA: cWm cWm~"}}));
  CAPTURE(legs);
  VertexTable table = standard_background();
  const auto wrong = std::ranges::find(table.vertices, legs, [&](const Vertex& vertex) {
    return leg_names(vertex.legs, table.spectrum);
  });
  REQUIRE(wrong != table.vertices.end());
  wrong->orders[0].begin()->second *= 2;
  CHECK_THAT(Catch::Detail::stringify(violated_identities(table, standard_model)),
             Catch::Contains(identity));
}

TEST_CASE("a file in the background-field gauge is read back as it was written") {
  const VertexTable& table = standard_background();
  const FeynArtsFiles files = write_feynarts(table);
  CHECK(files.basis == GenericBasis::lorentz_bgf);
  CHECK(test::contains(files.classes, "GaugeXi[ V[20] ] = GaugeXi[bg]"));
  CHECK(test::contains(files.classes, "RenConst[ dMZsq1 ] := MassRC[V[20]]"));
  CHECK(test::contains(files.classes, R"(ComposedChar["\\gamma", Null, Null, "\\hat"])"));
  CHECK(!test::contains(files.classes, "GaugeXi[W]"));
  const VertexTable read = test::read_back(files).table;
  CHECK(read.findings.empty());
  CHECK(compare({table}, {read, true, false}).agree());
  for (std::size_t k = 0; k < table.spectrum.particles.size(); ++k) {
    CHECK(read.spectrum.particles[k].gauge_boson == table.spectrum.particles[k].gauge_boson);
  }
  const auto restriction = std::ranges::find(read.restrictions, "QEDOnly", &Restriction::name);
  for (const char* name : {"Z", "Zq"}) {
    CHECK(std::ranges::count(restriction->particles, read.spectrum.find(name),
                             &FieldPattern::field) == 1);
  }
}

TEST_CASE("both expanders give the same background-field gauge") {
  const std::string text = R"(
parameter g = 0.5, M = 100, MS = 120
vector B { mass M }
scalar r { mass MS }
scalar a
group U1 = U(1) { coupling g, field B }
multiplet phi = (M/g + r + I*a)/sqrt(2) { U1 1 }
term all = -1/4*F[mu,nu](U1)^2 + |D[mu](phi)|^2 - (g*MS/M)^2/2*(|phi|^2 - (M/g)^2/2)^2
gaugefix B = rxi
scheme onshell
)";
  CompileOptions options = in_background_gauge(1);
  options.expander = ExpanderKind::ginac;
  const VertexTable table = compile(test::model_source(text), options);
  CHECK(compare({table}, {background_rules(text, 1)}).agree());
  CHECK(violated_identities(table, text).empty());
}

TEST_CASE("one-loop amplitudes do not depend on the gauge parameters of the background gauge") {
  const test::Outcome outcome = test::Sandbox().run(
      {"verify", "sm.lag", "--gauge", "background", "--loops", "1", "--process", "Z -> e e~"});
  CHECK(outcome.exit_code == 0);
  CHECK(test::contains(outcome.out, "finite, gauge independent"));
  CHECK(test::contains(outcome.out, "varied: xiQ, xibg"));
}

TEST_CASE("the background-field gauge says what it cannot do") {
  // The operator of dimension six adds to the kinetic term of r, and not to that of a.
  const std::string rescaled = R"(
parameter g = 0.5, v = 200, lam = 0.1, n = 1.1
vector B
scalar r, a
group U1 = U(1) { coupling g, field B }
multiplet phi = (v + r/n + I*a)/sqrt(2) { U1 1 }
term all = -1/4*F[mu,nu](U1)^2 + |D[mu](phi)|^2 - lam*(|phi|^2 - v^2/2)^2
           + (n^2 - 1)/(2*v^2)*del[mu](|phi|^2)^2
gaugefix B = rxi
)";
  CHECK(test::refusal_of(rescaled).empty());
  CHECK_THROWS_WITH(background_rules(rescaled), Catch::Contains("gauge-invariant kinetic terms"));
  CHECK_THROWS_WITH(background_rules(standard_model, 2), Catch::Contains("first order only"));
  CHECK_THROWS_WITH(background_rules("scalar s\nterm free = del[mu](s)^2/2\n"),
                    Catch::Contains("needs a gauge field"));
  CHECK_THROWS_WITH(background_rules(standard_model + "constant dZe = -xiW*dZAA/2\n", 1),
                    Catch::Contains("'dZe1' depends on the model's own gauge fixing"));
  CHECK_THROWS_WITH(background_rules(standard_model + "parameter xiQ = 1\n"),
                    Catch::Contains("needs the name 'xiQ'"));
}

TEST_CASE("the self-energy of a background field gives the beta function") {
  // dZ is b g^2/(16 pi^2) for any xi, with b = 7 for SU(3) and 19/6 for SU(2) (Gross and Wilczek,
  // Phys. Rev. Lett. 30 (1973) 1343).
  const test::Outcome outcome = test::Sandbox().run(
      {"verify", "sm-qcd.lag", "--gauge", "background", "--poles", "--process", "u u~ -> G G"});
  CHECK(outcome.exit_code == 0);
  for (const char* pole : {"dZGG1 = 7*GS^2/(16*Pi^2)\n", "dZgs1 = -7*GS^2/(32*Pi^2)\n",
                           "dZW1 = 19*EL^2/(96*Pi^2*SW^2)\n"}) {
    CHECK_THAT(outcome.out, Catch::Contains(pole));
  }
}
