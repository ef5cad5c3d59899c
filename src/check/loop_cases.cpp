#include "amplitude/kinematics.h"
#include "check/counterterm_check.h"
#include "check/expected_rules.h"
#include "check/loop_coverage.h"
#include "check/process_search.h"

#include <set>

namespace nlgf::amplitudes {
namespace {

/// What a loop diagram counts for, in the steps of `WorkLimit`: listing it, and computing it.
constexpr std::uint64_t steps_to_list = 100;
constexpr std::uint64_t steps_to_compute = 1000;
constexpr int counterterm_attempts = 6;

/// Chooses the cases on the table with its expected rules. The choice does not depend on the seed.
class CaseFinder {
public:
  CaseFinder(const UnfoldedModel& model, const CheckOptions& options)
      : options_(options), expected_(with_expected_rules(model)), model_(expected_.table),
        gauges_(model_, 1), couplings_(gauges_.base().couplings), search_(couplings_),
        own_gauges_(model, 1),
        constants_(own_gauges_.base().couplings, own_gauges_.base().couplings, random_regulator(1)),
        terms_(gauges_.base(), constants_) {}

  LoopPlan run() {
    find_open_counterterms();
    add_two_point_functions();
    for_each_set(3, false, [&](const Process& process) {
      if (has_phase_space(process, couplings_) && (is_bosonic(process) || has_vertex(process))) {
        add({process});
      }
    });
    if (options_.max_legs >= 4) {
      add_scatterings();
      add_fermion_scatterings();
      for_each_set(4, true, [&](const Process& process) { add({process}, true); });
    }
    add_ghost_loops();
    add_counterterm_trees();
    for (const auto& [vertex, open] : open_) {
      if (open.lost) {
        plan_.unreached.push_back(name_of(model_, vertex));
      }
    }
    return std::move(plan_);
  }

private:
  /// The terms of a counterterm that no case has reached yet.
  struct OpenTerms {
    std::set<std::size_t> numbers;
    /// Whether it has only placeholders. Any one of them then stands for all.
    bool lost = false;
  };

  bool has_work_left() {
    if (options_.progress) {
      options_.progress("choosing one-loop processes", plan_.cases.size(), 0);
    }
    plan_.cut_short = plan_.cut_short || work_.done() > options_.most_work;
    return work_.done() <= options_.most_work;
  }

  void find_open_counterterms() {
    for (VertexId vertex = 0; vertex < model_.table().vertices.size(); ++vertex) {
      if (model_.only_in_loops(vertex)) {
        continue;
      }
      try {
        for_each_flavour(couplings_, vertex, 1, [&](const FlavouredVertex& one) { open(one); });
      } catch (const Error&) {
        // A constant cannot be worked out. The cases that need it say so.
        continue;
      }
    }
  }

  void open(const FlavouredVertex& vertex) {
    std::array<std::set<std::size_t>, 2> own_and_expected;
    for (const std::size_t number : terms_.nonzero(vertex)) {
      const CountertermTerms::OneTerm& term = terms_.terms(vertex.vertex)[number];
      if (!decouples(model_, vertex.vertex, *term.structure)) {
        own_and_expected[mentions(term.factor, expected_mark) ? 1 : 0].insert(number);
      }
    }
    const bool lost = own_and_expected[0].empty();
    if (!own_and_expected[lost ? 1 : 0].empty()) {
      open_[vertex] = {own_and_expected[lost ? 1 : 0], lost};
    }
  }

  /// Returns whether the term was open.
  bool close(const FlavouredVertex& vertex, std::size_t number) {
    const auto found = open_.find(vertex);
    if (found == open_.end() || found->second.numbers.erase(number) == 0) {
      return false;
    }
    if (found->second.lost || found->second.numbers.empty()) {
      open_.erase(found);
    }
    return true;
  }

  [[nodiscard]] std::vector<FlavouredVertex> open_counterterms() const {
    std::vector<FlavouredVertex> vertices;
    vertices.reserve(open_.size());
    for (const auto& [vertex, open] : open_) {
      vertices.push_back(vertex);
    }
    return vertices;
  }

  [[nodiscard]] bool is_bosonic(const Process& process) const {
    return std::ranges::none_of(
        process.legs, [&](FlavourId leg) { return model_[leg].kind == ParticleKind::fermion; });
  }

  bool has_vertex(const Process& process) {
    const std::optional<FlavouredVertex> vertex = with_flavours(model_, process.legs);
    return vertex &&
           (open_.contains(*vertex) || couplings_.couples(vertex->vertex, 0, process.legs));
  }

