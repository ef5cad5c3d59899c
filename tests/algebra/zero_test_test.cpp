// The zero test against GiNaC's multi-precision numbers, on random formulas.

#include "support/catch.h"

#include "algebra/formula.h"
#include "algebra/zero_test.h"
#include "base/hash.h"

#include <ginac/numeric.h>
#include <ginac/operators.h>

namespace nlgf {
namespace {

using GiNaC::numeric;

/// A formula, and its value at the default numbers as GiNaC alone finds it.
struct Sample {
  Expr formula;
  numeric value;
};

bool is_tiny(const numeric& x) { return GiNaC::abs(x) < numeric(10).power(-60); }

/// Rounding noise must not choose the side of a branch cut.
numeric chopped(const numeric& z) {
  const auto part = [](const numeric& x) { return is_tiny(x) ? numeric(0) : x; };
  return part(z.real()) + GiNaC::I * part(z.imag());
}

Sample operator+(const Sample& a, const Sample& b) {
  return {a.formula + b.formula, chopped(a.value + b.value)};
}
Sample operator-(const Sample& a, const Sample& b) {
  return {a.formula - b.formula, chopped(a.value - b.value)};
}
Sample operator*(const Sample& a, const Sample& b) {
  return {a.formula * b.formula, chopped(a.value * b.value)};
}
Sample operator/(const Sample& a, const Sample& b) {
  return {a.formula / b.formula, chopped(a.value / b.value)};
}

Sample fraction(int top, int bottom = 1) {
  return {Rational(top, bottom), numeric(top, bottom) * numeric("1.0")};
}

Sample of(const std::string& name, const Sample& x) {
  using Function = const numeric (*)(const numeric&);
  static const std::map<std::string, Function> functions = {
      {"sqrt", GiNaC::sqrt}, {"sin", GiNaC::sin},   {"cos", GiNaC::cos},   {"exp", GiNaC::exp},
      {"log", GiNaC::log},   {"asin", GiNaC::asin}, {"acos", GiNaC::acos}, {"atan", GiNaC::atan}};
  if (GiNaC::abs(x.value) > 50 || is_tiny(x.value)) {
    throw Error("out of the range of this test");
  }
  return {function(function_named(name).value(), x.formula), chopped(functions.at(name)(x.value))};
}

/// Draws a model's parameters, and differences that vanish on some branches or on all.
class Formulas {
public:
  explicit Formulas(std::uint64_t seed) : seed_(seed) {
    const Sample i{imaginary_unit(), GiNaC::I};
    for (int k = 0; k < 3; ++k) {
      leaves_.push_back(declared(fraction(pick(2) == 0 ? 17 + pick(250) : -17 - pick(250), 101)));
    }
    leaves_.push_back(declared(fraction(pick(200) - 99, 103) + i * fraction(pick(200) + 7, 107)));
    const Sample c = fraction(20, 29);
    const Sample s = fraction(21, 29);
    const Sample determinant = fraction(pick(2) == 0 ? 1 : -1);
    orthogonal_ = matrix("R", {c, s, fraction(-1) * s * determinant, c * determinant});
    const Sample phase = fraction(5, 13) + i * fraction(12, 13);
    unitary_ = matrix("U", {c * phase, s, fraction(-1) * s * i, c * i / phase});
    leaves_.insert(leaves_.end(), {orthogonal_[0], unitary_[0], of("sqrt", fraction(37)),
                                   fraction(2) + i * of("sqrt", fraction(41))});
  }

  Sample difference() {
    const Sample x = any(2);
    const Sample y = any(1);
    const Sample one = fraction(1);
    switch (pick(14)) {
    case 0:
      return of("sqrt", x * x) - x;
    case 1:
      return of("sqrt", x) * of("sqrt", y) - of("sqrt", x * y);
    case 2:
      return x - conjugate(x);
    case 3:
      return conjugate(of("sqrt", x)) - of("sqrt", conjugate(x));
    case 4:
      return of("sqrt", one - of("sin", x) * of("sin", x)) - of("cos", x);
    case 5:
      return of("asin", of("sin", x)) - x;
    case 6:
      return of("log", x * y) - of("log", x) - of("log", y);
    case 7:
      return of("sqrt", x + y + fraction(2) * of("sqrt", x * y)) - of("sqrt", x) - of("sqrt", y);
    case 8:
      return of("cos", of("atan", x)) * of("sqrt", one + x * x) - one;
    case 9:
      return of("sqrt", (one + of("cos", x)) / fraction(2)) - of("cos", x / fraction(2));
    case 10:
      return x * (orthogonal_[0] - orthogonal_[3]);
    case 11: {
      const Sample determinant = unitary_[0] * unitary_[3] - unitary_[1] * unitary_[2];
      return x * (determinant * (pick(2) == 0 ? conjugate(determinant) : determinant) - one);
    }
    case 12:
      return of("exp", of("log", x) / fraction(2)) - of("sqrt", x);
    default:
      return conjugate(conjugate(x) * y) - x * conjugate(y);
    }
  }

