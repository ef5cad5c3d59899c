#pragma once

#include "table/table.h"

namespace nlgf {

/// The table as a .vtx file: plain text that `read_vtx` reads back.
std::string write_vtx(const VertexTable& table);

} // namespace nlgf
