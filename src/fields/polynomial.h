#pragma once

#include "base/id_table.h"
#include "table/particle.h"

#include <algorithm>
#include <span>
#include <vector>

namespace nlgf {

/// A Lorentz index. 0 is none; from `first_open_label` on it is open, below that contracted.
using LorentzLabel = std::uint8_t;
inline constexpr LorentzLabel first_open_label = 128;

/// A field in a monomial, with its Lorentz index and its derivatives.
struct FieldFactor {
  Field field;
  LorentzLabel lorentz = 0;
  InlineVector<LorentzLabel, limits::derivatives_per_field> derivatives;
  friend auto operator<=>(const FieldFactor&, const FieldFactor&) = default;
};

/// The most fermion bilinears in a term, and the most Levi-Civita tensors.
inline constexpr std::size_t most_bilinears = 4;
inline constexpr std::size_t most_epsilons = 3;

/// bar(bra) gamma... projector ket, with both spinors. It has the members that a monomial has for
/// its first chain, so that generic code takes either.
template <class Factor> struct BilinearOf {
  std::optional<Factor> bra;
  InlineVector<LorentzLabel, limits::gamma_matrices> gammas;
  Chirality chirality = Chirality::none;
  std::optional<Factor> ket;
  friend auto operator<=>(const BilinearOf&, const BilinearOf&) = default;
};

/// factors * epsilons * bar(bra) gamma... projector ket * bilinears.
///
/// Only the first chain can lack a spinor, and there are further ones only if it is not empty.
/// Bilinears commute with everything.
///
/// The spinor of a field absorbs that field. So a `bra` that is an antiparticle is the usual
/// bar(psi), a `ket` that is a particle the usual psi, and the other two cases are charge
/// conjugates. Ghosts anticommute with each other and commute with spinors, which changes no
/// observable.
template <class Factor> struct MonomialOf {
  /// Bosons and ghosts, sorted, antighosts first.
  SmallVector<Factor, 4> factors;
  std::optional<Factor> bra;
  InlineVector<LorentzLabel, limits::gamma_matrices> gammas;
  Chirality chirality = Chirality::none;
  std::optional<Factor> ket;
  /// The order in the counterterms.
  std::uint8_t order = 0;
  /// Four labels for each Levi-Civita tensor, with epsilon_{0123} = 1.
  InlineVector<LorentzLabel, 4 * most_epsilons> epsilons;
  std::vector<BilinearOf<Factor>> bilinears;

  [[nodiscard]] std::size_t field_count() const {
    return factors.size() + (bra ? 1U : 0U) + (ket ? 1U : 0U) + 2 * bilinears.size();
  }
  friend auto operator<=>(const MonomialOf&, const MonomialOf&) = default;
};

using FieldMonomial = MonomialOf<FieldFactor>;
using FieldTerm = std::pair<FieldMonomial, Expr>;

/// While a Lagrangian is expanded, the indices of its fields are not written in the monomials.
/// Those of factor k are `Index::leg(k, ...)`, and all else about them is in the coefficient:
/// x[i] is delta[i, leg] x[leg]. The spinors have positions of their own.
inline constexpr std::size_t bra_position = limits::legs;
inline constexpr std::size_t ket_position = limits::legs + 1;

/// That of the bra of `bilinears[k]`. Its ket follows.
constexpr std::size_t bilinear_position(std::size_t k) { return ket_position + 1 + 2 * k; }
/// All positions are below this.
inline constexpr std::size_t position_count = bilinear_position(most_bilinears);

/// Calls `visit` for the monomial as its first chain, and for each further one, with the position
/// of the bra.
template <class Monomial, class Visit> void for_each_chain(Monomial& monomial, Visit&& visit) {
  visit(monomial, bra_position);
  for (std::size_t k = 0; k < monomial.bilinears.size(); ++k) {
    visit(monomial.bilinears[k], bilinear_position(k));
  }
}

/// Calls `visit` for each field of a monomial, with its position.
template <class Monomial, class Visit> void for_each_factor(Monomial& monomial, Visit&& visit) {
  for_each_chain(monomial, [&](auto& chain, std::size_t first) {
    if (chain.bra) {
      visit(*chain.bra, first);
    }
    if (chain.ket) {
      visit(*chain.ket, first + 1);
    }
  });
  std::size_t position = 0;
  for (auto& factor : monomial.factors) {
    visit(factor, position++);
  }
}

/// Calls `visit` for each Lorentz label of a monomial.
template <class Monomial, class Visit> void for_each_lorentz(Monomial& monomial, Visit&& visit) {
  for_each_chain(monomial, [&](auto& chain, std::size_t) {
    for (auto& label : chain.gammas) {
      visit(label);
    }
  });
  for_each_factor(monomial, [&](auto& factor, std::size_t) {
    if (factor.lorentz != 0) {
      visit(factor.lorentz);
    }
    for (auto& label : factor.derivatives) {
      visit(label);
    }
  });
  for (auto& label : monomial.epsilons) {
    visit(label);
  }
}

/// Sorts the labels of each Levi-Civita tensor. Returns the sign, which is 0 where one vanishes,
/// since it has a label twice, or those of two derivatives of one field.
template <class Monomial> int sort_epsilons(Monomial& monomial) {
  int sign = 1;
  for (LorentzLabel* first = monomial.epsilons.begin(); first != monomial.epsilons.end();
       first += 4) {
    const std::span<LorentzLabel, 4> labels(first, 4);
    for (std::size_t k = 1; k < labels.size(); ++k) {
      for (std::size_t j = k; j > 0 && labels[j] <= labels[j - 1]; --j) {
        sign *= labels[j] == labels[j - 1] ? 0 : -1;
        std::swap(labels[j], labels[j - 1]);
      }
    }
    for_each_factor(monomial, [&](const auto& factor, std::size_t) {
      const auto is_own = [&](LorentzLabel label) {
        return std::ranges::count(labels, label) != 0;
      };
      sign *= std::ranges::count_if(factor.derivatives, is_own) > 1 ? 0 : 1;
    });
  }
  return sign;
}

/// A polynomial in fields: each monomial once, and no coefficient zero. The order of its terms
/// means nothing; sort them to print them.
class FieldPolynomial {
public:
  FieldPolynomial() = default;
  FieldPolynomial(const FieldMonomial& monomial, const Expr& coefficient) {
    add(monomial, coefficient);
  }

