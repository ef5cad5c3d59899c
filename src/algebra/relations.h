#pragma once

#include "algebra/precise_values.h"

namespace nlgf {

/// Moves the inputs of `point` as little as will make the `relation` statements hold to its
/// precision. Throws if they do not come to hold.
void impose_relations(PreciseValues& point, const ParameterTable& parameters);

} // namespace nlgf
