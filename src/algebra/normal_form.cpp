// The normal form of one product of atoms.

#include "algebra/store.h"
#include "base/hash.h"
#include "base/id_table.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace nlgf {
namespace {

bool is_summed(Index index) { return index.role == Index::Role::summed; }

/// Sorts the indices of an antisymmetric tensor. Returns the sign, or 0 if two are equal.
int sort_antisymmetric(Indices& indices) {
  int sign = 1;
  for (const std::size_t k : {0U, 1U, 0U}) {
    if (indices[k + 1] < indices[k]) {
      std::swap(indices[k], indices[k + 1]);
      sign = -sign;
    }
  }
  return indices[0] == indices[1] || indices[1] == indices[2] ? 0 : sign;
}

bool has_symmetry(const Atom& factor) {
  return factor.is_antisymmetric() || (factor.kind == AtomKind::invariant_tensor &&
                                       properties_of(factor.tensor).symmetric_indices != 0);
}

/// Sorts `indices` as far as the symmetry of `tensor` allows. Returns the sign, or 0.
int sort_by_symmetry(const Atom& tensor, Indices& indices) {
  if (tensor.is_antisymmetric()) {
    return sort_antisymmetric(indices);
  }
  std::stable_sort(indices.end() - properties_of(tensor.tensor).symmetric_indices, indices.end());
  return 1;
}

template <class Rename> void rename_in(Power& power, Rename&& rename) {
  const Indices& old = atom(power.atom).indices;
  Indices renamed = old;
  std::transform(renamed.begin(), renamed.end(), renamed.begin(), rename);
  if (renamed != old) {
    power.atom = store::with_indices(power.atom, renamed);
  }
}

void merge_equal_atoms(Powers& factors) {
  for (std::size_t k = 1; k < factors.size(); ++k) {
    for (std::size_t j = k; j > 0 && factors[j].atom < factors[j - 1].atom; --j) {
      std::swap(factors[j], factors[j - 1]);
    }
  }
  std::size_t kept = 0;
  for (std::size_t k = 0; k < factors.size();) {
    Power merged = factors[k++];
    for (; k < factors.size() && factors[k].atom == merged.atom; ++k) {
      merged.exponent += factors[k].exponent;
    }
    if (std::abs(merged.exponent) > limits::exponent) {
      throw Error("an exponent is beyond " + std::to_string(limits::exponent));
    }
    if (merged.exponent != 0) {
      factors[kept++] = merged;
    }
  }
  factors.truncate(factors.begin() + kept);
}

/// Indices that deltas set equal become the least among them. A free label keeps its delta.
void contract_deltas(Rational& coefficient, Powers& factors) {
  SmallVector<std::pair<Index, Index>, 8> representatives;
  const auto representative = [&](Index index) {
    const auto* const found =
        std::ranges::find(representatives, index, &std::pair<Index, Index>::first);
    return found == representatives.end() ? index : found->second;
  };
  AtomId any_delta{};
  SmallVector<Index, 8> joined;
  for (Power& power : factors) {
    const Atom& factor = atom(power.atom);
    if (factor.kind != AtomKind::delta) {
      continue;
    }
    any_delta = power.atom;
    power.exponent = 0;
    const Index first = representative(factor.indices[0]);
    const Index second = representative(factor.indices[1]);
    const auto [low, high] = std::minmax(first, second);
    joined.push_back(low);
    if (low == high) {
      continue;
    }
    if (high.is_value() || (low.is_value() && high.range != 0 && low.id > high.range)) {
      coefficient = 0;
      return;
    }
    for (auto& [index, image] : representatives) {
      if (image == high) {
        image = low;
      }
    }
    representatives.emplace_back(high, low);
  }
  factors.erase_if([](Power power) { return power.exponent == 0; });
  for (Power& power : factors) {
    rename_in(power, representative);
  }
  std::transform(joined.begin(), joined.end(), joined.begin(), representative);
  std::sort(joined.begin(), joined.end());
  joined.erase(std::unique(joined.begin(), joined.end()), joined.end());
  for (const Index index : joined) {
    if (is_summed(index) && std::ranges::none_of(factors, [&](Power power) {
          return std::ranges::count(atom(power.atom).indices, index) != 0;
        })) {
      coefficient *= index.range;
    }
  }
  for (const auto& [index, image] : representatives) {
    if (!is_summed(index)) {
      factors.push_back({store::with_indices(any_delta, {image, index}), 1});
    }
  }
}

/// A factor with summed indices, as far as it matters for their order.
struct Pattern {
  std::size_t rank = 0;
  int exponent = 1;
  Indices indices;
  friend auto operator<=>(const Pattern&, const Pattern&) = default;
};

/// Numbers the summed indices so that the product comes first in the order by content.
class SummedIndexOrder {
public:
  explicit SummedIndexOrder(const Powers& factors) {
    for (const Power power : factors) {
      if (std::ranges::any_of(atom(power.atom).indices, is_summed)) {
        carriers_.push_back(power);
      }
    }
    std::sort(carriers_.begin(), carriers_.end(),
              [](Power a, Power b) { return compare_atoms(a.atom, b.atom) < 0; });
    for (const Power power : carriers_) {
      const AtomId skeleton = store::with_indices(power.atom, {});
      if (skeletons_.empty() || skeletons_.back() != skeleton) {
        skeletons_.push_back(skeleton);
      }
      ranks_.push_back(skeletons_.size());
      for (const Index index : atom(power.atom).indices) {
        if (is_summed(index) && std::ranges::count(order_, index) == 0) {
          order_.push_back(index);
        }
      }
    }
  }

