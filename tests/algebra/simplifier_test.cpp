#include "support/catch.h"

#include "algebra/calculus.h"
#include "algebra/point.h"
#include "algebra/simplifier.h"

using namespace nlgf;

namespace {

Expr derive(ParameterTable& table, const std::string& name, const Expr& value) {
  table.add({.name = name, .role = ParameterRole::derived, .definitions = {{{}, value}}});
  return symbol(name);
}

Expr input(ParameterTable& table, const std::string& name, int value, bool complex = false) {
  const Expr number = complex ? value * (3 + 4 * imaginary_unit()) / 5 : Expr(value);
  table.add({.name = name, .definitions = {{{}, number}}, .complex = complex});
  return symbol(name);
}

Expr entry(const std::string& name, int row, int column, bool conjugated = false) {
  return symbol(name, {Index::value(row), Index::value(column)}, conjugated);
}

/// The 3 x 3 problem of this kind, and the entries of its defining equation that must vanish.
std::vector<Expr> add_diagonalisation(ParameterTable& table, Diagonalisation::Kind kind) {
  using enum Diagonalisation::Kind;
  const Expr a = input(table, "a", 30);
  const Expr b = input(table, "b", 50);
  const Expr z = input(table, "z", 7, true);
  const Expr w = input(table, "w", 3, true);
  const Expr lower = kind == hermitian ? table.conjugate(z) : (kind == symmetric ? z : w);
  Diagonalisation problem{kind, {{a, z, 2}, {lower, b, 1}, {2, 1, a + b}}};
  table.add({.name = "m", .role = ParameterRole::derived, .ranges = {3}});
  problem.mass = symbol("m", {Index::leg(1, 0, 3)});
  for (const std::string name : {"U", "V"}) {
    table.add({name, ParameterRole::derived, {3, 3}, {}, true, MatrixKind::unitary});
    if (name == "U" || kind == general) {
      problem.mixings.push_back(symbol(name, {Index::leg(1, 0, 3), Index::leg(1, 1, 3)}));
    }
  }
  table.diagonalisations.push_back(problem);
  std::vector<Expr> equations;
  for (int k = 0; k < 9; ++k) {
    const Expr mass = symbol("m", {Index::value(k / 3 + 1)}).pow(kind == hermitian ? 2 : 1);
    Expr sum = k / 3 == k % 3 ? -mass : 0;
    for (std::size_t n = 0; n < 9; ++n) {
      sum += entry("U", k / 3 + 1, static_cast<int>(n / 3) + 1, kind != hermitian) *
             problem.matrix[n / 3][n % 3] *
             entry(kind == general ? "V" : "U", k % 3 + 1, static_cast<int>(n % 3) + 1, true);
    }
    equations.push_back(sum);
  }
  return equations;
}

} // namespace

TEST_CASE("a derived parameter is a relation") {
  ParameterTable table;
  const Expr w = input(table, "MW", 80);
  const Expr z = input(table, "MZ", 91);
  const Expr c = derive(table, "CW", w / z);
  const Expr s = derive(table, "SW", sqrt(1 - c * c));
  Simplifier simplifier(table);
  CHECK(simplifier.is_zero(z * z * s * s - z * z + w * w));
  CHECK_FALSE(simplifier.is_zero(z * z * s * s - z * z - w * w));
  CHECK(simplifier.simplify(c / s + s / c) == (s * c).inverse());
  CHECK(simplifier.simplify(1 - 2 * s * s) == c * c - s * s);
  CHECK(simplifier.simplify(3 * c * c - s * s) == 3 - 4 * s * s);
  CHECK(simplifier.simplify(w * w * (1 + s * s / (c * c))) == z * z);
}

