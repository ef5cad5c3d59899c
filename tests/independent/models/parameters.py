"""Parameters: roots, conjugates, angles, signs, extreme numbers and --set."""

from cmath import acos, atan, cos, exp, log, pi, sin, sqrt

from catalogue import model
from notation import I, abs2, charged, column, conj, over, plus_hc, real, times
from theory import Theory


def powers(t: Theory, *couplings: complex) -> None:
    """A free scalar s, with these couplings of s^3, s^4 and so on."""
    s = t.matter(real("s"))
    t.add(*(c * s ** (n + 3) for n, c in enumerate(couplings)))


def complex_powers(t: Theory, *couplings: complex) -> None:
    """A free complex scalar S, with these couplings of S^3, S^4 and so on, and their conjugates."""
    S = t.matter(charged("S"))
    t.add_with_hc(*(c * S ** (n + 3) for n, c in enumerate(couplings)))


@model("""
parameter GF = 1.1663787e-5, aEWM1 = 127.9, MZ = 91.1876
parameter aEW = 1/aEWM1
parameter MW = sqrt(MZ^2/2 + sqrt(MZ^4/4 - Pi/sqrt(2)*aEW/GF*MZ^2))
parameter sw2 = 1 - (MW/MZ)^2, ee = sqrt(4*Pi*aEW), sw = sqrt(sw2), vev = 2*MW*sw/ee
scalar s
term L = del[mu](s)^2/2 + ee/sw*MW*s^3 + (vev^2*sqrt(2)*GF - 1)*s^4 + MW^2/vev^2*s^5
""")
def fermi_constant_scheme(t: Theory) -> None:
    v2, MZ = 1 / (sqrt(2) * 1.1663787e-5), 91.1876
    MW2 = MZ**2 / 2 * (1 + sqrt(1 - 4 * pi / 127.9 * v2 / MZ**2))
    powers(t, 2 * MW2 / sqrt(v2), 0, MW2 / v2)


@model("""
parameter x = 3
scalar s
term L = del[mu](s)^2/2 + (sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))*s^3 + (sqrt(3 - 2*sqrt(2)) - 1 + sqrt(2))*s^4
  + (sqrt(5 + 2*sqrt(6)) + sqrt(2) - sqrt(3))*s^5 + sqrt(x + sqrt(x + sqrt(x)))*s^6
""")
def denested_radicals(t: Theory) -> None:
    powers(t, 0, 2 * sqrt(2) - 2, 2 * sqrt(2), sqrt(3 + sqrt(3 + sqrt(3))))


@model("""
parameter mu = -200, M2 = 150
parameter sgn = mu/sqrt(mu^2)
scalar s
term L = del[mu](s)^2/2 + (1 - sgn)*s^3 + (sqrt(mu^2) + mu)*s^4 + (sqrt(mu^2*M2^2) - mu*M2)*s^5
""")
def sign_of_mu(t: Theory) -> None:
    powers(t, 2, 0, 60000)


@model("""
parameter m1 = 3, m2 = 7
parameter dm = m1 - m2
scalar s
term L = del[mu](s)^2/2 + (sqrt(dm^2) - dm)*s^3 + (sqrt((m1 - m2)^2) + m1 - m2)*s^4
  + (sqrt(m1^2 - 2*m1*m2 + m2^2) + m2 - m1)*s^5 + (dm^2)^(3/2)*s^6
""")
def modulus_of_a_mass_splitting(t: Theory) -> None:
    powers(t, 8, 0, 8, 64)


@model("""
parameter th = 2.5
parameter sn = sin(th), cs = sqrt(1 - sn^2)
scalar s
term L = del[mu](s)^2/2 + (cs - cos(th))*s^3 + (asin(sn) - th)*s^4 + (atan(tan(th)) - th)*s^5
  + (acos(cos(2*th)) - 2*th)*s^6
""")
def angle_in_second_quadrant(t: Theory) -> None:
    powers(t, -2 * cos(2.5), pi - 5, -pi, 2 * pi - 10)


