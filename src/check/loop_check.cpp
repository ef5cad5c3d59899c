#include "check/loop_check.h"

#include "amplitude/kinematics.h"
#include "check/counterterm_check.h"
#include "check/loop_coverage.h"
#include "loop/loop_obstacle.h"

#include <atomic>
#include <future>
#include <thread>

namespace nlgf::amplitudes {
namespace {

/// Each thread holds the integrals of one process, so their number bounds the memory.
constexpr unsigned most_threads = 8;

/// A gauge and its renormalisation constants. Threads share these.
struct RenormalisedGauge {
  const Gauge* gauge;
  Renormalisation<ExactComplex> constants;
  CountertermTerms counterterms;

  RenormalisedGauge(const Gauge& own, const Gauge& generic, const Regulator& regulator)
      : gauge(&own), constants(own.couplings, generic.couplings, regulator),
        counterterms(own, constants) {}
};

Externals<ExactComplex> off_shell_legs(const UnfoldedModel& model, const LoopCase& one,
                                       std::uint64_t seed) {
  Random random(seed);
  WaveFunction<ExactComplex> p =
      one.process.legs.size() == 1 ? WaveFunction<ExactComplex>() : random.wave();
  Externals<ExactComplex> externals;
  for (const FlavourId leg : one.process.legs) {
    WaveFunction<ExactComplex> wave = random.wave();
    if (model[leg].kind == ParticleKind::vector && one.unphysical) {
      wave = p;
    } else if (model[leg].kind == ParticleKind::vector && !vanishes(p)) {
      add_multiple(wave, -dot(wave, p) / dot(p, p), p);
    }
    externals.add_leg(model, leg, p, wave);
    p = scaled(ExactComplex(-1), p);
  }
  return externals;
}

class LoopChecker {
public:
  LoopChecker(const UnfoldedModel& model, const CheckOptions& options)
      : model_(model), options_(options), gauges_(model, options.seed),
        regulator_(random_regulator(options.seed)), counterterm_check_(gauges_, options.seed) {}

