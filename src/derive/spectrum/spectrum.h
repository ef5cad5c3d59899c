#pragma once

#include "derive/derivation.h"

namespace nlgf {

/// Solves for the unknowns, and replaces the fields of each `mix` by mass eigenstates. Scalars that
/// share a Goldstone boson are rotated too, where the program writes the gauge fixing.
void derive_spectrum(Lagrangian& lagrangian, const Listeners& listeners);

} // namespace nlgf
