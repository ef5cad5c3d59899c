#pragma once

#include "algebra/point.h"
#include "algebra/precise.h"
#include "table/structure.h"

#include <array>

/// Lorentz and Dirac algebra on components, over any ring of numbers.
namespace nlgf::amplitudes {

inline bool vanishes(const ExactComplex& z) { return z.is_zero(); }
inline bool vanishes(const Complex& z) { return z == Complex(); }
inline bool vanishes(const Precise& z) { return z.is_zero(); }
inline bool vanishes(const Expr& z) { return z.is_zero(); }
inline ExactComplex times_i(const ExactComplex& z) { return {-z.im, z.re}; }
inline Complex times_i(const Complex& z) { return {-z.imag(), z.real()}; }
inline Precise times_i(const Precise& z) { return Precise(0, 1) * z; }
inline Expr times_i(const Expr& z) { return imaginary_unit() * z; }

/// A scalar (in component 0), a vector with its index up, or a spinor in the chiral basis.
///
/// Size 8 is for the lines of a loop. It holds vectors and spinors in six dimensions, where the
/// chirality matrix anticommutes with all six gamma matrices.
template <class Number, std::size_t Size = 4> using WaveFunction = std::array<Number, Size>;

template <std::size_t Size> inline constexpr std::size_t dimensions = Size == 4 ? 4 : 6;

template <class Number, std::size_t Size> bool vanishes(const WaveFunction<Number, Size>& wave) {
  return std::ranges::all_of(wave, [](const Number& z) { return vanishes(z); });
}

template <class Number, std::size_t Size>
void add_multiple(WaveFunction<Number, Size>& sum, const Number& factor,
                  const WaveFunction<Number, Size>& wave) {
  for (std::size_t k = 0; k < Size; ++k) {
    sum[k] += factor * wave[k];
  }
}

template <class Number, std::size_t Size>
WaveFunction<Number, Size> scaled(const Number& factor, WaveFunction<Number, Size> wave) {
  for (Number& component : wave) {
    component = factor * component;
  }
  return wave;
}

template <class Number, std::size_t Size>
Number dot(const WaveFunction<Number, Size>& a, const WaveFunction<Number, Size>& b) {
  Number sum = a[0] * b[0];
  for (std::size_t k = 1; k < dimensions<Size>; ++k) {
    sum -= a[k] * b[k];
  }
  return sum;
}

template <class Number, std::size_t Size>
WaveFunction<Number, Size> slash(const WaveFunction<Number, Size>& v,
                                 const WaveFunction<Number, Size>& spinor) {
  const Number plus = v[0] + v[3];
  const Number minus = v[0] - v[3];
  const Number up = v[1] + times_i(v[2]);
  const Number down = v[1] - times_i(v[2]);
  WaveFunction<Number, Size> result;
  for (std::size_t k = 0; k < Size; k += 4) {
    result[k] = minus * spinor[k + 2] - down * spinor[k + 3];
    result[k + 1] = plus * spinor[k + 3] - up * spinor[k + 2];
    result[k + 2] = plus * spinor[k] + down * spinor[k + 1];
    result[k + 3] = minus * spinor[k + 1] + up * spinor[k];
  }
  if constexpr (Size == 8) {
    const Number raise = v[4] + times_i(v[5]);
    const Number lower = v[4] - times_i(v[5]);
    for (std::size_t k = 0; k < 2; ++k) {
      result[k] -= raise * spinor[k + 4];
      result[k + 2] += raise * spinor[k + 6];
      result[k + 4] += lower * spinor[k];
      result[k + 6] -= lower * spinor[k + 2];
    }
  }
  return result;
}

template <class Number, std::size_t Size>
WaveFunction<Number, Size> projected(Chirality chirality, WaveFunction<Number, Size> spinor) {
  for (std::size_t k = 0; k < Size; ++k) {
    const bool left = (k % 4 < 2) == (k < 4);
    if (chirality == (left ? Chirality::right : Chirality::left)) {
      spinor[k] = Number();
    }
  }
  return spinor;
}

/// epsilon_{mu nu rho sigma} a^mu b^nu c^rho d^sigma, with epsilon_{0123} = 1: a determinant.
template <class Number>
Number epsilon_product(const WaveFunction<Number>& a, const WaveFunction<Number>& b,
                       const WaveFunction<Number>& c, const WaveFunction<Number>& d) {
  const auto minors = [&](std::size_t i, std::size_t j, std::size_t k, std::size_t l) -> Number {
    return (a[i] * b[j] - a[j] * b[i]) * (c[k] * d[l] - c[l] * d[k]);
  };
  return minors(0, 1, 2, 3) + minors(0, 2, 3, 1) + minors(0, 3, 1, 2) + minors(1, 2, 0, 3) +
         minors(1, 3, 2, 0) + minors(2, 3, 0, 1);
}

/// a^T C b. Every fermion is a column spinor here, and this bars the first: Denner's fermion flow.
template <class Number, std::size_t Size>
Number spinor_product(const WaveFunction<Number, Size>& a, const WaveFunction<Number, Size>& b) {
  return a[0] * b[1] - a[1] * b[0] - a[2] * b[3] + a[3] * b[2];
}

} // namespace nlgf::amplitudes
