// Each formula in matrices is compared with the same in explicit components or named indices.

#include "support/catch.h"
#include "support/models.h"

#include "algebra/point.h"
#include "check/diff/compare.h"

using namespace nlgf;

namespace {

/// An unbroken SU(2) x SU(2) x U(1), with a doublet, and particles for the multiplets below.
const std::string two_su2 = R"(
parameter g = 0.6, gR = 0.5, gB = 0.3, k = 0.7
vector W1, W2, W3, R1, R2, R3, B
group L = SU(2) { coupling g, field (W1, W2, W3) }
group R = SU(2) { coupling gR, field (R1, R2, R3) }
group Y = U(1) { coupling gB, field B }
term gauge = -F[mu,nu](L)^2/4 - F[mu,nu](R)^2/4 - F[mu,nu](Y)^2/4
scalar p1 { complex }, p2 { complex }
multiplet phi = (p1, p2) { L 2, Y 1/2 }
fermion e1, e2
multiplet E = (left(e1), left(e2)) { L 2, Y -1/2 }
term doublets = |D[mu](phi)|^2 + I*bar(E)*gamma[mu]*D[mu](E)
)";

const std::string triplet_particles =
    two_su2 + "scalar a { complex }, b { complex }, c { complex }\n";
const std::string triplet_matrix =
    triplet_particles + "multiplet X = matrix((b/sqrt(2), a), (c, -b/sqrt(2))) { L 3, Y 1 }\n";

const std::string bidoublet_particles = two_su2 + R"(
scalar a { complex }, b { complex }, c { complex }, d { complex }
multiplet ER = (right(e1), right(e2)) { R 2, Y -1/2 }
term more = I*bar(ER)*gamma[mu]*D[mu](ER)
)";

bool have_same_rules(const std::string& first, const std::string& second) {
  return compare({test::rules_of(first)}, {test::rules_of(second)}).agree();
}

/// Whether two formulas are equal, in a model in which `s` is a free scalar.
bool are_equal(const std::string& model, const std::string& first, const std::string& second) {
  CompileOptions options = test::with_bundled_models();
  options.check_symmetries = false;
  const VertexTable table =
      compile(test::model_source(model + "\nscalar s\nterm s = del[mu](s)^2/2 + s^3*((" + first +
                                 ") - (" + second + "))"),
              options);
  return std::ranges::none_of(table.vertices, [&](const Vertex& vertex) {
    return std::ranges::count(vertex.legs, *table.spectrum.find("s")) != 0;
  });
}

const std::string plain_numbers = R"(
index Flavour = 1..2
parameter a { complex }, b { complex }, c { complex }, d { complex }, x { complex }, y { complex }
parameter P[Flavour, Flavour] { complex }, m[Flavour]
let M = matrix((a, b), (c, d))
let u = (x, y)
)";

} // namespace

