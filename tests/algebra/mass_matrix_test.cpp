#include "support/catch.h"

#include "algebra/point.h"
#include "base/hash.h"

namespace nlgf {
namespace {

using MatrixEntries = std::vector<std::vector<Expr>>;
using enum Diagonalisation::Kind;

Expr entry_of(const std::string& name, std::size_t row, std::size_t column, bool conj = false) {
  return symbol(
      name, {Index::value(static_cast<int>(row) + 1), Index::value(static_cast<int>(column) + 1)},
      conj);
}

Expr mass_of_state(std::size_t k) { return symbol("m", {Index::value(static_cast<int>(k) + 1)}); }

ParameterTable diagonalising(Diagonalisation::Kind kind, const MatrixEntries& matrix,
                             MatrixKind mixing = MatrixKind::unitary) {
  const auto n = static_cast<int>(matrix.size());
  const Indices both = {Index::leg(1, 0, n), Index::leg(1, 1, n)};
  ParameterTable table;
  table.add({.name = "m", .role = ParameterRole::derived, .ranges = {n}});
  Diagonalisation problem{kind, matrix, symbol("m", {both[0]})};
  for (const std::string name : {"U", "V"}) {
    table.add({.name = name,
               .role = ParameterRole::derived,
               .ranges = {n, n},
               .complex = mixing == MatrixKind::unitary,
               .matrix = mixing});
    if (name == "U" || kind == general) {
      problem.mixings.push_back(symbol(name, both));
    }
  }
  table.diagonalisations = {problem};
  return table;
}

/// The defining equations, and the unitarity of the mixing matrices, must hold to the last bit.
void check_solution(Diagonalisation::Kind kind, const MatrixEntries& matrix) {
  const ParameterTable table = diagonalising(kind, matrix);
  NumericPoint point(table);
  const std::string right = kind == general ? "V" : "U";
  const std::size_t n = matrix.size();
  for (std::size_t k = 0; k < n * n; ++k) {
    const std::size_t a = k / n;
    const std::size_t b = k % n;
    Expr rebuilt;
    Expr overlap;
    for (std::size_t s = 0; s < n; ++s) {
      rebuilt += entry_of("U", s, a, kind == hermitian) *
                 mass_of_state(s).pow(kind == hermitian ? 2 : 1) * entry_of(right, s, b);
      overlap += entry_of("U", a, s) * entry_of("U", b, s, true) +
                 entry_of(right, a, s) * entry_of(right, b, s, true);
    }
    CHECK(point.evaluate(rebuilt - matrix[a][b]) == 0.0);
    CHECK(point.evaluate(overlap - (a == b ? 2 : 0)) == 0.0);
    CHECK(point.evaluate(mass_of_state(std::max(a, b)) - mass_of_state(a)).real() >= 0);
  }
}

} // namespace

TEST_CASE("a seesaw keeps every digit") {
  // m2 = (sqrt(M^2 + 4 d^2) + M)/2, m1 = d^2/m2 and tan(theta) = d/m2 have no cancellation.
  const int decades = GENERATE(2, 8, 14, 60);
  const Rational heavy = Rational(10).pow(2 + decades);
  const ParameterTable table = diagonalising(symmetric, {{0, 100}, {100, heavy}});
  const double m2 = (std::hypot(heavy.to_double(), 200) + heavy.to_double()) / 2;
  NumericPoint point(table);
  const auto ratio = [&](const Expr& expr, double expected) {
    return std::abs(point.evaluate(expr)) / expected - 1;
  };
  CHECK(std::abs(ratio(mass_of_state(0), 1e4 / m2)) < 1e-15);
  CHECK(std::abs(ratio(mass_of_state(1), m2)) < 1e-15);
  CHECK(std::abs(ratio(entry_of("U", 0, 1), std::sin(std::atan(100 / m2)))) < 1e-15);
}

TEST_CASE("degenerate, massless and hierarchical states get a unitary basis") {
  const Expr i = imaginary_unit();
  const Expr small = Rational(10).pow(-9);
  check_solution(symmetric, {{0, 3, 4}, {3, 0, 0}, {4, 0, 0}});
  check_solution(symmetric, {{0, i, 0, 0}, {i, 0, 0, 0}, {0, 0, 0, 1}, {0, 0, 1, 0}});
  check_solution(symmetric, {{0, 10, 0}, {10, 0, 1000}, {0, 1000, small}});
  check_solution(general, {{1, 1, 1}, {1, 1, 1}, {1, 1, 1}});
  check_solution(general, {{0, small, 0}, {small * i, 0, 1}, {0, 1, 1000}});
  check_solution(general, {{0, 0}, {0, 0}});
  check_solution(general, {{Rational(1, 3), 0}, {0, sqrt(Expr(2))}});
  check_solution(hermitian, {{Rational(1, 3), 0}, {0, sqrt(Expr(2))}});
  check_solution(hermitian, {{2, i, 0}, {-i, 2, 0}, {0, 0, 1}});
}

TEST_CASE("a matrix that is diagonal already loses no precision") {
  const ParameterTable table = diagonalising(hermitian, {{1, 0}, {0, 2}});
  const Expr tiny = Rational(10).pow(-200);
  const Expr third = Rational(1, 3);
  CHECK(NumericPoint(table).evaluate(entry_of("U", 0, 0) * (third + tiny) - third).real() ==
        Approx(1e-200).scale(0).epsilon(1e-12));
}

TEST_CASE("random mass matrices are solved") {
  const Diagonalisation::Kind kind = GENERATE(hermitian, symmetric, general);
  const std::size_t n = GENERATE(3U, 6U);
  MatrixEntries matrix(n, std::vector<Expr>(n));
  const auto draw = [](std::size_t k) { return static_cast<int>(hash_combine(7, k) % 19) - 9; };
  for (std::size_t k = 0; k < n * n; ++k) {
    const std::size_t a = k / n;
    const std::size_t b = k % n;
    matrix[a][b] = draw(2 * k) + imaginary_unit() * draw(2 * k + 1);
    if (kind != general && b < a) {
      matrix[a][b] = kind == symmetric ? matrix[b][a] : ParameterTable().conjugate(matrix[b][a]);
    } else if (kind == hermitian && a == b) {
      matrix[a][b] = 100 + draw(k);
    }
  }
  check_solution(kind, matrix);
}

TEST_CASE("a mass matrix without a solution says why") {
  const auto mass = [](const ParameterTable& table) {
    return NumericPoint(table).evaluate(mass_of_state(0));
  };
  const Expr tiny = Rational(10).pow(-30);
  CHECK_THROWS_WITH(mass(diagonalising(hermitian, {{-tiny, 0}, {0, 1}})),
                    Catch::Contains("negative mass squared"));
  CHECK_THROWS_WITH(mass(diagonalising(hermitian, {{5, 1}, {2, 5}})),
                    Catch::Contains("not hermitian"));
  CHECK_THROWS_WITH(mass(diagonalising(symmetric, {{5, 1}, {2, 5}})),
                    Catch::Contains("not symmetric"));
  CHECK_THROWS_WITH(mass(diagonalising(symmetric, {{0, 1}, {1, 5}}, MatrixKind::orthogonal)),
                    Catch::Contains("complex mixing"));
}

TEST_CASE("an exact point says when it leaves a mass matrix unsolved") {
  const std::size_t n = GENERATE(3U, 12U);
  MatrixEntries matrix(n, std::vector<Expr>(n));
  for (std::size_t k = 0; k < n * n; ++k) {
    matrix[k / n][k % n] = entry_of("a", std::min(k / n, k % n), std::max(k / n, k % n));
  }
  const ParameterTable table = diagonalising(hermitian, matrix);
  ExactPoint point(table, {.solve_mixings = true});
  Expr trace;
  for (std::size_t k = 0; k < n; ++k) {
    trace += matrix[k][k] - mass_of_state(k).pow(2);
  }
  CHECK(point.has_unsolved_mixing() == (n == 12));
  CHECK(point.vanishes(trace) == (n == 3));
}

} // namespace nlgf
