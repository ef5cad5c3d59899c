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

/// Tr T^a T^b T^c.
Expr trace_of_three(int n, int a, int b, int c) {
  check_adjoint(n, a);
  check_adjoint(n, b);
  Expr trace;
  for (const GeneratorEntry& x : entries_of_generator(a)) {
    for (const GeneratorEntry& y : entries_of_generator(b)) {
      if (x.column == y.row) {
        trace += x.value * y.value * generator_entry(n, c, y.column, x.row);
      }
    }
  }
  return trace;
}

/// The components of a sextet are the pairs 11, 12, 22, 13, 23, 33.
Expr clebsch_gordan_entry(int sextet, int i, int j) {
  const auto [low, high] = std::minmax(i, j);
  if (sextet != high * (high - 1) / 2 + low) {
    return 0;
  }
  return i == j ? 1 : sqrt(Expr(2)).inverse();
}

Expr sextet_generator_entry(int n, int a, int row, int column) {
  check_adjoint(n, a);
  Expr trace;
  for (const GeneratorEntry& x : entries_of_generator(a)) {
    for (int j = 1; j <= n; ++j) {
      trace +=
          clebsch_gordan_entry(row, j, x.row) * x.value * clebsch_gordan_entry(column, x.column, j);
    }
  }
  return 2 * trace;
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
  return (trace_of_three(n, a, b, c) - trace_of_three(n, b, a, c)) * imaginary_unit() * -2;
}

Expr invariant_tensor(InvariantTensor tensor, int n, Index a, Index b, Index c) {
  return Expr(intern(
      {.kind = AtomKind::invariant_tensor, .indices = {a, b, c}, .number = n, .tensor = tensor}));
}

std::optional<InvariantTensor> tensor_named(std::string_view name) {
  const auto* const found = std::ranges::find(tensor_properties, name, &TensorProperties::name);
  return found == tensor_properties.end()
             ? std::nullopt
             : std::optional(static_cast<InvariantTensor>(found - tensor_properties.begin()));
}

Expr tensor_entry(InvariantTensor tensor, int n, int a, int b, int c) {
  switch (tensor) {
  case InvariantTensor::generator:
    return generator_entry(n, a, b, c);
  case InvariantTensor::structure_constant:
    return structure_constant_entry(n, a, b, c);
  case InvariantTensor::symmetric_constant:
    return 2 * (trace_of_three(n, a, b, c) + trace_of_three(n, b, a, c));
  case InvariantTensor::epsilon:
    return (b - a) * (c - a) * (c - b) / 2;
  case InvariantTensor::clebsch_gordan:
    return clebsch_gordan_entry(a, b, c);
  case InvariantTensor::sextet_generator:
    break;
  }
  return sextet_generator_entry(n, a, b, c);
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
