"""Scalars: potentials, derivatives, flavour indices and brackets."""

from cmath import cos, sin, sqrt

from catalogue import model
from notation import (
    I, abs2, box, charged, column, conj, contract, d, dagger, dot, grad, over, plus_hc, real, times,
)
from theory import Theory


@model("""
parameter m = 2, lam = 0.3, v = 5
scalar s
let Phi = v + s
term L = 1/2*del[mu](Phi)*del[mu](Phi) - lam/4*(Phi^2 - v^2)^2
""")
def double_well(t: Theory) -> None:
    s = t.matter(real("s"))
    t.add(-0.3 / 4 * ((5 + s) ** 2 - 25) ** 2)


@model("""
index N = 1..3
parameter lam = 0.7, f = 93
scalar pi[N], sig
term kin = (del[mu](pi[a])*del[mu](pi[a]) + del[mu](sig)^2)/2
term pot = -lam/4*((sig + f)^2 + pi[a]*pi[a] - f^2)^2
""")
def linear_sigma_model(t: Theory) -> None:
    pions, s = t.matter(real("pi", 3)), t.matter(real("sig"))
    t.add(-0.7 / 4 * ((s + 93) ** 2 + pions @ pions - 93**2) ** 2)


@model("""
index Iso = 1..3
parameter F0 = 92.4, mpi = 139
scalar p[Iso] { mass mpi }
term L2 = 1/2*del[mu](p[a])*del[mu](p[a]) - mpi^2/2*p[a]*p[a]
  + 1/(6*F0^2)*((p[a]*del[mu](p[a]))*(p[b]*del[mu](p[b])) - (p[a]*p[a])*(del[mu](p[b])*del[mu](p[b])))
  + mpi^2/(24*F0^2)*(p[a]*p[a])^2
""")
def chiral_pions(t: Theory) -> None:
    p = t.matter(real("p", 3), mass=139)
    quartic = contract(lambda mu: (p @ d(p, mu)) ** 2 - (p @ p) * (d(p, mu) @ d(p, mu)))
    t.add((quartic / 6 + 139**2 / 24 * (p @ p) ** 2) / 92.4**2)


@model("""
parameter Lam = 3, c4 = -0.4
scalar pi
let X = del[mu](pi)*del[mu](pi)
let Box = del[mu](del[mu](pi))
term galileon = X/2 - X*Box/Lam^3 + c4/Lam^6*X*(Box^2 - del[mu](del[nu](pi))^2)
""")
def galileon(t: Theory) -> None:
    p = t.matter(real("pi"))
    X, hessian = dot(grad(p), grad(p)), contract(lambda mu, nu: d(d(p, mu), nu) ** 2)
    t.add(-X * box(p) / 27, -0.4 / 3**6 * X * (box(p) ** 2 - hessian))


@model("""
parameter T = 7
scalar y
term dbi = del[mu](y)^2/2 + (del[mu](y)^2)^2/(8*T) + (del[mu](y)*del[mu](y))^3/(16*T^2)
""")
def brane_expansion(t: Theory) -> None:
    y = t.matter(real("y"))
    X = dot(grad(y), grad(y))
    t.add(X**2 / 56, X**3 / (16 * 49))


@model("""
parameter m = 60, mu3 = 12 - 5*I { complex }, lam = 0.2
scalar S { complex, mass m }
term L = dag(del[mu](S))*del[mu](S) - m^2*dag(S)*S - lam*|S|^4 - (mu3/2*S^3 + hc)
""")
def z3_dark_matter(t: Theory) -> None:
    S = t.matter(charged("S"), mass=60)
    t.add(-0.2 * abs2(S) ** 2, -plus_hc((12 - 5j) / 2 * S**3))


@model("""
parameter c = 0.4, k = 1.5
scalar pp/pm, a
term free = del[mu](pp)*del[mu](pm) - 4*pp*pm - 1/2*a*del[mu](del[mu](a))
term j = I*c*del[mu](a)*(pm*del[mu](pp) - del[mu](pp~)*pp)
term b = k*|pp|^2*del[mu](del[mu](|pp|^2)) + del[mu](a^2*del[mu](a))
""")
def scalar_current_and_total_derivative(t: Theory) -> None:
    p, a = t.matter(charged("pp"), mass=2), t.matter(real("a"))
    t.add(0.4j * dot(grad(a), conj(p) * grad(p) - grad(conj(p)) * p), 1.5 * abs2(p) * box(abs2(p)))


