"""Superpotentials, D terms and gauginos."""

from cmath import sqrt
from typing import Any

from catalogue import model
from groups import Representation
from notation import (
    PAULI, Column, I, abs2, cc, charged, column, conj, dirac, eps, left, majorana, over, plus_hc,
    real, times, vector,
)
from theory import Superfield, Theory


def chiral(t: Theory, scalar: Any, fermion: Any, *reps: Representation) -> Superfield:
    return t.matter(scalar, *reps), t.matter(left(fermion), *reps), reps


@model("""
parameter m = 3, y = 0.4 + 0.3*I { complex }
scalar A, B
fermion chi { majorana }
multiplet phi = (A + I*B)/sqrt(2), psi = left(chi)
superfield phi = psi
superpotential W = m/2*phi^2 + y/6*phi^3
term kin = |del[mu](phi)|^2 + I*bar(psi)*gamma[mu]*del[mu](psi)
""")
def wess_zumino(t: Theory) -> None:
    phi = chiral(t, (real("A") + I * real("B")) / sqrt(2), majorana("chi"))
    t.supersymmetry([phi], lambda x: 1.5 * x**2 + (0.4 + 0.3j) / 6 * x**3)


@model("""
parameter f = 2, m = 5, h = 0.5
scalar x { complex }, a, b, z { complex }
fermion gold { majorana }, psi
multiplet X = x, P1 = (a + I*b)/sqrt(2), P2 = z, fX = left(gold), f1 = left(psi), f2 = left(cc(psi))
superfield X = fX, P1 = f1, P2 = f2
superpotential W = X*(f + h/2*P1^2) + m*P1*P2
term kin = |del[mu](X)|^2 + |del[mu](P1)|^2 + |del[mu](P2)|^2
  + I*bar(fX)*gamma[mu]*del[mu](fX) + I*bar(psi)*gamma[mu]*del[mu](psi)
""")
def oraifeartaigh(t: Theory) -> None:
    scalars = (charged("x"), (real("a") + I * real("b")) / sqrt(2), charged("z"))
    fermions = (majorana("gold"), dirac("psi"), cc(dirac("psi")))
    superfields = [chiral(t, *pair) for pair in zip(scalars, fermions)]
    t.supersymmetry(superfields, lambda X, P1, P2: X * (2 + P1**2 / 4) + 5 * P1 * P2)


@model("""
index G = 1..2
parameter Y[G,G,G] = (((1, 2*I), (0, 3)), ((-1, 0.5), (4, I))), c[G] = (0.1, -0.2), M[G] = (1, 2)
scalar s[G] { complex }
fermion n[G] { majorana }
multiplet S[i] = s[i], N[i] = left(n[i])
superfield S = N
superpotential W = M[i]/2*S[i]^2 + Y[i,j,k]*S[i]*S[j]*S[k]
superpotential W += (c[i]*S[i]^2)^2
term kin = |del[mu](S[i])|^2 + I*bar(N[i])*gamma[mu]*del[mu](N[i])
""")
def flavoured_quartic_superpotential(t: Theory) -> None:
    Y = (1, 2j, 0, 3, -1, 0.5, 4, 1j)

    def W(S: Column) -> Any:
        cubic = over(2, lambda i, j, k: Y[4 * i + 2 * j + k] * S[i] * S[j] * S[k])
        return S[0] ** 2 / 2 + S[1] ** 2 + cubic + (0.1 * S[0] ** 2 - 0.2 * S[1] ** 2) ** 2

    t.supersymmetry([chiral(t, charged("s", 2), majorana("n", 2))], W)


@model("""
parameter e = 0.3, m = 2, k = 0.1*I { complex }
vector A
fermion f { mass m }, lam { majorana }
scalar sL { complex }, sR { complex }
group U = U(1) { coupling e, field A }
multiplet EL = sL { U -1 }, ER = sR { U -1 }, eL = left(f) { U -1 }, eR = right(f) { U -1 }, photino = left(lam)
superfield EL = eL, ER = eR
gaugino U = photino
superpotential W = m*dag(ER)*EL + k*(dag(ER)*EL)^2
term kin = -F[mu,nu](U)^2/4 + |D[mu](EL)|^2 + |D[mu](ER)|^2 + I*bar(eL)*gamma[mu]*D[mu](eL)
  + I*bar(eR)*gamma[mu]*D[mu](eR) + I/2*bar(lam)*gamma[mu]*del[mu](lam)
gaugefix A = del[mu](A[mu])
""")
def supersymmetric_qed(t: Theory) -> None:
    U, f = t.group(1, 0.3, vector("A")), dirac("f")
    t.fix(vector("A"))
    fields = [
        chiral(t, charged("sL"), f, U.charge(-1)),
        chiral(t, conj(charged("sR")), cc(f), U.charge(1)),
    ]
    photino = t.matter(left(majorana("lam")))
    t.supersymmetry(fields, lambda E, Ec: 2 * Ec * E + 0.1j * (Ec * E) ** 2, [(U, photino)])


