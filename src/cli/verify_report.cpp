#include "nlgf/cli/verify_report.h"

#include "nlgf/algebra/formula.h"
#include "nlgf/base/strings.h"

#include <fmt/format.h>

namespace nlgf::cli {
namespace {

using verify::LoopResult;
using verify::TreeResult;

constexpr std::size_t failures_shown = 8;

class VerificationText {
public:
  VerificationText(const verify::Theory& theory, const Verification& verification, bool verbose,
                   bool colour)
      : theory_(theory), all_(verification), verbose_(verbose), colour_(colour) {}

  std::string write() {
    write_findings();
    write_lagrangian();
    write_trees();
    for (const SwitchRun& run : all_.switch_runs) {
      write_switch_run(run);
    }
    if (all_.loops) {
      write_loops(*all_.loops);
    }
    for (const std::string& gap : all_.gaps) {
      line(Mark::not_checked, gap);
    }
    write_poles();
    return text_ + all_.summary(theory_) + "\n";
  }

private:
  enum class Mark : std::uint8_t { passed, failed, not_checked, note };

  static Mark mark_for(bool passed) { return passed ? Mark::passed : Mark::failed; }

  void line(Mark mark, const std::string& text) {
    constexpr std::array words{"ok", "FAILED", "not checked", "note"};
    constexpr std::array colours{"32", "1;31", "1;33", "36"};
    const auto k = static_cast<std::size_t>(mark);
    const std::string word = fmt::format("{:<7}", words[k]);
    text_ += "  " + (colour_ ? fmt::format("\033[{}m{}\033[0m", colours[k], word) : word) +
             (mark == Mark::not_checked ? ": " : " ") + on_one_line(text) + "\n";
  }

  /// A list under the last line, wrapped.
  void detail(const std::string& heading, const std::vector<std::string>& items) {
    constexpr std::size_t width = 88;
    std::string row = heading;
    for (std::size_t k = 0; k <= items.size() && !items.empty(); ++k) {
      if (k == items.size() || (!row.empty() && row.size() + items[k].size() > width)) {
        text_ += "          " + on_one_line(std::exchange(row, "")) + "\n";
      }
      if (k < items.size()) {
        row += (row.empty() ? "" : " ") + items[k] + (k + 1 < items.size() ? "," : "");
      }
    }
  }

  static std::vector<std::string> names(const verify::Theory& theory,
                                        const std::vector<verify::VertexId>& ids) {
    std::vector<std::string> result;
    result.reserve(ids.size());
    for (const verify::VertexId id : ids) {
      result.push_back(theory.vertex_name(id));
    }
    return result;
  }

  static std::string depends_on(const std::vector<std::string>& survivors) {
    return survivors.empty() ? "depends on the gauge" : "depends on " + joined(survivors, ", ");
  }

  void write_findings() {
    bool first = true;
    for (const Finding& finding : all_.findings) {
      if (finding.kind == Finding::Kind::fault) {
        text_ += std::exchange(first, false) ? "Model file\n" : "";
        line(Mark::failed, finding.text);
      }
    }
  }

  void write_lagrangian() {
    text_ += all_.lagrangian.checks.empty() ? "" : "Lagrangian\n";
    for (const LagrangianCheck& check : all_.lagrangian.checks) {
      for (const std::string& reason : check.unchecked) {
        line(Mark::not_checked, check.name + ": " + reason);
      }
      if (check.unchecked.empty() || !check.failures.empty()) {
        line(mark_for(check.failures.empty()), check.name);
      }
      for (const std::string& failure : check.failures) {
        text_ += "          " + on_one_line(failure) + "\n";
      }
    }
    if (!all_.scope.fixed.empty() && !all_.lagrangian.checks.empty()) {
      line(Mark::note, "these checks are of the file as it stands, without --set");
    }
  }

  /// The vertices of fields that InsertOnly confines to loops are counted with those of ghosts.
  [[nodiscard]] std::string or_loop_fields() const {
    const bool any = std::ranges::any_of(theory_.flavours(), [](const verify::Flavour& flavour) {
      return flavour.kind != ParticleKind::ghost && !flavour.internal && !flavour.external;
    });
    return any ? " or vertices of fields that only run in loops" : "";
  }

