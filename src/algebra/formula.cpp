#include "algebra/formula.h"

#include "algebra/ranked_sum.h"
#include "algebra/store.h"

#include <algorithm>
#include <map>
#include <utility>

namespace nlgf {
namespace {

/// (sum of `fronts`) * (sum of `inside`)
struct Nest {
  RankedSum fronts;
  RankedSum inside;
};

bool is_summed_over(const Factor& factor) {
  return factor.atom ? std::ranges::any_of(atom(*factor.atom).indices, is_summed_label)
                     : std::ranges::any_of(factor.bracket, [](const Product& product) {
                         return std::ranges::any_of(product.factors, is_summed_over);
                       });
}

/// A rough length in print.
std::size_t printed_length(const Formula& formula) {
  std::size_t length = 0;
  for (const Product& product : formula) {
    length += product.coefficient.abs() == 1 ? 0U : 1U;
    for (const Factor& factor : product.factors) {
      length += 3 + printed_length(factor.bracket);
    }
  }
  return length;
}

/// The positive root of a term, if it has one with a small whole coefficient.
std::optional<RankedTerm> root_of_term(RankedTerm term) {
  for (RankedPower& power : term.powers) {
    if (power.exponent % 2 != 0) {
      return std::nullopt;
    }
    power.exponent /= 2;
  }
  for (int root = 1; root < 10; ++root) {
    if (term.coefficient == root * root) {
      return RankedTerm{root, std::move(term.powers)};
    }
  }
  return std::nullopt;
}

/// a + b, if `sum` is a^2 + 2 a b + b^2.
std::optional<RankedSum> root_of_square(const RankedSum& sum) {
  for (std::size_t middle = 0; sum.size() == 3 && middle < 3; ++middle) {
    const std::optional<RankedTerm> a = root_of_term(sum[middle == 0 ? 1 : 0]);
    std::optional<RankedTerm> b = a ? root_of_term(sum[middle == 2 ? 1 : 2]) : std::nullopt;
    if (b) {
      RankedTerm ratio = sum[middle];
      divide_term(ratio, *a);
      divide_term(ratio, *b);
      if (ratio.powers.empty() && ratio.coefficient.abs() == 2) {
        b->coefficient *= ratio.coefficient.sign();
        return RankedSum{*a, *b};
      }
    }
  }
  return std::nullopt;
}

/// Moves the terms of `loose` that are a number times `nest.inside` into the nest.
void absorb_multiple(Nest& nest, RankedSum& loose) {
  const auto first = std::ranges::find(loose, nest.inside[0].powers, &RankedTerm::powers);
  if (first == loose.end()) {
    return;
  }
  const Rational ratio = first->coefficient / nest.inside[0].coefficient;
  const auto is_part = [&](const RankedTerm& term) {
    return std::ranges::count(nest.inside, RankedTerm{term.coefficient / ratio, term.powers}) != 0;
  };
  if (std::ranges::count_if(loose, is_part) == std::ssize(nest.inside)) {
    std::erase_if(loose, is_part);
    nest.fronts.push_back({ratio, {}});
  }
}

/// Appends a power to a product, and writes sqrt(2)/2 as 1/sqrt(2).
void append_power(Product& product, Power power) {
  const Atom& base = atom(power.atom);
  if (base.kind == AtomKind::root && power.exponent == 1 &&
      (product.coefficient.denominator() / base.number).is_integer()) {
    product.coefficient *= base.number;
    power.exponent = -1;
  }
  product.factors.push_back({power.atom, {}, {}, power.exponent});
}

/// The product, if all terms of `parts` are numbers times one monomial that has no sum.
std::optional<Term> common_term(const std::vector<Expr>& parts) {
  std::optional<Term> common;
  for (const Expr& part : parts) {
    for (const Term& term : part.terms()) {
      if (common ? term.monomial != common->monomial : store::summed_count(term.monomial) != 0) {
        return std::nullopt;
      }
      common = !common ? term
                       : Term{term.monomial, gcd(common->coefficient, term.coefficient) *
                                                 common->coefficient.sign()};
    }
  }
  return common;
}

/// Lays out sums of the atoms that it was given.
class Typesetter : public Ranking {
public:
  using Ranking::Ranking;

