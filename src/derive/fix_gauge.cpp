#include "derive/fix_gauge.h"

#include <algorithm>

namespace nlgf {
namespace {

/// A monomial V^dagger_mu del^mu(y) ..., with V^dagger and the derivative taken out.
struct CurrentTerm {
  FieldTerm rest;
  /// The field that had the derivative.
  Field differentiated;
};

/// The terms with one derivative in what the conjugate of the vector field couples to. Its indices
/// become those of its gauge-fixing function.
std::vector<CurrentTerm> current_of(Field vector, const FieldPolynomial& sum,
                                    const Lagrangian& lagrangian) {
  const Spectrum& fields = lagrangian.fields;
  const Indices own = fixing_indices(vector, fields);
  std::vector<CurrentTerm> current;
  for (const auto& [monomial, coefficient] : sum) {
    std::size_t derivatives = 0;
    for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t) {
      derivatives += factor.derivatives.size();
    });
    for (std::size_t k = 0; k < monomial.factors.size() && derivatives == 1 && !monomial.ket; ++k) {
      const FieldFactor& factor = monomial.factors[k];
      FieldMonomial rest = monomial;
      const auto is_divergence = [&](const FieldFactor& other) {
        return other.derivatives == decltype(other.derivatives){factor.lorentz};
      };
      auto* const differentiated = std::ranges::find_if(rest.factors, is_divergence);
      // With one more field, del.V y = -V.del(y).
      const bool by_parts = is_divergence(factor);
      if (factor.field != fields.conjugate(vector) || differentiated == rest.factors.end() ||
          (by_parts && monomial.factors.size() != 2)) {
        continue;
      }
      const Field field = differentiated->field;
      differentiated->derivatives.clear();
      rest.factors.erase(rest.factors.begin() + k);
      const Expr value = relabel(by_parts ? -coefficient : coefficient, [&](Index index) {
        const std::size_t position = index.position();
        return position == k
                   ? own[index.slot()]
                   : Index::leg(position - (position > k ? 1 : 0), index.slot(), index.range);
      });
      current.push_back({{rest, value}, field});
    }
  }
  return current;
}

/// G = del.V - xi chi cancels the mixing V^dagger.del(chi) of V with its Goldstone boson.
FieldPolynomial rxi_function(const GaugeFixing& fixing, const std::vector<CurrentTerm>& current,
                             const Lagrangian& lagrangian) {
  const FieldAlgebra algebra = lagrangian.algebra();
  const Indices own = fixing_indices(fixing.vector, lagrangian.fields);
  FieldPolynomial function =
      algebra.derivative(algebra.field(fixing.vector, own, formal_lorentz), formal_lorentz);
  for (const auto& [rest, differentiated] : current) {
    if (rest.first.factors.size() == 1) {
      function.add(rest.first, -fixing.xi * rest.second);
    }
  }
  return function;
}

