(* A model that uses much of what the reader knows. Its rules are also typed in toy.vtx. *)
$CKM = $CKM === True
If[ !$CKM, CKM = IndexDelta ]
If[ !ValueQ[$Sign], $Sign = 1 ]
IndexRange[Index[Flavour]] = Range[2]; IndexRange[Index[Colour]] = NoUnfold[{1, 2, 3}]
IndexRange[Index[Gluon]] = NoUnfold[Range[8]]
M$ClassesDescription = {
  F[7] == {SelfConjugate -> False, Indices -> {Index[Flavour], Index[Colour]}, Mass -> mq,
    QuantumNumbers -> {2/3 Charge, Baryon/3}, PropagatorLabel -> ComposedChar["q", Index[Flavour]]},
  V[7] == {SelfConjugate -> True, Mass -> mv},
  V[8] == {SelfConjugate -> True, Indices -> {Index[Gluon]}, Mass -> 0},
  S[7] == {SelfConjugate -> True, Mass -> mh},
  S[8] == {SelfConjugate -> True, Mass -> mv},
  U[7] == {SelfConjugate -> False, Mass -> mv} }
Do[mq[k] = {m1, m2}[[k]], {k, 2}]
mq[k_, _] := mq[k]
Scan[(GaugeXi[#] = GaugeXi[B])&, {V[7], S[8], U[7]}]
hand[n_?OddQ] := 1/2; hand[_Integer] = -1/2
both[x__] := {{x}, {x}}
M$CouplingMatrices = {
  C[-F[7, {i, a}], F[7, {j, b}], V[7]] == I $Sign q IndexDelta[a, b] Table[
    hand[n] {CKM[i, j], AddHC[dZ1[i, j]]}, {n, 2}],
  C[-F[7, {i, a}], F[7, {i, b}], V[8, {x}]] == -I gs SUNT[x, a, b] both[1, 0],
  C[S[7], S[8], V[7]] == {{q, 0}},
  C[-U[7], U[7], S[7]] == -I q mv GaugeXi[B] {{1, dm1/mv^2}},
  C[S[7], S[7], S[7]] == Block[{v = mv/q}, {{-3 I mh^2/v,
    IndexSum[dZ1[n, n] Mass[F[7, {n}]], {n, 2}]}}] } /. gs -> Sqrt[2] g3
ReplaceCouplings[ C[s1 S[j1], s2 S[j2], V[7]] == (Join[#, -#]&) @ C[s1 S[j1], s2 S[j2], V[7]] ]
ReplaceCouplings[ C[S[7], S[8], V[7]] += .5 q k {{1, 0}, {1, 0}} ]
RenConst[dm1] := MassRC[V[7]]
RenConst[dZ1[i_, j_]] := FieldRC[F[7, {i}], F[7, {j}]][[1]]
TheLabel[F[7, {1, ___}]] = ComposedChar["q", "1"]
Few = {ExcludeParticles -> {F[_, {2}], S[7 | 8]}, ExcludeFieldPoints -> FieldPoint[_][-F[7], F[7], V]}
(*gen*)
M$GenericPropagators = {
  AnalyticalPropagator[Internal][s U[i, p]] == I PropagatorDenominator[p, Sqrt[GaugeXi[U[i]]] Mass[U[i]]] }
M$GenericCouplings = {
  AnalyticalCoupling[s1 F[i, p], s2 F[j, q], s3 V[k, r, {mu}]] == G[-1][s1 F[i], s2 F[j], s3 V[k]] .
    (NonCommutative[DiracMatrix[mu], ChiralityProjector[#]]& /@ {-1, 1}),
  AnalyticalCoupling[s1 S[i, p], s2 S[j, q], s3 V[k, r, {mu}]] == G[1][s1 S[i], s2 S[j], s3 V[k]] .
    {FourVector[p, mu], FourVector[-p - r, mu]},
  AnalyticalCoupling[s1 U[i, p], s2 U[j, q], s3 S[k, r]] == G[1][s1 U[i], s2 U[j], s3 S[k]] . {1},
  AnalyticalCoupling[s1 S[i, p], s2 S[j, q], s3 S[k, r]] == G[1][s1 S[i], s2 S[j], s3 S[k]] . {1} }
