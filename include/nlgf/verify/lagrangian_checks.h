#pragma once

#include "nlgf/rules/compile.h"

namespace nlgf {

/// The outcome of one check on a Lagrangian.
struct LagrangianCheck {
  /// Such as "hermiticity" or "invariance under SU2L".
  std::string name;
  /// Each names a term, its line and the remainder. None means that the check passed.
  std::vector<std::string> failures;
  /// What could not be checked, each with its place and the reason.
  std::vector<std::string> unchecked;
};

/// Hermiticity, gauge invariance, charges, BRST, anomalies and declared relations.
std::vector<LagrangianCheck> check_lagrangian(const std::shared_ptr<const Source>& source,
                                              const CompileOptions& options = {});

} // namespace nlgf
