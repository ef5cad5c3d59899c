#pragma once

#include "print/typography.h"

namespace nlgf {

/// The legs with their indices, such as "Wp[mu]" or "l~[i1]". `indices` may fix those of each leg.
std::vector<std::string> print_legs(const std::vector<Field>& legs, const Typography& typography,
                                    const std::vector<Indices>& indices = {});

/// A coupling as a physicist would write it: the common factor in front, structures with like
/// coefficients together, and shortened by momentum conservation. For plain text pass
/// `Typography(table)`. Leg k has the momentum pk; the vectors have mu, nu, rho, sigma in turn.
std::string print_coupling(const Coupling& coupling, const std::vector<Field>& legs,
                           const Typography& typography);

std::string print_propagator(Field field, const Typography& typography);

} // namespace nlgf
