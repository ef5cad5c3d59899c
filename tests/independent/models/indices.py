"""Index placement, brackets and powers, where a notation could be read in two ways."""

from cmath import sqrt
from typing import Any

from catalogue import model
from groups import D, Group, structure_constants
from notation import (
    Column, I, abs2, bar, cc, charged, column, conj, contract, d, dirac, dot, eps, gamma, grad,
    left, levi_civita, majorana, over, plus_hc, real, right, tilde, times, vector,
)
from theory import Theory

DOUBLETS = """
parameter g = 0.6, gp = 0.35
vector W1, W2, W3, B
scalar a1 { complex }, a2 { complex }, b1 { complex }, b2 { complex }
group W = SU(2) { coupling g, field (W1, W2, W3) }, Y = U(1) { coupling gp, field B }
multiplet A = (a1, a2) { W 2, Y 1/2 }, H = (b1, b2) { W 2, Y 1/2 }
term free = -F[mu,nu](W)^2/4 - F[mu,nu](Y)^2/4 + |D[mu](A)|^2 + |D[mu](H)|^2
gaugefix W1 = del[mu](W1[mu]), W2 = del[mu](W2[mu]), W3 = del[mu](W3[mu]), B = del[mu](B[mu])"""


def doublets(t: Theory) -> tuple[Any, Any, Group, Group]:
    """A, H and the groups of DOUBLETS."""
    fields = Column(vector("W" + n) for n in "123")
    W, Y = t.group(2, 0.6, fields), t.group(1, 0.35, vector("B"))
    t.fix(column(fields, vector("B")))
    A, H = (column(charged(x + "1"), charged(x + "2")) for x in "ab")
    t.matter(A, W.fundamental, Y.charge(1 / 2))
    t.matter(H, W.fundamental, Y.charge(1 / 2))
    return A, H, W, Y


@model("""
index N = 1..3
parameter u = 0.3, w = -0.1, c[N] = (1, 2, 3)
scalar x[N]
term L = del[mu](x[i])^2/2 - u*(x[i]^2)^2 - w*x[i]^4 - c[i]*x[i]^3
""")
def cubic_anisotropy(t: Theory) -> None:
    x = t.matter(real("x", 3))
    t.add(-0.3 * (x @ x) ** 2, over(3, lambda i: 0.1 * x[i] ** 4 - (i + 1) * x[i] ** 3))


@model("""
index N = 1..2
parameter lam[N] = (0.1, 0.7), k[N,N] = ((0, 1), (2, 3))
scalar z[N] { complex }
term L = |del[mu](z[i])|^2 - lam[i]*|z[i]|^4 - k[i,j]*|z[i]|^2*|z[j]|^2
""")
def quartic_for_each_flavour(t: Theory) -> None:
    a, b = map(abs2, t.matter(charged("z", 2)))
    t.add(-0.1 * a**2, -3.7 * b**2, -3 * a * b)


@model("""
index G = 1..2
parameter y[G] = (0.2, 0.5)
scalar s[G] { complex }
fermion f[G], n[G]
term free = |del[mu](s[i])|^2 + I*bar(f[i])*gamma[mu]*del[mu](f[i]) + I*bar(n[i])*gamma[mu]*del[mu](n[i])
term L = y[i]*s[i]*bar(f[i])*left(n[i]) + hc
""")
def one_scalar_for_each_generation(t: Theory) -> None:
    s, f, n = t.matter(charged("s", 2)), t.matter(dirac("f", 2)), t.matter(dirac("n", 2))
    t.add_with_hc(0.2 * s[0] * bar(f[0]) * left(n[0]), 0.5 * s[1] * bar(f[1]) * left(n[1]))


@model("""
index N = 1..2
parameter w[N] = (3, 4), lam = 0.2
scalar x[N], s
term L = del[mu](x[i])^2/2 + del[mu](s)^2/2 + lam*s^3*((w[i] + x[i])^2 - w[j]*w[j])
""")
def vev_for_each_flavour(t: Theory) -> None:
    x, s = t.matter(real("x", 2)), t.matter(real("s"))
    t.add(0.2 * s**3 * ((3 + x[0]) ** 2 + (4 + x[1]) ** 2 - 25))


