"""Fermions without a gauge group: chiralities, Majorana fields and charge conjugation."""

from cmath import sqrt
from typing import Any

from catalogue import model
from notation import (
    ONE, PAULI, PL, PR, I, abs2, bar, box, cartesian, cc, charged, column, conj, contract, current,
    d, dirac, div, dot, eps, gamma, gamma5, grad, left, majorana, over, plus_hc, real, right, sigma,
    times,
)
from theory import Theory


@model("""
parameter m = 4, gS = 0.3, gP = -0.7
fermion psi { mass m }
scalar a
term L = bar(psi)*(I*gamma[mu]*del[mu](psi) - m*psi) + del[mu](a)^2/2 - a*bar(psi)*(gS + I*gP*gamma5)*psi
""")
def cp_violating_yukawa(t: Theory) -> None:
    psi, a = t.matter(dirac("psi"), mass=4), t.matter(real("a"))
    t.add(-a * bar(psi) * (0.3 * ONE - 0.7j * gamma5) * psi)


@model("""
parameter M = 50, y = 0.2 - 0.6*I { complex }, Lam = 10
fermion chi { majorana, mass M }
scalar s
term free = I/2*bar(chi)*gamma[mu]*del[mu](chi) - M/2*bar(chi)*chi + del[mu](s)^2/2
term axial = del[mu](s)/Lam*bar(chi)*gamma[mu]*gamma5*chi + s*del[mu](s)*bar(chi)*gamma[mu]*chi
term yukawa = -y/2*s*bar(chi)*left(chi) + hc
""")
def majorana_portal(t: Theory) -> None:
    chi, s = t.matter(majorana("chi"), mass=50), t.matter(real("s"))
    t.add(dot(grad(s), current(chi, gamma5 * chi)) / 10, s * dot(grad(s), current(chi, chi)))
    t.add_with_hc(-(0.1 - 0.3j) * s * bar(chi) * left(chi))


@model(
    """
index G = 1..3
parameter mf[G] = (1, 2, 3), fa = 100
parameter cV[G,G] = ((1, 2 + I, 0), (2 - I, 0, -I), (0, I, 3)), cA[G,G] = ((0, 1, 3*I), (1, 2, 0), (-3*I, 0, -1))
fermion f[G] { mass mf }
scalar a
term free = I*bar(f[i])*gamma[mu]*del[mu](f[i]) - mf[i]*bar(f[i])*f[i] + del[mu](a)^2/2
term alp = del[mu](a)/(2*fa)*bar(f[i])*gamma[mu]*(cV[i,j] + cA[i,j]*gamma5)*f[j]
""",
    unsupported="is not hermitian",
)
def flavour_violating_axion(t: Theory) -> None:
    f, a = t.matter(dirac("f", 3), mass=(1, 2, 3)), t.matter(real("a"))
    cV, cA = ((1, 2 + I, 0), (2 - I, 0, -I), (0, I, 3)), ((0, 1, 3j), (1, 2, 0), (-3j, 0, -1))
    t.add(dot(grad(a), current(f, times(cV, f) + gamma5 * times(cA, f))) / 200)


@model("""
index G = 1..2
parameter h[G,G] = ((0.1, 0.2*I), (0.5, -0.3)) { complex }, k[G,G] = ((1, 2), (3, 4))
fermion e[G]
scalar kpp/kmm
term free = I*bar(e[a])*gamma[mu]*del[mu](e[a]) + |del[mu](kpp)|^2
term L = h[a,b]*bar(cc(right(e[a])))*right(e[b])*kpp + k[a,b]*bar(left(e[a]))*cc(left(e[b]))*kmm + hc
""")
def doubly_charged_scalar(t: Theory) -> None:
    e, k = t.matter(dirac("e", 2)), t.matter(charged("kpp"))
    t.add_with_hc(bar(cc(right(e))) @ times(((0.1, 0.2j), (0.5, -0.3)), right(e)) * k)
    t.add_with_hc(bar(left(e)) @ times(((1, 2), (3, 4)), cc(left(e))) * conj(k))


