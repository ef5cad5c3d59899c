#pragma once

#include "algebra/simplifier.h"
#include "fields/gauge_action.h"

namespace nlgf {

/// The multiplets give components in particles, Phi = C x + vev. This finds x = C^-1 Phi, unless
/// a mix has, and gives `gauge` the variation of each particle. Throws if no variation fits all
/// components.
std::map<Field, FieldPolynomial> invert_components(const Lagrangian& lagrangian, GaugeAction& gauge,
                                                   Simplifier& simplifier);

} // namespace nlgf
