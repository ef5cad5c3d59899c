#pragma once

#include "algebra/expr.h"

#include <map>

namespace nlgf {

/// The powers of named couplings, such as QCD and QED. A name that is missing has the power 0.
using CouplingOrders = std::map<std::string, int>;

/// The orders that each parameter counts for, by its name.
using OrdersOfParameters = std::map<std::string, CouplingOrders>;

/// The sum over the factors of a product.
inline CouplingOrders orders_of(MonomialId product, const OrdersOfParameters& counted) {
  CouplingOrders orders;
  for (const Power power : powers(product)) {
    const Atom& factor = atom(power.atom);
    if (const auto own = counted.find(factor.name);
        own != counted.end() && factor.kind == AtomKind::parameter) {
      for (const auto& [name, order] : own->second) {
        orders[name] += order * power.exponent;
      }
    }
  }
  std::erase_if(orders, [](const auto& entry) { return entry.second == 0; });
  return orders;
}

} // namespace nlgf
