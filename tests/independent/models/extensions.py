"""Extensions of the bundled Standard Model."""

from cmath import cos, exp, sin, sqrt

from catalogue import model
from groups import structure_constants
from notation import (
    PAULI, Column, I, Matrix, Vector, abs2, bar, cartesian, cc, charged, column, conj, contract,
    current, dagger, dirac, dot, eps, left, majorana, over, plus_hc, real, right, sigma, tilde,
    times, total, vector,
)
from standard_model import CKM, CW, EL, MW, MZ, SW, VEV, StandardModel, electroweak_bosons
from theory import Theory

WITHOUT_QUARKS = """
include "sm.lag"
scheme none
drop uq, dq, Q, uR, dR, quarks, NoLightFHCoupling, NoQuarkMixing
term yukawa = -sqrt(2)/v*MLE[i]*bar(L[i])*phi*lR[i] + hc"""

WITHOUT_FERMIONS = """
include "sm.lag"
scheme none
drop uq, dq, Q, uR, dR, quarks, nu, l, L, lR, leptons, yukawa
drop QEDOnly, NoElectronHCoupling, NoLightFHCoupling, NoQuarkMixing"""


@model(
    """
include "sm-nlg.lag"
parameter MDM = 62, lHS = 0.05
scalar S { mass MDM }
term portal = del[mu](S)^2/2 - (MDM^2 - lHS*v^2/2)/2*S^2 - lHS/2*S^2*dag(phi)*phi
""",
    "--with",
    "CKM",
    "--set",
    "Galpha=0.3",
    "--set",
    "Gbeta=-2",
    "--set",
    "Gdelta=1.5",
    "--set",
    "Gkappa=0.7",
    "--set",
    "Gepsilon=-0.4",
    "--set",
    "xiW=2",
    "--set",
    "xiZ=3",
)
def higgs_portal_in_nonlinear_gauge(t: Theory) -> None:
    sm, S = StandardModel(t).higgs().leptons().quarks(CKM), t.matter(real("S"), mass=62)
    t.add(-0.025 * S**2 * sm.excitation)
    t.fix(sm.A)
    t.fix(sm.Z, -3 * (MZ - 0.4 * EL / (2 * SW * CW) * sm.h) * sm.chi3, 3)
    vectors = -I * EL * dot(0.3 * sm.A - 2 * CW / SW * sm.Z, sm.Wp)
    t.fix(sm.Wp, vectors - 2 * (MW + EL / (2 * SW) * (1.5 * sm.h - 0.7j * sm.chi3)) * sm.chip, 2)


@model(
    WITHOUT_FERMIONS
    + """
parameter m22 = 100, l2 = 0.1, l3 = 0.5, l4 = -0.2, l5 = -0.1
scalar Hp/Hm, H0, A0
multiplet eta = (Hp, (H0 + I*A0)/sqrt(2)) { SU2L 2, U1Y 1/2 }
term inert = |D[mu](eta)|^2 - m22^2*|eta|^2 - l2*|eta|^4 - l3*|phi|^2*|eta|^2 - l4*|dag(phi)*eta|^2
  - l5/2*((dag(phi)*eta)^2 + hc)
"""
)
def inert_doublet(t: Theory) -> None:
    sm = electroweak_bosons(t)
    eta = column(charged("Hp"), (real("H0") + I * real("A0")) / sqrt(2))
    t.matter(eta, *sm.doublet(1 / 2), mass=100)
    mixed = conj(sm.phi) @ eta
    t.add(
        -0.1 * abs2(eta) ** 2,
        -0.5 * abs2(sm.phi) * abs2(eta),
        0.2 * abs2(mixed),
        0.05 * plus_hc(mixed**2),
    )


