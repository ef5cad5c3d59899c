#include "print/combination.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Brings `weights` to their normal form, and returns the number that it took out.
Rational normalise_weights(ItemWeights& weights) {
  Rational content = weights.front().second.abs();
  for (const auto& [item, weight] : weights) {
    content = gcd(content, weight);
  }
  content *= weights.front().second.sign();
  for (auto& [item, weight] : weights) {
    weight = weight / content;
  }
  return content;
}

std::vector<ItemGroup> grouped_by_item(const std::vector<Expr>& coefficients) {
  std::vector<ItemGroup> groups;
  for (std::size_t item = 0; item < coefficients.size(); ++item) {
    if (coefficients[item].is_zero()) {
      continue;
    }
    const Rational weight = coefficients[item].terms().front().coefficient;
    const Expr shape = coefficients[item] * weight.inverse();
    auto group = std::ranges::find(groups, shape, &ItemGroup::coefficient);
    if (group == groups.end()) {
      group = groups.insert(group, {shape, {}});
    }
    group->weights.emplace_back(item, weight);
  }
  for (ItemGroup& group : groups) {
    group.coefficient *= normalise_weights(group.weights);
  }
  return groups;
}

std::size_t printed_size(const std::vector<ItemGroup>& groups) {
  std::size_t size = 0;
  for (const ItemGroup& group : groups) {
    size += group.coefficient.terms().size() + group.weights.size();
  }
  return size;
}

bool always_gauge_dependent(const Expr& coefficient, const ParameterTable& parameters) {
  return std::ranges::all_of(coefficient.terms(), [&](const Term& term) {
    return std::ranges::any_of(powers(term.monomial), [&](const Power& power) {
      const Parameter* parameter = parameters.find(atom(power.atom).name);
      return parameter != nullptr && parameter->gauge;
    });
  });
}

/// The terms of coefficient * factors * (items), with brackets only where they are needed.
std::vector<PrintedItem> multiplied_out(const Expr& coefficient,
                                        const std::vector<std::string>& factors,
                                        const std::vector<PrintedItem>& items,
                                        const Typography& typography) {
  if (factors.empty() && coefficient == Expr(1)) {
    return items;
  }
  std::vector<std::string> after = factors;
  Formula formula = lay_out(items.size() == 1 ? coefficient * items.front().weight : coefficient);
  if (items.size() == 1) {
    after.insert(after.end(), items.front().factors.begin(), items.front().factors.end());
  } else {
    after.push_back(typography.bracket(print_items(items, typography)));
  }
  if (formula.size() > 1 && !after.empty()) {
    const int sign = formula.front().coefficient.sign();
    for (Product& product : formula) {
      product.coefficient *= sign;
    }
    after.insert(after.begin(), typography.bracket(typography.print(formula)));
    return {{sign, after}};
  }
  std::vector<PrintedItem> terms;
  for (const Product& product : formula) {
    terms.push_back({product.coefficient.sign(), after});
    if (!product.factors.empty() || product.coefficient.abs() != 1) {
      std::vector<std::string>& all = terms.back().factors;
      all.insert(all.begin(), typography.print_magnitude(product));
    }
  }
  return terms;
}

} // namespace

std::vector<ItemGroup> grouped_by_monomial(const std::vector<Expr>& coefficients) {
  std::map<MonomialId, ItemWeights> rows;
  for (std::size_t item = 0; item < coefficients.size(); ++item) {
    for (const Term& term : coefficients[item].terms()) {
      rows[term.monomial].emplace_back(item, term.coefficient);
    }
  }
  std::map<ItemWeights, Terms> alike;
  for (auto& [monomial, weights] : rows) {
    const Rational content = normalise_weights(weights);
    alike[weights].push_back({monomial, content});
  }
  std::vector<ItemGroup> groups;
  groups.reserve(alike.size());
  for (auto& [weights, terms] : alike) {
    groups.push_back({Expr::from_terms(std::move(terms)), weights});
  }
  return groups;
}

std::vector<ItemGroup> grouped_shortest(const std::vector<Expr>& coefficients,
                                        const ParameterTable& parameters) {
  std::vector<ItemGroup> groups = grouped_by_item(coefficients);
  if (groups.size() > 1) {
    std::vector<ItemGroup> other = grouped_by_monomial(coefficients);
    if (printed_size(other) < printed_size(groups)) {
      groups = std::move(other);
    }
    std::stable_partition(groups.begin(), groups.end(), [&](const ItemGroup& group) {
      return !always_gauge_dependent(group.coefficient, parameters);
    });
  }
  return groups;
}

std::string print_items(const std::vector<PrintedItem>& items, const Typography& typography) {
  std::string text;
  for (const PrintedItem& item : items) {
    std::vector<std::string> factors = item.factors;
    if (item.weight.abs() != 1) {
      factors.insert(factors.begin(), typography.print_magnitude({item.weight, {}}));
    }
    text += typography.sign(item.weight.sign() < 0, text.empty()) + typography.times(factors);
  }
  return text.empty() ? "0" : text;
}

std::string print_plain_sum(const std::vector<PrintedGroup>& groups, const Typography& typography) {
  std::vector<PrintedItem> terms;
  for (const PrintedGroup& group : groups) {
    std::ranges::move(multiplied_out(group.coefficient, {}, group.items, typography),
                      std::back_inserter(terms));
  }
  const auto positive =
      std::ranges::find_if(terms, [](const PrintedItem& term) { return term.weight > 0; });
  std::rotate(terms.begin(), positive, positive == terms.end() ? positive : positive + 1);
  return print_items(terms, typography);
}

std::string print_groups(const std::vector<PrintedGroup>& groups,
                         const std::vector<std::string>& common, const Typography& typography) {
  if (groups.empty()) {
    return "0";
  }
  if (groups.size() == 1) {
    return print_items(multiplied_out(groups[0].coefficient, common, groups[0].items, typography),
                       typography);
  }
  std::vector<Expr> coefficients;
  coefficients.reserve(groups.size());
  for (const PrintedGroup& group : groups) {
    coefficients.push_back(group.coefficient);
  }
  Expr factor = common_factor(coefficients);
  std::vector<PrintedItem> terms;
  for (const PrintedGroup& group : groups) {
    for (PrintedItem& term :
         multiplied_out(without_factor(group.coefficient, factor), {}, group.items, typography)) {
      terms.push_back(std::move(term));
    }
  }
  if (terms.front().weight.sign() < 0) {
    factor = -factor;
    for (PrintedItem& term : terms) {
      term.weight = -term.weight;
    }
  }
  return print_items(multiplied_out(factor, common, terms, typography), typography);
}

} // namespace nlgf
