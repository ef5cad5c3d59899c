#pragma once

#include "algebra/simplifier.h"
#include "fields/expansion.h"
#include "table/table.h"

#include <algorithm>
#include <random>
#include <set>

namespace nlgf::test {

/// The Ward identities of the bosons and ghosts without indices in the background-field gauge. The
/// vertices must be invariant if the background takes a gauge transformation, and the quantum
/// fields and ghosts only its rotation. As in QED, a background vector with its momentum for a
/// polarisation then gives differences of the vertices without it.
class BackgroundWardIdentities {
public:
  /// `ordinary` is the model in its own gauge, and gives the gauge variations.
  BackgroundWardIdentities(const VertexTable& table, const Expansion& ordinary)
      : table_(table), spectrum_(table.spectrum), simplifier_(table.parameters) {
    for (const Variation& variation : ordinary.variations) {
      for (const auto& [monomial, coefficient] : variation.value) {
        if (!variation.field.ket && variation.field.factors[0].indices.empty()) {
          add_change(variation.field.factors[0].field, monomial, coefficient);
        }
      }
    }
    for (const Vertex& vertex : table.vertices) {
      const auto is_plain = [&](Field leg) {
        return spectrum_[leg].kind != ParticleKind::fermion && spectrum_[leg].indices.empty();
      };
      if (vertex.legs.size() > 2 && std::ranges::all_of(vertex.legs, is_plain)) {
        vertices_[sorted(vertex.legs)] = &vertex;
        add_identities(vertex.legs);
      }
    }
  }

  [[nodiscard]] std::size_t count() const { return identities_.size(); }

  /// Each as the parameter of the transformation, and the fields.
  std::set<std::string> violated() {
    std::set<std::string> names;
    for (const auto& [parameter, fields] : identities_) {
      if (!simplifier_.is_zero(remainder(parameter, fields))) {
        names.insert(spectrum_.name(parameter) + ": " + leg_names(fields, spectrum_));
      }
    }
    return names;
  }

private:
  using Vector = std::array<int, 4>;
  struct Leg {
    Field field;
    Vector momentum{};
    Vector polarisation{};
  };
  /// A term of delta(varied): the parameter times `field`, or alone, or its gradient for a vector.
  struct Change {
    Field parameter;
    Field varied;
    std::optional<Field> field;
    Expr coefficient;
  };

  static std::vector<Field> sorted(std::vector<Field> fields) {
    std::ranges::sort(fields);
    return fields;
  }
  static int dot(const Vector& a, const Vector& b) {
    return a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
  }
  static Vector sum(Vector a, const Vector& b, int weight) {
    std::ranges::transform(a, b, a.begin(), [&](int x, int y) { return x + weight * y; });
    return a;
  }
  [[nodiscard]] std::optional<Field> quantum(Field field) const {
    const auto found = spectrum_.find(spectrum_[field].name + "q");
    return found ? std::optional(Field{found->particle, field.anti}) : std::nullopt;
  }
  [[nodiscard]] Field ghost(Field vector, bool anti = false) const {
    return {ghost_of(quantum(vector).value(), spectrum_).particle, anti};
  }

  void add_change(Field varied, const WrittenMonomial& monomial, const Expr& coefficient) {
    Change change{monomial.factors[0].field, varied, std::nullopt, coefficient};
    if (monomial.factors.size() == 2) {
      change.field = monomial.factors[1].field;
    }
    add_with_quantum_fields(change);
    if (!spectrum_[varied].self_conjugate) {
      const Field vector = spectrum_.find(spectrum_[change.parameter].gauge_boson).value();
      add_with_quantum_fields(
          {ghost_of(spectrum_.conjugate(vector), spectrum_), spectrum_.conjugate(varied),
           change.field ? std::optional(spectrum_.conjugate(*change.field)) : std::nullopt,
           table_.parameters.conjugate(coefficient)});
    }
  }

  void add_with_quantum_fields(const Change& change) {
    changes_.push_back(change);
    if (!change.field || !quantum(change.varied)) {
      return;
    }
    const auto& [parameter, varied, field, coefficient] = change;
    changes_.push_back({parameter, *quantum(varied), quantum(*field), coefficient});
    if (spectrum_[varied].kind == ParticleKind::vector) {
      changes_.push_back({parameter, ghost(varied), ghost(*field), coefficient});
      changes_.push_back({parameter, ghost(*field, true), ghost(varied, true), -coefficient});
    }
  }

