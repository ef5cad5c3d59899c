#pragma once

#include "amplitude/couplings.h"

namespace nlgf::amplitudes {

/// A factor of each term that `with_expected_rules` adds.
inline constexpr std::string_view expected_mark = "(expected)";

/// A table with placeholders for the ghost vertices and counterterms that it could have lost.
/// Its own vertices keep their numbers. Processes that reach the placeholders would show the loss.
struct ExpectedRules {
  VertexTable table;
  /// The ghost vertices that are only placeholders.
  std::set<VertexId> ghost_vertices;
};

/// Expects a counterterm for each vertex, also with one leg replaced by a field that it mixes with,
/// and the ghost vertices that the variation of a gauge-fixing function could have.
ExpectedRules with_expected_rules(const UnfoldedModel& model);

} // namespace nlgf::amplitudes
