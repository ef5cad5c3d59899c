#include "print/members.h"

namespace nlgf {

Indices member_indices(const Spectrum& spectrum, Field field, std::size_t member,
                       std::size_t position) {
  Indices indices = spectrum.leg_indices(field, position);
  for (std::size_t slot = indices.size(); slot-- > 0;) {
    const IndexType& type = spectrum.index_types[spectrum[field].indices[slot]];
    if (!type.degenerate) {
      const auto range = static_cast<std::size_t>(type.range);
      indices[slot] = Index::value(static_cast<int>(member % range) + 1);
      member /= range;
    }
  }
  return indices;
}

Expr with_leg_indices(const Expr& expr, const std::vector<Indices>& indices) {
  return relabel(expr, [&](Index index) {
    return index.role == Index::Role::leg ? indices[index.position()][index.slot()] : index;
  });
}

} // namespace nlgf
