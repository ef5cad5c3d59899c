#pragma once

#include "check/tree_check.h"

namespace nlgf::amplitudes {

/// The comparison of the tree amplitudes of a model with those in another gauge, of which one is
/// the unitary gauge.
struct UnitaryReport {
  /// What the model was compared with, such as "the unitary gauge".
  std::string other_gauge;
  /// Why nothing was compared, if so.
  std::string problem;
  /// The processes that have an amplitude, and those in which the two differ.
  std::size_t compared = 0;
  std::vector<Process> failures;
};

/// Compares a seeded sample of the processes of `trees`, or of all 2 -> 2 processes if it has none.
/// `other` must have the same physical particles and parameters.
UnitaryReport compare_gauges(const UnfoldedModel& model, const UnfoldedModel& other,
                             const TreeReport& trees, const CheckOptions& options = {});

} // namespace nlgf::amplitudes
