#pragma once

#include "nlgf/verify/constant_poles.h"
#include "nlgf/verify/lagrangian_checks.h"
#include "nlgf/verify/loop_check.h"

namespace nlgf::cli {

/// All that one run of `verify` found.
struct Verification {
  std::string model;
  std::uint64_t seed = 1;
  /// Whether the user chose the processes, so that most vertices are out of reach.
  bool chosen_processes = false;
  /// Whether --set changed the rules. The checks of the Lagrangian do not see that.
  bool has_settings = false;
  /// Whether each gap counts, or only a chosen process without an amplitude.
  bool strict = false;
  std::vector<LagrangianCheck> lagrangian;
  /// Why there is no tree report, if so.
  std::string tree_problem;
  verify::TreeReport trees;
  std::optional<verify::LoopReport> loops;
  std::vector<verify::ConstantPole> poles;
  /// What else was asked for and showed nothing, and why.
  std::vector<std::string> gaps;
  bool has_empty_process = false;

  /// Fills in `tree_problem` and `gaps`, once the amplitudes are checked.
  void find_gaps(const verify::Theory& theory);

  [[nodiscard]] bool failed() const;
  /// Whether the report says "not checked" of something that need not keep it from passing.
  [[nodiscard]] bool has_gaps() const;
  /// Whether enough was computed to pass.
  [[nodiscard]] bool complete() const;
  /// "passed", "failed" or "not checked".
  [[nodiscard]] std::string verdict() const;
};

} // namespace nlgf::cli