  void write_trees() {
    const verify::TreeReport& report = all_.trees;
    text_ += "Tree level\n";
    write_asymmetric(theory_, report);
    if (!all_.tree_problem.empty()) {
      line(Mark::not_checked, all_.tree_problem);
      return;
    }
    if (report.gauge_parameters.empty()) {
      line(Mark::note, "the model has no gauge parameter, so there is nothing to compare");
      return;
    }
    write_processes(theory_, report);
    line(Mark::note,
         fmt::format("{} of {} vertices without ghosts are covered", report.tested.size(),
                     report.tested.size() + report.untested.size()));
    if (all_.chosen_processes) {
      detail("covered:", names(theory_, report.tested));
    } else {
      write_coverage(theory_, report.coverage, "these");
    }
    if (!all_.not_varied.empty()) {
      line(Mark::note, "not varied: " + joined(all_.not_varied, ", "));
    }
    std::size_t ghosts = 0;
    for (verify::VertexId id = 0; id < theory_.table().vertices.size(); ++id) {
      ghosts += theory_.only_in_loops(id) && !theory_.vertex(id).order(0).empty() ? 1U : 0U;
    }
    if (ghosts > 0 && !all_.loops && !all_.chosen_processes) {
      line(Mark::note, "only --loops 1 sees the " +
                           count_of(ghosts, "ghost vertex", "ghost vertices") + or_loop_fields());
    }
  }

  void write_switch_run(const SwitchRun& run) {
    if (!run.problem.empty() || run.trees.gauge_parameters.empty()) {
      return;
    }
    text_ += "Tree level, " + on_one_line(run.name()) + "\n";
    write_asymmetric(*run.theory, run.trees);
    write_processes(*run.theory, run.trees);
    if (!all_.chosen_processes) {
      write_coverage(*run.theory, run.trees.coverage, "the changed vertices");
    }
  }

  void write_asymmetric(const verify::Theory& theory, const verify::TreeReport& report) {
    for (const std::string& name : names(theory, report.asymmetric)) {
      line(Mark::failed, "the vertex " + name + " is not symmetric in its equal legs");
    }
  }

  void write_coverage(const verify::Theory& theory, const verify::Coverage& coverage,
                      const char* whose) {
    if (coverage.terms > 0) {
      line(Mark::note, fmt::format("{} of the {} terms of {} are covered, flavour by flavour",
                                   coverage.covered, coverage.terms, whose));
    }
    detail("not covered, or only in part:", vertex_names(theory, coverage.uncovered));
    detail("with a term that gauge independence does not constrain:",
           vertex_names(theory, coverage.unconstrained));
  }

  void write_processes(const verify::Theory& theory, const verify::TreeReport& report) {
    std::size_t failed = 0;
    std::map<std::size_t, std::size_t> by_legs;
    for (const TreeResult& result : report.results) {
      const std::string name = process_name(theory, result.process);
      if (!result.passed) {
        if (++failed <= failures_shown || verbose_) {
          line(Mark::failed, name + " " + depends_on(result.survivors));
          detail("suspects:", names(theory, result.suspects));
        }
      } else if (result.vanishes && (verbose_ || all_.chosen_processes)) {
        line(Mark::note, name + " vanishes");
      } else if (verbose_ || all_.chosen_processes) {
        line(result.sensitive ? Mark::passed : Mark::note,
             result.sensitive ? name : name + " has nothing to cancel");
      }
      if (!result.vanishes) {
        ++by_legs[result.process.legs.size()];
      }
    }
    std::size_t total = 0;
    std::vector<std::string> sizes;
    for (const auto& [legs, count] : by_legs) {
      total += count;
      sizes.push_back(fmt::format("{} with {} legs", count, legs));
    }
    if (failed > 0) {
      line(Mark::failed, fmt::format("{} of {} on the gauge", failed,
                                     count_of(total, "process depends", "processes depend")));
      for (const std::vector<verify::VertexId>& group : report.suspects) {
        detail(group.size() == 1 ? "most likely at fault:" : "most likely at fault, one of:",
               names(theory, group));
      }
      if (all_.lagrangian.checks.empty()) {
        line(Mark::note, "a relation among the parameters that the file does not state fails too");
      }
    } else if (total > 0) {
      line(Mark::passed, count_of(total, "process is", "processes are") + " gauge independent");
      detail("", sizes);
      detail("varied:", report.gauge_parameters);
    }
  }

  [[nodiscard]] std::string function_name(const LoopResult& result) const {
    const auto& legs = result.process.legs;
    const bool longitudinal = result.unphysical && theory_[legs[0]].kind == ParticleKind::vector &&
                              theory_[legs[1]].kind == ParticleKind::vector;
    return process_name(theory_, result.process) + (longitudinal ? " (longitudinal)" : "");
  }

