#pragma once

#include "derive/ginac/products.h"

namespace nlgf {

/// The vertices of a sum of products, by their legs in the standard order.
using VerticesByLegs = std::map<std::vector<Field>, Vertex>;

/// Adds the Feynman rule of `coefficient` times the fields of `content`, at their positions in
/// `product`: the functional derivative of i times the action, with del -> -i p.
void add_feynman_rule(VerticesByLegs& vertices, const OrderedProduct& product,
                      const ProductSymbols::Content& content, const Expr& coefficient,
                      const Spectrum& spectrum);

} // namespace nlgf
