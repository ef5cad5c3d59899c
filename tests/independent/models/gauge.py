"""Gauge theories: generators, Higgs mechanisms, gauge fixing, ghosts and higher operators."""

from cmath import exp, sqrt

from catalogue import model
from groups import D, Group, structure_constants
from notation import (
    ONE, Column, I, Vector, abs2, bar, box, cartesian, cc, charged, charged_vector, column, conj,
    contract, current, d, dirac, div, dot, eps, gamma5, grad, left, majorana, over, plus_hc, real,
    right, sigma, tilde, vector,
)
from theory import Theory


def photon(t: Theory, e: float, name: str = "A") -> Group:
    t.fix(vector(name))
    return t.group(1, e, vector(name))


def yang_mills(t: Theory, n: int, g: float, name: str = "G") -> Group:
    t.fix(vector(name, n * n - 1))
    return t.group(n, g, vector(name, n * n - 1))


def charged_basis(t: Theory, g: float) -> Group:
    """SU(2) with the particles Wp and W3, not yet gauge fixed."""
    Wp = charged_vector("Wp")
    return t.group(2, g, cartesian(Wp, conj(Wp), vector("W3")))


@model("""
parameter e = 0.3, m = 1, a = 0.01, de = -0.02
vector A
fermion f { mass m }
group Q = U(1) { coupling e, field A, sign 1 }
multiplet psi = f { Q -1 }
term qed = -1/4*F[mu,nu](Q)*F[mu,nu](Q) + bar(psi)*I*gamma[mu]*D[mu](psi) - m*bar(psi)*psi
term dipoles = a*e/(4*m)*bar(psi)*sigma[mu,nu]*psi*F[mu,nu](Q) - I*de/2*bar(psi)*sigma[mu,nu]*gamma5*psi*F[mu,nu](Q)
gaugefix A = del[mu](A[mu])
""")
def magnetic_and_electric_dipole(t: Theory) -> None:
    Q = photon(t, -0.3)
    psi = t.matter(dirac("f"), Q.charge(-1), mass=1)
    moment = (0.003 / 4 * ONE + 0.01j * gamma5) * psi
    t.add(contract(lambda mu, nu: bar(psi) * sigma[mu][nu] * moment * Q.F[mu][nu]))


@model("""
parameter e = 0.3, al = 1/137, me = 0.5
vector A
group U = U(1) { coupling e, field A }
let FF = F[mu,nu](U)*F[mu,nu](U)
term EH = -FF/4 + al^2/(180*me^4)*(-5*FF^2 + 14*F[mu,nu](U)*F[nu,rho](U)*F[rho,si](U)*F[si,mu](U))
gaugefix A = del[mu](A[mu])
""")
def euler_heisenberg(t: Theory) -> None:
    F = photon(t, 0.3).F
    trace = contract(lambda mu, nu, rho, si: F[mu][nu] * F[nu][rho] * F[rho][si] * F[si][mu])
    t.add(16 / 137**2 / 180 * (14 * trace - 5 * contract(lambda mu, nu: F[mu][nu] ** 2) ** 2))


@model("""
index N = 1..2
parameter e = 0.3, M[N] = (1, 2), mu12 = 0.1*I { complex }, an = 0.4
vector A
fermion chi[N] { majorana, mass M }
group U = U(1) { coupling e, field A }
term free = -F[mu,nu](U)^2/4 + I/2*bar(chi[i])*gamma[mu]*del[mu](chi[i]) - M[i]/2*bar(chi[i])*chi[i]
term transition = mu12*bar(chi[1])*sigma[mu,nu]*right(chi[2])*F[mu,nu](U) + hc
term anapole = an*bar(chi[i])*gamma[mu]*gamma5*chi[i]*del[nu](F[mu,nu](U))
  + bar(chi[1])*sigma[mu,nu]*chi[1]*F[mu,nu](U)
gaugefix A = del[mu](A[mu])
""")
def anapole_and_transition_moment(t: Theory) -> None:
    F, chi = photon(t, 0.3).F, t.matter(majorana("chi", 2), mass=(1, 2))
    t.add_with_hc(
        0.1j * contract(lambda mu, nu: bar(chi[0]) * sigma[mu][nu] * right(chi[1]) * F[mu][nu])
    )
    axial = current(chi, gamma5 * chi)
    t.add(0.4 * contract(lambda mu, nu: axial[mu] * d(F[mu][nu], nu)))


