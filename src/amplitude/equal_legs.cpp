#include "amplitude/equal_legs.h"

#include "table/components.h"

#include <numeric>

namespace nlgf::amplitudes {

bool is_symmetric(const Vertex& whole, const Spectrum& spectrum, ExactPoint& point) {
  const std::size_t count = whole.legs.size();
  const Vertex vertex{whole.legs, {whole.order(0)}};
  for (std::size_t k = 1; k < count; ++k) {
    if (vertex.legs[k] != vertex.legs[k - 1]) {
      continue;
    }
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::swap(order[k], order[k - 1]);
    Vertex difference = permuted(vertex, order, spectrum);
    for (const auto& [structure, coefficient] : vertex.order(0)) {
      difference.add(0, structure, -coefficient);
    }
    for (const Expr& coefficient : independent_coefficients(difference.order(0), count)) {
      if (!point.fingerprint(coefficient).is_zero()) {
        return false;
      }
    }
  }
  return true;
}

} // namespace nlgf::amplitudes
