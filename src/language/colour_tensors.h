#pragma once

#include "fields/multiplet.h"
#include "language/parser.h"

namespace nlgf {

/// The attribute `sextet` of a group, which names the index type of the symmetric product of two
/// fundamentals.
void read_sextet_index(const Node& name, Group& group, Spectrum& spectrum);

} // namespace nlgf
