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

/// For a chain whose fields are conjugated already. Its spinors exchange their positions.
template <class Chain> void take_adjoint(Chain& chain) {
  std::swap(chain.bra, chain.ket);
  std::reverse(chain.gammas.begin(), chain.gammas.end());
  chain.chirality = moved_through(opposite(chain.chirality), chain.gammas.size());
}

bool is_closed(const FieldMonomial& monomial) { return monomial.bra && monomial.ket; }

/// Writes the spinor part `left right` into `result`. False if the projectors annihilate.
bool join_spinor_parts(const FieldMonomial& left, const FieldMonomial& right,
                       FieldMonomial& result) {
  if ((left.ket && has_spinor_part(right)) || (right.bra && has_spinor_part(left))) {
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

void expect_few_bilinears(std::size_t count) {
  if (count > most_bilinears) {
    throw TooLarge("a term has more than " + std::to_string(2 * most_bilinears) + " fermions");
  }
}

template <class From, class To> void move_chain(From& from, To& to) {
  to.bra = std::exchange(from.bra, std::nullopt);
  to.gammas = std::exchange(from.gammas, {});
  to.chirality = std::exchange(from.chirality, Chirality::none);
  to.ket = std::exchange(from.ket, std::nullopt);
}

/// If the first chain is closed, it becomes the last of the bilinears, and leaves room for another.
FieldTerm with_closed_chain_aside(FieldTerm term) {
  FieldMonomial& monomial = term.first;
  if (is_closed(monomial)) {
    const std::size_t first = bilinear_position(monomial.bilinears.size());
    move_chain(monomial, monomial.bilinears.emplace_back());
    term.second = with_legs_moved(term.second, [&](std::size_t old) {
      return old == bra_position || old == ket_position ? first + old - bra_position : old;
    });
  }
  return term;
}

/// Sorts the closed chains, of which the first then takes the first place unless an open one has
/// it.
void sort_chains(FieldMonomial& monomial, std::span<std::uint8_t> moved) {
  using Placed = std::pair<BilinearOf<FieldFactor>, std::size_t>;
  std::vector<Placed> closed;
  for_each_chain(monomial, [&](auto& chain, std::size_t first) {
    if (chain.bra && chain.ket) {
      move_chain(chain, closed.emplace_back(BilinearOf<FieldFactor>(), first).first);
    }
  });
  const bool first_is_taken = has_spinor_part(monomial);
  expect_few_bilinears(closed.size() + (first_is_taken ? 1 : 0));
  std::ranges::stable_sort(closed, {}, [](const Placed& placed) {
    const auto& chain = placed.first;
    return std::tuple(chain.bra->field, chain.ket->field, chain.gammas.size(), chain.chirality,
                      chain.bra->derivatives.size(), chain.ket->derivatives.size());
  });
  monomial.bilinears.clear();
  std::array<std::size_t, position_count> new_first{};
  new_first[bra_position] = bra_position;
  for (auto& [chain, first] : closed) {
    if (has_spinor_part(monomial)) {
      new_first.at(first) = bilinear_position(monomial.bilinears.size());
      monomial.bilinears.push_back(chain);
    } else {
      new_first.at(first) = bra_position;
      move_chain(chain, monomial);
    }
  }
  for (std::uint8_t& position : moved.subspan(bra_position)) {
    const std::size_t end = position % 2U;
    position = static_cast<std::uint8_t>(new_first.at(position - end) + end);
  }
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

FieldPolynomial levi_civita_tensor(const std::array<LorentzLabel, 4>& labels) {
  FieldMonomial monomial{.epsilons = {labels[0], labels[1], labels[2], labels[3]}};
  const int sign = sort_epsilons(monomial);
  return {monomial, sign};
}

std::optional<Expr> constant_value(const FieldPolynomial& polynomial) {
  if (polynomial.empty()) {
    return Expr();
  }
  const auto& [monomial, coefficient] = *polynomial.begin();
  const bool constant = polynomial.size() == 1 && monomial.factors.empty() && monomial.order == 0 &&
                        !has_spinor_part(monomial) && monomial.epsilons.empty() &&
                        monomial.bilinears.empty();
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
  static_assert(bra_position % 2 == 0);
  std::iota(moved.begin() + bra_position, moved.end(), std::uint8_t{bra_position});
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
  for_each_chain(monomial, [&](auto& chain, std::size_t first) {
    if (chain.bra && chain.ket && rank(*chain.ket) < rank(*chain.bra)) {
      // bar(a) Gamma b = bar(b^c) C Gamma^T C^-1 a^c.
      std::swap(chain.bra, chain.ket);
      std::swap(moved[first], moved[first + 1]);
      std::reverse(chain.gammas.begin(), chain.gammas.end());
      chain.chirality = moved_through(chain.chirality, chain.gammas.size());
      if (chain.gammas.size() % 2 != 0) {
        sign = -sign;
      }
    }
  });
  if (!monomial.bilinears.empty()) {
    sort_chains(monomial, moved);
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
  return monomial.epsilons.empty() ? sign : sign * sort_epsilons(monomial);
}

void FieldAlgebra::add_normalised(FieldPolynomial& sum, FieldMonomial monomial,
                                  const Expr& coefficient) const {
  Positions moved{};
  const int sign = normalise(monomial, moved);
  if (sign == 0) {
    return;
  }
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
  if ((is_closed(a) && has_spinor_part(b)) || (is_closed(b) && has_spinor_part(a))) {
    return multiply(term, with_closed_chain_aside(left), with_closed_chain_aside(right),
                    spinors_reversed);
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
  if (!a.bilinears.empty() || !a.epsilons.empty()) {
    expect_few_bilinears(a.bilinears.size() + b.bilinears.size());
    result.bilinears.insert(result.bilinears.begin(), a.bilinears.begin(), a.bilinears.end());
    if (a.epsilons.size() + b.epsilons.size() > 4 * most_epsilons) {
      throw TooLarge("a term has more than " + std::to_string(most_epsilons) + " epsilon tensors");
    }
    std::ranges::copy(a.epsilons, std::back_inserter(result.epsilons));
  }
  Positions moved{};
  const int sign = normalise(result, moved);
  if (sign == 0) {
    return false;
  }
  // The factors and the bilinears of the first term stand before those of the second.
  const auto placed = [&](const Expr& coefficient, std::size_t factors, std::size_t bilinears) {
    return with_legs_moved(coefficient, [&](std::size_t old) {
      return moved[old < limits::legs ? old + factors
                                      : (old > ket_position ? old + 2 * bilinears : old)];
    });
  };
  term.second = x.has_indices() || y.has_indices()
                    ? placed(x, 0, 0) * placed(y, a.factors.size(), a.bilinears.size())
                    : x * y;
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
    for_each_chain(changed, [](auto& chain, std::size_t) { take_adjoint(chain); });
    add_normalised(result, std::move(changed),
                   with_legs_moved(parameters_->conjugate(coefficient), [](std::size_t old) {
                     return old < limits::legs ? old : old ^ 1U;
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
    Expr value = parameters_->conjugate(coefficient);
    if (!changed.bilinears.empty()) {
      std::ranges::for_each(changed.bilinears, take_adjoint<BilinearOf<FieldFactor>>);
      value = with_legs_moved(value,
                              [](std::size_t old) { return old > ket_position ? old ^ 1U : old; });
    }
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
