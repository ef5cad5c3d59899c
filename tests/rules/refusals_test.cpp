#include "support/catch.h"
#include "support/models.h"
#include "support/sandbox.h"

#include "check/brst.h"
#include "check/lagrangian_checks.h"
#include "language/reader.h"

using namespace nlgf;

namespace {

struct Refusal {
  /// Lines 2 and on of a file that includes sm.lag.
  std::string text;
  /// Where the caret stands; empty if that is in sm.lag.
  std::string place;
  std::string message;
};

void check_refusals(const std::vector<Refusal>& refusals, int counterterm_order = 0) {
  for (const Refusal& refusal : refusals) {
    INFO(refusal.text);
    const std::string report =
        test::refusal_of("include \"sm.lag\"\n" + refusal.text, counterterm_order);
    CHECK_THAT(report, Catch::Contains(refusal.message));
    CHECK_THAT(report,
               Catch::Contains(refusal.place.empty() ? "sm.lag:" : "model.lag:" + refusal.place));
    CHECK_THAT(report, Catch::Contains("^"));
  }
}

/// The failures of the checks on a Lagrangian, each after the name of its check.
std::string failures_of(const std::string& text) {
  std::string report;
  for (const LagrangianCheck& check :
       report_on_lagrangian(test::model_source(text), test::with_bundled_models()).checks) {
    for (const std::string& failure : check.failures) {
      report += check.name + ": " + failure + "\n";
    }
  }
  return report;
}

} // namespace

TEST_CASE("a slip in a formula is refused at its place") {
  check_refusals({
      {"term x = lamda*|phi|^4", "2:10", "did you mean 'lambda'?"},
      {"term x = F[mu,nu](U1Y)*F[mu,rho](U1Y)", "2:15", "unbalanced index 'nu'"},
      {"term x = Z[mu] + h", "2:12", "unbalanced index 'mu'"},
      {"term x = bar(lR[i])*gamma[mu]*D[mu](lR[j])", "2:17", "unbalanced index 'i'"},
      {"term x = phi", "2:10", "the SU2L index of this is not contracted"},
      {"term x = bar(uR[i])*lR[i]", "2:14", "the Colour index of this is not contracted"},
      {"term x = bar(uq[i,a])*uq[a,i]", "2:26", "of another type"},
      {"term x = lR[1]", "2:10", "unbalanced spinor index"},
      {"term x = lR[i]*bar(lR[i])", "2:16", "must stand in the order"},
      {"term x = (bar(lR[i])*left(l[i]))^5", "2:", "more than 8 fermions"},
      {"term x = h/(MW - MW)", "2:1", "division by zero"},
      {"parameter x = 1/0", "2:1", "division by zero"},
      {"term x = 1/h", "2:1", "cannot divide by a field"},
      {"term x = |phi|^3", "2:", "needs an even power"},
      {"term x = Z*Z", "2:10", "needs a Lorentz index"},
      {"term x = MW(h)", "2:10", "is a '*' missing?"},
      {"term x = D[mu](h)^2", "2:10", "'h' is part of a multiplet"},
      {"term x = MLE[4]*h", "2:14", "from 1 to 3"},
      {"term x = (h + chi3 + chip)^10000", "2:28", "beyond 1000"},
      {"term x = (h*Z[mu]^2)^5", "2:", "the vertices have more than"},
      {"term x = (|phi|^2 - v^2/2)^3*F[mu,nu](SU2L)^4", "2:6", "the vertices have more than"},
      {"term x = (h + chi3 + chip)^100", "2:", "more than 16 fields"},
  });
}