TEST_CASE("sums, differences and doubles of angles are found") {
  ParameterTable table;
  const Expr alpha = input(table, "alpha", 1);
  const Expr tb = input(table, "TB", 2);
  const Expr beta = function(Function::atan, tb);
  const Expr sa = derive(table, "SA", function(Function::sin, alpha));
  const Expr ca = derive(table, "CA", function(Function::cos, alpha));
  const Expr sb = derive(table, "SB", function(Function::sin, beta));
  const Expr cb = derive(table, "CB", function(Function::cos, beta));
  const Expr sba = derive(table, "SBA", function(Function::sin, beta - alpha));
  const Expr c2a = derive(table, "C2A", function(Function::cos, 2 * alpha));
  const Expr half = derive(table, "half", function(Function::sin, beta / 2));
  Simplifier simplifier(table);
  CHECK(simplifier.simplify((sb * ca - cb * sa) * (1 - 2 * sa * sa)) == sba * c2a);
  CHECK(simplifier.simplify(sb / cb) == tb);
  CHECK(simplifier.is_zero(1 - 2 * half * half - cb));
  CHECK_FALSE(simplifier.is_zero(sba - sb * ca - cb * sa));
}

TEST_CASE("unitarity is used, by rows and by columns") {
  ParameterTable table;
  table.add({.name = "V", .ranges = {2, 2}, .complex = true, .matrix = MatrixKind::unitary});
  const Index i = Index::leg(0, 0, 2);
  const Index j = Index::leg(1, 0, 2);
  const Index n = Index::named(1, 2);
  Simplifier simplifier(table);
  const Expr rows = sum_over(symbol("V", {i, n}) * symbol("V", {j, n}, true), n);
  const Expr columns = sum_over(symbol("V", {n, i}) * symbol("V", {n, j}, true), n);
  CHECK(simplifier.simplify(rows) == delta(i, j));
  CHECK(simplifier.simplify(expand_sums(columns)) == delta(i, j));
  CHECK_FALSE(
      simplifier.is_zero(sum_over(symbol("V", {i, n}) * symbol("V", {j, n}), n) - delta(i, j)));
}

TEST_CASE("the zero test knows the Fierz identity of SU(3)") {
  const ParameterTable none;
  Simplifier simplifier(none);
  const auto leg = [](std::size_t position) { return Index::leg(position, 0, 3); };
  const Index a = Index::named(1, 8);
  const Expr pair = sum_over(generator(3, a, leg(0), leg(1)) * generator(3, a, leg(2), leg(3)), a);
  const Expr crossed = delta(leg(0), leg(3)) * delta(leg(2), leg(1));
  const Expr straight = delta(leg(0), leg(1)) * delta(leg(2), leg(3));
  CHECK(simplifier.is_zero(pair - crossed / 2 + straight / 6));
  CHECK_FALSE(simplifier.is_zero(pair - crossed / 2 + straight / 4));
}

TEST_CASE("common factors of polynomials cancel") {
  const Expr x = symbol("x");
  const Expr y = symbol("y");
  CHECK(cancelled_ratio(x * x - y * y, 2 * x + 2 * y) == (x - y) / 2);
  const ParameterTable none;
  CHECK(Simplifier(none).simplify(x / (x + y) + y / (x + y)) == 1);
}

TEST_CASE("masses and mixings solve their defining equation") {
  using enum Diagonalisation::Kind;
  ParameterTable table;
  const std::vector<Expr> equations =
      add_diagonalisation(table, GENERATE(hermitian, symmetric, general));
  ExactPoint exact(table, {.solve_mixings = true});
  ExactPoint unsolved(table);
  NumericPoint numeric(table);
  for (const Expr& equation : equations) {
    CHECK(exact.evaluate(equation).is_zero());
    CHECK_FALSE(unsolved.evaluate(equation).is_zero());
    CHECK(std::abs(numeric.evaluate(equation)) < 1e-9);
  }
  CHECK(numeric.evaluate(symbol("m", {Index::value(1)})).real() <
        numeric.evaluate(symbol("m", {Index::value(2)})).real());
}
