#include "nlgf/verify/tree_check.h"
#include "verify/fixtures.h"

namespace nlgf::verify {
namespace {

using test::bundled;
using test::vertex_of;

bool is_suspected(const TreeReport& report, VertexId vertex) {
  return std::ranges::any_of(report.suspects, [&](const std::vector<VertexId>& group) {
    return std::ranges::count(group, vertex) != 0;
  });
}

struct MutationCount {
  std::size_t planted = 0;
  std::size_t named = 0;
  /// Faults that passed, and rightly: they leave another gauge-invariant theory.
  std::size_t invisible = 0;
  std::vector<std::string> missed;
};

/// In the MSSM, four right-handed sfermions, or one with its fermion and the bino. Only
/// supersymmetry fixes such a coupling: it is gauge invariant by itself.
bool joins_weak_singlets(const Term& term) {
  const auto count = [&](std::string_view mixing, int column) {
    int sum = 0;
    for (const Power power : powers(term.monomial)) {
      const Atom& factor = atom(power.atom);
      sum += factor.name == mixing && factor.indices.back() == Index::value(column) ? power.exponent
                                                                                    : 0;
    }
    return sum;
  };
  return count("USf", 2) == 4 || (count("USf", 2) == 1 && count("ZNeu", 1) == 1);
}

/// Flips the sign of every `stride`-th term of the vertices without ghosts, one at a time.
MutationCount mutate_trees(const VertexTable& original, std::size_t stride, bool name_suspects) {
  const Theory theory(original);
  MutationCount count;
  std::size_t number = 0;
  for (VertexId vertex = 0; vertex < original.vertices.size(); ++vertex) {
    for (const auto& [structure, coefficient] : original.vertices[vertex].order(0)) {
      // The stored order depends on what ran before, and a sample must not.
      for (const Term& term : terms_by_content(coefficient)) {
        if (theory.has_ghosts(vertex) || number++ % stride != 0) {
          continue;
        }
        VertexTable table = original;
        table.vertices[vertex].orders[0][structure] -= 2 * Expr(term);
        const TreeReport report = check_trees(Theory(table), {.stop_at_failure = !name_suspects});
        ++count.planted;
        count.named += is_suspected(report, vertex) ? 1U : 0U;
        if (report.passed() && joins_weak_singlets(term)) {
          ++count.invisible;
        } else if (report.passed()) {
          count.missed.push_back(theory.vertex_name(vertex) + ": " + to_string(Expr(term)));
        }
      }
    }
  }
  return count;
}

/// Leaves out every `stride`-th vertex without ghosts, one at a time.
MutationCount drop_vertices(const VertexTable& original, std::size_t stride) {
  const Theory theory(original);
  MutationCount count;
  std::size_t number = 0;
  for (VertexId vertex = 0; vertex < original.vertices.size(); ++vertex) {
    if (theory.has_ghosts(vertex) || original.vertices[vertex].order(0).empty() ||
        number++ % stride != 0) {
      continue;
    }
    VertexTable table = original;
    table.vertices.erase(table.vertices.begin() + vertex);
    ++count.planted;
    if (check_trees(Theory(table), {.stop_at_failure = true}).passed()) {
      count.missed.push_back(theory.vertex_name(vertex));
    }
  }
  return count;
}

TEST_CASE("All tree amplitudes of the Standard Model are gauge independent") {
  const Theory theory(bundled(GENERATE("sm-nlg.lag", "thesis-appendix-b-corrected.vtx")));
  const TreeReport report = check_trees(theory);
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

TEST_CASE("Each misprint of Appendix B fails on its own, and is traced") {
  const VertexTable& printed = bundled("thesis-appendix-b.vtx");
  const VertexTable& corrected = bundled("thesis-appendix-b-corrected.vtx");
  std::size_t misprints = 0;
  for (VertexId vertex = 0; vertex < printed.vertices.size(); ++vertex) {
    if (printed.vertices[vertex] != corrected.vertices[vertex]) {
      VertexTable table = corrected;
      table.vertices[vertex] = printed.vertices[vertex];
      const Theory theory(table);
      const TreeReport report = check_trees(theory);
      INFO(theory.vertex_name(vertex));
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
  const Theory theory(table);
  const TreeReport report =
      check_trees(theory, {.processes = {parse_process(theory, "e~ e -> Wp Wm"),
                                         parse_process(theory, "A A -> Wp Wm")}});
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
  CHECK(check_trees(Theory(table), {.stop_at_failure = true}).asymmetric == std::vector{vertex});
  const Theory theory(table);
  const auto asymmetric_in = [&](const char* name) {
    return check_trees(theory, {.processes = {parse_process(theory, name)}}).asymmetric;
  };
  CHECK(asymmetric_in("Wp Wm -> Wp Wm") == std::vector{vertex});
  CHECK(asymmetric_in("e~ e -> Wp Wm").empty());
}

TEST_CASE("Planted faults in tree vertices are caught") {
  const MutationCount count = mutate_trees(bundled("sm-nlg.lag"), 12, false);
  CHECK(count.planted > 10);
  CAPTURE(count.missed);
  CHECK(count.missed.empty());
}

TEST_CASE("A table that has lost any one vertex fails") {
  const MutationCount count = drop_vertices(bundled("sm-nlg.lag"), 1);
  CHECK(count.planted == 65);
  CAPTURE(count.missed);
  CHECK(count.missed.empty());
}

TEST_CASE("Long runs of lost vertices", "[.mutation]") {
  const auto [model, stride] = GENERATE(std::pair("sm.lag", 1U), std::pair("thdm-nlg.lag", 1U),
                                        std::pair("mssm-nlg.lag", 11U));
  const MutationCount count = drop_vertices(bundled(model), stride);
  WARN(model << ": " << count.planted << " left out, " << count.missed.size() << " missed");
  CAPTURE(count.missed);
  CHECK(count.missed.empty());
}

TEST_CASE("Long runs of planted faults in tree vertices", "[.mutation]") {
  const auto [model, stride] = GENERATE(std::pair("sm-nlg.lag", 1U), std::pair("mssm-nlg.lag", 11U),
                                        std::pair("mssm-nlg.lag", 13U));
  const MutationCount count = mutate_trees(bundled(model), stride, stride == 1);
  WARN(model << ": " << count.planted << " planted, " << count.missed.size() << " missed, "
             << count.invisible << " gauge invariant, " << count.named
             << " traced to their vertex");
  CAPTURE(count.missed);
  CHECK(count.missed.empty());
}

} // namespace
} // namespace nlgf::verify
