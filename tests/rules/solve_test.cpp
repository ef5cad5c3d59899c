#include "support/catch.h"
#include "support/models.h"
#include "support/sandbox.h"

namespace nlgf::test {
namespace {

const std::string real_scalar = R"(parameter v = 3, m = 2
scalar h { mass m }
let S = v + h
term all = del[mu](S)^2/2 + a/2*S^2 - b/4*S^4
)";

TEST_CASE("solve finds the couplings of a potential") {
  // V = m^2/(8 v^2) (S^2 - v^2)^2.
  const std::string expected = "vertex h h h = -3*I*m^2/v\nvertex h h h h = -3*I*m^2/v^2";
  CHECK(mismatches(rules_of(real_scalar + "solve a from tadpoles\nsolve b from masses"),
                   expected) == no_mismatches);
  CHECK(mismatches(rules_of(real_scalar +
                            "solve a from tadpoles\nsolve c from masses\nparameter b = 2*c + 1"),
                   expected) == no_mismatches);
  const std::string yukawa =
      "solve a from tadpoles\nsolve b, y from masses\nparameter mf = 1\nfermion f { mass mf }\n"
      "term yukawa = I*bar(f)*gamma[mu]*del[mu](f) - y*S*bar(f)*f";
  CHECK(mismatches(rules_of(real_scalar + yukawa), "vertex f~ f h = -I*mf/v") == no_mismatches);
}

TEST_CASE("solve replaces the algebra of the singlet model, counterterms included") {
  const Sandbox sandbox;
  sandbox.write("m.lag",
                "include \"singlet-nlg.lag\"\ndrop tPhi, tS, tHH\n"
                "solve mu2, muS2 from tadpoles\nsolve lambda, lambdaS, kappa from masses\n");
  const Outcome outcome = sandbox.run({"diff", "m.lag", "singlet-nlg.lag"});
  INFO(outcome.out << outcome.err);
  CHECK(outcome.exit_code == 0);
  CHECK(contains(outcome.out, "counterterms of order 1"));
  const auto length = [&](const char* model) {
    return sandbox.run({model, "--vertex", "h h H H"}).out.size();
  };
  CHECK(length("m.lag") <= length("singlet-nlg.lag"));
  CHECK(contains(
      sandbox.run({"verify", "m.lag", "--process", "h h -> Z Z", "--counterterm-order", "1"}).out,
      "ok      agreement of the two expanders"));
}

TEST_CASE("solve says what it cannot do") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"solve a, b from tadpoles", "'b' does not follow from the tadpoles"},
      {"solve a from tadpoles\nsolve c from masses\nlet b = c^3",
       "the mass term of h h is not linear in 'c'"},
      {"solve a from tadpoles\nparameter b = 1", "the mass term of 'h' is not that of the mass m"},
      {"solve a, b from vacuum", "expected 'from tadpoles' or 'from masses'"},
      {"solve a, b", "expected 'from'"},
  }));
  CHECK_THAT(refusal_of(real_scalar + text), Catch::Contains(message));
}

TEST_CASE("a parameter may be called solve") {
  const std::string model =
      "parameter solve = 1\nscalar h\nterm all = del[mu](h)^2/2 -\nsolve*h^4/24";
  CHECK(mismatches(rules_of(model), "vertex h h h h = -I*solve") == no_mismatches);
}

} // namespace

} // namespace nlgf::test