@model("""
index F = 1..2
parameter M[F] = (3, 5)
parameter lam[F,F,F,F] = ((((1, 2), (3, 4)), ((5, 6), (7, 8))), (((9, 10), (11, 12)), ((13, 14), (15, 17))))
parameter A[F,F,F] = (((0.1, -0.2), (0.3, 0)), ((0.5, 0.6), (-0.7, 0.8)))
scalar x[F] { mass M }
term L = del[mu](x[i])^2/2 - M[i]^2*x[i]^2/2 - A[i,j,k]*x[i]*x[j]*x[k]/6 - lam[i,j,k,l]/24*x[i]*x[j]*x[k]*x[l]
""")
def unsymmetrised_tensors(t: Theory) -> None:
    x = t.matter(real("x", 2), mass=(3, 5))
    A, lam = (0.1, -0.2, 0.3, 0, 0.5, 0.6, -0.7, 0.8), (*range(1, 16), 17)
    t.add(over(2, lambda i, j, k: -A[4 * i + 2 * j + k] * x[i] * x[j] * x[k] / 6))
    t.add(
        over(2, lambda i, j, k, n: -lam[8 * i + 4 * j + 2 * k + n] * x[i] * x[j] * x[k] * x[n] / 24)
    )


@model("""
index A = 1..2
index B = 1..3
parameter u = 0.3, w = -0.8
scalar M[A,B] { complex }
term kin = del[mu](dag(M[a,b]))*del[mu](M[a,b]) - 9*conj(M[a,b])*M[a,b]
term traces = -u*(dag(M[a,b])*M[a,b])^2 - w*dag(M[a,b])*M[a,c]*dag(M[e,c])*M[e,b]
""")
def matrix_field_traces(t: Theory) -> None:
    M = t.matter(charged("M", 2, 3), mass=3)
    t.add(
        -0.3 * abs2(M) ** 2, 0.8 * over(2, lambda a, e: (conj(M[a]) @ M[e]) * (conj(M[e]) @ M[a]))
    )


@model("""
index G = 1..3
parameter c[G] = (1, -2, 0.5)
scalar x[G], s
term kin = del[mu](x[i])^2/2 + del[mu](s)^2/2
term L = s*(c[i]*x[i])^2 + s^2*c[i]^2*x[i]^2 + (c[i]*x[i])^3 + s^3*(c[k]*c[k]) + s^4*c[2]*x[3]
""")
def square_of_sum_and_sum_of_squares(t: Theory) -> None:
    x, s, c = t.matter(real("x", 3)), t.matter(real("s")), column(1, -2, 0.5)
    t.add(s * (c @ x) ** 2, s**2 * over(3, lambda i: c[i] ** 2 * x[i] ** 2), (c @ x) ** 3)
    t.add(s**3 * (c @ c), -2 * s**4 * x[2])


@model("""
index G = 1..3
parameter l1 = 0.1, l2 = 0.2, l3 = 0.3 + 0.1*I { complex }
scalar f[G] { complex }
term kin = |del[mu](f[i])|^2 - 4*|f[i]|^2
term A4 = -l1*(|f[1]|^2 + |f[2]|^2 + |f[3]|^2)^2 - l2*(|f[1]|^4 + |f[2]|^4 + |f[3]|^4)
term cyclic = -l3*((dag(f[1])*f[2])^2 + (dag(f[2])*f[3])^2 + (dag(f[3])*f[1])^2) + hc
""")
def a4_flavons(t: Theory) -> None:
    f = t.matter(charged("f", 3), mass=2)
    t.add(-0.1 * abs2(f) ** 2, -0.2 * over(3, lambda i: abs2(f[i]) ** 2))
    t.add_with_hc(-(0.3 + 0.1j) * over(3, lambda i: (conj(f[i]) * f[(i + 1) % 3]) ** 2))


