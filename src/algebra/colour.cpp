#include "algebra/colour.h"

#include "algebra/index_values.h"
#include "algebra/parameters.h"

#include <cmath>

namespace nlgf {
namespace {

struct GeneratorEntry {
  int row;
  int column;
  Expr value;
};

/// The generators from (k-1)^2 to k^2 - 1 involve row k: pairs with each earlier row, then a
/// diagonal one.
std::vector<GeneratorEntry> entries_of_generator(int a) {
  const int k = static_cast<int>(std::sqrt(a)) + 1;
  const int offset = a - (k - 1) * (k - 1);
  const int j = offset / 2 + 1;
  const Expr half = Rational(1, 2);
  if (j < k && offset % 2 == 0) {
    return {{j, k, half}, {k, j, half}};
  }
  if (j < k) {
    return {{j, k, -half * imaginary_unit()}, {k, j, half * imaginary_unit()}};
  }
  const Expr norm = sqrt(Expr(2 * k * (k - 1))).inverse();
  std::vector<GeneratorEntry> entries;
  for (int row = 1; row <= k; ++row) {
    entries.push_back({row, row, row < k ? norm : norm * (1 - k)});
  }
  return entries;
}

void check_adjoint(int n, int a) {
  if (a < 1 || a >= n * n) {
    throw Error("SU(" + std::to_string(n) + ") has no generator " + std::to_string(a));
  }
}

} // namespace

Expr generator_entry(int n, int a, int i, int j) {
  check_adjoint(n, a);
  for (const GeneratorEntry& entry : entries_of_generator(a)) {
    if (entry.row == i && entry.column == j) {
      return entry.value;
    }
  }
  return 0;
}

bool is_imaginary_generator(int a) {
  return (entries_of_generator(a).front().value * imaginary_unit()).to_rational().has_value();
}

Expr structure_constant_entry(int n, int a, int b, int c) {
  check_adjoint(n, a);
  check_adjoint(n, b);
  Expr trace;
  for (const GeneratorEntry& x : entries_of_generator(a)) {
    for (const GeneratorEntry& y : entries_of_generator(b)) {
      if (x.column == y.row) {
        trace += x.value * y.value * generator_entry(n, c, y.column, x.row);
      }
      if (y.column == x.row) {
        trace -= x.value * y.value * generator_entry(n, c, x.column, y.row);
      }
    }
  }
  return trace * imaginary_unit() * -2;
}

Expr tensor_entry(InvariantTensor tensor, int n, int a, int b, int c) {
  return tensor == InvariantTensor::generator ? generator_entry(n, a, b, c)
                                              : structure_constant_entry(n, a, b, c);
}

Expr colour_entry(const Expr& tensor) {
  return substitute(expand_sums(tensor), [](const Atom& atom) -> std::optional<Expr> {
    const Indices& k = atom.indices;
    if (atom.kind == AtomKind::invariant_tensor) {
      return tensor_entry(atom.tensor, static_cast<int>(atom.number), k[0].id, k[1].id, k[2].id);
    }
    return std::nullopt;
  });
}

Expr colour_sum(const Expr& a, const Expr& b, const std::vector<Index>& colours) {
  const ParameterTable no_parameters;
  std::vector<int> values(colours.size(), 1);
  const auto with_value = [&](Index index) {
    const auto found = std::ranges::find(colours, index);
    return found == colours.end()
               ? index
               : Index::value(values[static_cast<std::size_t>(found - colours.begin())]);
  };
  Expr sum;
  do {
    if (const Expr first = colour_entry(relabel(a, with_value)); !first.is_zero()) {
      sum += first * no_parameters.conjugate(colour_entry(relabel(b, with_value)));
    }
  } while (next_index_values(colours, values));
  return sum;
}

} // namespace nlgf