  /// The table has no terms that are linear in the quantum fields, and its background propagators
  /// have a gauge fixing. So of the identities with two fields only those without a background
  /// hold.
  void add_identities(const std::vector<Field>& legs) {
    for (std::size_t k = 0; k < legs.size(); ++k) {
      for (const Change& change : changes_) {
        if (change.varied != legs[k]) {
          continue;
        }
        std::vector<Field> fields = legs;
        fields.erase(fields.begin() + static_cast<std::ptrdiff_t>(k));
        if (change.field) {
          fields.push_back(*change.field);
        }
        const auto is_background = [&](Field leg) { return !spectrum_[leg].insertions.loop; };
        if (fields.size() > 2 || std::ranges::none_of(fields, is_background)) {
          identities_.emplace(change.parameter, sorted(fields));
        }
      }
    }
  }

  [[nodiscard]] Expr inverse_propagator(const Leg& a, const Leg& b) const {
    const Particle& particle = spectrum_[a.field];
    const int square = dot(a.momentum, a.momentum);
    if (a.field != spectrum_.conjugate(b.field)) {
      return 0;
    }
    if (particle.kind != ParticleKind::vector) {
      return imaginary_unit() * (square - particle.xi * particle.mass.pow(2));
    }
    return imaginary_unit() *
           ((particle.mass.pow(2) - square) * dot(a.polarisation, b.polarisation) +
            (1 - particle.xi.inverse()) * dot(a.polarisation, a.momentum) *
                dot(b.polarisation, a.momentum));
  }

  [[nodiscard]] Expr value_of(std::vector<Leg> legs) const {
    if (legs.size() == 2) {
      return inverse_propagator(legs[0], legs[1]);
    }
    std::vector<Field> fields(legs.size());
    std::ranges::transform(legs, fields.begin(), &Leg::field);
    const auto found = vertices_.find(sorted(fields));
    if (found == vertices_.end()) {
      return 0;
    }
    auto next = legs.begin();
    for (const Field field : found->second->legs) {
      std::iter_swap(next, std::ranges::find(next, legs.end(), field, &Leg::field));
      ++next;
    }
    const auto vector = [&](FourVector name) {
      const Leg& leg = legs[name.leg];
      return name.kind == FourVector::Kind::momentum ? leg.momentum : leg.polarisation;
    };
    Expr value;
    for (const auto& [structure, coefficient] : found->second->order(0)) {
      Expr term = coefficient;
      for (const auto& [a, b] : structure.products) {
        term *= dot(vector(a), vector(b));
      }
      value += term;
    }
    return value;
  }

  Expr remainder(Field parameter, const std::vector<Field>& fields) {
    const auto draw = [&] {
      Vector vector;
      std::ranges::generate(vector, [&] { return static_cast<int>(random_() % 199) - 99; });
      return vector;
    };
    std::vector<Leg> legs;
    Vector momentum{};
    for (const Field field : fields) {
      legs.push_back({field, draw(), draw()});
      momentum = sum(momentum, legs.back().momentum, -1);
    }
    Expr total;
    for (const Change& change : changes_) {
      if (change.parameter != parameter) {
        continue;
      }
      if (!change.field) {
        std::vector<Leg> more = legs;
        more.push_back({change.varied, momentum, momentum});
        const bool gradient = spectrum_[change.varied].kind == ParticleKind::vector;
        total += (gradient ? -imaginary_unit() : 1) * change.coefficient * value_of(more);
      }
      for (std::size_t k = 0; k < legs.size(); ++k) {
        if (change.field == legs[k].field) {
          std::vector<Leg> turned = legs;
          turned[k] = {change.varied, sum(legs[k].momentum, momentum, 1), legs[k].polarisation};
          total += change.coefficient * value_of(turned);
        }
      }
    }
    return total;
  }

  const VertexTable& table_;
  const Spectrum& spectrum_;
  Simplifier simplifier_;
  std::vector<Change> changes_;
  std::map<std::vector<Field>, const Vertex*> vertices_;
  std::set<std::pair<Field, std::vector<Field>>> identities_;
  std::mt19937 random_{1}; // NOLINT(cert-msc51-cpp)
};

} // namespace nlgf::test
