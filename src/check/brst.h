#pragma once

#include "derive/symmetry.h"

namespace nlgf {

/// The fields x with s s x != 0, for the BRST variation s.
std::vector<SymmetryFault> nilpotency_faults(Derivation& derivation);

/// The terms that change under s.
std::vector<SymmetryFault> brst_faults(Derivation& derivation);

} // namespace nlgf