@model("""
parameter e = 0.5, c1 = 0.1, c2 = 0.2, c3 = 0.3
vector A
scalar p { complex }
group U = U(1) { coupling e, field A }
multiplet phi = p { U 2/3 }
term sqed = -F[mu,nu](U)^2/4 - dag(phi)*D[mu](D[mu](phi))
term six = c1*|phi|^2*|D[mu](D[mu](phi))|^2 + I*c2*F[mu,nu](U)*dag(D[mu](phi))*D[nu](phi) + c3*|D[mu](phi^2)|^2
gaugefix A = del[mu](A[mu])
""")
def higher_covariant_derivatives(t: Theory) -> None:
    U = photon(t, 0.5)
    q = U.charge(2 / 3)
    p = t.matter(charged("p"), q)
    t.add(0.1 * abs2(p) * abs2(contract(lambda mu: D(D(p, mu, q), mu, q))))
    t.add(0.2j * contract(lambda mu, nu: U.F[mu][nu] * conj(D(p, mu, q)) * D(p, nu, q)))
    t.add(0.3 * contract(lambda mu: abs2(D(p * p, mu, U.charge(4 / 3)))))


@model("""
parameter e = 0.3, b = 0.7, xi = 2.5
vector A
scalar p { complex }
group U = U(1) { coupling e, field A }
multiplet phi = p { U 1 }
term L = -F[mu,nu](U)^2/4 + |del[mu](p) - I*e*A[mu]*p|^2
gaugefix A = del[mu](A[mu]) + b*A[mu]*A[mu] + I*(p^2 - dag(p)^2) { xi xi }
""")
def thooft_veltman_gauge(t: Theory) -> None:
    A = vector("A")
    p = t.matter(charged("p"), t.group(1, 0.3, A).charge(1))
    t.fix(A, 0.7 * dot(A, A) + plus_hc(I * p**2), 2.5)


@model("""
parameter g = 0.4, v = 10, lam = 0.3, y = 0.2, xi = 3, k = 0.6
vector X
scalar h, G
fermion f
group U = U(1) { coupling g, field X }
multiplet phi = (v + h + I*G)/sqrt(2) { U -2 }
multiplet fL = left(f) { U -3/2 }, fR = right(f) { U 1/2 }
term L = -F[mu,nu](U)^2/4 + |D[mu](phi)|^2 - lam*(|phi|^2 - v^2/2)^2
  + I*bar(fL)*gamma[mu]*D[mu](fL) + I*bar(fR)*gamma[mu]*D[mu](fR) - (y*phi*bar(fL)*fR + hc)
gaugefix X = del[mu](X[mu]) - xi*2*g*(v + k*h)*G { xi xi }
""")
def chiral_abelian_higgs(t: Theory) -> None:
    U, h, G = t.group(1, 0.4, vector("X")), real("h"), real("G")
    phi = t.matter((10 + h + I * G) / sqrt(2), U.charge(-2))
    L, R = t.matter(left(dirac("f")), U.charge(-1.5)), t.matter(right(dirac("f")), U.charge(0.5))
    t.add(-0.3 * (abs2(phi) - 50) ** 2, -plus_hc(0.2 * phi * bar(L) * R))
    t.fix(vector("X"), -2.4 * (10 + 0.6 * h) * G, 3)


@model("""
parameter g1 = 0.3, g2 = 0.4, v = 20
parameter gz = sqrt(g1^2 + g2^2), th = atan(g1/g2)
vector A, Z
scalar h, G, s { complex }
group Ua = U(1) { coupling g1, field cos(th)*A + sin(th)*Z }
group Ub = U(1) { coupling g2, field sin(th)*A - cos(th)*Z }
multiplet link = (v + h + I*G)/sqrt(2) { Ua 1, Ub -1 }
multiplet S = s { Ua 2, Ub 1/3 }
term L = -F[mu,nu](Ua)^2/4 - F[mu,nu](Ub)^2/4 + |D[mu](link)|^2 + |D[mu](S)|^2 - (|link|^2 - v^2/2)^2
gaugefix A = del[mu](A[mu]), Z = del[mu](Z[mu]) + gz*v*G
""")
def two_site_moose(t: Theory) -> None:
    A, Z, G = vector("A"), vector("Z"), real("G")
    a, b = t.group(1, 0.3, 0.8 * A + 0.6 * Z), t.group(1, 0.4, 0.6 * A - 0.8 * Z)
    link = t.matter((20 + real("h") + I * G) / sqrt(2), a.charge(1), b.charge(-1))
    t.matter(charged("s"), a.charge(2), b.charge(1 / 3))
    t.add(-((abs2(link) - 200) ** 2))
    t.fix(A)
    t.fix(Z, 10 * G)


