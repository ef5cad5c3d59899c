#include "check/tree_check.h"
#include "verify/fixtures.h"

namespace nlgf::amplitudes {
namespace {

using test::bundled;
using test::vertex_of;

bool is_suspected(const TreeReport& report, VertexId vertex) {
  return std::ranges::any_of(report.suspects, [&](const std::vector<VertexId>& group) {
    return std::ranges::count(group, vertex) != 0;
  });
}

TEST_CASE("All tree amplitudes of the Standard Model are gauge independent") {
  const UnfoldedModel model(bundled(GENERATE("sm-nlg.lag", "thesis-appendix-b-corrected.vtx")));
  const TreeReport report = check_trees(model);
  CHECK(report.passed());
  CHECK(report.gauge_parameters.size() == 8 + 1);
  CHECK(report.tested.size() == 65);
  CHECK(report.untested.empty());
  // Four fermions: 78 pairs of neutral currents, and 36 of charged ones, of which 6 are the same.
  // Two fermions: 9 charged ones with 7 pairs of bosons, 3 neutrinos with 3, 12 doublets with 3.
  // No fermions: WW with 7 pairs, and ZZZZ, ZZhh, hhhh.
  CHECK(std::ranges::count_if(report.results, [](const TreeResult& result) {
          return result.process.legs.size() == 4 && !result.vanishes;
        }) == (78 + 36 - 6) + (63 + 9 + 36) + (7 + 3));
}

TEST_CASE("Each misprint of Appendix B fails on its own, and is traced", "[exhaustive]") {
  const VertexTable& printed = bundled("thesis-appendix-b.vtx");
  const VertexTable& corrected = bundled("thesis-appendix-b-corrected.vtx");
  std::size_t misprints = 0;
  for (VertexId vertex = 0; vertex < printed.vertices.size(); ++vertex) {
    if (printed.vertices[vertex] != corrected.vertices[vertex]) {
      VertexTable table = corrected;
      table.vertices[vertex] = printed.vertices[vertex];
      const UnfoldedModel model(table);
      const TreeReport report = check_trees(model);
      INFO(model.vertex_name(vertex));
      CHECK(!report.passed());
      CHECK(is_suspected(report, vertex));
      ++misprints;
    }
  }
  CHECK(misprints == 6);
}

TEST_CASE("A failure names the parameter that survives, and a process sees only its own terms") {
  VertexTable table = bundled("sm-nlg.lag");
  for (auto& [structure, coefficient] :
       table.vertices[vertex_of(table, {"A", "Wp", "Wm"})].orders[0]) {
    coefficient = substitute(coefficient, [](const Atom& atom) {
      return atom.name == "Galpha" ? std::optional(-symbol("Galpha")) : std::nullopt;
    });
  }
  const UnfoldedModel model(table);
  const TreeReport report = check_trees(
      model,
      {.processes = {parse_process(model, "e~ e -> Wp Wm"), parse_process(model, "A A -> Wp Wm")}});
  CHECK(report.results[0].passed);
  CHECK(!report.results[1].passed);
  CHECK(std::ranges::count(report.results[1].survivors, "Galpha") == 1);
  CHECK(std::ranges::count(report.results[1].survivors, "Gbeta") == 0);
  CHECK(std::ranges::count(report.untested, vertex_of(table, {"h", "h", "h"})) == 1);
}

TEST_CASE("A vertex must be symmetric in its equal legs") {
  VertexTable table = bundled("sm-nlg.lag");
  const VertexId vertex = vertex_of(table, {"Wp", "Wp", "Wm", "Wm"});
  table.vertices[vertex].orders[0].rbegin()->second *= 2;
  CHECK(check_trees(UnfoldedModel(table), {.stop_at_failure = true}).asymmetric ==
        std::vector{vertex});
  const UnfoldedModel model(table);
  const auto asymmetric_in = [&](const char* name) {
    return check_trees(model, {.processes = {parse_process(model, name)}}).asymmetric;
  };
  CHECK(asymmetric_in("Wp Wm -> Wp Wm") == std::vector{vertex});
  CHECK(asymmetric_in("e~ e -> Wp Wm").empty());
}

} // namespace
} // namespace nlgf::amplitudes
