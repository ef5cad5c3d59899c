#pragma once

#include "derive/derivation.h"

namespace nlgf {

/// The outcome of one check on a Lagrangian.
struct LagrangianCheck {
  /// Such as "hermiticity" or "invariance under SU2L".
  std::string name;
  /// Each names a term, its line and the remainder. None means that the check passed.
  std::vector<std::string> failures;
  /// What could not be checked, each with its place and the reason.
  std::vector<std::string> unchecked;
  /// How much it covered, where that varies.
  std::string extent;
};

struct LagrangianReport {
  std::vector<LagrangianCheck> checks;
  /// The inputs that would be gauge parameters if only the gauge fixing used them, each with what
  /// else does. Couplings, vector masses and mixing angles are not among them.
  std::map<std::string, std::string> shared_parameters;
};

/// Hermiticity, gauge invariance, charges, BRST, anomalies, and last the declared relations.
LagrangianReport check_lagrangian(Derivation& derivation, std::size_t max_legs);

} // namespace nlgf
