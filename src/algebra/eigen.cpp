#include "nlgf/algebra/eigen.h"

#include "nlgf/base/hash.h"

#include <algorithm>

namespace nlgf {
namespace {

template <class Number> using Column = std::vector<Number>;
template <class Number> struct Eigenpair {
  Number value;
  Column<Number> vector;
};

template <class Number> Number inner_product(const Column<Number>& a, const Column<Number>& b) {
  Number sum{};
  for (std::size_t k = 0; k < a.size(); ++k) {
    sum += conj(a[k]) * b[k];
  }
  return sum;
}

/// a + factor b.
template <class Number>
Column<Number> plus_multiple(Column<Number> a, Number factor, const Column<Number>& b) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    a[k] += factor * b[k];
  }
  return a;
}

template <class Number> Column<Number> scaled(Number factor, const Column<Number>& a) {
  return plus_multiple(Column<Number>(a.size()), factor, a);
}

template <class Number> Column<Number> conjugated(Column<Number> a) {
  std::transform(a.begin(), a.end(), a.begin(), [](Number z) { return conj(z); });
  return a;
}

template <class Number> Column<Number> times(const Matrix<Number>& m, const Column<Number>& v) {
  Column<Number> result(v.size());
  for (std::size_t k = 0; k < v.size(); ++k) {
    for (std::size_t j = 0; j < v.size(); ++j) {
      result[k] += m[k][j] * v[j];
    }
  }
  return result;
}

/// M^dagger M.
template <class Number> Matrix<Number> gram_matrix(const Matrix<Number>& m) {
  Matrix<Number> result(m.size(), Column<Number>(m.size()));
  for (const Column<Number>& row : m) {
    for (std::size_t k = 0; k < m.size(); ++k) {
      result[k] = plus_multiple(result[k], conj(row[k]), row);
    }
  }
  return result;
}

std::optional<Complex> real_root(Complex x) {
  constexpr double rounding = 1e-9;
  return x.real() < -rounding ? std::nullopt
                              : std::optional<Complex>(std::sqrt(std::max(x.real(), 0.0)));
}

std::optional<ExactComplex> real_root(ExactComplex x) {
  const auto root = x.re.sqrt();
  return root ? std::optional<ExactComplex>(*root) : std::nullopt;
}

/// Jacobi's rotations. The values ascend.
std::optional<std::vector<Eigenpair<Complex>>> eigenpairs(const Matrix<Complex>& hermitian, bool) {
  const std::size_t n = hermitian.size();
  std::vector<Eigenpair<Complex>> pairs(n, {0, Column<Complex>(n)});
  for (std::size_t k = 0; k < n; ++k) {
    pairs[k].vector[k] = 1;
  }
  const auto element = [&](std::size_t p, std::size_t q) {
    return inner_product(pairs[p].vector, times(hermitian, pairs[q].vector));
  };
  constexpr std::size_t sweeps = 20;
  for (std::size_t step = 0; step < sweeps * n * n; ++step) {
    const std::size_t p = step / n % n;
    const std::size_t q = step % n;
    const Complex off = p < q ? element(p, q) : 0;
    if (std::abs(off) > 0) {
      const double angle =
          std::atan(2 * std::abs(off) / (element(p, p) - element(q, q)).real()) / 2;
      const Complex sine = std::sin(angle) * conj(off) / std::abs(off);
      const Complex cosine = std::cos(angle);
      const Column<Complex> first = pairs[p].vector;
      pairs[p].vector = plus_multiple(scaled(cosine, first), sine, pairs[q].vector);
      pairs[q].vector = plus_multiple(scaled(cosine, pairs[q].vector), -conj(sine), first);
    }
  }
  for (std::size_t k = 0; k < n; ++k) {
    pairs[k].value = element(k, k).real();
  }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](const auto& a, const auto& b) { return a.value.real() < b.value.real(); });
  return pairs;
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

