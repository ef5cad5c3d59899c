// The eigenvectors at the default numbers are the candidates. One whose entries look like
// Clebsch-Gordan coefficients, the roots of small fractions, is then checked for all inputs.

#include "derive/spectrum/constant_states.h"

#include "algebra/precise_eigen.h"

#include <algorithm>
#include <cmath>

namespace nlgf {
namespace {

/// By rows. None unless the matrix is real.
Matrix<Precise> eigenvectors_at_defaults(const ExprMatrix& masses, SpectrumFormulas& formulas) {
  Matrix<double> entries(masses.size());
  double bound = 0;
  for (std::size_t row = 0; row < masses.size(); ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      const Complex entry = formulas.number(masses[row][column]);
      if (entry.imag() != 0) {
        return {};
      }
      entries[row].push_back(entry.real());
      bound += 2 * std::abs(entry);
    }
  }
  if (!std::isnormal(bound)) {
    return {};
  }
  // The entries become exact integers, so that no rounding error is carried along. An unknown has a
  // random value as yet, and the shift keeps the eigenvalues positive all the same.
  constexpr std::int64_t scale = std::int64_t{1} << 52U;
  constexpr int bits = 192;
  Matrix<Precise> numbers(masses.size(), Column<Precise>(masses.size()));
  for (std::size_t row = 0; row < masses.size(); ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      const std::int64_t entry = std::llround(entries[row][column] / bound * scale);
      numbers[row][column] = numbers[column][row] =
          Precise(Rational(entry + (row == column ? scale : 0)), bits);
    }
  }
  return diagonalise(Diagonalisation::Kind::hermitian, numbers, true).mixings.front();
}

std::optional<Expr> as_root_of_fraction(double number) {
  constexpr int largest_denominator = 120;
  constexpr double tolerance = 1e-9;
  if (std::abs(number) < tolerance) {
    return Expr();
  }
  for (int denominator = 1; denominator <= largest_denominator; ++denominator) {
    const double numerator = number * number * denominator;
    const auto nearest = static_cast<int>(std::lround(numerator));
    if (nearest > 0 && std::abs(numerator - nearest) < tolerance) {
      return sqrt(Expr(nearest * denominator)) / (number < 0 ? -denominator : denominator);
    }
  }
  return std::nullopt;
}

/// The exact form of the numbers, if that is a massive eigenvector which mixes several fields.
std::optional<Column<Expr>> constant_state(const Column<Precise>& numbers, const ExprMatrix& masses,
                                           SpectrumFormulas& formulas) {
  Column<Expr> state;
  for (const Precise& number : numbers) {
    const std::optional<Expr> entry = as_root_of_fraction(number.to_complex().real());
    if (!entry) {
      return std::nullopt;
    }
    state.push_back(*entry);
  }
  const Column<Expr> image = times(masses, state);
  Expr eigenvalue;
  for (std::size_t k = 0; k < state.size(); ++k) {
    eigenvalue += state[k] * image[k];
  }
  const bool is_state =
      std::ssize(state) - std::ranges::count(state, Expr()) > 1 && !formulas.is_zero(eigenvalue) &&
      std::ranges::all_of(plus_multiple(image, -eigenvalue, state),
                          [&](const Expr& rest) { return formulas.is_zero(rest); });
  return is_state ? std::optional(state) : std::nullopt;
}

} // namespace

void add_constant_states(KnownDirections& known, const ExprMatrix& masses,
                         SpectrumFormulas& formulas) {
  for (const Column<Precise>& numbers : eigenvectors_at_defaults(masses, formulas)) {
    const std::optional<Column<Expr>> state = constant_state(numbers, masses, formulas);
    const Positions left = all_positions(masses.size(), known.places);
    if (!state || left.size() < 2) {
      continue;
    }
    const auto overlap = [&](std::size_t k) {
      return (*state)[k].pow(2).to_rational().value_or(0);
    };
    const std::size_t place = *std::ranges::max_element(left, {}, overlap);
    ExprMatrix constraints = known.constraints;
    constraints.push_back(*state);
    Positions places = known.places;
    places.push_back(place);
    // The directions must be independent in their places, for the others to be solved for.
    if (formulas.inverse(submatrix(constraints, all_positions(places.size()), places))) {
      known.places = std::move(places);
      known.constraints = std::move(constraints);
      known.vectors.push_back(*state);
      known.lengths.emplace_back(1);
    }
  }
}

} // namespace nlgf