TEST_CASE("matrices of numbers are multiplied, transposed and traced") {
  const std::vector<std::pair<std::string, std::string>> identities = {
      {"Tr(M)", "a + d"},
      {"Tr(M^3)", "a^3 + d^3 + 3*b*c*(a + d)"},
      {"Tr(M*transpose(M))", "a^2 + b^2 + c^2 + d^2"},
      {"Tr(M*dag(M))", "|a|^2 + |b|^2 + |c|^2 + |d|^2"},
      {"|M|^2", "|a|^2 + |b|^2 + |c|^2 + |d|^2"},
      {"Tr(M*conj(M))", "|a|^2 + b*conj(c) + c*conj(b) + |d|^2"},
      {"Tr(M*(M + hc))", "Tr(M*M) + Tr(M*dag(M))"},
      {"Tr((M - x)^2)", "(a - x)^2 + (d - x)^2 + 2*b*c"},
      {"Tr(M*tau[2])", "I*(b - c)"},
      {"Tr(M*sigma[k])*Tr(M*tau[k])", "2*Tr(M^2) - Tr(M)^2"},
      {"Tr(tau[i]*tau[j]*tau[k])*eps[i,j,k]", "12*I"},
      {"Tr(dag(tilde(M))*M)", "2*(a*d - b*c)"},
      {"transpose(u)*M*u", "a*x^2 + (b + c)*x*y + d*y^2"},
      {"dag(u)*M*conj(u)", "a*conj(x)^2 + (b + c)*conj(x*y) + d*conj(y)^2"},
      {"Tr(u*dag(u)*M)", "conj(x)*(a*x + b*y) + conj(y)*(c*x + d*y)"},
      {"Tr(M*matrix(u*dag(u)))", "dag(u)*M*u"},
      {"eps(M*u, u)", "(a*x + b*y)*y - (c*x + d*y)*x"},
      {"|M*u|^2", "|a*x + b*y|^2 + |c*x + d*y|^2"},
      {"M[1,2] + M[i,j]*M[j,i] + M[2]*u", "b + Tr(M^2) + c*x + d*y"},
      {"Tr(matrix((tilde(u), u))*M)", "conj(y)*a + x*c - conj(x)*b + y*d"},
      {"Tr(matrix((M, u), (transpose(u), 1))^2)", "Tr(M^2) + 2*x^2 + 2*y^2 + 1"},
      {"Tr(matrix((x, M), (M, 0))^2)", "2*x^2 + 2*Tr(M^2)"},
      {"Tr(diag(x, y)*M) + Tr(diag(M, x)^2)", "x*a + y*d + Tr(M^2) + x^2"},
      {"Tr(P*diag(m)*dag(P))", "P[i,j]*m[j]*conj(P[i,j])"},
      {"matrix(transpose(m)*P)*u", "m[i]*(P[i,1]*x + P[i,2]*y)"},
  };
  for (const auto& [in_matrices, in_components] : identities) {
    INFO(in_matrices);
    CHECK(are_equal(plain_numbers, in_matrices, in_components));
  }
  CHECK_FALSE(are_equal(plain_numbers, "Tr(M*tau[2])", "I*(c - b)"));
}

TEST_CASE("generators as matrices have the commutators and Casimir operators of their group") {
  const std::string groups = "group G2 = SU(2), G3 = SU(3)\n";
  // Tr([T^a, T^b] T^c) f^abc = i C2(adjoint) C2(R) dim(R).
  for (const auto& [group, representation, casimir_times_size] :
       std::vector<std::tuple<std::string, std::string, std::string>>{{"G2", "2", "3/2"},
                                                                      {"G2", "-2", "3/2"},
                                                                      {"G2", "-4", "15"},
                                                                      {"G2", "adjoint", "6"},
                                                                      {"G3", "-3", "4"}}) {
    INFO(group << " " << representation);
    std::string model = groups;
    model.append("let t[a] = generator[a](").append(group).append(", ").append(representation);
    CHECK(are_equal(model + ")", "Tr(t[a]*t[a])", casimir_times_size));
    CHECK(are_equal(model + ")", "2*Tr(f[a,b,c](" + group + ")*t[a]*t[b]*t[c])",
                    std::string("I*").append(group, 1).append("*").append(casimir_times_size)));
  }
}

TEST_CASE("a complex triplet as a traceless matrix") {
  const std::string in_components = triplet_particles + R"(
multiplet X = (-a, b, c) { L 3, Y 1 }
let M = ((X[2]/sqrt(2), -X[1]), (X[3], -X[2]/sqrt(2)))
term x = |D[mu](X)|^2 + k*M[i,j]*conj(M[l,j])*M[l,n]*conj(M[i,n])
  + k^2*conj(phi[i])*M[i,j]*conj(M[l,j])*phi[l]
  + (k^3*phi[i]*eps[i,j]*conj(M[l,j])*phi[l] + k^4*bar(cc(E[i]))*eps[i,j]*M[j,l]*E[l] + hc))";
  const std::string terms = R"(
term x = Tr(dag(D[mu](X))*D[mu](X)) + k*Tr((dag(X)*X)^2) + k^2*dag(phi)*X*dag(X)*phi
  + (k^3*transpose(phi)*I*tau[2]*dag(X)*phi + k^4*bar(cc(E))*I*tau[2]*X*E + hc))";
  CHECK(have_same_rules(triplet_matrix + terms, in_components));
  CHECK(have_same_rules(triplet_particles +
                            "multiplet X = ((b/sqrt(2), a), (c, -b/sqrt(2))) { L adjoint, Y 1 }" +
                            terms,
                        in_components));
  CHECK_FALSE(
      have_same_rules(triplet_matrix + terms + "\nterm y = k*Tr(X^2)*Tr(dag(X)^2)", in_components));
}

