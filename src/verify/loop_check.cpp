#include "nlgf/verify/loop_check.h"

#include "nlgf/verify/counterterm_check.h"
#include "nlgf/verify/kinematics.h"
#include "nlgf/verify/loop_obstacle.h"
#include "nlgf/verify/renormalisation.h"

#include <atomic>
#include <future>
#include <thread>

namespace nlgf::verify {
namespace {

/// Each thread holds the integrals of one process, so their number bounds the memory.
constexpr unsigned most_threads = 8;
constexpr std::size_t most_suspects = 5;

using ExactValue = LoopValue<ExactComplex>;

/// A gauge and its renormalisation constants. Threads share these.
struct RenormalisedGauge {
  const Gauge* gauge;
  Renormalisation<ExactComplex> constants;

  RenormalisedGauge(const Gauge& own, const Gauge& generic, const Regulator& regulator)
      : gauge(&own), constants(own.couplings, generic.couplings, regulator) {}
};

Externals<ExactComplex> off_shell_legs(const Theory& theory, const LoopCase& one,
                                       std::uint64_t seed) {
  Random random(seed);
  Wave<ExactComplex> p = one.process.legs.size() == 1 ? Wave<ExactComplex>() : random.wave();
  Externals<ExactComplex> externals;
  for (const FlavourId leg : one.process.legs) {
    Wave<ExactComplex> wave = random.wave();
    if (theory[leg].kind == ParticleKind::vector && one.unphysical) {
      wave = p;
    } else if (theory[leg].kind == ParticleKind::vector && !vanishes(p)) {
      add_multiple(wave, -dot(wave, p) / dot(p, p), p);
    }
    externals.add_leg(theory, leg, p, wave);
    p = scaled(ExactComplex(-1), p);
  }
  return externals;
}

class LoopChecker {
public:
  LoopChecker(const Theory& theory, const CheckOptions& options)
      : theory_(theory), options_(options), gauges_(theory, options.seed),
        regulator_(random_regulator(options.seed)), counterterm_check_(gauges_, options.seed) {}

  LoopReport run(const std::vector<LoopCase>& cases) {
    LoopReport report{.gauge_parameters = gauges_.parameters()};
    std::vector<std::optional<LoopResult>> results(cases.size());
    std::atomic<std::size_t> next = 0;
    std::size_t done = 0;
    const auto work = [&] {
      Worker worker;
      for (std::size_t k = next++; k < cases.size(); k = next++) {
        // The long ones are last in the list, and go first unless the first failure is wanted.
        const std::size_t number = options_.stop_at_failure ? k : cases.size() - 1 - k;
        results[number] = check(cases[number], worker);
        if (options_.stop_at_failure && results[number]->failed()) {
          next = cases.size();
        }
        const auto lock = lock_algebra();
        if (options_.progress) {
          options_.progress("one loop", ++done, cases.size());
        }
      }
    };
    const unsigned threads = options_.threads != 0
                                 ? options_.threads
                                 : std::min(most_threads, std::thread::hardware_concurrency());
    std::vector<std::future<void>> others;
    for (std::size_t k = 1; k < std::min<std::size_t>(threads, cases.size()); ++k) {
      others.push_back(std::async(std::launch::async, work));
    }
    work();
    for (std::future<void>& other : others) {
      other.get();
    }
    for (std::optional<LoopResult>& result : results) {
      if (result) {
        report.results.push_back(std::move(*result));
      }
    }
    return report;
  }

private:
  /// One thread's copies of the couplings of a gauge.
  struct Numbers {
    RenormalisedGauge* shared;
    ExactCouplings couplings;
    ExactCouplings counterterm_values;
    ExactCouplings counterterm_poles;
  };
  using Worker = std::map<std::size_t, Numbers>;

