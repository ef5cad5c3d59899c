#pragma once

#include "language/reader.h"
#include "table/table.h"

namespace nlgf {

/// Evaluates the `feynarts` statements and the labels of the particles into a finished table.
///
/// A model may drop or replace what the statements of an included file name. What then no longer
/// applies is left out; in the first file it is an error.
void read_feynarts_statements(ModelReader& reader, VertexTable& table);

} // namespace nlgf