  /// False if the product is its own negative.
  bool choose() {
    constexpr std::size_t most_tried = 5;
    if (order_.size() < 2 || order_.size() > most_tried) {
      return true;
    }
    std::sort(order_.begin(), order_.end());
    std::vector<Index> best_order = order_;
    auto [best, best_sign] = patterns();
    while (std::next_permutation(order_.begin(), order_.end())) {
      auto [candidate, sign] = patterns();
      if (candidate == best && sign != best_sign) {
        return false;
      }
      if (candidate < best) {
        best = std::move(candidate);
        best_sign = sign;
        best_order = order_;
      }
    }
    order_ = best_order;
    return true;
  }

  Index operator()(Index index) const {
    if (is_summed(index)) {
      index.id = static_cast<std::uint16_t>(std::ranges::find(order_, index) - order_.begin());
    }
    return index;
  }

private:
  [[nodiscard]] std::pair<std::vector<Pattern>, int> patterns() const {
    std::vector<Pattern> result;
    int sign = 1;
    for (std::size_t k = 0; k < carriers_.size(); ++k) {
      const Atom& factor = atom(carriers_[k].atom);
      Pattern pattern{ranks_[k], carriers_[k].exponent, factor.indices};
      for (Index& index : pattern.indices) {
        index = (*this)(index);
      }
      if (has_symmetry(factor)) {
        const int own = sort_by_symmetry(factor, pattern.indices);
        sign *= pattern.exponent % 2 == 0 ? 1 : own;
      }
      result.push_back(pattern);
    }
    std::sort(result.begin(), result.end());
    return {result, sign};
  }