  /// `sum` with its common factor in front.
  [[nodiscard]] Formula factored(RankedSum sum, bool under_sum) const {
    if (sum.size() == 1 && (under_sum || summed_in(sum[0]).empty())) {
      return {product(sum[0])};
    }
    const RankedTerm front = take_out_common(sum, under_sum);
    Formula inside = under_sum ? nested(std::move(sum)) : with_index_sums(std::move(sum));
    if (front.powers.empty() && front.coefficient.abs() == 1) {
      for (Product& term : inside) {
        term.coefficient *= front.coefficient;
      }
      const auto positive =
          std::ranges::find_if(inside, [](const Product& term) { return term.coefficient > 0; });
      std::rotate(inside.begin(), positive, positive == inside.end() ? positive : positive + 1);
      return inside;
    }
    return {multiplied(product(front), std::move(inside))};
  }

private:
  [[nodiscard]] Product product(const RankedTerm& term) const {
    Product result{term.coefficient, {}};
    result.factors.reserve(term.powers.size() + 1);
    for (const RankedPower power : term.powers) {
      append_power(result, {id(power), power.exponent});
    }
    return result;
  }

  static Product multiplied(Product front, Formula formula) {
    if (formula.size() == 1) {
      front.coefficient *= formula[0].coefficient;
      std::ranges::move(formula[0].factors, std::back_inserter(front.factors));
      return front;
    }
    if (formula[0].coefficient.sign() < 0) {
      front.coefficient = -front.coefficient;
      for (Product& term : formula) {
        term.coefficient = -term.coefficient;
      }
    }
    front.factors.push_back({std::nullopt, std::move(formula), {}, 1});
    return front;
  }

  /// The plain terms, then one sum for each set of summed indices.
  [[nodiscard]] Formula with_index_sums(RankedSum sum) const {
    RankedSum plain;
    std::map<std::vector<Index>, RankedSum> sums;
    for (RankedTerm& term : sum) {
      const std::vector<Index> summed = summed_in(term);
      (summed.empty() ? plain : sums[summed]).push_back(std::move(term));
    }
    Formula formula = nested(std::move(plain));
    for (auto& [summed, terms] : sums) {
      Product front = product(take_out_common(terms, false));
      Formula body = factored(std::move(terms), true);
      if (body.size() == 1) {
        front.coefficient *= std::exchange(body[0].coefficient, 1);
        std::vector<Factor>& factors = body[0].factors;
        const auto constant = std::stable_partition(factors.begin(), factors.end(), is_summed_over);
        std::move(constant, factors.end(), std::back_inserter(front.factors));
        factors.erase(constant, factors.end());
      }
      front.factors.push_back({std::nullopt, std::move(body), summed, 1});
      formula.push_back(std::move(front));
    }
    return formula;
  }

  /// Takes the terms that share a power out of `sum`: by deltas and colour first, then by the most
  /// frequent power.
  std::vector<Nest> take_nests(RankedSum& sum) const {
    std::map<RankedPower, std::size_t> counts;
    for (const RankedTerm& term : sum) {
      for (const RankedPower power : term.powers) {
        ++counts[power];
      }
    }
    std::vector<Nest> nests;
    for (;;) {
      std::erase_if(counts, [](const auto& entry) { return entry.second < 2; });
      if (counts.empty()) {
        return nests;
      }
      const auto priority = [&](const auto& entry) {
        return std::pair(atom(id(entry.first)).kind >= AtomKind::invariant_tensor, entry.second);
      };
      const RankedPower shared = std::ranges::max_element(counts, {}, priority)->first;
      const auto taken = std::stable_partition(sum.begin(), sum.end(), [&](const RankedTerm& term) {
        return std::ranges::count(term.powers, shared) == 0;
      });
      RankedSum inside(std::make_move_iterator(taken), std::make_move_iterator(sum.end()));
      sum.erase(taken, sum.end());
      for (const RankedTerm& term : inside) {
        for (const RankedPower power : term.powers) {
          counts[power] -= counts[power] == 0 ? 0U : 1U;
        }
      }
      RankedTerm front = take_out_common(inside, true);
      auto same = std::ranges::find(nests, inside, &Nest::inside);
      if (same == nests.end()) {
        same = nests.insert(same, {{}, std::move(inside)});
      }
      same->fronts.push_back(std::move(front));
    }
  }

