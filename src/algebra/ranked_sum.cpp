#include "algebra/ranked_sum.h"

#include <algorithm>

namespace nlgf {

bool is_summed_label(Index index) { return index.role == Index::Role::summed; }

bool prints_earlier(const RankedTerm& a, const RankedTerm& b) {
  const auto weight = [](const RankedTerm& term) {
    int degree = 0;
    for (const RankedPower power : term.powers) {
      degree += std::abs(power.exponent);
    }
    return std::pair(term.powers.size(), degree);
  };
  return weight(a) != weight(b)
             ? weight(a) < weight(b)
             : std::ranges::lexicographical_compare(a.powers, b.powers, std::less());
}

void divide_term(RankedTerm& term, const RankedTerm& divisor) {
  term.coefficient = term.coefficient / divisor.coefficient;
  for (const RankedPower power : divisor.powers) {
    const auto at = std::ranges::lower_bound(term.powers, power.rank, {}, &RankedPower::rank);
    if (at == term.powers.end() || at->rank != power.rank) {
      term.powers.insert(at, {power.rank, -power.exponent});
    } else if ((at->exponent -= power.exponent) == 0) {
      term.powers.erase(at);
    }
  }
}

Ranking::Ranking(std::span<const Expr> parts) {

  for (const Expr& part : parts) {
    for (const Term& term : part.terms()) {
      for (const Power& power : powers(term.monomial)) {
        atoms_.push_back(power.atom);
      }
    }
  }
  std::ranges::sort(atoms_);
  atoms_.erase(std::unique(atoms_.begin(), atoms_.end()), atoms_.end());
  std::ranges::sort(atoms_, [](AtomId a, AtomId b) { return std::is_lt(compare_atoms(a, b)); });
  ranks_.reserve(atoms_.size());
  for (const AtomId next : atoms_) {
    ranks_.emplace_back(next, static_cast<std::uint32_t>(ranks_.size()));
  }
  std::ranges::sort(ranks_);
}

RankedSum Ranking::ranked(const Expr& expr) const {
  RankedSum sum;
  sum.reserve(expr.terms().size());
  for (const Term& term : expr.terms()) {
    auto& factors = sum.emplace_back(RankedTerm{term.coefficient}).powers;
    for (const Power& power : powers(term.monomial)) {
      const auto at = std::ranges::lower_bound(ranks_, std::pair(power.atom, 0U));
      factors.push_back({at->second, power.exponent});
    }
    std::sort(factors.begin(), factors.end());
  }
  return sum;
}

Expr Ranking::to_expr(const RankedTerm& term) const {
  Powers factors;
  factors.reserve(term.powers.size());
  for (const RankedPower power : term.powers) {
    factors.push_back({atoms_[power.rank], power.exponent});
  }
  return Expr::from_powers(term.coefficient, std::move(factors));
}

RankedTerm Ranking::common(const RankedSum& sum, bool under_sum) const {
  RankedTerm front{sum[0].coefficient.abs(), {}};
  SmallVector<RankedPower, 64> all;
  all.reserve(sum.size() * (sum[0].powers.size() + 2));
  for (const RankedTerm& term : sum) {
    front.coefficient = gcd(front.coefficient, term.coefficient);
    all.insert(all.end(), term.powers.begin(), term.powers.end());
  }
  std::sort(all.begin(), all.end());
  for (auto first = all.begin(); first != all.end();) {
    const auto last = std::find_if(first, all.end(),
                                   [&](RankedPower power) { return power.rank != first->rank; });
    const int exponent = common_exponent({first, last}, sum.size());
    if (exponent != 0 &&
        (under_sum || std::ranges::none_of(atom(id(*first)).indices, is_summed_label))) {
      front.powers.push_back({first->rank, exponent});
    }
    first = last;
  }
  return front;
}

/// `uses` are the powers of one atom in a sum of `terms` terms, the highest first.
int Ranking::common_exponent(std::span<const RankedPower> uses, std::size_t terms) const {
  const int highest = uses.front().exponent;
  const int lowest = uses.back().exponent;
  const std::size_t absent = terms - uses.size();
  const auto count = [&](int exponent) {
    return static_cast<std::size_t>(std::ranges::count(uses, exponent, &RankedPower::exponent));
  };
  if (lowest > 0) {
    return absent == 0 ? lowest : 0;
  }
  // A common denominator where it takes no more symbols, as in (c^2 - s^2)/(c s), and for a
  // square in a short sum. 1 - a/x stays.
  const bool may_clear = atom(atoms_[uses.front().rank]).kind == AtomKind::parameter;
  if (may_clear && lowest < -1 && terms <= 3) {
    return lowest;
  }
  // Most terms of a counterterm have the power of the tree level. Dividing by it is safe, as the
  // atom stands in a denominator already.
  if (const int middle = uses[uses.size() / 2].exponent;
      may_clear && terms > 3 && 2 * count(middle) > terms) {
    return middle;
  }
  if (highest > 0) {
    return may_clear && count(lowest) > absent ? lowest : 0;
  }
  if (absent != 0) {
    return 0;
  }
  return may_clear && count(lowest) > count(highest) ? lowest : highest;
}

RankedTerm Ranking::take_out_common(RankedSum& sum, bool under_sum) const {
  RankedTerm front = common(sum, under_sum);
  for (RankedTerm& term : sum) {
    divide_term(term, front);
  }
  std::ranges::sort(sum, prints_earlier);
  if (sum[0].coefficient.sign() < 0) {
    front.coefficient = -front.coefficient;
    for (RankedTerm& term : sum) {
      term.coefficient = -term.coefficient;
    }
  }
  return front;
}

std::vector<Index> Ranking::summed_in(const RankedTerm& term) const {
  std::vector<Index> summed;
  for (const RankedPower power : term.powers) {
    std::ranges::copy_if(atom(atoms_[power.rank]).indices, std::back_inserter(summed),
                         is_summed_label);
  }
  std::ranges::sort(summed);
  summed.erase(std::unique(summed.begin(), summed.end()), summed.end());
  return summed;
}

} // namespace nlgf
