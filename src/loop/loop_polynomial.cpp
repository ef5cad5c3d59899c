#include "loop/loop_polynomial.h"

namespace nlgf::amplitudes {

MonomialOrder::MonomialOrder() : numbers_(std::size_t{1} << 16U) {
  for (LoopMonomial exponents = 0; exponents < numbers_.size(); ++exponents) {
    LoopMonomial monomial = 0;
    int degree = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      monomial += static_cast<LoopMonomial>(exponent_of(exponents, k)) * loop_component(k);
      degree += exponent_of(exponents, k);
    }
    if (degree <= highest_rank) {
      monomials_.push_back(monomial);
    }
  }
  std::ranges::sort(monomials_);
  for (std::size_t k = 0; k < monomials_.size(); ++k) {
    numbers_[monomials_[k] & 0xffffU] = static_cast<std::uint16_t>(k);
  }
}

const MonomialOrder& MonomialOrder::get() {
  static const MonomialOrder order;
  return order;
}

} // namespace nlgf::amplitudes
