#pragma once

#include <cmath>
#include <complex>
#include <limits>

namespace nlgf {

/// A number in double precision that knows how much has cancelled in it. It settles most questions
/// a hundred times faster than `Precise`, and tells when it cannot.
struct Rounded {
  std::complex<double> value;
  /// What the same formula gives with the modulus of each term. The error is about 2^-52 of this.
  /// Infinite if the range of doubles was left.
  double size = 0;

  Rounded() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): an integer is a number
  Rounded(int integer) : value(integer), size(std::abs(integer)) {}
  Rounded(std::complex<double> number, double bound) : value(number), size(bound) {}
  /// For a number that is not zero.
  static Rounded from(std::complex<double> number) {
    return {number, in_range(std::abs(number.real()) + std::abs(number.imag()))};
  }
  static Rounded unknown() { return {0, std::numeric_limits<double>::infinity()}; }

  /// Whether at least this fraction of the terms is left.
  [[nodiscard]] bool keeps(double fraction) const {
    return std::isfinite(size) &&
           std::abs(value.real()) + std::abs(value.imag()) >= fraction * size;
  }
  [[nodiscard]] Rounded inverse() const {
    return value == 0.0 ? unknown() : Rounded(1.0 / value, in_range(size / std::norm(value)));
  }

  friend Rounded operator+(const Rounded& a, const Rounded& b) {
    return {a.value + b.value, a.size + b.size};
  }
  friend Rounded operator*(const Rounded& a, const Rounded& b) {
    const double product = a.size * b.size;
    return {a.value * b.value, a.size == 0 || b.size == 0 ? product : in_range(product)};
  }
  Rounded& operator+=(const Rounded& other) { return *this = *this + other; }
  Rounded& operator-=(const Rounded& other) { return *this += Rounded(-other.value, other.size); }
  Rounded& operator*=(const Rounded& other) { return *this = *this * other; }
  friend bool operator==(const Rounded&, const Rounded&) = default;

private:
  static double in_range(double x) {
    constexpr double smallest = 1e-150;
    return x > smallest && x < 1 / smallest ? x : std::numeric_limits<double>::infinity();
  }
};

} // namespace nlgf