TEST_CASE("D of a matrix is the commutator with the gauge field") {
  const std::string model = triplet_matrix + R"(
term x = |D[mu](X)|^2
let W[mu] = (W1[mu]*tau[1] + W2[mu]*tau[2] + W3[mu]*tau[3])/2
let DX[mu] = del[mu](X) - I*g*(W[mu]*X - X*W[mu]) - I*gB*B[mu]*X)";
  CHECK(are_equal(model, "|D[mu](X) - DX[mu]|^2", "0"));
  CHECK(are_equal(model, "Tr(dag(X)*T[a](L, X))*dag(phi)*T[a](L, phi)",
                  "dag(phi)*(X*dag(X) - dag(X)*X)*phi/2"));
}

TEST_CASE("real and Majorana triplets, and an octet, as matrices") {
  const std::string real = two_su2 + "scalar x1, x2, x3\n";
  CHECK(have_same_rules(real + R"(
multiplet X = (x1*tau[1] + x2*tau[2] + x3*tau[3])/2 { L 3 }
term x = Tr(D[mu](X)^2) + k*dag(phi)*X*phi + k^2*Tr(X^4))",
                        real + R"(
multiplet X = (x1, x2, x3) { L adjoint }
term x = D[mu](X)^2/2 + k*X[a]*dag(phi)*T[a](L, phi) + k^2*(X^2)^2/8)"));

  const std::string fermions =
      two_su2 + "fermion n1 { majorana }, n2 { majorana }, n3 { majorana }\n";
  CHECK(have_same_rules(fermions + R"(
multiplet S = right(n1*tau[1] + n2*tau[2] + n3*tau[3])/sqrt(2) { L adjoint }
term x = I*Tr(bar(S)*gamma[mu]*D[mu](S))
  + (k*bar(E)*S*tilde(phi) - k^2/2*Tr(bar(S)*transpose(cc(S))) + hc))",
                        fermions + R"(
multiplet S = right((n1, n2, n3)) { L adjoint }
term x = I*bar(S)*gamma[mu]*D[mu](S)
  + (k*sqrt(2)*bar(E)*T[a](L, tilde(phi))*S[a] - k^2/2*bar(S)*cc(S) + hc))"));

  const std::string octet = R"(
parameter k = 1
group G = SU(3)
scalar x1, x2, x3, x4, x5, x6, x7, x8
let x = (x1, x2, x3, x4, x5, x6, x7, x8)
multiplet X = x[a]*generator[a](G, 3) { G adjoint }
term x = Tr(del[mu](X)^2) + k*Tr(X^3))";
  // Tr X^3 = d_abc x^a x^b x^c/4, with d_118 = 1/sqrt(3) and d_247 = -1/2.
  CHECK(test::mismatches(test::rules_of(octet),
                         "vertex x1 x1 x8 = 3/2*I*k/sqrt(3)\n"
                         "vertex x2 x4 x7 = -3/4*I*k\n") == test::no_mismatches);
}

TEST_CASE("a bidoublet as a matrix") {
  // Times eps from the right, a (2, -2) is a (2, 2).
  const std::string in_components = bidoublet_particles + R"(
multiplet Bi = ((b, -a), (d, -c)) { L 2, R 2 }
let P[i,j] = Bi[i,l]*eps[l,j]
let Pt[i,j] = eps[i,l]*eps[j,n]*conj(P[l,n])
term x = |D[mu](Bi)|^2 + k*conj(P[i,j])*P[i,l]*conj(P[n,l])*P[n,j]
  + (k^2*(Pt[i,j]*conj(P[i,j]))^2 + bar(E[i])*(k^3*P[i,j] + k^4*Pt[i,j])*ER[j] + hc))";
  const std::string terms = R"(
term x = Tr(dag(D[mu](P))*D[mu](P)) + k*Tr(dag(P)*P*dag(P)*P)
  + (k^2*Tr(tilde(P)*dag(P))^2 + bar(E)*(k^3*P + k^4*tau[2]*conj(P)*tau[2])*ER + hc))";
  for (const std::string value : {"matrix((a, b), (c, d))", "((a, b), (c, d))"}) {
    std::string model = bidoublet_particles;
    model.append("multiplet P = ").append(value).append(" { L 2, R -2 }").append(terms);
    CHECK(have_same_rules(model, in_components));
  }
}