TEST_CASE("a slip in a declaration is refused at its place") {
  check_refusals({
      {"multiplet X = (h, chi3, chip) { SU2L 2 }", "2:15", "ask for 2 components, and this has 3"},
      {"multiplet X = (h, chip) { SU2l 2 }", "2:27", "did you mean 'SU2L'?"},
      {"multiplet X = h*h", "2:11", "must be a sum of particles"},
      {"multiplet phi = (chip, v + h) { SU2L 2, U1Y 1/2 }", "2:11", "do not follow from this"},
      {"parameter a = b, b = a", "2:11", "'a' is defined through itself"},
      {"let a = 2*a", "2:5", "'a' is defined through itself"},
      {"parameter a = 1\nlet a = 2", "3:5", "declared twice"},
      {"parameter a[Generation] = (1, 2)", "2:27", "expected 3 values, not 2"},
      {"parameter a[Generaton]", "2:13", "did you mean 'Generation'?"},
      {"parameter a = h", "2:15", "without fields"},
      {"parameter a { tex \"\\input{x}\" }", "2:19", "input"},
      {"scalar X { feynarts S[1] }", "2:21", "two particles have this FeynArts class"},
      {"scalar X { mas MW }", "2:12", "did you mean 'mass'?"},
      {"vector X", "2:8", "has no gaugefix"},
      {"gaugefix Wm = del[mu](Wm[mu])", "2:10", "has a gaugefix already"},
      {"term higs += 0", "2:6", "did you mean 'higgs'?"},
      {"include \"nowhere.lag\"", "2:9", "there is no file"},
      {"drop nothing", "2:6", "declared before"},
  });
}

TEST_CASE("a Lagrangian that is not that of its particles is refused, with the left-over term") {
  check_refusals({
      {"scalar h { mass MZ }", "2:8", "the mass term of 'h' is not that of the mass MZ"},
      {"let mu2 = MH^2", "", "a tadpole of 'h' is left"},
      {"gaugefix Z = del[mu](Z[mu]) + xiZ*MZ*chi3", "", "'chi3' mixes with 'Z'"},
      {"scalar X\nterm x = del[mu](X)^2", "2:8",
       "the kinetic term of 'X' is not canonical: the Lagrangian has the left-over term "
       "(1/2) * X X * (p1.p1)"},
      {"term yukawa = -MLE[i]*bar(L[i])*phi*lR[i]", "2:6", "is '+ hc' missing?"},
      {"term x = h^3", "2:6", "the term x is not invariant under SU2L"},
      // These are invariant under T^1, T^2 and T^3 in turn.
      {"term x = dag(phi[1])*phi[2] + hc", "2:6", "the term x is not invariant under SU2L"},
      {"term x = I*dag(phi[1])*phi[2] + hc", "2:6", "the term x is not invariant under SU2L"},
      {"term x = dag(phi[1])*phi[1]", "2:6", "the term x is not invariant under SU2L"},
      {"multiplet lR[i] = right(l[i]) { U1Y 1 }", "", "the term yukawa is not invariant under U1Y"},
      {"gaugefix A += I*h^2", "2:10", "the gaugefix A is not hermitian"},
  });
  CompileOptions waived = test::with_bundled_models();
  waived.check_symmetries = false;
  CHECK_NOTHROW(compile(test::model_source("include \"sm.lag\"\nterm x = I*h^3"), waived));
}

TEST_CASE("a habit from elsewhere gets the form to write instead") {
  check_refusals({
      {"term x = h^3 + h.c.", "2:17", "write + hc"},
      {"include qed.lag", "2:12", "stands in quotes"},
      {"// a comment", "2:1", "a comment starts with #"},
      {"(* a comment *)", "2:1", "a comment starts with #"},
      {"term x = bar(lR[i])*PL*lR[i]", "2:21", "write left(psi)"},
      {"fermion n[1..2]", "2:11", "index Flavour = 1..2"},
      {"scalar H+/H-", "2:10", "write Hp/Hm"},
      {"vector Z'", "2:9", "write Zp"},
      {"term x = F[mu,nu](A)^2", "2:19", "the groups are SU2L, U1Y, SU3C"},
      {"gaugefix A = del[mu](A[mu]) { xi 0 }", "2:34", "Landau gauge"},
      {"gaugefix A = -del[mu](A[mu])^2/2", "2:10", "write G alone"},
      {"multiplet lR[i] = right(l[i]) { U1Y MLE[i] }", "2:41",
       "a charge cannot depend on an index"},
      {"scalar X { mass MH }", "2:8", "the kinetic term of 'X'"},
      {"let v = 246", "", "model.lag replaces in this file: let v"},
  });
}

