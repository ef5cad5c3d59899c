#include "support/catch.h"
#include "support/models.h"

#include "algebra/point.h"

using namespace nlgf;

namespace {

std::map<std::string, int> counts_by_type(const VertexTable& table) {
  std::map<std::string, int> counts;
  for (const Vertex& vertex : table.vertices) {
    ++counts[vertex_type(vertex, table.spectrum)];
  }
  return counts;
}

} // namespace

// The values in the first two tests are those of THDM.mod and MSSM.mod in FeynArts 3.12.

TEST_CASE("thdm.lag has the couplings of the stock THDM.mod") {
  const VertexTable table = test::rules_of("include \"thdm.lag\"");
  CHECK(counts_by_type(table) == std::map<std::string, int>{{"SSS", 20},
                                                            {"SSSS", 60},
                                                            {"SSV", 20},
                                                            {"SVV", 8},
                                                            {"SSVV", 40},
                                                            {"VVV", 2},
                                                            {"VVVV", 4},
                                                            {"FFS", 20},
                                                            {"FFV", 11},
                                                            {"UUS", 14},
                                                            {"UUV", 12}});
  CHECK(test::mismatches(table, R"(
vertex h h h = -3*I/2*EL*(Mh0^2*(2*CAB + S2A*SBA) - 4*CAB*CBA^2*Lambda5*MW^2*SW^2/EL^2)/(MW*S2B*SW)
vertex h A0 Z[mu] = CBA*EL/(2*CW*SW)*(p1[mu] - p2[mu])
vertex H Hm Wp[mu] = I/2*EL*SBA/SW*(p1[mu] - p2[mu])
vertex Gm cA cWm~ = -I*EL*MW*xiW
vertex l~[i] l[i] h = I/2*EL*SA/CB*MLE[i]/(MW*SW)
vertex l~[i] l[i] A0 = EL*TB*MLE[i]/(2*MW*SW)*(PL - PR)
vertex dq~[j,a] uq[i,a] Hm = I*EL*conj(CKM[i,j])/(sqrt(2)*MW*SW)*(TB*MQD[j]*PL + MQU[i]/TB*PR)
)") == test::no_mismatches);
  const std::string type_one = "vertex l~[i] l[i] h = -I/2*EL*CA/SB*MLE[i]/(MW*SW)\n";
  CHECK(test::mismatches(test::rules_of("include \"thdm-type1.lag\""), type_one) ==
        test::no_mismatches);
  CHECK(test::mismatches(table, type_one).size() == 1);
}

TEST_CASE("mssm.lag has the couplings of the stock MSSM.mod") {
  const VertexTable table = test::rules_of("include \"mssm.lag\"");
  CHECK(counts_by_type(table) == std::map<std::string, int>{{"SSS", 42},
                                                            {"SSSS", 144},
                                                            {"SSV", 31},
                                                            {"SVV", 8},
                                                            {"SSVV", 62},
                                                            {"VVV", 2},
                                                            {"VVVV", 4},
                                                            {"FFS", 48},
                                                            {"FFV", 16},
                                                            {"UUS", 14},
                                                            {"UUV", 12}});
  CHECK(test::mismatches(table, R"(
vertex h h h = -3*I/2*C2A*EL*MW*SAB/(CW^2*SW)
vertex h H H = I/2*EL*MW*(2*CAB*S2A + C2A*SAB)/(CW^2*SW)
vertex A0 sl[s,i] sl~[t,i] = -EL*MLE[i]/(2*MW*SW)
  *((MUE + TB*conj(Af[2,i,i]))*conj(USf[2,i,s,2])*USf[2,i,t,1]
    - (TB*Af[2,i,i] + conj(MUE))*conj(USf[2,i,s,1])*USf[2,i,t,2])
vertex cha[c] l~[i] snu[i] = I*EL/SW*(conj(UCha[c,2])*MLE[i]/(sqrt(2)*CB*MW)*PL - VCha[c,1]*PR)
vertex neu[n] cha~[c] Wm[mu] = I*EL/SW*gamma[mu]
  *((conj(VCha[c,1])*ZNeu[n,2] - conj(VCha[c,2])*ZNeu[n,4]/sqrt(2))*PL
    + (conj(ZNeu[n,2])*UCha[c,1] + conj(ZNeu[n,3])*UCha[c,2]/sqrt(2))*PR)
)") == test::no_mismatches);
  // The sum rule of the tree level.
  NumericPoint point(table.parameters);
  CHECK(cancels_numerically(symbol("Mh0").pow(2) + symbol("MHH").pow(2) - symbol("MA0").pow(2) -
                                symbol("MZ").pow(2),
                            point));
}

TEST_CASE("the mass matrices of the MSSM are checked against its Lagrangian") {
  const std::string model = "include \"mssm.lag\"\n";
  CHECK_THAT(test::refusal_of(model + "let Xu[g] = MQU[g]*(Af[3,g,g] + conj(MUE)/TB)"),
             Catch::Contains("the mass term of 'su'"));
  CHECK_THAT(test::refusal_of(model + "gaugino U1Y = turned\nmultiplet turned = -psi0[1]"),
             Catch::Contains("the mass term of 'neu'"));
  // An input without a default gets random numbers.
  CHECK(test::refusal_of(model + "parameter MSE").empty());
  CHECK_THAT(test::refusal_of(model + "parameter MSE\nterm more = MSE^2*|lRs[i]|^2"),
             Catch::Contains("the mass term of 'sl'"));
}

TEST_CASE("the operators of dimension six give the vertices derived by hand") {
  // |phi|^2 - v^2/2 = v h + h^2/2 + ..., B = CW A - SW Z, and F^2 = 2 del_mu A_nu F^{mu nu}.
  const VertexTable table = test::rules_of("include \"smeft-example.lag\"");
  CHECK(test::mismatches(table, R"(
vertex h A[mu] A[nu] = -4*I*cHB*(2*MW*SW/EL)*CW^2*(g[mu,nu]*dot(p2,p3) - p2[nu]*p3[mu])
vertex h h h h h h = 90*I*cH
vertex l~[i] l[i] h A[mu] = I*CW/sqrt(2)*(slash(p4)*gamma[mu] - gamma[mu]*slash(p4))
  *(ceB[i]*PR + conj(ceB[i])*PL)
)") == test::no_mismatches);
  CompileOptions options = test::with_bundled_models();
  options.max_legs = 4;
  const auto counts =
      counts_by_type(compile(test::model_source("include \"smeft-example.lag\""), options));
  CHECK(counts_by_type(table).contains("VVVVVV"));
  CHECK(std::ranges::all_of(counts, [](const auto& entry) { return entry.first.size() <= 4; }));
}

TEST_CASE("the singlet shares the couplings of the Higgs boson by its mixing angle") {
  CHECK(test::mismatches(test::rules_of("include \"singlet-nlg.lag\""), R"(
vertex h Wp[mu] Wm[nu] = I*EL*MW/SW*CA*g[mu,nu]
vertex H Wp[mu] Wm[nu] = -I*EL*MW/SW*SA*g[mu,nu]
vertex h h h = -3*I*MH^2*(CA^3*EL/(2*MW*SW) + SA^3/vS)
vertex H h h = -I*(2*MH^2 + MHH^2)*SA*CA*(SA/vS - CA*EL/(2*MW*SW))
)") == test::no_mismatches);
}