TEST_CASE("the columns of a matrix may differ in their charge") {
  const std::string particles = triplet_particles + "scalar z, w { complex }\n";
  CHECK(have_same_rules(particles + R"(
multiplet X = matrix((c~, w, a), (-b~, z, b), (a~, -w~, c)) { L 3, Y (-1, 0, 1) }
term x = Tr(dag(D[mu](X))*D[mu](X))/2)",
                        particles + R"(
multiplet chi = (a, b, c) { L 3, Y 1 }, xi = (w, z, -w~) { L 3 }
term x = |D[mu](chi)|^2 + |D[mu](xi)|^2/2)"));
}

TEST_CASE("a multiplet in the conjugate representation is the conjugate of one in the plain") {
  const auto model = [](const std::string& multiplet, const std::string& plain) {
    return triplet_particles + "multiplet X = " + multiplet + "\nlet Z = " + plain +
           "\nterm x = |D[mu](X)|^2 + k*dag(Z)*T[a](L, Z)*dag(phi)*T[a](L, phi)";
  };
  const std::string plain = model("(a, b, c) { L 3, Y 1 }", "X");
  CHECK(have_same_rules(model("(a~, b~, c~) { L -3, Y -1 }", "conj(X)"), plain));
  CHECK_FALSE(have_same_rules(model("(a~, b~, c~) { L 3, Y -1 }", "conj(X)"), plain));

  const std::string doublet = two_su2 + "scalar a { complex }, b { complex }\n";
  CHECK(have_same_rules(
      doublet + "multiplet X = (a, b) { L -2, Y -1/2 }\nterm x = |D[mu](X)|^2 + (k*(X*phi)^2 + hc)",
      doublet + "multiplet X = (b, -a) { L 2, Y -1/2 }\n"
                "term x = |D[mu](X)|^2 + (k*eps(X, phi)^2 + hc)"));
}

TEST_CASE("a multiplet may state its colour, which is checked") {
  const auto model = [](const std::string& multiplet) {
    return "index Colour = 1..3, Gluon = 1..8\nparameter g = 1\nvector G[Gluon]\n"
           "group C = SU(3) { coupling g, field G, index Colour }\nscalar S[Colour] { complex }\n"
           "term x = -F[mu,nu](C)^2/4 + |D[mu](X)|^2\nmultiplet X = " +
           multiplet;
  };
  CHECK(have_same_rules(model("S~ { C -3 }"), model("S { C 3 }")));
  CHECK_THAT(test::refusal_of(model("S { C -3 }")), Catch::Contains("model.lag:7:21") &&
                                                        Catch::Contains("are a 3 of C") &&
                                                        Catch::Contains("its antiparticle"));
  CHECK_THAT(test::refusal_of(model("S~ { C adjoint }")), Catch::Contains("are a -3 of C"));
}

TEST_CASE("indices take sums and products") {
  const std::string model = R"(
index Two = 1..2, Four = 1..4
parameter U[Four, Four] { complex }, m[Two], n[Two], w[Four]
parameter low[i: Two] = w[i+2]
let high[i] = w[5-i]*m[i]
let pick[j] = w[j]^2
)";
  const std::vector<std::pair<std::string, std::string>> identities = {
      {"w[i+2]*m[i]", "w[3]*m[1] + w[4]*m[2]"},
      {"m[i]*w[i+0]*w[2*i]", "m[1]*w[1]*w[2] + m[2]*w[2]*w[4]"},
      {"w[1+2] + low[2] + high[1]", "w[3] + w[4] + w[4]*m[1]"},
      {"w[k]*U[k,i+2]*(m[i] + n[i])", "w[k]*(U[k,3]*(m[1] + n[1]) + U[k,4]*(m[2] + n[2]))"},
      {"w[i+2*(j-1)]*m[i]*n[j]", "(w[1]*m[1] + w[2]*m[2])*n[1] + (w[3]*m[1] + w[4]*m[2])*n[2]"},
      {"U[i+0,i+2]*delta[i: Two, i]", "U[1,3] + U[2,4]"},
      {"pick[Two+2]*m", "w[3]^2*m[1] + w[4]^2*m[2]"},
      {"w[k]*m[i]*delta[k,i+1]", "w[2]*m[1] + w[3]*m[2]"},
      {"(w[i+2]*m[i])^2", "(w[3]*m[1] + w[4]*m[2])^2"},
  };
  for (const auto& [computed, written] : identities) {
    INFO(computed);
    CHECK(are_equal(model, computed, written));
  }
  CHECK_FALSE(are_equal(model, "w[i+1]*m[i]", "w[3]*m[1] + w[4]*m[2]"));
}