  /// A sorted sum without a common factor, with brackets where they make it shorter.
  [[nodiscard]] Formula nested(RankedSum sum) const {
    if (const std::optional<RankedSum> root = root_of_square(sum)) {
      return {{1, {{std::nullopt, products(*root), {}, 2}}}};
    }
    Formula brackets;
    if (sum.size() > 2) {
      for (Nest& nest : take_nests(sum)) {
        absorb_multiple(nest, sum);
        RankedSum flat;
        for (const RankedTerm& front : nest.fronts) {
          append_products(flat, front, nest.inside);
        }
        Formula whole{multiplied(multiplied({}, factored(std::move(nest.fronts), true)),
                                 nested(std::move(nest.inside)))};
        if (printed_length(whole) < printed_length(products(flat))) {
          brackets.push_back(std::move(whole[0]));
        } else {
          std::ranges::move(flat, std::back_inserter(sum));
        }
      }
      std::ranges::sort(sum, prints_earlier);
    }
    Formula formula = products(sum);
    std::ranges::move(brackets, std::back_inserter(formula));
    return formula;
  }

  static void append_products(RankedSum& sum, const RankedTerm& front, const RankedSum& inside) {
    RankedTerm inverse;
    divide_term(inverse, front);
    for (const RankedTerm& term : inside) {
      divide_term(sum.emplace_back(term), inverse);
    }
  }

  [[nodiscard]] Formula products(const RankedSum& sum) const {
    Formula formula;
    formula.reserve(sum.size());
    for (const RankedTerm& term : sum) {
      formula.push_back(product(term));
    }
    return formula;
  }
};

} // namespace

Formula lay_out(const Expr& expr) {
  if (expr.is_zero()) {
    return {};
  }
  if (const Term& only = expr.terms().front();
      expr.terms().size() == 1 && store::summed_count(only.monomial) == 0) {
    Formula formula(1, {only.coefficient});
    formula[0].factors.reserve(powers(only.monomial).size());
    for (const Power power : store::in_content_order(only.monomial)) {
      append_power(formula[0], power);
    }
    return formula;
  }
  const Typesetter typesetter({&expr, 1});
  return typesetter.factored(typesetter.ranked(expr), false);
}

Expr common_factor(const std::vector<Expr>& parts) {
  if (const auto common = common_term(parts)) {
    return Expr(*common);
  }
  const Ranking ranking(parts);
  RankedSum all;
  std::size_t in_first_part = 0;
  for (const Expr& part : parts) {
    std::ranges::move(ranking.ranked(part), std::back_inserter(all));
    if (in_first_part == 0) {
      in_first_part = all.size();
    }
  }
  if (all.empty()) {
    return 1;
  }
  RankedTerm front = ranking.common(all, false);
  all.resize(in_first_part);
  for (RankedTerm& term : all) {
    divide_term(term, front);
  }
  front.coefficient *= std::ranges::min_element(all, prints_earlier)->coefficient.sign();
  return ranking.to_expr(front);
}

Expr without_factor(const Expr& part, const Expr& factor) {
  const Term& divisor = factor.terms().front();
  Terms terms;
  terms.reserve(part.terms().size());
  for (const Term& term : part.terms()) {
    if (term.monomial == divisor.monomial) {
      terms.push_back({MonomialId::one, term.coefficient / divisor.coefficient});
      continue;
    }
    Powers factors(powers(term.monomial).begin(), powers(term.monomial).end());
    for (const Power& power : powers(divisor.monomial)) {
      const auto at = std::ranges::find(factors, power.atom, &Power::atom);
      if (at == factors.end()) {
        factors.push_back({power.atom, -power.exponent});
      } else if ((at->exponent -= power.exponent) == 0) {
        factors.erase(at);
      }
    }
    const Expr quotient =
        Expr::from_powers(term.coefficient / divisor.coefficient, std::move(factors));
    terms.insert(terms.end(), quotient.terms().begin(), quotient.terms().end());
  }
  return Expr::from_terms(std::move(terms));
}

} // namespace nlgf
