#include "feynarts/files.h"
#include "support/models.h"
#include "support/sandbox.h"

using namespace nlgf;

namespace {

const FeynArtsFiles& unitary_files() {
  static const FeynArtsFiles files =
      write_feynarts(load_table(test::source_path("models/sm.lag"),
                                {.gauge = "unitary", .quiet = true, .keep_switches = true}));
  return files;
}

/// Add-ons that work as FeynArts' UnitarySM.mod and UnitaryLorentz.gen do.
const std::string unitary_classes = R"(
M$CouplingMatrices = Select[M$CouplingMatrices, FreeQ[First[#], U | S[2 | 3]]&]
M$LastModelRules = {GaugePart -> longitudinal}
longitudinal[mass_, Infinity, _] := 1/mass^2
longitudinal[mass_, xi_, p_] := (1 - xi) PropagatorDenominator[p, Sqrt[xi] mass]
)";

std::string with_vector_propagator(const std::string& factor) {
  return R"(M$GenericPropagators = Append[
  DeleteCases[M$GenericPropagators, AnalyticalPropagator[Internal][_. _V] == _],
  AnalyticalPropagator[Internal][s1 V[j1, mom, {li1} -> {li2}]] ==
    I PropagatorDenominator[mom, Mass[V[j1]]] (FourVector[mom, li1] FourVector[mom, li2] )" +
         factor + " - MetricTensor[li1, li2])]\n";
}

} // namespace

TEST_CASE("unitary propagators are read back as they were written") {
  const FeynArtsFiles& files = unitary_files();
  const VertexTable read = test::read_back(files).table;
  CHECK(read.findings.empty());
  for (const auto& [name, unitary] : {std::pair("A", false), {"Z", true}, {"Wm", true}}) {
    CHECK(read.spectrum[read.spectrum.find(name).value()].unitary == unitary);
  }

  const test::Sandbox box;
  box.write("proca.lag", R"(include "sm-nlg-qcd.lag"
scheme none
parameter MX = 900, MY = 700, gY = 0.3
vector Y { mass MY }
vector X/Xbar[Colour] { mass MX }
term y = -1/4*(del[mu](Y[nu]) - del[nu](Y[mu]))^2 + MY^2/2*Y[mu]^2 + gY*Y[mu]*bar(lR[i])*gamma[mu]*lR[i]
term x = -1/2*|D[mu](X[nu]) - D[nu](X[mu])|^2 + MX^2*|X[mu]|^2
)");
  for (const std::string options : {"", "--feyncalc", "--gauge background"}) {
    CAPTURE(options);
    const std::string gauge = options == "--feyncalc" ? "" : options;
    const test::Outcome outcome = box.shell("nlgf-rules proca.lag -o P.mod " + options +
                                            " && nlgf-rules diff proca.lag P.mod " + gauge);
    CAPTURE(outcome.out, outcome.err);
    CHECK(outcome.exit_code == 0);
  }
}

TEST_CASE("a unitary propagator is not lost in silence") {
  FeynArtsFiles files = unitary_files();
  SECTION("with another generic file") {
    files.generic = write_feynarts(test::bundled_table("sm.lag")).generic;
    CHECK_THROWS_WITH(test::read_back(files), Catch::Contains("no unitary propagator for V[2]"));
  }
  SECTION("with another definition") {
    files.generic = test::replaced(files.generic, "1/TheMass[field]^2", "2/TheMass[field]^2");
    CHECK_THROWS_WITH(test::read_back(files), Catch::Contains("NLGF$ProcaPart is not defined as"));
  }
  SECTION("without the property") {
    const VertexTable written = test::read_back(files).table;
    files.classes = test::replaced(files.classes, "NLGF$Proca -> True", "NLGF$Proca -> False");
    CHECK(compare({written}, {test::read_back(files).table}).propagators.size() == 1);
  }
  SECTION("for a photon") {
    files = write_feynarts(test::bundled_table("qed.lag"));
    files.generic += with_vector_propagator("/Mass[V[j1]]^2");
    CHECK_THROWS_WITH(test::read_back(files), Catch::Contains("V[1] has no mass"));
  }
}

TEST_CASE("add-ons for the unitary gauge are read after the files that they change") {
  const test::Sandbox box;
  REQUIRE(box.run({"sm.lag", "-o", "SM.mod"}).exit_code == 0);
  box.write("UnitarySM.mod", unitary_classes);
  box.write("UnitaryLorentz.gen",
            with_vector_propagator("GaugePart[Mass[V[j1]], GaugeXi[V[j1]], mom]"));
  const std::vector<std::string> diff{"diff", "sm.lag", "UnitarySM.mod", "--gauge", "unitary"};
  const test::Outcome same = box.run(diff);
  CAPTURE(same.out, same.err);
  CHECK(same.exit_code == 0);
  CHECK(test::contains(same.out, "8 propagators, 26 vertices"));
  CHECK(test::contains(same.err, "is read after SM.mod"));
  CHECK(box.run({"diff", "sm.lag", "UnitarySM.mod"}).exit_code == 1);

  box.write("UnitarySM.mod", test::replaced(unitary_classes, ":= 1/mass^2", ":= -1/mass^2"));
  const test::Outcome wrong = box.run(diff);
  CHECK(wrong.exit_code == 2);
  CHECK(test::contains(wrong.err, "does not give GaugePart the values"));
}

TEST_CASE("FormCalc's MW2 is the squared mass in a RenConst, and only there") {
  FeynArtsFiles files = write_feynarts(test::bundled_table("sm.lag"));
  files.classes += "Clear[NLGF$Relations]\nRenConst[dZH1] := dMWsq1/MW2\n";
  const ParameterTable parameters = test::read_back(files).table.parameters;
  CHECK(parameters.find("MW2") == nullptr);
  CHECK(parameters.find("dZH1")->definitions[0].value == symbol("dMWsq1") / symbol("MW").pow(2));

  files.classes += "AppendTo[M$CouplingMatrices, C[S[1], V[1], V[1]] == {{I MW2}}]\n";
  CHECK(
      mentions(test::read_back(files).table.parameters.find("dZH1")->definitions[0].value, "MW2"));
}