@model(
    """
index G = 1..3
parameter e = 0.3, q[G] = (1, -1/3, 0), m[G] = (1, 2, 3)
vector A
fermion f[G] { mass m }
group U = U(1) { coupling e, field A }
multiplet psi[i] = f[i] { U q[i] }
term L = -F[mu,nu](U)^2/4 + I*bar(psi[i])*gamma[mu]*D[mu](psi[i]) - m[i]*bar(psi[i])*psi[i]
gaugefix A = del[mu](A[mu])
""",
    unsupported="a charge cannot depend on an index",
)
def charge_for_each_flavour(t: Theory) -> None:
    U = photon(t, 0.3)
    for f, q, m in zip(dirac("f", 3), (1, -1 / 3, 0), (1, 2, 3)):
        t.matter(f, U.charge(q), mass=m)


@model("""
parameter g = 0.6, v = 5, lam = 0.2, xi = 0.5
vector Wp/Wm, W3
scalar Gp/Gm, h
group SO3 = SU(2) { coupling g, field ((Wp + Wm)/sqrt(2), I*(Wp - Wm)/sqrt(2), W3) }
multiplet phi = ((Gp + Gm)/sqrt(2), I*(Gp - Gm)/sqrt(2), v + h) { SO3 adjoint }
term L = -1/4*F[mu,nu,a](SO3)*F[mu,nu,a](SO3) + 1/2*D[mu](phi[a])*D[mu](phi[a]) - lam/4*(phi[a]*phi[a] - v^2)^2
gaugefix W3 = del[mu](W3[mu])
gaugefix Wp = del[mu](Wp[mu]) - I*g*W3[mu]*Wp[mu] + I*xi*g*v*Gp { xi xi }
""")
def georgi_glashow(t: Theory) -> None:
    Gp, Wp, W3 = charged("Gp"), charged_vector("Wp"), vector("W3")
    phi = t.matter(cartesian(Gp, conj(Gp), 5 + real("h")), charged_basis(t, 0.6).adjoint)
    t.add(-0.05 * (phi @ phi - 25) ** 2)
    t.fix(W3)
    t.fix(Wp, -0.6j * dot(W3, Wp) + 1.5j * Gp, 0.5)


@model("""
index Adj = 1..3
parameter g = 0.8, v = 4, lam = 0.1
vector X[Adj]
scalar G[Adj], h
group SU2X = SU(2) { coupling g, field (X[1], X[2], X[3]) }
multiplet H = ((G[2] + I*G[1])/sqrt(2), (v + h - I*G[3])/sqrt(2)) { SU2X 2 }
term L = -1/4*F[mu,nu](SU2X)^2 + dag(D[mu](H))*D[mu](H) - lam*(dag(H)*H - v^2/2)^2
gaugefix X[a] = del[mu](X[mu,a]) + g*v/2*G[a]
""")
def hidden_vector_triplet(t: Theory) -> None:
    X, G = vector("X", 3), real("G", 3)
    H = column(G[1] + I * G[0], 4 + real("h") - I * G[2]) / sqrt(2)
    t.matter(H, t.group(2, 0.8, X).fundamental)
    t.add(-0.1 * (abs2(H) - 8) ** 2)
    t.fix(X, 1.6 * G)


@model("""
parameter g = 0.6, M = 3, l2 = 0.4
vector Wp/Wm, W3
scalar a { complex }, b { complex }, c { complex }, e { complex }
group W = SU(2) { coupling g, field ((Wp + Wm)/sqrt(2), I*(Wp - Wm)/sqrt(2), W3) }
multiplet X = (a, b, c, e) { W 4 }
term L = -F[mu,nu](W)^2/4 + |D[mu](X)|^2 - M^2*|X|^2 - l2*(dag(X)*T[n](W, X))*(dag(X)*T[n](W, X))
  + dag(X)*T[m](W, T[n](W, X))*F[mu,nu,m](W)*F[mu,nu,n](W)
gaugefix W3 = del[mu](W3[mu]), Wm = del[mu](Wm[mu])
""")
def scalar_quadruplet(t: Theory) -> None:
    W = charged_basis(t, 0.6)
    r = W.multiplet(4)
    X = t.matter(Column(map(charged, "abce")), r, mass=3)
    t.add(-0.4 * over(3, lambda n: (conj(X) @ r.act(n, X)) ** 2))
    t.add(contract(lambda mu, nu: abs2(over(3, lambda n: W.F[mu][nu][n] * r.act(n, X)))))
    t.fix(column(vector("W3"), charged_vector("Wp")))


@model("""
parameter g = 0.65, M = 9000
vector Wp/Wm, W3
fermion x2 { mass M }, x1 { mass M }, x0 { majorana, mass M }
group W = SU(2) { coupling g, field ((Wp + Wm)/sqrt(2), I*(Wp - Wm)/sqrt(2), W3) }
multiplet X = (x2, x1, x0, -cc(x1), cc(x2)) { W 5 }
term L = -F[mu,nu](W)^2/4 + 1/2*bar(X)*(I*gamma[mu]*D[mu](X) - M*X)
gaugefix W3 = del[mu](W3[mu]), Wp = del[mu](Wp[mu])
""")
def minimal_dark_matter_quintuplet(t: Theory) -> None:
    x2, x1 = dirac("x2"), dirac("x1")
    X = column(x2, x1, majorana("x0"), -cc(x1), cc(x2))
    t.matter(X, charged_basis(t, 0.65).multiplet(5), mass=9000, half=True)
    t.fix(column(vector("W3"), charged_vector("Wp")))


