#pragma once

#include "derive/symmetry.h"

namespace nlgf {

/// The triangle anomalies that do not cancel. Those that spoil no diagram are warnings.
std::vector<SymmetryFault> anomaly_faults(Derivation& derivation);

} // namespace nlgf
