#pragma once

#include "algebra/atom_values.h"
#include "algebra/matrix.h"
#include "algebra/parameters.h"

namespace nlgf {

/// A `Diagonalisation` for one value of its formal indices, in numbers.
template <class Number> struct MassMatrix {
  const Diagonalisation* problem = nullptr;
  /// By `Index::id`.
  std::vector<int> formal_values;
  /// The mass or the entry of a mixing matrix that was asked for.
  AtomId asked{};
  /// Whether a mixing matrix is declared orthogonal.
  bool real = false;
  Matrix<Number> matrix;
};

/// The values of atoms that follow from the definitions in a table, given those of the inputs.
template <class Number> class ParameterValues : public AtomValues<Number> {
public:
  explicit ParameterValues(const ParameterTable& parameters) : parameters_(&parameters) {}

  void set(AtomId id, Number value);

protected:
  Number compute(AtomId id) final;

  /// For an atom that no relation defines. `parameter` is null if the table does not have it.
  virtual Number input_value(AtomId id, const Parameter* parameter) = 0;
  virtual Number conjugate_value(AtomId id) { return conj(this->value_of(id)); }
  virtual Number root_of_integer(std::int64_t integer) = 0;
  virtual Number function_value(AtomId id) = 0;
  [[nodiscard]] virtual bool solves_mixings() const = 0;
  /// Nothing leaves the masses and mixings to `input_value` and `unitary_matrix`.
  virtual std::optional<MassBasis<Number>> mass_basis(const MassMatrix<Number>& matrix) = 0;
  [[nodiscard]] virtual bool makes_matrices_unitary() const { return true; }
  /// The last two indices of the atom `matrix` are 0.
  virtual Matrix<Number> unitary_matrix(AtomId matrix, const Parameter& parameter) = 0;

  [[nodiscard]] const ParameterTable& parameters() const { return *parameters_; }
  [[nodiscard]] bool is_fixed(AtomId id) const { return fixed_.contains(id); }
  /// What the definitions say, if they give every entry.
  std::optional<Matrix<Number>> written_matrix(AtomId matrix, const Parameter& parameter);
  /// The problem that defines an atom, if any does.
  std::optional<MassMatrix<Number>> problem_of(AtomId id);

private:
  Number parameter_value(AtomId id);
  void remember_basis(const MassMatrix<Number>& solved, const MassBasis<Number>& basis);
  void remember_unless_fixed(AtomId id, const Number& value);

  const ParameterTable* parameters_;
  std::map<AtomId, Number> fixed_;
};

} // namespace nlgf
