#pragma once

#include "derive/spectrum/formulas.h"
#include "table/table.h"

namespace nlgf {

/// A field with a value for each index. That of a colour index is 1, which stands for all.
struct FieldState {
  Field field;
  std::vector<int> indices;
  friend auto operator<=>(const FieldState&, const FieldState&) = default;
};

/// All flavours of a field whose leading indices have the values `member`.
std::vector<FieldState> states_of(Field field, const std::vector<int>& member,
                                  const Spectrum& spectrum);

/// "uq[3]", with `name` for the field.
std::string state_name(const FieldState& state, const std::string& name, const Spectrum& spectrum);

/// `expr`, which holds the indices of leg 0, for this state.
Expr for_state(const Expr& expr, const FieldState& state);

/// Whether one of the `mixings` has the field, or a member of it.
bool is_mixed(Field field, const std::vector<Mixing>& mixings);

/// The terms of one and two fields, as numbers for each state.
class QuadraticForm {
public:
  explicit QuadraticForm(const Lagrangian& lagrangian);

  /// The t of t x, and of t x + h.c. for a complex x.
  [[nodiscard]] Expr tadpole(const FieldState& x) const;
  /// The K of |del x|^2, of -|F|^2/2 or of i bar(x) slash(del) x, with 1/2 more for real fields.
  [[nodiscard]] ExprMatrix kinetic_matrix(const std::vector<FieldState>& states,
                                          Chirality chirality) const;
  /// The M of -x^dagger M x for scalars, of +x^dagger M x for vectors, and of
  /// -bar(x) M left(x) + h.c. for fermions, likewise.
  [[nodiscard]] Expr mass_term(const FieldState& row, const FieldState& column) const;
  [[nodiscard]] ExprMatrix mass_matrix(const std::vector<FieldState>& states) const;
  /// The F of F V^dagger.del(x).
  [[nodiscard]] Expr goldstone_term(Field vector, const FieldState& scalar) const;
  /// Each pair of fields that has a term, as in x^dagger y.
  [[nodiscard]] std::vector<std::pair<Field, Field>> pairs() const;

private:
  /// The coefficient in the vertex of x^dagger and y, with the momentum of the first.
  [[nodiscard]] Expr coefficient(const FieldState& x, const FieldState& y,
                                 const Structure& structure) const;

  const Spectrum* spectrum_;
  /// Each pair in both orders.
  std::map<std::vector<Field>, Coupling> couplings_;
};

} // namespace nlgf