@model("""
index Col = 1..3
index Adj = 1..8
parameter gs = 1.2, m = 173, ct = 0.1 + 0.3*I { complex }, xi = 0.4
vector G[Adj]
fermion q[Col] { mass m }
group C = SU(3) { coupling gs, field G, index Col, sign 1 }
multiplet t = q
term qcd = -1/4*F[mu,nu,a](C)*F[mu,nu,a](C) + I*bar(t)*gamma[mu]*D[mu](t) - m*bar(t)*t
term chromo = ct*bar(t)*sigma[mu,nu]*T[a](C, right(t))*F[mu,nu,a](C) + hc
term penguin = bar(t)*gamma[mu]*T[a](C, left(t))*D[nu](F[mu,nu,a](C))
gaugefix G = del[mu](G[mu]) { xi xi }
""")
def chromomagnetic_and_penguin(t: Theory) -> None:
    G = t.group(3, -1.2, vector("G", 8))
    r, q = G.fundamental, t.matter(dirac("q", 3), G.fundamental, mass=173)
    t.fix(vector("G", 8), 0, 0.4)
    DF = [contract(lambda nu: D(G.F[mu][nu], nu, G.adjoint)) for mu in range(4)]
    for a in range(8):
        Tq = r.act(a, q)
        dipole = contract(lambda mu, nu: (bar(q) * sigma[mu][nu] @ right(Tq)) * G.F[mu][nu][a])
        t.add(plus_hc((0.1 + 0.3j) * dipole), dot(current(q, left(Tq)), Vector(x[a] for x in DF)))


@model("""
index Col = 1..3
index Adj = 1..8
parameter gs = 1.1, M = 7, y = 0.3, k = 0.2
vector G[Adj]
fermion q[Col], go[Adj] { majorana, mass M }
scalar sq[Col] { complex }, O[Adj]
group C = SU(3) { coupling gs, field G, index Col }
term gauge = -F[mu,nu](C)^2/4 + I*bar(q)*gamma[mu]*D[mu](q) + |D[mu](sq)|^2 + D[mu](O[a])*D[mu](O[a])/2
term gluino = I/2*bar(go[a])*gamma[mu]*D[mu](go[a]) - M/2*bar(go[a])*go[a]
term yukawa = -sqrt(2)*gs*dag(sq)*bar(go[a])*T[a](C, left(q)) + y*O[a]*bar(q)*T[a](C, right(q)) + hc
term octet = k*O[a]*O[b]*dag(sq)*T[a](C, T[b](C, sq))
gaugefix G = del[mu](G[mu])
""")
def gluino_squark_sgluon(t: Theory) -> None:
    G = yang_mills(t, 3, 1.1)
    r = G.fundamental
    q, sq = t.matter(dirac("q", 3), r), t.matter(charged("sq", 3), r)
    go, O = t.matter(majorana("go", 8), G.adjoint, mass=7), t.matter(real("O", 8), G.adjoint)
    t.add_with_hc(over(8, lambda a: -sqrt(2) * 1.1 * bar(go[a]) * (conj(sq) @ r.act(a, left(q)))))
    t.add_with_hc(over(8, lambda a: 0.3 * O[a] * bar(q) @ r.act(a, right(q))))
    t.add(0.2 * abs2(over(8, lambda a: O[a] * r.act(a, sq))))


@model("""
index Col = 1..3
index Adj = 1..8
parameter gs = 1.2, l1 = 0.5, l2 = -0.3
scalar u[Col] { complex }, w[Col] { complex }
group C = SU(3) { index Col }
term kin = |del[mu](u[i])|^2 + |del[mu](w[i])|^2
term V = l1*dag(u[i])*w[i]*dag(w[j])*u[j] + l2*(dag(u)*u)*(dag(w)*w) + |u|^4 + dag(u[i])*u[j]*dag(w[j])*w[i]
  + (dag(u)*w)^2 + (dag(w)*u)^2 + |dag(u)*del[mu](w)|^2
""")
def colour_flows_of_quartics(t: Theory) -> None:
    u, w = t.matter(charged("u", 3)), t.matter(charged("w", 3))
    t.add(
        1.5 * abs2(conj(u) @ w), -0.3 * abs2(u) * abs2(w), abs2(u) ** 2, plus_hc((conj(u) @ w) ** 2)
    )
    t.add(contract(lambda mu: abs2(conj(u) @ d(w, mu))))


