#include "support/catch.h"

#include "algebra/colour.h"
#include "algebra/point.h"

#include <future>
#include <random>

using namespace nlgf;

namespace {

constexpr Index free_i = Index::named(1, 3);
constexpr Index free_j = Index::named(2, 3);
constexpr Index free_k = Index::named(3, 3);

Expr random_expr(std::mt19937& random, int depth) {
  const std::array indices = {free_i, free_j, free_k, Index::value(2)};
  const auto index = [&] { return indices.at(random() % indices.size()); };
  const Index first = index();
  const Index second = index();
  const auto choice = random() % (depth == 0 ? 5 : 9);
  if (choice < 5) {
    return std::array{Expr(Rational(static_cast<int>(random() % 7) - 3, 2)),
                      imaginary_unit() * sqrt(Expr(6)), symbol("x").inverse(),
                      symbol("M", {first, second}), delta(first, second)}
        .at(choice);
  }
  const Expr a = random_expr(random, depth - 1);
  const Expr b = random_expr(random, depth - 1);
  return choice == 5 ? a + b : (choice == 6 && !first.is_value() ? sum_over(a * b, first) : a * b);
}

} // namespace

TEST_CASE("a context keeps its atoms to itself, and a thread without one is an internal error") {
  const Expr outer = symbol("outer");
  {
    Context context;
    const Context::Scope scope(context);
    CHECK(symbol("inner").to_atom() == AtomId{0});
  }
  CHECK(symbol("outer") == outer);
  CHECK_THROWS_AS(std::async(std::launch::async, [] { return symbol("x"); }).get(), InternalError);
}

TEST_CASE("fractions are exact beyond a machine word") {
  CHECK(Rational(6, -4).to_string() == "-3/2");
  CHECK(Rational(2).pow(100).to_string() == "1267650600228229401496703205376");
  CHECK(Rational(2).pow(100) / Rational(2).pow(99) == 2);
  CHECK(Rational(1, 3).pow(50) + Rational(1, 3).pow(50) == 2 / Rational(3).pow(50));
  CHECK(Rational(2).pow(70) > Rational(3).pow(44));
  CHECK(gcd(Rational(3, 4), Rational(9, 10)) == Rational(3, 20));
  CHECK(Rational::parse("1d-3") == Rational(1, 1000));
  CHECK(Rational::parse(".5") == Rational(1, 2));
  CHECK_FALSE(Rational::parse("1.2.3"));
  CHECK(Rational(-511, 1000000).to_decimal() == "-0.000511");
  CHECK_FALSE(Rational(1, 3).to_decimal());
  CHECK_THROWS_WITH(Rational(0).inverse(), "division by zero");
  CHECK_THROWS_AS(Rational(2).pow(1000000000), Error);
}

TEST_CASE("residues form a field with roots") {
  const Modular x(Rational(-22, 7));
  CHECK(x * 7 == Modular(-22));
  CHECK(x.to_small_rational() == Rational(-22, 7));
  CHECK_FALSE(Modular(-1).sqrt());
  CHECK(*Modular(2).sqrt() * *Modular(3).sqrt() == *Modular(6).sqrt());
  const ExactComplex z(12345, 678);
  const ExactComplex root = *(z * z).sqrt();
  CHECK((root == z || root == -z));
}

TEST_CASE("I and roots of numbers reduce") {
  const Expr i = imaginary_unit();
  CHECK(i * i == -1);
  CHECK(i.inverse() == -i);
  CHECK(sqrt(Expr(6)) * sqrt(Expr(Rational(2, 3))) == 2);
  CHECK(sqrt(Expr(-4)) == 2 * i);
  CHECK(sqrt(symbol("x")).pow(3) == symbol("x") * sqrt(symbol("x")));
}

TEST_CASE("deltas contract, and the names of summed indices do not matter") {
  const auto m = [](Index a, Index b) { return symbol("M", {a, b}); };
  CHECK(sum_over(delta(free_i, free_j) * m(free_j, free_k), free_j) == m(free_i, free_k));
  CHECK(sum_over(sum_over(delta(free_i, free_j), free_i), free_j) == 3);
  CHECK((delta(free_i, Index::value(1)) * delta(free_i, Index::value(2))).is_zero());
  const Expr product = m(free_i, free_j) * symbol("v", {free_i}) * symbol("w", {free_j});
  CHECK(sum_over(sum_over(product, free_i), free_j) == sum_over(sum_over(product, free_j), free_i));
  const Expr trace = sum_over(m(free_i, free_i), free_i);
  CHECK(expand_sums(trace * trace) == expand_sums(trace).pow(2));
  const Index a = Index::named(1, 8);
  const Index b = Index::named(2, 8);
  const Expr symmetric = symbol("v", {a}) * symbol("v", {b});
  CHECK(
      sum_over(sum_over(symmetric * structure_constant(3, a, b, Index::value(3)), a), b).is_zero());
}

TEST_CASE("arithmetic with indices agrees with that of numbers") {
  const ParameterTable none;
  ExactPoint point(none);
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Expr a = random_expr(random, 3);
    const Expr b = random_expr(random, 3);
    std::vector<int> values = {0, 1 + trial % 3, 1 + trial / 3 % 3, 1 + trial / 9 % 3};
    CHECK(point.evaluate(a * b, values) == point.evaluate(a, values) * point.evaluate(b, values));
    CHECK(point.fingerprint(expand_sums(a)) == point.fingerprint(a));
    const ExactComplex summed = point.evaluate(sum_over(a, free_i), values);
    ExactComplex by_hand;
    for (values[1] = 1; values[1] <= 3; ++values[1]) {
      by_hand += point.evaluate(a, values);
    }
    CHECK(summed == by_hand);
  }
}

TEST_CASE("the reciprocal of a sum does not depend on how the sum was made") {
  const Expr a = symbol("first");
  const Expr b = symbol("second");
  CHECK((a + b.inverse()).inverse() == b * (a * b + 1).inverse());
  CHECK((b + a.inverse()).inverse() == a * (a * b + 1).inverse());
  CHECK((a - b).inverse() == -(2 * b - 2 * a).inverse() * 2);
}

TEST_CASE("the differential obeys the chain rule") {
  const Expr x = symbol("x");
  const auto d = [&](const Expr& expr) {
    return differential(expr, [](const Atom& atom) {
      return atom.name == "x" ? std::optional<Expr>(1) : std::nullopt;
    });
  };
  CHECK(d(x.pow(-2)) == -2 * x.pow(-3));
  CHECK(d(function(Function::cos, x * x)) == -2 * x * function(Function::sin, x * x));
  CHECK(d(sqrt(1 - x * x)) == -x / sqrt(1 - x * x));
  CHECK(d(function(Function::atan, x)) == (1 + x * x).inverse());
}

TEST_CASE("SU(3) has Gell-Mann's structure constants") {
  CHECK(structure_constant_entry(3, 1, 2, 3) == 1);
  CHECK(structure_constant_entry(3, 1, 5, 6) == Expr(Rational(-1, 2)));
  CHECK(structure_constant_entry(3, 4, 5, 8) == sqrt(Expr(3)) / 2);
  CHECK(generator_entry(3, 8, 3, 3) == -sqrt(Expr(3)).inverse());
}
