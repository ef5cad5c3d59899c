#pragma once

#include "table/table.h"

namespace nlgf {

/// The table as JSON, with nothing left out. docs/formats.md has the schema.
std::string write_json(const VertexTable& table);

} // namespace nlgf
