#include "derive/spectrum/frame.h"

#include "algebra/calculus.h"
#include "base/strings.h"

#include <algorithm>

namespace nlgf {
namespace {

/// The x with `rows` x = 0 that are 1 in one of the `free` places and 0 in the others.
std::optional<std::vector<Column<Expr>>> solutions_of(const ExprMatrix& rows, std::size_t size,
                                                      const Positions& free,
                                                      SpectrumFormulas& formulas) {
  const Positions bound = all_positions(size, free);
  const Positions all_rows = all_positions(rows.size());
  const ExprMatrix sources = submatrix(rows, all_rows, free);
  const bool is_decoupled = std::ranges::all_of(sources, [&](const std::vector<Expr>& row) {
    return std::ranges::all_of(row, [&](const Expr& entry) { return formulas.is_zero(entry); });
  });
  ExprMatrix rest(bound.size(), std::vector<Expr>(free.size()));
  if (!is_decoupled) {
    const auto inverse = formulas.inverse(submatrix(rows, all_rows, bound));
    if (!inverse) {
      return std::nullopt;
    }
    rest = formulas.product(*inverse, sources);
  }
  std::vector<Column<Expr>> vectors(free.size(), Column<Expr>(size));
  for (std::size_t k = 0; k < free.size(); ++k) {
    vectors[k][free[k]] = 1;
    for (std::size_t j = 0; j < bound.size(); ++j) {
      vectors[k][bound[j]] = formulas.simplify(cancelled_ratio(-rest[j][k], 1));
    }
  }
  return vectors;
}

/// x^dagger metric y.
Expr scalar_product(const Column<Expr>& x, const ExprMatrix& metric, const Column<Expr>& y,
                    SpectrumFormulas& formulas) {
  Expr sum;
  for (std::size_t j = 0; j < x.size(); ++j) {
    for (std::size_t k = 0; k < y.size() && !x[j].is_zero(); ++k) {
      if (!metric[j][k].is_zero()) {
        sum += formulas.conjugate(x[j]) * metric[j][k] * y[k];
      }
    }
  }
  return formulas.is_zero(sum) ? 0 : formulas.simplify(sum);
}

/// The same direction without denominators, so that it stays finite where one of them vanishes.
Column<Expr> without_denominators(Column<Expr> x, SpectrumFormulas& formulas) {
  std::map<AtomId, int> lowest;
  for (const Expr& entry : x) {
    for (const Term& term : entry.terms()) {
      for (const Power power : powers(term.monomial)) {
        lowest[power.atom] = std::min(lowest[power.atom], power.exponent);
      }
    }
  }
  Powers denominators;
  for (const auto& [id, exponent] : lowest) {
    if (exponent != 0) {
      denominators.push_back({id, exponent});
    }
  }
  const Expr common = Expr::from_powers(1, std::move(denominators));
  for (Expr& entry : x) {
    entry = formulas.simplify(cancelled_ratio(entry, common));
  }
  return x;
}

/// 1, -1, i or -i: what brings the number nearest to the positive axis.
Expr unit_against(Complex number) {
  if (std::abs(number.real()) >= std::abs(number.imag())) {
    return number.real() < 0 ? -1 : 1;
  }
  return number.imag() < 0 ? imaginary_unit() : -imaginary_unit();
}

} // namespace

std::optional<KnownDirections> null_directions(const ExprMatrix& matrix, const Positions& places,
                                               const ExprMatrix& metric,
                                               SpectrumFormulas& formulas) {
  const std::size_t size = matrix.size();
  const auto vectors = solutions_of(
      submatrix(matrix, all_positions(size, places), all_positions(size)), size, places, formulas);
  if (!vectors) {
    return std::nullopt;
  }
  KnownDirections known{places};
  for (const Column<Expr>& vector : *vectors) {
    known.vectors.push_back(without_denominators(vector, formulas));
    if (!std::ranges::all_of(times(matrix, known.vectors.back()),
                             [&](const Expr& entry) { return formulas.is_zero(entry); })) {
      return std::nullopt;
    }
  }
  known.constraints = formulas.product(formulas.conjugate(known.vectors), metric);
  return known;
}

ExprMatrix orthonormal_frame(const ExprMatrix& metric, const KnownDirections& known,
                             const FrameNames& names, SpectrumFormulas& formulas) {
  const std::size_t size = metric.size();
  const auto refuse = [&](const std::string& fault) {
    return Error("the kinetic matrix of " + joined(names.fields, ", ") + " is " + fault,
                 names.place,
                 "each field needs its kinetic term, and a kinetic mixing must be less than 1");
  };
  const Positions others = all_positions(size, known.places);
  const auto complement = solutions_of(known.constraints, size, others, formulas);
  if (!complement) {
    throw refuse("singular");
  }
  ExprMatrix frame(size, std::vector<Expr>(size));
  for (const bool is_known : {true, false}) {
    const Positions& places = is_known ? known.places : others;
    std::vector<Column<Expr>> done;
    for (std::size_t k = 0; k < places.size(); ++k) {
      const std::string& name = names.particles[places[k]];
      Column<Expr> x =
          is_known ? known.vectors[k] : without_denominators((*complement)[k], formulas);
      // With a name for each overlap and length, the formulas do not grow from column to column.
      Expr square = scalar_product(x, metric, x, formulas);
      for (const Column<Expr>& earlier : done) {
        const Expr overlap =
            formulas.abbreviate("O" + name, scalar_product(earlier, metric, x, formulas),
                                "an overlap of " + name + " with an earlier state", names.place);
        x = plus_multiple(x, -overlap, earlier);
        square -= overlap * formulas.conjugate(overlap);
      }
      if (formulas.is_zero(square) || formulas.is_negative(square) ||
          formulas.number(square) == 0.0) {
        throw refuse(formulas.is_negative(square) ? "not positive at the default numbers"
                                                  : "singular");
      }
      const bool has_length = is_known && !known.lengths.empty() &&
                              formulas.is_zero(square - square_of(known.lengths[k]));
      const Expr length = has_length
                              ? known.lengths[k]
                              : formulas.abbreviate("N" + name, formulas.root(square),
                                                    "the normalisation of " + name, names.place);
      const Expr unit = unit_against(formulas.number(x[places[k]] / length));
      for (std::size_t j = 0; j < size; ++j) {
        x[j] = frame[j][places[k]] =
            formulas.is_zero(x[j]) ? 0 : formulas.simplify(unit * x[j] / length);
      }
      done.push_back(std::move(x));
    }
  }
  return frame;
}

std::vector<Positions> connected_sets(const ExprMatrix& matrix, const Positions& places,
                                      SpectrumFormulas& formulas) {
  std::vector<Positions> sets;
  std::set<std::size_t> left(places.begin(), places.end());
  while (!left.empty()) {
    Positions& set = sets.emplace_back(1, *left.begin());
    left.erase(left.begin());
    for (std::size_t k = 0; k < set.size(); ++k) {
      const std::size_t member = set[k];
      std::erase_if(left, [&](std::size_t other) {
        const bool connected =
            !formulas.is_zero(matrix[member][other]) || !formulas.is_zero(matrix[other][member]);
        if (connected) {
          set.push_back(other);
        }
        return connected;
      });
    }
    std::ranges::sort(set);
  }
  return sets;
}

Positions nearest_columns(const Matrix<double>& overlaps) {
  // Overlaps that are equal but for rounding keep the order of the rows and columns.
  constexpr double resolution = 1e9;
  std::vector<std::tuple<double, std::size_t, std::size_t>> entries;
  for (std::size_t row = 0; row < overlaps.size(); ++row) {
    for (std::size_t column = 0; column < overlaps[row].size(); ++column) {
      entries.emplace_back(-std::round(overlaps[row][column] * resolution), row, column);
    }
  }
  std::ranges::sort(entries);
  Positions columns(overlaps.size());
  std::set<std::size_t> rows_done;
  std::set<std::size_t> columns_done;
  for (const auto& [weight, row, column] : entries) {
    if (!rows_done.contains(row) && columns_done.insert(column).second) {
      rows_done.insert(row);
      columns[row] = column;
    }
  }
  return columns;
}

} // namespace nlgf