  LoopReport run(const std::vector<LoopCase>& cases, bool count_terms) {
    LoopReport report{.gauge_parameters = gauges_.parameters()};
    std::vector<std::optional<LoopResult>> results(cases.size());
    std::atomic<std::size_t> next = 0;
    std::size_t done = 0;
    Context& context = Context::current();
    const auto work = [&] {
      const Context::Scope scope(context);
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
    if (threads > 1) {
      context.share();
    }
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
    Worker worker;
    assess_rules(gauges_.base().couplings,
                 count_terms ? &numbers(0, worker).shared->counterterms : nullptr, report);
    return report;
  }

private:
  /// One thread's copies of the couplings of a gauge.
  struct Numbers {
    RenormalisedGauge* shared;
    ExactCouplings couplings;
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
      worker.emplace(number, Numbers{shared, shared->gauge->couplings});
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

  /// What one gauge gives for a case.
  struct Values {
    /// Of each diagram, and last what belongs to no single one.
    std::vector<ExactValue> diagrams;
    Shares ghosts;
    Shares counterterms;
  };

  /// The flavours of a vertex on a loop.
  [[nodiscard]] FlavouredVertex flavoured(const Diagrams& diagrams, std::size_t number) const {
    const Junction& junction = diagrams.junctions[number];
    std::vector<FlavourId> legs{junction.in, model_[junction.out].conjugate};
    for (const std::size_t branch : junction.branches) {
      legs.push_back(diagrams.branches[branch].flavour);
    }
    return *with_flavours(model_, legs);
  }

  /// The share of a structure of a ghost vertex is what the loops lose without it.
  Shares ghost_shares(const Diagrams& diagrams, const std::vector<ExactValue>& values,
                      ExactCouplings& couplings, const Externals<ExactComplex>& externals,
                      Integrator<ExactComplex>& integrator) const {
    std::map<FlavouredVertex, std::set<std::size_t>> loops;
    for (std::size_t k = 0; k < diagrams.all.size(); ++k) {
      for (const std::size_t junction : diagrams.all[k].junctions) {
        if (diagrams.all[k].kind == Diagram::Kind::loop &&
            model_.only_in_loops(diagrams.junctions[junction].vertex)) {
          loops[flavoured(diagrams, junction)].insert(k);
        }
      }
    }
    Shares shares;
    Diagrams some{diagrams.branches, diagrams.junctions};
    for (const auto& [vertex, numbers] : loops) {
      some.all.clear();
      ExactValue whole;
      for (const std::size_t k : numbers) {
        some.all.push_back(diagrams.all[k]);
        whole += values[k];
      }
      std::vector<ExactValue>& own = shares[vertex];
      own.assign(model_.vertex(vertex.vertex).order(0).size(), whole);
      for (std::size_t k = 0; k < own.size() && own.size() > 1; ++k) {
        couplings.leave_out(std::pair(vertex.vertex, k));
        own[k] += ExactComplex(-1) * sum_of(loop_values<ExactComplex>(some, couplings, externals,
                                                                      std::ref(integrator), {}));
        couplings.leave_out(std::nullopt);
      }
    }
    return shares;
  }

  Values values(const LoopCase& one, const Diagrams& diagrams, Numbers& gauge, bool with_shares) {
    const bool on_shell = one.process.legs.size() > 2;
    const Externals<ExactComplex> externals =
        externals_of(one, *gauge.shared->gauge, options_.seed);
    Values result;
    gauge.couplings.leave_out(std::nullopt);
    const std::vector<ExactValue> counterterms = counterterm_values(
        diagrams, gauge.couplings, externals, gauge.shared->counterterms, result.counterterms);
    Integrator<ExactComplex> integrator(externals.momenta, gauge.couplings,
                                        on_shell ? std::optional(regulator_) : std::nullopt);
    result.diagrams =
        loop_values<ExactComplex>(diagrams, gauge.couplings, externals, std::ref(integrator),
                                  gauge.shared->constants.tadpole_shifts());
    for (std::size_t k = 0; k < counterterms.size(); ++k) {
      result.diagrams[k] += on_shell ? counterterms[k] : ExactValue{0, counterterms[k].pole};
    }
    result.diagrams.push_back(on_shell ? leg_corrections(externals, gauge) +
                                             ExactValue{integrator.gamma5_part()}
                                       : ExactValue());
    // In a self-energy, the constants would make up for a change of a vertex.
    if (on_shell && with_shares) {
      result.ghosts =
          ghost_shares(diagrams, result.diagrams, gauge.couplings, externals, integrator);
    }
    return result;
  }

  /// A rule is covered if its own share has a pole or depends on the gauge.
  static void describe(const Diagrams& diagrams, const Values& first, const Values& second,
                       LoopResult& result) {
    const auto noticed = [&](const ExactValue& a, const ExactValue& b) {
      return !a.pole.is_zero() || (result.compared && a != b);
    };
    result.add_terms(0, {first.ghosts, second.ghosts}, noticed);
    result.add_terms(1, {first.counterterms, second.counterterms}, noticed);
    std::map<VertexId, std::array<ExactValue, 2>> shares;
    for (std::size_t k = 0; k < diagrams.all.size(); ++k) {
      const Diagram& diagram = diagrams.all[k];
      const bool counterterm = diagram.kind == Diagram::Kind::counterterm;
      (counterterm ? result.counterterm_diagrams : result.loop_diagrams) += diagram.on_leg ? 0 : 1;
      for (const VertexId vertex :
           result.compared ? diagrams.vertices(diagram) : std::vector<VertexId>()) {
        shares[vertex][0] += first.diagrams[k];
        shares[vertex][1] += second.diagrams[k];
      }
    }
    for (const auto& [vertex, share] : shares) {
      if (noticed(share[0], share[1])) {
        result.vertices.push_back(vertex);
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
    const Values in_base = values(result, diagrams, base, !options_.stop_at_failure);
    const Values in_varied = values(result, diagrams, varied, !options_.stop_at_failure);
    const ExactValue first = sum_of(in_base.diagrams);
    const ExactValue second = sum_of(in_varied.diagrams);
    result.amplitudes = {first, second};
    result.finite = first.pole.is_zero() && second.pole.is_zero();
    result.compared = process.legs.size() > 2;
    describe(diagrams, in_base, in_varied, result);
    result.gauge_independent = first == second;
    result.vanishes = result.compared && first == second && first == ExactValue();
    if (result.compared && first != second && !options_.stop_at_failure) {
      for (std::size_t k = 0; k < gauges_.parameters().size(); ++k) {
        if (sum_of(values(result, diagrams, numbers(k + 2, worker), false).diagrams) != first) {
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

  const UnfoldedModel& model_;
  const CheckOptions& options_;
  Gauges gauges_;
  Regulator regulator_;
  CountertermCheck counterterm_check_;
  std::map<std::size_t, RenormalisedGauge> shared_;
};

} // namespace

Externals<ExactComplex> externals_of(const LoopCase& one, const Gauge& gauge, std::uint64_t seed) {
  return one.process.legs.size() > 2 ? random_externals(one.process, gauge, seed)
                                     : off_shell_legs(gauge.couplings.model(), one, seed);
}

std::vector<ExactValue> counterterm_values(const Diagrams& diagrams, ExactCouplings& couplings,
                                           const Externals<ExactComplex>& externals,
                                           CountertermTerms& terms, Shares& shares) {
  BranchValues<ExactComplex> branches(diagrams, couplings, externals);
  std::vector<ExactValue> values(diagrams.all.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (diagrams.all[k].kind == Diagram::Kind::counterterm) {
      const Junction& junction = diagrams.junctions[diagrams.all[k].junctions.front()];
      branches.for_each_choice(junction.branches, [&](const Parts<ExactComplex>& parts) {
        const Currents<ExactComplex>& currents = branches.currents();
        values[k] += terms.add(currents, currents.placed(junction.vertex, parts), shares);
      });
    }
  }
  return values;
}

void LoopResult::add_terms(std::size_t order, const std::array<Shares, 2>& shares,
                           FunctionRef<bool(const ExactValue&, const ExactValue&)> noticed) {
  for (const auto& [vertex, first] : shares[0]) {
    const auto second = shares[1].find(vertex);
    for (std::size_t k = 0; k < first.size(); ++k) {
      if (!noticed(first[k], second == shares[1].end() ? ExactValue() : second->second[k])) {
        continue;
      }
      terms.push_back({order, vertex, k});
      if (order == 1 && (counterterms.empty() || counterterms.back() != vertex.vertex)) {
        counterterms.push_back(vertex.vertex);
      }
    }
  }
}

LoopReport check_loops(const UnfoldedModel& model, const std::vector<LoopCase>& cases,
                       const CheckOptions& options) {
  return LoopChecker(model, options).run(cases, false);
}

LoopReport check_loops(const UnfoldedModel& model, const CheckOptions& options) {
  if (std::string problem = loop_obstacle(model); !problem.empty()) {
    return {std::move(problem)};
  }
  if (!options.processes.empty()) {
    std::vector<LoopCase> cases;
    cases.reserve(options.processes.size());
    for (const Process& process : options.processes) {
      cases.push_back({process});
    }
    return check_loops(model, cases, options);
  }
  LoopPlan plan = default_loop_cases(model, options);
  LoopReport report = LoopChecker(model, options).run(plan.cases, true);
  report.unreached = std::move(plan.unreached);
  report.cut_short = plan.cut_short;
  return report;
}

} // namespace nlgf::amplitudes