TEST_CASE("a seesaw with a block matrix and shifted indices") {
  const std::string particles = R"(
index Flavour = 1..2, State = 1..4
parameter mD[Flavour, Flavour] = ((1, 2), (3*I, 5)), MR[Flavour] = (70, 110), y = 0.1
parameter m[State], U[State, State] { unitary }
fermion n[State] { majorana, mass m }
scalar h
term free = I/2*bar(n[k])*gamma[mu]*del[mu](n[k]) + del[mu](h)^2/2
term masses = -(1 + y*h)*mD[i,j]*bar(cc(nu[i]))*N[j] - MR[i]/2*bar(cc(N[i]))*N[i] + hc
)";
  const std::string targets = " { masses m, mixing U, symmetric }\n";
  const std::string by_hand = particles + R"(
let x[j] = conj(U[k,j])*left(n[k])
let nu[i] = delta[i: Flavour, 1]*x[1] + delta[i,2]*x[2]
let N[i] = delta[i: Flavour, 1]*x[3] + delta[i,2]*x[4]
diagonalise ((0, 0, mD[1,1], mD[1,2]), (0, 0, mD[2,1], mD[2,2]),
             (mD[1,1], mD[2,1], MR[1], 0), (mD[1,2], mD[2,2], 0, MR[2])))" +
                              targets;
  const std::string shifted = particles + R"(
multiplet nu[i: Flavour] = conj(U[k,i+0])*left(n[k])
let N[i: Flavour] = conj(U[k,i+2])*left(n[k])
)";
  const std::string blocks = "((0, mD), (transpose(mD), diag(MR)))";
  CHECK(have_same_rules(shifted + "diagonalise " + blocks + targets, by_hand));
  CHECK(
      have_same_rules(shifted + "let M = matrix" + blocks + "\ndiagonalise M" + targets, by_hand));
  CHECK_THAT(
      test::refusal_of(shifted + "diagonalise ((0, transpose(mD)), (mD, diag(MR)))" + targets),
      Catch::Contains("mass term"));
}

TEST_CASE("a later file replaces a mass matrix") {
  const auto charginos = [](const std::string& more) {
    const VertexTable table = test::rules_of("include \"mssm.lag\"\n" + more);
    NumericPoint point(table.parameters);
    return std::pair(
        table.parameters.diagonalisations.size(),
        point.evaluate(symbol("MCha", {Index::value(1)}) * symbol("MCha", {Index::value(2)})));
  };
  // At tan(beta) = 1 the product of the masses is the determinant M2 mu - MW^2.
  const auto [count, product] = charginos(R"(
parameter TB = 1, MW = 80
diagonalise ((Mino2, sqrt(2)*MW*SB), (sqrt(2)*MW*CB, MUE)) { masses MCha, mixing (UCha, VCha) })");
  CHECK(count == 6);
  CHECK(product.real() == Approx(300 * 400 - 80 * 80));
  CHECK_THAT(
      test::refusal_of("include \"mssm.lag\"\n"
                       "diagonalise ((1, 0), (0, 2)) { masses MSf[s,3,g], mixing USf[3,g] }"),
      Catch::Contains("the mass term of 'su'"));
}

TEST_CASE("a model keeps its own meaning of the words for matrices") {
  const std::string own = R"(
index Two = 1..2
parameter Tr = 2, diag[Two] = (3, 5), transpose = 7
let tau = (11, 13), matrix = (17, 19), generator[i] = diag[i]
)";
  CHECK(are_equal(own, "Tr*diag[2]*transpose*tau[2]*matrix[1]*generator[1]",
                  "Tr*diag[2]*transpose*13*17*diag[1]"));
  CHECK(are_equal(own, "Tr(diag(Tr, 1)*sigma[3])", "Tr - 1"));
  CHECK(are_equal("fermion tau\nterm t = I*bar(tau)*gamma[mu]*del[mu](tau)", "Tr(tau[a]*tau[a])",
                  "6"));
  // Two implicit indices are contracted by their groups, unless they are declared as a matrix.
  const std::string plain =
      "group L = SU(2), R = SU(2)\nscalar a, b, c, d\n"
      "multiplet X = ((a, b), (c, d)) { L 2, R 2 }\nterm x = |del[mu](X)|^2/2";
  CHECK(are_equal(plain, "dag(X)*X", "a^2 + b^2 + c^2 + d^2"));
  CHECK(are_equal(plain, "Tr(dag(X)*X*tau[1])", "2*(a*b + c*d)"));
}