/// Only eigenvalues that are distinct squares will do. Faddeev and LeVerrier's recursion gives the
/// characteristic polynomial and the adjugate, whose columns are the eigenvectors.
std::optional<std::vector<Eigenpair<ExactComplex>>>
eigenpairs(const Matrix<ExactComplex>& hermitian, bool real) {
  const std::size_t n = hermitian.size();
  ModularPolynomial characteristic(n + 1, 1);
  std::vector<Column<ExactComplex>> adjugate_terms;
  Matrix<ExactComplex> columns(n, Column<ExactComplex>(n));
  for (std::size_t step = 1; step <= n; ++step) {
    Column<ExactComplex> mixed(n);
    ExactComplex trace;
    for (std::size_t k = 0; k < n; ++k) {
      columns[k][k] += characteristic[n + 1 - step];
      mixed = plus_multiple(mixed, ExactComplex(static_cast<std::int64_t>(k * k + 1)), columns[k]);
      columns[k] = times(hermitian, columns[k]);
      trace += columns[k][k];
    }
    adjugate_terms.push_back(mixed);
    characteristic[n - step] = -trace.re / static_cast<std::int64_t>(step);
  }
  if (!(n % 2 == 0 ? characteristic[0] : -characteristic[0]).sqrt()) {
    return std::nullopt;
  }
  const bool massless = characteristic[0].is_zero();
  ModularPolynomial rest(characteristic.begin() + (massless ? 1 : 0), characteristic.end());
  std::vector<Modular> roots(massless ? 1 : 0);
  if (rest.size() > 1) {
    if (roots_by_character(rest, 0, 1).size() != rest.size()) {
      return std::nullopt;
    }
    add_roots(rest, roots);
  }
  std::vector<Eigenpair<ExactComplex>> pairs;
  for (const Modular root : roots) {
    Column<ExactComplex> v(n);
    for (const Column<ExactComplex>& term : adjugate_terms) {
      v = plus_multiple(term, ExactComplex(root), v);
    }
    const auto unit = normalised(v, real);
    if (!unit) {
      return std::nullopt;
    }
    pairs.push_back({root, *unit});
  }
  return pairs;
}

bool is_negligible(Complex x, Complex scale) { return std::abs(x) <= 1e-12 * std::abs(scale); }
bool is_negligible(ExactComplex x, ExactComplex) { return x.is_zero(); }

/// From an eigenvector v of M^dagger M, the unit vector w with M w = m conj(w).
template <class Number>
std::optional<Column<Number>> takagi_vector(const Matrix<Number>& matrix, Column<Number> v,
                                            Number mass, const Matrix<Number>& earlier_rows) {
  for (int turn = 0; turn < 2; ++turn, v = scaled(Number(0, 1), v)) {
    Column<Number> w = plus_multiple(conjugated(times(matrix, v)), mass, v);
    for (const Column<Number>& row : earlier_rows) {
      w = plus_multiple(w, -inner_product(conjugated(row), w), conjugated(row));
    }
    if (!is_negligible(inner_product(w, w), mass * mass * Number(1000000))) {
      const auto length = real_root(inner_product(w, w));
      return length ? std::optional(scaled(Number(1) / *length, w)) : std::nullopt;
    }
  }
  return v;
}

} // namespace

template <class Number>
std::optional<MassBasis<Number>> diagonalise(Diagonalisation::Kind kind,
                                             const Matrix<Number>& matrix, bool real) {
  using Kind = Diagonalisation::Kind;
  const auto pairs = eigenpairs(kind == Kind::hermitian ? matrix : gram_matrix(matrix), real);
  if (!pairs) {
    return std::nullopt;
  }
  MassBasis<Number> basis{{}, std::vector<Matrix<Number>>(kind == Kind::general ? 2 : 1)};
  for (const auto& [square, v] : *pairs) {
    const auto mass = real_root(square);
    if (!mass) {
      return std::nullopt;
    }
    const auto w =
        kind == Kind::symmetric ? takagi_vector(matrix, v, *mass, basis.mixings.back()) : v;
    if (!w) {
      return std::nullopt;
    }
    basis.masses.push_back(*mass);
    basis.mixings.back().push_back(conjugated(*w));
    if (kind == Kind::general) {
      if (is_negligible(square, pairs->back().value)) {
        throw Error("a mass matrix with two mixing matrices has a zero mass");
      }
      basis.mixings.front().push_back(scaled(Number(1) / *mass, times(matrix, v)));
    }
  }
  return basis;
}

template std::optional<MassBasis<Complex>> diagonalise(Diagonalisation::Kind,
                                                       const Matrix<Complex>&, bool);
template std::optional<MassBasis<ExactComplex>> diagonalise(Diagonalisation::Kind,
                                                            const Matrix<ExactComplex>&, bool);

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
