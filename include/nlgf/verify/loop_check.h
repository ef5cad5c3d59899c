#pragma once

#include "nlgf/verify/tree_check.h"

namespace nlgf::verify {

inline constexpr std::size_t most_loop_legs = 6;

/// An amplitude, or with one or two legs an irreducible function off the mass shell.
struct LoopCase {
  Process process;
  /// A two-point function of ghosts, Goldstone bosons or longitudinal vectors. It need not be
  /// finite.
  bool unphysical = false;
  /// A larger process without its loops; see `CountertermCheck`.
  bool counterterms_only = false;
};

struct LoopResult : LoopCase {
  /// Why it was not checked, if so.
  std::string problem;
  std::size_t loop_diagrams = 0;
  std::size_t counterterm_diagrams = 0;
  bool finite = false;
  /// Only amplitudes are compared between gauges.
  bool compared = false;
  bool gauge_independent = false;
  /// Whether the amplitude is zero in both gauges.
  bool vanishes = false;
  std::vector<std::string> survivors;
  /// Those whose change the check would notice, sorted.
  std::vector<VertexId> vertices;
  std::vector<VertexId> counterterms;

  [[nodiscard]] bool failed() const {
    return problem.empty() && !unphysical && (!finite || (compared && !gauge_independent));
  }
};

/// A vertex at tree level (order 0), or its counterterm (order 1).
struct RuleId {
  VertexId vertex = 0;
  std::size_t order = 0;
  friend auto operator<=>(const RuleId&, const RuleId&) = default;
};

struct LoopReport {
  /// Why nothing was checked, if so.
  std::string problem;
  std::vector<std::string> gauge_parameters;
  std::vector<LoopResult> results;
  /// Ghost vertices, and counterterms without ghosts, by whether a check would notice a change.
  std::vector<RuleId> exercised;
  std::vector<RuleId> unexercised;
  std::vector<RuleId> suspects;

  [[nodiscard]] bool failed() const { return std::ranges::any_of(results, &LoopResult::failed); }
  /// Whether all that was asked for was computed.
  [[nodiscard]] bool complete() const {
    return problem.empty() && std::ranges::all_of(results, [](const LoopResult& result) {
             return result.problem.empty() || result.unphysical;
           });
  }
};

/// All one- and two-point functions and processes with three legs; of those with four, one for
/// each set of classes; and larger ones for the ghost vertices and counterterms that are left.
std::vector<LoopCase> default_loop_cases(const Theory& theory, const CheckOptions& options);

/// Tests renormalised one-loop amplitudes for ultraviolet poles and compares them between gauges.
LoopReport check_loops(const Theory& theory, const std::vector<LoopCase>& cases,
                       const CheckOptions& options = {});

/// The same for the processes of `options`, or else the default cases.
LoopReport check_loops(const Theory& theory, const CheckOptions& options = {});

} // namespace nlgf::verify
