#pragma once

#include "check/counterterm_terms.h"
#include "check/tree_check.h"

namespace nlgf::amplitudes {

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

/// Its legs at a random point.
Externals<ExactComplex> externals_of(const LoopCase& one, const Gauge& gauge, std::uint64_t seed);

/// i M of each counterterm diagram, and zero for the others. Adds their terms to `shares`.
std::vector<ExactValue> counterterm_values(const Diagrams& diagrams, ExactCouplings& couplings,
                                           const Externals<ExactComplex>& externals,
                                           CountertermTerms& terms, Shares& shares);

/// A Lorentz structure of a ghost vertex (order 0), or one of `CountertermTerms` (order 1).
struct LoopTerm {
  std::size_t order = 0;
  FlavouredVertex vertex;
  std::size_t number = 0;
  friend auto operator<=>(const LoopTerm&, const LoopTerm&) = default;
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
  std::vector<LoopTerm> terms;
  /// i M in the two gauges.
  std::array<ExactValue, 2> amplitudes;

  /// Lists the terms whose shares in the two gauges are `noticed`, and their counterterms.
  void add_terms(std::size_t order, const std::array<Shares, 2>& shares,
                 FunctionRef<bool(const ExactValue&, const ExactValue&)> noticed);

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
  /// The same term by term, by order. Only for the default cases.
  std::array<Coverage, 2> coverage;
  /// As in `LoopPlan`.
  std::vector<std::string> unreached;
  bool cut_short = false;

  [[nodiscard]] bool failed() const { return std::ranges::any_of(results, &LoopResult::failed); }
  /// Whether all that was asked for was computed.
  [[nodiscard]] bool complete() const {
    return problem.empty() && std::ranges::all_of(results, [](const LoopResult& result) {
             return result.problem.empty() || result.unphysical;
           });
  }
};

struct LoopPlan {
  std::vector<LoopCase> cases;
  /// The counterterms that the table lacks, and whose loss no case would show.
  std::vector<std::string> unreached;
  /// Whether the bound on the work left anything out.
  bool cut_short = false;
};

/// All one- and two-point functions and processes with three legs; of those with four, one for
/// each set of classes; and more for the terms of ghost vertices and counterterms that are left,
/// and for those that the table could have lost.
LoopPlan default_loop_cases(const UnfoldedModel& model, const CheckOptions& options);

/// Tests renormalised one-loop amplitudes for ultraviolet poles and compares them between gauges.
LoopReport check_loops(const UnfoldedModel& model, const std::vector<LoopCase>& cases,
                       const CheckOptions& options = {});

/// The same for the processes of `options`, or else the default cases.
LoopReport check_loops(const UnfoldedModel& model, const CheckOptions& options = {});

} // namespace nlgf::amplitudes
