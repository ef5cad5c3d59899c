#pragma once

#include "algebra/rational.h"

#include <cstdint>
#include <optional>

namespace nlgf {

/// An integer modulo a 62-bit prime p: exact arithmetic at machine speed, in Montgomery form.
///
/// p = 3 (mod 4), so -1 has no root and the squares play the part of the positive numbers.
/// Every prime up to 31 is a square.
class Modular {
public:
  static constexpr std::uint64_t prime = 4611686018427323351ULL;

  constexpr Modular() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): an integer is a residue
  constexpr Modular(std::int64_t integer) {
    const auto p = static_cast<std::int64_t>(prime);
    value_ = reduce(Wide{static_cast<std::uint64_t>(integer % p + p) % prime} * radix_squared);
  }
  explicit Modular(const Rational& number);
  /// Spreads 64 random bits over the field.
  static constexpr Modular from_bits(std::uint64_t bits) { return raw(bits % prime); }

  /// The residue in [0, p).
  [[nodiscard]] constexpr std::uint64_t residue() const { return reduce(value_); }
  [[nodiscard]] constexpr bool is_zero() const { return value_ == 0; }
  [[nodiscard]] Modular pow(std::uint64_t exponent) const;
  /// Zero throws "division by zero".
  [[nodiscard]] Modular inverse() const;
  /// The root that is itself a square, so that sqrt(a) sqrt(b) = sqrt(a b).
  [[nodiscard]] std::optional<Modular> sqrt() const;
  /// The fraction with this residue, if it has one with both parts below 2^24.
  [[nodiscard]] std::optional<Rational> to_small_rational() const;

  friend constexpr Modular operator+(Modular a, Modular b) {
    const std::uint64_t sum = a.value_ + b.value_;
    return raw(sum >= prime ? sum - prime : sum);
  }
  friend constexpr Modular operator-(Modular a, Modular b) {
    return raw(a.value_ >= b.value_ ? a.value_ - b.value_ : a.value_ + prime - b.value_);
  }
  friend constexpr Modular operator*(Modular a, Modular b) {
    return raw(reduce(Wide{a.value_} * b.value_));
  }
  friend Modular operator/(Modular a, Modular b) { return a * b.inverse(); }
  constexpr Modular operator-() const { return Modular() - *this; }
  constexpr Modular& operator+=(Modular other) { return *this = *this + other; }
  constexpr Modular& operator-=(Modular other) { return *this = *this - other; }
  constexpr Modular& operator*=(Modular other) { return *this = *this * other; }
  friend constexpr bool operator==(Modular, Modular) = default;

private:
  using Wide = __uint128_t;
  static constexpr std::uint64_t minus_inverse = 5643855547252367385ULL; // -1/p mod 2^64
  static constexpr std::uint64_t radix_squared = 66673436944ULL;         // 2^128 mod p

  static constexpr Modular raw(std::uint64_t value) {
    Modular result;
    result.value_ = value;
    return result;
  }
  static constexpr std::uint64_t reduce(Wide x) {
    const std::uint64_t m = static_cast<std::uint64_t>(x) * minus_inverse;
    const auto reduced = static_cast<std::uint64_t>((x + Wide{m} * prime) >> 64U);
    return reduced >= prime ? reduced - prime : reduced;
  }

  std::uint64_t value_ = 0;
};

/// re + i im over `Modular`: the field with p^2 elements, in which conjugation works as usual.
struct ExactComplex {
  Modular re;
  Modular im;

  constexpr ExactComplex() = default;
  // NOLINTBEGIN(google-explicit-constructor): a real number is a complex one
  constexpr ExactComplex(std::int64_t integer) : re(integer) {}
  constexpr ExactComplex(Modular real, Modular imaginary = {}) : re(real), im(imaginary) {}
  // NOLINTEND(google-explicit-constructor)

  [[nodiscard]] constexpr bool is_zero() const { return re.is_zero() && im.is_zero(); }
  [[nodiscard]] ExactComplex inverse() const;
  /// Every real number has a root, and half of the others.
  [[nodiscard]] std::optional<ExactComplex> sqrt() const;

  friend constexpr ExactComplex conj(ExactComplex z) { return {z.re, -z.im}; }
  friend constexpr ExactComplex operator+(ExactComplex a, ExactComplex b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend constexpr ExactComplex operator-(ExactComplex a, ExactComplex b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend constexpr ExactComplex operator*(ExactComplex a, ExactComplex b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend ExactComplex operator/(ExactComplex a, ExactComplex b) { return a * b.inverse(); }
  constexpr ExactComplex operator-() const { return {-re, -im}; }
  constexpr ExactComplex& operator+=(ExactComplex other) { return *this = *this + other; }
  constexpr ExactComplex& operator-=(ExactComplex other) { return *this = *this - other; }
  constexpr ExactComplex& operator*=(ExactComplex other) { return *this = *this * other; }
  friend constexpr bool operator==(ExactComplex, ExactComplex) = default;
};

} // namespace nlgf
