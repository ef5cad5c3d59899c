"""Four and six fermions, and the Levi-Civita tensor."""

from itertools import permutations
from math import prod
from typing import Any

from catalogue import model
from groups import D
from notation import (
    METRIC, I, bar, cc, charged, column, conj, contract, current, d, dirac, dot, eps, gamma5,
    left, majorana, over, real, right, sigma, sign_of_permutation, total, vector,
)
from theory import Theory


def epsilon(term: Any) -> Any:
    """Contracts epsilon_{0123} = 1 with the four lower indices of `term`."""
    raising = prod(METRIC)
    return total(raising * sign_of_permutation(p) * term(*p) for p in permutations(range(4)))


@model("""
parameter a = 0.3, b = 0.7, c = -0.4, m = 2
fermion psi { mass m }
term free = bar(psi)*(I*gamma[mu]*del[mu](psi) - m*psi)
term contact = a*(bar(psi)*gamma[mu]*psi)^2 + b*(bar(psi)*gamma5*psi)^2
  + c*bar(psi)*sigma[mu,nu]*psi*bar(psi)*sigma[mu,nu]*psi
""")
def identical_dirac_fermions(t: Theory) -> None:
    psi = t.matter(dirac("psi"), mass=2)
    t.add(
        0.3 * dot(current(psi, psi), current(psi, psi)),
        0.7 * (bar(psi) * gamma5 * psi) ** 2,
        -0.4 * contract(lambda mu, nu: (bar(psi) * sigma[mu][nu] * psi) ** 2),
    )


@model("""
index Flavour = 1..2
parameter c[Flavour, Flavour] = ((0.3, 0.5*I), (0.7, 1.1)) { complex }, k = 0.2
fermion n[Flavour] { majorana }, x
term free = I/2*bar(n[i])*gamma[mu]*del[mu](n[i]) + I*bar(x)*gamma[mu]*del[mu](x)
term lepton = c[i,j]*(bar(n[i])*gamma[mu]*left(x))*(bar(cc(x))*gamma[mu]*n[j]) + hc
  + k*(bar(n[i])*gamma[mu]*gamma5*n[j])*(bar(n[j])*gamma[mu]*gamma5*n[i])
""")
def majorana_and_conjugated_fermions(t: Theory) -> None:
    n, x, c = t.matter(majorana("n", 2)), t.matter(dirac("x")), ((0.3, 0.5j), (0.7, 1.1))
    t.add_with_hc(over(2, lambda i, j: c[i][j] * dot(current(n[i], left(x)), current(cc(x), n[j]))))
    axial = [[current(a, gamma5 * b) for b in n] for a in n]
    t.add(0.2 * over(2, lambda i, j: dot(axial[i][j], axial[j][i])))


@model("""
parameter g = 0.6, c = 0.2 + 0.5*I { complex }, k = 0.3, v = 3
vector W1, W2, W3
group G = SU(2) { coupling g, field (W1, W2, W3) }
fermion a, b, u, d
scalar s
multiplet L = (left(a), left(b)) { G 2 }, Q = (left(u), left(d)) { G 2 }
let R = right(a)
term free = -F[mu,nu](G)^2/4 + I*bar(L)*gamma[mu]*D[mu](L) + I*bar(Q)*gamma[mu]*D[mu](Q)
  + I*bar(R)*gamma[mu]*del[mu](R) + del[mu](s)^2/2
term scalar = c*(v + s)*eps[j,k]*(bar(L[j])*R)*(bar(Q[k])*R) + hc
term derivative = k*(bar(D[mu](L))*R)*(bar(R)*D[mu](L))
""")
def gauged_four_fermions_with_derivatives(t: Theory) -> None:
    W = column(*(vector(f"W{a}") for a in "123"))
    doublet = t.group(2, 0.6, W).fundamental
    t.fix(W)
    L = t.matter(left(column(dirac("a"), dirac("b"))), doublet)
    Q = t.matter(left(column(dirac("u"), dirac("d"))), doublet)
    R, s = t.matter(right(dirac("a"))), t.matter(real("s"))
    scalars = [column(*(bar(x) * R for x in doublet_field)) for doublet_field in (L, Q)]
    t.add_with_hc((0.2 + 0.5j) * (3 + s) * eps(*scalars))
    source = [column(*(bar(R) * x for x in D(L, mu, doublet))) for mu in range(4)]
    t.add(0.3 * contract(lambda mu: conj(source[mu]) @ source[mu]))


@model("""
parameter c = 0.4 - 0.1*I { complex }
fermion x, y
term free = I*bar(x)*gamma[mu]*del[mu](x) + I*bar(y)*gamma[mu]*del[mu](y)
term six = c*(bar(x)*left(y))*(bar(x)*gamma[mu]*right(x))*(bar(y)*gamma[mu]*left(y)) + hc
""")
def six_fermions(t: Theory) -> None:
    x, y = t.matter(dirac("x")), t.matter(dirac("y"))
    currents = dot(current(x, right(x)), current(y, left(y)))
    t.add_with_hc((0.4 - 0.1j) * (bar(x) * left(y)) * currents)


@model("""
parameter g = 0.7, c = 0.3, v = 2
vector W1, W2, W3
group G = SU(2) { coupling g, field (W1, W2, W3) }
scalar a
term L = -F[mu,nu](G)^2/4 + del[mu](a)^2/2 + c*(v + a)*F[mu,nu](G)*Fdual[mu,nu](G)
""")
def dual_field_strength(t: Theory) -> None:
    W = column(*(vector(f"W{a}") for a in "123"))
    F, a = t.group(2, 0.7, W).F, t.matter(real("a"))
    t.fix(W)
    t.add(0.3 * (2 + a) * epsilon(lambda m, n, r, s: F[m][n] @ F[r][s]) / 2)


@model("""
parameter c = 0.3, k = 0.8
fermion x, y
scalar p { complex }, s
term free = I*bar(x)*gamma[mu]*del[mu](x) + I*bar(y)*gamma[mu]*del[mu](y) + |del[mu](p)|^2
  + del[mu](s)^2/2
term spin = c*epsilon[mu,nu,rho,si]*(bar(x)*sigma[mu,nu]*x)*(bar(y)*sigma[rho,si]*y)
term flow = I*k*epsilon[mu,nu,rho,si]*bar(x)*gamma[rho]*x*del[mu](p)*del[nu](dag(p))*del[si](s)
""")
def epsilon_between_chains(t: Theory) -> None:
    x, y = t.matter(dirac("x")), t.matter(dirac("y"))
    p, s = t.matter(charged("p")), t.matter(real("s"))
    t.add(0.3 * epsilon(lambda m, n, r, u: (bar(x) * sigma[m][n] * x) * (bar(y) * sigma[r][u] * y)))
    j = current(x, x)
    t.add(0.8 * I * epsilon(lambda m, n, r, u: j[r] * d(p, m) * d(conj(p), n) * d(s, u)))
