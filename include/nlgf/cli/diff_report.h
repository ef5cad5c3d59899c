#pragma once

#include "nlgf/compare/compare.h"

namespace nlgf::cli {

/// What a report says of the two tables besides their differences.
struct DiffSides {
  std::string first;
  std::string second;
  /// The parameters whose relations were taken from FeynArts' stock models.
  std::vector<std::string> assumed_relations;
};

/// Each difference, with "-" before the first table's value and "+" before the second's.
std::string list_differences(const Comparison& comparison, const DiffSides& sides, bool colour);

/// What was compared, left out and assumed, and the verdict.
std::string summarise(const Comparison& comparison, const DiffSides& sides);

/// docs/diff.md has the schema.
std::string comparison_as_json(const Comparison& comparison, const DiffSides& sides);

} // namespace nlgf::cli