  ParameterTable table;

private:
  int pick(int count) {
    seed_ = hash_combine(seed_, 1);
    return static_cast<int>(seed_ % static_cast<std::uint64_t>(count));
  }

  Sample conjugate(const Sample& x) const {
    return {table.conjugate(x.formula), x.value.real() - GiNaC::I * x.value.imag()};
  }

  /// A new parameter, as a model file would declare it.
  Sample declared(const Sample& x) {
    const std::string name = "p" + std::to_string(pick(1000000));
    const bool derived = !table.dependencies(x.formula).empty();
    table.add({.name = name,
               .role = derived ? ParameterRole::derived : ParameterRole::input,
               .definitions = {{{}, x.formula}},
               .complex = table.conjugate(x.formula) != x.formula});
    return {symbol(name), x.value};
  }

  std::vector<Sample> matrix(const std::string& name, std::vector<Sample> entries) {
    Parameter& added =
        table.add({.name = name,
                   .ranges = {2, 2},
                   .complex = name == "U",
                   .matrix = name == "U" ? MatrixKind::unitary : MatrixKind::orthogonal});
    for (std::size_t k = 0; k < entries.size(); ++k) {
      const Indices indices = {Index::value(k < 2 ? 1 : 2), Index::value(k % 2 == 0 ? 1 : 2)};
      added.definitions.push_back({indices, entries[k].formula});
      entries[k].formula = symbol(name, indices);
    }
    return entries;
  }

  Sample any(int depth) {
    if (depth == 0) {
      return leaves_[static_cast<std::size_t>(pick(2) == 0 ? pick(3) : pick(8))];
    }
    Sample x = any(depth - 1);
    const std::array<const char*, 8> functions = {"sqrt", "sqrt", "sin",  "cos",
                                                  "log",  "asin", "acos", "atan"};
    switch (pick(7)) {
    case 0:
      return x + any(depth - 1);
    case 1:
      return x * any(depth - 1);
    case 2:
      return conjugate(x);
    case 3:
      return table.dependencies(x.formula).empty() ? x : declared(x);
    case 4:
      return x;
    default:
      return of(functions.at(static_cast<std::size_t>(pick(8))), x);
    }
  }

  std::uint64_t seed_;
  std::vector<Sample> leaves_;
  std::vector<Sample> orthogonal_;
  std::vector<Sample> unitary_;
};

} // namespace

TEST_CASE("the zero test agrees with multi-precision numbers on random formulas") {
  GiNaC::Digits = 100;
  const char* const wanted = std::getenv("NLGF_TEST_SAMPLES");
  const std::uint64_t count = wanted != nullptr ? std::stoull(wanted) : 400;
  std::uint64_t zeros = 0;
  std::uint64_t others = 0;
  std::uint64_t misjudged_modulo_p = 0;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    Formulas formulas(seed);
    std::optional<Sample> sample;
    try {
      sample = formulas.difference();
    } catch (const std::exception&) {
      continue; // It has met a pole, or grown too large.
    }
    INFO("seed " << seed << ": " << to_string(sample->formula));
    const bool zero = is_tiny(sample->value);
    ++(zero ? zeros : others);
    const Complex expected(sample->value.real().to_double(), sample->value.imag().to_double());
    CHECK(std::abs(NumericPoint(formulas.table).evaluate(sample->formula) - expected) <=
          1e-13 * std::abs(expected));
    ZeroTest test(formulas.table);
    CHECK(test.is_zero_near_defaults(sample->formula) == zero);
    CHECK((zero || !test.is_zero(sample->formula)));
    misjudged_modulo_p += test.point().vanishes(sample->formula) != zero ? 1 : 0;
  }
  // The formulas must be of both kinds, and hard enough that an exact point alone fails them.
  CHECK(zeros > count / 4);
  CHECK(others > count / 8);
  CHECK(misjudged_modulo_p > count / 10);
}

TEST_CASE("no remainder is too small or too special to be seen") {
  ParameterTable table;
  table.add({.name = "a", .definitions = {{{}, 2}}});
  const Expr a = symbol("a");
  ZeroTest test(table);
  const Rational prime(static_cast<std::int64_t>(Modular::prime));
  CHECK_FALSE(test.is_zero(a * prime));
  CHECK_FALSE(test.is_zero(a * prime.inverse()));
  const Expr tiny = Rational(10).pow(-300);
  CHECK_FALSE(test.is_zero(sqrt(1 + tiny * a) - 1 - tiny * a / 2));
  CHECK_FALSE(test.is_zero_near_defaults(function(Function::log, 1 + tiny * a) - tiny * a));
  CHECK(
      test.is_zero(function(Function::exp, function(Function::log, 1 + tiny * a)) - 1 - tiny * a));
  CHECK(test.is_zero(function(Function::cos, symbol("Pi") / 5) - (1 + sqrt(Expr(5))) / 4));
}

} // namespace nlgf
