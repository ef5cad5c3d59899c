#include "check/unitary_check.h"

#include "amplitude/currents.h"
#include "amplitude/kinematics.h"
#include "amplitude/orders.h"
#include "amplitude/precise_gauges.h"
#include "check/process_search.h"

namespace nlgf::amplitudes {
namespace {

/// In the steps of `WorkLimit`: for the whole sample, and for one process of it.
constexpr std::uint64_t sample_work = 2'000'000;
constexpr std::uint64_t process_work = 500'000;
/// One step in multi-precision takes as long as so many exact ones.
constexpr std::uint64_t precise_step_cost = 100;
constexpr std::size_t most_compared_legs = 6;

/// Shuffled. Each process that adds a vertex to those before it comes before all that do not.
std::vector<Process> sample_order(const TreeReport& trees, std::uint64_t seed) {
  std::vector<const TreeResult*> results;
  Random random(seed);
  for (const TreeResult& result : trees.results) {
    // One that depends on the gauge has no one value.
    if (result.passed && result.process.legs.size() <= most_compared_legs) {
      results.push_back(&result);
      std::swap(results.back(), results[random.below(results.size())]);
    }
  }
  std::ranges::stable_sort(results, {},
                           [](const TreeResult* result) { return result->process.legs.size(); });
  std::set<VertexId> met;
  std::vector<Process> first;
  std::vector<Process> rest;
  for (const TreeResult* result : results) {
    const std::size_t before = met.size();
    met.insert(result->vertices.begin(), result->vertices.end());
    (met.size() > before ? first : rest).push_back(result->process);
  }
  first.insert(first.end(), rest.begin(), rest.end());
  return first;
}

class GaugeComparison {
public:
  GaugeComparison(const UnfoldedModel& model, const UnfoldedModel& other, const TreeReport& trees,
                  std::uint64_t seed)
      : model_(model), other_(other), seed_(seed), gauges_(model, seed),
        other_couplings_(other, evaluate_at(gauges_.base().point)),
        precise_(model, gauges_.parameters(), seed),
        exact_may_err_(trees.unsolved_mixing || trees.overruled > 0 ||
                       precise_.may_misjudge_any()) {
    gauges_.base().couplings.count_work(work_);
    other_couplings_.count_work(work_);
  }

  std::vector<Process> two_to_two() {
    std::vector<Process> processes;
    work_.within(sample_work / 2,
                 [&] { processes = ProcessSearch(gauges_.base().couplings).two_to_two(); });
    return processes;
  }

  UnitaryReport run(const std::vector<Process>& processes, bool sampled) {
    for (const Process& process : processes) {
      if (!sampled) {
        compare(process);
      } else if (work_.done() + precise_.work() * precise_step_cost < sample_work) {
        work_.within(process_work, [&] { compare(process); });
      }
    }
    return std::move(report_);
  }

private:
  void compare(const Process& process) {
    if (!std::ranges::all_of(process.legs, [&](FlavourId leg) { return model_[leg].physical; })) {
      return;
    }
    const auto legs = random_externals(process, gauges_.base(), seed_, Colours::three);
    const auto other_legs = in_other_model(legs, model_, other_);
    const ExactComplex amplitude = tree_amplitude(gauges_.base().couplings, legs);
    std::optional<bool> same = amplitude == tree_amplitude(other_couplings_, other_legs);
    if (*same && amplitude.is_zero()) {
      return;
    }
    if (!*same && exact_may_err_) {
      same = precise_.is_same_in(other_, process, Colours::three);
    }
    if (!same) {
      report_.problem = "the amplitudes have no value near the default numbers";
      return;
    }
    ++report_.compared;
    if (!*same) {
      report_.failures.push_back(process);
    }
  }

  const UnfoldedModel& model_;
  const UnfoldedModel& other_;
  std::uint64_t seed_;
  WorkLimit work_;
  Gauges gauges_;
  ExactCouplings other_couplings_;
  PreciseGauges precise_;
  bool exact_may_err_;
  UnitaryReport report_;
};

} // namespace

UnitaryReport compare_gauges(const UnfoldedModel& model, const UnfoldedModel& other,
                             const TreeReport& trees, const CheckOptions& options) {
  GaugeComparison comparison(model, other, trees, options.seed);
  if (!options.processes.empty()) {
    std::vector<Process> chosen;
    for (const TreeResult& result : trees.results) {
      if (result.passed) {
        chosen.push_back(result.process);
      }
    }
    return comparison.run(chosen, false);
  }
  const bool searches = trees.results.empty() && options.max_legs >= 4;
  return comparison.run(searches ? comparison.two_to_two() : sample_order(trees, options.seed),
                        true);
}

} // namespace nlgf::amplitudes
