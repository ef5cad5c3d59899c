#pragma once

#include "derive/derivation.h"

namespace nlgf {

/// Gives each particle its charge Q under the first massless neutral vector field, from
/// delta x = i Q e c x. The masses must be known.
void derive_charges(Derivation& derivation);

} // namespace nlgf
