#pragma once

#include "print/typography.h"

namespace nlgf {

/// Whole numbers without a common divisor, the first positive, for some items of a list.
using ItemWeights = std::vector<std::pair<std::size_t, Rational>>;

/// coefficient * (weight item + weight item + ...)
struct ItemGroup {
  Expr coefficient;
  ItemWeights weights;
};

/// The sum of coefficients[k] * item k, with the monomials together that multiply the same items.
std::vector<ItemGroup> grouped_by_monomial(const std::vector<Expr>& coefficients);

/// The same sum in few terms: as above, or with the items together whose coefficients are alike.
/// Groups without gauge parameters come first.
std::vector<ItemGroup> grouped_shortest(const std::vector<Expr>& coefficients,
                                        const ParameterTable& parameters);

/// A number times factors that are printed already.
struct PrintedItem {
  Rational weight = 1;
  std::vector<std::string> factors;
};

struct PrintedGroup {
  Expr coefficient;
  std::vector<PrintedItem> items;
};

std::string print_items(const std::vector<PrintedItem>& items, const Typography& typography);

/// The sum of the groups, each with its own coefficient. A positive one comes first.
std::string print_plain_sum(const std::vector<PrintedGroup>& groups, const Typography& typography);

/// The factor common to all coefficients, then `common`, then the sum of the groups.
std::string print_groups(const std::vector<PrintedGroup>& groups,
                         const std::vector<std::string>& common, const Typography& typography);

} // namespace nlgf
