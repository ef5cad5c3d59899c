#pragma once

#include "api/load.h"

namespace nlgf {

/// The Lagrangian and the gauge variations of a .lag, with the options applied.
Expansion load_expansion(const std::shared_ptr<const Source>& source, const LoadOptions& options);

} // namespace nlgf
