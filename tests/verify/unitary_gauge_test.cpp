#include "check/unitary_check.h"
#include "verify/fixtures.h"

namespace nlgf::amplitudes {
namespace {

VertexTable in_gauge(const std::string& model, const std::string& gauge) {
  return load_table(test::source_path("models/" + model),
                    {.no_counterterms = true, .gauge = gauge, .quiet = true});
}

TEST_CASE("Each wrong sign in the unitary gauge shows in the comparison with a non-linear gauge",
          "[exhaustive]") {
  const VertexTable table = in_gauge("sm-nlg.lag", "");
  const VertexTable unitary = in_gauge("sm-nlg.lag", "unitary");
  const UnfoldedModel model(table);
  const TreeReport trees = check_trees(model, {.max_legs = 4});
  const UnitaryReport right = compare_gauges(model, UnfoldedModel(unitary), trees);
  CHECK(right.compared > 200);
  CHECK(right.failures.empty());
  CHECK(right.problem.empty());

  REQUIRE(unitary.vertices.size() == 26);
  for (VertexId vertex = 0; vertex < unitary.vertices.size(); ++vertex) {
    const VertexTable wrong = test::with_sign_flipped(unitary, vertex, 0);
    INFO(leg_names(wrong.vertices[vertex].legs, wrong.spectrum));
    CHECK(!compare_gauges(model, UnfoldedModel(wrong), trees).failures.empty());
  }
}

TEST_CASE("The unitary gauge finds a fault that the Feynman gauge alone cannot show") {
  const VertexTable feynman = in_gauge("sm.lag", "feynman");
  const VertexTable wrong =
      test::with_sign_flipped(feynman, test::vertex_of(feynman, {"l~", "l", "chi3"}), 0);
  const UnfoldedModel model(wrong);
  const TreeReport trees = check_trees(model, {.max_legs = 4});
  CHECK(trees.passed());
  const VertexTable unitary = in_gauge("sm.lag", "unitary");
  CHECK(!compare_gauges(model, UnfoldedModel(unitary), trees).failures.empty());
}

TEST_CASE("The Ward identities of the gauge bosons catch a wrong vertex of a Proca field") {
  using Legs = std::vector<std::string>;
  const auto [name, legs] = GENERATE(table<std::string, Legs>({
      {"vector-leptoquark.lag", {"VLQ~", "VLQ", "G"}},
      {"vector-leptoquark.lag", {"VLQ~", "VLQ", "Z"}},
      {"vector-leptoquark.lag", {"VLQ~", "VLQ", "A", "G"}},
      {"vector-leptoquark.lag", {"VLQ~", "VLQ", "Z", "Z"}},
      {"vector-leptoquark.lag", {"uq~", "nu", "VLQ"}},
      {"dm-vector-mediator.lag", {"nu~", "nu", "Y1"}},
      {"dm-vector-mediator.lag", {"uq~", "uq", "Y1"}},
  }));
  const VertexTable& rules = test::bundled(name);
  const VertexId vertex = test::vertex_of(rules, legs);
  INFO(leg_names(rules.vertices[vertex].legs, rules.spectrum));
  const CheckOptions options{.only_vertices = {{vertex}}, .stop_at_failure = true};
  CHECK(check_trees(UnfoldedModel(rules), options).passed());
  const VertexTable wrong = test::with_sign_flipped(rules, vertex, 0);
  CHECK(!check_trees(UnfoldedModel(wrong), options).passed());
}

} // namespace
} // namespace nlgf::amplitudes
