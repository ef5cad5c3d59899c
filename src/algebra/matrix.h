#pragma once

// Vectors and matrices of any kind of complex number.

#include <vector>

namespace nlgf {

template <class Number> using Column = std::vector<Number>;
/// By rows.
template <class Number> using Matrix = std::vector<std::vector<Number>>;

/// The solution of a `Diagonalisation`.
template <class Number> struct MassBasis {
  std::vector<Number> masses;
  /// U, and for the general kind V.
  std::vector<Matrix<Number>> mixings;
};

/// a^dagger b.
template <class Number> Number inner_product(const Column<Number>& a, const Column<Number>& b) {
  Number sum{};
  for (std::size_t k = 0; k < a.size(); ++k) {
    sum += conj(a[k]) * b[k];
  }
  return sum;
}

/// a + factor b.
template <class Number>
Column<Number> plus_multiple(Column<Number> a, const Number& factor, const Column<Number>& b) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    a[k] += factor * b[k];
  }
  return a;
}

template <class Number> Column<Number> scaled(const Number& factor, Column<Number> a) {
  for (Number& entry : a) {
    entry *= factor;
  }
  return a;
}

template <class Number> Column<Number> conjugated(Column<Number> a) {
  for (Number& entry : a) {
    entry = conj(entry);
  }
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

/// `v` less its projections on the orthonormal vectors `others`.
template <class Number>
Column<Number> orthogonalised(Column<Number> v, const std::vector<Column<Number>>& others) {
  for (const Column<Number>& other : others) {
    const Number overlap = inner_product(other, v);
    v = plus_multiple(std::move(v), -overlap, other);
  }
  return v;
}

/// Whether M^T = M, or with `conjugate` whether M^dagger = M.
template <class Number> bool equals_transpose(const Matrix<Number>& m, bool conjugate) {
  for (std::size_t row = 0; row < m.size(); ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      const Number& mirrored = m[column][row];
      if (!(m[row][column] - (conjugate ? conj(mirrored) : mirrored)).is_zero()) {
        return false;
      }
    }
  }
  return true;
}

template <class Number> bool is_real(const Matrix<Number>& m) {
  for (const Column<Number>& row : m) {
    for (const Number& entry : row) {
      if (!(entry - conj(entry)).is_zero()) {
        return false;
      }
    }
  }
  return true;
}

} // namespace nlgf
