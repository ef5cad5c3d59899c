#include "algebra/parameter_values.h"

#include "algebra/colour.h"
#include "algebra/modular.h"
#include "algebra/precise.h"
#include "algebra/store.h"

#include <algorithm>

namespace nlgf {
namespace {

AtomId with_leg_values(AtomId id, const std::vector<int>& values) {
  Indices indices = atom(id).indices;
  for (Index& index : indices) {
    if (!index.is_value()) {
      index = Index::value(values.at(index.id));
    }
  }
  return store::with_indices(id, indices);
}

/// The entry of the same matrix in this row and column, which count from 1.
AtomId matrix_entry(AtomId id, std::size_t row, std::size_t column) {
  Indices indices = atom(id).indices;
  indices[indices.size() - 2] = Index::value(static_cast<int>(row));
  indices[indices.size() - 1] = Index::value(static_cast<int>(column));
  return store::with_indices(id, indices);
}

bool is_entry_of_unitary_matrix(const Atom& entry, const Parameter& parameter) {
  const Indices& indices = entry.indices;
  return parameter.matrix != MatrixKind::general && indices.size() >= 2 &&
         !parameter.ranges.empty() &&
         std::all_of(indices.end() - 2, indices.end(), [&](Index index) {
           return index.id >= 1 && index.id <= parameter.ranges.back();
         });
}

} // namespace

template <class Number> void ParameterValues<Number>::set(AtomId id, Number value) {
  fixed_.insert_or_assign(id, std::move(value));
  if (this->knows(id)) {
    this->forget();
  }
}

template <class Number> Number ParameterValues<Number>::compute(AtomId id) {
  if (const auto fixed = fixed_.find(id); fixed != fixed_.end()) {
    return fixed->second;
  }
  const Atom& wanted = atom(id);
  const Indices& k = wanted.indices;
  const auto n = static_cast<int>(wanted.number);
  if (wanted.conjugated) {
    Atom plain = wanted;
    plain.conjugated = false;
    return conjugate_value(intern(plain));
  }
  switch (wanted.kind) {
  case AtomKind::imaginary_unit:
    return Number(0, 1);
  case AtomKind::root:
    return root_of_integer(wanted.number);
  case AtomKind::function:
    return wanted.is(Function::sum) ? this->evaluate(wanted.argument) : function_value(id);
  case AtomKind::invariant_tensor:
    // The normal form sorts the indices of an antisymmetric tensor.
    if (wanted.is_antisymmetric() && !(k[0] < k[1] && k[1] < k[2])) {
      return this->evaluate(Expr(id));
    }
    return this->evaluate(tensor_entry(wanted.tensor, n, k[0].id, k[1].id, k[2].id));
  case AtomKind::delta:
    return k[0] == k[1] ? 1 : 0;
  case AtomKind::condition:
    return input_value(id, nullptr);
  case AtomKind::parameter:
    break;
  }
  return parameter_value(id);
}

template <class Number> Number ParameterValues<Number>::parameter_value(AtomId id) {
  const Atom& wanted = atom(id);
  const Parameter* parameter = parameters_->find(wanted.name);
  if (parameter == nullptr ||
      (!parameter->ranges.empty() && wanted.indices.size() > parameter->ranges.size())) {
    return input_value(id, parameter);
  }
  if (const auto problem = solves_mixings() ? problem_of(id) : std::nullopt) {
    if (const auto basis = mass_basis(*problem)) {
      remember_basis(*problem, *basis);
      return this->value_of(id);
    }
  }
  if (is_entry_of_unitary_matrix(wanted, *parameter) && makes_matrices_unitary()) {
    const auto size = static_cast<std::size_t>(parameter->ranges.back());
    const Matrix<Number> matrix = unitary_matrix(matrix_entry(id, 0, 0), *parameter);
    for (std::size_t k = 0; k < size * size; ++k) {
      remember_unless_fixed(matrix_entry(id, k / size + 1, k % size + 1),
                            matrix[k / size][k % size]);
    }
    return this->value_of(id);
  }
  if (parameter->role == ParameterRole::derived) {
    if (const auto definition = parameters_->definition_of(wanted)) {
      return this->evaluate(*definition);
    }
  }
  return input_value(id, parameter);
}

template <class Number>
std::optional<Matrix<Number>> ParameterValues<Number>::written_matrix(AtomId matrix,
                                                                      const Parameter& parameter) {
  const auto size = static_cast<std::size_t>(parameter.ranges.back());
  Matrix<Number> rows(size);
  for (std::size_t k = 0; k < size * size; ++k) {
    const auto entry =
        parameters_->definition_of(atom(matrix_entry(matrix, k / size + 1, k % size + 1)));
    if (!entry || parameter.role == ParameterRole::counterterm) {
      return std::nullopt;
    }
    rows[k / size].push_back(this->evaluate(*entry));
  }
  return rows;
}

template <class Number>
std::optional<MassMatrix<Number>> ParameterValues<Number>::problem_of(AtomId id) {
  for (const Diagonalisation& problem : parameters_->diagonalisations) {
    auto values = formal_values_for(problem.mass, atom(id));
    bool real = false;
    for (const Expr& mixing : problem.mixings) {
      if (!values) {
        values = formal_values_for(mixing, atom(id));
      }
      const auto target = mixing.to_atom();
      const Parameter* parameter = target ? parameters_->find(atom(*target).name) : nullptr;
      real = real || (parameter != nullptr && !parameter->complex);
    }
    if (!values) {
      continue;
    }
    MassMatrix<Number> found{&problem, *values, id, real};
    for (const std::vector<Expr>& row : problem.matrix) {
      Column<Number>& entries = found.matrix.emplace_back();
      for (const Expr& entry : row) {
        entries.push_back(this->evaluate(entry, *values));
      }
    }
    return found;
  }
  return std::nullopt;
}

template <class Number>
void ParameterValues<Number>::remember_basis(const MassMatrix<Number>& solved,
                                             const MassBasis<Number>& basis) {
  const Diagonalisation& problem = *solved.problem;
  const std::size_t size = solved.matrix.size();
  std::vector<int> values = solved.formal_values;
  const auto keep = [&](const Expr& target, const Number& value) {
    if (const auto id = target.to_atom()) {
      remember_unless_fixed(with_leg_values(*id, values), value);
    }
  };
  for (std::size_t entry = 0; entry < size * size; ++entry) {
    const std::size_t row = entry / size;
    const std::size_t column = entry % size;
    values[Index::leg(1, 0, 0).id] = static_cast<int>(row) + 1;
    values[Index::leg(1, 1, 0).id] = static_cast<int>(column) + 1;
    keep(problem.mass, basis.masses[row]);
    for (std::size_t k = 0; k < std::min(problem.mixings.size(), basis.mixings.size()); ++k) {
      keep(problem.mixings[k], basis.mixings[k][row][column]);
    }
  }
}

template <class Number>
void ParameterValues<Number>::remember_unless_fixed(AtomId id, const Number& value) {
  const auto fixed = fixed_.find(id);
  this->remember(id, fixed == fixed_.end() ? value : fixed->second);
}

template class ParameterValues<ExactComplex>;
template class ParameterValues<Precise>;

} // namespace nlgf
