#include "algebra/rational.h"

#include "algebra/store.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/limits.h"

#include <cln/float.h>
#include <cln/integer.h>
#include <cln/integer_io.h>
#include <cln/rational.h>
#include <cln/real.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <limits>
#include <map>
#include <numeric>
#include <vector>

namespace nlgf {

/// Each is stored once, so that == can compare positions.
struct store::LongNumbers {
  std::vector<cln::cl_RA> values;
  std::map<cln::cl_RA, std::int64_t> positions;
};

/// Converts to and from CLN.
struct BigRationals {
  static constexpr std::int64_t largest = std::numeric_limits<std::int64_t>::max();

  static store::LongNumbers& pool() {
    std::shared_ptr<store::LongNumbers>& numbers = store::tables().long_numbers;
    if (!numbers) {
      numbers = std::make_shared<store::LongNumbers>();
    }
    return *numbers;
  }

  static cln::cl_I integer(std::int64_t x) { return cln::cl_I(static_cast<long>(x)); }

  static cln::cl_RA widen(const Rational& x) {
    if (x.is_big()) {
      return pool().values[static_cast<std::size_t>(x.numerator_)];
    }
    return cln::cl_RA(integer(x.numerator_)) / integer(x.denominator_);
  }

  static Rational raw(std::int64_t numerator, std::int64_t denominator) {
    Rational result;
    result.numerator_ = numerator;
    result.denominator_ = denominator;
    return result;
  }

  /// Most denominators are powers of two, which need no division.
  static Rational reduced(std::int64_t top, std::int64_t bottom) {
    if ((bottom & (bottom - 1)) == 0) {
      const int twos = std::countr_zero(static_cast<std::uint64_t>(top | bottom));
      return raw(top >> twos, bottom >> twos);
    }
    const std::int64_t common = std::gcd(top, bottom);
    return raw(top / common, bottom / common);
  }

  [[gnu::noinline]] static Rational sum(const Rational& a, const Rational& b) {
    return narrow(widen(a) + widen(b));
  }
  [[gnu::noinline]] static Rational product(const Rational& a, const Rational& b) {
    return narrow(widen(a) * widen(b));
  }

  static Rational narrow(const cln::cl_RA& x) {
    const cln::cl_I top = cln::numerator(x);
    const cln::cl_I bottom = cln::denominator(x);
    const auto bits = std::max(cln::integer_length(cln::abs(top)), cln::integer_length(bottom));
    if (bits < 64) {
      return raw(cln::cl_I_to_long(top), cln::cl_I_to_long(bottom));
    }
    if (bits > limits::number_bits) {
      throw Error("a number has more than " + std::to_string(limits::number_bits) + " bits");
    }
    auto& [values, positions] = pool();
    const auto [entry, added] = positions.emplace(x, static_cast<std::int64_t>(values.size()));
    if (added) {
      values.push_back(x);
    }
    return raw(entry->second, 0);
  }
};

namespace {

using Big = BigRationals;

bool product_fits(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return !__builtin_mul_overflow(a, b, &result) && result >= -Big::largest;
}

std::optional<Rational> parse_digits(std::string_view digits) {
  if (digits.empty() || !std::ranges::all_of(digits, [](char c) { return c >= '0' && c <= '9'; })) {
    return std::nullopt;
  }
  if (digits.size() > limits::number_bits / 3) {
    throw Error("a number has more than " + std::to_string(limits::number_bits) + " bits");
  }
  if (digits.size() > std::numeric_limits<std::int64_t>::digits10) {
    const auto lock = lock_ginac();
    return Big::narrow(cln::cl_I(std::string(digits).c_str()));
  }
  std::int64_t value = 0;
  for (const char digit : digits) {
    value = value * 10 + (digit - '0');
  }
  return value;
}

/// Takes a leading sign off `text`.
int take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  return negative ? -1 : 1;
}

std::string integer_text(const cln::cl_I& x) {
  const auto lock = lock_ginac();
  // For a long negative number CLN would write its two's complement.
  char* digits = cln::cl_decimal_string(cln::abs(x));
  std::string text = (cln::minusp(x) ? "-" : "") + std::string(digits);
  std::free(digits);
  return text;
}

} // namespace

Rational::Rational(std::int64_t numerator, std::int64_t denominator) {
  *this = Rational(numerator) / Rational(denominator);
}

std::optional<Rational> Rational::parse(std::string_view text) {
  const int sign = take_sign(text);
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    const auto top = parse_digits(text.substr(0, slash));
    const auto bottom = parse_digits(text.substr(slash + 1));
    if (!top || !bottom || bottom->is_zero()) {
      return std::nullopt;
    }
    return sign * *top / *bottom;
  }
  std::int64_t exponent = 0;
  if (const std::size_t mark = text.find_first_of("eEdD"); mark != std::string_view::npos) {
    std::string_view tail = text.substr(mark + 1);
    const int exponent_sign = take_sign(tail);
    const auto size = parse_digits(tail);
    if (!size) {
      return std::nullopt;
    }
    if (*size > limits::exponent) {
      throw Error("an exponent is beyond " + std::to_string(limits::exponent));
    }
    exponent = exponent_sign * size->numerator_;
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t dot = digits.find('.'); dot != std::string::npos) {
    digits.erase(dot, 1);
    exponent -= static_cast<std::int64_t>(digits.size() - dot);
  }
  const auto mantissa = parse_digits(digits);
  if (!mantissa) {
    return std::nullopt;
  }
  return sign * *mantissa * Rational(10).pow(static_cast<int>(exponent));
}

