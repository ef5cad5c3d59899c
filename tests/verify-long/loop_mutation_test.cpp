// A one-loop amplitude is a sum of diagrams. The default run of sm-nlg.lag passes
// (whole_runs_test), so a fault fails it exactly if the diagrams that it changes get another pole
// or another dependence on the gauge. These tests compute only those, and check that shortcut on a
// sample.

#include "check/loop_check.h"
#include "verify/fixtures.h"
#include "verify/mutations.h"

namespace nlgf::amplitudes {
namespace {

using test::Mutation;

/// What has to vanish: the pole in each gauge, and the difference of the two amplitudes.
std::array<ExactComplex, 3> residue(const LoopCase& one, const std::array<ExactValue, 2>& values) {
  return {values[0].pole, values[1].pole,
          one.process.legs.size() > 2 ? values[0].value - values[1].value : 0};
}

bool contains_vertex(const Diagrams& diagrams, const Diagram& diagram, const Mutation& mutation) {
  return diagram.kind == (mutation.order == 0 ? Diagram::Kind::loop : Diagram::Kind::counterterm) &&
         std::ranges::any_of(diagram.junctions, [&](std::size_t junction) {
           return diagrams.junctions[junction].vertex == mutation.vertex.vertex;
         });
}

/// Only ghosts run in its loops.
VertexTable with_ghost_loops_only(VertexTable table) {
  for (Particle& particle : table.spectrum.particles) {
    particle.insertions.loop = particle.kind == ParticleKind::ghost;
  }
  return table;
}

class LoopMutations {
public:
  LoopMutations()
      : table_(test::bundled("sm-nlg.lag")), model_(table_),
        ghost_table_(with_ghost_loops_only(table_)), ghost_theory_(ghost_table_),
        ghost_gauges_(ghost_theory_, 1), cases_(default_loop_cases(model_, {}).cases) {}

  [[nodiscard]] const UnfoldedModel& model() const { return model_; }

  /// The default cases of the mutant that contain the changed vertex, the smallest first.
  std::vector<LoopCase> cases_for(const VertexTable& mutant, const Mutation& mutation) {
    std::vector<LoopCase> cases =
        mutation.removes_structure ? default_loop_cases(UnfoldedModel(mutant), {}).cases : cases_;
    std::erase_if(cases, [&](const LoopCase& one) {
      if (one.unphysical || one.counterterms_only) {
        return one.unphysical || mutation.order == 0;
      }
      const Diagrams& diagrams = diagrams_of(one);
      return std::ranges::none_of(diagrams.all, [&](const Diagram& diagram) {
        return contains_vertex(diagrams, diagram, mutation);
      });
    });
    std::ranges::stable_sort(cases, {},
                             [](const LoopCase& one) { return one.process.legs.size(); });
    return cases;
  }

  /// Moves the first case that fails to the front, for the next seed. For a ghost vertex the mutant
  /// has ghost loops only.
  bool fails(const UnfoldedModel& mutant, const Mutation& mutation, std::vector<LoopCase>& cases,
             std::uint64_t seed) {
    const auto found = std::ranges::find_if(cases, [&](const LoopCase& one) {
      if (one.counterterms_only) {
        return check_loops(mutant, {one}, {.seed = seed, .stop_at_failure = true}).failed();
      }
      return mutation.order == 0 ? ghost_loops_differ(mutant, one, seed)
                                 : counterterms_differ(mutant, mutation, one, seed);
    });
    if (found == cases.end()) {
      return false;
    }
    std::rotate(cases.begin(), found, found + 1);
    return true;
  }

private:
  /// The constants of one seed, which no counterterm changes.
  struct Constants {
    Constants(const UnfoldedModel& model, std::uint64_t seed)
        : gauges(model, seed),
          base(gauges.base().couplings, gauges.base().couplings, random_regulator(seed)),
          varied(gauges.all_varied().couplings, gauges.base().couplings, random_regulator(seed)) {}

    Gauges gauges;
    Renormalisation<ExactComplex> base;
    Renormalisation<ExactComplex> varied;
  };

  /// Its ghost loops and counterterms.
  const Diagrams& diagrams_of(const LoopCase& one) {
    const auto [entry, fresh] = diagrams_.try_emplace(one.process);
    if (fresh) {
      entry->second = one_loop_diagrams(one.process.legs, ghost_gauges_.base().couplings);
    }
    return entry->second;
  }

