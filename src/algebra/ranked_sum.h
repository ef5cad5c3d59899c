#pragma once

#include "algebra/expr.h"

namespace nlgf {

/// An atom, known by its place in the order of print, to a power.
struct RankedPower {
  std::uint32_t rank;
  int exponent;
  friend bool operator==(const RankedPower&, const RankedPower&) = default;
  /// x^2 comes before x.
  friend bool operator<(RankedPower a, RankedPower b) {
    return a.rank != b.rank ? a.rank < b.rank : a.exponent > b.exponent;
  }
};

struct RankedTerm {
  Rational coefficient = 1;
  SmallVector<RankedPower, 7> powers; // sorted
  friend bool operator==(const RankedTerm&, const RankedTerm&) = default;
};

using RankedSum = std::vector<RankedTerm>;

bool is_summed_label(Index index);
/// Short and simple terms come first.
bool prints_earlier(const RankedTerm& a, const RankedTerm& b);
/// Subtracts exponents, whatever the atoms are.
void divide_term(RankedTerm& term, const RankedTerm& divisor);

/// The atoms of some expressions in the order of print, and the factors that their terms share.
class Ranking {
public:
  explicit Ranking(std::span<const Expr> parts);

  [[nodiscard]] AtomId id(RankedPower power) const { return atoms_[power.rank]; }
  [[nodiscard]] RankedSum ranked(const Expr& expr) const;
  [[nodiscard]] Expr to_expr(const RankedTerm& term) const;
  [[nodiscard]] std::vector<Index> summed_in(const RankedTerm& term) const;

  /// The positive term to write in front of `sum`. Only `under_sum` may it hold summed indices.
  [[nodiscard]] RankedTerm common(const RankedSum& sum, bool under_sum) const;
  /// Divides by that term, with the sign that leaves `sum` sorted and its first term positive.
  RankedTerm take_out_common(RankedSum& sum, bool under_sum) const;

private:
  [[nodiscard]] int common_exponent(std::span<const RankedPower> uses, std::size_t terms) const;

  SmallVector<AtomId, 32> atoms_; // by rank
  SmallVector<std::pair<AtomId, std::uint32_t>, 32> ranks_;
};

} // namespace nlgf
