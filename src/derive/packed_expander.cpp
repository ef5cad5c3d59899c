// The expander on packed polynomials. It merges equal monomials after each substitution.

#include "derive/expander.h"
#include "derive/gauge_fixing.h"
#include "fields/vertices.h"

namespace nlgf {
namespace {

class PackedExpander : public Expander {
public:
  PackedExpander(const std::vector<LagrangianTerm>& terms, Derivation& derivation,
                 std::size_t max_legs)
      : derivation_(derivation), lagrangian_(derivation.lagrangian), max_legs_(max_legs),
        fixing_(gauge_fixing_lagrangian(lagrangian_.fixings, lagrangian_)) {
    const bool renormalised = lagrangian_.counterterm_order > 0;
    FieldPolynomial invariant = derivation.sum_in_particles(terms, renormalised, max_legs);
    tree_ = fixing_ + ghost_lagrangian(lagrangian_.fixings, derivation.variation, lagrangian_);
    if (renormalised) {
      // Each term that cancels here spares all its counterterms.
      invariant_ = derivation.simplified(std::move(invariant));
      invariant = lagrangian_.without_tadpoles(invariant_);
    }
    tree_ += std::move(invariant);
  }

  std::vector<Vertex> quadratic_vertices() override {
    return vertices_of(tree_, lagrangian_.fields, 2);
  }

  std::vector<Vertex> tree_vertices() override {
    return vertices_of(tree_, lagrangian_.fields, max_legs_);
  }

  std::vector<Vertex> bare_vertices(BareQuantities& bare, const FieldPolynomial& added) override {
    const auto in_bare_quantities = [&](const FieldPolynomial& polynomial) {
      return bare.fields.bare(bare.parameters.bare(polynomial));
    };
    // The gauge-fixing functions contain renormalised fields, which vary as the bare ones make
    // them.
    FieldMap bare_variation(lagrangian_.algebra(), [&](Field field) {
      return std::optional(in_bare_quantities(*derivation_.variation.image(field)));
    });
    FieldMap variation(lagrangian_.algebra(), [&](Field field) {
      return std::optional(bare_variation.derive(bare.fields.inverse(field)));
    });
    return vertices_of(in_bare_quantities(invariant_ + added) +
                           ghost_lagrangian(lagrangian_.fixings, variation, lagrangian_) + fixing_,
                       lagrangian_.fields, max_legs_);
  }

private:
  Derivation& derivation_;
  const Lagrangian& lagrangian_;
  std::size_t max_legs_;
  FieldPolynomial fixing_;
  /// With the tadpoles; only if there are counterterms.
  FieldPolynomial invariant_;
  FieldPolynomial tree_;
};

} // namespace

std::unique_ptr<Expander> packed_expander(const std::vector<LagrangianTerm>& terms,
                                          Derivation& derivation, std::size_t max_legs) {
  return std::make_unique<PackedExpander>(terms, derivation, max_legs);
}

} // namespace nlgf