/// A product x y for each coupling V^dagger.(x del(y)) of two scalars or two vectors, with the same
/// coefficient, a gauge parameter of its own, and for scalars xi. In the Standard Model these are
/// the five terms of Boudjema and Chopin, Z. Phys. C73 (1996) 85.
FieldPolynomial nonlinear_terms(const GaugeFixing& fixing, const std::vector<CurrentTerm>& current,
                                Derivation& derivation) {
  Lagrangian& lagrangian = derivation.lagrangian;
  const Spectrum& fields = lagrangian.fields;
  // For each pair, the terms with the derivative on its first field, and on its second.
  std::map<std::pair<Field, Field>, std::array<FieldPolynomial, 2>> products;
  for (const auto& [rest, differentiated] : current) {
    if (rest.first.factors.size() != 2) {
      continue;
    }
    const Field x = rest.first.factors[0].field;
    const Field y = rest.first.factors[1].field;
    // Of the products that are neutral, only that of two real scalars is odd under CP. Any other
    // would have a vacuum expectation value at one loop.
    const bool may_have_vev = fields[fixing.vector].self_conjugate &&
                              !(fields[x].kind == ParticleKind::scalar &&
                                fields[x].self_conjugate && fields[y].self_conjugate);
    if (x != y && fields[x].kind == fields[y].kind && !may_have_vev) {
      // Renaming no label numbers the contractions afresh.
      products[{x, y}].at(differentiated == x ? 0 : 1) += lagrangian.algebra().with_open_lorentz(
          {rest.first, rest.second}, [](LorentzLabel label) { return label; });
    }
  }
  FieldPolynomial sum;
  for (const auto& [pair, parts] : products) {
    // What is the same for both is a total derivative, and no part of the current.
    // The sign is that of arXiv:0710.1999, in which V or its Goldstone boson comes first.
    const bool reversed =
        pair.second == fixing.vector ||
        std::ranges::any_of(current, [&, y = pair.second](const CurrentTerm& term) {
          return term.rest.first.factors.size() == 1 && term.rest.first.factors[0].field == y &&
                 !derivation.simplifier.is_zero(term.rest.second);
        });
    FieldPolynomial product =
        derivation.simplified(Expr(Rational(reversed ? -1 : 1, 2)) * (parts[1] - parts[0]));
    // The gauge parameter absorbs a long coefficient, whose square would fill the rules.
    product.transform([](const Expr& coupling) {
      constexpr std::size_t longest = 2;
      return coupling.terms().size() > longest && !coupling.has_indices() ? Expr(1) : coupling;
    });
    if (product.empty()) {
      continue;
    }
    std::string name = "nl";
    for (const Field field : {fixing.vector, pair.first, pair.second}) {
      name += field.anti && fields[field].anti_name.empty() ? fields[field].name + "bar"
                                                            : fields.name(field);
    }
    const std::string description = "the gauge parameter of " + fields.name(pair.first) + " " +
                                    fields.name(pair.second) + " in the gauge fixing of " +
                                    fields.name(fixing.vector);
    lagrangian.add_input({.name = name, .description = description}, 0, fixing.place);
    sum +=
        symbol(name) * (fields[pair.first].kind == ParticleKind::scalar ? fixing.xi : 1) * product;
  }
  return sum;
}

/// A scalar that stands alone in G is the Goldstone boson of its vector field.
void mark_unphysical_fields(const GaugeFixing& fixing, Spectrum& fields) {
  fields.particles[fixing.vector.particle].xi = fixing.xi;
  fields.particles[ghost_of(fixing.vector, fields).particle].xi = fixing.xi;
  for (const auto& [monomial, coefficient] : fixing.function) {
    const Field field = monomial.factors.size() == 1 ? monomial.factors.front().field : Field{};
    if (monomial.factors.size() == 1 && fields[field].kind == ParticleKind::scalar && !field.anti) {
      fields.particles[field.particle].gauge_boson = fields.name(fixing.vector);
      fields.particles[field.particle].xi = fixing.xi;
    }
  }
}

} // namespace

void fix_gauge(Derivation& derivation) {
  Lagrangian& lagrangian = derivation.lagrangian;
  std::optional<FieldPolynomial> sum;
  for (GaugeFixing& fixing : lagrangian.fixings) {
    fixing.function =
        at_place(fixing.place, [&] { return derivation.gauge.in_particles(fixing.function); });
    const GaugeFixing::Derived derived =
        std::exchange(fixing.derived, GaugeFixing::Derived::nothing);
    if (derived == GaugeFixing::Derived::nothing) {
      continue;
    }
    if (!sum) {
      sum = derivation.sum_in_particles(lagrangian.terms, false, 3);
    }
    std::vector<CurrentTerm> current = current_of(fixing.vector, *sum, lagrangian);
    // Where vectors mix numerically, their Goldstone bosons are apart only in the mass basis.
    std::erase_if(current, [&](const CurrentTerm& term) {
      return term.rest.first.factors.size() == 1 && !lagrangian.mixed_particles.empty() &&
             derivation.simplifier.is_zero_in_mass_basis(term.rest.second);
    });
    fixing.function += derivation.simplified(rxi_function(fixing, current, lagrangian));
    if (derived == GaugeFixing::Derived::nonlinear) {
      fixing.function += nonlinear_terms(fixing, current, derivation);
    }
  }
  for (const GaugeFixing& fixing : lagrangian.with_conjugates(lagrangian.fixings)) {
    mark_unphysical_fields(fixing, lagrangian.fields);
  }
}

} // namespace nlgf