int Rational::big_sign() const { return cln::minusp(Big::widen(*this)) ? -1 : 1; }

Rational Rational::numerator() const {
  return is_big() ? Big::narrow(cln::numerator(Big::widen(*this))) : numerator_;
}

Rational Rational::denominator() const {
  return is_big() ? Big::narrow(cln::denominator(Big::widen(*this))) : denominator_;
}

Rational Rational::inverse() const {
  if (is_zero()) {
    throw Error("division by zero");
  }
  if (is_big()) {
    return Big::narrow(cln::recip(Big::widen(*this)));
  }
  return numerator_ < 0 ? Big::raw(-denominator_, -numerator_) : Big::raw(denominator_, numerator_);
}

Rational Rational::pow(int exponent) const { return integer_power(*this, exponent); }

std::optional<std::int64_t> Rational::to_integer() const {
  return denominator_ == 1 ? std::optional(numerator_) : std::nullopt;
}

double Rational::to_double() const {
  if (is_big()) {
    const auto lock = lock_ginac();
    return cln::double_approx(Big::widen(*this));
  }
  return static_cast<double>(numerator_) / static_cast<double>(denominator_);
}

std::string Rational::to_string() const {
  if (!is_integer()) {
    return numerator().to_string() + "/" + denominator().to_string();
  }
  return is_big() ? integer_text(cln::numerator(Big::widen(*this))) : std::to_string(numerator_);
}

std::optional<std::string> Rational::to_decimal() const {
  Rational scaled = abs();
  std::size_t places = 0;
  for (; !scaled.is_integer(); ++places, scaled *= 10) {
    const Rational bottom = scaled.denominator();
    if (const std::uint64_t digit = bottom.remainder(10); digit % 2 != 0 && digit != 5) {
      return std::nullopt;
    }
  }
  std::string digits = scaled.to_string();
  if (places > 0) {
    digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
    digits.insert(digits.size() - places, ".");
  }
  return (sign() < 0 ? "-" : "") + digits;
}

std::uint64_t Rational::remainder(std::uint64_t modulus) const {
  const auto m = static_cast<std::int64_t>(modulus);
  if (is_big()) {
    return cln::cl_I_to_ulong(cln::mod(cln::numerator(Big::widen(*this)), Big::integer(m)));
  }
  const std::int64_t rest = numerator_ % m;
  return static_cast<std::uint64_t>(rest < 0 ? rest + m : rest);
}

std::uint64_t Rational::hash() const {
  if (is_big()) {
    return cln::equal_hashcode(Big::widen(*this));
  }
  return hash_combine(static_cast<std::uint64_t>(numerator_) * 1000003U,
                      static_cast<std::uint64_t>(denominator_) << 32U);
}

Rational operator+(const Rational& a, const Rational& b) {
  std::int64_t left = a.numerator_;
  std::int64_t right = b.numerator_;
  std::int64_t bottom = a.denominator_;
  std::int64_t top = 0;
  if (!a.is_big() && !b.is_big() &&
      (a.denominator_ == b.denominator_ ||
       (product_fits(a.numerator_, b.denominator_, left) &&
        product_fits(b.numerator_, a.denominator_, right) &&
        product_fits(a.denominator_, b.denominator_, bottom))) &&
      !__builtin_add_overflow(left, right, &top) && top >= -Big::largest) {
    return Big::reduced(top, bottom);
  }
  return Big::sum(a, b);
}

Rational Rational::product(Rational a, Rational b) {
  std::int64_t top = 0;
  std::int64_t bottom = 0;
  if (!a.is_big() && !b.is_big() && product_fits(a.numerator_, b.numerator_, top) &&
      product_fits(a.denominator_, b.denominator_, bottom)) {
    return Big::reduced(top, bottom);
  }
  return Big::product(a, b);
}

std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
  if (a.is_big() || b.is_big()) {
    return cln::compare(Big::widen(a), Big::widen(b)) <=> 0;
  }
  return __int128_t{a.numerator_} * b.denominator_ <=> __int128_t{b.numerator_} * a.denominator_;
}

Rational gcd(const Rational& a, const Rational& b) {
  std::int64_t bottom = 0;
  if (!a.is_big() && !b.is_big() &&
      product_fits(a.denominator_ / std::gcd(a.denominator_, b.denominator_), b.denominator_,
                   bottom)) {
    return Big::raw(std::gcd(a.numerator_, b.numerator_), bottom);
  }
  const cln::cl_RA x = Big::widen(a);
  const cln::cl_RA y = Big::widen(b);
  return Big::narrow(cln::cl_RA(cln::gcd(cln::numerator(x), cln::numerator(y))) /
                     cln::lcm(cln::denominator(x), cln::denominator(y)));
}

} // namespace nlgf
