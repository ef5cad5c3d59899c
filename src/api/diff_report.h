#pragma once

#include "check/diff/compare.h"

namespace nlgf {

/// What a report says of the two tables besides their differences.
struct DiffSides {
  std::string first;
  std::string second;
  /// The parameters whose relations were taken from FeynArts' stock models.
  std::vector<std::string> assumed_relations;
  /// For each table, what FeynArts would make of its file, and the switches that were off.
  std::array<std::vector<Finding>, 2> findings;
  std::array<std::set<std::string>, 2> switches_off;

  /// The faults that only one side has. Each makes FeynArts treat the two differently.
  [[nodiscard]] std::size_t unshared_faults() const;
};

/// Each difference, with "-" before the first table's value and "+" before the second's.
std::string list_differences(const Comparison& comparison, const DiffSides& sides, bool colour);

/// A line for each finding of either side.
std::string list_findings(const DiffSides& sides);

/// What was compared, left out and assumed, and the verdict.
std::string summarise(const Comparison& comparison, const DiffSides& sides);

/// docs/diff.md has the schema.
std::string comparison_as_json(const Comparison& comparison, const DiffSides& sides);

} // namespace nlgf