@model("""
index G = 1..3
parameter Y[G,G] = ((1, 2*I, 0), (0.5, -1, 1 + I), (0, 3, -I)) { complex }
parameter H[i: G, j: G] = conj(Y[k,i])*Y[k,j]
parameter trH = H[i,i]
scalar q[G] { complex }, s
term kin = |del[mu](q[i])|^2 + del[mu](s)^2/2
term mfv = s*dag(q[i])*(delta[i,j] + H[i,j]/trH + H[i,k]*H[k,j])*q[j] + s^2*|Y[i,j]*q[j]|^2
""")
def spurion_expansion(t: Theory) -> None:
    q, s = t.matter(charged("q", 3)), t.matter(real("s"))
    Y = ((1, 2j, 0), (0.5, -1, 1 + 1j), (0, 3, -1j))
    Hq, trace = times(dagger(Y), times(Y, q)), over(3, lambda i, j: abs(Y[i][j]) ** 2)
    t.add(s * (abs2(q) + conj(q) @ Hq / trace + abs2(Hq)), s**2 * abs2(times(Y, q)))


@model("""
parameter a = 2, b = 3, c = 5
scalar s, r
term kin = del[mu](s)^2/2 + del[mu](r)^2/2
term L = -s^2*r/a/b*c - a^-2*s^3 + -b^2*r^3 - (-s)^3*r - -(a - b - c)*s^4 + a/b^2/2*r^4
  + 2^3^2*s^5/1e3 + a^(-3/2)*r^5 + .5*s*r^2
""")
def operator_precedence(t: Theory) -> None:
    s, r = t.matter(real("s")), t.matter(real("r"))
    t.add(-5 / 6 * s**2 * r, -(s**3) / 4, -9 * r**3, s**3 * r, -6 * s**4, r**4 / 9)
    t.add(0.512 * s**5, 2**-1.5 * r**5, s * r**2 / 2)


@model("""
parameter m1 = 125, m2 = 300, v = 246, w = 500, th = -0.3
parameter lH = (m1^2*cos(th)^2 + m2^2*sin(th)^2)/(2*v^2)
parameter lS = (m1^2*sin(th)^2 + m2^2*cos(th)^2)/(2*w^2)
parameter lHS = (m2^2 - m1^2)*sin(2*th)/(2*v*w)
scalar h1 { mass m1 }, h2 { mass m2 }
let H = v + cos(th)*h1 + sin(th)*h2
let S = w - sin(th)*h1 + cos(th)*h2
term L = del[mu](H)^2/2 + del[mu](S)^2/2
  - lH/4*(H^2 - v^2)^2 - lS/4*(S^2 - w^2)^2 - lHS/4*(H^2 - v^2)*(S^2 - w^2)
""")
def singlet_mixing_angle(t: Theory) -> None:
    h1, h2, c, s = t.matter(real("h1")), t.matter(real("h2")), cos(-0.3), sin(-0.3)
    x = ((246 + c * h1 + s * h2) ** 2 - 246**2) / 492
    y = ((500 - s * h1 + c * h2) ** 2 - 500**2) / 1000
    t.add(-(125**2) / 2 * (c * x - s * y) ** 2, -(300**2) / 2 * (s * x + c * y) ** 2)


@model("""
parameter f = 10, lam = 0.5, msb = 2
scalar rho, a
let S = (f + rho + I*a)/sqrt(2)
term L = |del[mu](S)|^2 - lam/2*|S|^4 + (lam*f^2/2 - msb^2/2)*|S|^2 + msb^2/4*(S^2 + hc)
""")
def pseudo_goldstone(t: Theory) -> None:
    S = t.matter((10 + real("rho") + I * real("a")) / sqrt(2))
    t.add(-(abs2(S) ** 2) / 4, 23 * abs2(S), plus_hc(S**2))


