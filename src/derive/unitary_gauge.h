#pragma once

#include "fields/lagrangian.h"

namespace nlgf {

/// Drops the gauge fixing of each massive vector, and leaves del.V of that of a massless one. The
/// masses must be known. The terms with `is_absent_partner` fields are still to be dropped.
void fix_unitary_gauge(Lagrangian& lagrangian);

/// Without the terms that contain a field which the unitary gauge does not have.
FieldPolynomial without_absent_partners(FieldPolynomial polynomial, const Spectrum& fields);

/// The terms of a single vector field in each gauge-fixing function.
std::vector<GaugeFixing> divergences_of(std::vector<GaugeFixing> fixings, const Spectrum& fields);

} // namespace nlgf