@model("""
index Iso = 1..2
index Adj = 1..3
parameter g = 0.7, c = 0.05
vector V[Adj]
scalar H[Iso] { complex }
group D2 = SU(2) { coupling g, field V, index Iso }
term L = -F[mu,nu](D2)^2/4 + |D[mu](H)|^2 - (dag(H)*T[a](D2, H))^2
  + c*f[a,b,e](D2)*F[mu,nu,a](D2)*F[nu,rho,b](D2)*F[rho,mu,e](D2)
gaugefix V = del[mu](V[mu])
""")
def symbolic_su2_with_cubic_operator(t: Theory) -> None:
    G = yang_mills(t, 2, 0.7, "V")
    H, F = t.matter(charged("H", 2), G.fundamental), G.F
    t.add(-(abs2(H) ** 2) / 4)
    for (a, b, c), f in structure_constants(2).items():
        t.add(0.05 * f * contract(lambda mu, nu, rho: F[mu][nu][a] * F[nu][rho][b] * F[rho][mu][c]))


@model("""
parameter g = 0.5, y = 0.3
vector A1, A2, A3, A4, A5, A6, A7, A8
fermion u, d, s, n { majorana }
scalar a { complex }, b { complex }, c { complex }
group SU3 = SU(3) { coupling g, field (A1, A2, A3, A4, A5, A6, A7, A8) }
multiplet psi = (left(u), left(d), left(s)) { SU3 3 }
multiplet chi = (a, b, c) { SU3 -3 }
term L = -F[mu,nu](SU3)^2/4 + I*bar(psi)*gamma[mu]*D[mu](psi) + |D[mu](chi)|^2 + I/2*bar(n)*gamma[mu]*del[mu](n)
term yukawa = y*bar(n)*psi[k]*chi[k] + hc
gaugefix A1 = del[mu](A1[mu]), A2 = del[mu](A2[mu]), A3 = del[mu](A3[mu]), A4 = del[mu](A4[mu]),
         A5 = del[mu](A5[mu]), A6 = del[mu](A6[mu]), A7 = del[mu](A7[mu]), A8 = del[mu](A8[mu])
""")
def written_out_su3_antitriplet(t: Theory) -> None:
    A = Column(vector(f"A{a + 1}") for a in range(8))
    G, n = t.group(3, 0.5, A), t.matter(majorana("n"))
    psi = t.matter(left(Column(map(dirac, "uds"))), G.fundamental)
    t.add_with_hc(0.3 * bar(n) * (psi @ t.matter(Column(map(charged, "abc")), G.antifundamental)))
    t.fix(A)


@model("""
parameter gL = 0.6, gR = 0.9, y = 0.2, lam = 0.1
vector L1, L2, L3, R1, R2, R3
scalar p { complex }, q { complex }, r { complex }, s { complex }
fermion u, d
group SL = SU(2) { coupling gL, field (L1, L2, L3) }, SR = SU(2) { coupling gR, field (R1, R2, R3) }
multiplet Phi = ((p, q), (r, s)) { SL 2, SR 2 }
multiplet QL = (left(u), left(d)) { SL 2 }, QR = (right(u), right(d)) { SR 2 }
term L = -F[mu,nu](SL)^2/4 - F[mu,nu](SR)^2/4 + |D[mu](Phi)|^2 + I*bar(QL)*gamma[mu]*D[mu](QL) + I*bar(QR)*gamma[mu]*D[mu](QR)
term Y = y*bar(QL[a])*Phi[a,b]*eps[b,c]*QR[c] + lam*(eps[a,b]*eps[c,e]*Phi[a,c]*Phi[b,e])^2 + hc
gaugefix L1 = del[mu](L1[mu]), L2 = del[mu](L2[mu]), L3 = del[mu](L3[mu]),
         R1 = del[mu](R1[mu]), R2 = del[mu](R2[mu]), R3 = del[mu](R3[mu])
""")
def left_right_bidoublet(t: Theory) -> None:
    WL, WR = (Column(vector(side + n) for n in "123") for side in "LR")
    L, R = t.group(2, 0.6, WL).fundamental, t.group(2, 0.9, WR).fundamental
    Phi = t.matter(Column(Column(map(charged, row)) for row in ("pq", "rs")), L, R)
    Q = column(dirac("u"), dirac("d"))
    QL, QR = t.matter(left(Q), L), t.matter(right(Q), R)
    t.add_with_hc(
        0.2 * over(2, lambda a: bar(QL[a]) * eps(Phi[a], QR)), 0.4 * eps(Phi[0], Phi[1]) ** 2
    )
    t.fix(column(WL, WR))


