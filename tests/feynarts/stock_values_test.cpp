// Values of couplings of THDM.mod and MSSM.mod in FeynArts 3.12, by Thomas Hahn and others.
#include "feynarts/files.h"

using namespace nlgf;

namespace {

const std::string two_doublet_values = R"(
  C[S[1], S[1], S[1]] ==
    -3 I EL/(2 MW S2B SW) {{Mh0^2 (2 CAB + S2A SBA) - 4 CAB CBA^2 Lambda5 MW^2 SW^2/EL^2}},
  C[S[3], S[5], -S[6]] == EL/(2 MW SW) {{MA0^2 - MHp^2}},
  C[S[2], S[5], -V[3]] == I EL/(2 SW) {{SBA}},
  C[S[1], V[2], V[2]] == I EL MW/(CW^2 SW) {{SBA}},
  C[F[2, {i}], -F[2, {j}], S[3]] == EL Yuk3 MLE[i] IndexDelta[i, j]/(2 MW SW) {{1}, {-1}},
  C[F[3, {i, a}], -F[4, {j, b}], S[5]] ==
    I EL Conjugate[CKM[i, j]] IndexDelta[a, b]/(Sqrt[2] MW SW) {{Yuk3 MQD[j]}, {MQU[i]/TB}})";

const std::string supersymmetric_values = R"(
  C[S[2], S[5], -S[5]] == -I EL MW/SW {{CBA - C2B CAB/(2 CW^2)}},
  C[F[11, {m}], F[11, {n}], V[2]] == I EL/(2 CW SW) *
    { {ZNeu[m, 4] Conjugate[ZNeu[n, 4]] - ZNeu[m, 3] Conjugate[ZNeu[n, 3]]},
      {ZNeu[n, 3] Conjugate[ZNeu[m, 3]] - ZNeu[n, 4] Conjugate[ZNeu[m, 4]]} },
  C[F[11, {n}], -F[12, {c}], V[3]] == I EL/SW *
    { {Conjugate[VCha[c, 1]] ZNeu[n, 2] - Conjugate[VCha[c, 2]] ZNeu[n, 4]/Sqrt[2]},
      {UCha[c, 1] Conjugate[ZNeu[n, 2]] + UCha[c, 2] Conjugate[ZNeu[n, 3]]/Sqrt[2]} },
  C[F[12, {c}], -F[12, {d}], S[1]] == I EL/(Sqrt[2] SW) *
    { {Conjugate[SA UCha[c, 2] VCha[d, 1] - CA UCha[c, 1] VCha[d, 2]]},
      {SA UCha[d, 2] VCha[c, 1] - CA UCha[d, 1] VCha[c, 2]} },
  C[F[11, {n}], -F[2, {i}], S[12, {s, j}]] == I EL IndexDelta[i, j]/(Sqrt[2] CB CW MW SW) *
    { {-Conjugate[2 CB MW SW ZNeu[n, 1] USf[2, i][s, 2] + CW MLE[i] ZNeu[n, 3] USf[2, i][s, 1]]},
      {CB MW (SW ZNeu[n, 1] + CW ZNeu[n, 2]) Conjugate[USf[2, i][s, 1]] -
        CW MLE[i] ZNeu[n, 3] Conjugate[USf[2, i][s, 2]]} },
  C[S[3], S[13, {s, i, a}], -S[13, {t, j, b}]] ==
    EL MQU[i] IndexDelta[i, j] IndexDelta[a, b]/(2 MW SW TB) *
    {{(Af[3, i, i] + TB Conjugate[MUE]) Conjugate[USf[3, i][s, 1]] USf[3, i][t, 2] -
      (Conjugate[Af[3, i, i]] + TB MUE) Conjugate[USf[3, i][s, 2]] USf[3, i][t, 1]}})";

} // namespace

TEST_CASE("the models beyond the Standard Model have the couplings of the stock files") {
  const auto [model, values, count] = GENERATE(table<std::string, std::string, std::size_t>(
      {{"thdm.lag", two_doublet_values, 211}, {"mssm.lag", supersymmetric_values, 383}}));
  CAPTURE(model);
  const VertexTable& table = test::bundled_table(model);
  CHECK(table.vertices.size() == count);
  CHECK(test::wrong_among_six(table, values) == 0);
  CHECK(test::wrong_among_six(table, test::replaced(values, "== I EL", "== -I EL")) == 1);
}
