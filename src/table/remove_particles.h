#pragma once

#include "table/table.h"

namespace nlgf {

/// Takes out each particle whose entry in `removed` is set, with its vertices, its label, and what
/// the restrictions and the orders of legs say of it.
void remove_particles(VertexTable& table, const std::vector<bool>& removed);

} // namespace nlgf