@model("""
parameter tb = 10
parameter beta = atan(tb), alpha = beta - acos(0.1)
scalar s
term L = del[mu](s)^2/2 + cos(alpha)/sin(beta)*s^3 + sin(beta - alpha)*s^4 + cos(2*beta)*sin(alpha + beta)*s^5
  + (cos(beta) - 1/sqrt(1 + tb^2))*s^6
""")
def tan_beta_and_alignment(t: Theory) -> None:
    b = atan(10)
    a = b - acos(0.1)
    powers(t, cos(a) / sin(b), sqrt(0.99), cos(2 * b) * sin(a + b), 0)


@model("""
parameter a = 4, b = 9, c = 2
parameter th = atan(2*c/(a - b))/2
scalar s
term L = del[mu](s)^2/2 + ((a - b)*sin(2*th) - 2*c*cos(2*th))*s^3 + sin(th)*s^4
  + (cos(2*th) - (a - b)/sqrt((a - b)^2 + 4*c^2))*s^5 + sin(th/2)^2*cos(3*th)*s^6
""")
def half_angle_of_arctangent(t: Theory) -> None:
    th = atan(-0.8) / 2
    powers(t, 0, sin(th), 10 / sqrt(41), sin(th / 2) ** 2 * cos(3 * th))


@model("""
parameter s13 = 0.15, s23 = 0.75, dCP = 197*Pi/180
parameter Ue3 = s13*exp(-I*dCP), Um3 = s23*sqrt(1 - s13^2)
scalar S { complex }
term kin = |del[mu](S)|^2
term L = Ue3*Um3*S^3 + (Ue3 - conj(Ue3))*S^4 + (|Ue3|^2 - s13^2)*S^5 + exp(I*dCP/2)^3*S^6 + hc
""")
def dirac_phase_in_degrees(t: Theory) -> None:
    delta = 197 * pi / 180
    Ue3 = 0.15 * exp(-I * delta)
    complex_powers(t, Ue3 * 0.75 * sqrt(1 - 0.0225), Ue3 - conj(Ue3), 0, exp(1.5j * delta))


@model("""
parameter w = exp(2*Pi*I/3)
scalar S { complex }
term kin = |del[mu](S)|^2
term L = (1 + w + w^2)*S^3 + (w - conj(w)^2)*S^4 + (w - conj(w))*S^5 + (2*cos(Pi/5) - (1 - sqrt(5))/2)*S^6
  + (exp(I*Pi/4) + (1 + I)/sqrt(2))*S^7 + hc
""")
def roots_of_unity(t: Theory) -> None:
    complex_powers(t, 0, 0, I * sqrt(3), sqrt(5), sqrt(2) * (1 + I))


@model("""
parameter z = -3 + 4*I { complex }
parameter r = sqrt(z), mod = sqrt(z*conj(z))
scalar S { complex }
term kin = |del[mu](S)|^2
term L = r*S^3 + z/mod*S^4 + (sqrt(z^2) - z)*S^5 + (r*conj(r) - mod)*S^6 + hc
""")
def root_of_a_complex_input(t: Theory) -> None:
    complex_powers(t, 1 + 2j, -0.6 + 0.8j, 6 - 8j, 0)


@model("""
parameter mt = 173, mh = 500
parameter tau = 4*mt^2/mh^2, beta = sqrt(1 - tau)
parameter ftau = -1/4*(log((1 + beta)/(1 - beta)) - I*Pi)^2
parameter A = tau*(1 + (1 - tau)*ftau)
scalar S { complex }
term kin = |del[mu](S)|^2
term L = A*S^3 + hc
""")
def loop_function_above_threshold(t: Theory) -> None:
    tau = 4 * 173**2 / 500**2
    beta = sqrt(1 - tau)
    complex_powers(t, tau * (1 - (1 - tau) * (log((1 + beta) / (1 - beta)) - I * pi) ** 2 / 4))


@model("""
parameter m = 5, M = 3, x = -2
scalar S { complex }
term kin = |del[mu](S)|^2
term L = sqrt(M^2 - m^2)*S^3 + log(x)*S^4 + (sqrt(x)*sqrt(M - m) - sqrt(x*(M - m)))*S^5 + hc
""")
def below_threshold_roots_and_logs(t: Theory) -> None:
    complex_powers(t, 4j, log(2) + I * pi, -4)


