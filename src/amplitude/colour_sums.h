#pragma once

#include "amplitude/vertex_legs.h"

#include <map>

namespace nlgf::amplitudes {

/// A product of generators, structure constants and deltas, with summed indices.
struct ColourProduct {
  /// A place in `indices`.
  using Place = std::uint8_t;
  struct Factor {
    /// Nothing for a delta.
    std::optional<InvariantTensor> tensor;
    int n = 0;
    std::array<Place, 3> places{};
  };

  /// The summed indices come first.
  std::vector<Index> indices;
  /// At k, the factors that hold summed index k - 1 and no later one.
  std::vector<std::vector<Factor>> factors;
};

/// Nothing if `tensor` is not such a product, or its group too large for a table of entries.
std::optional<ColourProduct> as_colour_product(const Expr& tensor);

/// Evaluates colour products. Most entries of T and f vanish, so a sum ends at the first that does:
/// a chain of four f takes some tens of steps instead of 8^3.
template <class Number> class ColourSums {
public:
  /// The entry of a generator or structure constant of SU(n).
  using Entry = FunctionRef<Number(InvariantTensor tensor, int n, int a, int b, int c)>;

  /// Takes the value of each leg index from `leg_values[index.id]`.
  Number operator()(const ColourProduct& product, std::span<const int> leg_values, Entry entry_of) {
    values_.clear();
    for (const Index index : product.indices) {
      values_.push_back(index.role == Index::Role::leg ? leg_values[index.id] : index.id);
    }
    return sum_from(0, product, entry_of);
  }

private:
  Number sum_from(std::size_t depth, const ColourProduct& product, Entry entry_of) {
    Number own(1);
    for (const ColourProduct::Factor& factor : product.factors[depth]) {
      if (!factor.tensor) {
        if (values_[factor.places[0]] != values_[factor.places[1]]) {
          return {};
        }
        continue;
      }
      const Number& value = entry(factor, entry_of);
      if (vanishes(value)) {
        return {};
      }
      own = own * value;
    }
    if (depth + 1 == product.factors.size()) {
      return own;
    }
    Number sum{};
    for (values_[depth] = 1; values_[depth] <= product.indices[depth].range; ++values_[depth]) {
      sum += sum_from(depth + 1, product, entry_of);
    }
    return own * sum;
  }

  const Number& entry(const ColourProduct::Factor& factor, Entry entry_of) {
    const int a = values_[factor.places[0]];
    const int b = values_[factor.places[1]];
    const int c = values_[factor.places[2]];
    const int size = factor.n * factor.n;
    std::vector<std::optional<Number>>& table = entries_[{*factor.tensor, factor.n}];
    const int entries = size * size * size;
    table.resize(static_cast<std::size_t>(entries));
    const int place = (a * size + b) * size + c;
    std::optional<Number>& known = table.at(static_cast<std::size_t>(place));
    if (!known) {
      known = entry_of(*factor.tensor, factor.n, a, b, c);
    }
    return *known;
  }

  std::vector<int> values_;
  std::map<std::pair<InvariantTensor, int>, std::vector<std::optional<Number>>> entries_;
};

} // namespace nlgf::amplitudes
