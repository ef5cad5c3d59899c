#pragma once

#include "derive/bare_quantities.h"
#include "table/table.h"

namespace nlgf {

/// Turns terms in the components of multiplets into vertices of particles, with the gauge-fixing
/// and ghost terms. The vertices have the standard order of legs, are not simplified, and include
/// those of one and two legs.
class Expander {
public:
  Expander() = default;
  Expander(const Expander&) = delete;
  Expander& operator=(const Expander&) = delete;
  virtual ~Expander() = default;

  /// The tree-level vertices of one and two legs.
  virtual std::vector<Vertex> quadratic_vertices() = 0;
  virtual std::vector<Vertex> tree_vertices() = 0;
  /// The tree level and the counterterms, with the terms `added` to the invariant ones.
  virtual std::vector<Vertex> bare_vertices(BareQuantities& bare, const FieldPolynomial& added) = 0;
};

/// Both take their `terms` and the derivation by reference. `max_legs` is 0 for any number.
using ExpanderFactory = std::function<std::unique_ptr<Expander>(
    const std::vector<LagrangianTerm>& terms, Derivation& derivation, std::size_t max_legs)>;

/// The plain expander, on GiNaC. It holds `lock_ginac` for its lifetime.
std::unique_ptr<Expander> ginac_expander(const std::vector<LagrangianTerm>& terms,
                                         Derivation& derivation, std::size_t max_legs);

/// How many products that one makes of a term at tree level, or a number above `limits::terms`.
std::size_t expanded_size(const FieldTerm& term, const Lagrangian& lagrangian);

/// The optimised expander, on packed polynomials.
std::unique_ptr<Expander> packed_expander(const std::vector<LagrangianTerm>& terms,
                                          Derivation& derivation, std::size_t max_legs);

} // namespace nlgf
