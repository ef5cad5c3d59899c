#include "algebra/modular.h"

#include "base/error.h"

#include <cstdlib>
#include <utility>

namespace nlgf {
namespace {

/// Runs Euclid's algorithm on (p, x) until the remainder r is below `bound`. Returns r and the t
/// with r = t x (mod p).
std::pair<std::int64_t, std::int64_t> euclid_until(std::uint64_t x, std::int64_t bound) {
  auto previous = static_cast<std::int64_t>(Modular::prime);
  auto remainder = static_cast<std::int64_t>(x);
  std::int64_t previous_factor = 0;
  std::int64_t factor = 1;
  while (remainder >= bound) {
    const std::int64_t quotient = previous / remainder;
    previous = std::exchange(remainder, previous - quotient * remainder);
    previous_factor = std::exchange(factor, previous_factor - quotient * factor);
  }
  return {remainder, factor};
}

} // namespace

Modular::Modular(const Rational& number) {
  if (const auto whole = number.to_integer()) {
    *this = *whole;
    return;
  }
  const auto residue_of = [](const Rational& integer) {
    return Modular(static_cast<std::int64_t>(integer.remainder(prime)));
  };
  *this = residue_of(number.numerator());
  if (!number.is_integer()) {
    *this *= residue_of(number.denominator()).inverse();
  }
}

Modular Modular::pow(std::uint64_t exponent) const {
  Modular result = 1;
  for (Modular base = *this; exponent != 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) {
      result *= base;
    }
  }
  return result;
}

Modular Modular::inverse() const {
  if (is_zero()) {
    throw Error("division by zero");
  }
  return euclid_until(residue(), 2).second;
}

std::optional<Modular> Modular::sqrt() const {
  const Modular root = pow((prime + 1) / 4);
  return root * root == *this ? std::optional(root) : std::nullopt;
}

std::optional<Rational> Modular::to_small_rational() const {
  constexpr std::int64_t bound = std::int64_t{1} << 24U;
  const auto [top, bottom] = euclid_until(residue(), bound);
  return std::llabs(bottom) < bound ? std::optional(Rational(top, bottom)) : std::nullopt;
}

ExactComplex ExactComplex::inverse() const {
  const Modular scale = (re * re + im * im).inverse();
  return {re * scale, -im * scale};
}

std::optional<ExactComplex> ExactComplex::sqrt() const {
  if (im.is_zero()) {
    const auto root = re.sqrt();
    return root ? ExactComplex(*root) : ExactComplex(0, *(-re).sqrt());
  }
  const auto modulus = (re * re + im * im).sqrt();
  if (!modulus) {
    return std::nullopt;
  }
  // x^2 = (re +- |z|)/2. The two choices multiply to -im^2/4, so exactly one is a square.
  auto x = ((re + *modulus) / 2).sqrt();
  if (!x) {
    x = ((re - *modulus) / 2).sqrt();
  }
  return ExactComplex(*x, im / (*x + *x));
}

} // namespace nlgf