@model("""
parameter a = 1 + 2*I { complex }, b = 3, c = 0.5*I { complex }, e = -2
fermion x, y
scalar S { complex }
term free = I*bar(x)*gamma[mu]*del[mu](x) + I*bar(cc(y))*gamma[mu]*del[mu](cc(y)) + |del[mu](S)|^2
term L = a*S*bar(cc(x))*left(cc(y)) + b*S^2*bar(cc(x))*gamma[mu]*del[mu](left(y))
  + c*del[mu](dag(S))*bar(x)*gamma[mu]*gamma5*cc(y) + e*S^3*bar(cc(cc(x)))*cc(left(cc(y))) + hc
""")
def charge_conjugates_everywhere(t: Theory) -> None:
    x, y, S = t.matter(dirac("x")), t.matter(dirac("y")), t.matter(charged("S"))
    t.add_with_hc(
        (1 + 2j) * S * bar(cc(x)) * left(cc(y)),
        3 * S**2 * contract(lambda mu: bar(cc(x)) * gamma[mu] * d(left(y), mu)),
        0.5j * dot(grad(conj(S)), current(x, gamma5 * cc(y))),
        -2 * S**3 * bar(x) * cc(left(cc(y))),
    )


@model("""
parameter y = 0.4, v = 10
fermion N { majorana }
scalar rho, J
let NR = right(N)
let S = (v + rho + I*J)/sqrt(2)
term L = I*bar(NR)*gamma[mu]*del[mu](NR) + |del[mu](S)|^2 - (|S|^2 - v^2/2)^2 - (y/2*S*bar(cc(NR))*NR + hc)
""")
def singlet_majoron(t: Theory) -> None:
    N = t.matter(right(majorana("N")))
    S = t.matter((10 + real("rho") + I * real("J")) / sqrt(2))
    t.add(-((abs2(S) - 50) ** 2), -plus_hc(0.2 * S * bar(cc(N)) * N))


@model("""
parameter m = 10, dm = 0.5, g = 0.3
fermion c1 { majorana }, c2 { majorana }
scalar s
let psi = (c2 + I*c1)/sqrt(2)
term L = I*bar(psi)*gamma[mu]*del[mu](psi) - m*bar(psi)*psi - dm/2*(bar(cc(psi))*psi + hc) + del[mu](s)^2/2
  + g*s*del[mu](s)*bar(psi)*gamma[mu]*psi + s*(I*bar(cc(psi))*left(psi) + hc)
""")
def pseudo_dirac(t: Theory) -> None:
    psi = t.matter((majorana("c2") + I * majorana("c1")) / sqrt(2), mass=10)
    s = t.matter(real("s"))
    t.add_with_hc(-0.25 * bar(cc(psi)) * psi, I * s * bar(cc(psi)) * left(psi))
    t.add(0.3 * s * dot(grad(s), current(psi, psi)))


@model("""
parameter c = 0.2
fermion psi
scalar p, q
term free = I/2*(bar(psi)*gamma[mu]*del[mu](psi) - del[mu](bar(psi))*gamma[mu]*psi) + (del[mu](p)^2 + del[mu](q)^2)/2
term spin2 = c*I*del[mu](p)*del[nu](p)*(bar(psi)*gamma[mu]*del[nu](psi) - bar(del[nu](psi))*gamma[mu]*psi)
term tensor = del[mu](p)*del[nu](q)*bar(psi)*sigma[mu,nu]*(1 + 2*I*gamma5)*psi
""")
def energy_momentum_coupling(t: Theory) -> None:
    psi, p, q = t.matter(dirac("psi")), t.matter(real("p")), t.matter(real("q"))
    t.add_with_hc(0.2j * contract(lambda nu: d(p, nu) * dot(grad(p), current(psi, d(psi, nu)))))
    chiral = (ONE + 2j * gamma5) * psi
    t.add(contract(lambda mu, nu: d(p, mu) * d(q, nu) * bar(psi) * sigma[mu][nu] * chiral))