@model("""
index Col = 1..3
index Adj = 1..8
parameter gs = 1.1, m = 2
vector G[Adj]
fermion q[Col] { mass m }, go[Adj] { majorana }
scalar sL[Col] { complex }, sR[Col] { complex }
group C = SU(3) { coupling gs, field G, index Col }
multiplet QL = sL, QR = sR, qL = left(q), qR = right(q), gluino = left(go)
superfield QL = qL, QR = qR
gaugino C = gluino
superpotential W = m*dag(QR)*QL
term kin = -F[mu,nu](C)^2/4 + |D[mu](QL)|^2 + |D[mu](QR)|^2 + I*bar(q)*gamma[mu]*D[mu](q)
  + I*bar(gluino)*gamma[mu]*D[mu](gluino)
gaugefix G = del[mu](G[mu])
""")
def supersymmetric_qcd(t: Theory) -> None:
    G, q = t.group(3, 1.1, vector("G", 8)), dirac("q", 3)
    t.fix(vector("G", 8))
    quark = chiral(t, charged("sL", 3), q, G.fundamental)
    antiquark = chiral(t, conj(charged("sR", 3)), cc(q), G.antifundamental)
    gluino = t.matter(left(majorana("go", 8)), G.adjoint)
    t.supersymmetry([quark, antiquark], lambda Q, Qc: 2 * Qc @ Q, [(G, gluino)])


@model("""
parameter g = 0.6, lam = 0.7
vector W1, W2, W3
scalar t1 { complex }, t2 { complex }, t3 { complex }, a { complex }, b { complex }
fermion x1 { majorana }, x2 { majorana }, x3 { majorana }, w1 { majorana }, w2 { majorana }, w3 { majorana }, fa, fb
group S = SU(2) { coupling g, field (W1, W2, W3) }
multiplet Sig = (t1, t2, t3) { S adjoint }, X = (left(x1), left(x2), left(x3)) { S adjoint }
multiplet wino = (left(w1), left(w2), left(w3)) { S adjoint }
multiplet H = (a, b) { S 2 }, Hf = (left(fa), left(fb)) { S 2 }
superfield Sig = X, H = Hf
gaugino S = wino
superpotential W = lam*Sig[n]*eps(H, T[n](S, H))
term kin = -F[mu,nu](S)^2/4 + |D[mu](Sig)|^2 + |D[mu](H)|^2 + I*bar(X)*gamma[mu]*D[mu](X)
  + I*bar(wino)*gamma[mu]*D[mu](wino) + I*bar(Hf)*gamma[mu]*D[mu](Hf)
gaugefix W1 = del[mu](W1[mu]), W2 = del[mu](W2[mu]), W3 = del[mu](W3[mu])
""")
def adjoint_superfield(t: Theory) -> None:
    def triplet(kind: Any, name: str) -> Column:
        return Column(kind(name + n) for n in "123")

    S = t.group(2, 0.6, triplet(vector, "W"))
    t.fix(triplet(vector, "W"))
    fields = [
        chiral(t, triplet(charged, "t"), triplet(majorana, "x"), S.adjoint),
        chiral(
            t, column(charged("a"), charged("b")), column(dirac("fa"), dirac("fb")), S.fundamental
        ),
    ]

    def W(Sigma: Column, H: Column) -> Any:
        return 0.35 * over(3, lambda n: Sigma[n] * eps(H, times(PAULI[n], H)))

    t.supersymmetry(fields, W, [(S, t.matter(left(triplet(majorana, "w")), S.adjoint))])


@model("""
parameter k = 0.5, v = 4
scalar s { complex }
fermion n { majorana }
multiplet S = v + s, N = left(n)
superfield S = N
superpotential W = k*(S^3/3 - v^2*S)
term kin = |del[mu](S)|^2 + I*bar(N)*gamma[mu]*del[mu](N)
term soft = -7*|s|^2 - (0.3*I*s^3 + hc)
""")
def superfield_with_a_vev(t: Theory) -> None:
    s = charged("s")
    t.supersymmetry([chiral(t, 4 + s, majorana("n"))], lambda S: S**3 / 6 - 8 * S)
    t.add(-7 * abs2(s), -plus_hc(0.3j * s**3))


@model("""
parameter g = 0.4, v = 5, k = 0.3
vector Z
scalar h, G, x { complex }, y { complex }
fermion psi, chi
group U = U(1) { coupling g, field Z, sign 1 }
let odd = (h + I*G)/sqrt(2)
multiplet P = v + (x + odd)/sqrt(2) { U 1 }, M = v + (x - odd)/sqrt(2) { U -1 }, S = y
multiplet fP = (left(chi) + left(psi))/sqrt(2) { U 1 }, fM = (left(chi) - left(psi))/sqrt(2) { U -1 }
multiplet fS = left(cc(chi)), lam = left(cc(psi))
superfield P = fP, M = fM, S = fS
gaugino U = lam
superpotential W = k*S*(P*M - v^2)
term kin = -F[mu,nu](U)^2/4 + |D[mu](P)|^2 + |D[mu](M)|^2 + |del[mu](S)|^2 + I*bar(fP)*gamma[mu]*D[mu](fP)
  + I*bar(fM)*gamma[mu]*D[mu](fM) + I*bar(fS)*gamma[mu]*del[mu](fS) + I*bar(lam)*gamma[mu]*del[mu](lam)
gaugefix Z = del[mu](Z[mu]) - 2*g*v*G
""")
def supersymmetric_higgs_mechanism(t: Theory) -> None:
    U, psi, chi, x = t.group(1, -0.4, vector("Z")), dirac("psi"), dirac("chi"), charged("x")
    odd = (real("h") + I * real("G")) / sqrt(2)
    fields = [
        chiral(t, 5 + (x + q * odd) / sqrt(2), (chi + q * psi) / sqrt(2), U.charge(q))
        for q in (1, -1)
    ]
    fields.append(chiral(t, charged("y"), cc(chi)))
    # The gaugino coupling has g itself, whatever the sign in D.
    gaugino = -t.matter(left(cc(psi)))
    t.supersymmetry(fields, lambda P, M, S: 0.3 * S * (P * M - 25), [(U, gaugino)])
    t.fix(vector("Z"), -4 * real("G"))
