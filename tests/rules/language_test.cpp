#include "support/catch.h"
#include "support/models.h"
#include "support/paths.h"
#include "support/sandbox.h"

using namespace nlgf;

namespace {

const std::string with_sm = "include \"sm.lag\"\n";

} // namespace

// The expected vertices are derived by hand: i times the coefficient, with del -> -i p.

TEST_CASE("+= gives an included multiplet one more charge") {
  const std::string model =
      "include \"qed.lag\"\nscheme none\nparameter gX = 0.1\nvector X\n"
      "group U1X = U(1) { coupling gX, field X }\nterm dark = -F[mu,nu](U1X)^2/4\n";
  // D = del - i g Q X.
  CHECK(test::mismatches(
            test::rules_of(model + "multiplet psi += { U1X 3 }"),
            "vertex el~ el X[mu] = 3*I*gX*gamma[mu]\nvertex el~ el A[mu] = -I*EL*gamma[mu]") ==
        test::no_mismatches);
  const auto refusal = [&](const char* line) { return test::refusal_of(model + line); };
  CHECK_THAT(refusal("multiplet psi += { U1 3 }"), Catch::Contains("'U1' stands here twice"));
  CHECK_THAT(refusal("multiplet psi += el { U1X 3 }"), Catch::Contains("charges, not components"));
  CHECK_THAT(refusal("multiplet EL += { U1X 3 }"), Catch::Contains("there is no multiplet 'EL'"));
  CHECK_THAT(refusal("term dark += { U1X 3 }"), Catch::Contains("no attribute"));
}

TEST_CASE("a gauge with non-linear terms in the functions of the photon and the Z") {
  const VertexTable table = test::rules_of(with_sm + R"(
parameter ga = 0, gb = 0, gc = 0
gaugefix A += ga*A[mu]*Z[mu] + gb*chip*chim
gaugefix Z += gc*Wp[mu]*Wm[mu])");
  const std::string expected = R"(
vertex A[mu] A[nu] Z[rho] = -ga/xiA*(p1[mu]*g[nu,rho] + p2[nu]*g[mu,rho])
vertex A[mu] A[nu] Z[rho] Z[si] = -I*ga^2/xiA*(g[mu,rho]*g[nu,si] + g[mu,si]*g[nu,rho])
vertex chip chim A[mu] = I*EL*(p1[mu] - p2[mu]) - gb/xiA*p3[mu]
vertex chi3 Wp[mu] Wm[nu] = I*MZ*gc*g[mu,nu]
vertex cA~ cA Z[mu] = -ga*p2[mu]
vertex cA~ cZ A[mu] = -ga*p2[mu]
vertex cA~ cWm Wp[mu] A[nu] = -ga*EL*CW/SW*g[mu,nu]
vertex cA~ cWp chim = I*gb*MW
vertex cZ~ cWp Wm[mu] = I*EL*CW/SW*p1[mu] - gc*p2[mu]
)";
  CHECK(test::mismatches(table, expected) == test::no_mismatches);
  CHECK(test::mismatches(table, "vertex cA~ cA Z[mu] = ga*p2[mu]\n").size() == 1);
}

TEST_CASE("one more scalar") {
  const VertexTable table = test::rules_of(with_sm + R"(
parameter MX = 200, kx = 0.1
scalar Xp/Xm
multiplet X = Xp { U1Y 1 }
term extra = |D[mu](X)|^2 - MX^2*|X|^2 - kx*(|phi|^2 - v^2/2)*|X|^2)",
                                           1);
  CHECK(test::mismatches(table, R"(
vertex Xp Xm A[mu] = I*EL*(p1[mu] - p2[mu])
vertex Xp Xm Z[mu] = -I*EL*SW/CW*(p1[mu] - p2[mu])
vertex Xp Xm A[mu] Z[nu] = -2*I*EL^2*SW/CW*g[mu,nu]
vertex Xp Xm h = -2*I*kx*MW*SW/EL
vertex Xp Xm chip chim = -I*kx
counterterm Xp Xm = -I*(dZXp1*(dot(p1,p2) + MX^2) + dMXsq1)
)") == test::no_mismatches);
  const Particle& added = table.spectrum[*table.spectrum.find("Xp")];
  CHECK(added.mass == symbol("MX"));
  CHECK(added.charge == 1);
  CHECK(added.feynarts_class == 4);
}

