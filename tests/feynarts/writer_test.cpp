#include "feynarts/files.h"
#include "support/models.h"
#include "support/sandbox.h"

#include "check/diff/compare.h"
#include "formats/feynarts/names.h"
#include "table/transform.h"

#include <regex>

using namespace nlgf;
using Catch::Matchers::Contains;

namespace {

bool holds_table(const FeynArtsFiles& files, const VertexTable& table, bool all_switches = true) {
  return compare({table}, {test::read_back(files, all_switches).table, true, false}).agree();
}

/// The examples of arXiv:0710.1999, Appendix C.2, without their counterterm column.
const std::string appendix_couplings = R"(
  C[ -V[3], V[3], V[1], V[1] ] == -I EL^2 {{2}, {-1 + Galpha^2/GaugeXi[W]}, {-1 + Galpha^2/GaugeXi[W]}},
  C[ V[1], -V[3], V[3] ] == -I EL {{1}, {0}, {- Galpha/GaugeXi[W]}, {+ Galpha/GaugeXi[W]}},
  C[ S[3], -V[3], V[1] ] == -I EL MW {{1 - Galpha}},
  C[ S[3], S[1], -V[3] ] == -I EL/(2 SW) {{1}, {Gdelta}},
  C[ -U[4], U[1], V[2], -V[3] ] == I EL^2 (CW/SW)/Sqrt[GaugeXi[W]] {{Gbeta}},
  C[ -U[2], U[2], S[1], S[1] ] == -I EL^2 Sqrt[GaugeXi[Z]]/(2 SW^2 CW^2) {{Gepsilon}})";

} // namespace

TEST_CASE("every bundled model reads back from its FeynArts files, with its switches on and off") {
  for (const std::string& model : test::bundled_models()) {
    CAPTURE(model);
    VertexTable table = test::bundled_table(model);
    const FeynArtsFiles files = write_feynarts(table);
    const FeynArtsModel file = test::read_back(files);
    CHECK(compare({table}, {file.table, true, false}).agree());
    CHECK(file.table.parameters.diagonalisations.size() ==
          table.parameters.diagonalisations.size());
    if (!file.switches.empty()) {
      CHECK_FALSE(holds_table(files, table, false));
      apply_switches(table, {});
      CHECK(holds_table(files, table, false));
    }
  }
}

TEST_CASE("the narrowest basis that holds the model is taken") {
  CHECK(write_feynarts(test::bundled_table("sm.lag")).basis == GenericBasis::lorentz);
  CHECK(write_feynarts(test::bundled_table("sm-nlg.lag")).basis == GenericBasis::lorentz_bgf);
  const auto [vertex, basis] = GENERATE(table<std::string, GenericBasis>({
      {"Sp Sm A[mu] = 2*p1[mu] + p3[mu]", GenericBasis::lorentz},
      {"Sp Sm A[mu] = c*b*p1[mu] - a*p2[mu]", GenericBasis::lorentz},
      {"Sp Sm A[mu] = a*p1[mu] - b*p2[mu]", GenericBasis::lorentz_bgf},
      {"Sp Sm h = dot(p1, p2)", GenericBasis::own},
      {"h h h h h = a", GenericBasis::own},
  }));
  const VertexTable table =
      test::typed("parameter a, b, c = a/b\nscalar h\nscalar Sm/Sp\nvector A\nvertex " + vertex);
  const FeynArtsFiles files = write_feynarts(table);
  CAPTURE(vertex);
  CHECK(files.basis == basis);
  CHECK(holds_table(files, table));
}

TEST_CASE("the dialect of FeynArts 3.2 gives the examples of the thesis") {
  const VertexTable& table = test::bundled_table("sm-nlg.lag");
  constexpr auto old = FeynArtsDialect::version_3_2;
  const FeynArtsFiles files = write_feynarts(table, {old});
  CHECK(holds_table(files, table));
  CHECK_THAT(files.generic, Contains("I Sqrt[GaugeXi[U[j1]]] PropagatorDenominator"));
  CHECK_THAT(files.classes,
             Contains("C[ -U[2], U[2], S[1], S[1] ] == -I EL^2 Gepsilon Sqrt[GaugeXi[Z]]/"));

  // The thesis's own lines, read with our generic file, are the model's vertices.
  CHECK(test::wrong_among_six(table, appendix_couplings, old) == 0);
  CHECK(test::wrong_among_six(table, test::replaced(appendix_couplings, "/Sqrt[GaugeXi[W]]", ""),
                              old) == 1);
}

