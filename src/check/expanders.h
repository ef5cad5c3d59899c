#pragma once

#include "check/lagrangian_checks.h"
#include "derive/expander.h"

namespace nlgf {

inline constexpr std::string_view expander_check = "agreement of the two expanders";

struct ExpanderComparison {
  std::size_t max_legs = 0;
  /// Chooses the sample of a large model.
  std::uint64_t seed = 1;
  ExpanderFactory packed = packed_expander;
  ExpanderFactory ginac = ginac_expander;
  /// The most products that GiNaC is to expand at tree level.
  std::size_t budget = 4000;
};

/// Derives the vertices with both expanders, and compares them by value. Counterterms are compared
/// up to `Lagrangian::counterterm_order`. Both are linear in the invariant terms, so of a large
/// model they get the same random sample of those.
LagrangianCheck compare_expanders(Derivation& derivation, Scheme* scheme,
                                  const ExpanderComparison& options);

} // namespace nlgf
