#include "algebra/exact_eigen.h"

#include "base/hash.h"

#include <algorithm>
#include <limits>

namespace nlgf {
namespace {

using ExactColumn = Column<ExactComplex>;
using ExactMatrix = Matrix<ExactComplex>;

/// The hermitian matrix whose eigenvalues are the squared masses: M, or M^dagger M.
ExactMatrix squared_masses(Diagonalisation::Kind kind, const ExactMatrix& m) {
  if (kind == Diagonalisation::Kind::hermitian) {
    return m;
  }
  ExactMatrix result(m.size(), ExactColumn(m.size()));
  for (const ExactColumn& row : m) {
    for (std::size_t k = 0; k < m.size(); ++k) {
      result[k] = plus_multiple(std::move(result[k]), conj(row[k]), row);
    }
  }
  return result;
}

/// Coefficients from the constant up, without zeros at the top.
using ModularPolynomial = std::vector<Modular>;

void make_monic(ModularPolynomial& p) {
  while (!p.empty() && p.back().is_zero()) {
    p.pop_back();
  }
  const Modular scale = p.empty() ? Modular() : p.back().inverse();
  for (Modular& coefficient : p) {
    coefficient *= scale;
  }
}

/// Leaves the remainder in `a`, and returns the quotient.
ModularPolynomial divide_by_monic(ModularPolynomial& a, const ModularPolynomial& monic) {
  ModularPolynomial quotient(std::max(a.size() + 1, monic.size()) - monic.size());
  for (; a.size() >= monic.size(); a.pop_back()) {
    const std::size_t shift = a.size() - monic.size();
    quotient[shift] = a.back();
    for (std::size_t k = 0; k < monic.size(); ++k) {
      a[shift + k] -= quotient[shift] * monic[k];
    }
  }
  return quotient;
}

ModularPolynomial common_divisor(ModularPolynomial a, ModularPolynomial b) {
  for (make_monic(a), make_monic(b); !b.empty(); make_monic(b)) {
    divide_by_monic(a, b);
    a.swap(b);
  }
  return a;
}

/// gcd(f, (x + shift)^((p-1)/2) - sign): it has the roots r for which r + shift is a square (or
/// not).
ModularPolynomial roots_by_character(const ModularPolynomial& f, Modular shift, int sign) {
  ModularPolynomial power = {1};
  for (unsigned bit = 62; bit-- > 0;) {
    ModularPolynomial next(2 * power.size());
    for (std::size_t k = 0; k < power.size(); ++k) {
      for (std::size_t j = 0; j < power.size(); ++j) {
        next[k + j] += power[k] * power[j];
      }
    }
    for (std::size_t k = next.size(); ((Modular::prime / 2) >> bit) % 2 != 0 && k-- > 0;) {
      next[k] = next[k] * shift + (k > 0 ? next[k - 1] : Modular());
    }
    divide_by_monic(next, f);
    power = std::move(next);
  }
  power[0] -= sign;
  return common_divisor(f, power);
}

/// Cantor and Zassenhaus's splitting of a product of distinct linear factors.
void add_roots(ModularPolynomial f, std::vector<Modular>& roots) {
  for (std::int64_t shift = 1; f.size() > 2; ++shift) {
    const ModularPolynomial part = roots_by_character(f, shift, 1);
    if (part.size() > 1 && part.size() < f.size()) {
      add_roots(part, roots);
      f = divide_by_monic(f, part);
    }
  }
  roots.push_back(-f[0]);
}

/// A vector of length 1, unless it would need an imaginary factor and must be `real`.
std::optional<Column<ExactComplex>> normalised(const Column<ExactComplex>& v, bool real) {
  const Modular norm = inner_product(v, v).re;
  for (std::int64_t im = 0; !norm.is_zero() && (im == 0 || !real); ++im) {
    if (const auto re = (norm - Modular(im * im)).sqrt()) {
      return scaled(ExactComplex(*re, im).inverse(), v);
    }
  }
  return std::nullopt;
}

/// det(x - H), and the adjugate of x - H on a fixed vector, from the highest power of x down. At an
/// eigenvalue the latter is an eigenvector.
struct Characteristic {
  ModularPolynomial polynomial;
  std::vector<ExactColumn> adjugate_terms;
};

/// By the recursion of Faddeev and LeVerrier.
Characteristic characteristic_of(const ExactMatrix& hermitian) {
  const std::size_t n = hermitian.size();
  Characteristic result{ModularPolynomial(n + 1, 1)};
  ExactMatrix columns(n, ExactColumn(n));
  for (std::size_t step = 1; step <= n; ++step) {
    ExactColumn mixed(n);
    ExactComplex trace;
    for (std::size_t k = 0; k < n; ++k) {
      columns[k][k] += result.polynomial[n + 1 - step];
      const ExactComplex weight = Modular::from_bits(hash_combine(n, k));
      mixed = plus_multiple(std::move(mixed), weight, columns[k]);
      columns[k] = times(hermitian, columns[k]);
      trace += columns[k][k];
    }
    result.adjugate_terms.push_back(std::move(mixed));
    result.polynomial[n - step] = -trace.re / static_cast<std::int64_t>(step);
  }
  return result;
}

/// The roots of a monic polynomial, 0 first, if they are distinct squares.
std::optional<std::vector<Modular>> square_roots_only(const ModularPolynomial& polynomial) {
  const bool even_degree = polynomial.size() % 2 == 1;
  if (!(even_degree ? polynomial[0] : -polynomial[0]).sqrt()) {
    return std::nullopt; // Their product is no square.
  }
  const bool massless = polynomial[0].is_zero();
  const ModularPolynomial rest(polynomial.begin() + (massless ? 1 : 0), polynomial.end());
  std::vector<Modular> roots(massless ? 1 : 0);
  if (rest.size() > 1) {
    if (roots_by_character(rest, 0, 1).size() != rest.size()) {
      return std::nullopt;
    }
    add_roots(rest, roots);
  }
  return roots;
}

/// From the unit eigenvector v of M^dagger M, the one with M w = m conj(w).
std::optional<ExactColumn> takagi_vector(const ExactMatrix& matrix, const ExactColumn& v,
                                         ExactComplex mass) {
  if (mass.is_zero()) {
    return v;
  }
  ExactColumn w = plus_multiple(conjugated(times(matrix, v)), mass, v);
  if (inner_product(w, w).is_zero()) {
    return scaled(ExactComplex(0, 1), v);
  }
  return normalised(w, true);
}

bool has_right_symmetry(Diagonalisation::Kind kind, const ExactMatrix& matrix) {
  using enum Diagonalisation::Kind;
  return kind == general || equals_transpose(matrix, kind == hermitian);
}

} // namespace

std::optional<MassBasis<ExactComplex>> diagonalise(Diagonalisation::Kind kind,
                                                   const ExactMatrix& matrix, bool real) {
  using enum Diagonalisation::Kind;
  const Characteristic characteristic = characteristic_of(squared_masses(kind, matrix));
  const auto squares = square_roots_only(characteristic.polynomial);
  if (!squares || !has_right_symmetry(kind, matrix)) {
    return std::nullopt;
  }
  MassBasis<ExactComplex> basis{{}, std::vector<ExactMatrix>(kind == general ? 2 : 1)};
  for (const Modular square : *squares) {
    const ExactComplex mass = *square.sqrt();
    ExactColumn eigenvector(matrix.size());
    for (const ExactColumn& term : characteristic.adjugate_terms) {
      eigenvector = plus_multiple(term, ExactComplex(square), eigenvector);
    }
    std::optional<ExactColumn> v = normalised(eigenvector, real);
    if (v && kind == symmetric) {
      v = takagi_vector(matrix, *v, mass);
    }
    if (!v || (kind == general && mass.is_zero())) {
      return std::nullopt;
    }
    basis.masses.push_back(mass);
    basis.mixings.back().push_back(conjugated(*v));
    if (kind == general) {
      basis.mixings.front().push_back(scaled(mass.inverse(), times(matrix, *v)));
    }
  }
  if (real && !std::ranges::all_of(basis.mixings, is_real<ExactComplex>)) {
    return std::nullopt;
  }
  return basis;
}

double odds_of_solution(Diagonalisation::Kind kind, const ExactMatrix& matrix, bool real) {
  using enum Diagonalisation::Kind;
  const ModularPolynomial polynomial = characteristic_of(squared_masses(kind, matrix)).polynomial;
  ModularPolynomial derivative;
  for (std::size_t k = 1; k < polynomial.size(); ++k) {
    derivative.push_back(polynomial[k] * static_cast<std::int64_t>(k));
  }
  const bool degenerate = common_divisor(polynomial, derivative).size() > 1;
  if (degenerate || !has_right_symmetry(kind, matrix) || (real && !is_real(matrix)) ||
      (kind == general && polynomial[0].is_zero())) {
    return std::numeric_limits<double>::infinity();
  }
  // A polynomial of degree n splits once in n! times. Each root must be a square, and so must the
  // norm of each eigenvector but the last, unless a phase is free.
  double odds = 2;
  for (std::size_t n = 2; n <= matrix.size(); ++n) {
    odds *= static_cast<double>(n) * (real || kind == symmetric ? 4 : 2);
  }
  return odds;
}

ExactComplex random_phase(std::uint64_t seed) {
  const ExactComplex z(Modular::from_bits(hash_combine(seed, 1)), 1);
  return z / conj(z);
}

Matrix<ExactComplex> random_unitary(std::size_t size, std::uint64_t seed, bool real) {
  Matrix<ExactComplex> rows(size, Column<ExactComplex>(size));
  const auto draw = [&] { return Modular::from_bits(seed = hash_combine(seed, size)); };
  for (std::size_t k = 0; k < size; ++k) {
    rows[k][k] = real ? 1 : random_phase(draw().residue());
  }
  // Reflections generate the group. An even number keeps the determinant of a real matrix at 1.
  for (std::size_t reflection = 0; reflection < size + size % 2; ++reflection) {
    Column<ExactComplex> v(size);
    std::generate(v.begin(), v.end(), [&] {
      const Modular re = draw();
      return ExactComplex(re, real ? Modular() : draw());
    });
    const ExactComplex scale = ExactComplex(-2) / inner_product(v, v);
    for (Column<ExactComplex>& row : rows) {
      row = plus_multiple(row, scale * inner_product(v, row), v);
    }
  }
  return rows;
}

} // namespace nlgf
