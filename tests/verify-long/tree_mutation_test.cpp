#include "check/tree_check.h"
#include "verify/fixtures.h"
#include "verify/mutations.h"

namespace nlgf::amplitudes {
namespace {

using test::Mutation;

/// The default run. The processes that lack the changed vertex are as they were, and are skipped,
/// unless a loss changes the choice of processes.
bool tree_check_fails(const VertexTable& table, const Mutation& mutation, const TreeReport& clean,
                      std::uint64_t seed) {
  CheckOptions options{.seed = seed, .stop_at_failure = true};
  for (const TreeResult& result : clean.results) {
    if (!mutation.removes_structure &&
        std::ranges::binary_search(result.vertices, mutation.vertex.vertex)) {
      options.processes.push_back(result.process);
    }
  }
  std::ranges::stable_sort(options.processes, {},
                           [](const Process& one) { return one.legs.size(); });
  return !check_trees(UnfoldedModel(table), options).passed();
}

/// Returns the faults that pass.
std::vector<std::string> missed_in_trees(const VertexTable& table,
                                         const std::vector<Mutation>& mutations,
                                         bool ten_seeds = true) {
  std::map<std::uint64_t, TreeReport> clean;
  std::vector<std::string> missed;
  for (std::size_t k = 0; k < mutations.size(); ++k) {
    const VertexTable mutant = test::mutated(table, mutations[k]);
    for (const std::uint64_t seed :
         ten_seeds ? test::seeds_for(k) : std::vector<std::uint64_t>{1}) {
      if (!clean.contains(seed)) {
        clean[seed] = check_trees(UnfoldedModel(table), {.seed = seed});
        REQUIRE(clean[seed].passed());
      }
      if (tree_check_fails(mutant, mutations[k], clean[seed], seed) == mutations[k].decoupled) {
        missed.push_back(mutations[k].name + ", seed " + std::to_string(seed));
      }
    }
  }
  return missed;
}

VertexTable tree_level(const std::string& model, std::vector<std::string> switches = {}) {
  return load_table(test::source_path("models/" + model),
                    {.with = std::move(switches), .no_counterterms = true, .quiet = true});
}

TEST_CASE("Each wrong sign and each loss in a tree vertex of sm-nlg.lag is caught") {
  const VertexTable table = tree_level("sm-nlg.lag");
  const std::vector<Mutation> all = test::mutations_of(UnfoldedModel(table), false, 0);
  const std::vector<Mutation> mutations = test::sample_of(all, 2);
  WARN(mutations.size() << " of " << all.size() << " faults planted");
  CHECK(mutations.size() > 200);
  const std::vector<std::string> missed = missed_in_trees(table, mutations);
  CAPTURE(missed);
  CHECK(missed.empty());
}

TEST_CASE("A wrong sign is traced to its vertex") {
  const VertexTable table = tree_level("sm-nlg.lag");
  std::vector<Mutation> all = test::mutations_of(UnfoldedModel(table), false, 0);
  std::erase_if(all, [](const Mutation& one) {
    return one.kind != Mutation::Kind::term_sign && one.kind != Mutation::Kind::vertex_sign;
  });
  const std::vector<Mutation> mutations = test::sample_of(all, 5);
  std::vector<std::string> untraced;
  for (const Mutation& mutation : mutations) {
    const VertexTable mutant = test::mutated(table, mutation);
    const TreeReport report = check_trees(UnfoldedModel(mutant));
    if (std::ranges::count(report.asymmetric, mutation.vertex.vertex) == 0 &&
        std::ranges::count(report.suspects.at(0), mutation.vertex.vertex) == 0) {
      untraced.push_back(mutation.name);
    }
  }
  WARN(mutations.size() - untraced.size() << " of " << mutations.size() << " faults traced");
  CAPTURE(untraced);
  CHECK(20 * untraced.size() <= mutations.size());
}

TEST_CASE("Each lost vertex of other models is caught, flavour by flavour") {
  const auto [model, stride] = GENERATE(std::pair("sm.lag", 3U), std::pair("thdm-nlg.lag", 31U));
  const VertexTable table = tree_level(model, {"CKM"});
  std::vector<Mutation> all = test::mutations_of(UnfoldedModel(table), false, 0);
  std::erase_if(all, [](const Mutation& one) { return !one.removes_structure; });
  const std::vector<Mutation> mutations = test::sample_of(all, stride);
  WARN(model << ": " << mutations.size() << " of " << all.size() << " faults planted");
  CHECK(mutations.size() > 10);
  const std::vector<std::string> missed = missed_in_trees(table, mutations, false);
  CAPTURE(missed);
  CHECK(missed.empty());
}

} // namespace
} // namespace nlgf::amplitudes
