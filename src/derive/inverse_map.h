#pragma once

#include "derive/derivation.h"

namespace nlgf {

/// The multiplets give components in particles, Phi = C x + vev. This finds x = C^-1 Phi, and from
/// it the gauge variation of each particle. Throws if no variation fits all components.
void invert_components(Derivation& derivation);

} // namespace nlgf
