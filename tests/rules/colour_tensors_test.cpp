#include "support/catch.h"
#include "support/models.h"
#include "support/sandbox.h"

#include "algebra/colour.h"
#include "check/diff/compare.h"

using namespace nlgf;

namespace {

const std::string triplet_diquark = R"(include "sm-qcd.lag"
scheme none
parameter MDq = 300, y = 0.1
scalar Dq[Colour] { complex, mass MDq }
multiplet DQ[a] = Dq[a] { U1Y -1/3 }
term diquark = |D[mu](DQ[a])|^2 - MDq^2*|DQ[a]|^2
term udd = y*eps[a,b,c]*bar(cc(right(uq[1,a])))*right(dq[1,b])*DQ[c] + hc
)";

const std::string octet_with_d = R"(include "sm-qcd.lag"
scheme none
parameter MO = 300, kO = 1e-4
scalar O[Gluon] { mass MO }
term octet = D[mu](O[a])^2/2 - MO^2/2*O[a]^2 + kO*d[a,b,c](SU3C)*O[a]*F[mu,nu,b](SU3C)*F[mu,nu,c](SU3C)
)";

const std::string sextet_diquark = "include \"sextet-diquark.lag\"\n";

/// Gluons alone, and an index for sextets.
const std::string sextet_group = R"(index Colour = 1..3
index Gluon = 1..8
index Sextet = 1..6
parameter g = 1, M = 100
vector G[Gluon]
group C = SU(3) { coupling g, field G, index Colour, sextet Sextet }
term gluons = -1/4*F[mu,nu](C)^2
gaugefix G = rxi
)";

std::string with_text(std::string text, const std::string& part, const std::string& other) {
  REQUIRE(text.find(part) != std::string::npos);
  return text.replace(text.find(part), part.size(), other);
}

} // namespace

TEST_CASE("the colour tensors have their textbook values") {
  using enum InvariantTensor;
  // Gell-Mann, Phys. Rev. 125 (1962) 1067.
  CHECK(tensor_entry(symmetric_constant, 3, 1, 1, 8) == sqrt(Expr(3)).inverse());
  CHECK(tensor_entry(symmetric_constant, 3, 8, 8, 8) == -sqrt(Expr(3)).inverse());
  CHECK(tensor_entry(symmetric_constant, 3, 2, 4, 7) == Expr(Rational(-1, 2)));
  CHECK(tensor_entry(epsilon, 3, 2, 3, 1) == Expr(1));
  CHECK(tensor_entry(epsilon, 3, 3, 2, 1) == Expr(-1));
  CHECK(tensor_entry(epsilon, 3, 1, 3, 1).is_zero());

  const int n = GENERATE(3, 4);
  const auto norm = [&](InvariantTensor tensor) {
    std::vector<Index> k;
    for (const TensorSlot slot : properties_of(tensor).slots) {
      k.push_back(Index::named(static_cast<int>(k.size()), range_of(slot, n)));
    }
    const Expr value = invariant_tensor(tensor, n, k[0], k[1], k[2]);
    return colour_sum(value, value, k);
  };
  CHECK(norm(symmetric_constant) == Expr(Rational((n * n - 4) * (n * n - 1), n)));
  CHECK(norm(clebsch_gordan) == Expr(n * (n + 1) / 2));
  // The Dynkin index is (n + 2)/2.
  CHECK(norm(sextet_generator) == Expr(Rational((n + 2) * (n * n - 1), 2)));
}

TEST_CASE("the normal form knows the symmetries of the colour tensors") {
  using enum InvariantTensor;
  const auto [a, b, c] = std::array{Index::named(0, 8), Index::named(1, 8), Index::named(2, 8)};
  const auto [i, j, k] = std::array{Index::named(3, 3), Index::named(4, 3), Index::named(5, 3)};
  const Index sextet = Index::named(6, 6);
  CHECK(invariant_tensor(symmetric_constant, 3, c, a, b) ==
        invariant_tensor(symmetric_constant, 3, b, a, c));
  CHECK(invariant_tensor(epsilon, 3, j, i, k) == -invariant_tensor(epsilon, 3, i, j, k));
  CHECK(invariant_tensor(clebsch_gordan, 3, sextet, j, i) ==
        invariant_tensor(clebsch_gordan, 3, sextet, i, j));
  const Expr product =
      invariant_tensor(clebsch_gordan, 3, sextet, i, j) * invariant_tensor(epsilon, 3, i, j, k);
  CHECK(sum_over(sum_over(product, i), j).is_zero());
}

TEST_CASE("decays through eps, K6 and d have their colour factors") {
  // The factors are 2 for eps, 1 for K6 and 5/3 for d. Two equal quarks double the vertex, and
  // a term k O F F gives 8 k^2 M^4 without colour.
  const auto [model, process, formula] = GENERATE(table<std::string, std::string, std::string>(
      {{triplet_diquark, "Dq~ -> u d", "-2*y^2*(MD^2 - MDq^2 + MU^2)"},
       {sextet_diquark, "six -> u u", "-4*lamR[1,1]^2*(2*MU^2 - MSix^2)"},
       {octet_with_d, "O -> G G", "40*MO^4*kO^2/3"}}));
  const test::Sandbox box;
  box.write("m.lag", model);
  CHECK_THAT(box.run({"amplitude", "m.lag", process, "--formula"}).out,
             Catch::Contains("|M|^2 = " + formula + "\n"));
  for (const char* file : {"m.vtx", "m.json", "m.mod"}) {
    CAPTURE(process, file);
    const test::Outcome written = box.run({"m.lag", "-o", file});
    if (model == sextet_diquark && std::string(file) == "m.mod") {
      CHECK_THAT(written.err, Catch::Contains("have no colour sextets"));
    } else {
      CHECK(box.run({"diff", "m.lag", file}).exit_code == 0);
    }
  }
}

