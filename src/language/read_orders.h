#pragma once

#include "language/reader.h"

namespace nlgf {

/// Throws if an `order` statement is wrong, or --order names none.
void check_orders(const ModelReader& reader);

/// The attribute `order NP` or `order NP^2` of a parameter.
NamedOrder order_in(const Node& node, const ModelReader& reader);

} // namespace nlgf