TEST_CASE("constants get TeX names, and a default name gives way to a written one") {
  const ParameterTable parameters =
      test::rules_of(with_sm + "scalar H\nterm x = del[mu](H)^2/2", 2).parameters;
  CHECK(parameters.find("dMWsq1")->tex == "\\delta {m_W}^2");
  CHECK(parameters.find("dZHH2")->tex == "\\delta^{(2)} Z_{\\mathrm{HH}}");
}

TEST_CASE("a triplet, in the spin basis and as the adjoint") {
  const std::string start = with_sm + "parameter MX = 200\nscalar Xp/Xm, X0\n";
  const std::string end = "\nterm extra = |D[mu](X)|^2/2 - MX^2/2*|X|^2";
  const std::string expected = R"(
vertex Xp Xm Z[mu] = I*EL*CW/SW*(p1[mu] - p2[mu])
vertex X0 X0 Wp[mu] Wm[nu] = 2*I*EL^2/SW^2*g[mu,nu]
vertex Xp Xp Wm[mu] Wm[nu] = -2*I*EL^2/SW^2*g[mu,nu]
)";
  for (const std::string multiplet :
       {"(-Xp, X0, Xm) { SU2L 3 }",
        "((Xp + Xm)/sqrt(2), I*(Xp - Xm)/sqrt(2), X0) { SU2L adjoint }"}) {
    CHECK(test::mismatches(test::rules_of(start + "multiplet X = " + multiplet + end), expected) ==
          test::no_mismatches);
  }
}

TEST_CASE("written gauge indices, generators and implicit ones mean the same") {
  const std::string start = with_sm + "parameter k = 1\nlet x = |phi|^2\nterm extra = k*(";
  const VertexTable nothing = test::rules_of(start + "0)");
  // Fierz's identity for SU(2), and the definitions of tilde and eps.
  for (const std::string zero :
       {"dag(phi[a])*phi[a] - x", "(dag(phi)*T[a](SU2L, phi))^2 - x^2/4",
        "|phi[1]|^2 + |phi[2]|^2 - x", "eps(tilde(phi), phi) - x", "eps[a,b]*phi[a]*phi[b]",
        "F[mu,nu,a](SU2L)*F[mu,nu,a](SU2L) - F[al,be](SU2L)^2",
        "(eps[a,b,c] - f[a,b,c](SU2L))*F[mu,nu,a](SU2L)*F[nu,rho,b](SU2L)*F[rho,mu,c](SU2L)",
        "dag(phi)*D[mu](D[mu](phi)) + |D[nu](phi)|^2"}) {
    INFO(zero);
    CHECK(test::rules_of(start + zero + ")").vertices.size() == nothing.vertices.size());
  }
  CHECK_THAT(test::refusal_of(start + "(dag(phi)*T[a](SU2L, phi))^2 - x^2/2)"),
             Catch::Contains("tadpole"));
}

