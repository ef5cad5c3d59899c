#pragma once

#include "amplitude/unfolded_model.h"

namespace nlgf::amplitudes {

/// Why the loops of a model are out of reach, if so.
std::string loop_obstacle(const UnfoldedModel& model);

} // namespace nlgf::amplitudes
