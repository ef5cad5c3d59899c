// Several fermion chains and the Levi-Civita tensor. tests/independent derives more of them.

#include "support/catch.h"
#include "support/models.h"

#include "check/diff/compare.h"
#include "check/lagrangian_checks.h"

using namespace nlgf;

namespace {

const std::string four_free_fermions = R"(
parameter k = 0.3
fermion a, b, c, d
term free = I*bar(a)*gamma[mu]*del[mu](a) + I*bar(b)*gamma[mu]*del[mu](b)
  + I*bar(c)*gamma[mu]*del[mu](c) + I*bar(d)*gamma[mu]*del[mu](d)
)";

const std::string effective_sm = "include \"sm-qcd.lag\"\nscheme none\nparameter k = 1e-6\n";

/// Whether k times either operator, plus its conjugate, gives the same rules.
bool are_equivalent(const std::string& model, const std::string& first, const std::string& second) {
  const auto rules = [&](const std::string& formula) {
    return test::rules_of(model + "term x = k*(" + formula + ") + hc");
  };
  return compare({rules(first)}, {rules(second)}).agree();
}

std::string failed_checks(const std::string& text) {
  std::string report;
  for (const LagrangianCheck& check :
       report_on_lagrangian(test::model_source(text), test::with_bundled_models(1)).checks) {
    report += check.failures.empty() ? "" : check.name + "\n";
  }
  return report;
}

} // namespace

// The identities are those of Nieves and Pal, hep-ph/0306087, for anticommuting fields.
TEST_CASE("operators that a Fierz identity relates have the same rules") {
  const std::vector<std::pair<std::string, std::string>> identities = {
      {"bar(a)*gamma[mu]*left(b)*bar(c)*gamma[mu]*left(d)",
       "bar(a)*gamma[mu]*left(d)*bar(c)*gamma[mu]*left(b)"},
      {"bar(a)*gamma[mu]*left(b)*bar(c)*gamma[mu]*right(d)", "-2*bar(a)*right(d)*bar(c)*left(b)"},
      {"bar(a)*left(b)*bar(c)*left(d)",
       "-bar(a)*left(d)*bar(c)*left(b)/2"
       " - bar(a)*sigma[mu,nu]*left(d)*bar(c)*sigma[mu,nu]*left(b)/8"},
      {"bar(a)*gamma[mu]*left(b)*bar(c)*gamma[mu]*left(d)",
       "2*bar(a)*right(cc(c))*bar(cc(d))*left(b)"},
  };
  for (const auto& [first, second] : identities) {
    INFO(first << " = " << second);
    CHECK(are_equivalent(four_free_fermions, first, second));
    CHECK_FALSE(are_equivalent(four_free_fermions, first, "-(" + second + ")"));
  }
}

// Grzadkowski et al., arXiv:1008.4884: the identities that take operators out of the Warsaw basis.
TEST_CASE("the completeness of the generators and Fierz's identity reduce a current") {
  CHECK(are_equivalent(effective_sm,
                       "bar(L[1])*gamma[mu]*T[a](SU2L, L[2])*bar(L[3])*gamma[mu]*T[a](SU2L, L[1])",
                       "bar(L[1])*gamma[mu]*L[1]*bar(L[3])*gamma[mu]*L[2]/2"
                       " - bar(L[1])*gamma[mu]*L[2]*bar(L[3])*gamma[mu]*L[1]/4"));
  CHECK(are_equivalent(
      effective_sm, "bar(uR[1])*gamma[mu]*T[a](SU3C, uR[2])*bar(uR[3])*gamma[mu]*T[a](SU3C, uR[1])",
      "bar(uR[1])*gamma[mu]*uR[1]*bar(uR[3])*gamma[mu]*uR[2]/2"
      " - bar(uR[1])*gamma[mu]*uR[2]*bar(uR[3])*gamma[mu]*uR[1]/6"));
}

// With gamma5 = i gamma^0 gamma^1 gamma^2 gamma^3 and epsilon^{0123} = -1, as in Peskin and
// Schroeder, gamma5 sigma^{mu nu} = -i/2 epsilon^{mu nu rho sigma} sigma_{rho sigma}.
TEST_CASE("the sign of epsilon goes with that of gamma5") {
  const std::string model = "include \"qed.lag\"\nscheme none\nparameter k = 0.1\n";
  const std::string electric = "I*bar(psi)*gamma5*sigma[mu,nu]*psi*F[mu,nu](U1)";
  CHECK(are_equivalent(model, electric, "bar(psi)*sigma[mu,nu]*psi*Fdual[mu,nu](U1)"));
  CHECK_FALSE(are_equivalent(model, electric, "-bar(psi)*sigma[mu,nu]*psi*Fdual[mu,nu](U1)"));
}

