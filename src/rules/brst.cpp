// The BRST symmetry of the gauge-fixed Lagrangian.

#include "nlgf/rules/derivation.h"
#include "nlgf/rules/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// The BRST variation s: the gauge variation with ghosts, s c = i g c c, and s cbar = -G/xi.
class Brst {
public:
  explicit Brst(Derivation& derivation)
      : derivation_(derivation), theory_(derivation.theory),
        s_(theory_.algebra, [this](Field field) { return image(field); }) {}
  Brst(const Brst&) = delete;
  Brst& operator=(const Brst&) = delete;

  /// s s x = 0 for all but the antighosts, where it holds on shell only.
  std::vector<SymmetryFault> nilpotency_faults() {
    std::vector<SymmetryFault> faults;
    for (std::size_t k = 0; k < theory_.particle_count(); ++k) {
      const Field field{static_cast<std::uint16_t>(k)};
      if (const auto left = remainder_of(s_.derive(*s_.image(field)), Vanishing::pointwise,
                                         theory_.fields, derivation_.simplifier)) {
        faults.push_back(
            {declaration_of(theory_.fields[field], theory_.file).head().place,
             "the second variation of " + theory_.fields.name(field) + " is " + *left});
      }
    }
    return faults;
  }

  std::vector<SymmetryFault> invariance_faults() {
    std::vector<LagrangianTerm> parts = derivation_.terms;
    for (const GaugeFixing& fixing : derivation_.fixings) {
      parts.push_back({"gaugefix " + theory_.fields.name(fixing.vector) + " with its ghosts",
                       fixing.place,
                       gauge_fixing_lagrangian({fixing}, theory_) +
                           ghost_lagrangian({fixing}, derivation_.variation, theory_)});
    }
    return symmetry_faults(parts, derivation_, "changes by", [&](const FieldPolynomial& value) {
      return s_.derive(
          derivation_.simplified(theory_.in_particles(derivation_.at_tree_level(value))));
    });
  }

private:
  std::optional<FieldPolynomial> image(Field field) {
    const Spectrum& fields = theory_.fields;
    if (fields[field].kind != ParticleKind::ghost) {
      return *derivation_.variation.image(field);
    }
    const Field vector = *fields.find(fields[field].gauge_boson);
    if (field.anti) {
      const std::vector<GaugeFixing> all = with_conjugates(derivation_.fixings, theory_);
      const GaugeFixing& partner =
          *std::ranges::find(all, fields.conjugate(vector), &GaugeFixing::vector);
      return relabelled(-partner.xi.inverse() * partner.function, fixing_indices(vector, fields),
                        formal_indices(vector, fields));
    }
    // Half of what turns the vector field, with its ghost in its place.
    FieldPolynomial result;
    for (const auto& [monomial, coefficient] : *derivation_.variation.image(vector)) {
      if (monomial.factors.size() == 2) {
        const FieldMonomial first{.factors = {monomial.factors.front()}};
        const FieldMonomial second{.factors = {{ghost_of(monomial.factors.back().field, fields)}}};
        // The coefficient has the indices of both, in the positions that they take side by side.
        if (FieldTerm term; theory_.algebra.multiply(term, {first, coefficient / 2}, {second, 1})) {
          result.add(term.first, term.second);
        }
      }
    }
    return result;
  }

  Derivation& derivation_;
  Theory& theory_;
  FieldMap s_;
};

} // namespace

std::vector<SymmetryFault> nilpotency_faults(Derivation& derivation) {
  return Brst(derivation).nilpotency_faults();
}

std::vector<SymmetryFault> brst_faults(Derivation& derivation) {
  return Brst(derivation).invariance_faults();
}

} // namespace nlgf
