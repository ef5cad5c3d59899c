#pragma once

#include "table/table.h"

namespace nlgf {

/// Reads what `write_json` writes. A member that is left out has its default.
VertexTable read_json(const std::shared_ptr<const Source>& source);

} // namespace nlgf