TEST_CASE("the Standard Model has the names that scripts rely on") {
  const std::string text = write_feynarts(test::bundled_table("sm-nlg.lag")).classes;
  for (const char* line :
       {"$CKM = $CKM === True", "IndexRange[ Index[Colour] ] = NoUnfold[Range[3]]", "ViolatesQ[",
        "MLE[1] = ME; MLE[2] = MM; MLE[3] = ML", "MQU[j1_, _] := MQU[j1]",
        "GaugeXi[ S[3] ] = GaugeXi[W]", "NoGeneration1 = ExcludeParticles -> {F[_, {1, ___}]}",
        "NoLightFHCoupling = ExcludeFieldPoints", "NoElectronHCoupling =", "NoQuarkMixing =",
        "QEDOnly =", "RenConst[ dMWsq1 ] := MassRC[V[3]]",
        "RenConst[ dZAZ1 ] := FieldRC[V[1], V[2]]", "RenConst[ dTH1 ] := TadpoleRC[S[1]]",
        "RenConst[ dSW1 ] :=",
        "RenConst[ dZfR1[3, j2_, j3_] ] := FieldRC[F[3, {j2}], F[3, {j3}]][[2]]",
        "If[ $CKM, RenConst[ dCKM1["}) {
    CHECK_THAT(text, Contains(line));
  }
  CHECK_THAT(text, !Contains("C[ S[1] ]"));
  CHECK_THAT(write_feynarts(test::bundled_table("sm.lag"), {.switches_on = {"CKM"}}).classes,
             Contains("$CKM = $CKM =!= False"));
}

TEST_CASE("no IndexSum runs over the index of a leg, or over colour") {
  const std::string text = write_feynarts(test::bundled_table("sm-nlg-qcd.lag")).classes;
  const std::regex iterator(R"(\{(\w+), (\d+)\}\])");
  int sums = 0;
  for (auto match = std::sregex_iterator(text.begin(), text.end(), iterator);
       match != std::sregex_iterator(); ++match, ++sums) {
    CHECK((*match)[1].str()[0] == 'i');
    CHECK((*match)[2] == "3");
  }
  CHECK(sums > 0);
  CHECK_THAT(text, Contains("SUNF[g1, g2, g3, g4]") && Contains("SUNT[g3, o1, o2]"));
}

TEST_CASE("sums over colour become FormCalc's symbols") {
  const VertexTable table =
      test::typed("index Col = 1..3 { degenerate, fundamental }\nindex Adj = 1..8 { degenerate, "
                  "adjoint }\nscalar q[Col] { complex }\nvector G[Adj]\n"
                  "vertex q~[i] q[j] G[mu,a] G[nu,b] = g[mu,nu]*sum[k: 3](T[a,i,k]*T[b,k,j] + "
                  "T[b,i,k]*T[a,k,j])");
  const FeynArtsFiles files = write_feynarts(table);
  CHECK_THAT(files.classes,
             Contains("SUNT[g3, g4, o1, o2] + SUNT[g4, g3, o1, o2]") && Contains("Index[Gluon]"));
  CHECK(holds_table(files, table));
}

TEST_CASE("names that Mathematica cannot take get others, and come back") {
  const VertexTable table =
      test::typed("index N2 = 1..2\nparameter λ, lambda, Γ, m_h, j1, xiB = 1 { gauge }\n"
                  "scalar φ[N2] { mass m_h }\nvector B { xi xiB }\n"
                  "vertex φ φ B[mu] B[nu] = (λ + 2*lambda + Γ*j1/xiB)*g[mu,nu]");
  const FeynArtsFiles files = write_feynarts(table);
  CHECK_THAT(files.classes, Contains("2 lambdaxx + lambdax + j1 Gammax/GaugeXi[xiB]") &&
                                Contains("C[ S[1, {jj1}], S[1, {jj2}],") &&
                                Contains("TheMass[ S[1, {___}] ] := mhx"));
  CHECK(holds_table(files, table));
  CHECK(test::read_back(files).table.parameters.find("λ") != nullptr);
}