@model("""
parameter as0 = 0.118, MZ = 91.19, Q = 1000, nf = 5
parameter b0 = 11 - 2*nf/3
parameter as = as0/(1 + as0*b0/(4*Pi)*log(Q^2/MZ^2)), Lam = MZ*exp(-2*Pi/(b0*as0))
scalar s
term L = del[mu](s)^2/2 + sqrt(4*Pi*as)*s^3 + Lam*s^4 + exp(12/23*log(as/as0))*s^5
  + (log(Q/MZ) + log(MZ) - log(Q))*s^6
""")
def running_coupling(t: Theory) -> None:
    ratio = 1 / (1 + 0.118 * 23 / 3 / (2 * pi) * log(1000 / 91.19))
    powers(
        t, sqrt(4 * pi * 0.118 * ratio), 91.19 * exp(-6 * pi / 23 / 0.118), ratio ** (12 / 23), 0
    )


@model("""
parameter k = 2.4e18, krc = 11.27, cL = 0.6
parameter warp = exp(-Pi*krc), prof = sqrt((1 - 2*cL)/(1 - exp(-(1 - 2*cL)*Pi*krc)))
let sh = (exp(cL) - exp(-cL))/2, ch = (exp(cL) + exp(-cL))/2
scalar s
term L = del[mu](s)^2/2 + k*warp*s^3 + prof*s^4 + (ch^2 - sh^2)*s^5 + warp^4*s^6
""")
def warped_hierarchy(t: Theory) -> None:
    warp = exp(-pi * 11.27)
    powers(t, 2.4e18 * warp, sqrt(-0.2 / (1 - warp**-0.2)), 1, warp**4)


@model("""
parameter MPl = 2.435e18, H0 = 1.4e-42, tiny = 1e-120
scalar s
term L = del[mu](s)^2/2 + H0^2/MPl*s^3 + tiny*s^4 + ((1 + 1e-40) - 1)*s^5 + 6.02e+23*MPl^4*s^6
""")
def cosmological_scales(t: Theory) -> None:
    powers(t, 1.4e-42**2 / 2.435e18, 1e-120, 1e-40, 6.02e23 * 2.435e18**4)


@model("""
parameter a = 0, b = 0, th = 0, c = 2
scalar s
term L = del[mu](s)^2/2 + (c + a)*s^3 + cos(th)*s^4 + (sqrt(a^2 + c^2) + b/c)*s^5 + (exp(a) + sqrt(b))*s^6
""")
def zero_defaults(t: Theory) -> None:
    powers(t, 2, 1, 2, 1)


@model(
    """
parameter m = 2, M = 5, th = 0.3, k = 1
parameter r = m/M
scalar s
term L = del[mu](s)^2/2 + (sqrt(m^2) + k*m)*s^3 + r*s^4 + sin(th)*s^5 + (sqrt(r^2*M^2) - m)*s^6
""",
    "--set",
    "m=-3/2",
    "--set",
    "th=Pi/6",
    "--set",
    "k=2*M",
)
def set_negative_and_formulas(t: Theory) -> None:
    powers(t, 1.5 - 15, -0.3, 0.5, 3)


@model(
    """
index G = 1..2
parameter y = 1 { complex }, w[G] = (1, 2), g = 0.5
parameter yy = y^2*conj(y)
scalar S { complex }
term kin = |del[mu](S)|^2
term L = yy*S^3 + w[i]*w[i]*g*S^4 + y/conj(y)*S^5 + hc
""",
    "--set",
    "y=2-I",
    "--set",
    "w=3",
    "--set",
    "g=1e-30",
)
def set_complex_and_indexed(t: Theory) -> None:
    complex_powers(t, 5 * (2 - I), 18e-30, (2 - I) / (2 + I))


@model("""
index G = 1..3
parameter O[G,G] = ((2/3, -1/3, 2/3), (2/3, 2/3, -1/3), (1/3, -2/3, -2/3)) { orthogonal }
scalar x[G]
let y[i] = O[i,j]*x[j]
let det = O[1,1]*(O[2,2]*O[3,3] - O[2,3]*O[3,2]) - O[1,2]*(O[2,1]*O[3,3] - O[2,3]*O[3,1])
  + O[1,3]*(O[2,1]*O[3,2] - O[2,2]*O[3,1])
term L = del[mu](y[i])^2/2 + (y[i]*y[i])^2 + y[1]*y[2]*y[3] + (1 - det)*x[1]^5
""")
def improper_rotation(t: Theory) -> None:
    x = real("x", 3)
    y = t.matter(times(((2, -1, 2), (2, 2, -1), (1, -2, -2)), x) / 3)
    t.add((x @ x) ** 2, y[0] * y[1] * y[2], 2 * x[0] ** 5)


