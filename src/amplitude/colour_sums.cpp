#include "amplitude/colour_sums.h"

#include <algorithm>

namespace nlgf::amplitudes {

std::optional<ColourProduct> as_colour_product(const Expr& tensor) {
  constexpr int largest_group = 6;
  if (tensor.terms().size() != 1 || tensor.terms().front().coefficient != 1) {
    return std::nullopt;
  }
  const MonomialId monomial = tensor.terms().front().monomial;
  ColourProduct product;
  std::ranges::copy_if(labels(monomial), std::back_inserter(product.indices),
                       [](Index index) { return index.role == Index::Role::summed; });
  const std::size_t summed = product.indices.size();
  product.factors.resize(summed + 1);
  for (const Power power : powers(monomial)) {
    const Atom& own = atom(power.atom);
    const bool known = own.kind == AtomKind::invariant_tensor || own.kind == AtomKind::delta;
    if (!known || own.conjugated || own.number > largest_group || power.exponent < 0) {
      return std::nullopt;
    }
    ColourProduct::Factor factor{own.kind == AtomKind::delta ? std::nullopt
                                                             : std::optional(own.tensor),
                                 static_cast<int>(own.number)};
    std::size_t depth = 0;
    for (std::size_t k = 0; k < own.indices.size(); ++k) {
      const auto place = static_cast<std::size_t>(
          std::ranges::find(product.indices, own.indices[k]) - product.indices.begin());
      if (place == product.indices.size()) {
        product.indices.push_back(own.indices[k]);
      }
      factor.places.at(k) = static_cast<ColourProduct::Place>(place);
      depth = std::max(depth, place < summed ? place + 1 : 0);
    }
    std::fill_n(std::back_inserter(product.factors[depth]), power.exponent, factor);
  }
  return product;
}

} // namespace nlgf::amplitudes
