#pragma once

#include "nlgf/verify/lagrangian_checks.h"
#include "nlgf/verify/loop_check.h"
#include "nlgf/verify/renormalisation.h"

namespace nlgf::cli {

/// All that one run of `verify` found.
struct Verification {
  std::string model;
  std::uint64_t seed = 1;
  /// Whether the user chose the processes, so that most vertices are out of reach.
  bool chosen_processes = false;
  std::vector<LagrangianCheck> lagrangian;
  /// Why there is no tree report, if so.
  std::string tree_problem;
  /// Chosen processes whose amplitude vanishes, so that they check nothing.
  std::vector<std::string> empty_processes;
  verify::TreeReport trees;
  std::optional<verify::LoopReport> loops;
  std::vector<verify::ConstantPole> poles;

  [[nodiscard]] bool failed() const;
  /// Whether all that was asked for was computed.
  [[nodiscard]] bool complete() const;
  /// "passed", "failed" or "not checked".
  [[nodiscard]] std::string verdict() const;
};

/// "A Wp Wm", or "A Wp Wm (counterterm)".
std::string rule_name(const verify::Theory& theory, verify::RuleId rule);

/// With `verbose` it lists every process.
std::string verification_as_text(const verify::Theory& theory, const Verification& verification,
                                 bool verbose, bool colour);

std::string verification_as_json(const verify::Theory& theory, const Verification& verification);

} // namespace nlgf::cli