@model("""
fermion x, n { majorana }
scalar a, b, S { complex }
term free = I*bar(x)*gamma[mu]*del[mu](x) + I/2*bar(n)*gamma[mu]*del[mu](n)
  + del[mu](a)^2/2 + del[mu](b)^2/2 + |del[mu](S)|^2
term L = del[mu](a)*del[nu](b)*del[rho](S)*bar(n)*gamma[mu]*gamma[nu]*gamma5*gamma[rho]*left(x)
  + del[mu](a)*del[nu](S)*bar(cc(x))*gamma[nu]*gamma[mu]*right(x)
  + del[mu](S)*bar(n)*sigma[mu,nu]*del[nu](right(n)) + hc
""")
def long_gamma_chains(t: Theory) -> None:
    x, n = t.matter(dirac("x")), t.matter(majorana("n"))
    a, b, S = t.matter(real("a")), t.matter(real("b")), t.matter(charged("S"))

    def slash(scalar: Any, psi: Any) -> Any:
        return contract(lambda mu: d(scalar, mu) * (gamma[mu] * psi))

    t.add_with_hc(
        bar(n) * slash(a, slash(b, gamma5 * slash(S, left(x)))),
        bar(cc(x)) * slash(S, slash(a, right(x))),
        contract(lambda mu, nu: d(S, mu) * bar(n) * sigma[mu][nu] * d(right(n), nu)),
    )


@model("""
parameter gL = 0.3 + I { complex }, gR = 2
fermion t, b
scalar Hp/Hm
let PL = (1 - gamma5)/2, PR = (1 + gamma5)/2
term free = I*bar(t)*gamma[mu]*del[mu](t) + I*bar(b)*gamma[mu]*del[mu](b) + del[mu](Hp)*del[mu](Hm)
term L = Hp*bar(t)*(gL*PL + gR*PR)*b + del[mu](Hp)*Hp*bar(t)*PR*gamma[mu]*PL*b + hc
""")
def projectors_by_let(t: Theory) -> None:
    top, b, H = t.matter(dirac("t")), t.matter(dirac("b")), t.matter(charged("Hp"))
    t.add_with_hc(
        H * bar(top) * ((0.3 + I) * PL + 2 * PR) * b, H * dot(grad(H), current(top, left(b)))
    )


@model("""
index G = 1..3
parameter f[G,G] = ((0, 1, 2*I), (-1, 0, 3), (-2*I, -3, 0.5)), M[G] = (1, 1, 5)
fermion N[G] { majorana, mass M }
scalar s
term free = I/2*bar(N[i])*gamma[mu]*del[mu](N[i]) - 1/2*M[i]*bar(cc(N[i]))*N[i] + del[mu](s)^2/2
term L = f[i,j]*s*bar(N[i])*left(N[j]) + f[i,j]*s*del[mu](s)*bar(N[i])*gamma[mu]*left(N[j])
  + f[i,j]*s^3*del[mu](bar(N[i]))*sigma[mu,nu]*del[nu](left(N[j])) + hc
""")
def majorana_flavour_matrix(t: Theory) -> None:
    N, s = t.matter(majorana("N", 3), mass=(1, 1, 5)), t.matter(real("s"))
    fN = times(((0, 1, 2j), (-1, 0, 3), (-2j, -3, 0.5)), left(N))
    t.add_with_hc(s * bar(N) @ fN, s * dot(grad(s), current(N, fN)))
    t.add_with_hc(s**3 * contract(lambda mu, nu: d(bar(N), mu) * sigma[mu][nu] @ d(fN, nu)))