  /// Visits each set of external particles whose charges add up to zero.
  void for_each_set(std::size_t size, bool bosons,
                    const std::function<void(const Process&)>& visit) {
    std::vector<FlavourId> legs;
    const std::function<void(std::size_t, Rational)> extend = [&](std::size_t first,
                                                                  const Rational& charge) {
      if (legs.size() == size) {
        work_.spend(steps_to_list);
        if (charge.is_zero()) {
          visit(crossed_process(legs));
        }
        return;
      }
      for (std::size_t id = first; id < model_.flavours().size() && has_work_left(); ++id) {
        const Flavour& flavour = model_.flavours()[id];
        if (flavour.external && !(bosons && flavour.kind == ParticleKind::fermion)) {
          const Rational& own = model_.table().spectrum[flavour.field].charge;
          legs.push_back(static_cast<FlavourId>(id));
          extend(id, flavour.field.anti ? charge - own : charge + own);
          legs.pop_back();
        }
      }
    };
    extend(0, 0);
  }

  void add_two_point_functions() {
    const auto count = static_cast<FlavourId>(model_.flavours().size());
    for (FlavourId a = 0; a < count; ++a) {
      if (model_.vertex_with(std::array{a})) {
        add({{{a}, 1}});
      }
    }
    for (FlavourId a = 0; a < count; ++a) {
      for (FlavourId b = a; b < count; ++b) {
        // The quantum fields of the background-field gauge are not renormalised.
        if (!(model_[a].internal || model_[a].external) ||
            !(model_[b].internal || model_[b].external)) {
          continue;
        }
        const bool physical =
            model_[a].external && model_[b].external && model_[a].kind == model_[b].kind;
        add({{{a, b}, 1}, !physical});
        if (physical && model_[a].kind == ParticleKind::vector) {
          add({{{a, b}, 1}, true});
        }
      }
    }
  }

  /// Of the processes of the same classes it takes the first with the most different flavours.
  void add_scatterings() {
    std::map<std::vector<Field>, std::pair<std::size_t, Process>> chosen;
    for (const Process& process : search_.two_to_two()) {
      std::vector<Field> fields;
      for (const FlavourId leg : process.legs) {
        fields.push_back(model_[leg].field);
      }
      const std::size_t variety = std::set(process.legs.begin(), process.legs.end()).size();
      if (chosen[fields].first < variety) {
        chosen[fields] = {variety, process};
      }
    }
    for (const auto& [fields, best] : chosen) {
      add({best.second});
    }
  }

  /// The other flavours of the counterterms of fermions, whose constants only real loops give.
  void add_fermion_scatterings() {
    for (const FlavouredVertex& vertex : open_counterterms()) {
      Random random(1);
      const std::optional<Process> process = search_.of_fermions(vertex.legs, 0, 4, random);
      if (open_.contains(vertex) && process &&
          model_[vertex.legs[0]].kind == ParticleKind::fermion) {
        add({*process}, true);
      }
    }
  }

  void add_ghost_loops() {
    // With quantum fields, the share of each vertex in a process of five legs takes minutes.
    const bool has_quantum_fields =
        std::ranges::any_of(model_.flavours(), [](const Flavour& one) { return !one.internal; });
    const std::size_t max_legs =
        std::min<std::size_t>(options_.max_legs, has_quantum_fields ? 4 : most_loop_legs);
    for (VertexId vertex = 0; vertex < model_.table().vertices.size(); ++vertex) {
      if (!model_.only_in_loops(vertex) || !fits_one_loop(model_, vertex) ||
          reached_ghosts_.contains(vertex)) {
        continue;
      }
      Random random(1);
      for (const Process& process :
           search_.around_ghosts(vertex, expected_.ghost_vertices, max_legs, random)) {
        if (!reached_ghosts_.contains(vertex)) {
          add({process}, true);
        }
      }
    }
  }

  void add_counterterm_trees() {
    CountertermCheck check(gauges_, 1);
    couplings_.count_work(work_);
    for (int attempt = 0; attempt < counterterm_attempts; ++attempt) {
      for (const FlavouredVertex& vertex : open_counterterms()) {
        Random random(static_cast<std::uint64_t>(attempt));
        const std::optional<Process> process =
            search_.of_fermions(vertex.legs, attempt / 3, options_.max_legs, random);
        if (open_.contains(vertex) && process && has_work_left() &&
            !work_.within(options_.most_work / 8, [&] { add_counterterm_tree(*process, check); })) {
          plan_.cut_short = true;
        }
      }
    }
  }