@model("""
index G = 1..3
let w = (-1 + I*sqrt(3))/2
parameter U[G,G] = ((1/sqrt(3), 1/sqrt(3), 1/sqrt(3)), (1/sqrt(3), w/sqrt(3), w^2/sqrt(3)),
                    (1/sqrt(3), w^2/sqrt(3), w/sqrt(3))) { unitary }
parameter k[G] = (1, 2, 4)
scalar x[G] { complex }, s
let y[i] = U[i,j]*x[j]
term kin = |del[mu](y[i])|^2 + del[mu](s)^2/2 + s*k[i]*|y[i]|^2 + s^2*|y[i]|^2
term L = s*y[i]*y[i] + hc
""")
def trimaximal_mixing(t: Theory) -> None:
    U = [[exp(2j * pi * i * j / 3) / sqrt(3) for j in range(3)] for i in range(3)]
    y, s = t.matter(times(U, charged("x", 3))), t.matter(real("s"))
    t.add(s * over(3, lambda i: 2**i * abs2(y[i])), s**2 * abs2(y), plus_hc(s * (y @ y)))


@model("""
index G = 1..2
parameter a = 0.4, b = 1.1
parameter R[G,G] = ((cos(a + I*b), sin(a + I*b)), (-sin(a + I*b), cos(a + I*b)))
parameter m[G] = (0.01, 0.05), M[G] = (100, 300)
parameter Y[i: G, j: G] = I*sqrt(M[i])*R[i,j]*sqrt(m[j])
scalar N[G] { complex }, n[G] { complex }, s
term kin = |del[mu](N[i])|^2 + |del[mu](n[i])|^2 + del[mu](s)^2/2
term L = Y[i,j]*dag(N[i])*n[j]*s + Y[k,i]*Y[k,j]/M[k]*n[i]*n[j]*s + hc
""")
def casas_ibarra(t: Theory) -> None:
    N, n, s = t.matter(charged("N", 2)), t.matter(charged("n", 2)), t.matter(real("s"))
    c, sn = cos(0.4 + 1.1j), sin(0.4 + 1.1j)
    rotated = times(((c, sn), (-sn, c)), column(0.1 * n[0], sqrt(0.05) * n[1]))
    t.add_with_hc(I * s * (10 * conj(N[0]) * rotated[0] + sqrt(300) * conj(N[1]) * rotated[1]))
    t.add_with_hc(-s * (0.01 * n[0] ** 2 + 0.05 * n[1] ** 2))


@model("""
parameter M = 10, m1 = 3, m2 = 4
let kallen = M^4 + m1^4 + m2^4 - 2*M^2*m1^2 - 2*M^2*m2^2 - 2*m1^2*m2^2
parameter p = sqrt(kallen)/(2*M), E1 = sqrt(p^2 + m1^2), E2 = sqrt(p^2 + m2^2)
scalar s
term L = del[mu](s)^2/2 + (E1 + E2 - M)*s^3 + (E1 - E2 + M)*s^4 + (E1 + E2 + M)*s^5 + p^3*s^6
""")
def two_body_kinematics(t: Theory) -> None:
    powers(t, 0, 9.3, 20, (4.65**2 - 9) ** 1.5)


@model("""
parameter x = 0.6, y = 3
scalar s
term L = del[mu](s)^2/2 + (asin(x) + acos(x))*s^3 + (atan(y) + atan(1/y) - Pi/2)*s^4
  + tan(asin(x))*cos(2*acos(x))*s^5 + (cos(atan(-y)) + sin(acos(-x)))*s^6 + (4*atan(1) + acos(-1))*s^7
""")
def inverse_trigonometric_identities(t: Theory) -> None:
    powers(t, pi / 2, 0, 0.75 * -0.28, 1 / sqrt(10) + 0.8, 2 * pi)


