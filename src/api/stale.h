#pragma once

#include "table/table.h"

namespace nlgf {

/// For --check: the vertices and propagators in which the file at `path` differs from `fresh`, the
/// table that it would be written from, as lines for the terminal. If the rules agree or the file
/// cannot be read, it says that. Empty for a format that we do not read.
/// `generic` names the .gen file of a .mod, or is empty.
std::string stale_report(const std::string& path, const VertexTable& fresh,
                         const std::string& generic, bool colour);

} // namespace nlgf
