#pragma once

#include "table/table.h"

namespace nlgf::wolfram {

/// A generated file has its title and the descriptions of its particles in comments. This puts them
/// into `table`, and does nothing for any other file.
void read_generated_comments(std::string_view text, VertexTable& table);

} // namespace nlgf::wolfram