  bool ghost_loops_differ(const UnfoldedModel& mutant, const LoopCase& one, std::uint64_t seed) {
    const auto residue_of = [&](const UnfoldedModel& model) {
      const LoopResult result =
          check_loops(model, {one}, {.seed = seed, .stop_at_failure = true}).results.at(0);
      REQUIRE(result.problem.empty());
      return residue(one, result.amplitudes);
    };
    const auto [clean, fresh] = ghost_residues_.try_emplace({one.process, seed});
    if (fresh) {
      clean->second = residue_of(ghost_theory_);
    }
    return residue_of(mutant) != clean->second;
  }

  bool counterterms_differ(const UnfoldedModel& mutant, const Mutation& mutation,
                           const LoopCase& one, std::uint64_t seed) {
    Constants& own = constants_.try_emplace(seed, model_, seed).first->second;
    const Diagrams& diagrams = diagrams_of(one);
    const auto change = [&](Gauge& gauge, Renormalisation<ExactComplex>& constants) {
      const Externals<ExactComplex> legs = externals_of(one, gauge, seed);
      BranchValues<ExactComplex> branches(diagrams, gauge.couplings, legs);
      const auto sum = [&](const UnfoldedModel& model, ExactComplex ExactValue::*part) {
        ExactCouplings counterterms(model, [&](const Expr& expr, std::span<const int> values) {
          return constants.evaluate(expr, values).*part;
        });
        ExactComplex total;
        for (const Diagram& diagram : diagrams.all) {
          if (contains_vertex(diagrams, diagram, mutation)) {
            total += branches.value(diagram, counterterms);
          }
        }
        return total;
      };
      return ExactValue{sum(mutant, &ExactValue::value) - sum(model_, &ExactValue::value),
                        sum(mutant, &ExactValue::pole) - sum(model_, &ExactValue::pole)};
    };
    return !std::ranges::all_of(residue(one, {change(own.gauges.base(), own.base),
                                              change(own.gauges.all_varied(), own.varied)}),
                                &ExactComplex::is_zero);
  }

  const VertexTable& table_;
  UnfoldedModel model_;
  VertexTable ghost_table_;
  UnfoldedModel ghost_theory_;
  Gauges ghost_gauges_;
  std::vector<LoopCase> cases_;
  std::map<Process, Diagrams> diagrams_;
  std::map<std::uint64_t, Constants> constants_;
  std::map<std::pair<Process, std::uint64_t>, std::array<ExactComplex, 3>> ghost_residues_;
};

/// Each fault must fail, unless it changes no amplitude.
void plant(LoopMutations& runs, const std::vector<Mutation>& mutations) {
  constexpr std::size_t most_whole_runs = 5;
  std::size_t whole_runs = 0;
  for (std::size_t k = 0; k < mutations.size(); ++k) {
    const Mutation& mutation = mutations[k];
    const VertexTable whole = test::mutated(runs.model().table(), mutation);
    const VertexTable table = mutation.order == 0 ? with_ghost_loops_only(whole) : whole;
    const UnfoldedModel mutant(table);
    std::vector<LoopCase> cases = runs.cases_for(whole, mutation);
    // To show that nothing fails takes all cases, so one seed has to do.
    for (const std::uint64_t seed :
         mutation.decoupled ? std::vector<std::uint64_t>{1} : test::seeds_for(k)) {
      INFO("fault " << k << ": " << mutation.name << ", seed " << seed);
      const bool failed = runs.fails(mutant, mutation, cases, seed);
      CHECK(failed != mutation.decoupled);
      if (!failed) {
        break;
      }
      if (cases.front().process.legs.size() < 5 &&
          k * most_whole_runs >= whole_runs * mutations.size()) {
        ++whole_runs;
        CHECK(check_loops(UnfoldedModel(whole), {cases.front()},
                          {.seed = seed, .stop_at_failure = true})
                  .failed());
      }
    }
  }
  WARN(mutations.size() << " faults planted, of which "
                        << std::ranges::count_if(mutations, &Mutation::decoupled)
                        << " change no amplitude");
}

TEST_CASE("Each wrong sign and each loss in a ghost vertex of sm-nlg.lag is caught") {
  LoopMutations runs;
  const std::vector<Mutation> mutations =
      test::sample_of(test::mutations_of(runs.model(), true, 0), 23);
  CHECK(mutations.size() > 10);
  plant(runs, mutations);
}

TEST_CASE("Each wrong sign and each loss in a counterterm of sm-nlg.lag is caught") {
  LoopMutations runs;
  const std::vector<Mutation> mutations =
      test::sample_of(test::mutations_of(runs.model(), false, 1), 29);
  CHECK(mutations.size() > 50);
  plant(runs, mutations);
}

} // namespace
} // namespace nlgf::amplitudes
