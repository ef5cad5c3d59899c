#pragma once

#include <compare>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

namespace nlgf {

/// An exact fraction: two machine words while they suffice, CLN's numbers beyond.
class Rational {
public:
  constexpr Rational() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): an integer is a fraction
  constexpr Rational(std::int64_t integer) : numerator_(integer) {}
  Rational(std::int64_t numerator, std::int64_t denominator);

  /// Reads "12", "-3/4", "1.5", ".5", "1e-3" or "1d-3" exactly.
  static std::optional<Rational> parse(std::string_view text);

  [[nodiscard]] bool is_zero() const { return numerator_ == 0 && denominator_ == 1; }
  [[nodiscard]] bool is_one() const { return numerator_ == 1 && denominator_ == 1; }
  [[nodiscard]] bool is_integer() const {
    return denominator_ == 1 || (is_big() && denominator().is_one());
  }
  [[nodiscard]] int sign() const {
    return is_big() ? big_sign()
                    : static_cast<int>(numerator_ > 0) - static_cast<int>(numerator_ < 0);
  }
  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] Rational inverse() const;
  [[nodiscard]] Rational pow(int exponent) const;
  [[nodiscard]] std::optional<std::int64_t> to_integer() const;
  [[nodiscard]] double to_double() const;
  /// "-3/4".
  [[nodiscard]] std::string to_string() const;
  /// "80.379" where a finite decimal is exact.
  [[nodiscard]] std::optional<std::string> to_decimal() const;
  /// The remainder of an integer, in [0, modulus).
  [[nodiscard]] std::uint64_t remainder(std::uint64_t modulus) const;
  [[nodiscard]] std::uint64_t hash() const;

  Rational operator-() const {
    Rational result = *this;
    result.numerator_ = -numerator_;
    return is_big() ? product(*this, -1) : result;
  }
  friend Rational operator+(const Rational& a, const Rational& b);
  friend Rational operator*(const Rational& a, const Rational& b) {
    return b.is_one() ? a : a.is_one() ? b : product(a, b);
  }
  friend Rational operator-(const Rational& a, const Rational& b) { return a + -b; }
  friend Rational operator/(const Rational& a, const Rational& b) { return a * b.inverse(); }
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  friend bool operator==(const Rational& a, const Rational& b) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b);
  /// The largest positive fraction of which both are whole multiples.
  friend Rational gcd(const Rational& a, const Rational& b);

private:
  friend struct BigRationals;

  [[nodiscard]] bool is_big() const { return denominator_ == 0; }
  [[nodiscard]] int big_sign() const;
  static Rational product(Rational a, Rational b);

  // With denominator 0, the numerator is a position in the pool of large values.
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
};

template <class Number> Number integer_power(Number base, std::int64_t exponent) {
  if (exponent < 0) {
    base = base.inverse();
  }
  Number result = 1;
  for (auto rest = std::llabs(exponent); rest != 0; rest /= 2) {
    if (rest % 2 != 0) {
      result *= base;
    }
    if (rest > 1) {
      base *= base;
    }
  }
  return result;
}

} // namespace nlgf