@model("""
parameter ph = 4, z = -1 - I { complex }
parameter arg = -I*log(z/sqrt(z*conj(z)))
scalar S { complex }
term kin = |del[mu](S)|^2
term L = (sqrt(exp(I*ph)) - exp(I*ph/2))*S^3 + (log(exp(I*ph)) - I*ph)*S^4 + arg*S^5
  + (log(z^2) - 2*log(z))*S^6 + hc
""")
def phases_across_the_cut(t: Theory) -> None:
    complex_powers(t, -2 * exp(2j), -2j * pi, -0.75 * pi, 2j * pi)


@model("""
index G = 1..3
parameter m[G] = (2, -3, 0.5), q[G] = (3, 2, 0), e = 0.22
parameter Y[i: G, j: G] = exp((q[i] + q[j])*log(e))
scalar x[G], s
term kin = del[mu](x[i])^2/2 + del[mu](s)^2/2
term L = s*Y[i,j]*x[i]*x[j] + s^2*(sqrt(m[i]^2) - m[i])*x[i]^2
""")
def froggatt_nielsen_powers(t: Theory) -> None:
    x, s = t.matter(real("x", 3)), t.matter(real("s"))
    t.add(s * (column(0.22**3, 0.22**2, 1) @ x) ** 2, 6 * s**2 * x[1] ** 2)


@model("""
parameter gamma = 0.3, delta = 1.2, sigma = 2, D = 0.8, F = 0.46, T = 5, f = 7, eps = -0.01, E = 3, i = 2
scalar s
term L = del[mu](s)^2/2 + (D + F)/f*s^3 + gamma*delta*sigma*s^4 + T*eps*s^5 + E^2*i*s^6
""")
def parameters_named_as_functions(t: Theory) -> None:
    powers(t, 0.18, 0.72, -0.05, 18)


@model("""
index G = 1..2
parameter th = 0.3
parameter R[G,G] = ((cos(th), sin(th)), (sin(th), -cos(th))) { orthogonal }
parameter V[G,G] = ((0, I), (I, 0)) { unitary, switch }, P[G,G] = ((0.6, 0.8*I), (0.8*I, 0.6)) { unitary }
scalar S { complex }
term kin = |del[mu](S)|^2
term L = (R[i,i] + R[1,2] + R[2,1])*S^3 + V[i,j]*P[j,i]*S^4 + P[i,k]*P[j,k]*R[i,j]*S^5
  + (P[1,1]*P[2,2] - P[1,2]*P[2,1] + |P[1,2]|^2 + |P[2,2]|^2)*S^6 + P[i,k]*conj(P[k,j])*P[j,i]*S^7 + hc
""")
def traces_of_mixing_matrices(t: Theory) -> None:
    complex_powers(t, 2 * sin(0.3), 1.2, 1.92j * sin(0.3), 2, 1.2)


@model("""
parameter m1 = 3, m2 = 4, M = 5, th = 0.6435011087932843868
relation M^2 = m1^2 + m2^2
relation tan(th) = m1/m2
scalar s
term L = del[mu](s)^2/2 + (M*sin(th) + m1)*s^3 + (M^2 - m2^2)*s^4 + (M*cos(th) + m2)*s^5
""")
def inputs_tied_by_relations(t: Theory) -> None:
    powers(t, 6, 9, 8)


@model("""
parameter a = 2, b = 8, x = 0.5
scalar s
term L = del[mu](s)^2/2 + (sqrt(a*b) + sqrt(a)*sqrt(b))*s^3 + (sqrt(1/(a - b)^2) - 1/(a - b))*s^4
  + (sqrt(log(x)^2) - log(x))*s^5 + (sqrt((1 - cos(10*x))/2) + sin(5*x))*s^6 + (sqrt(sin(b/a)^2) - sin(b/a))*s^7
""")
def roots_of_negative_functions(t: Theory) -> None:
    powers(t, 8, 1 / 3, 2 * log(2), 2 * sin(2.5), -2 * sin(4))


@model("""
parameter tau = 0.5, x = 2
scalar S { complex }
term kin = |del[mu](S)|^2
term L = asin(1/sqrt(tau))^2*conj(asin(1/sqrt(tau))^2)*S^3 + (acos(x) - conj(acos(x)))^2*S^4 + atan(I*tau)*S^5 + hc
""")
def inverse_functions_outside_their_range(t: Theory) -> None:
    complex_powers(
        t, (pi**2 / 4 + log(1 + sqrt(2)) ** 2) ** 2, -4 * log(2 + sqrt(3)) ** 2, I * log(3) / 2
    )