TEST_CASE("a Majorana fermion") {
  const VertexTable table = test::rules_of(R"(
parameter m = 1, y = 1 { complex }, a = 1
fermion N { majorana }
scalar S
term free = I/2*bar(N)*gamma[mu]*del[mu](N) - m/2*bar(N)*N + del[mu](S)^2/2
term yukawa = y*S*bar(cc(left(N)))*left(N) + hc
term currents = a*S*del[mu](S)*bar(N)*gamma[mu]*(1 + gamma5)*N)");
  // The vector current of a Majorana fermion vanishes.
  CHECK(test::mismatches(table, R"(
vertex N N S = 2*I*(y*PL + conj(y)*PR)
vertex N N S S = 2*a*(slash(p3) + slash(p4))*gamma5
)") == test::no_mismatches);
  CHECK(table.spectrum.particles[0].mass == symbol("m"));
}

TEST_CASE("flavour indices are summed where they repeat") {
  const VertexTable table = test::rules_of(R"(
index Flavour = 1..2
parameter m[Flavour] = (1, 2), y[Flavour] = 1, R[Flavour, Flavour] { orthogonal }
scalar S[Flavour], X
let turned[i] = R[i,j]*S[j]
term free = del[mu](turned[i])^2/2 - m[i]^2/2*S[i]^2 + del[mu](X)^2/2
term more = X*(1 + y[i]^2)*S[i]*S[i] + y[i]*y[i]*X^3 + (S[i]*S[i])^2 + X^2*S[1])");
  CHECK(test::mismatches(table, R"(
vertex X S[i] S[i] = 2*I*(1 + y[i]^2)
vertex X X X = 6*I*(y[1]^2 + y[2]^2)
vertex S[i] S[j] S[k] S[l] = 8*I*(delta[i,j]*delta[k,l] + delta[i,k]*delta[j,l] + delta[i,l]*delta[j,k])
vertex X X S[i] = 2*I*delta[i,1]
)") == test::no_mismatches);
}

TEST_CASE("the Wess-Zumino model follows from its superpotential") {
  const VertexTable table = test::rules_of(R"(
parameter m = 1, y = 1
scalar z { complex }
fermion chi { majorana }
multiplet Z = z, psi = left(chi)
superfield Z = psi
superpotential W = m/2*Z^2 + y/6*Z^3
term kinetic = |del[mu](Z)|^2 + I*bar(psi)*gamma[mu]*del[mu](psi))");
  CHECK(test::mismatches(table, R"(
vertex chi chi z = -I*y*PL
vertex z z z~ = -I*m*y
vertex z z z~ z~ = -I*y^2
)") == test::no_mismatches);
  CHECK(table.spectrum.particles[0].mass == table.spectrum.particles[1].mass);
}

TEST_CASE("the other sign of the covariant derivative turns the coupling") {
  CHECK(test::mismatches(
            test::rules_of("include \"qed.lag\"\ngroup U1 = U(1) { coupling EL, field A, sign 1 }"),
            "vertex el~ el A[mu] = I*EL*gamma[mu]\n") == test::no_mismatches);
}

TEST_CASE("a mass matrix that is diagonal by a declared relation is checked with the inputs") {
  const std::string model = R"(
parameter a = 3, b = 1, c = 1
parameter s = sin(theta), k = cos(theta)
relation tan(2*theta) = 2*c/(a - b)
scalar X, Y
let U = k*X - s*Y, V = s*X + k*Y
term free = (del[mu](U)^2 + del[mu](V)^2 - a*U^2 - b*V^2)/2 - c*U*V
parameter theta = )";
  CHECK(test::refusal_of(model + "0.39269908").empty());
  CHECK_THAT(test::refusal_of(model + "0.39"), Catch::Contains("'X' mixes with 'Y'"));
}

TEST_CASE("the program starts CLN and GiNaC when a model needs them") {
  const test::Sandbox sandbox;
  const auto [coupling, expected] = GENERATE(
      table<std::string, std::string>({{"2^100", "1267650600228229401496703205376"},
                                       {"100000000000000000000001", "100000000000000000000001"},
                                       {"(a^2 - b^2)/(a + b)", "I*(a - b)"}}));
  sandbox.write("x.lag", "parameter a, b\nscalar S\nterm x = del[mu](S)^2/2 + S^3/6*" + coupling);
  CHECK_THAT(sandbox.run({"x.lag", "--vertex", "S S S"}).out, Catch::Contains(expected));
}

TEST_CASE("the bytes do not depend on the order of terms, dummy names, directory or locale") {
  const test::Sandbox sandbox;
  std::string model = test::read_file(test::source_path("models/sm.lag"));
  REQUIRE(sandbox.shell("mkdir plain changed").exit_code == 0);
  sandbox.write("plain/sm.lag", model);
  const std::size_t first = model.find("term gauge");
  model.erase(first, model.find("parameter xiA") - first);
  sandbox.write("changed/sm.lag", R"(
term yukawa = -(bar(Q[p])*phi*dR[q]*MQD[q]*CKM[p,q] + bar(Q[q])*tilde(phi)*uR[q]*MQU[q]
                + bar(L[n])*lR[n]*phi*MLE[n])/v*sqrt(2) + hc
term right = I*(bar(dR[x])*gamma[r]*D[r](dR[x]) + bar(uR[y])*gamma[s]*D[s](uR[y])
                + bar(lR[x])*gamma[s]*D[s](lR[x]))
term higgs = -(dag(phi)*phi)^2*lambda + dag(phi)*phi*mu2 + dag(D[a](phi))*D[a](phi)
term left = bar(Q[k])*gamma[t]*D[t](Q[k])*I + I*bar(L[j])*gamma[u]*D[u](L[j])
term gauge = -(F[b,a](U1Y)^2 + F[b,a](SU2L)*F[b,a](SU2L))/4
)" + model);
  REQUIRE(sandbox.shell("cd plain && LC_ALL=C nlgf-rules sm.lag -o X.mod").exit_code == 0);
  REQUIRE(
      sandbox.shell("LC_ALL=de_DE.UTF-8 nlgf-rules changed/sm.lag -o changed/X.mod").exit_code ==
      0);
  CHECK(sandbox.read("plain/X.mod") == sandbox.read("changed/X.mod"));
  CHECK(sandbox.read("plain/X.gen") == sandbox.read("changed/X.gen"));
}