  /// Gauge 0 is the base, 1 has all parameters varied, and 2 + k only parameter k.
  Numbers& numbers(std::size_t number, Worker& worker) {
    const auto lock = lock_algebra();
    if (!shared_.contains(number)) {
      const Gauge& gauge = number == 0   ? gauges_.base()
                           : number == 1 ? gauges_.all_varied()
                                         : gauges_.one_varied(number - 2);
      shared_.try_emplace(number, gauge, gauges_.base(), regulator_);
    }
    if (!worker.contains(number)) {
      RenormalisedGauge* shared = &shared_.at(number);
      const auto channel = [&](ExactComplex ExactValue::*part) {
        return ExactCouplings(theory_,
                              [shared, part](const Expr& expr, std::span<const int> values) {
                                return shared->constants.evaluate(expr, values).*part;
                              });
      };
      worker.emplace(number, Numbers{shared, shared->gauge->couplings, channel(&ExactValue::value),
                                     channel(&ExactValue::pole)});
    }
    return worker.at(number);
  }

  /// The tree amplitude times half the excess of each residue: the reduction formula.
  static ExactValue leg_corrections(const Externals<ExactComplex>& externals, Numbers& gauge) {
    ExactValue sum;
    for (std::size_t leg = 0; leg < externals.legs.size(); ++leg) {
      const FlavourId flavour = externals.legs[leg].front().state.flavour;
      const std::array<ExactValue, 2> residues = gauge.shared->constants.residues(flavour);
      // The two projectors add up to 1 for a boson too, and its two residues are the same.
      for (std::size_t hand = 0; hand < 2; ++hand) {
        if (residues[hand] != ExactValue()) {
          Externals<ExactComplex> half = externals;
          for (Part<ExactComplex>& part : half.legs[leg]) {
            part.wave = projected(hand == 0 ? Chirality::left : Chirality::right, part.wave);
          }
          sum += (Currents(gauge.couplings, half).total() / 2) * ExactValue{residues[hand].value};
        }
      }
    }
    return sum;
  }

  /// The value of each diagram, and last what belongs to no single one.
  std::vector<ExactValue> values(const LoopCase& one, const Diagrams& diagrams, Numbers& gauge) {
    const bool on_shell = one.process.legs.size() > 2;
    const Externals<ExactComplex> externals =
        on_shell ? random_externals(one.process, *gauge.shared->gauge, options_.seed)
                 : off_shell_legs(theory_, one, options_.seed);
    std::vector<ExactValue> counterterms;
    BranchValues<ExactComplex> branches(diagrams, gauge.couplings, externals);
    for (const Diagram& diagram : diagrams.all) {
      counterterms.push_back(
          diagram.kind != Diagram::Kind::counterterm
              ? ExactValue()
              : ExactValue{on_shell ? branches.value(diagram, gauge.counterterm_values) : 0,
                           branches.value(diagram, gauge.counterterm_poles)});
    }
    Integrator<ExactComplex> integrator(externals.momenta, gauge.couplings,
                                        on_shell ? std::optional(regulator_) : std::nullopt);
    std::vector<ExactValue> result =
        loop_values<ExactComplex>(diagrams, gauge.couplings, externals, std::ref(integrator),
                                  gauge.shared->constants.tadpole_shifts());
    std::ranges::transform(result, counterterms, result.begin(), std::plus());
    result.push_back(on_shell
                         ? leg_corrections(externals, gauge) + ExactValue{integrator.gamma5_part()}
                         : ExactValue());
    return result;
  }

  /// A rule is exercised if the check would notice a change of its sign.
  static void describe(const Diagrams& diagrams, const std::vector<ExactValue>& first,
                       const std::vector<ExactValue>& second, LoopResult& result) {
    std::map<RuleId, std::array<ExactValue, 2>> shares;
    for (std::size_t k = 0; k < diagrams.all.size(); ++k) {
      const Diagram& diagram = diagrams.all[k];
      const bool counterterm = diagram.kind == Diagram::Kind::counterterm;
      (counterterm ? result.counterterm_diagrams : result.loop_diagrams) += diagram.on_leg ? 0 : 1;
      const auto add = [&](RuleId rule) {
        shares[rule][0] += first[k];
        shares[rule][1] += second[k];
      };
      if (counterterm) {
        add({diagrams.junctions[diagram.junctions.front()].vertex, 1});
      }
      // In a self-energy, the constants would make up for a change of a vertex.
      for (const VertexId vertex :
           result.compared ? diagrams.vertices(diagram) : std::vector<VertexId>()) {
        add({vertex, 0});
      }
    }
    for (const auto& [rule, share] : shares) {
      if (!share[0].pole.is_zero() || (result.compared && share[0] != share[1])) {
        (rule.order == 0 ? result.vertices : result.counterterms).push_back(rule.vertex);
      }
    }
  }

