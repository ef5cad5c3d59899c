#include "algebra/atom_values.h"

#include "algebra/formula.h"
#include "algebra/modular.h"
#include "algebra/precise.h"
#include "algebra/rounded.h"
#include "algebra/store.h"
#include "base/error.h"
#include "base/hash.h"

#include <algorithm>

namespace nlgf {
namespace {

std::uint64_t key_of(Power power, unsigned mask = 0) {
  return (std::uint64_t{store::number_of(power.atom)} << 32U) | (mask << 16U) |
         static_cast<std::uint16_t>(power.exponent);
}

} // namespace

template <class Number> void AtomValues<Number>::forget() {
  atoms_.clear();
  powers_.clear();
  monomials_.clear();
  tensors_.clear();
}

template <class Number> Number AtomValues<Number>::value_of(AtomId id) {
  if (const auto known = atoms_.find(id); known != atoms_.end()) {
    return known->second;
  }
  if (depth_ > 2 * limits::nesting) {
    throw Error("'" + to_string(Expr(id)) + "' is defined through itself, or too deeply");
  }
  ++depth_;
  try {
    const Number value = compute(id);
    --depth_;
    return atoms_[id] = value;
  } catch (const Error&) {
    --depth_;
    throw;
  }
}

template <class Number> Number AtomValues<Number>::plain_power(Power power) {
  if (power.exponent == 1) {
    return value_of(power.atom);
  }
  if (const auto known = powers_.find(key_of(power)); known != powers_.end()) {
    return known->second;
  }
  const Number value = integer_power(value_of(power.atom), power.exponent);
  return powers_[key_of(power)] = value;
}

template <class Number>
Number AtomValues<Number>::power_at(Power power, std::span<const Index> labels,
                                    std::span<const int> values) {
  if (store::labels_of(power.atom).empty()) {
    return plain_power(power);
  }
  const auto fix = [&](Index index) {
    const auto position = std::ranges::find(labels, index) - labels.begin();
    return index.is_value() ? index : Index::value(values[static_cast<std::size_t>(position)]);
  };
  if (atom(power.atom).kind == AtomKind::function) {
    return evaluate(relabel(Expr(power.atom, power.exponent), fix));
  }
  Indices indices = atom(power.atom).indices;
  std::transform(indices.begin(), indices.end(), indices.begin(), fix);
  return plain_power({store::with_indices(power.atom, indices), power.exponent});
}

template <class Number>
Number AtomValues<Number>::evaluate(const Expr& expr, std::span<const int> leg_values) {
  // In double precision the last digit depends on the order, which must be the same in every run.
  constexpr bool in_order = std::is_same_v<Number, Rounded>;
  const Terms sorted = in_order ? terms_by_content(expr) : Terms();
  Number sum{};
  for (const Term& term : in_order ? sorted : expr.terms()) {
    const Powers ordered = in_order ? store::in_content_order(term.monomial) : Powers();
    const std::span<const Power> factors =
        in_order ? std::span<const Power>(ordered) : powers(term.monomial);
    const std::span<const Index> own = labels(term.monomial);
    const auto summed = static_cast<std::size_t>(store::summed_count(term.monomial));
    std::vector<int> values(own.size(), 1);
    for (std::size_t k = 0; k + summed < own.size(); ++k) {
      if (own[k].id >= leg_values.size()) {
        throw Error("an index of '" + to_string(Expr(term)) + "' has no value");
      }
      values[k] = leg_values[own[k].id];
    }
    count_index_values(own.last(summed));
    Number total{};
    do {
      Number product = 1;
      for (const Power power : factors) {
        product *= power_at(power, own, values);
      }
      total += product;
    } while (next_index_values(own.last(summed), std::span(values).last(summed)));
    sum += number(term.coefficient) * total;
  }
  return sum;
}

template <class Number> Number AtomValues<Number>::fingerprint(const Expr& expr) {
  Number sum{};
  for (const Term& term : expr.terms()) {
    sum += fingerprint(term.monomial) * number(term.coefficient);
  }
  return sum;
}

template <class Number> Number AtomValues<Number>::fingerprint(MonomialId monomial) {
  if (const auto known = monomials_.find(monomial); known != monomials_.end()) {
    return known->second;
  }
  const auto [plain, indexed] = store::split_at_labels(monomial);
  Number value = 1;
  for (const Power power : powers(plain)) {
    value *= plain_power(power);
  }
  if (indexed != MonomialId::one) {
    value *= indexed == monomial ? contract(monomial) : fingerprint(indexed);
  }
  return monomials_[monomial] = value;
}

/// A random vector for a free index, and ones for a summed one. The former adds up to 1, so that a
/// term without the index counts as constant in it.
template <class Number> const std::vector<Number>& AtomValues<Number>::weights(Index index) {
  std::vector<Number>& result = weights_[index.bits()];
  if (result.empty()) {
    constexpr std::int64_t denominator = std::int64_t{1} << 61U;
    result.assign(std::max<std::size_t>(index.range, 1), 1);
    for (std::size_t k = 1; k < result.size() && index.role != Index::Role::summed; ++k) {
      const std::uint64_t bits = hash_combine(hash_combine(1, index.bits()), k);
      result[k] = number(
          Rational(static_cast<std::int64_t>(bits % (denominator / index.range)), denominator));
      result[0] -= result[k];
    }
  }
  return result;
}

template <class Number>
Number AtomValues<Number>::weight_of(std::span<const Index> indices, std::span<const int> values,
                                     unsigned skipped) {
  Number product = 1;
  for (std::size_t k = 0; k < indices.size(); ++k) {
    if ((skipped >> k) % 2 == 0) {
      product *= weights(indices[k])[static_cast<std::size_t>(values[k] - 1)];
    }
  }
  return product;
}

/// A power as a table over its labels in `shared`, the others being summed with their weights.
template <class Number>
const std::vector<Number>& AtomValues<Number>::tensor(Power power, unsigned shared) {
  if (const auto known = tensors_.find(key_of(power, shared)); known != tensors_.end()) {
    return known->second;
  }
  const std::span<const Index> own = store::labels_of(power.atom);
  std::vector<Number> table(count_index_values(own));
  std::vector<int> values(own.size(), 1);
  do {
    std::size_t position = 0;
    for (std::size_t k = 0; k < own.size(); ++k) {
      if ((shared >> k) % 2 != 0) {
        position = position * own[k].range + static_cast<std::size_t>(values[k] - 1);
      }
    }
    table[position] += power_at(power, own, values) * weight_of(own, values, shared);
  } while (next_index_values(own, values));
  return tensors_[key_of(power, shared)] = std::move(table);
}

template <class Number> Number AtomValues<Number>::contract(MonomialId monomial) {
  std::vector<Index> shared;
  for (const Index index : labels(monomial)) {
    if (std::ranges::count_if(powers(monomial), [&](Power power) {
          return std::ranges::binary_search(store::labels_of(power.atom), index);
        }) > 1) {
      shared.push_back(index);
    }
  }
  struct Operand {
    const std::vector<Number>* table = nullptr;
    InlineVector<std::uint8_t, 16> positions;
  };
  std::vector<Operand> operands;
  for (const Power power : powers(monomial)) {
    Operand operand;
    unsigned mask = 0;
    unsigned bit = 1;
    for (const Index index : store::labels_of(power.atom)) {
      if (const auto found = std::ranges::find(shared, index); found != shared.end()) {
        operand.positions.push_back(static_cast<std::uint8_t>(found - shared.begin()));
        mask |= bit;
      }
      bit *= 2;
    }
    operand.table = &tensor(power, mask);
    operands.push_back(operand);
  }
  count_index_values(shared);
  std::vector<int> values(shared.size(), 1);
  const Number zero{};
  Number sum{};
  do {
    Number product = 1;
    for (std::size_t k = 0; k < operands.size() && product != zero; ++k) {
      std::size_t position = 0;
      for (const std::size_t label : operands[k].positions) {
        position = position * shared[label].range + static_cast<std::size_t>(values[label] - 1);
      }
      product *= (*operands[k].table)[position];
    }
    if (product != zero) {
      sum += product * weight_of(shared, values, 0);
    }
  } while (next_index_values(shared, values));
  return sum;
}

template class AtomValues<ExactComplex>;
template class AtomValues<Precise>;
template class AtomValues<Rounded>;

} // namespace nlgf
