#include "nlgf/algebra/point.h"

#include "nlgf/algebra/atom_values.h"
#include "nlgf/algebra/store.h"
#include "nlgf/base/hash.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace nlgf {

/// The values of the atoms, and the contractions of `fingerprint`.
template <class Number> class Point<Number>::State {
public:
  State(const ParameterTable& parameters, PointOptions options) : atoms(parameters, options) {}

  AtomValues<Number> atoms;

  void set(AtomId id, Number value) {
    atoms.set(id, value);
    monomials_.clear();
    tensors_.clear();
    powers_.clear();
  }

  Number fingerprint(MonomialId monomial) {
    const std::size_t id = store::number_of(monomial);
    if (id < monomials_.size() && monomials_[id]) {
      return *monomials_[id];
    }
    const auto [plain, indexed] = store::split_at_labels(monomial);
    Number value = 1;
    for (const Power power : powers(plain)) {
      value *= plain_power(power);
    }
    if (indexed != MonomialId::one) {
      value *= indexed == monomial ? contract(monomial) : fingerprint(indexed);
    }
    monomials_.resize(std::max(monomials_.size(), id + 1));
    return *(monomials_[id] = value);
  }

private:
  static std::uint64_t key_of(Power power, unsigned mask = 0) {
    return (std::uint64_t{store::number_of(power.atom)} << 32U) | (mask << 16U) |
           static_cast<std::uint16_t>(power.exponent);
  }

  Number plain_power(Power power) {
    const auto known = powers_.find(key_of(power));
    return known != powers_.end() ? known->second
                                  : powers_[key_of(power)] = atoms.power_at(power, {}, {});
  }

  /// They add up to 1, so that a term without the index counts as constant in it.
  const std::vector<Number>& weights(Index index) {
    std::vector<Number>& result = weights_[index.bits()];
    if (result.empty()) {
      result.assign(std::max<std::size_t>(index.range, 1), 1);
      std::uint64_t seed = hash_combine(hash_combine(atoms.seed(), 1), index.bits());
      for (std::size_t k = 1; k < result.size() && index.role != Index::Role::summed; ++k) {
        seed = hash_combine(seed, k);
        if constexpr (std::is_same_v<Number, ExactComplex>) {
          result[k] = Modular::from_bits(seed);
        } else {
          result[k] = static_cast<double>(seed % 1000003U) / 1000003.0 / index.range;
        }
        result[0] -= result[k];
      }
    }
    return result;
  }

  Number weight_of(std::span<const Index> indices, std::span<const int> values, unsigned skipped) {
    Number product = 1;
    for (std::size_t k = 0; k < indices.size(); ++k) {
      if ((skipped >> k) % 2 == 0) {
        product *= weights(indices[k])[static_cast<std::size_t>(values[k] - 1)];
      }
    }
    return product;
  }

  /// A power as a table over its labels in `shared`, the others being summed with their weights.
  const std::vector<Number>& tensor(Power power, unsigned shared) {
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
      table[position] += atoms.power_at(power, own, values) * weight_of(own, values, shared);
    } while (next_index_values(own, values));
    return tensors_[key_of(power, shared)] = std::move(table);
  }

  Number contract(MonomialId monomial) {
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
    Number sum{};
    do {
      Number product = 1;
      for (std::size_t k = 0; k < operands.size() && product != Number(0); ++k) {
        std::size_t position = 0;
        for (const std::size_t label : operands[k].positions) {
          position = position * shared[label].range + static_cast<std::size_t>(values[label] - 1);
        }
        product *= (*operands[k].table)[position];
      }
      sum += product == Number(0) ? product : product * weight_of(shared, values, 0);
    } while (next_index_values(shared, values));
    return sum;
  }

  std::vector<std::optional<Number>> monomials_;
  std::unordered_map<std::uint64_t, Number> powers_;
  std::unordered_map<std::uint64_t, std::vector<Number>> tensors_;
  std::unordered_map<std::uint32_t, std::vector<Number>> weights_;
};

template <class Number>
Point<Number>::Point(const ParameterTable& parameters, PointOptions options)
    : state_(std::make_unique<State>(parameters, options)) {}

template <class Number>
Point<Number>::Point(const Point& other) : state_(std::make_unique<State>(*other.state_)) {}

template <class Number> Point<Number>::Point(Point&& other) noexcept = default;

template <class Number> Point<Number>& Point<Number>::operator=(const Point& other) {
  return *this = Point(other);
}

template <class Number> Point<Number>& Point<Number>::operator=(Point&& other) noexcept = default;

template <class Number> Point<Number>::~Point() = default;

template <class Number> Number Point<Number>::evaluate(const Expr& expr) {
  return state_->atoms.evaluate(expr);
}

template <class Number>
Number Point<Number>::evaluate(const Expr& expr, std::span<const int> values) {
  return state_->atoms.evaluate(expr, values);
}

template <class Number> Number Point<Number>::fingerprint(const Expr& expr) {
  Number sum{};
  for (const Term& term : expr.terms()) {
    sum += state_->fingerprint(term.monomial) * number_from<Number>(term.coefficient);
  }
  return sum;
}

template <class Number> void Point<Number>::set(const Expr& parameter, Number value) {
  const auto id = parameter.to_atom();
  if (!id || parameter.has_indices()) {
    throw Error("only a single parameter can be given a value");
  }
  state_->set(*id, value);
}

template class Point<ExactComplex>;
template class Point<Complex>;

bool cancels_numerically(const Expr& expr, NumericPoint& point) {
  constexpr double tolerance = 1e-6;
  double size = 0;
  for (const Term& term : expr.terms()) {
    size += std::abs(point.fingerprint(Expr(term)));
  }
  return std::abs(point.fingerprint(expr)) <= tolerance * size;
}

} // namespace nlgf
