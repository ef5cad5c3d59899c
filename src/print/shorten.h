#pragma once

#include "table/table.h"

namespace nlgf {

/// The places in a structure that hold a momentum.
std::vector<FourVector*> momentum_slots(Structure& structure);

/// An equal coupling with few and small terms, by momentum conservation: -p1 for p2 + p3, and
/// p1 - p2 for 2 p1 + p3. Of two legs only one momentum is left.
Coupling shortened(const Coupling& given, std::size_t legs);

} // namespace nlgf