@model("""
parameter g = 0.6, k = 0.3, y = 0.5
vector W1, W2, W3
scalar a1, a2, a3, b1, b2, b3, Hu { complex }, Hd { complex }
group W = SU(2) { coupling g, field (W1, W2, W3) }
multiplet A = (a1, a2, a3) { W adjoint }, B = (b1, b2, b3) { W adjoint }, H = (Hu, Hd) { W 2 }
term L = -F[mu,nu](W)^2/4 + D[mu](A)^2/2 + |D[mu](B)|^2/2 + |D[mu](H)|^2
  + k*eps[i,j,l]*A[i]*B[j]*dag(H)*T[l](W, H) + f[i,j,l](W)*D[mu](A[i])*D[nu](B[j])*F[mu,nu,l](W)
term tildes = I*y*A[i]*dag(tilde(H))*T[i](W, H) + B[i]*eps(H, T[i](W, D[mu](D[mu](H)))) + hc
gaugefix W1 = del[mu](W1[mu]), W2 = del[mu](W2[mu]), W3 = del[mu](W3[mu])
""")
def cross_products_of_triplets(t: Theory) -> None:
    fields = Column(vector("W" + n) for n in "123")
    W = t.group(2, 0.6, fields)
    A, B = (t.matter(Column(real(x + n) for n in "123"), W.adjoint) for x in "ab")
    r = W.fundamental
    H = t.matter(column(charged("Hu"), charged("Hd")), r)
    DA, DB = ([D(x, mu, W.adjoint) for mu in range(4)] for x in (A, B))
    for (i, j, n), f in structure_constants(2).items():
        t.add(0.3 * f * A[i] * B[j] * (conj(H) @ r.act(n, H)))
        t.add(f * contract(lambda mu, nu: DA[mu][i] * DB[nu][j] * W.F[mu][nu][n]))
    DDH = contract(lambda mu: D(D(H, mu, r), mu, r))
    for i in range(3):
        t.add_with_hc(0.5j * A[i] * (conj(tilde(H)) @ r.act(i, H)), B[i] * eps(H, r.act(i, DDH)))
    t.fix(fields)


@model(
    """
parameter g = 0.5, v1 = 3, v2 = 4, lam = 0.2, xi = 1
let v = sqrt(v1^2 + 4*v2^2)
vector Z
scalar h1, h2, G, a
group U = U(1) { coupling g, field Z }
multiplet P1 = (v1 + h1 + I*(v1*G - 2*v2*a)/v)/sqrt(2) { U 1 }
multiplet P2 = (v2 + h2 + I*(2*v2*G + v1*a)/v)/sqrt(2) { U 2 }
term L = -F[mu,nu](U)^2/4 + |D[mu](P1)|^2 + |D[mu](P2)|^2 - lam*(|P1|^2 - v1^2/2)^2 - (|P2|^2 - v2^2/2)^2
gaugefix Z = del[mu](Z[mu]) + xi*g*v*G { xi xi }
""",
    "--set",
    "v1=-3",
    "--set",
    "xi=7",
)
def two_vevs_one_negative(t: Theory) -> None:
    U, G, a, v = t.group(1, 0.5, vector("Z")), real("G"), real("a"), sqrt(73)
    P1 = t.matter((-3 + real("h1") + I * (-3 * G - 8 * a) / v) / sqrt(2), U.charge(1))
    P2 = t.matter((4 + real("h2") + I * (8 * G - 3 * a) / v) / sqrt(2), U.charge(2))
    t.add(-0.2 * (abs2(P1) - 4.5) ** 2, -((abs2(P2) - 8) ** 2))
    t.fix(vector("Z"), 3.5 * v * G, 7)


@model("""
parameter g = 0.3, v = 6, th = 0.9, lam = 0.5
vector Z
scalar h, G
group U = U(1) { coupling g, field -Z }
multiplet phi = exp(I*th)*(v + h + I*G)/sqrt(2) { U 1 }
term L = -(del[mu](Z[nu]) - del[nu](Z[mu]))^2/4 + |D[mu](phi)|^2 - lam*(|phi|^2 - v^2/2)^2
  + (|phi|^2 - v^2/2)^2*(I*(dag(phi)*D[mu](phi) - dag(D[mu](phi))*phi))^2
gaugefix Z = del[mu](Z[mu]) - g*v*G + G*del[mu](del[mu](h))
""")
def complex_vev_and_derivative_gauge(t: Theory) -> None:
    q, h, G = t.group(1, 0.3, -vector("Z")).charge(1), real("h"), real("G")
    phi = t.matter(exp(0.9j) * (6 + h + I * G) / sqrt(2), q)
    JJ = contract(lambda mu: plus_hc(I * conj(phi) * D(phi, mu, q)) ** 2)
    t.add((JJ - 0.5) * (abs2(phi) - 18) ** 2)
    t.fix(vector("Z"), -1.8 * G + G * box(h))


