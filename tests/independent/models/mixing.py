"""Masses and mixing matrices from `diagonalise`, with hierarchies and degeneracies."""

from cmath import atan, cos, sin, sqrt
from typing import Any

from catalogue import model
from notation import (
    Column, Matrix, abs2, bar, cc, charged, column, conj, current, dagger, dirac, dot, eps, grad,
    left, majorana, real, right, times,
)
from theory import Theory, is_self_conjugate


def majorana_mixing(t: Theory, M: Matrix) -> Any:
    """The left-handed fields that the Majorana mass matrix M mixes into n, with their free terms."""
    U = t.spectrum.symmetric(M, "m", "U")
    psi = t.matter(times(dagger(U), left(majorana("n", len(M)))))
    t.add_with_hc(-bar(cc(psi)) @ times(M, psi) / 2)
    return psi


def dirac_mixing(t: Theory, M: Matrix) -> tuple[Any, Any]:
    """The fields of -bar(R) M L + h.c., with their free terms."""
    U, V = t.spectrum.general(M, "m", "U", "V")
    f = dirac("f", len(M))
    L, R = t.matter(times(dagger(V), left(f))), t.matter(times([*zip(*U)], right(f)))
    t.add_with_hc(-bar(R) @ times(M, L))
    return L, R


def scalar_mixing(t: Theory, M: Matrix, particles: Any, *fixed: int) -> Any:
    """The fields that the matrix M of squared masses mixes into the particles."""
    x = t.matter(times(dagger(t.spectrum.hermitian(M, "m", "U", *fixed)), particles))
    t.add(-conj(x) @ times(M, x) / (2 if is_self_conjugate(particles) else 1))
    return x


@model("""
index S = 1..2
parameter y = 0.7, v = 174, MR = 1e14
parameter m[S], U[S,S] { unitary }
diagonalise ((0, y*v), (y*v, MR)) { masses m, mixing U, symmetric }
fermion n[S] { majorana, mass m }
scalar h
let nuL = conj(U[k,1])*left(n[k]), NR = U[k,2]*right(n[k])
term free = I*bar(nuL)*gamma[mu]*del[mu](nuL) + I*bar(NR)*gamma[mu]*del[mu](NR) + del[mu](h)^2/2
term L = -y*(v + h/sqrt(2))*bar(NR)*nuL - MR/2*bar(NR)*cc(NR) + hc
""")
def grand_unified_seesaw(t: Theory) -> None:
    psi, h = majorana_mixing(t, ((0, 121.8), (121.8, 1e14))), t.matter(real("h"))
    t.add_with_hc(-0.7 / sqrt(2) * h * bar(cc(psi[1])) * psi[0])


@model("""
index S = 1..3
parameter mD = 10, M = 1000, muS = 1e-6
parameter m[S], U[S,S] { unitary }
diagonalise ((0, mD, 0), (mD, 0, M), (0, M, muS)) { masses m, mixing U, symmetric }
fermion n[S] { majorana, mass m }
scalar h, J
let w[a] = conj(U[k,a])*left(n[k])
term free = I*bar(w[a])*gamma[mu]*del[mu](w[a]) + del[mu](h)^2/2 + del[mu](J)^2/2
term L = -mD*(1 + h/246)*bar(cc(w[1]))*w[2] - M*bar(cc(w[2]))*w[3] - (muS + I*J)/2*bar(cc(w[3]))*w[3] + hc
""")
def inverse_seesaw(t: Theory) -> None:
    w = majorana_mixing(t, ((0, 10, 0), (10, 0, 1000), (0, 1000, 1e-6)))
    h, J = t.matter(real("h")), t.matter(real("J"))
    t.add_with_hc(-10 / 246 * h * bar(cc(w[0])) * w[1], -0.5j * J * bar(cc(w[2])) * w[2])


@model("""
index S = 1..3
parameter a = 3, b = 4*I { complex }
parameter m[S], U[S,S] { unitary }
diagonalise ((0, a, b), (a, 0, 0), (b, 0, 0)) { masses m, mixing U, symmetric }
fermion n[S] { majorana, mass m }
scalar s
let e = conj(U[k,1])*left(n[k]), mu = conj(U[k,2])*left(n[k]), tau = conj(U[k,3])*left(n[k])
term free = I/2*bar(n[k])*gamma[nu]*del[nu](n[k]) + del[nu](s)^2/2
term L = -bar(cc(e))*(a*mu + b*tau) + s*bar(cc(mu))*tau + hc
""")
def one_massless_and_two_degenerate(t: Theory) -> None:
    w, s = majorana_mixing(t, ((0, 3, 4j), (3, 0, 0), (4j, 0, 0))), t.matter(real("s"))
    t.add_with_hc(s * bar(cc(w[1])) * w[2])


