#pragma once

#include "table/table.h"

namespace nlgf {

/// Expressions that all vanish exactly if the coupling does, given momentum conservation.
///
/// For elementary structures they are the coefficients in normal form. Others obey the Fierz and
/// Schouten identities, so the coupling is evaluated on four-dimensional components instead.
std::vector<Expr> independent_coefficients(const Coupling& coupling, std::size_t legs);

} // namespace nlgf
