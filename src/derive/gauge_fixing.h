#pragma once

#include "fields/lagrangian.h"

namespace nlgf {

/// -G^2/(2 xi) for each real function G, and -|G|^2/xi for each complex one.
FieldPolynomial gauge_fixing_lagrangian(const std::vector<GaugeFixing>& fixings,
                                        const Lagrangian& lagrangian);

/// -antighost delta(G) (Faddeev and Popov, Phys. Lett. B25 (1967) 29), where `variation` gives the
/// delta of each particle.
FieldPolynomial ghost_lagrangian(const std::vector<GaugeFixing>& fixings, FieldMap& variation,
                                 const Lagrangian& lagrangian);

/// The parameters in the gauge-fixing functions and their xi.
std::set<std::string> parameters_of_gauge_fixing(const Lagrangian& lagrangian);

/// The parameters in the gauge transformations: in the couplings and in the multiplets.
std::set<std::string> parameters_of_transformations(const Lagrangian& lagrangian);

/// An input that only the gauge fixing uses is a gauge parameter. The masses must be known.
void mark_gauge_parameters(Lagrangian& lagrangian);

} // namespace nlgf
