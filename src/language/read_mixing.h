#pragma once

#include "language/reader.h"

namespace nlgf {

std::vector<Mixing> read_mixings(ModelReader& reader);

} // namespace nlgf
