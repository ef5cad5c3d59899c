// The BRST symmetry of the gauge-fixed Lagrangian.

#include "check/brst.h"
#include "base/hash.h"
#include "derive/gauge_fixing.h"
#include "fields/vertices.h"
#include "table/unitary_gauge.h"

#include <algorithm>

namespace nlgf {
namespace {

/// BRST invariance holds for any gauge-fixing function. So a long one gets arbitrary numbers for
/// its coefficients, with which its second variation has far fewer terms.
std::vector<GaugeFixing> with_short_coefficients(std::vector<GaugeFixing> fixings) {
  constexpr std::size_t longest = 10;
  constexpr std::uint64_t largest_number = 1000;
  for (GaugeFixing& fixing : fixings) {
    if (fixing.function.size() > longest) {
      std::uint64_t count = 0;
      fixing.function.transform([&](const Expr& coefficient) {
        const auto number = static_cast<int>(1 + hash_combine(++count, 0) % largest_number);
        return coefficient.has_indices() ? coefficient : number;
      });
    }
  }
  return fixings;
}

/// The BRST variation s: the gauge variation with ghosts, s c = i g c c, and s cbar = -G/xi.
class Brst {
public:
  explicit Brst(Derivation& derivation)
      : derivation_(derivation), lagrangian_(derivation.lagrangian),
        fixings_(with_short_coefficients(lagrangian_.fixings)),
        s_(lagrangian_.algebra(), [this](Field field) { return image(field); }) {}
  Brst(const Brst&) = delete;
  Brst& operator=(const Brst&) = delete;

  /// s s x = 0 for all but the antighosts, where it holds on shell only.
  std::vector<SymmetryFault> nilpotency_faults() {
    std::vector<SymmetryFault> faults;
    for (const Field field : lagrangian_.particles()) {
      if (is_absent_partner(lagrangian_.fields[field], lagrangian_.fields)) {
        continue;
      }
      if (const auto left = remainder_of(s_.derive(*s_.image(field)), Vanishing::pointwise,
                                         lagrangian_.fields, derivation_.simplifier)) {
        faults.push_back(
            {lagrangian_.place_of(field),
             "the second variation of " + lagrangian_.fields.name(field) + " is " + *left});
      }
    }
    return faults;
  }

  std::vector<SymmetryFault> invariance_faults() {
    std::vector<LagrangianTerm> parts = derivation_.lagrangian.terms;
    for (const GaugeFixing& fixing : fixings_) {
      parts.push_back({"gaugefix " + lagrangian_.fields.name(fixing.vector) + " with its ghosts",
                       fixing.place,
                       gauge_fixing_lagrangian({fixing}, lagrangian_) +
                           ghost_lagrangian({fixing}, derivation_.variation, lagrangian_)});
    }
    return symmetry_faults(parts, derivation_, "changes by", [&](const FieldPolynomial& value) {
      return s_.derive(derivation_.simplified(
          derivation_.gauge.in_particles(derivation_.lagrangian.without_tadpoles(value))));
    });
  }

private:
  std::optional<FieldPolynomial> image(Field field) {
    const Spectrum& fields = lagrangian_.fields;
    if (fields[field].kind != ParticleKind::ghost) {
      return *derivation_.variation.image(field);
    }
    const Field vector = *fields.find(fields[field].gauge_boson);
    if (field.anti) {
      const std::vector<GaugeFixing> all = lagrangian_.with_conjugates(fixings_);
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
        if (FieldTerm term;
            lagrangian_.algebra().multiply(term, {first, coefficient / 2}, {second, 1})) {
          result.add(term.first, term.second);
        }
      }
    }
    return result;
  }

  Derivation& derivation_;
  const Lagrangian& lagrangian_;
  std::vector<GaugeFixing> fixings_;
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