TEST_CASE("a wrong shape is refused at its place") {
  const std::string model = triplet_matrix + R"(index Two = 1..2, Four = 1..4
parameter P[Two, Two], w[Four], m[Two], U[Two, Two] { unitary }
multiplet Bi = matrix((a, b), (c, p1)) { L 2, R -2 }
fermion n[Two]
)";
  const std::string line = "model.lag:" + std::to_string(std::ranges::count(model, '\n') + 1) + ":";
  const std::vector<std::tuple<std::string, int, std::string>> refusals = {
      {"term x = dag(X)*X", 10, "a 2 x 2 matrix, and not a number"},
      {"term x = Tr(dag(phi)*phi)", 10, "a trace needs a square matrix, and this is a number"},
      {"term x = Tr(matrix((1, 2, 3), (4, 5, 6)))", 10, "this is a 2 x 3 matrix"},
      {"term x = Tr(Bi)", 10, "joins an index of L and one of R"},
      {"term x = Tr(Bi*Bi)", 16, "joins an index of R and one of L"},
      {"term x = Tr(Bi + X)", 18, "have an index of R and one of L"},
      {"term x = phi*X*phi", 14, "a column of 2 cannot be multiplied by a 2 x 2 matrix"},
      {"term x = Tr(X*diag(1, 2, 3))", 15, "cannot be multiplied by a 3 x 3 matrix"},
      {"term x = Tr(X + phi)", 17, "a column of 2 cannot be added to a 2 x 2 matrix"},
      {"term x = phi*dag(phi)*X", 23, "could be a number or a matrix"},
      {"term x = Tr(X^-1)", 13, "must be a positive integer"},
      {"term x = eps(X, phi)", 10, "needs a doublet, and has a 2 x 2 matrix"},
      {"term x = X*((1, 0), (0, 1))", 12, "is not declared as a matrix"},
      {"term x = bar(n)*matrix(P)*n", 17, "does not act on an index that is left out"},
      {"term x = tau[4]", 14, "from 1 to 3"},
      {"term x = generator[a](Y, 2)", 23, "only an SU(N) without an index"},
      {"term x = generator[a](L, 0)", 26, "SU(2) has the representations"},
      {"let x = tilde(diag(1, 2, 3))", 9, "and has a 3 x 3 matrix"},
      {"let x = (X, X)", 10, "cannot stand in a plain list"},
      {"let x = matrix((1, 2), (3, 4, 5))", 24, "this has 3 entries, and the first 2"},
      {"let x = matrix((X, diag(1, 2, 3)))", 20, "another beside it has 2 rows"},
      {"let x = matrix((X, 1), (0, 1))", 20, "this block is 2 x 1"},
      {"multiplet Z = matrix((a, b), (c, a)) { L 3 }", 15, "must be traceless"},
      {"multiplet Z = matrix((a, b), (c, a)) { L 4 }", 15, "ask for 4 components"},
      {"multiplet Z = matrix((a, b), (c, a)) { L 2, R 2, Y (1, 2) }", 52, "none from the right"},
      {"multiplet Z = matrix((e1, e2), (e2, e1)) { L 2, Y (1, 2) }", 51, "only bosons"},
      {"multiplet Z[i, mu] = m[i]*B[mu]", 16, "one Lorentz index, which stands first"},
      {"multiplet Z[i: Two] = w[i]*a", 25, "write i+0"},
      {"term x = m[i]*w[i+3]", 17, "reaches 5, but must lie between 1 and 4"},
      {"term x = m[i]*w[i/2]", 19, "an integer, or a sum or product"},
      {"term x = w[i+1]*w[i+2]", 12, "delta[i: Type, i]"},
      {"let x[i] = w[i+1]", 14, "write [i: Type] on the left side"},
      {"term x = phi[i+1]", 14, "takes no arithmetic"},
      {"diagonalise matrix((P, m)) { masses m, mixing U }", 13, "this is 2 x 3"},
      {"diagonalise X { masses m, mixing U }", 13, "without fields"},
  };
  for (const auto& [text, column, message] : refusals) {
    INFO(text);
    CHECK_THAT(test::refusal_of(model + text),
               Catch::Contains(line + std::to_string(column) + ":") && Catch::Contains(message));
  }
}
