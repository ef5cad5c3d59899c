#pragma once

#include "algebra/point.h"
#include "table/table.h"

namespace nlgf::amplitudes {

/// Whether the tree-level rule stays the same when two equal legs are exchanged. If not, the value
/// of a diagram depends on which line takes which leg.
bool is_symmetric(const Vertex& whole, const Spectrum& spectrum, ExactPoint& point);

} // namespace nlgf::amplitudes