@model(
    """
parameter e = 0.3, eps = 0.1, gD = 0.5
let r = sqrt(1 - eps^2)
vector A, X
fermion f, chi
group Q = U(1) { coupling e, field A + eps/r*X }, Dark = U(1) { coupling gD, field X/r }
multiplet F1 = f { Q -1 }, F2 = chi { Dark 1 }
term L = -F[mu,nu](Q)^2/4 - F[mu,nu](Dark)^2/4 + eps/2*F[mu,nu](Q)*F[mu,nu](Dark)
  + I*bar(F1)*gamma[mu]*D[mu](F1) + I*bar(F2)*gamma[mu]*D[mu](F2)
gaugefix A = del[mu](A[mu]), X = del[mu](X[mu])
""",
    unsupported="the gauge variations of the particles do not follow",
)
def holdom_kinetic_mixing(t: Theory) -> None:
    A, X = vector("A"), vector("X")
    Q, dark = t.group(1, 0.3, A + 0.1 / sqrt(0.99) * X), t.group(1, 0.5, X / sqrt(0.99))
    t.add(0.05 * contract(lambda mu, nu: Q.F[mu][nu] * dark.F[mu][nu]))
    t.matter(dirac("f"), Q.charge(-1))
    t.matter(dirac("chi"), dark.charge(1))
    t.fix(column(A, X))


@model("""
index Col = 1..3
index Adj = 1..8
parameter gs = 1.2
vector G[Adj]
fermion d[Col], n { majorana }
scalar T1[Col] { complex }
group C = SU(3) { coupling gs, field G, index Col }
multiplet dc = left(cc(d)), Tbar = dag(T1)
term L = -F[mu,nu](C)^2/4 + I*bar(dc)*gamma[mu]*D[mu](dc) + |D[mu](Tbar)|^2 + I/2*bar(n)*gamma[mu]*del[mu](n)
term Y = T1*bar(n)*dc + dag(Tbar)*bar(n)*sigma[mu,nu]*T[a](C, dc)*F[mu,nu,a](C) + hc
gaugefix G = del[mu](G[mu])
""")
def colour_antitriplets(t: Theory) -> None:
    G, n = yang_mills(t, 3, 1.2), t.matter(majorana("n"))
    r = G.antifundamental
    dc, Tbar = t.matter(left(cc(dirac("d", 3))), r), t.matter(conj(charged("T1", 3)), r)
    t.add_with_hc(bar(n) * (conj(Tbar) @ dc))
    for a in range(8):
        source = conj(Tbar) @ r.act(a, dc)
        t.add_with_hc(contract(lambda mu, nu: bar(n) * sigma[mu][nu] * source * G.F[mu][nu][a]))


@model("""
index Col = 1..3
index Adj = 1..8
scalar O[Adj], P[Adj], q[Col] { complex }, r[Col] { complex }
vector G[Adj]
parameter gs = 1
group C = SU(3) { coupling gs, field G, index Col }
term kin = -F[mu,nu](C)^2/4 + D[mu](O)^2/2 + D[mu](P[a])^2/2 + |D[mu](q)|^2 + |D[mu](r)|^2
term V = (f[a,b,c](C)*O[b]*P[c])*(f[a,d,e](C)*O[d]*P[e]) + |dag(q)*T[a](C, r)|^2
  + dag(q)*T[a](C, T[b](C, T[a](C, q)))*O[b] + f[a,b,c](C)*I*dag(r)*T[a](C, T[b](C, r))*P[c]
  + I*O[b]*T[a](C, P[b])*dag(q)*T[a](C, q)
gaugefix G = del[mu](G[mu])
""")
def colour_algebra(t: Theory) -> None:
    G = yang_mills(t, 3, 1)
    O, P = (t.matter(real(name, 8), G.adjoint) for name in "OP")
    q, r = (t.matter(charged(name, 3), G.fundamental) for name in "qr")
    T = G.fundamental.act
    for a in range(8):
        cross = I * O @ G.adjoint.act(a, P)
        t.add(cross**2, abs2(conj(q) @ T(a, r)), cross * (conj(q) @ T(a, q)))
        t.add(over(8, lambda b: conj(q) @ T(a, T(b, T(a, q))) * O[b]))
    for (a, b, c), f in structure_constants(3).items():
        t.add(I * f * (conj(r) @ T(a, T(b, r))) * P[c])