  Powers carriers_;
  std::vector<AtomId> skeletons_;
  std::vector<std::size_t> ranks_;
  std::vector<Index> order_;
};

void sort_indices_of_tensors(Rational& coefficient, Powers& factors) {
  for (Power& power : factors) {
    if (has_symmetry(atom(power.atom))) {
      Indices indices = atom(power.atom).indices;
      coefficient *=
          Rational(sort_by_symmetry(atom(power.atom), indices)).pow(std::abs(power.exponent));
      power.atom = store::with_indices(power.atom, indices);
    }
  }
  merge_equal_atoms(factors);
}

/// Whether it is the root of a monomial, whose square is a monomial again.
bool is_root_of_monomial(const Atom& factor) {
  return factor.is(Function::sqrt) && factor.argument.terms().size() == 1 &&
         !factor.argument.has_indices();
}

/// I^2 = -1 and sqrt(x)^2 = x. True if new atoms came out of a root.
bool reduce_roots(Rational& coefficient, Powers& factors) {
  if (std::ranges::none_of(factors, [](Power power) {
        return power.exponent != 1 && store::is_special(power.atom);
      })) {
    return false;
  }
  Powers released;
  for (Power& power : factors) {
    if (power.exponent == 1 || !store::is_special(power.atom)) {
      continue;
    }
    const Atom& factor = atom(power.atom);
    int squares = (power.exponent - (power.exponent & 1)) / 2;
    if (factor.kind == AtomKind::imaginary_unit) {
      if (squares % 2 != 0) {
        coefficient = -coefficient;
      }
    } else if (factor.kind == AtomKind::root) {
      coefficient *= Rational(factor.number).pow(squares);
    } else if (is_root_of_monomial(factor)) {
      squares = power.exponent / 2;
      const Term& inside = factor.argument.terms().front();
      coefficient *= inside.coefficient.pow(squares);
      for (const Power inner : squares == 0 ? std::span<const Power>() : powers(inside.monomial)) {
        released.push_back({inner.atom, inner.exponent * squares});
      }
    } else {
      continue;
    }
    power.exponent -= 2 * squares;
  }
  factors.erase_if([](Power power) { return power.exponent == 0; });
  factors.insert(factors.end(), released.begin(), released.end());
  return !released.empty();
}

[[gnu::noinline]] Term merged_powers(MonomialId a, MonomialId b) {
  Powers factors;
  const std::span<const Power> left = powers(a);
  const Power* next = left.data();
  const Power* const end = next + left.size();
  Rational coefficient = 1;
  bool shared = false;
  for (const Power power : powers(b)) {
    for (; next != end && next->atom <= power.atom; ++next) {
      shared |= next->atom == power.atom;
      factors.push_back(*next);
    }
    factors.push_back(power);
  }
  factors.insert(factors.end(), next, end);
  for (bool changed = shared; changed; changed = reduce_roots(coefficient, factors)) {
    merge_equal_atoms(factors);
  }
  return {store::monomial_of(factors), coefficient};
}

Term product_with_labels(MonomialId a, MonomialId b) {
  const int shift = store::summed_count(a);
  if (shift + store::summed_count(b) > limits::summed_indices) {
    throw Error("more than " + std::to_string(limits::summed_indices) +
                " summed indices in one term");
  }
  Powers factors(powers(a).begin(), powers(a).end());
  for (Power power : powers(b)) {
    rename_in(power, [&](Index index) {
      return is_summed(index) ? Index::make(index.role, index.range, index.id + shift) : index;
    });
    factors.push_back(power);
  }
  return store::normal_form(1, factors);
}

} // namespace

Term store::normal_form(Rational coefficient, Powers& factors) {
  do {
    merge_equal_atoms(factors);
  } while (reduce_roots(coefficient, factors));
  bool deltas = false;
  bool sums = false;
  bool symmetries = false;
  for (const Power power : factors) {
    if (is_special(power.atom)) {
      const Atom& factor = atom(power.atom);
      deltas |= factor.kind == AtomKind::delta;
      symmetries |= has_symmetry(factor);
      sums |= std::ranges::any_of(factor.indices, is_summed);
    }
  }
  if (deltas) {
    contract_deltas(coefficient, factors);
    merge_equal_atoms(factors);
  }
  if (symmetries) {
    sort_indices_of_tensors(coefficient, factors);
  }
  if (sums && !coefficient.is_zero()) {
    SummedIndexOrder order(factors);
    coefficient *= order.choose() ? 1 : 0;
    for (Power& power : factors) {
      rename_in(power, std::cref(order));
    }
    sort_indices_of_tensors(coefficient, factors);
  }
  return coefficient.is_zero() ? Term{} : Term{monomial_of(factors), coefficient};
}

Term store::merge(Rational coefficient, MonomialId a, MonomialId b) {
  if (a == MonomialId::one || b == MonomialId::one || coefficient.is_zero()) {
    return {a == MonomialId::one ? b : a, coefficient};
  }
  auto& latest = tables().latest_products;
  const std::uint64_t key =
      (std::uint64_t{number_of(std::min(a, b))} << 32U) | number_of(std::max(a, b));
  auto& [known, product] = latest[hash_combine(key, 0) % latest.size()];
  if (known != key) {
    product = merged_powers(a, b);
    known = key;
  }
  return {product.monomial, coefficient * product.coefficient};
}

Term store::multiply(const Term& a, const Term& b) {
  const Rational coefficient = a.coefficient * b.coefficient;
  if (!has_labels(a.monomial) || !has_labels(b.monomial)) {
    return merge(coefficient, a.monomial, b.monomial);
  }
  const auto left = split_at_labels(a.monomial);
  const auto right = split_at_labels(b.monomial);
  const std::uint64_t key =
      (std::uint64_t{number_of(left.second)} << 32U) | number_of(right.second);
  const Term indexed = tables().products_with_labels.get(
      key, hash_combine(key, 0), [&] { return product_with_labels(left.second, right.second); });
  const Term plain = merge(coefficient * indexed.coefficient, left.first, right.first);
  return merge(plain.coefficient, plain.monomial, indexed.monomial);
}

} // namespace nlgf
