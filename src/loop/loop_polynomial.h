#pragma once

#include "amplitude/vertex_legs.h"

namespace nlgf::amplitudes {

/// A product of components of the loop momentum: 0 to 3, and 4 for its length in the D - 4 further
/// dimensions. Each exponent has four bits and the degree has the rest, so adding two multiplies.
using LoopMonomial = std::uint32_t;

inline constexpr int highest_rank = 15;

constexpr LoopMonomial loop_component(std::size_t k) { return (1U << 20U) | (1U << (4 * k)); }
constexpr int exponent_of(LoopMonomial monomial, std::size_t k) {
  return static_cast<int>((monomial >> (4 * k)) & 15U);
}
constexpr int rank_of(LoopMonomial monomial) { return static_cast<int>(monomial >> 20U); }

inline LoopMonomial monomial_product(LoopMonomial a, LoopMonomial b) {
  if (rank_of(a) + rank_of(b) > highest_rank) {
    throw Error("a loop has more than " + std::to_string(highest_rank) +
                " powers of its momentum in the numerator");
  }
  return a + b;
}

/// The monomials in the first four components, numbered by rising degree.
class MonomialOrder {
public:
  static const MonomialOrder& get();
  /// How many have a degree below this.
  static constexpr std::size_t count_below(int degree) {
    return static_cast<std::size_t>(degree * (degree + 1) * (degree + 2) * (degree + 3) / 24);
  }
  /// Ignores component 4.
  [[nodiscard]] std::size_t number(LoopMonomial monomial) const {
    return numbers_[monomial & 0xffffU];
  }
  LoopMonomial operator[](std::size_t number) const { return monomials_[number]; }

private:
  MonomialOrder();
  std::vector<LoopMonomial> monomials_;
  std::vector<std::uint16_t> numbers_;
};

/// Sorts by `key`, adds up the values of equal keys, and drops the zeros.
template <class Entry> void collect(std::vector<Entry>& entries) {
  std::ranges::sort(entries, {}, &Entry::key);
  std::size_t kept = 0;
  for (std::size_t k = 0; k < entries.size();) {
    Entry sum = std::move(entries[k]);
    while (++k < entries.size() && entries[k].key == sum.key) {
      sum.value += entries[k].value;
    }
    if (!vanishes(sum.value)) {
      entries[kept++] = std::move(sum);
    }
  }
  entries.resize(kept);
}

/// A polynomial in the components of the loop momentum.
template <class Number> struct LoopPolynomial {
  struct Entry {
    LoopMonomial key = 0;
    Number value{};
  };
  /// Each monomial once, and no zeros.
  std::vector<Entry> terms;

  LoopPolynomial() = default;
  explicit LoopPolynomial(const Number& value, LoopMonomial monomial = 0) {
    if (!vanishes(value)) {
      terms.push_back({monomial, value});
    }
  }

  [[nodiscard]] int rank() const {
    return terms.empty() ? -1 : rank_of(std::ranges::max(terms, {}, &Entry::key).key);
  }

  LoopPolynomial& operator+=(const LoopPolynomial& other) {
    const bool overlap = !terms.empty() && !other.terms.empty();
    terms.insert(terms.end(), other.terms.begin(), other.terms.end());
    if (overlap) {
      collect(terms);
    }
    return *this;
  }
  LoopPolynomial& operator-=(const LoopPolynomial& other) { return *this += -other; }
  friend LoopPolynomial operator-(LoopPolynomial a) {
    for (Entry& term : a.terms) {
      term.value = -term.value;
    }
    return a;
  }
  friend LoopPolynomial operator+(LoopPolynomial a, const LoopPolynomial& b) {
    return std::move(a += b);
  }
  friend LoopPolynomial operator-(LoopPolynomial a, const LoopPolynomial& b) {
    return std::move(a -= b);
  }
  friend LoopPolynomial operator*(const LoopPolynomial& a, const LoopPolynomial& b) {
    LoopPolynomial product;
    product.terms.reserve(a.terms.size() * b.terms.size());
    for (const Entry& x : a.terms) {
      for (const Entry& y : b.terms) {
        product.terms.push_back({monomial_product(x.key, y.key), x.value * y.value});
      }
    }
    if (a.terms.size() > 1 && b.terms.size() > 1) {
      collect(product.terms);
    }
    return product;
  }
};

template <class Number> bool vanishes(const LoopPolynomial<Number>& a) { return a.terms.empty(); }

template <class Number> LoopPolynomial<Number> times_i(LoopPolynomial<Number> a) {
  for (auto& term : a.terms) {
    term.value = times_i(term.value);
  }
  return a;
}

template <class Number> using LoopWave = WaveFunction<LoopPolynomial<Number>, 8>;

template <class Number> LoopWave<Number> constant_wave(const WaveFunction<Number>& wave) {
  LoopWave<Number> result;
  for (std::size_t k = 0; k < 4; ++k) {
    result[k] = LoopPolynomial<Number>(wave[k]);
  }
  return result;
}

/// The loop momentum plus `offset`.
template <class Number> LoopWave<Number> loop_momentum(const WaveFunction<Number>& offset) {
  LoopWave<Number> result = constant_wave(offset);
  for (std::size_t k = 0; k < 5; ++k) {
    result[k] += LoopPolynomial<Number>(Number(1), loop_component(k));
  }
  return result;
}

} // namespace nlgf::amplitudes