@model("""
index S = 1..3
parameter MS = -80, MD = 200, y1 = 30, y2 = 20 + 10*I { complex }
parameter M[S,S] = ((MS, y1, y2), (y1, 0, MD), (y2, MD, 0))
parameter m[S], U[S,S] { unitary }
diagonalise ((M[1,1], M[1,2], M[1,3]), (M[2,1], M[2,2], M[2,3]), (M[3,1], M[3,2], M[3,3])) { masses m, mixing U, symmetric }
fermion n[S] { majorana, mass m }
scalar h
let w[a] = conj(U[k,a])*left(n[k])
term free = I*bar(w[a])*gamma[mu]*del[mu](w[a]) + del[mu](h)^2/2
term current = del[mu](h)*(bar(w[2])*gamma[mu]*w[2] - bar(w[3])*gamma[mu]*w[3])
term L = -M[a,b]/2*bar(cc(w[a]))*w[b] - h/246*bar(cc(w[1]))*(y1*w[2] + y2*w[3]) + hc
""")
def singlet_doublet_matrix(t: Theory) -> None:
    y = 20 + 10j
    w, h = majorana_mixing(t, ((-80, 30, y), (30, 0, 200), (y, 200, 0))), t.matter(real("h"))
    t.add(dot(grad(h), current(w[1], w[1]) - current(w[2], w[2])))
    t.add_with_hc(-h / 246 * bar(cc(w[0])) * (30 * w[1] + y * w[2]))


@model("""
index S = 1..2
parameter mt = 170, x = 50*I { complex }, MT = 1500
parameter m[S], U[S,S] { unitary }, V[S,S] { unitary }
diagonalise ((mt, 0), (x, MT)) { masses m, mixing (U, V) }
fermion f[S] { mass m }
scalar h
let fL[a] = conj(V[k,a])*left(f[k]), fR[a] = U[k,a]*right(f[k])
term free = I*bar(f[k])*gamma[mu]*del[mu](f[k]) + del[mu](h)^2/2
term L = -(1 + h/246)*(mt*bar(fR[1]) + x*bar(fR[2]))*fL[1] - MT*bar(fR[2])*fL[2] + hc
""")
def top_partner_mixing(t: Theory) -> None:
    (L, R), h = dirac_mixing(t, ((170, 0), (50j, 1500))), t.matter(real("h"))
    t.add_with_hc(-h / 246 * (170 * bar(R[0]) + 50j * bar(R[1])) * L[0])


@model("""
index S = 1..3
parameter A = 1e-7, B = 1e-2, Cc = 173
parameter m[S], U[S,S] { unitary }, V[S,S] { unitary }
diagonalise ((0, I*A, 0), (-I*A, 0, B), (0, 2*B, Cc)) { masses m, mixing (U, V) }
fermion f[S] { mass m }
scalar s
let L[a] = conj(V[k,a])*left(f[k]), R[a] = U[k,a]*right(f[k])
term free = I*bar(f[k])*gamma[mu]*del[mu](f[k]) + del[mu](s)^2/2
term texture = -I*A*(1 + 3*s)*(bar(R[1])*L[2] - bar(R[2])*L[1]) - B*(1 + s)*(bar(R[2])*L[3] + 2*bar(R[3])*L[2])
  - Cc*bar(R[3])*L[3] + hc
""")
def fritzsch_texture(t: Theory) -> None:
    L, R = dirac_mixing(t, ((0, 1e-7j, 0), (-1e-7j, 0, 0.01), (0, 0.02, 173)))
    s = t.matter(real("s"))
    t.add_with_hc(-s * bar(R) @ times(((0, 3e-7j, 0), (-3e-7j, 0, 0.01), (0, 0.02, 0)), L))