TEST_CASE("a gaugefix keeps the last xi of the one that it replaces") {
  const VertexTable table =
      test::rules_of("include \"sm.lag\"\nparameter x2 = 1\n"
                     "gaugefix A += 0 { xi x2 }\ngaugefix A = del[mu](A[mu])");
  CHECK(table.spectrum[*table.spectrum.find("A")].xi == symbol("x2"));
}

TEST_CASE("a slip in a scheme is refused at its place") {
  check_refusals({{"rescale hh { constant dZx }", "2:9", "unknown field 'hh'"},
                  {"constant dZe = fieldRC(photon)", "2:24", "unknown field 'photon'"},
                  {"shift SW = SW + dZe", "2:7", "'SW' is derived"},
                  {"shift EL = EL*(1 + dZee)", "2:20", "did you mean 'dZe'?"},
                  {"shift EL = 2*EL + dZe", "2:12", "linear in the constants"},
                  {"rescale (h, Z)", "2:13", "only bosons of one kind"},
                  {"parameter dZW1 = 1", "2:11", "is the name of a renormalisation constant"}},
                 1);
}

TEST_CASE("a refusal exits with 2 and leaves the old files") {
  const test::Sandbox sandbox;
  REQUIRE(sandbox.run({"qed.lag", "-o", "X.mod"}).exit_code == 0);
  const std::string old = sandbox.read("X.mod");
  sandbox.write("a.lag", "include \"b.lag\"\n");
  sandbox.write("b.lag", "# comment\ninclude \"a.lag\"\n");
  const test::Outcome outcome = sandbox.run({"a.lag", "-o", "X.mod"});
  CHECK(outcome.exit_code == 2);
  CHECK_THAT(outcome.err, Catch::Contains("b.lag:2:9") && Catch::Contains("include cycle"));
  CHECK(sandbox.read("X.mod") == old);
}

TEST_CASE("each check on a Lagrangian passes on a right model and fails on a planted fault") {
  const std::string model = "include \"sm-nlg-qcd.lag\"\n";
  CHECK(failures_of(model).empty());
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"term x = I*|phi|^4", "hermiticity: model.lag:2:6: the term x"},
      {"term x = |phi[1]|^4", "invariance under SU2L: model.lag:2:6: the term x"},
      {"term x = (G[mu,a]*G[mu,a])^2", "invariance under SU3C: model.lag:2:6"},
      {"term x = |phi[1]|^4", "BRST invariance: model.lag:2:6"},
      {"gaugefix Wp += h*chim", "a term of another charge: (1) * h chim"},
      {"drop quarks, yukawa, Q, uR, dR", "the anomaly SU2L SU2L U1Y is -3/4"},
      {"multiplet uR[i] = right(uq[i]) { U1Y 1 }", "the anomaly SU3C SU3C U1Y is -1/2"},
      {"relation MW = MZ", "declared relations: model.lag:2:1"},
      {"parameter X[1..2, 1..2] = ((1, 0), (1, 1)) { orthogonal }", "declared relations"}};
  for (const auto& [fault, expected] : faults) {
    INFO(fault);
    CHECK_THAT(failures_of(model + fault), Catch::Contains(expected));
  }
}

TEST_CASE("the check of nilpotency fails on generators that form no representation") {
  ModelReader reader(test::model_source("include \"sm.lag\""),
                     {test::with_bundled_models().include_directories});
  Derivation derivation(reader.lagrangian, {});
  CHECK(nilpotency_faults(derivation).empty());
  // No model file can say this, so the fault goes into the variation itself.
  FieldMap right = derivation.variation;
  derivation.variation = FieldMap(reader.algebra, [&](Field field) {
    return std::optional(Expr(reader.lagrangian.fields.name(field) == "h" ? 2 : 1) *
                         *right.image(field));
  });
  CHECK_FALSE(nilpotency_faults(derivation).empty());
}
