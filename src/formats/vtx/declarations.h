#pragma once

#include "table/table.h"

namespace nlgf {

/// Whether `word` starts a statement of a .vtx file that is not a vertex.
bool is_declaration_keyword(std::string_view word);

/// Reads the indices, parameters and particles of a .vtx file whose vertices have been blanked out.
VertexTable read_declarations(const std::shared_ptr<const Source>& source);

} // namespace nlgf