@model("""
index S = 1..3
parameter k = 5
parameter m[S], U[S,S] { unitary }, V[S,S] { unitary }
diagonalise ((k, k, k), (k, k, k), (k, k, k)) { masses m, mixing (U, V) }
fermion f[S] { mass m }
scalar s
let L[a] = conj(V[n,a])*left(f[n]), R[a] = U[n,a]*right(f[n])
term free = I*bar(f[n])*gamma[mu]*del[mu](f[n]) + del[mu](s)^2/2
term L3 = -k*bar(R[1] + R[2] + R[3])*(L[1] + L[2] + L[3]) + s*bar(R[a])*L[a] + hc
""")
def democratic_masses(t: Theory) -> None:
    (L, R), s = dirac_mixing(t, [[5] * 3] * 3), t.matter(real("s"))
    t.add_with_hc(s * bar(R) @ L)


@model("""
index S = 1..3
parameter m[S], U[S,S] { orthogonal }, a = 100, b = -30, c = 400, e = 55
diagonalise ((a, b, 0), (b, c, e), (0, e, a)) { masses m, mixing U }
scalar H[S] { mass m }
let x[i] = U[k,i]*H[k]
term L = del[mu](x[i])^2/2 - (a*x[1]^2 + c*x[2]^2 + a*x[3]^2)/2 - b*x[1]*x[2] - e*x[2]*x[3]
  - x[1]*x[2]*x[3] - (x[i]*x[i])^2/4
""")
def three_real_scalars(t: Theory) -> None:
    x = scalar_mixing(t, ((100, -30, 0), (-30, 400, 55), (0, 55, 100)), real("H", 3))
    t.add(-x[0] * x[1] * x[2], -((x @ x) ** 2) / 4)


@model("""
index S = 1..2
index G = 1..2
parameter mL[G] = (300, 500), mR = 300, X[G] = (10*I, 2e4 - 1e4*I)
parameter m[S,G], U[G,S,S] { unitary }
diagonalise ((mL[g]^2, conj(X[g])), (X[g], mR^2)) { masses m[s,g], mixing U[g] }
scalar sf[S,G] { complex, mass m }, h
let fL[g] = conj(U[g,s,1])*sf[s,g], fR[g] = conj(U[g,s,2])*sf[s,g]
term L = |del[mu](sf[s,g])|^2 + del[mu](h)^2/2 - mL[g]^2*|fL[g]|^2 - mR^2*|fR[g]|^2
  - ((1 + h/246)*X[g]*dag(fR[g])*fL[g] + hc)
""")
def sfermions_for_each_generation(t: Theory) -> None:
    sf, h = charged("sf", 2, 2), t.matter(real("h"))
    for g, (mL, X) in enumerate(((300, 10j), (500, 2e4 - 1e4j))):
        x = scalar_mixing(t, ((mL**2, conj(X)), (X, 9e4)), column(sf[0][g], sf[1][g]), g + 1)
        t.add_with_hc(-h / 246 * X * conj(x[1]) * x[0])


@model("""
index S = 1..4
parameter m[S], U[S,S] { orthogonal }, M = 10, q = 3
diagonalise ((M^2, -q*M^2, 0, 0), (-q*M^2, (1 + q^2)*M^2, -q*M^2, 0), (0, -q*M^2, (1 + q^2)*M^2, -q*M^2),
             (0, 0, -q*M^2, q^2*M^2)) { masses m, mixing U }
scalar a[S] { mass m }
let p[j] = U[k,j]*a[k]
term L = del[mu](a[k])^2/2 - M^2/2*((p[1] - q*p[2])^2 + (p[2] - q*p[3])^2 + (p[3] - q*p[4])^2) + p[4]^3
""")
def clockwork_zero_mode(t: Theory) -> None:
    M = ((100, -300, 0, 0), (-300, 1000, -300, 0), (0, -300, 1000, -300), (0, 0, -300, 900))
    t.add(scalar_mixing(t, M, real("a", 4))[3] ** 3)


@model("""
index S = 1..2
parameter m[S], U[S,S] { unitary }, mh = 125, MG = 1e12, b = 1e13*I { complex }
diagonalise ((mh^2, b), (conj(b), MG^2)) { masses m, mixing U }
scalar H[S] { complex, mass m }
let A = conj(U[k,1])*H[k], B = conj(U[k,2])*H[k]
term L = |del[mu](H[k])|^2 - mh^2*|A|^2 - MG^2*|B|^2 - (b*dag(A)*B + hc) - |A|^2*|B|^2
""")
def light_and_superheavy_scalar(t: Theory) -> None:
    x = scalar_mixing(t, ((125**2, 1e13j), (-1e13j, 1e24)), charged("H", 2))
    t.add(-abs2(x[0]) * abs2(x[1]))


