#include "algebra/precise.h"

#include "algebra/context.h"
#include "base/error.h"

#include <cln/complex.h>
#include <cln/exception.h>
#include <cln/float.h>
#include <cln/integer.h>
#include <cln/integer_io.h>
#include <cln/rational.h>
#include <cln/rational_ring.h>
#include <cln/real.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace nlgf {
namespace {

constexpr std::int64_t error_margin = 32;
/// For a function of an exact number.
constexpr int usual_bits = 256;

cln::float_format_t format_of(int bits) { return static_cast<cln::float_format_t>(bits); }

std::int64_t log_magnitude_of(const cln::cl_R& x) {
  if (cln::zerop(x)) {
    return Precise::nothing;
  }
  if (!cln:: instanceof (x, cln::cl_RA_ring)) {
    return cln::float_exponent(cln::the<cln::cl_F>(x));
  }
  const auto& fraction = cln::the<cln::cl_RA>(x);
  return static_cast<std::int64_t>(cln::integer_length(cln::abs(cln::numerator(fraction)))) -
         static_cast<std::int64_t>(cln::integer_length(cln::denominator(fraction))) + 1;
}

std::int64_t log_magnitude_of(const cln::cl_N& z) {
  return std::max(log_magnitude_of(cln::realpart(z)), log_magnitude_of(cln::imagpart(z)));
}

/// CLN gives a result the lesser precision of its operands.
int common_bits(int a, int b) { return a == 0 || b == 0 ? a + b : std::min(a, b); }

bool is_exact_zero(const Precise& z) {
  return z.log_magnitude() == Precise::nothing && z.log_error() == Precise::nothing;
}

cln::cl_I integer_of(const Rational& integer) {
  const auto small = integer.to_integer();
  if (small) {
    return static_cast<long>(*small);
  }
  const auto lock = lock_ginac();
  return {integer.to_string().c_str()};
}

/// CLN may return one of its cached constants, which no other thread may touch. This is a new copy.
cln::cl_N unshared(const cln::cl_N& z) { return -(-z); }

/// A part that is exactly 0 stays so, and keeps the number real or imaginary.
cln::cl_N in_floats(const cln::cl_N& z, int bits) {
  const auto part = [&](const cln::cl_R& x) {
    return cln::zerop(x) ? cln::cl_R(0) : cln::cl_R(cln::cl_float(x, format_of(bits)));
  };
  return cln::complex(part(cln::realpart(z)), part(cln::imagpart(z)));
}

/// CLN takes the pi in log(-2) or acos(0) from its default precision, whatever the argument has.
class DefaultPrecision {
public:
  explicit DefaultPrecision(int bits)
      : before_(std::exchange(cln::default_float_format, format_of(bits))) {}
  DefaultPrecision(const DefaultPrecision&) = delete;
  DefaultPrecision& operator=(const DefaultPrecision&) = delete;
  ~DefaultPrecision() { cln::default_float_format = before_; }

private:
  cln::float_format_t before_;
};

cln::cl_N value_of_function(Function function, const cln::cl_N& z, int bits) {
  // In the order of the enumerators.
  constexpr auto functions = std::to_array<const cln::cl_N (*)(const cln::cl_N&)>(
      {cln::sqrt, cln::sin, cln::cos, cln::tan, cln::asin, cln::acos, cln::atan, cln::exp,
       cln::log});
  const auto position = static_cast<std::size_t>(function);
  const std::string name(spelling_of(function).name);
  if (position >= functions.size()) {
    throw Error("'" + name + "' has no numerical value");
  }
  // exp(2^24) has ten million digits before the point.
  constexpr std::int64_t largest_exponent = 24;
  const bool periodic = is_trigonometric(function);
  if ((periodic || function == Function::exp) &&
      (log_magnitude_of(periodic ? cln::imagpart(z) : cln::realpart(z)) > largest_exponent ||
       log_magnitude_of(z) > bits / 2)) {
    throw Error("the argument of " + name + " is too large");
  }
  try {
    const auto lock = lock_ginac();
    const DefaultPrecision precision(bits);
    return unshared(in_floats(functions[position](z), bits));
  } catch (const cln::runtime_exception&) {
    throw Error(name + " is infinite there");
  }
}

} // namespace

Precise::Precise(const cln::cl_N& value, std::int64_t error, int bits)
    : value_(value), magnitude_(log_magnitude_of(value_)),
      error_(std::max({error, bits == 0 ? nothing : magnitude_ - bits, nothing})), bits_(bits) {
  if (std::max(magnitude_, error_) > -nothing / 4 ||
      (magnitude_ != nothing && magnitude_ < nothing / 4)) {
    throw Error("a number is too large or too small");
  }
  // A product or a quotient of exact numbers.
  if (error_ < nothing / 2) {
    error_ = nothing;
  }
}