TEST_CASE("F Fdual alone gives no vertex, and Fdual^2 is -F^2") {
  CHECK(test::rules_of(effective_sm + "term x = k*F[mu,nu](SU3C)*Fdual[mu,nu](SU3C)"
                                      " + k*F[mu,nu](SU2L)*Fdual[mu,nu](SU2L)")
            .vertices == test::rules_of(effective_sm).vertices);
  const std::string model = "include \"qed.lag\"\nscheme none\nparameter k = 0.1\nscalar s\n"
                            "term s = del[mu](s)^2/2\n";
  CHECK(are_equivalent(model, "s*Fdual[mu,nu](U1)^2", "-s*F[mu,nu](U1)^2"));
}

TEST_CASE("the Fermi interaction, the axion and the Higgs boson have their textbook vertices") {
  CHECK(test::mismatches(
            test::rules_of(four_free_fermions +
                           "term x = -k*bar(a)*gamma[mu]*left(b)*bar(c)*gamma[mu]*left(d) + hc"),
            "vertex a~ b c~ d = -I*k*chain[1,2](gamma[mu]*PL)*chain[3,4](gamma[mu]*PL)") ==
        test::no_mismatches);
  // F Fdual = 2 epsilon^{mu nu rho sigma} del_mu A_nu del_rho A_sigma.
  CHECK(test::mismatches(test::rules_of("include \"alp.lag\""),
                         "vertex ax A[mu] A[nu] = 4*I*EL^2*(cWW + cBB)/fa*epsilon[mu,nu,p2,p3]") ==
        test::no_mismatches);
  CHECK(test::mismatches(test::rules_of("include \"higgs-gluon.lag\""), R"(
vertex h G[mu,a] G[nu,b] = I*GS^2*EL/(24*Pi^2*MW*SW)*delta[a,b]
  *(kappaG*(p3[mu]*p2[nu] - dot(p2,p3)*g[mu,nu]) + kappaGdual*epsilon[mu,nu,p2,p3]))") ==
        test::no_mismatches);
}

TEST_CASE("each fermion of a contact term has its counterterm") {
  const std::string model = "include \"qed.lag\"\nparameter k = 0.1\nscalar s\n"
                            "term s = del[mu](s)^2/2 + k*s*F[mu,nu](U1)*Fdual[mu,nu](U1)\n"
                            "term x = k*(bar(psi)*gamma[mu]*left(psi))^2";
  CHECK(test::mismatches(test::rules_of(model, 1), R"(
counterterm el~ el el~ el = 2*I*k*(dZelL1 + conj(dZelL1))
  *(chain[1,2](gamma[mu]*PL)*chain[3,4](gamma[mu]*PL)
    + chain[1,4](gamma[mu]*PL)*chain[3,2](gamma[mu]*PL)))") == test::no_mismatches);
  CHECK(failed_checks(model).empty());
}

TEST_CASE("a contact term must be hermitian and gauge invariant") {
  const auto refusal = [](const std::string& formula) {
    return test::refusal_of(effective_sm + "term x = k*" + formula);
  };
  CHECK_THAT(refusal("bar(L[1])*lR[1]*bar(dR[1])*Q[1]"), Catch::Contains("is not hermitian"));
  CHECK_THAT(refusal("bar(L[1])*lR[1]*bar(uR[1])*Q[1] + hc"),
             Catch::Contains("is not invariant under U1Y"));
  CHECK_THAT(refusal("bar(L[1,1])*gamma[mu]*L[1,1]*bar(lR[1])*gamma[mu]*lR[1]"),
             Catch::Contains("is not invariant under SU2L"));
  CHECK_THAT(refusal("|phi|^2*F[mu,nu,3](SU2L)*Fdual[mu,nu](U1Y)"),
             Catch::Contains("is not invariant under SU2L"));
  // Only Fierz's identity makes this one hermitian.
  CHECK(refusal("(bar(lR[1])*gamma[mu]*lR[2])*(bar(lR[2])*gamma[mu]*lR[3])"
                " + k*(bar(lR[2])*gamma[mu]*lR[2])*(bar(lR[3])*gamma[mu]*lR[1])")
            .empty());
  CHECK_THAT(refusal("bar(L[1])*gamma[mu]*L[1]*gamma[mu]"),
             Catch::Contains("unbalanced spinor index"));
  CHECK_THAT(refusal("eps[mu,nu,rho,si]"), Catch::Contains("epsilon[mu,nu,rho,sigma]"));
  CHECK_THAT(refusal("epsilon[mu,nu,rho]"), Catch::Contains("wrong number of indices"));
}

// The components on which two chains are compared make such numbers.
TEST_CASE("a negative coefficient beyond a machine word keeps its value") {
  const std::string digits = "1200000000000000000000";
  CHECK((-Rational::parse(digits).value()).to_string() == "-" + digits);
  CHECK(test::refusal_of("parameter w = 0.3\nscalar s\n"
                         "term x = del[mu](s)^2/2 + 1e20*I*(sin(w)^2 + cos(w)^2 - 1)*s^3")
            .empty());
}
