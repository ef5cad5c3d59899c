#include "nlgf/verify/counterterm_check.h"
#include "nlgf/verify/diagrams.h"
#include "nlgf/verify/kinematics.h"
#include "nlgf/verify/loop_check.h"
#include "nlgf/verify/process_search.h"

#include <set>

namespace nlgf::verify {
namespace {

class CaseFinder {
public:
  CaseFinder(const Theory& theory, std::uint64_t seed)
      : theory_(theory), seed_(seed), gauges_(theory, seed), couplings_(gauges_.base().couplings) {}

  std::vector<LoopCase> run(std::size_t max_legs) {
    add_two_point_functions();
    for_each_set(3, false, [&](const Process& process) {
      if (has_phase_space(process, couplings_) && (is_bosonic(process) || has_vertex(process))) {
        add({process}, false);
      }
    });
    if (max_legs >= 4) {
      add_scatterings();
      for_each_set(4, true, [&](const Process& process) { add({process}, true); });
    }
    add_ghost_loops(std::min(max_legs, most_loop_legs));
    add_counterterm_trees(max_legs);
    return std::move(cases_);
  }

private:
  [[nodiscard]] bool is_bosonic(const Process& process) const {
    return std::ranges::none_of(
        process.legs, [&](FlavourId leg) { return theory_[leg].kind == ParticleKind::fermion; });
  }

  bool has_vertex(const Process& process) {
    const std::optional<VertexId> vertex = theory_.vertex_with(process.legs);
    return vertex && couplings_.couples(*vertex, 0, process.legs);
  }

  /// Visits each set of physical particles whose charges add up to zero.
  void for_each_set(std::size_t size, bool bosons,
                    const std::function<void(const Process&)>& visit) {
    std::vector<FlavourId> legs;
    const std::function<void(std::size_t, Rational)> extend = [&](std::size_t first,
                                                                  const Rational& charge) {
      if (legs.size() == size) {
        if (charge.is_zero()) {
          visit(crossed_process(legs));
        }
        return;
      }
      for (std::size_t id = first; id < theory_.flavours().size(); ++id) {
        const Flavour& flavour = theory_.flavours()[id];
        if (flavour.physical && !(bosons && flavour.kind == ParticleKind::fermion)) {
          const Rational& own = theory_.table().spectrum[flavour.field].charge;
          legs.push_back(static_cast<FlavourId>(id));
          extend(id, flavour.field.anti ? charge - own : charge + own);
          legs.pop_back();
        }
      }
    };
    extend(0, 0);
  }

  void add_two_point_functions() {
    const auto count = static_cast<FlavourId>(theory_.flavours().size());
    for (FlavourId a = 0; a < count; ++a) {
      if (theory_.vertex_with(std::array{a})) {
        add({{{a}, 1}}, false);
      }
    }
    for (FlavourId a = 0; a < count; ++a) {
      for (FlavourId b = a; b < count; ++b) {
        const bool physical =
            theory_[a].physical && theory_[b].physical && theory_[a].kind == theory_[b].kind;
        add({{{a, b}, 1}, !physical}, false);
        if (physical && theory_[a].kind == ParticleKind::vector) {
          add({{{a, b}, 1}, true}, false);
        }
      }
    }
  }

  /// Of the processes of the same classes it takes the first with the most different flavours.
  void add_scatterings() {
    std::map<std::vector<Field>, std::pair<std::size_t, Process>> chosen;
    for (const Process& process : ProcessSearch(couplings_).two_to_two()) {
      std::vector<Field> fields;
      for (const FlavourId leg : process.legs) {
        fields.push_back(theory_[leg].field);
      }
      const std::size_t variety = std::set(process.legs.begin(), process.legs.end()).size();
      if (chosen[fields].first < variety) {
        chosen[fields] = {variety, process};
      }
    }
    for (const auto& [fields, best] : chosen) {
      add({best.second}, false);
    }
  }

  void add_ghost_loops(std::size_t max_legs) {
    ProcessSearch search(couplings_);
    Random random(seed_);
    for (VertexId vertex = 0; vertex < theory_.table().vertices.size(); ++vertex) {
      if (theory_.has_ghosts(vertex) && !reached_.contains({vertex, 0})) {
        const std::vector<Process> processes = search.around_ghosts(vertex, max_legs, random);
        for (std::size_t k = 0; k < processes.size() && !reached_.contains({vertex, 0}); ++k) {
          add({processes[k]}, true);
        }
      }
    }
  }

  /// Whether it is a bubble on the leg of a vector, which may vanish with the polarisation.
  [[nodiscard]] bool is_vector_bubble(const Diagrams& diagrams, const Diagram& diagram) const {
    return diagram.junctions.size() == 2 &&
           std::ranges::any_of(diagram.junctions, [&](std::size_t number) {
             const Junction& junction = diagrams.junctions[number];
             return std::has_single_bit(junction.legs) &&
                    theory_[diagrams.branches[junction.branches.front()].flavour].kind ==
                        ParticleKind::vector;
           });
  }

  void add_counterterm_trees(std::size_t max_legs) {
    ProcessSearch search(couplings_);
    CountertermCheck check(gauges_, seed_);
    Random random(seed_);
    for (int attempt = 0; attempt < 4; ++attempt) {
      for (VertexId vertex = 0; vertex < theory_.table().vertices.size(); ++vertex) {
        if (theory_.has_ghosts(vertex) || theory_.vertex(vertex).order(1).empty() ||
            reached_.contains({vertex, 1})) {
          continue;
        }
        if (const auto process = search.around_counterterm(vertex, attempt / 2, max_legs, random)) {
          add_counterterm_tree(*process, check);
        }
      }
    }
  }

  void add_counterterm_tree(const Process& process, CountertermCheck& check) {
    const std::size_t before = reached_.size();
    try {
      for (const VertexId vertex : check(process).counterterms) {
        reached_.insert({vertex, 1});
      }
    } catch (const Error&) {
      // The report then lists the counterterm as not reached.
      return;
    }
    if (reached_.size() > before) {
      cases_.push_back({.process = process, .counterterms_only = true});
    }
  }

  void add(const LoopCase& one, bool only_if_new) {
    const Diagrams diagrams = one_loop_diagrams(one.process.legs, couplings_);
    const std::size_t before = reached_.size();
    for (std::size_t k = 0; k < diagrams.all.size() && !one.unphysical; ++k) {
      const Diagram& diagram = diagrams.all[k];
      for (const VertexId vertex : diagrams.vertices(diagram)) {
        if (theory_.has_ghosts(vertex) && one.process.legs.size() > 2 && !diagram.on_leg &&
            !is_vector_bubble(diagrams, diagram)) {
          reached_.insert({vertex, 0});
        }
      }
      if (diagram.kind == Diagram::Kind::counterterm) {
        reached_.insert({diagrams.junctions[diagram.junctions.front()].vertex, 1});
      }
    }
    if (only_if_new ? reached_.size() > before : !diagrams.all.empty()) {
      cases_.push_back(one);
    }
  }

  const Theory& theory_;
  std::uint64_t seed_;
  Gauges gauges_;
  ExactCouplings& couplings_;
  std::set<RuleId> reached_;
  std::vector<LoopCase> cases_;
};

} // namespace

std::vector<LoopCase> default_loop_cases(const Theory& theory, const CheckOptions& options) {
  return CaseFinder(theory, options.seed).run(options.max_legs);
}

} // namespace nlgf::verify