@model("""
index G = 1..2
parameter Y[G,G] = ((1, 2*I), (3, 4)), m[G] = (2, 5)
scalar x[G] { complex }, y[G] { complex }, s
term L = |del[mu](x[i])|^2 + |del[mu](y[i])|^2 + del[mu](s)^2/2 + s*|Y[i,j]*x[j] - y[i]|^2 + s^2*|m[i]*x[i]|^2
""")
def modulus_with_a_free_index(t: Theory) -> None:
    x, y, s = t.matter(charged("x", 2)), t.matter(charged("y", 2)), t.matter(real("s"))
    t.add(s * abs2(times(((1, 2j), (3, 4)), x) - y), s**2 * abs2(column(2, 5) @ x))


@model("""
index G = 1..2
index Colour = 1..3
parameter Y[G,G] = ((1, 2*I), (3, 4))
fermion q[G,Colour]
scalar p[Colour] { complex }, r[Colour] { complex }, s
term free = I*bar(q)*gamma[mu]*del[mu](q) + |del[mu](p)|^2 + |del[mu](r)|^2 + del[mu](s)^2/2
term L = Y[i,j]*(bar(q[i])*p)*(dag(r)*left(q[j])) + dag(p)*r*bar(q[1])*right(q[2]) + s*bar(q)*left(q) + hc
""")
def indices_left_out(t: Theory) -> None:
    q, s = t.matter(dirac("q", 2, 3)), t.matter(real("s"))
    p, r, Y = t.matter(charged("p", 3)), t.matter(charged("r", 3)), ((1, 2j), (3, 4))
    t.add_with_hc(over(2, lambda i, j: Y[i][j] * (bar(q[i]) @ p) * (conj(r) @ left(q[j]))))
    t.add_with_hc((conj(p) @ r) * (bar(q[0]) @ right(q[1])), s * bar(q) @ left(q))


@model(
    DOUBLETS
    + """
term V = 2*dag(A)*(H*dag(H))*A + dag(A)*(H*dag(A) - 3*A*dag(H))*(H*dag(H))*A + hc
"""
)
def outer_products(t: Theory) -> None:
    A, H, _, _ = doublets(t)
    AH = conj(A) @ H
    t.add_with_hc(2 * abs2(AH), (AH * AH - 3 * abs2(A) * abs2(H)) * conj(AH))