@model(
    WITHOUT_QUARKS
    + """
index Heavy = 1..2
parameter MN[Heavy] = (1e3, 1e9), Meta = 500, Yn[Generation, Heavy] = ((0.1, 0.2*I), (0, -0.3), (1e-6, 1 + I))
fermion N[Heavy] { majorana, mass MN }
scalar etap/etam, eta0 { complex }
multiplet eta = (etap, eta0) { SU2L 2, U1Y 1/2 }
term free = |D[mu](eta)|^2 - Meta^2*|eta|^2 + I/2*bar(N[k])*gamma[mu]*del[mu](N[k]) - MN[k]/2*bar(N[k])*N[k]
term scoto = -Yn[a,k]*bar(L[a])*tilde(eta)*right(N[k]) + hc
"""
)
def scotogenic(t: Theory) -> None:
    sm, N = electroweak_bosons(t).leptons(), t.matter(majorana("N", 2), mass=(1e3, 1e9))
    eta = t.matter(column(charged("etap"), charged("eta0")), *sm.doublet(1 / 2), mass=500)
    YN = times(((0.1, 0.2j), (0, -0.3), (1e-6, 1 + I)), right(N))
    t.add_with_hc(-over(3, lambda a: (bar(sm.L[a]) @ tilde(eta)) * YN[a]))


@model(
    WITHOUT_QUARKS
    + """
parameter fz[Generation, Generation] = ((0, 0.1, 0.2*I), (-0.1, 0, 0.3), (-0.2*I, -0.3, 0)), muZ = 50
scalar hp/hm, kpp/kmm
multiplet Hs = hp { U1Y 1 }, K = kpp { U1Y 2 }
term free = |D[mu](Hs)|^2 + |D[mu](K)|^2
term babu = fz[i,j]*bar(cc(L[i,a]))*L[j,b]*eps[a,b]*Hs + 0.4*bar(cc(lR[1]))*lR[2]*K - muZ*Hs^2*dag(K) + hc
"""
)
def zee_babu(t: Theory) -> None:
    sm, f = electroweak_bosons(t).leptons(), ((0, 0.1, 0.2j), (-0.1, 0, 0.3), (-0.2j, -0.3, 0))
    h, k = t.matter(charged("hp"), sm.U1.charge(1)), t.matter(charged("kpp"), sm.U1.charge(2))
    t.add_with_hc(h * over(3, lambda i, j: f[i][j] * eps(bar(cc(sm.L[i])), sm.L[j])))
    t.add_with_hc(0.4 * bar(cc(sm.lR[0])) * sm.lR[1] * k, -50 * h**2 * conj(k))


@model(
    WITHOUT_QUARKS
    + """
parameter gp = 1e-3, MZp = 0.1
let w = MZp/gp
vector Zp { mass MZp }
scalar rho, Gp
group X = U(1) { coupling gp, field Zp }
multiplet S = (w + rho + I*Gp)/sqrt(2) { X 1 }
multiplet Le = (left(nu[1]), left(l[1])) { SU2L 2, U1Y -1/2 }, eR = right(l[1]) { U1Y -1 }
multiplet Lm = (left(nu[2]), left(l[2])) { SU2L 2, U1Y -1/2, X 1 }, mR = right(l[2]) { U1Y -1, X 1 }
multiplet Lt = (left(nu[3]), left(l[3])) { SU2L 2, U1Y -1/2, X -1 }, tR = right(l[3]) { U1Y -1, X -1 }
drop L, lR
term leptons = I*(bar(Le)*gamma[mu]*D[mu](Le) + bar(Lm)*gamma[mu]*D[mu](Lm) + bar(Lt)*gamma[mu]*D[mu](Lt)
  + bar(eR)*gamma[mu]*D[mu](eR) + bar(mR)*gamma[mu]*D[mu](mR) + bar(tR)*gamma[mu]*D[mu](tR))
term yukawa = -sqrt(2)/v*(ME*bar(Le)*phi*eR + MM*bar(Lm)*phi*mR + ML*bar(Lt)*phi*tR) + hc
term dark = -F[mu,nu](X)^2/4 + |D[mu](S)|^2 - (|S|^2 - w^2/2)^2/10
gaugefix Zp = del[mu](Zp[mu]) + MZp*Gp
"""
)
def mu_minus_tau(t: Theory) -> None:
    X = t.group(1, 1e-3, vector("Zp"))
    electroweak_bosons(t).leptons(further=[[X.charge(q)] for q in (0, 1, -1)])
    S = t.matter((100 + real("rho") + I * real("Gp")) / sqrt(2), X.charge(1))
    t.add(-((abs2(S) - 5000) ** 2) / 10)
    t.fix(vector("Zp"), 0.1 * real("Gp"))