  [[nodiscard]] auto begin() const { return terms_.begin(); }
  [[nodiscard]] auto end() const { return terms_.end(); }
  [[nodiscard]] std::size_t size() const { return terms_.size(); }
  [[nodiscard]] bool empty() const { return terms_.empty(); }

  void reserve(std::size_t count) { terms_.reserve(count); }
  void add(const FieldMonomial& monomial, const Expr& coefficient);
  void erase_if(FunctionRef<bool(const FieldTerm&)> test);
  /// Applies `change` to each coefficient.
  void transform(FunctionRef<Expr(const Expr&)> change);

  FieldPolynomial& operator+=(FieldPolynomial added);
  friend FieldPolynomial operator+(FieldPolynomial a, FieldPolynomial b) {
    return std::move(a += std::move(b));
  }
  friend FieldPolynomial operator-(FieldPolynomial polynomial);
  friend FieldPolynomial operator-(FieldPolynomial a, FieldPolynomial b) {
    return std::move(a += -std::move(b));
  }
  friend FieldPolynomial operator*(const Expr& factor, FieldPolynomial polynomial);
  friend bool operator==(const FieldPolynomial& a, const FieldPolynomial& b) {
    return (a - b).empty();
  }

private:
  void remove(std::size_t position);

  std::vector<FieldTerm> terms_;
  /// It holds all terms or none: a few are searched without it.
  IdTable positions_;
};

} // namespace nlgf
