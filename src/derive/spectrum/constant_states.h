#pragma once

#include "derive/spectrum/frame.h"

namespace nlgf {

/// Adds the massive eigenvectors of a real mass matrix that do not depend on the parameters, each
/// in the nearest place that is left. A symmetry fixes them, as the custodial one does the
/// five-plet of Georgi and Machacek. The kinetic terms must be canonical.
void add_constant_states(KnownDirections& known, const ExprMatrix& masses,
                         SpectrumFormulas& formulas);

} // namespace nlgf
