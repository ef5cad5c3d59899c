#pragma once

#include "nlgf/verify/theory.h"

namespace nlgf::verify {

/// Why the loops of a theory are out of reach, if so.
std::string loop_obstacle(const Theory& theory);

} // namespace nlgf::verify