@model(
    """
index S = 1..3
parameter m[S], U[S,S] { unitary }, a = 5, b = 1
diagonalise ((a, I*b, -I*b), (-I*b, a, I*b), (I*b, -I*b, a)) { masses m, mixing U }
scalar z[S] { complex, mass m }
let x[i] = conj(U[k,i])*z[k]
term L = |del[mu](x[i])|^2 - a*|x[i]|^2
term hop = -I*b*(dag(x[1])*x[2] + dag(x[2])*x[3] + dag(x[3])*x[1]) + x[1]*x[2]*x[3] + hc
""",
    "--set",
    "b=-2",
)
def ring_with_flux_and_set(t: Theory) -> None:
    x = scalar_mixing(t, ((5, -2j, 2j), (2j, 5, -2j), (-2j, 2j, 5)), charged("z", 3))
    t.add_with_hc(x[0] * x[1] * x[2])


@model("""
parameter A = 9, B = 4, Cx = 2, th = atan(2*Cx/(A - B))/2
parameter m1 = sqrt((A + B + sqrt((A - B)^2 + 4*Cx^2))/2), m2 = sqrt((A + B - sqrt((A - B)^2 + 4*Cx^2))/2)
scalar h1 { mass m1 }, h2 { mass m2 }
let x = cos(th)*h1 - sin(th)*h2, y = sin(th)*h1 + cos(th)*h2
term L = del[mu](x)^2/2 + del[mu](y)^2/2 - A/2*x^2 - B/2*y^2 - Cx*x*y - x^2*y
""")
def two_by_two_in_closed_form(t: Theory) -> None:
    c, s, h1, h2 = cos(atan(0.8) / 2), sin(atan(0.8) / 2), real("h1"), real("h2")
    x, y = t.matter(c * h1 - s * h2, mass=3), t.matter(s * h1 + c * h2, mass=2)
    t.add(-2 * x * y, -(x**2) * y)


@model("""
index S = 1..6
parameter a = 1e-3, b = 2, c = 100, MR1 = 1e6, MR2 = 1e11, MR3 = -1e15
parameter m[S], U[S,S] { unitary }
diagonalise ((0, 0, 0, a, a, 0), (0, 0, 0, 0, b, I*b), (0, 0, 0, a, 0, c),
             (a, 0, a, MR1, 0, 0), (a, b, 0, 0, MR2, 0), (0, I*b, c, 0, 0, MR3)) { masses m, mixing U, symmetric }
fermion n[S] { majorana, mass m }
scalar h
let w[i] = conj(U[k,i])*left(n[k])
term free = I*bar(w[i])*gamma[mu]*del[mu](w[i]) + del[mu](h)^2/2
term L = -(1 + h/246)*(a*bar(cc(w[1]))*(w[4] + w[5]) + b*bar(cc(w[2]))*(w[5] + I*w[6]) + bar(cc(w[3]))*(a*w[4] + c*w[6]))
  - (MR1*bar(cc(w[4]))*w[4] + MR2*bar(cc(w[5]))*w[5] + MR3*bar(cc(w[6]))*w[6])/2 + hc
""")
def three_generation_seesaw(t: Theory) -> None:
    mD = ((1e-3, 1e-3, 0), (0, 2, 2j), (1e-3, 0, 100))
    MR = ((1e6, 0, 0), (0, 1e11, 0), (0, 0, -1e15))
    w = majorana_mixing(t, [(0, 0, 0, *row) for row in mD] + [a + b for a, b in zip(zip(*mD), MR)])
    t.add_with_hc(-t.matter(real("h")) / 246 * bar(cc(Column(w[:3]))) @ times(mD, Column(w[3:])))


@model("""
index S = 1..2
parameter M = 100, dM = 1e-9
parameter m[S], U[S,S] { unitary }
diagonalise ((dM, M), (M, 2*I*dM)) { masses m, mixing U, symmetric }
fermion n[S] { majorana, mass m }
scalar s
let w[i] = conj(U[k,i])*left(n[k])
term free = I*bar(w[i])*gamma[mu]*del[mu](w[i]) + del[mu](s)^2/2
term L = -M*bar(cc(w[1]))*w[2] - (dM + s)/2*bar(cc(w[1]))*w[1] - I*dM*bar(cc(w[2]))*w[2] + hc
""")
def resonant_pair(t: Theory) -> None:
    w = majorana_mixing(t, ((1e-9, 100), (100, 2e-9j)))
    t.add_with_hc(-t.matter(real("s")) / 2 * bar(cc(w[0])) * w[0])


