#include "check/expanders.h"
#include "language/read_scheme.h"
#include "support/catch.h"
#include "support/models.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include <filesystem>

namespace nlgf {
namespace {

LagrangianCheck compared(const std::string& text, int order, const ExpanderComparison& options) {
  ModelReader reader(test::model_source(text), {test::with_bundled_models().include_directories});
  Derivation derivation(reader.lagrangian, {});
  check_lagrangian(derivation, 0);
  const std::unique_ptr<Scheme> scheme = read_scheme(reader);
  reader.lagrangian.counterterm_order = scheme ? order : 0;
  return compare_expanders(derivation, scheme.get(), options);
}

/// An expander that has the wrong sign in one term of the vertices of one type.
class FaultyExpander : public Expander {
public:
  FaultyExpander(std::unique_ptr<Expander> right, const Spectrum& spectrum, std::string type,
                 std::size_t order)
      : right_(std::move(right)), spectrum_(spectrum), type_(std::move(type)), order_(order) {}

  std::vector<Vertex> quadratic_vertices() override { return right_->quadratic_vertices(); }
  std::vector<Vertex> tree_vertices() override { return right_->tree_vertices(); }
  std::vector<Vertex> bare_vertices(BareQuantities& bare, const FieldPolynomial& added) override {
    std::vector<Vertex> all = right_->bare_vertices(bare, added);
    const auto victim = std::ranges::find_if(all, [&](const Vertex& vertex) {
      return vertex_type(vertex, spectrum_) == type_ && !vertex.order(order_).empty();
    });
    REQUIRE(victim != all.end());
    victim->orders[order_].begin()->second.negate();
    return all;
  }

private:
  std::unique_ptr<Expander> right_;
  const Spectrum& spectrum_;
  std::string type_;
  std::size_t order_;
};

TEST_CASE("both expanders agree on every bundled model") {
  int models = 0;
  for (const std::filesystem::path& path : test::model_files()) {
    // A model with gluons contains all terms of the one without.
    const std::string name = path.filename();
    if (name.ends_with(".lag") && !std::filesystem::exists(test::source_path(
                                      "models/" + path.stem().string() + "-qcd.lag"))) {
      CAPTURE(name);
      const LagrangianCheck check =
          compared("include \"" + name + "\"", 1, {.budget = limits::terms});
      CAPTURE(check.failures);
      CHECK(check.failures.empty());
      CHECK(check.extent.starts_with("all terms"));
      ++models;
    }
  }
  CHECK(models >= 10);
}

TEST_CASE("both expanders agree at second order, through roots and denominators") {
  const std::string model = R"(include "qed.lag"
parameter a = 2, b = 3
constant da
shift a^2 = a^2 + da
term pauli = (1/(a + b)^2 + sqrt(a + b)*sin(a))*bar(el)*sigma[mu,nu]*el*F[mu,nu](U1))";
  const LagrangianCheck check = compared(model, 2, {});
  CAPTURE(check.failures);
  CHECK(check.failures.empty());
  CHECK(check.extent == "all terms, with counterterms");
}

TEST_CASE("the comparison of the expanders fails on a sign planted in either") {
  const auto [type, order] =
      GENERATE(std::pair("FFV", 0U), std::pair("UUV", 0U), std::pair("FF", 1U));
  const bool in_ginac = GENERATE(true, false);
  ExpanderComparison options{.budget = 200};
  ExpanderFactory& faulty = in_ginac ? options.ginac : options.packed;
  faulty = [right = faulty, own = type, at = order](const auto& terms, Derivation& derivation,
                                                    std::size_t legs) {
    return std::make_unique<FaultyExpander>(right(terms, derivation, legs),
                                            derivation.lagrangian.fields, own, at);
  };
  const LagrangianCheck check = compared("include \"sm-nlg.lag\"", 1, options);
  CHECK(check.extent.starts_with("a sample of "));
  REQUIRE(check.failures.size() == 1);
  CHECK(check.failures[0].starts_with(order == 0 ? "they differ by the term"
                                                 : "they differ by the counterterm"));
}

TEST_CASE("--expander ginac reaches the commands, or is refused by name") {
  const test::Sandbox sandbox;
  for (const std::string format : {"text", "feynarts", "vtx", "json", "latex", "html"}) {
    CHECK(sandbox.run({"qed.lag", "--format", format, "--expander", "ginac"}).out ==
          sandbox.run({"qed.lag", "--format", format}).out);
  }
  // The last digits of the widths must not depend on the order in which the atoms were made.
  CHECK(
      sandbox.run({"mssm.lag", "--format", "ufo", "-o", "UFO", "--expander", "ginac"}).exit_code ==
      0);
  CHECK(sandbox.run({"mssm.lag", "--format", "ufo", "-o", "UFO", "--check"}).exit_code == 0);
  CHECK(
      sandbox.run({"diff", "sm-nlg.lag", "thesis-appendix-b-corrected.vtx", "--expander", "ginac"})
          .exit_code == 0);
  CHECK(test::contains(sandbox.run({"verify", "qed.lag", "--expander", "ginac"}).out,
                       "ok      agreement of the two expanders, on all terms"));
  const test::Outcome refused = sandbox.run({"qed.lag", "--lagrangian", "--expander", "ginac"});
  CHECK(refused.exit_code == 2);
  CHECK(test::contains(refused.err, "--expander ginac derives vertices"));
}

TEST_CASE("components need not be orthogonal") {
  // Kinetic mixing, Holdom, Phys. Lett. B166 (1986) 196: the dark photon couples to eps e/sqrt(1 -
  // eps^2).
  const std::string model = R"(parameter e = 0.3, gX = 0.1, k = 0.2, m = 1, xi = 1, xiX = 1, a = 0.5
parameter r = 1/sqrt(1 - k^2)
vector A
vector X
scalar s { complex, mass m }
group U1 = U(1) { coupling e, field A + k*r*X }
group U1X = U(1) { coupling gX, field r*X }
multiplet phi = s { U1 1 }
gaugefix A = del[mu](A[mu]) + a*X[mu]*X[mu] { xi xi }
gaugefix X = del[mu](X[mu]) { xi xiX }
term gauge = -F[mu,nu](U1)^2/4 - F[mu,nu](U1X)^2/4 + k/2*F[mu,nu](U1)*F[mu,nu](U1X)
term matter = |D[mu](phi)|^2 - m^2*|phi|^2
)";
  CHECK(test::mismatches(test::rules_of(model),
                         "vertex s~ s X[mu] X[nu] = 2*I*e^2*k^2/(1 - k^2)*g[mu,nu]") ==
        test::no_mismatches);
  const test::Sandbox sandbox;
  sandbox.write("m.lag", model);
  const test::Outcome outcome = sandbox.run({"verify", "m.lag"});
  INFO(outcome.out << outcome.err);
  CHECK(outcome.exit_code == 0);
}

} // namespace

} // namespace nlgf
