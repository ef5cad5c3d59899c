#pragma once

#include "table/table.h"

namespace nlgf::feynarts {

/// Whether some uv() in a definition contains a renormalisation constant.
bool has_poles_of_constants(const ParameterTable& parameters);

/// The same table with no renormalisation constant inside uv().
///
/// FormCalc's UVDivergentPart keeps the symbol of a constant whole, finite part included. The pole
/// is linear, so uv(c dx1) becomes c dx1UV, and the new constant dx1UV is uv() of the definition
/// of dx1. Each condition thus stays a RenConst of its own, as FormCalc's IndexIf needs.
VertexTable with_poles_of_conditions(VertexTable table);

} // namespace nlgf::feynarts
