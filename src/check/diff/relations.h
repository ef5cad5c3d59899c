#pragma once

#include "algebra/zero_test.h"
#include "check/diff/compare.h"

namespace nlgf {

/// The parameters of one table, under the names that the comparison uses.
struct RelationSide {
  const ParameterTable& parameters;
  /// As in `ComparedTable`.
  bool states_relations = true;
};

/// The parameters of both. Where they disagree, the first that states its relations is followed.
ParameterTable merged_parameters(const RelationSide& first, const RelationSide& second);

/// Fills `relations`, `matrices` and `related_by_one`. `zero_test` is that of the merged
/// parameters.
void compare_relations(const RelationSide& first, const RelationSide& second, ZeroTest& zero_test,
                       Comparison& result);

} // namespace nlgf
