#include "nlgf/cli/verify_report.h"

#include "nlgf/algebra/formula.h"
#include "nlgf/base/strings.h"

#include <fmt/format.h>

namespace nlgf::cli {
namespace {

using verify::LoopResult;
using verify::TreeResult;

constexpr std::size_t failures_shown = 8;

std::string count_of(std::size_t count, const std::string& one, const std::string& many) {
  return std::to_string(count) + " " + (count == 1 ? one : many);
}

class VerificationText {
public:
  VerificationText(const verify::Theory& theory, const Verification& verification, bool verbose,
                   bool colour)
      : theory_(theory), all_(verification), verbose_(verbose), colour_(colour) {}

  std::string write() {
    write_lagrangian();
    write_trees();
    if (all_.loops) {
      write_loops(*all_.loops);
    }
    for (const std::string& gap : all_.gaps) {
      line(Mark::not_checked, gap);
    }
    write_poles();
    const bool qualified = !all_.failed() && all_.complete() && all_.has_gaps();
    return text_ + all_.model + ": " + all_.verdict() +
           (qualified ? ", but for what is not checked" : "") + "\n";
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

  [[nodiscard]] std::vector<std::string> names(const std::vector<verify::VertexId>& ids) const {
    std::vector<std::string> result;
    result.reserve(ids.size());
    for (const verify::VertexId id : ids) {
      result.push_back(theory_.vertex_name(id));
    }
    return result;
  }

  static std::string depends_on(const std::vector<std::string>& survivors) {
    return survivors.empty() ? "depends on the gauge" : "depends on " + joined(survivors, ", ");
  }

  void write_lagrangian() {
    text_ += all_.lagrangian.empty() ? "" : "Lagrangian\n";
    for (const LagrangianCheck& check : all_.lagrangian) {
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
    if (all_.has_settings && !all_.lagrangian.empty()) {
      line(Mark::note, "these checks are of the file as it stands, without --set");
    }
  }

  /// What "passed" does not cover, besides the untested vertices.
  void write_blind_spots() {
    const VertexTable& table = theory_.table();
    const auto is_varied = [&](const Expr& expr) {
      const std::set<std::string> held = table.parameters.dependencies(expr);
      return std::ranges::any_of(all_.trees.gauge_parameters,
                                 [&](const std::string& name) { return held.contains(name); });
    };
    std::vector<std::string> fixed;
    for (const Particle& particle : table.spectrum.particles) {
      if (particle.kind == ParticleKind::vector && !is_varied(particle.xi)) {
        fixed.push_back("the xi of " + particle.name);
      }
    }
    for (const Parameter& parameter : table.parameters.all()) {
      if (parameter.gauge && parameter.role != ParameterRole::input &&
          !is_varied(symbol(parameter.name))) {
        fixed.push_back(parameter.name + " (not an input)");
      }
    }
    if (!fixed.empty()) {
      line(Mark::note, "not varied: " + joined(fixed, ", "));
    }
    std::size_t ghosts = 0;
    for (verify::VertexId id = 0; id < table.vertices.size(); ++id) {
      ghosts += theory_.has_ghosts(id) && !theory_.vertex(id).order(0).empty() ? 1U : 0U;
    }
    if (ghosts > 0 && !all_.loops && !all_.chosen_processes) {
      line(Mark::note,
           "only --loops 1 sees the " + count_of(ghosts, "ghost vertex", "ghost vertices"));
    }
  }

  void write_trees() {
    const verify::TreeReport& report = all_.trees;
    text_ += "Tree level\n";
    for (const std::string& name : names(report.asymmetric)) {
      line(Mark::failed, "the vertex " + name + " is not symmetric in its equal legs");
    }
    if (!all_.tree_problem.empty()) {
      line(Mark::not_checked, all_.tree_problem);
      return;
    }
    if (report.gauge_parameters.empty()) {
      line(Mark::note, "the model has no gauge parameter, so there is nothing to compare");
      return;
    }
    std::size_t failed = 0;
    std::map<std::size_t, std::size_t> by_legs;
    for (const TreeResult& result : report.results) {
      const std::string name = process_name(theory_, result.process);
      if (!result.passed) {
        if (++failed <= failures_shown || verbose_) {
          line(Mark::failed, name + " " + depends_on(result.survivors));
          detail("suspects:", names(result.suspects));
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
               names(group));
      }
      if (all_.lagrangian.empty()) {
        line(Mark::note, "a relation among the parameters that the file does not state fails too");
      }
    } else if (total > 0) {
      line(Mark::passed, count_of(total, "process is", "processes are") + " gauge independent");
      detail("", sizes);
      detail("varied:", report.gauge_parameters);
    }
    line(Mark::note,
         fmt::format("{} of {} vertices without ghosts were put to the test", report.tested.size(),
                     report.tested.size() + report.untested.size()));
    if (all_.chosen_processes) {
      detail("tested:", names(report.tested));
    } else {
      detail("not tested, or only in part:", names(report.untested));
    }
    write_blind_spots();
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
      detail("vertices:", names(result.vertices));
      detail("counterterms:", names(result.counterterms));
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
    write_loop_coverage(report, 0, "ghost vertices");
    write_loop_coverage(report, 1, "counterterms without ghosts");
  }

  void write_loop_coverage(const verify::LoopReport& report, std::size_t order, const char* what) {
    std::vector<verify::VertexId> missed;
    for (const verify::RuleId rule : report.unexercised) {
      if (rule.order == order) {
        missed.push_back(rule.vertex);
      }
    }
    const auto reached = static_cast<std::size_t>(
        std::ranges::count(report.exercised, order, &verify::RuleId::order));
    if (reached + missed.size() > 0) {
      line(Mark::note,
           fmt::format("{} of {} {} were put to the test", reached, reached + missed.size(), what));
    }
    if (!all_.chosen_processes) {
      detail("not tested:", names(missed));
    }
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
