#include "nlgf/cli/verify_verdict.h"

namespace nlgf::cli {

void Verification::find_gaps(const verify::Theory& theory) {
  bool has_vector = false;
  bool vector_couples = false;
  for (const verify::Flavour& flavour : theory.flavours()) {
    if (flavour.kind == ParticleKind::vector) {
      has_vector = true;
      vector_couples =
          vector_couples || theory.with_leg(theory.no_legs(), flavour.conjugate) != nullptr;
    }
  }
  if (has_vector && trees.gauge_parameters.empty()) {
    tree_problem = "no gauge parameter is left to vary";
    return;
  }
  if (loops && !loops->problem.empty()) {
    return;
  }
  const auto shows_nothing = [](const verify::LoopResult& result) { return result.vanishes; };
  if (chosen_processes) {
    for (std::size_t k = 0; k < trees.results.size(); ++k) {
      const verify::TreeResult& tree = trees.results[k];
      if ((tree.vanishes || !tree.sensitive) && (!loops || shows_nothing(loops->results[k]))) {
        has_empty_process = has_empty_process || tree.vanishes;
        gaps.push_back(process_name(theory, tree.process) +
                       (tree.vanishes ? " has no amplitude at this order"
                                      : " has no part that depends on the gauge"));
      }
    }
  } else if (std::ranges::none_of(trees.results, &verify::TreeResult::sensitive) &&
             (!loops || std::ranges::all_of(loops->results, shows_nothing)) &&
             // A Lagrangian without gauge interactions has had all the checks that there are.
             (vector_couples || lagrangian.empty())) {
    gaps.emplace_back("no process was found in which a gauge parameter has to cancel");
  }
}

bool Verification::failed() const {
  return std::ranges::any_of(
             lagrangian, [](const LagrangianCheck& check) { return !check.failures.empty(); }) ||
         !trees.passed() || (loops && loops->failed());
}

bool Verification::has_gaps() const {
  return !gaps.empty() || std::ranges::any_of(lagrangian, [](const LagrangianCheck& check) {
    return !check.unchecked.empty();
  }) || std::ranges::any_of(poles, [](const verify::ConstantPole& one) {
    return !one.problem.empty();
  });
}

bool Verification::complete() const {
  return tree_problem.empty() && !has_empty_process && (!loops || loops->complete()) &&
         !(strict && has_gaps());
}

std::string Verification::verdict() const {
  return failed() ? "failed" : complete() ? "passed" : "not checked";
}

} // namespace nlgf::cli