@model("""
index G = 1..2
parameter lam[G,G,G] = (((0, 0), (0.1, 0.2*I)), ((-0.1, -0.2*I), (0, 0)))
fermion nu[G], e[G]
scalar snu[G] { complex }, se[G] { complex }
term free = I*bar(left(nu[i]))*gamma[mu]*del[mu](left(nu[i])) + I*bar(e[i])*gamma[mu]*del[mu](e[i])
  + |del[mu](snu[i])|^2 + |del[mu](se[i])|^2
term LLE = -lam[i,j,k]*(snu[i]*bar(right(e[k]))*left(e[j]) + dag(se[k])*bar(cc(left(nu[i])))*left(e[j])) + hc
""")
def r_parity_violation(t: Theory) -> None:
    nu, e = t.matter(left(dirac("nu", 2))), t.matter(dirac("e", 2))
    snu, se, lam = t.matter(charged("snu", 2)), t.matter(charged("se", 2)), column(0.1, 0.2j)
    t.add_with_hc(
        -(lam @ bar(right(e))) * eps(snu, left(e)), -(lam @ conj(se)) * eps(bar(cc(nu)), left(e))
    )


@model("""
parameter m = -3, y = 0.5
fermion psi { mass m }, chi { majorana, mass m }
scalar s
term L = I*bar(psi)*gamma[mu]*del[mu](psi) + I/2*bar(chi)*gamma[mu]*del[mu](chi) + del[mu](s)^2/2
  - (m + y*s)*(bar(psi)*psi + bar(chi)*chi/2) + s^2*(bar(psi)*chi + bar(chi)*psi)
  + s^3*dag(bar(psi)*gamma5*chi) + s^3*bar(psi)*gamma5*chi
""")
def negative_fermion_mass(t: Theory) -> None:
    psi, chi = t.matter(dirac("psi"), mass=-3), t.matter(majorana("chi"), mass=-3)
    s = t.matter(real("s"))
    t.add(-0.5 * s * (bar(psi) * psi + bar(chi) * chi / 2))
    t.add_with_hc(s**2 * bar(psi) * chi, s**3 * bar(psi) * gamma5 * chi)


@model("""
parameter gA = 1.27, fpi = 92, mN = 939
fermion p { mass mN }, n { mass mN }
scalar pip/pim, pi0
let N = (p, n)
let piN = (pi0*p + sqrt(2)*pip*n, sqrt(2)*pim*p - pi0*n)
term free = I*bar(N)*gamma[mu]*del[mu](N) - mN*bar(N)*N + |del[mu](pip)|^2 + del[mu](pi0)^2/2
term yukawa = -I*gA*mN/fpi*bar(N)*gamma5*piN
""")
def pion_nucleon_columns(t: Theory) -> None:
    N = t.matter(column(dirac("p"), dirac("n")), mass=939)
    plus, neutral = t.matter(charged("pip")), t.matter(real("pi0"))
    pions = cartesian(plus, conj(plus), neutral)
    t.add(-1.27j * 939 / 92 * over(3, lambda a: pions[a] * (bar(N) * gamma5 @ times(PAULI[a], N))))


@model("""
parameter M = 5, y = 0.3 + 0.2*I { complex }
fermion E { mass M }
scalar s
let xi = left(E), eta = left(cc(E))
term kin = I*bar(xi)*gamma[mu]*del[mu](xi) + I*bar(eta)*gamma[mu]*del[mu](eta) + del[mu](s)^2/2
term L = -(M + y*s)*bar(cc(eta))*xi + s^2*bar(cc(eta))*eta + I*s*del[mu](s)*bar(xi)*gamma[mu]*eta + hc
""")
def two_weyl_spinors(t: Theory) -> None:
    xi, eta, s = t.matter(left(dirac("E"))), t.matter(left(cc(dirac("E")))), t.matter(real("s"))
    t.add_with_hc(-(5 + (0.3 + 0.2j) * s) * bar(cc(eta)) * xi, s**2 * bar(cc(eta)) * eta)
    t.add_with_hc(I * s * dot(grad(s), current(xi, eta)))