@model("""
parameter m = 1e-3, fa = 1e9
scalar a { mass m }
let x = a/fa
term L = del[mu](a)^2/2 - m^2*fa^2*(x^2/2 - x^4/24 + x^6/720 - x^8/40320)
""")
def axion_cosine(t: Theory) -> None:
    a = t.matter(real("a"), mass=1e-3)
    t.add(1e-24 * a**4 / 24, -1e-42 * a**6 / 720, 1e-60 * a**8 / 40320)


@model("""
index Site = 1..3
parameter q = 3, eps = 0.2
scalar x[Site]
let link[j: Site] = x[j] - q*delta[j,1]*x[2] - q*delta[j,2]*x[3]
term L = del[mu](x[j])*del[mu](x[j])/2 + eps*(link[j]*link[j])^2 + link[1]^3 - link[3]^2*link[2]
""")
def clockwork_links(t: Theory) -> None:
    x = t.matter(real("x", 3))
    link = column(x[0] - 3 * x[1], x[1] - 3 * x[2], x[2])
    t.add(0.2 * (link @ link) ** 2, link[0] ** 3, -(link[2] ** 2) * link[1])


@model("""
index G = 1..2
parameter k[G] = (0.3, 0.9)
scalar x[G], y[G]
let J = k[i]*x[i]*y[i]
let V[i] = x[i]*(y[j]*y[j])
term kin = del[mu](x[i])^2/2 + del[mu](y[i])^2/2
term L = J^2 + k[i]*x[i]*J + V[j]*k[j] + V[i]*V[i]
""")
def dummy_indices_inside_let(t: Theory) -> None:
    x, y, k = t.matter(real("x", 2)), t.matter(real("y", 2)), column(0.3, 0.9)
    J = over(2, lambda i: k[i] * x[i] * y[i])
    t.add(J**2, (k @ x) * J, (k @ x) * (y @ y), (x @ x) * (y @ y) ** 2)


@model("""
parameter λ = 0.13, μ = 4, κ = -2
scalar φ { complex }, σ
term L = |del[ν](φ)|^2 + del[ν](σ)^2/2 − μ^2·|φ|^2 − λ·|φ|^4 − κ×σ×|φ|^2
""")
def pasted_greek(t: Theory) -> None:
    phi, s = t.matter(charged("φ"), mass=4), t.matter(real("σ"))
    t.add(-0.13 * abs2(phi) ** 2, 2 * s * abs2(phi))


@model("""
parameter g = 0.2 + 0.7*I { complex }, M = 3
scalar A { complex }, B { complex }, s
term kin = |del[mu](A)|^2 + |del[mu](B)|^2 + del[mu](s)^2/2
term F = -|g*A*B + M*s^2|^2 + |del[mu](A*s) - I*g*B*del[mu](s)|^2 - |(|A|^2 - I*s*B)|^2
""")
def moduli_of_sums(t: Theory) -> None:
    A, B, s, g = t.matter(charged("A")), t.matter(charged("B")), t.matter(real("s")), 0.2 + 0.7j
    t.add(-abs2(g * A * B + 3 * s**2), -abs2(abs2(A) - I * s * B))
    t.add(contract(lambda mu: abs2(d(A * s, mu) - I * g * B * d(s, mu))))


@model("""
index G = 1..2
parameter a[G] = (2, 3), b[G] = (0.5, -1)
scalar x[G], s
term kin = del[mu](x[i])^2/2 + del[mu](s)^2/2
term L = s*(a[i] + b[i])*x[i]^2 + s^2*x[i]*x[j]/(a[i] + a[j]) + s^3*sqrt(a[i])*(x[i] + b[i]*s)
  + s^2*x[i]*(1 + a[i]*s^3)*x[i]*s
""")
def indices_in_denominators(t: Theory) -> None:
    x, s, a, b = t.matter(real("x", 2)), t.matter(real("s")), (2, 3), (0.5, -1)
    t.add(over(2, lambda i, j: s**2 * x[i] * x[j] / (a[i] + a[j])))
    for i in range(2):
        t.add(s * (a[i] + b[i]) * x[i] ** 2, s**3 * sqrt(a[i]) * (x[i] + b[i] * s))
        t.add(s**3 * (1 + a[i] * s**3) * x[i] ** 2)
