#include "derive/spectrum/quadratic_form.h"

#include "derive/quadratic.h"
#include "fields/gauge_action.h"
#include "fields/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// The terms of at most two particles. Products of more are never formed: each component is its
/// vacuum value, or for two of them its part in the particles.
FieldPolynomial up_to_two_particles(const FieldPolynomial& term, const Lagrangian& lagrangian,
                                    GaugeAction& gauge) {
  const auto has_no_vacuum_value = [&](const FieldFactor& factor) {
    const Component* component = lagrangian.component(factor.field);
    return component == nullptr || !factor.derivatives.empty() ||
           std::ranges::all_of(component->definition,
                               [](const FieldTerm& part) { return part.first.field_count() != 0; });
  };
  FieldPolynomial sum;
  for (const auto& [monomial, coefficient] : term) {
    std::size_t fewest = 0;
    for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t) {
      fewest += has_no_vacuum_value(factor) ? 1 : 0;
    });
    if (fewest <= 2) {
      sum.add(monomial, coefficient);
    }
  }
  sum = gauge.in_particles(sum);
  sum.erase_if([](const FieldTerm& part) { return !gives_vertex(part.first, 2); });
  return sum;
}

} // namespace

std::vector<FieldState> states_of(Field field, const std::vector<int>& member,
                                  const Spectrum& spectrum) {
  std::vector<FieldState> states{{field, member}};
  const std::vector<std::size_t>& types = spectrum[field].indices;
  for (std::size_t slot = member.size(); slot < types.size(); ++slot) {
    const IndexType& type = spectrum.index_types[types[slot]];
    for (const FieldState& shorter : std::exchange(states, {})) {
      for (int value = 1; value <= (type.colour == IndexType::Colour::none ? type.range : 1);
           ++value) {
        states.push_back(shorter);
        states.back().indices.push_back(value);
      }
    }
  }
  return states;
}

std::string state_name(const FieldState& state, const std::string& name, const Spectrum& spectrum) {
  std::string flavours;
  for (std::size_t slot = 0; slot < state.indices.size(); ++slot) {
    if (spectrum.index_types[spectrum[state.field].indices[slot]].colour ==
        IndexType::Colour::none) {
      flavours += (flavours.empty() ? "[" : ",") + std::to_string(state.indices[slot]);
    }
  }
  return flavours.empty() ? name : name + flavours + "]";
}

bool is_mixed(Field field, const std::vector<Mixing>& mixings) {
  return std::ranges::any_of(mixings, [&](const Mixing& mixing) {
    return std::ranges::any_of(mixing.places, [&](const MixingPlace& place) {
      return place.field.particle == field.particle;
    });
  });
}

Expr for_state(const Expr& expr, const FieldState& state) {
  return expand_sums(
      relabel(expr, [&](Index index) { return Index::value(state.indices.at(index.slot())); }));
}

QuadraticForm::QuadraticForm(const Lagrangian& lagrangian) : spectrum_(&lagrangian.fields) {
  GaugeAction gauge(lagrangian);
  FieldPolynomial sum;
  for (const LagrangianTerm& term : lagrangian.terms) {
    sum += at_place(term.place, [&] { return up_to_two_particles(term.value, lagrangian, gauge); });
  }
  for (const Vertex& vertex : vertices_of(sum, *spectrum_, 2)) {
    const std::size_t count = vertex.legs.size();
    couplings_[vertex.legs] = without_momentum(vertex.order(0), count - 1, count);
    if (count == 2 && vertex.legs.front() != vertex.legs.back()) {
      const Vertex reversed = permuted(vertex, {1, 0}, *spectrum_);
      couplings_[reversed.legs] = without_momentum(reversed.order(0), 1, 2);
    }
  }
}

Expr QuadraticForm::coefficient(const FieldState& x, const FieldState& y,
                                const Structure& structure) const {
  const auto coupling = couplings_.find({spectrum_->conjugate(x.field), y.field});
  if (coupling == couplings_.end() || !coupling->second.contains(structure)) {
    return 0;
  }
  return expand_sums(relabel(coupling->second.at(structure), [&](Index index) {
    return Index::value((index.position() == 0 ? x : y).indices.at(index.slot()));
  }));
}

Expr QuadraticForm::tadpole(const FieldState& x) const {
  const auto coupling = couplings_.find({x.field});
  return coupling == couplings_.end() || !coupling->second.contains({})
             ? 0
             : -imaginary_unit() * for_state(coupling->second.at({}), x);
}

ExprMatrix QuadraticForm::kinetic_matrix(const std::vector<FieldState>& states,
                                         Chirality chirality) const {
  constexpr FourVector p = FourVector::momentum(0);
  const ParticleKind kind = (*spectrum_)[states.front().field].kind;
  Structure structure =
      kind == ParticleKind::fermion ? Structure::of_chain({p}, chirality) : mass_structure(kind);
  if (kind != ParticleKind::fermion) {
    structure.products.emplace_back(p, p);
    structure.sort_products();
  }
  const Expr factor = kind == ParticleKind::scalar ? -imaginary_unit() : imaginary_unit();
  ExprMatrix matrix;
  for (const FieldState& row : states) {
    matrix.emplace_back();
    for (const FieldState& column : states) {
      matrix.back().push_back(factor * coefficient(row, column, structure));
    }
  }
  return matrix;
}

Expr QuadraticForm::mass_term(const FieldState& row, const FieldState& column) const {
  const ParticleKind kind = (*spectrum_)[row.field].kind;
  return (kind == ParticleKind::vector ? -imaginary_unit() : imaginary_unit()) *
         coefficient(row, column, mass_structure(kind));
}

ExprMatrix QuadraticForm::mass_matrix(const std::vector<FieldState>& states) const {
  ExprMatrix matrix;
  for (const FieldState& row : states) {
    matrix.emplace_back();
    for (const FieldState& column : states) {
      matrix.back().push_back(mass_term(row, column));
    }
  }
  return matrix;
}

Expr QuadraticForm::goldstone_term(Field vector, const FieldState& scalar) const {
  // The vertex is i F (-i p).e, with the momentum p of the scalar.
  Structure structure{{{FourVector::polarisation(0), FourVector::momentum(0)}}};
  structure.sort_products();
  return -coefficient(states_of(vector, {}, *spectrum_).front(), scalar, structure);
}

std::vector<std::pair<Field, Field>> QuadraticForm::pairs() const {
  std::vector<std::pair<Field, Field>> all;
  for (const auto& [legs, coupling] : couplings_) {
    if (legs.size() == 2) {
      all.emplace_back(spectrum_->conjugate(legs.front()), legs.back());
    }
  }
  return all;
}

} // namespace nlgf
