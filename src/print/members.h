#pragma once

#include "table/particle.h"

namespace nlgf {

/// The indices of a member of `field` as leg number `position`: values, but for the degenerate
/// ones.
Indices member_indices(const Spectrum& spectrum, Field field, std::size_t member,
                       std::size_t position);

/// `expr` with `indices[k]` for the indices of leg k.
Expr with_leg_indices(const Expr& expr, const std::vector<Indices>& indices);

} // namespace nlgf
