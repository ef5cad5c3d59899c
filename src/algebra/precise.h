#pragma once

#include "algebra/function.h"
#include "algebra/rational.h"

#include <cln/complex_class.h>

#include <complex>
#include <limits>

namespace nlgf {

/// A complex number in CLN's multi-precision, with an estimate of its rounding error.
///
/// Errors and magnitudes are kept as their logarithms to the base 2. A number within 2^32 times its
/// error of zero counts as zero, a margin that covers the errors of the estimate.
class Precise {
public:
  /// The logarithm of zero.
  static constexpr std::int64_t nothing = std::numeric_limits<std::int32_t>::min() * 4096LL;

  Precise() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): an integer is a number, and has no error
  Precise(int real, int imaginary = 0);
  Precise(const Rational& number, int bits);
  Precise(std::complex<double> number, int bits);
  static Precise pi(int bits);

  [[nodiscard]] bool is_zero() const;
  [[nodiscard]] bool is_real() const { return imag().is_zero(); }
  /// That of the real part.
  [[nodiscard]] int sign() const;
  [[nodiscard]] Precise real() const;
  [[nodiscard]] Precise imag() const;
  /// Zero throws "division by zero".
  [[nodiscard]] Precise inverse() const;
  /// With a part that counts as zero set to 0.
  [[nodiscard]] std::complex<double> to_complex() const;
  [[nodiscard]] std::int64_t log_magnitude() const { return magnitude_; }
  [[nodiscard]] std::int64_t log_error() const { return error_; }
  [[nodiscard]] Precise with_log_error(std::int64_t error) const;

  friend Precise conj(const Precise& z);
  /// The principal value of an elementary function. Throws at a pole.
  friend Precise principal_value(Function function, const Precise& z);
  friend Precise operator+(const Precise& a, const Precise& b);
  friend Precise operator*(const Precise& a, const Precise& b);
  friend Precise operator-(const Precise& a, const Precise& b) { return a + -b; }
  friend Precise operator/(const Precise& a, const Precise& b) { return a * b.inverse(); }
  Precise operator-() const;
  Precise& operator+=(const Precise& other) { return *this = *this + other; }
  Precise& operator-=(const Precise& other) { return *this = *this - other; }
  Precise& operator*=(const Precise& other) { return *this = *this * other; }
  /// Whether the two have the same digits and the same error.
  friend bool operator==(const Precise& a, const Precise& b);

private:
  /// The result of an operation, which adds its own rounding to `error`.
  Precise(const cln::cl_N& value, std::int64_t error, int bits);
  [[nodiscard]] cln::cl_N without_noise() const;

  cln::cl_N value_;
  std::int64_t magnitude_ = nothing;
  std::int64_t error_ = nothing;
  /// 0 for an exact number.
  int bits_ = 0;
};

inline Precise sqrt(const Precise& z) { return principal_value(Function::sqrt, z); }

} // namespace nlgf