Precise::Precise(int real, int imaginary) {
  *this = Precise(cln::complex(cln::cl_I(real), cln::cl_I(imaginary)), nothing, 0);
}

Precise::Precise(const Rational& number, int bits) {
  const cln::cl_RA exact = number.is_integer()
                               ? cln::cl_RA(integer_of(number))
                               : integer_of(number.numerator()) / integer_of(number.denominator());
  *this = Precise(in_floats(exact, bits), nothing, bits);
}

Precise::Precise(std::complex<double> number, int bits) {
  if (!std::isfinite(number.real()) || !std::isfinite(number.imag())) {
    throw Error("a number is not finite");
  }
  const auto lock = lock_ginac();
  const cln::cl_N exact = cln::complex(cln::cl_R(number.real()), cln::cl_R(number.imag()));
  *this = Precise(in_floats(exact, bits), nothing, bits);
}

Precise Precise::pi(int bits) {
  const auto lock = lock_ginac();
  return {unshared(cln::pi(format_of(bits))), nothing, bits};
}

bool Precise::is_zero() const { return magnitude_ <= error_ + error_margin; }

int Precise::sign() const {
  if (real().is_zero()) {
    return 0;
  }
  return cln::minusp(cln::realpart(value_)) ? -1 : 1;
}

Precise Precise::real() const { return {cln::realpart(value_), error_, bits_}; }

Precise Precise::imag() const { return {cln::imagpart(value_), error_, bits_}; }

Precise Precise::inverse() const {
  if (is_zero()) {
    throw Error("division by zero");
  }
  return {cln::recip(value_), error_ - 2 * magnitude_, bits_};
}

cln::cl_N Precise::without_noise() const {
  return cln::complex(real().is_zero() ? cln::cl_R(0) : cln::realpart(value_),
                      imag().is_zero() ? cln::cl_R(0) : cln::imagpart(value_));
}

std::complex<double> Precise::to_complex() const {
  const auto lock = lock_ginac();
  const cln::cl_N z = without_noise();
  return {cln::double_approx(cln::realpart(z)), cln::double_approx(cln::imagpart(z))};
}

Precise Precise::with_log_error(std::int64_t error) const { return {value_, error, bits_}; }

Precise Precise::operator-() const {
  Precise result = *this;
  result.value_ = -value_;
  return result;
}

Precise conj(const Precise& z) {
  Precise result = z;
  result.value_ = cln::conjugate(z.value_);
  return result;
}

Precise principal_value(Function function, const Precise& z) {
  if (z.bits_ == 0 && function == Function::sqrt && (cln::zerop(z.value_) || z.value_ == 1)) {
    return z;
  }
  const int bits = z.bits_ == 0 ? usual_bits : z.bits_;
  // Noise in the imaginary part must not choose the side of a branch cut.
  const cln::cl_N argument = in_floats(z.without_noise(), bits);
  const cln::cl_N value = value_of_function(function, argument, bits);
  if (z.error_ == Precise::nothing) {
    return {value, Precise::nothing, bits};
  }
  if (function == Function::sqrt) {
    return {value, z.is_zero() ? z.error_ / 2 : z.error_ - z.magnitude_ / 2, bits};
  }
  // The error is the change over that of the argument. A step along the axis stays on a cut.
  const cln::cl_N direction =
      z.real().is_zero() && !z.is_zero() ? cln::complex(0, 1) : cln::cl_N(1);
  const cln::cl_F step =
      cln::scale_float(cln::cl_float(1, format_of(bits)), static_cast<long>(z.error_ + 2));
  const cln::cl_N change = value_of_function(function, argument + direction * step, bits) - value;
  Precise result(value, log_magnitude_of(change), bits);
  if (result.is_zero() && result.error_ > 0 && result.magnitude_ > 0) {
    throw Error(std::string(spelling_of(function).name) + " is infinite there");
  }
  return result;
}

Precise operator+(const Precise& a, const Precise& b) {
  const int bits = common_bits(a.bits_, b.bits_);
  if (is_exact_zero(a) || is_exact_zero(b)) {
    Precise sum = is_exact_zero(a) ? b : a;
    sum.bits_ = bits;
    return sum;
  }
  return {a.value_ + b.value_, std::max(a.error_, b.error_), bits};
}

Precise operator*(const Precise& a, const Precise& b) {
  const int bits = common_bits(a.bits_, b.bits_);
  if (is_exact_zero(a) || is_exact_zero(b)) {
    Precise zero;
    zero.bits_ = bits;
    return zero;
  }
  const std::int64_t error = std::max(std::max(a.magnitude_, a.error_) + b.error_,
                                      std::max(b.magnitude_, b.error_) + a.error_);
  return {a.value_ * b.value_, error, bits};
}

bool operator==(const Precise& a, const Precise& b) {
  return a.error_ == b.error_ && a.magnitude_ == b.magnitude_ && a.value_ == b.value_;
}

} // namespace nlgf