@model("""
fermion x/xbar, y
scalar S { complex }
term free = I*bar(x)*gamma[mu]*del[mu](x) + I*bar(y)*gamma[mu]*del[mu](y) + |del[mu](S)|^2
term L = S*del[mu](del[mu](bar(x)*left(y))) + dag(S)^2*del[mu](S*bar(right(y))*gamma[mu]*x)
  + 2*I*S^4*dag(bar(x)*sigma[mu,nu]*gamma5*del[mu](y)*del[nu](S)) + hc
""")
def derivatives_of_bilinears(t: Theory) -> None:
    x, y, S = t.matter(dirac("x")), t.matter(dirac("y")), t.matter(charged("S"))
    tensor = contract(lambda mu, nu: bar(x) * sigma[mu][nu] * gamma5 * d(y, mu) * d(S, nu))
    t.add_with_hc(S * box(bar(x) * left(y)), conj(S) ** 2 * div(S * current(right(y), x)))
    t.add_with_hc(2j * S**4 * conj(tensor))


@model("""
parameter y = 0.3 + 0.4*I { complex }
fermion x, n { majorana }
scalar S { complex }
term free = I*bar(x)*gamma[mu]*del[mu](x) + I/2*bar(n)*gamma[mu]*del[mu](n) + |del[mu](S)|^2
term L = bar(y*S*left(x))*n + bar(cc(I*S^2*gamma5*x))*x + del[mu](S)*bar(gamma[mu]*gamma5*n)*left(cc(x))
  + S*del[mu](S)*bar(x)*cc(y*gamma[mu]*right(x)) + S^2*del[mu](S)*bar(n)*left(gamma[mu]*x)
  + S^3*del[mu](S)*bar(sigma[mu,nu]*del[nu](x))*right(n) + hc
""")
def matrices_inside_bar_and_cc(t: Theory) -> None:
    x, n, S = t.matter(dirac("x")), t.matter(majorana("n")), t.matter(charged("S"))
    y, dS = 0.3 + 0.4j, grad(S)
    t.add_with_hc(
        bar(y * S * left(x)) * n + bar(cc(I * S**2 * (gamma5 * x))) * x,
        contract(lambda mu: dS[mu] * bar(gamma[mu] * gamma5 * n) * left(cc(x))),
        contract(lambda mu: S * dS[mu] * bar(x) * cc(y * gamma[mu] * right(x))),
        contract(lambda mu: S**2 * dS[mu] * bar(n) * left(gamma[mu] * x)),
        contract(lambda mu, nu: S**3 * dS[mu] * bar(sigma[mu][nu] * d(x, nu)) * right(n)),
    )


@model("""
index G = 1..2
parameter c[G,G] = ((1, 2 + I), (3, -I)) { complex }
parameter h[i: G, j: G] = (c[i,j] + conj(c[j,i]))/2
fermion f[G]
scalar s
term L = I*bar(f[i])*gamma[mu]*del[mu](f[i]) + del[mu](s)^2/2 + h[i,j]*del[mu](s)*bar(f[i])*gamma[mu]*left(f[j])
  + h[j,i]*s*del[mu](s)*bar(cc(f[i]))*gamma[mu]*left(cc(f[j])) + I*s*h[i,j]*bar(f[i])*gamma5*gamma5*gamma5*f[j]
""")
def hermitian_part_of_a_matrix(t: Theory) -> None:
    f, s = t.matter(dirac("f", 2)), t.matter(real("s"))
    hf = times(((1, 2.5 + 0.5j), (2.5 - 0.5j, 0)), f)
    t.add(dot(grad(s), current(f, left(hf)) - s * current(f, right(hf))))
    t.add(I * s * bar(f) @ (gamma5 * hf))