TEST_CASE("a name that is taken is refused at its declaration, and the old file stays") {
  const auto [declaration, message] = GENERATE(table<std::string, std::string>({
      {"parameter a = 1, Gamma = 2",
       "more.lag:2:18: error: the name 'Gamma' is taken by Mathematica"},
      {"parameter a = 1,\n  eta = 2",
       "more.lag:3:3: error: the name 'eta' is taken by FeynArts or FormCalc"},
      {"parameter W = 1",
       "more.lag:2:11: error: the name 'W' is taken in the FeynArts file, by GaugeXi[W]"},
      {"parameter a = 1 { feynarts MW }",
       "more.lag:2:11: error: the name 'MW' is taken in the FeynArts file"},
  }));
  const test::Sandbox box;
  REQUIRE(box.run({"qed.lag", "-o", "X.mod"}).exit_code == 0);
  const std::string before = box.read("X.mod");
  box.write("more.lag", "# Gamma, eta, W, a\n" + declaration);
  box.write("m.lag", "include \"sm.lag\"\ninclude \"more.lag\"");
  const test::Outcome outcome = box.run({"m.lag", "-o", "X.mod"});
  CHECK(outcome.exit_code == 2);
  CHECK_THAT(outcome.err, Contains(message) && Contains("^"));
  CHECK(box.read("X.mod") == before);
  CHECK(box.run({"m.lag", "-o", "X.json"}).exit_code == 0);
}

TEST_CASE("the lists of taken names are searched from end to end") {
  for (const char* name : {"Abs", "Zeta", "N", "A0", "zc", "e", "SUNT", "KI10"}) {
    CHECK_FALSE(feynarts::owner_of_symbol(name).empty());
  }
  for (const char* name : {"A", "EL", "MW", "Zet", "zz", "Lambda5", "MUE"}) {
    CHECK(feynarts::owner_of_symbol(name).empty());
  }
}

TEST_CASE("users' text stays text in a FeynArts file") {
  VertexTable table = test::typed("scalar h\nvertex h h h = 1");
  table.title = table.spectrum.particles[0].description = table.spectrum.particles[0].tex =
      "*) Run[\"x\"] (* (*) \\[Nothing] <script> % \\input{x}\n*)*";
  const FeynArtsFiles files = write_feynarts(table);
  CHECK(holds_table(files, table));
  CHECK_THAT(files.classes, Contains("<script> % \\input{x}") && !Contains("\\[") &&
                                Contains("PropagatorLabel -> \"h\""));
}

TEST_CASE("a counterterm gets no divisor that a user may set to zero") {
  const VertexTable table =
      test::typed("parameter m, w, dm { counterterm }, dZ { counterterm }\nscalar h\n"
                  "vertex h h h = -3*I*m^2/w\ncounterterm h h h = -3*I*(dm + 3/2*m^2*dZ)/w");
  CHECK_THAT(write_feynarts(table).classes,
             Contains("== -3 I/w *\n    { {m^2, dm + 3 dZ m^2/2} }"));
}

TEST_CASE("a structure constant times a generator is written as a commutator") {
  const VertexTable table = test::rules_of(R"(include "sm-qcd.lag"
scheme none
parameter kG = 1e-4
fermion X[Colour]
term dipole = I*bar(X)*gamma[mu]*D[mu](X) + I*kG*bar(X)*gamma[mu]*gamma[nu]*T[a](SU3C, X)*F[mu,nu,a](SU3C)
)");
  const FeynArtsFiles files = write_feynarts(table);
  CHECK(files.classes.find("SUNT[g3, g4, o1, o2]") != std::string::npos);
  CHECK(files.classes.find("SUNF[g3, g4, o1, o2]") == std::string::npos);
  CHECK(compare({table}, {test::read_back(files).table}).agree());
}