@model(
    DOUBLETS
    + """
term V = 2*dag(A[i])*dag(H[j])*A[j]*H[i] + 3*|eps(A, H)|^2 + 5*|dag(tilde(A))*H|^2*A[k]*conj(A[k])
  + 7*eps[i,j]*eps[k,l]*A[i]*D[mu](H[j])*dag(A[k])*dag(D[mu](H[l]))
"""
)
def isospin_indices_written_out(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    t.add(2 * abs2(conj(A) @ H), (3 + 5 * abs2(A)) * abs2(eps(A, H)))
    t.add(7 * contract(lambda mu: abs2(eps(A, D(H, mu, W.fundamental, Y.charge(1 / 2))))))


@model(
    DOUBLETS
    + """
term L = D[mu](dag(A))*H*del[mu](dag(A)*A) + 2*D[mu](eps(A, H))*dag(eps(A, D[mu](H)))
  + 3*dag(D[mu](tilde(A)))*tilde(D[mu](H))*|A|^2 + D[mu](dag(A)*T[a](W, H))*D[nu](F[mu,nu,a](W)) + hc
"""
)
def covariant_derivatives_of_products(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    DA, DH = ([D(x, mu, W.fundamental, Y.charge(1 / 2)) for mu in range(4)] for x in (A, H))
    triplet = Column(conj(A) @ W.fundamental.act(a, H) for a in range(3))
    t.add_with_hc(
        contract(lambda mu: (conj(DA[mu]) @ H) * d(abs2(A), mu)),
        2 * contract(lambda mu: D(eps(A, H), mu, Y.charge(1)) * conj(eps(A, DH[mu]))),
        3 * contract(lambda mu: DA[mu] @ conj(DH[mu])) * abs2(A),
        contract(lambda mu, nu: D(triplet, mu, W.adjoint) @ D(W.F[mu][nu], nu, W.adjoint)),
    )


@model(
    DOUBLETS
    + """
term HD = |dag(A)*D[mu](A)|^2 + 2*(dag(A)*T[a](W, H))*(dag(H)*T[a](W, A)) + 3*|T[a](W, A)|^2*|H|^2
term commutator = I*dag(D[mu](D[nu](A)) - D[nu](D[mu](A)))*H*F[mu,nu](Y) + hc
"""
)
def custodial_breaking_and_commutator(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    reps = (W.fundamental, Y.charge(1 / 2))
    t.add(contract(lambda mu: abs2(conj(A) @ D(A, mu, *reps))))
    t.add((1 + 9 / 4) * abs2(A) * abs2(H), -abs2(conj(A) @ H) / 2)
    twice = [[D(D(A, nu, *reps), mu, *reps) for nu in range(4)] for mu in range(4)]
    t.add_with_hc(2j * contract(lambda mu, nu: (conj(twice[mu][nu]) @ H) * Y.F[mu][nu]))


@model("""
scalar s, r, z { complex }
let K[mu] = s*del[mu](r) - r*del[mu](s)
let Tmn[mu,nu] = del[mu](s)*del[nu](r) + del[rho](s)*del[rho](del[mu](del[nu](r)))
term free = del[mu](s)^2/2 + del[mu](r)^2/2 + |del[mu](z)|^2
term L = K[nu]^2 + del[mu](s)^4 + |del[mu](z)|^4 + Tmn[rho,mu]*Tmn[mu,rho] + s*Tmn[rho,rho] + |del[mu](z)^2|^2*s
""")
def lorentz_indices_in_lets_and_powers(t: Theory) -> None:
    s, r, z = t.matter(real("s")), t.matter(real("r")), t.matter(charged("z"))
    K = s * grad(r) - r * grad(s)
    T = [
        [d(s, m) * d(r, n) + dot(grad(s), grad(d(d(r, n), m))) for n in range(4)] for m in range(4)
    ]
    t.add(dot(K, K), dot(grad(s), grad(s)) ** 2, dot(grad(conj(z)), grad(z)) ** 2)
    t.add(contract(lambda m, n: T[m][n] * T[n][m]), s * contract(lambda m: T[m][m]))
    t.add(s * abs2(dot(grad(z), grad(z))))


@model("""
parameter a = 1 + 2*I { complex }, b = 0.5*I { complex }
scalar z { complex }, s
let Re2 = a*z^2 + hc
let Im2 = (a*z^2 - conj(a*z^2))/(2*I)
term free = |del[mu](z)|^2 + del[mu](s)^2/2
term L = s*Re2 + Re2*Im2 - (s^2*(b*z + hc) + s^3*(z^2*b - hc)*I)
term M = -(b*z^3 + hc)^2/2 + s^5
term M += a*z^5 + hc
""")
def nested_hermitian_conjugates(t: Theory) -> None:
    z, s = t.matter(charged("z")), t.matter(real("s"))
    w = (1 + 2j) * z**2
    t.add(
        plus_hc(w) * (s + (w - conj(w)) / 2j), -(s**2) * plus_hc(0.5j * z), s**3 * plus_hc(z**2) / 2
    )
    t.add(-(plus_hc(0.5j * z**3) ** 2) / 2, s**5, plus_hc((1 + 2j) * z**5))


@model("""
index G = 1..3
index H = 1..2
parameter Y[G,H] = ((1, 2), (3, 5*I), (7, 11)), k[G] = (1, -1, 2)
parameter Yt[a: H, i: G] = Y[i,a], row[a: H] = Y[2,a], n[i: G] = sqrt(Y[i,a]*conj(Y[i,a]))
parameter off[i: G, j: G] = (1 - delta[i,j])*k[i]/n[j]
scalar x[G], y[H] { complex }, s
term free = del[mu](x[i])^2/2 + |del[mu](y[i])|^2 + del[mu](s)^2/2 + s^2*off[j,i]*x[i]*x[j]
term L = s*Yt[i,j]*y[i]*x[j] + s^2*row[j]*y[j] + s^3*Y[mu,1]*x[mu]*y[2] + hc
""")
def rectangular_matrices_and_reused_names(t: Theory) -> None:
    x, y, s = t.matter(real("x", 3)), t.matter(charged("y", 2)), t.matter(real("s"))
    Y, k, norm = ((1, 2), (3, 5j), (7, 11)), (1, -1, 2), (sqrt(5), sqrt(34), sqrt(170))
    t.add(s**2 * over(3, lambda i, j: (i != j) * k[i] / norm[j] * x[i] * x[j]))
    t.add_with_hc(
        s * x @ times(Y, y), s**2 * (Column(Y[1]) @ y), s**3 * (column(1, 3, 7) @ x) * y[1]
    )


@model(
    """
index G = 1..3
parameter k = 0.4
scalar x[G], y[G], s
term free = del[mu](x[i])^2/2 + del[mu](y[i])^2/2 + del[mu](s)^2/2
term L = k*eps[i,j,l]*x[i]*del[mu](x[j])*del[mu](y[l]) + delta[i: G, j]*delta[j,i]*s^3
""",
    unsupported="unbalanced index",
)
def flavour_cross_product(t: Theory) -> None:
    x, y, s = t.matter(real("x", 3)), t.matter(real("y", 3)), t.matter(real("s"))
    t.add(over(3, lambda i, j, n: 0.4 * levi_civita(i, j, n) * x[i] * dot(grad(x[j]), grad(y[n]))))
    t.add(3 * s**3)


@model("""
index G = 1..2
parameter e = 0.3, y[G,G] = ((1, 2), (3*I, 4)), lam = 0.1
vector A
scalar up[G] { complex }, dn[G] { complex }
vector W1, W2, W3
group W = SU(2) { coupling e, field (W1, W2, W3) }
group Q = U(1) { coupling 2*e, field A }
multiplet H[i] = (up[i], dn[i]) { W 2, Q 1 }
term free = -F[mu,nu](W)^2/4 - F[mu,nu](Q)^2/4 + |D[mu](H[i])|^2 - lam*(dag(H[a])*H[a])^2
term V = -|y[i,j]*dag(H[i])*H[j]|^2 - |eps(H[1], H[2])|^2 - (dag(H[i])*H[j])*(dag(H[j])*H[i])
gaugefix W1 = del[mu](W1[mu]), W2 = del[mu](W2[mu]), W3 = del[mu](W3[mu]), A = del[mu](A[mu])
""")
def doublets_with_a_flavour_index(t: Theory) -> None:
    fields = Column(vector("W" + n) for n in "123")
    reps = t.group(2, 0.3, fields).fundamental, t.group(1, 0.6, vector("A")).charge(1)
    t.fix(column(fields, vector("A")))
    H = Column(t.matter(Column(pair), *reps) for pair in zip(charged("up", 2), charged("dn", 2)))
    t.add(-0.1 * abs2(H) ** 2, -abs2(conj(H) @ times(((1, 2), (3j, 4)), H)), -abs2(eps(H[0], H[1])))
    t.add(-over(2, lambda i, j: abs2(conj(H[i]) @ H[j])))


@model(
    DOUBLETS
    + """
fermion n, e, N { majorana }, E
multiplet L = (left(n), left(e)) { W 2, Y -1/2 }, Ec = left(cc(E)) { Y 1 }
term kin = I*bar(cc(L))*gamma[mu]*D[mu](cc(L)) + I*bar(Ec)*gamma[mu]*D[mu](Ec) + I/2*bar(N)*gamma[mu]*del[mu](N)
term Y1 = bar(cc(Ec))*dag(H)*L + 2*bar(N)*dag(A)*tilde(L) + 3*bar(tilde(L))*A*N
  + 5*eps(D[mu](H), bar(N)*gamma[mu]*L) + 7*eps(bar(cc(L)), T[a](W, L))*eps(A, T[a](W, H)) + hc
"""
)
def conjugates_of_a_lepton_doublet(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    r, N = W.fundamental, t.matter(majorana("N"))
    L = t.matter(left(column(dirac("n"), dirac("e"))), r, Y.charge(-1 / 2))
    Ec, conjugate = t.matter(left(cc(dirac("E"))), Y.charge(1)), column(cc(L[1]), -cc(L[0]))
    t.add_with_hc(
        bar(cc(Ec)) * (conj(H) @ L)
        + 2 * bar(N) * (conj(A) @ conjugate)
        + 3 * (bar(conjugate) @ A) * N,
        5 * contract(lambda mu: eps(D(H, mu, r, Y.charge(1 / 2)), bar(N) * gamma[mu] * L)),
        7 * over(3, lambda a: eps(bar(cc(L)), r.act(a, L)) * eps(A, r.act(a, H))),
    )


@model(
    DOUBLETS
    + """
let Sum = A + 2*I*H
term L = |D[mu](Sum)|^2*|Sum|^2 + (dag(D[mu](A[1]))*D[mu](H[1]) + dag(D[mu](A[2]))*D[mu](H[2]))*dag(H)*A
  + dag(A)*(H[1], H[2])*(conj(A[1])*H[1] + conj(a2)*b2) + hc
"""
)
def numbered_isospin_components(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    DA, DH = ([D(x, mu, W.fundamental, Y.charge(1 / 2)) for mu in range(4)] for x in (A, H))
    t.add_with_hc(contract(lambda mu: abs2(DA[mu] + 2j * DH[mu])) * abs2(A + 2j * H))
    t.add_with_hc(contract(lambda mu: conj(DA[mu]) @ DH[mu]) * (conj(H) @ A), (conj(A) @ H) ** 2)


@model(
    DOUBLETS
    + """
term L = I*eps[a,b,c]*dag(A)*T[a](W, T[b](W, H))*dag(H)*T[c](W, A)
  + dag(A)*T[a](W, T[b](W, A))*F[mu,nu,a](W)*dag(D[mu](H))*T[b](W, D[nu](H)) + hc
"""
)
def products_of_generators(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    T, DH = W.fundamental.act, [D(H, mu, W.fundamental, Y.charge(1 / 2)) for mu in range(4)]
    for (a, b, c), f in structure_constants(2).items():
        t.add_with_hc(I * f * (conj(A) @ T(a, T(b, H))) * (conj(H) @ T(c, A)))
    for a in range(3):
        for b in range(3):
            tensor = contract(lambda mu, nu: W.F[mu][nu][a] * (conj(DH[mu]) @ T(b, DH[nu])))
            t.add_with_hc((conj(A) @ T(a, T(b, A))) * tensor)


@model(
    DOUBLETS
    + """
term L = dag(H)*T[a](W, F[mu,nu,a](W)*D[mu](D[nu](A)))
  + dag(D[mu](T[a](W, A)))*T[a](W, D[mu](H))*|H|^2 + hc
"""
)
def factors_inside_a_generator(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    T, reps = W.fundamental.act, (W.fundamental, Y.charge(1 / 2))
    for a in range(3):
        DDA = contract(lambda mu, nu: W.F[mu][nu][a] * D(D(A, nu, *reps), mu, *reps))
        t.add_with_hc(conj(H) @ T(a, DDA))
    t.add_with_hc(3 / 4 * contract(lambda mu: conj(D(A, mu, *reps)) @ D(H, mu, *reps)) * abs2(H))


@model(
    DOUBLETS
    + """
term L = dag(A)*T[a](W, tilde(H))*eps(T[a](W, A), H) + dag(A)*T[a](W, H)*(T[a](W, dag(H))*A)
  + dag(tilde(tilde(A)))*H*|A|^2 + eps(dag(A), dag(H))*eps(A, H) + eps(tilde(A), H)*dag(H)*A + hc
"""
)
def tilde_and_eps_identities(t: Theory) -> None:
    A, H, W, _ = doublets(t)
    T = W.fundamental.act
    for a in range(3):
        t.add_with_hc((conj(A) @ T(a, tilde(H))) * eps(T(a, A), H))
        t.add_with_hc((conj(A) @ T(a, H)) * -(conj(T(a, H)) @ A))
    t.add_with_hc((conj(tilde(tilde(A))) @ H) * abs2(A), eps(conj(A), conj(H)) * eps(A, H))
    t.add_with_hc(eps(tilde(A), H) * (conj(H) @ A))


@model(
    DOUBLETS
    + """
term L = I*eps[a,b,c]*dag(A)*T[a](W, T[b](W, T[d](W, H)))*dag(H)*T[c](W, T[d](W, A))
  + I*f[a,b,c](W)*dag(T[a](W, T[b](W, D[mu](A))))*H*dag(A)*T[c](W, D[mu](H)) + hc
"""
)
def three_generators_in_a_row(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    T = W.fundamental.act
    DA, DH = ([D(x, mu, W.fundamental, Y.charge(1 / 2)) for mu in range(4)] for x in (A, H))
    for (a, b, c), f in structure_constants(2).items():
        long = over(3, lambda n: (conj(A) @ T(a, T(b, T(n, H)))) * (conj(H) @ T(c, T(n, A))))
        short = contract(lambda mu: (conj(T(a, T(b, DA[mu]))) @ H) * (conj(A) @ T(c, DH[mu])))
        t.add_with_hc(I * f * (long + short))


@model(
    DOUBLETS
    + """
let TH[b] = T[b](W, H)
term L = I*eps[a,b,c]*dag(A)*T[a](W, 2*TH[b])*dag(H)*T[c](W, A) + hc
""",
)
def generator_on_a_let(t: Theory) -> None:
    A, H, W, _ = doublets(t)
    T = W.fundamental.act
    for (a, b, c), f in structure_constants(2).items():
        t.add_with_hc(2j * f * (conj(A) @ T(a, T(b, H))) * (conj(H) @ T(c, A)))


@model(
    DOUBLETS
    + """
term L = dag(D[mu](A))*(H*dag(A) + 2*tilde(A)*dag(tilde(H)))*D[mu](H) + (dag(A)*(H*dag(H)))*(A*dag(A))*H
  + 3*dag(H)*((A*dag(H))*A) + eps(A, (H*dag(A))*H)*dag(eps(A, H)) + hc
"""
)
def matrices_between_doublets(t: Theory) -> None:
    A, H, W, Y = doublets(t)
    DA, DH = ([D(x, mu, W.fundamental, Y.charge(1 / 2)) for mu in range(4)] for x in (A, H))
    for factor, x, y in ((1, H, A), (2, tilde(A), tilde(H))):
        t.add_with_hc(factor * contract(lambda mu: (conj(DA[mu]) @ x) * (conj(y) @ DH[mu])))
    AH = conj(A) @ H
    t.add_with_hc(AH * abs2(AH), 3 * conj(AH) ** 2, AH * abs2(eps(A, H)))


@model("""
index G = 1..2
parameter w[G] = (3, 4), k[G] = (0.5, -2), Y[G,G] = ((1, 2), (3, 5))
scalar x[G], y[G], s
let X[i] = w[i] + x[i]
term free = del[mu](x[i])^2/2 + del[mu](y[i])^2/2 + del[mu](s)^2/2
term L = s^3*k[i]*X[i]^3 + s^4*Y[i,j]*x[i]^2*y[j]^3 + k[i]*x[i]*del[mu](x[i])*del[mu](y[i])
  + s*(k[i]*x[i]^3)^2 + s^5*(x[i] - w[i])*(y[i] + Y[i,j]*w[j]) + s^2*(x[i]*y[i])^2
""")
def three_fields_with_one_index(t: Theory) -> None:
    x, y, s = t.matter(real("x", 2)), t.matter(real("y", 2)), t.matter(real("s"))
    w, k, Y = (3, 4), (0.5, -2), ((1, 2), (3, 5))
    t.add(s**4 * over(2, lambda i, j: Y[i][j] * x[i] ** 2 * y[j] ** 3))
    t.add(s * over(2, lambda i: k[i] * x[i] ** 3) ** 2, s**2 * (x @ y) ** 2)
    for i in range(2):
        t.add(s**3 * k[i] * (w[i] + x[i]) ** 3, k[i] * x[i] * dot(grad(x[i]), grad(y[i])))
        t.add(s**5 * (x[i] - w[i]) * (y[i] + (11, 29)[i]))


@model("""
index N = 1..3
parameter lam = 0.3, g = 0.2
scalar z[N] { complex }, x[N]
term L = |del[mu](z[i])|^2 + del[mu](x[i])^2/2 - lam*(|z[i]|^2)^2 - g*(x[i]*x[i])*(dag(z[j])*z[j])
  + (x[i]*x[i] - 4)^3/48 + (x[i]*x[i] - 4)^2/8 + |z[i]*z[i]|^2 + |x[i]*z[i]|^2 + (del[mu](x[i])*del[mu](x[i]))^2
  + (x[i]*del[mu](x[i]))^2 + |x[i]*z[j] - x[j]*z[i]|^2
""")
def orthogonal_invariants(t: Theory) -> None:
    z, x = t.matter(charged("z", 3)), t.matter(real("x", 3))
    t.add(
        -0.3 * abs2(z) ** 2, -0.2 * (x @ x) * abs2(z), (x @ x - 4) ** 3 / 48, (x @ x - 4) ** 2 / 8
    )
    t.add(abs2(z @ z), abs2(x @ z), contract(lambda mu: d(x, mu) @ d(x, mu)) ** 2)
    t.add(
        contract(lambda mu: (x @ d(x, mu)) ** 2),
        over(3, lambda i, j: abs2(x[i] * z[j] - x[j] * z[i])),
    )


@model(
    DOUBLETS
    + """
term L = dag(A)*T[a](W, (dag(H)*T[a](W, A))*H)
"""
)
def generator_inside_a_closed_product(t: Theory) -> None:
    A, H, W, _ = doublets(t)
    t.add(over(3, lambda a: abs2(conj(A) @ W.fundamental.act(a, H))))
