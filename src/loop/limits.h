#pragma once

#include "loop/scalar_integrals.h"

namespace nlgf::amplitudes {

/// The limit of a rational function, from Thiele's continued fraction through random points.
ExactComplex limit_at(const ExactComplex& target,
                      const std::function<ExactComplex(const ExactComplex&)>& function);

/// The coefficient of 2/(4 - D) in a master integral.
ExactComplex master_pole(const Master& master);

} // namespace nlgf::amplitudes