@model("""
index Four = 1..4
index Adj = 1..15
index Two = 1..2
index Three = 1..3
parameter g4 = 0.9, g2 = 0.5
vector X[Adj], W[Three]
fermion f[Four, Two]
scalar S[Two, Four] { complex }
group PS = SU(4) { coupling g4, field X, index Four }, SL = SU(2) { coupling g2, field W, index Two }
term L = -F[mu,nu](PS)^2/4 - F[mu,nu](SL)^2/4 + I*bar(left(f))*gamma[mu]*D[mu](left(f)) + |D[mu](S)|^2
  - dag(S[a,i])*S[a,j]*dag(S[b,j])*S[b,i]
gaugefix X = del[mu](X[mu]), W = del[mu](W[mu])
""")
def pati_salam(t: Theory) -> None:
    four, two = yang_mills(t, 4, 0.9, "X").fundamental, yang_mills(t, 2, 0.5, "W").fundamental
    t.matter(left(dirac("f", 4, 2)), four, two)
    S = t.matter(charged("S", 2, 4), two, four)
    t.add(-over(2, lambda a, b: abs2(conj(S[a]) @ S[b])))


@model("""
index Col = 1..3
index Adj = 1..8
parameter gs = 0.8, k = 0.3, xi = 2
vector G[Adj]
scalar q[Col] { complex }, O[Adj]
group C = SU(3) { coupling gs, field G, index Col }
term L = -F[mu,nu](C)^2/4 + |D[mu](q)|^2 + D[mu](O[a])^2/2
gaugefix G[a] = del[mu](G[mu,a]) + k*dag(q)*T[a](C, q) + f[a,b,c](C)*G[mu,b]*del[mu](O[c]) { xi xi }
""")
def nonlinear_gauge_for_gluons(t: Theory) -> None:
    A = vector("G", 8)
    G = t.group(3, 0.8, A)
    q, O = t.matter(charged("q", 3), G.fundamental), t.matter(real("O", 8), G.adjoint)
    rest = [0.3 * conj(q) @ G.fundamental.act(a, q) for a in range(8)]
    for (a, b, c), f in structure_constants(3).items():
        rest[a] += f * dot(A[b], grad(O[c]))
    t.fix(A, Column(rest), 2)


@model("""
parameter g = 0.5, v = 3, xi = 2
vector W { complex, phase I }, Z
scalar G { complex, phase -I }, G0, h, Dpp { complex }, Dp { complex }, D0 { complex }
group S = SU(2) { coupling g, field ((W + W~)/sqrt(2), I*(W - dag(W))/sqrt(2), Z), sign 1 }
multiplet H = (G, (v + h + I*G0)/sqrt(2)) { S 2 }, Delta = (Dpp, Dp, D0) { S 3 }
term L = -F[mu,nu](S)^2/4 + |D[mu](H)|^2 + |D[mu](Delta)|^2 - (|H|^2 - v^2/2)^2
  + (dag(H)*T[a](S, H))*(dag(Delta)*T[a](S, Delta))*(|H|^2 - v^2/2)
gaugefix W = del[mu](W[mu]) + I*xi*g*v/2*G + Dp~*h { xi xi }
gaugefix Z = del[mu](Z[mu]) + xi*g*v/2*G0 + |Dpp|^2 { xi xi }
""")
def opposite_sign_with_unnamed_antiparticles(t: Theory) -> None:
    W, Z, G, G0, h = charged_vector("W"), vector("Z"), charged("G"), real("G0"), real("h")
    S = t.group(2, -0.5, cartesian(W, conj(W), Z))
    H = t.matter(column(G, (3 + h + I * G0) / sqrt(2)), S.fundamental)
    X = t.matter(column(charged("Dpp"), charged("Dp"), charged("D0")), S.multiplet(3))
    spins = over(
        3, lambda a: (conj(H) @ S.fundamental.act(a, H)) * (conj(X) @ S.multiplet(3).act(a, X))
    )
    t.add((spins - abs2(H) + 4.5) * (abs2(H) - 4.5))
    t.fix(W, 1.5j * G + conj(X[1]) * h, 2)
    t.fix(Z, 1.5 * G0 + abs2(X[0]), 2)


@model("""
parameter e = 0.3, gD = 0.7, th = 0.4
vector A, X
scalar p { complex }
group U1 = U(1) { coupling e, field A }, U2 = U(1) { coupling gD, field X }
multiplet P = p { U1 1e-3, U2 sqrt(2) }
term L = -F[mu,nu](U1)^2/4 - F[mu,nu](U2)^2/4 + |D[mu](P)|^2
gaugefix A = del[mu](A[mu]) + X[mu]*A[mu]
gaugefix X = del[mu](X[mu] + th*|p|^2*A[mu])
""")
def millicharge_and_irrational_charge(t: Theory) -> None:
    A, X = vector("A"), vector("X")
    p = t.matter(charged("p"), t.group(1, 0.3, A).charge(1e-3), t.group(1, 0.7, X).charge(2**0.5))
    t.fix(A, dot(X, A))
    t.fix(X, div(0.4 * abs2(p) * A))
