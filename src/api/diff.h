#pragma once

#include "api/diff_report.h"
#include "api/load.h"

namespace nlgf {

struct DiffResult {
  Comparison comparison;
  DiffSides sides;
  /// Whether phases were to be ignored, and one rephasing of the fields explains all differences.
  bool only_phases = false;
  bool agree = false;
};

/// Reads two models or tables, and compares their rules by value.
DiffResult diff_models(const std::array<std::string, 2>& paths, LoadOptions options,
                       bool ignore_phases);

} // namespace nlgf