  void compute(LoopResult& result, Worker& worker) {
    const Process& process = result.process;
    Numbers& base = numbers(0, worker);
    Numbers& varied = numbers(1, worker);
    if (process.legs.size() > most_loop_legs) {
      throw Error("loops are computed with up to six legs");
    }
    if (process.legs.size() == 3 && !has_phase_space(process, base.couplings)) {
      throw Error("these three masses leave no phase space");
    }
    const Diagrams diagrams =
        one_loop_diagrams(process.legs, base.couplings,
                          process.legs.size() > 1 ? base.shared->constants.shifted_scalars()
                                                  : std::vector<FlavourId>());
    const std::vector<ExactValue> in_base = values(result, diagrams, base);
    const std::vector<ExactValue> in_varied = values(result, diagrams, varied);
    const ExactValue first = sum_of(in_base);
    const ExactValue second = sum_of(in_varied);
    result.finite = first.pole.is_zero() && second.pole.is_zero();
    result.compared = process.legs.size() > 2;
    describe(diagrams, in_base, in_varied, result);
    result.gauge_independent = first == second;
    result.vanishes = result.compared && first == second && first == ExactValue();
    if (result.compared && first != second && !options_.stop_at_failure) {
      for (std::size_t k = 0; k < gauges_.parameters().size(); ++k) {
        if (sum_of(values(result, diagrams, numbers(k + 2, worker))) != first) {
          result.survivors.push_back(gauges_.parameters()[k]);
        }
      }
    }
  }

  LoopResult check(const LoopCase& one, Worker& worker) {
    LoopResult result{one};
    try {
      if (one.counterterms_only) {
        return counterterm_check_(one.process);
      }
      compute(result, worker);
    } catch (const Error& error) {
      result.problem = error.what();
    }
    return result;
  }

  const Theory& theory_;
  const CheckOptions& options_;
  Gauges gauges_;
  Regulator regulator_;
  CountertermCheck counterterm_check_;
  std::map<std::size_t, RenormalisedGauge> shared_;
};

/// Fills in what the results say of the rules that no tree amplitude sees.
void assess_rules(const Theory& theory, LoopReport& report) {
  struct Tally {
    double failed = 0;
    double all = 0;
  };
  std::map<RuleId, Tally> tallies;
  for (const LoopResult& result : report.results) {
    for (std::size_t order = 0; order < 2 && result.problem.empty() && !result.unphysical;
         ++order) {
      for (const VertexId vertex : order == 0 ? result.vertices : result.counterterms) {
        tallies[{vertex, order}].failed += result.failed() ? 1 : 0;
        tallies[{vertex, order}].all += 1;
      }
    }
  }
  for (VertexId vertex = 0; vertex < theory.table().vertices.size(); ++vertex) {
    const RuleId rule{vertex, theory.has_ghosts(vertex) ? 0U : 1U};
    if (!theory.vertex(vertex).order(rule.order).empty()) {
      (tallies.contains(rule) ? report.exercised : report.unexercised).push_back(rule);
    }
  }
  std::ranges::copy_if(report.exercised, std::back_inserter(report.suspects),
                       [&](RuleId rule) { return tallies[rule].failed > 0; });
  std::ranges::stable_sort(report.suspects, std::greater(), [&](RuleId rule) {
    return tallies[rule].failed * tallies[rule].failed / tallies[rule].all;
  });
  report.suspects.resize(std::min(report.suspects.size(), most_suspects));
}

} // namespace

LoopReport check_loops(const Theory& theory, const std::vector<LoopCase>& cases,
                       const CheckOptions& options) {
  LoopReport report = LoopChecker(theory, options).run(cases);
  assess_rules(theory, report);
  return report;
}

LoopReport check_loops(const Theory& theory, const CheckOptions& options) {
  if (std::string problem = loop_obstacle(theory); !problem.empty()) {
    return {std::move(problem)};
  }
  std::vector<LoopCase> cases;
  for (const Process& process : options.processes) {
    cases.push_back({process});
  }
  return check_loops(theory, cases.empty() ? default_loop_cases(theory, options) : cases, options);
}

} // namespace nlgf::verify