@model(
    WITHOUT_FERMIONS
    + """
parameter cW = 1e-3, cB = -2e-3, cWB = 3e-3, cHW = 4e-3, cHB = 5e-3
scalar S
term singlet = del[mu](S)^2/2 + S*(cW*F[mu,nu](SU2L)^2 + cB*F[mu,nu](U1Y)^2)
  + S*cWB*dag(phi)*2*T[a](SU2L, phi)*F[mu,nu,a](SU2L)*F[mu,nu](U1Y)
term silh = I*cHW*dag(D[mu](phi))*T[a](SU2L, D[nu](phi))*F[mu,nu,a](SU2L) + I*cHB*dag(D[mu](phi))*D[nu](phi)*F[mu,nu](U1Y)
"""
)
def strongly_interacting_light_higgs(t: Theory) -> None:
    sm, S = electroweak_bosons(t), t.matter(real("S"))
    W, B, phi, Dphi = sm.SU2.F, sm.U1.F, sm.phi, [sm.Dphi(mu) for mu in range(4)]

    def isospin(x: Column, y: Column) -> Column:
        return Column(conj(x) @ times(tau, y) / 2 for tau in PAULI)

    t.add(S * contract(lambda m, n: 1e-3 * W[m][n] @ W[m][n] - 2e-3 * B[m][n] ** 2))
    t.add(6e-3 * S * contract(lambda m, n: (isospin(phi, phi) @ W[m][n]) * B[m][n]))
    t.add(4e-3j * contract(lambda m, n: isospin(Dphi[m], Dphi[n]) @ W[m][n]))
    t.add(5e-3j * contract(lambda m, n: (conj(Dphi[m]) @ Dphi[n]) * B[m][n]))


@model(
    WITHOUT_QUARKS
    + """
parameter c1[Generation] = (1e-6, 2e-6, 0), c3 = -3e-6, ceW[Generation, Generation] = 1e-7*I { complex }
let J[mu] = I*(dag(phi)*D[mu](phi) - dag(D[mu](phi))*phi)
term Hl1 = c1[p]*J[mu]*bar(L[p])*gamma[mu]*L[p]
term Hl3 = 4*I*c3*(dag(phi)*T[a](SU2L, D[mu](phi)) - dag(D[mu](phi))*T[a](SU2L, phi))*(bar(L[p])*gamma[mu]*T[a](SU2L, L[p]))
term eW = 2*ceW[p,r]*(bar(L[p])*sigma[mu,nu]*lR[r])*T[a](SU2L, phi)*F[mu,nu,a](SU2L) + hc
"""
)
def warsaw_lepton_operators(t: Theory) -> None:
    sm = electroweak_bosons(t).leptons()

    def higgs_current(tau: Matrix) -> Vector:
        return Vector(plus_hc(I * conj(sm.phi) @ times(tau, sm.Dphi(mu))) for mu in range(4))

    singlet = 1e-6 * current(sm.L[0], sm.L[0]) + 2e-6 * current(sm.L[1], sm.L[1])
    t.add(dot(higgs_current(((1, 0), (0, 1))), singlet))
    for tau, W in zip(PAULI, range(3)):
        t.add(-3e-6 * dot(higgs_current(tau), total(current(L, times(tau, L)) for L in sm.L)))
        row, R = bar(total(sm.L)) @ times(tau, sm.phi), total(sm.lR)
        t.add_with_hc(1e-7j * contract(lambda m, n: row * (sigma[m][n] * R) * sm.SU2.F[m][n][W]))


@model(
    """
include "sm.lag"
scheme none
parameter MLQ = 2000, x[Generation, Generation] = ((0, 0, 0.1), (0, 0.2*I, 0), (0.3, 0, 1)), z = 0.5
scalar R53[Colour] { complex, mass MLQ }, R23[Colour] { complex, mass MLQ }
multiplet R2 = (R53, R23) { SU2L 2, U1Y 7/6 }
term lq = |D[mu](R2)|^2 - MLQ^2*dag(R2)*R2
term lqy = x[i,j]*bar(Q[i])*R2*lR[j] - z*bar(uR[2])*eps(R2, L[3]) + hc
""",
    "--with",
    "CKM",
)
def doublet_leptoquark(t: Theory) -> None:
    sm = electroweak_bosons(t).leptons().quarks(CKM)
    R2 = t.matter(column(charged("R53", 3), charged("R23", 3)), *sm.doublet(7 / 6), mass=2000)
    xl = times(((0, 0, 0.1), (0, 0.2j, 0), (0.3, 0, 1)), sm.lR)
    t.add_with_hc(
        over(3, lambda i: (bar(sm.Q[i]) @ R2) * xl[i]), -0.5 * bar(sm.uR[1]) @ eps(R2, sm.L[2])
    )


