#include "algebra/formula.h"
#include "support/catch.h"

#include <random>

namespace nlgf {
namespace {

/// Multiplies a formula out again, with its summed indices as named ones until their sum closes.
Expr multiplied_back(const Formula& formula) {
  const auto opened = [](Index index) {
    return index.role == Index::Role::summed ? Index::named(index.id, index.range) : index;
  };
  Expr sum;
  for (const Product& product : formula) {
    Expr term = product.coefficient;
    for (const Factor& factor : product.factors) {
      Expr base = multiplied_back(factor.bracket);
      if (factor.atom) {
        Atom copy = atom(*factor.atom);
        std::ranges::transform(copy.indices, copy.indices.begin(), opened);
        base = Expr(intern(copy));
      }
      for (const Index index : factor.summed) {
        base = sum_over(base, opened(index));
      }
      term *= base.pow(factor.exponent);
    }
    sum += term;
  }
  return sum;
}

Expr random_coefficient(std::mt19937& random) {
  const Index i = Index::leg(0, 0, 3);
  const Index n = Index::named(0, 3);
  const std::vector<Expr> factors{imaginary_unit(),
                                  sqrt(Expr(2)),
                                  symbol("a"),
                                  symbol("a").inverse(),
                                  symbol("b"),
                                  symbol("b").pow(-2),
                                  symbol("c"),
                                  symbol("a") - symbol("c"),
                                  symbol("b") + 1,
                                  symbol("m", {i}),
                                  delta(i, Index::leg(1, 0, 3)),
                                  sum_over(symbol("U", {i, n}) * symbol("m", {n}), n)};
  Expr sum;
  for (auto terms = random() % 5 + 1; terms > 0; --terms) {
    Expr term = Rational(static_cast<int>(random() % 7) - 3, static_cast<int>(random() % 4) + 1);
    for (auto count = random() % 5; count > 0; --count) {
      term *= factors[random() % factors.size()];
    }
    sum += term;
  }
  return sum;
}

} // namespace

TEST_CASE("formulas read as a physicist types them") {
  const Expr s = symbol("SW");
  const Expr c = symbol("CW");
  const Expr e = symbol("EL");
  const Expr x = symbol("x");
  const Expr y = symbol("y");
  CHECK(to_string(Expr()) == "0");
  CHECK(to_string(Rational(-1, 2)) == "-1/2");
  CHECK(to_string(imaginary_unit() * e * (c / s - s / c) / 2) == "I*EL*(CW^2 - SW^2)/(2*CW*SW)");
  CHECK(to_string(1 - symbol("Galpha").pow(2) / symbol("xiW")) == "1 - Galpha^2/xiW");
  CHECK(to_string(e / (sqrt(Expr(2)) * s)) == "EL/(sqrt(2)*SW)");
  CHECK(to_string((c / s - s / c).pow(2)) == "(CW^2 - SW^2)^2/(CW^2*SW^2)");
  CHECK(to_string(x - 1) == "x - 1");
  CHECK(to_string(-x - y) == "-x - y");
  CHECK(to_string(e / (x + y)) == "EL/(x + y)");
  CHECK(to_string((c * c - s * s) * (x + y)) == "(CW^2 - SW^2)*(x + y)");
  CHECK(to_string((1 + e) * (c + x + y)) == "(1 + EL)*(CW + x + y)");
  CHECK(to_string(1 + e * s * x + e * s * y) == "1 + EL*SW*(x + y)");
}

TEST_CASE("summed indices stay under their sum") {
  const Index i = Index::leg(0, 0, 3);
  const Index n = Index::named(0, 3);
  const Expr sum = sum_over(symbol("U", {i, n}, true) * symbol("m", {n}), n);
  CHECK(to_string(symbol("g") * (symbol("m", {i}) - 2 * sum)) ==
        "g*(m[i1] - 2*sum[n1: 3](conj(U[i1,n1])*m[n1]))");
  CHECK(common_factor({symbol("g") * sum, symbol("g") * sum * 2}) == symbol("g"));
}

TEST_CASE("the order of print does not follow the order of first use") {
  const Expr late = symbol("order_z");
  const Expr early = symbol("order_a");
  CHECK(to_string(late + early) == "order_a + order_z");
  CHECK(to_string(late * early) == "order_a*order_z");
}

TEST_CASE("a common factor takes out the phase, the sign and a delta") {
  const Expr front = -imaginary_unit() * delta(Index::leg(0, 0, 3), Index::leg(1, 0, 3)) / 2;
  const std::vector<Expr> parts{Expr(), front, -3 * front * symbol("x")};
  CHECK(common_factor(parts) == front);
  CHECK(without_factor(parts[2], front) == -3 * symbol("x"));
  CHECK(common_factor({Expr()}) == Expr(1));
}

TEST_CASE("a layout keeps the value") {
  std::mt19937 random(1);
  for (int round = 0; round < 2000; ++round) {
    const Expr a = random_coefficient(random);
    const Expr b = random_coefficient(random);
    INFO(to_string(a));
    REQUIRE(multiplied_back(lay_out(a)) == a);
    const Expr factor = common_factor({a, b});
    REQUIRE(factor * without_factor(a, factor) == a);
  }
}

} // namespace nlgf