  void write_loop_result(const LoopResult& result) {
    const std::string name = function_name(result);
    if (!result.problem.empty()) {
      line(Mark::not_checked, name + ": " + result.problem);
      return;
    }
    if (result.counterterms_only) {
      line(mark_for(!result.failed()),
           name + ", counterterms only: " +
               (result.gauge_independent ? "gauge independent" : depends_on(result.survivors)));
      return;
    }
    std::string outcome = result.finite ? "finite" : "has an ultraviolet pole";
    if (result.compared) {
      outcome +=
          ", " + (result.gauge_independent ? "gauge independent" : depends_on(result.survivors));
    }
    line(result.vanishes ? Mark::note : mark_for(!result.failed()),
         fmt::format("{:<20} {:>5} loops {:>3} counterterms  {}", name, result.loop_diagrams,
                     result.counterterm_diagrams, result.vanishes ? "vanishes" : outcome));
    if (verbose_ || all_.chosen_processes) {
      detail("vertices:", names(theory_, result.vertices));
      detail("counterterms:", names(theory_, result.counterterms));
    }
  }

  void write_loops(const verify::LoopReport& report) {
    text_ += "One loop\n";
    if (!report.problem.empty()) {
      line(Mark::not_checked, report.problem);
      return;
    }
    std::size_t finite = 0;
    std::size_t independent = 0;
    std::size_t counterterm_trees = 0;
    std::map<std::string, std::vector<std::string>> unphysical;
    for (const LoopResult& result : report.results) {
      const bool passed = result.problem.empty() && !result.failed();
      if (result.unphysical) {
        const char* outcome = !passed ? "not checked:" : result.finite ? "finite:" : "divergent:";
        unphysical[outcome].push_back(function_name(result));
        continue;
      }
      finite += passed && !result.compared ? 1 : 0;
      (result.counterterms_only ? counterterm_trees : independent) +=
          passed && result.compared && !result.vanishes ? 1 : 0;
      if (!passed || verbose_ || all_.chosen_processes ||
          (result.compared && !result.vanishes && !result.counterterms_only)) {
        write_loop_result(result);
      }
    }
    if (finite > 0) {
      line(Mark::passed,
           fmt::format("{} tadpoles and physical two-point functions are finite", finite));
    }
    if (independent > 0) {
      line(Mark::passed,
           count_of(independent, "process is", "processes are") + " finite and gauge independent");
      detail("varied:", report.gauge_parameters);
    }
    if (counterterm_trees > 0) {
      line(Mark::passed, count_of(counterterm_trees, "larger process is", "larger processes are") +
                             " gauge independent with random counterterms and no loops");
    }
    if (report.failed()) {
      line(Mark::failed,
           fmt::format("{} in all", std::ranges::count_if(report.results, &LoopResult::failed)));
      std::vector<std::string> suspects;
      for (const verify::RuleId rule : report.suspects) {
        suspects.push_back(rule_name(theory_, rule));
      }
      detail("most likely at fault:", suspects);
    }
    if (!unphysical.empty()) {
      line(Mark::note, "unphysical two-point functions, which need not be finite");
    }
    for (const auto& [outcome, functions] : unphysical) {
      detail(outcome, functions);
    }
    write_loop_coverage(report, 0, "ghost vertices" + or_loop_fields());
    write_loop_coverage(report, 1, "counterterms without ghosts");
  }

  void write_loop_coverage(const verify::LoopReport& report, std::size_t order,
                           const std::string& what) {
    const auto reached = std::ranges::count(report.exercised, order, &verify::RuleId::order);
    const auto missed = std::ranges::count(report.unexercised, order, &verify::RuleId::order);
    if (reached + missed > 0) {
      line(Mark::note, fmt::format("{} of {} {} are reached", reached, reached + missed, what));
    }
    write_coverage(theory_, report.coverage[order], "these");
  }

  void write_poles() {
    text_ += all_.poles.empty() ? "" : "Ultraviolet poles, as coefficients of 2/(4 - D)\n";
    for (const verify::ConstantPole& one : all_.poles) {
      if (!one.problem.empty()) {
        line(Mark::not_checked, to_string(one.constant) + ": " + one.problem);
        continue;
      }
      const std::string formula = to_string(one.constant) + " = " + to_string(one.pole);
      text_ += "  " + joined(broken_at_signs(formula, 94), "\n      ") + "\n";
    }
  }

  const verify::Theory& theory_;
  const Verification& all_;
  bool verbose_;
  bool colour_;
  std::string text_;
};

} // namespace

std::string rule_name(const verify::Theory& theory, verify::RuleId rule) {
  return theory.vertex_name(rule.vertex) + (rule.order == 0 ? "" : " (counterterm)");
}

std::string verification_as_text(const verify::Theory& theory, const Verification& verification,
                                 bool verbose, bool colour) {
  return VerificationText(theory, verification, verbose, colour).write();
}

} // namespace nlgf::cli
