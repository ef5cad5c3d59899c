#pragma once

#include "table/table.h"

namespace nlgf {

/// Reads a plain vertex table. docs/formats.md describes it.
VertexTable read_vtx(const std::shared_ptr<const Source>& source);

} // namespace nlgf
