#pragma once

#include "derive/derivation.h"

namespace nlgf {

/// Completes the gauge-fixing functions that are `rxi` or `nonlinear`, and tells the spectrum which
/// scalars are Goldstone bosons, and each xi.
void fix_gauge(Derivation& derivation);

} // namespace nlgf