@model("""
include "sm-nlg-qcd.lag"
scheme none
parameter MO = 800, etaU = 0.3*I { complex }, cg = 1e-4
scalar Sp[Gluon] { complex, mass MO }, S0[Gluon] { complex, mass MO }
multiplet S[a] = (Sp[a], S0[a]) { SU2L 2, U1Y 1/2 }
term octet = |D[mu](S[a])|^2 - MO^2*|S[a]|^2
term mw = -etaU*bar(Q[3])*tilde(S[a])*T[a](SU3C, uR[3]) + hc
term hgg = cg*(|phi|^2 - v^2/2)*F[mu,nu](SU3C)^2
""")
def manohar_wise_octet(t: Theory) -> None:
    sm = electroweak_bosons(t).gluons().leptons().quarks()
    S = t.matter(
        column(charged("Sp", 8), charged("S0", 8)), *sm.doublet(1 / 2), sm.SU3.adjoint, mass=800
    )
    for a in range(8):
        row = bar(sm.Q[2]) @ tilde(column(S[0][a], S[1][a]))
        t.add_with_hc(-0.3j * row @ sm.SU3.fundamental.act(a, sm.uR[2]))
    t.add(1e-4 * sm.excitation * contract(lambda mu, nu: sm.SU3.F[mu][nu] @ sm.SU3.F[mu][nu]))


@model(
    WITHOUT_QUARKS
    + """
parameter mnu[Generation] = (0, 8.6e-12, 5e-11), t12 = 0.59, t23 = 0.84, dl = -1.6
let c12 = cos(t12), s12 = sin(t12), c23 = cos(t23), s23 = sin(t23)
parameter PMNS[Generation, Generation] = ((c12, s12*exp(I*dl), 0), (-s12*c23, c12*c23*exp(I*dl), s23),
  (s12*s23, -c12*s23*exp(I*dl), c23)) { unitary }
fermion nu[Generation] { majorana, mass mnu }
multiplet L[i] = (PMNS[i,k]*left(nu[k]), left(l[i])) { SU2L 2, U1Y -1/2 }
let kappa[i,j] = conj(PMNS[i,k])*mnu[k]*conj(PMNS[j,k])
term weinberg = -kappa[i,j]/v^2*(bar(cc(L[i]))*conj(tilde(phi)))*(dag(tilde(phi))*L[j]) + hc
"""
)
def weinberg_operator_with_pmns(t: Theory) -> None:
    c12, s12, c23, s23, phase = cos(0.59), sin(0.59), cos(0.84), sin(0.84), exp(-1.6j)
    U = (
        (c12, s12 * phase, 0),
        (-s12 * c23, c12 * c23 * phase, s23),
        (s12 * s23, -c12 * s23 * phase, c23),
    )
    sm = electroweak_bosons(t).leptons(times(U, left(majorana("nu", 3))))
    N = times(dagger(U), Column(conj(tilde(sm.phi)) @ L for L in sm.L))
    t.add_with_hc(-(bar(cc(N)) @ column(0 * N[0], 8.6e-12 * N[1], 5e-11 * N[2])) / VEV**2)


@model(
    WITHOUT_FERMIONS
    + """
parameter MHi = 300, M2 = 700, dip = 1e-4
fermion hc1 { mass MHi }, hn { mass MHi }, wc { mass M2 }, wn { majorana, mass M2 }
multiplet Hi = (hc1, hn) { SU2L 2, U1Y 1/2 }
multiplet Wi = ((wc + cc(wc))/sqrt(2), I*(wc - cc(wc))/sqrt(2), wn) { SU2L adjoint }
term inos = bar(Hi)*(I*gamma[mu]*D[mu](Hi) - MHi*Hi) + 1/2*bar(Wi)*(I*gamma[mu]*D[mu](Wi) - M2*Wi)
term dipole = I*dip*eps[a,b,c]*bar(Wi[a])*sigma[mu,nu]*Wi[b]*F[mu,nu,c](SU2L)
"""
)
def higgsino_and_wino(t: Theory) -> None:
    sm, wc = electroweak_bosons(t), dirac("wc")
    t.matter(column(dirac("hc1"), dirac("hn")), *sm.doublet(1 / 2), mass=300)
    W = t.matter(cartesian(wc, cc(wc), majorana("wn")), sm.SU2.adjoint, mass=700)
    for (a, b, c), f in structure_constants(2).items():
        t.add(
            1e-4j
            * f
            * contract(lambda mu, nu: bar(W[a]) * sigma[mu][nu] * W[b] * sm.SU2.F[mu][nu][c])
        )


