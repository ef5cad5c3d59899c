#include "print/field_terms.h"

#include "algebra/formula.h"

#include <algorithm>
#include <numeric>

namespace nlgf {
namespace {

/// With more contracted indices than this, their names stay.
constexpr std::size_t most_renamed_labels = 5;

template <class Visit> void for_each_lorentz_label(WrittenMonomial& monomial, const Visit& visit) {
  for_each_factor(monomial, [&](WrittenFactor& factor, std::size_t) {
    visit(factor.lorentz);
    std::ranges::for_each(factor.derivatives, visit);
    factor.derivatives.sort();
  });
  for_each_chain(monomial,
                 [&](auto& chain, std::size_t) { std::ranges::for_each(chain.gammas, visit); });
  std::ranges::for_each(monomial.epsilons, visit);
}

/// Sorts like bosons. Flavour and colour labels stay in their places; `moved` tells how.
void sort_like_bosons(WrittenMonomial& monomial, std::map<Index, Index>& moved) {
  const auto before = monomial.factors;
  for (auto first = monomial.factors.begin(); first != monomial.factors.end();) {
    const auto last = std::find_if(first, monomial.factors.end(), [&](const WrittenFactor& factor) {
      return factor.field != first->field;
    });
    std::sort(first, last);
    first = last;
  }
  for (std::size_t k = 0; k < before.size(); ++k) {
    for (std::size_t slot = 0; slot < before[k].indices.size(); ++slot) {
      Index& index = monomial.factors[k].indices[slot];
      if (!index.is_value() && !before[k].indices[slot].is_value()) {
        index = moved[index] = before[k].indices[slot];
      }
    }
  }
}

/// Adds the term in its first form among all namings of its contracted Lorentz indices.
void add_in_first_form(WrittenPolynomial& terms, WrittenMonomial monomial,
                       const Expr& coefficient) {
  std::vector<LorentzLabel> used;
  for_each_lorentz_label(monomial, [&](LorentzLabel label) {
    if (label != 0 && label < first_open_label && std::ranges::count(used, label) == 0) {
      used.push_back(label);
    }
  });
  std::vector<LorentzLabel> names(used.size());
  std::iota(names.begin(), names.end(), LorentzLabel{1});
  std::optional<WrittenMonomial> best;
  std::map<Index, Index> best_moved;
  int best_sign = 1;
  do {
    WrittenMonomial renamed = monomial;
    for_each_lorentz_label(renamed, [&](LorentzLabel& label) {
      const auto at = std::ranges::find(used, label);
      if (at != used.end()) {
        label = names[static_cast<std::size_t>(at - used.begin())];
      }
    });
    std::map<Index, Index> moved;
    sort_like_bosons(renamed, moved);
    const int sign = sort_epsilons(renamed);
    if (best && renamed == *best && moved == best_moved && sign != best_sign) {
      return; // The term is its own negative.
    }
    if (!best || renamed < *best) {
      best = std::move(renamed);
      best_sign = sign;
      best_moved = std::move(moved);
    }
  } while (names.size() <= most_renamed_labels &&
           std::next_permutation(names.begin(), names.end()));
  terms[*best] += relabel(coefficient * best_sign, [&](Index index) {
    return best_moved.contains(index) ? best_moved.at(index) : index;
  });
}

/// A delta between two labels that stands in front of all terms: the earlier label, and the later.
std::optional<std::pair<Index, Index>> shared_delta(const Expr& coefficient) {
  std::optional<std::pair<Index, Index>> first;
  for (const Power& power : powers(common_factor({coefficient}).terms()[0].monomial)) {
    const Atom& factor = atom(power.atom);
    if (factor.kind == AtomKind::delta && !factor.indices[0].is_value() &&
        !factor.indices[1].is_value()) {
      const std::pair<Index, Index> pair = std::minmax(factor.indices[0], factor.indices[1]);
      first = first ? std::min(*first, pair) : pair;
    }
  }
  return first;
}

} // namespace

WrittenPolynomial with_like_terms_joined(const WrittenPolynomial& polynomial,
                                         Simplifier& simplifier) {
  WrittenPolynomial terms;
  for (const auto& [monomial, coefficient] : polynomial) {
    add_in_first_form(terms, monomial, coefficient);
  }
  for (auto& [monomial, coefficient] : terms) {
    coefficient = simplifier.simplify(coefficient);
  }
  std::erase_if(terms, [](const auto& term) { return term.second.is_zero(); });
  return terms;
}

void contract_deltas(WrittenPolynomial& terms) {
  WrittenPolynomial contracted;
  for (const auto& term : terms) {
    WrittenMonomial monomial = term.first;
    Expr coefficient = term.second;
    while (const auto pair = shared_delta(coefficient)) {
      const auto rename = [&](Index index) { return index == pair->second ? pair->first : index; };
      for_each_factor(monomial, [&](WrittenFactor& factor, std::size_t) {
        std::ranges::transform(factor.indices, factor.indices.begin(), rename);
      });
      coefficient = relabel(coefficient, rename);
    }
    contracted[monomial] += coefficient;
  }
  terms = std::move(contracted);
}

void join_chiralities(WrittenPolynomial& terms) {
  for (const auto& [left, coefficient] : WrittenPolynomial(terms)) {
    WrittenMonomial other = left;
    other.chirality = Chirality::right;
    const auto right = terms.find(other);
    if (left.chirality == Chirality::left && right != terms.end() && right->second == coefficient) {
      terms.erase(right);
      terms.erase(left);
      other.chirality = Chirality::none;
      terms[other] = coefficient;
    }
  }
}

} // namespace nlgf