  void add_counterterm_tree(const Process& process, CountertermCheck& check) {
    bool is_new = false;
    try {
      for (const LoopTerm& term : check(process).terms) {
        is_new = close(term.vertex, term.number) || is_new;
      }
    } catch (const Error&) {
      // The report then lists the counterterm as not covered.
      return;
    }
    if (is_new) {
      plan_.cases.push_back({.process = process, .counterterms_only = true});
    }
  }

  /// Whether it is a bubble on the leg of a vector, which may vanish with the polarisation.
  [[nodiscard]] bool is_vector_bubble(const Diagrams& diagrams, const Diagram& diagram) const {
    return diagram.junctions.size() == 2 &&
           std::ranges::any_of(diagram.junctions, [&](std::size_t number) {
             const Junction& junction = diagrams.junctions[number];
             return std::has_single_bit(junction.legs) &&
                    model_[diagrams.branches[junction.branches.front()].flavour].kind ==
                        ParticleKind::vector;
           });
  }

  /// A loop with one placeholder reaches only that, and one with more is never there.
  bool reach_ghost_vertices(const Diagrams& diagrams, const Diagram& diagram) {
    std::vector<VertexId> own;
    std::vector<VertexId> expected;
    for (const VertexId vertex : diagrams.vertices(diagram)) {
      if (model_.only_in_loops(vertex)) {
        (expected_.ghost_vertices.contains(vertex) ? expected : own).push_back(vertex);
      }
    }
    const std::size_t before = reached_ghosts_.size();
    if (expected.size() <= 1 && !diagram.on_leg && !is_vector_bubble(diagrams, diagram)) {
      const std::vector<VertexId>& reached = expected.empty() ? own : expected;
      reached_ghosts_.insert(reached.begin(), reached.end());
    }
    return reached_ghosts_.size() > before;
  }

  bool reach_counterterms(const LoopCase& one, const Diagrams& diagrams) {
    Shares shares;
    try {
      const Externals<ExactComplex> legs = externals_of(one, gauges_.base(), 1);
      counterterm_values(diagrams, couplings_, legs, terms_, shares);
    } catch (const Error&) {
      // The check of this case gives the reason.
      return false;
    }
    bool is_new = false;
    for (const auto& [vertex, values] : shares) {
      for (std::size_t k = 0; k < values.size(); ++k) {
        is_new = (values[k] != ExactValue() && close(vertex, k)) || is_new;
      }
    }
    return is_new;
  }

  void add(const LoopCase& one, bool only_if_new = false) {
    if (!has_work_left()) {
      return;
    }
    Diagrams diagrams;
    try {
      diagrams = one_loop_diagrams(one.process.legs, couplings_);
    } catch (const Error&) {
      // It has too many diagrams.
      plan_.cut_short = true;
      work_.spend(options_.most_work / 8);
      return;
    }
    work_.spend(steps_to_list * diagrams.all.size());
    bool is_new = !one.unphysical && reach_counterterms(one, diagrams);
    for (std::size_t k = 0; k < diagrams.all.size() && one.process.legs.size() > 2; ++k) {
      is_new = reach_ghost_vertices(diagrams, diagrams.all[k]) || is_new;
    }
    const auto is_real = [&](const Diagram& diagram) {
      return std::ranges::none_of(diagrams.vertices(diagram), [&](VertexId vertex) {
        return expected_.ghost_vertices.contains(vertex);
      });
    };
    if (is_new || (!only_if_new && std::ranges::any_of(diagrams.all, is_real))) {
      work_.spend(steps_to_compute * diagrams.all.size());
      plan_.cases.push_back(one);
    }
  }

  const CheckOptions& options_;
  WorkLimit work_;
  ExpectedRules expected_;
  UnfoldedModel model_;
  Gauges gauges_;
  ExactCouplings& couplings_;
  ProcessSearch search_;
  /// The constants come from the table as it is.
  Gauges own_gauges_;
  Renormalisation<ExactComplex> constants_;
  CountertermTerms terms_;
  std::map<FlavouredVertex, OpenTerms> open_;
  std::set<VertexId> reached_ghosts_;
  LoopPlan plan_;
};

} // namespace

LoopPlan default_loop_cases(const UnfoldedModel& model, const CheckOptions& options) {
  return CaseFinder(model, options).run();
}

} // namespace nlgf::amplitudes