@model(
    WITHOUT_FERMIONS
    + """
parameter MX = 600, k1 = 0.3, k2 = -0.2
scalar X3 { complex }, X2 { complex }, X1 { complex }, X0 { complex }
multiplet X = (X3, X2, X1, X0) { SU2L 4, U1Y 3/2 }
term quad = |D[mu](X)|^2 - MX^2*|X|^2 - k1*|X|^2*|phi|^2 - k2*(dag(X)*T[a](SU2L, X))*(dag(phi)*T[a](SU2L, phi))
term cubic = (|phi|^2 - v^2/2)^2*(dag(X[1])*phi[1]^3 + sqrt(3)*dag(X[2])*phi[1]^2*phi[2]
  + sqrt(3)*dag(X[3])*phi[1]*phi[2]^2 + dag(X[4])*phi[2]^3) + hc
"""
)
def quadruplet_with_three_doublets(t: Theory) -> None:
    sm = electroweak_bosons(t)
    r, (up, down) = sm.SU2.multiplet(4), sm.phi
    X = t.matter(Column(charged("X" + n) for n in "3210"), r, sm.U1.charge(3 / 2), mass=600)
    t.add(-0.3 * abs2(X) * abs2(sm.phi))
    t.add(
        0.1 * over(3, lambda a: (conj(X) @ r.act(a, X)) * (conj(sm.phi) @ times(PAULI[a], sm.phi)))
    )
    cube = column(up**3, sqrt(3) * up**2 * down, sqrt(3) * up * down**2, down**3)
    t.add_with_hc(sm.excitation**2 * (conj(X) @ cube))


@model("""
include "sm.lag"
scheme none
parameter gB = 0.2, wB = 1000, cud = 1e-6*(1 + I) { complex }
vector ZB
scalar hB, GB
group BL = U(1) { coupling gB, field ZB }
multiplet SB = (wB + hB + I*GB)/sqrt(2) { BL 2 }
multiplet L[i]  = (left(nu[i]), left(l[i]))           { SU2L 2, U1Y -1/2, BL -1 }
multiplet Q[i]  = (left(uq[i]), CKM[i,j]*left(dq[j])) { SU2L 2, U1Y 1/6, BL 1/3 }
multiplet lR[i] = right(l[i]) { U1Y -1, BL -1 }, uR[i] = right(uq[i]) { U1Y 2/3, BL 1/3 },
          dR[i] = right(dq[i]) { U1Y -1/3, BL 1/3 }
term gauge += -1/4*F[mu,nu](BL)^2
term higgs += |D[mu](SB)|^2 - (|SB|^2 - wB^2/2)^2
term Hud = I*cud*dag(tilde(phi))*D[mu](phi)*bar(uR[3])*gamma[mu]*dR[3] + hc
gaugefix ZB = del[mu](ZB[mu]) + 2*gB*wB*GB
""")
def b_minus_l_with_right_handed_current(t: Theory) -> None:
    BL = t.group(1, 0.2, vector("ZB"))
    sm = (
        electroweak_bosons(t)
        .leptons(further=[[BL.charge(-1)]] * 3)
        .quarks(further=[BL.charge(1 / 3)])
    )
    S = t.matter((1000 + real("hB") + I * real("GB")) / sqrt(2), BL.charge(2))
    t.add(-((abs2(S) - 5e5) ** 2))
    t.fix(vector("ZB"), 400 * real("GB"))
    higgs = Vector(conj(tilde(sm.phi)) @ sm.Dphi(mu) for mu in range(4))
    t.add_with_hc(1e-6j * (1 + I) * dot(higgs, current(sm.uR[2], sm.dR[2])))