@model("""
index S = 1..2
parameter Mw = 200, mu = 200, x = 0
parameter m[S], U[S,S] { unitary }, V[S,S] { unitary }
diagonalise ((Mw, x), (-x, -I*mu)) { masses m, mixing (U, V) }
fermion f[S] { mass m }
scalar s
let wm[a] = conj(U[k,a])*left(cc(f[k])), wp[a] = conj(V[k,a])*left(f[k])
term free = I*bar(f[k])*gamma[nu]*del[nu](f[k]) + del[nu](s)^2/2
term L = -Mw*bar(cc(wm[1]))*wp[1] + I*mu*bar(cc(wm[2]))*wp[2] - (x + s)*(bar(cc(wm[1]))*wp[2] - bar(cc(wm[2]))*wp[1]) + hc
""")
def degenerate_charginos(t: Theory) -> None:
    (L, R), s = dirac_mixing(t, ((200, 0), (0, -200j))), t.matter(real("s"))
    t.add_with_hc(-s * eps(bar(R), L))


@model("""
index S = 1..3
parameter a = 2, b = 1e-20
parameter m[S], U[S,S] { unitary }, V[S,S] { unitary }
diagonalise ((0, a, I*a), (0, 0, b), (0, 0, 0)) { masses m, mixing (U, V) }
fermion f[S] { mass m }
scalar s
let L[i] = conj(V[k,i])*left(f[k]), R[i] = U[k,i]*right(f[k])
term free = I*bar(f[k])*gamma[mu]*del[mu](f[k]) + del[mu](s)^2/2
term Y = -a*bar(R[1])*(L[2] + I*L[3]) - b*bar(R[2])*L[3] + s*bar(R[3])*L[1] + hc
""")
def nilpotent_mass_matrix(t: Theory) -> None:
    L, R = dirac_mixing(t, ((0, 2, 2j), (0, 0, 1e-20), (0, 0, 0)))
    t.add_with_hc(t.matter(real("s")) * bar(R[2]) * L[0])


@model("""
index S = 1..4
parameter a = 3, b = 4
parameter m[S], U[S,S] { unitary }
diagonalise ((0, 0, a, I*b), (0, 0, I*b, a), (a, I*b, 0, 0), (I*b, a, 0, 0)) { masses m, mixing U, symmetric }
fermion n[S] { majorana, mass m }
scalar s
let w[i] = conj(U[k,i])*left(n[k])
term free = I*bar(w[i])*gamma[mu]*del[mu](w[i]) + del[mu](s)^2/2
term L = -bar(cc(w[1]))*(a*w[3] + I*b*w[4]) - bar(cc(w[2]))*(I*b*w[3] + a*w[4]) + s*bar(cc(w[1]))*w[2] + hc
""")
def four_equal_majorana_masses(t: Theory) -> None:
    w = majorana_mixing(t, ((0, 0, 3, 4j), (0, 0, 4j, 3), (3, 4j, 0, 0), (4j, 3, 0, 0)))
    t.add_with_hc(t.matter(real("s")) * bar(cc(w[0])) * w[1])


@model(
    """
index S = 1..3
parameter m[S], U[S,S] { orthogonal }, a = 7, b = 1
diagonalise ((a, b, b), (b, a, b), (b, b, a)) { masses m, mixing U }
scalar H[S] { mass m }
let x[i] = U[k,i]*H[k]
term L = del[mu](x[i])^2/2 - a/2*x[i]^2 - b*(x[1]*x[2] + x[2]*x[3] + x[1]*x[3]) + x[1]*x[2]*x[3]
  + (x[1] - x[2])*(x[2] - x[3])*(x[3] - x[1])
""",
    "--set",
    "b=-2",
)
def degenerate_real_scalars(t: Theory) -> None:
    x = scalar_mixing(t, ((7, -2, -2), (-2, 7, -2), (-2, -2, 7)), real("H", 3))
    t.add(x[0] * x[1] * x[2], (x[0] - x[1]) * (x[1] - x[2]) * (x[2] - x[0]))
