#include "fields/field_algebra.h"

#include <algorithm>
#include <numeric>

namespace nlgf {
namespace {

/// What the contracted labels of a second factor are shifted by.
constexpr LorentzLabel contraction_offset = first_open_label / 2;

bool has_spinor_part(const FieldMonomial& monomial) {
  return monomial.bra || monomial.ket || !monomial.gammas.empty() ||
         monomial.chirality != Chirality::none;
}

Chirality moved_through(Chirality chirality, std::size_t gammas) {
  return gammas % 2 == 0 ? chirality : opposite(chirality);
}

/// Writes the spinor part `left right` into `result`. False if the projectors annihilate.
bool join_spinor_parts(const FieldMonomial& left, const FieldMonomial& right,
                       FieldMonomial& result) {
  if ((left.ket && has_spinor_part(right)) || (right.bra && has_spinor_part(left))) {
    if (left.field_count() + right.field_count() > left.factors.size() + right.factors.size() + 2) {
      throw Unsupported(
          "a term may hold two fermions, not four", {},
          "FeynArts cannot tell the signs of four-fermion vertices; let a heavy boson "
          "mediate the interaction");
    }
    throw Error("spinors and gamma matrices must stand in the order bar(x) * gamma... * y");
  }
  const Chirality moved = moved_through(left.chirality, right.gammas.size());
  if (moved != Chirality::none && moved == opposite(right.chirality)) {
    return false;
  }
  result.chirality = moved == Chirality::none ? right.chirality : moved;
  result.bra = left.bra ? left.bra : right.bra;
  result.ket = right.ket ? right.ket : left.ket;
  result.gammas = left.gammas;
  for (const LorentzLabel label : right.gammas) {
    result.gammas.push_back(label);
  }
  return true;
}

/// Contracts the open labels that stand twice, and numbers all contractions as they appear. False
/// if there are no labels.
bool number_contractions(FieldMonomial& monomial) {
  std::array<std::uint8_t, 256> uses{};
  bool has_labels = false;
  for_each_lorentz(monomial, [&](LorentzLabel label) {
    ++uses[label];
    has_labels = true;
  });
  std::array<LorentzLabel, 256> number_of{};
  LorentzLabel last = 0;
  for_each_lorentz(monomial, [&](LorentzLabel& label) {
    if (uses[label] > 1) {
      if (number_of[label] == 0) {
        number_of[label] = ++last;
      }
      label = number_of[label];
    }
  });
  if (last >= contraction_offset / 2) {
    throw Error("a term has too many Lorentz indices");
  }
  return has_labels;
}

template <class Rename> Expr with_legs_moved(const Expr& coefficient, Rename&& new_position) {
  return relabel(coefficient, [&](Index index) {
    return index.role == Index::Role::leg
               ? Index::leg(new_position(index.position()), index.slot(), index.range)
               : index;
  });
}

} // namespace

Expr delta_product(const Indices& a, const Indices& b) {
  Expr product = b.empty() ? 1 : delta(a[0], b[0]);
  for (std::size_t k = 1; k < b.size(); ++k) {
    product *= delta(a[k], b[k]);
  }
  return product;
}

FieldPolynomial constant_polynomial(const Expr& value) { return {{}, value}; }

FieldPolynomial dirac_matrix(std::initializer_list<LorentzLabel> labels, Chirality chirality) {
  return {{.gammas = labels, .chirality = chirality}, 1};
}

std::optional<Expr> constant_value(const FieldPolynomial& polynomial) {
  if (polynomial.empty()) {
    return Expr();
  }
  const auto& [monomial, coefficient] = *polynomial.begin();
  const bool constant = polynomial.size() == 1 && monomial.factors.empty() && monomial.order == 0 &&
                        !has_spinor_part(monomial);
  return constant ? std::optional(coefficient) : std::nullopt;
}

FieldPolynomial summed_over(FieldPolynomial polynomial, const Indices& indices) {
  for (const Index index : indices) {
    polynomial.transform([&](const Expr& old) { return sum_over(old, index); });
  }
  return polynomial;
}

FieldPolynomial relabelled(FieldPolynomial polynomial, const Indices& from, const Indices& to) {
  if (from == to) {
    return polynomial;
  }
  polynomial.transform([&](const Expr& old) {
    return relabel(old, [&](Index index) {
      const auto* const found = std::ranges::find(from, index);
      return found == from.end() ? index : to[static_cast<std::size_t>(found - from.begin())];
    });
  });
  return polynomial;
}

FieldPolynomial FieldAlgebra::field(Field field, const Indices& indices,
                                    LorentzLabel lorentz) const {
  const ParticleKind kind = (*spectrum_)[field].kind;
  FieldMonomial monomial;
  if (kind == ParticleKind::fermion) {
    monomial.ket = {field};
  } else {
    monomial.factors.push_back({field, kind == ParticleKind::vector ? lorentz : LorentzLabel{0}});
  }
  return {monomial,
          delta_product(indices, spectrum_->leg_indices(field, monomial.ket ? ket_position : 0))};
}

int FieldAlgebra::normalise(FieldMonomial& monomial, Positions& moved) const {
  if (monomial.field_count() > limits::legs) {
    throw Error("a term has more than " + std::to_string(limits::legs) + " fields");
  }
  const auto rank = [&](const FieldFactor& factor) {
    // By kind, antiparticles first, by particle, and by the number of derivatives.
    const auto kind = static_cast<std::size_t>((*spectrum_)[factor.field].kind);
    return static_cast<std::uint32_t>(((2 * kind + (factor.field.anti ? 0 : 1)) << 24U) |
                                      (std::size_t{factor.field.particle} << 8U) |
                                      factor.derivatives.size());
  };
  int sign = 1;
  const std::span<FieldFactor> factors = monomial.factors;
  struct Origin {
    std::uint32_t rank;
    std::uint8_t position;
    bool is_ghost;
  };
  std::array<Origin, limits::legs> origins; // NOLINT: filled for each factor
  for (std::size_t k = 0; k < factors.size(); ++k) {
    origins[k] = {rank(factors[k]), static_cast<std::uint8_t>(k),
                  (*spectrum_)[factors[k].field].kind == ParticleKind::ghost};
  }
  moved[bra_position] = bra_position;
  moved[ket_position] = ket_position;
  bool has_equal_fields = false;
  // Insertion sort; `comes_first(j)` compares factor j with the one before it.
  const auto sort_factors = [&](auto&& comes_first) {
    bool changed = false;
    for (std::size_t k = 1; k < factors.size(); ++k) {
      for (std::size_t j = k; j > 0 && comes_first(j); --j) {
        if (origins[j].is_ghost && origins[j - 1].is_ghost) {
          sign = -sign;
        }
        std::swap(factors[j], factors[j - 1]);
        std::swap(origins[j], origins[j - 1]);
        changed = true;
      }
    }
    for (std::size_t k = 0; k < factors.size(); ++k) {
      moved[origins[k].position] = static_cast<std::uint8_t>(k);
    }
    return changed;
  };
  sort_factors([&](std::size_t j) {
    has_equal_fields = has_equal_fields || origins[j].rank == origins[j - 1].rank;
    return origins[j].rank < origins[j - 1].rank;
  });
  if (monomial.bra && monomial.ket && rank(*monomial.ket) < rank(*monomial.bra)) {
    // bar(a) Gamma b = bar(b^c) C Gamma^T C^-1 a^c.
    std::swap(monomial.bra, monomial.ket);
    std::swap(moved[bra_position], moved[ket_position]);
    std::reverse(monomial.gammas.begin(), monomial.gammas.end());
    monomial.chirality = moved_through(monomial.chirality, monomial.gammas.size());
    if (monomial.gammas.size() % 2 != 0) {
      sign = -sign;
    }
  }
  if (!number_contractions(monomial)) {
    return sign;
  }
  // Sorting equal fields by their labels finds most equal monomials. The vertices find the rest.
  bool changed = false;
  for_each_factor(monomial, [&](FieldFactor& factor, std::size_t) {
    if (factor.derivatives.size() > 1 && !std::ranges::is_sorted(factor.derivatives)) {
      changed = true;
      factor.derivatives.sort();
    }
  });
  const auto has_lower_labels = [&](std::size_t j) {
    return origins[j].rank == origins[j - 1].rank && factors[j] < factors[j - 1];
  };
  if ((has_equal_fields && sort_factors(has_lower_labels)) || changed) {
    number_contractions(monomial);
  }
  return sign;
}

void FieldAlgebra::add_normalised(FieldPolynomial& sum, FieldMonomial monomial,
                                  const Expr& coefficient) const {
  Positions moved{};
  const int sign = normalise(monomial, moved);
  Expr value = with_legs_moved(coefficient, [&](std::size_t old) { return moved[old]; });
  if (sign < 0) {
    value.negate();
  }
  sum.add(monomial, value);
}

bool FieldAlgebra::multiply(FieldTerm& term, const FieldTerm& left, const FieldTerm& right,
                            bool spinors_reversed) const {
  const auto& [a, x] = left;
  const auto& [b, y] = right;
  if (a.order + b.order > highest_order_) {
    return false;
  }
  FieldMonomial& result = term.first = b;
  for_each_lorentz(result, [](LorentzLabel& label) {
    label =
        static_cast<LorentzLabel>(label < first_open_label ? label + contraction_offset : label);
  });
  if (has_spinor_part(a)) {
    const FieldMonomial own{
        .bra = result.bra, .gammas = result.gammas, .chirality = b.chirality, .ket = result.ket};
    if (!join_spinor_parts(spinors_reversed ? own : a, spinors_reversed ? a : own, result)) {
      return false;
    }
  }
  result.factors.insert(result.factors.begin(), a.factors.begin(), a.factors.end());
  result.order = static_cast<std::uint8_t>(a.order + b.order);
  Positions moved{};
  const int sign = normalise(result, moved);
  const auto placed = [&](const Expr& coefficient, std::size_t offset) {
    return with_legs_moved(coefficient, [&](std::size_t old) {
      return moved[old < limits::legs ? old + offset : old];
    });
  };
  term.second =
      x.has_indices() || y.has_indices() ? placed(x, 0) * placed(y, a.factors.size()) : x * y;
  if (sign < 0) {
    term.second.negate();
  }
  return true;
}

FieldPolynomial FieldAlgebra::product(const FieldPolynomial& a, const FieldPolynomial& b) const {
  const auto size_of = [](const FieldPolynomial& polynomial) {
    std::size_t size = 0;
    for (const auto& [monomial, coefficient] : polynomial) {
      size += coefficient.terms().size();
    }
    return size;
  };
  expect_few_terms(size_of(a) * size_of(b));
  for (const auto& [one, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    if (const auto factor = constant_value(*one); factor && !factor->has_indices()) {
      return *factor * *other;
    }
  }
  FieldPolynomial result;
  constexpr std::size_t most_reserved = 64;
  result.reserve(std::min(a.size() * b.size(), most_reserved));
  FieldTerm term;
  for (const FieldTerm& left : a) {
    for (const FieldTerm& right : b) {
      if (multiply(term, left, right)) {
        result.add(term.first, term.second);
      }
    }
  }
  return result;
}

FieldPolynomial FieldAlgebra::derivative(const FieldPolynomial& polynomial,
                                         LorentzLabel label) const {
  FieldPolynomial result;
  for (const auto& term : polynomial) {
    for_each_factor(term.first, [&](const FieldFactor&, std::size_t chosen) {
      FieldMonomial changed = term.first;
      for_each_factor(changed, [&](FieldFactor& factor, std::size_t position) {
        if (position == chosen) {
          factor.derivatives.push_back(label);
        }
      });
      add_normalised(result, std::move(changed), term.second);
    });
  }
  return result;
}

Field FieldAlgebra::conjugate_field(Field field) const {
  const Particle& particle = (*spectrum_)[field];
  if (particle.kind != ParticleKind::ghost) {
    return spectrum_->conjugate(field);
  }
  const auto vector = spectrum_->find(particle.gauge_boson);
  return vector ? Field{ghost_of(spectrum_->conjugate(*vector), *spectrum_).particle, field.anti}
                : field;
}

FieldMonomial FieldAlgebra::with_conjugate_fields(FieldMonomial monomial) const {
  for_each_factor(monomial, [&](FieldFactor& factor, std::size_t) {
    factor.field = conjugate_field(factor.field);
  });
  return monomial;
}

FieldPolynomial FieldAlgebra::adjoint(const FieldPolynomial& polynomial) const {
  FieldPolynomial result;
  result.reserve(polynomial.size());
  for (const auto& [monomial, coefficient] : polynomial) {
    FieldMonomial changed = with_conjugate_fields(monomial);
    std::swap(changed.bra, changed.ket);
    std::reverse(changed.gammas.begin(), changed.gammas.end());
    changed.chirality = moved_through(opposite(changed.chirality), changed.gammas.size());
    add_normalised(result, std::move(changed),
                   with_legs_moved(parameters_->conjugate(coefficient), [](std::size_t old) {
                     return old < limits::legs ? old : bra_position + ket_position - old;
                   }));
  }
  return result;
}

FieldPolynomial FieldAlgebra::conjugate(const FieldPolynomial& polynomial) const {
  if (polynomial.empty() || !polynomial.begin()->first.ket || polynomial.begin()->first.bra) {
    return adjoint(polynomial);
  }
  FieldPolynomial result;
  result.reserve(polynomial.size());
  for (const auto& [monomial, coefficient] : polynomial) {
    FieldMonomial changed = with_conjugate_fields(monomial);
    changed.chirality = opposite(changed.chirality);
    const Expr value = parameters_->conjugate(coefficient);
    add_normalised(result, std::move(changed), monomial.gammas.size() % 2 == 0 ? value : -value);
  }
  return result;
}

FieldPolynomial
FieldAlgebra::with_open_lorentz(const FieldPolynomial& polynomial,
                                FunctionRef<LorentzLabel(LorentzLabel)> rename) const {
  FieldPolynomial result;
  result.reserve(polynomial.size());
  for (const auto& [monomial, coefficient] : polynomial) {
    FieldMonomial changed = monomial;
    for_each_lorentz(changed, [&](LorentzLabel& label) {
      if (label >= first_open_label) {
        label = rename(label);
      }
    });
    add_normalised(result, std::move(changed), coefficient);
  }
  return result;
}

} // namespace nlgf