TEST_CASE("UFO gets the colour tensors that fit the colours of the legs") {
  // As in sextet_diquarks and triplet_diquarks of MadGraph's model database.
  const auto [model, legs, tensor] = GENERATE(table<std::string, std::string, std::string>(
      {{triplet_diquark, "P.d, P.u, P.Dq]", "'Epsilon("},
       {triplet_diquark, "P.d__tilde__, P.u__tilde__, P.Dq__tilde__]", "'EpsilonBar("},
       {sextet_diquark, "P.u, P.u, P.six__tilde__]", "'K6Bar(3,"},
       {sextet_diquark, "P.u__tilde__, P.u__tilde__, P.six]", "'K6(3,"}}));
  const test::Sandbox box;
  box.write("m.lag", model);
  REQUIRE(box.run({"m.lag", "-o", "U", "--format", "ufo", "--max-legs", "3"}).exit_code == 0);
  const std::string text = box.read("U/vertices.py");
  const std::size_t vertex = text.find(legs);
  REQUIRE(vertex != std::string::npos);
  CHECK(text.find(tensor, vertex) == text.find('\'', vertex));
}

TEST_CASE("a term with the wrong colour tensor is not gauge invariant") {
  CHECK(test::refusal_of(triplet_diquark).empty());
  CHECK_THAT(test::refusal_of(with_text(with_text(triplet_diquark, "*DQ[c]", "*conj(DQ[c])"),
                                        "U1Y -1/3", "U1Y 1/3")),
             Catch::Contains("SU3C"));
  const std::string fields = sextet_group + R"(scalar S[Sextet] { complex }, q[Colour] { complex }
term free = |D[mu](S[A])|^2 + |D[mu](q[a])|^2
)";
  CHECK(test::refusal_of(fields + "term k = M*K6[A,a,b](C)*conj(S[A])*q[a]*q[b] + hc").empty());
  CHECK_THAT(test::refusal_of(fields + "term k = M*K6[A,a,b](C)*S[A]*q[a]*q[b] + hc"),
             Catch::Contains("invariant"));
}

TEST_CASE("both expanders agree on sextets") {
  const std::string text = sextet_group + R"(scalar S[Sextet] { complex }, q[Colour] { complex }
multiplet B[A] = S~[A] { C -6 }
term all = |D[mu](B[A])|^2 + |D[mu](q[a])|^2 + (M*K6[A,a,b](C)*B[A]*q[a]*q[b] + hc)
gaugefix G += T[Gluon](C, S[A])*S~[A]
)";
  CompileOptions options = test::with_bundled_models();
  options.expander = ExpanderKind::ginac;
  CHECK(compare({compile(test::model_source(text), options)}, {test::rules_of(text)}).agree());
}

TEST_CASE("a sextet has the Dynkin index 5/2 and the anomaly 7") {
  const test::Sandbox box;
  // The beta function has 11 for the gluons, and -1/3 of the index for a complex scalar.
  box.write("m.lag", sextet_group + R"(scalar S[Sextet] { complex, mass M }
term free = |D[mu](S[A])|^2 - M^2*|S[A]|^2
scheme onshell
constant dZG = uv(fieldRC(G))
)");
  CHECK_THAT(box.run({"verify", "m.lag", "--gauge", "background", "--poles"}).out,
             Catch::Contains("dZG1 = 61*g^2/(96*Pi^2)"));

  const std::string chiral = sextet_group + R"(index Copy = 1..7
fermion X[Sextet], q[Copy, Colour]
term x = I*bar(left(X))*gamma[mu]*D[mu](left(X))
term quarks = I*bar(right(q))*gamma[mu]*D[mu](right(q))
)";
  CHECK(test::refusal_of(chiral).empty());
  box.write("free.lag", chiral);
  box.write("anomalous.lag", with_text(chiral, "1..7", "1..6"));
  CHECK(box.run({"verify", "free.lag"}).exit_code == 0);
  CHECK_THAT(box.run({"verify", "anomalous.lag"}).out, Catch::Contains("the anomaly C C C is 1"));
}

TEST_CASE("a colour tensor without its group or its index is an error") {
  const auto [text, message] = GENERATE(table<std::string, std::string>(
      {{with_text(octet_with_d, "d[a,b,c](SU3C)", "d[a,b,c](SU2L)"), "symbolic generators"},
       {with_text(triplet_diquark, "eps[a,b,c]", "K6[a,b,c](SU3C)"), "has no sextet index"},
       {with_text(sextet_group, "Sextet = 1..6", "Sextet = 1..5"), "an index of 6 values"},
       {sextet_diquark + "multiplet Phi[A] = six[A] { SU3C -6, U1Y 4/3 }", "are a 6 of SU3C"}}));
  CHECK_THAT(test::refusal_of(text), Catch::Contains(message));
}
