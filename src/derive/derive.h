#pragma once

#include "derive/expander.h"
#include "fields/expansion.h"
#include "table/gauge_choice.h"

namespace nlgf {

struct DeriveOptions {
  /// Vertices with more legs are left out; 0 keeps all.
  std::size_t max_legs = 0;
  /// Whether a Lagrangian that is not hermitian and gauge invariant is an error.
  bool check_symmetries = true;
  ExpanderFactory expander = packed_expander;
  /// The Feynman and Landau gauges are values of xi, which `choose_gauge` gives to the table.
  GaugeChoice gauge = GaugeChoice::as_written;
};

/// The Feynman rules, with all switches on. Counterterms up to `Lagrangian::counterterm_order` need
/// a `scheme`. It completes the Lagrangian with masses, charges and renormalisation constants.
VertexTable derive_rules(Derivation& derivation, Scheme* scheme, const DeriveOptions& options);

/// The tree-level Lagrangian in particles, and their gauge variations.
Expansion derive_expansion(Derivation& derivation, const DeriveOptions& options);

} // namespace nlgf
