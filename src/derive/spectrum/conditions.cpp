// What the masses and angles of a mix that are inputs demand of the unknowns.

#include "algebra/calculus.h"
#include "derive/spectrum/block.h"

#include <algorithm>

namespace nlgf {

std::vector<Condition> MixedBlock::conditions() {
  std::vector<Condition> all;
  if (!unknowns_->is_asked(true)) {
    return all;
  }
  const ExprMatrix m = in_frame(solved_field_masses(false));
  for (const Positions& set : given_.empty() ? connected_sets(m, open_, *formulas_) : given_) {
    const ExprMatrix part = submatrix(m, set, set);
    if (std::ranges::none_of(part, [&](const std::vector<Expr>& row) {
          return std::ranges::any_of(row, [&](const Expr& x) { return unknowns_->is_open(x); });
        })) {
      continue;
    }
    if (std::ranges::count(given_, set) != 0 || take_angle_from_entry(set, part)) {
      std::ranges::move(conditions_for_given(set, part), std::back_inserter(all));
      continue;
    }
    for (const std::size_t state : set) {
      if (input_mass(state)) {
        all.push_back(determinant_condition(set, state, part));
      }
    }
  }
  return all;
}

/// With all masses known, each entry of the matrix is. That gives the shortest equations.
std::vector<Condition> MixedBlock::conditions_for_given(const Positions& set, const ExprMatrix& m) {
  const ExprMatrix left = submatrix(rotation_.left, set, set);
  const ExprMatrix right = submatrix(rotation_.right, set, set);
  const bool all_known = std::ranges::all_of(
      set, [&](std::size_t state) { return input_mass(state) && !goldstone_of.contains(state); });
  ExprMatrix diagonal = unit_matrix(set.size());
  for (std::size_t k = 0; k < set.size(); ++k) {
    diagonal[k][k] = eigenvalue_for(input_mass(set[k]).value_or(0));
  }
  const ExprMatrix found =
      all_known ? m : formulas_->product(formulas_->product(formulas_->adjoint(right), m), left);
  const ExprMatrix wanted =
      all_known ? formulas_->product(formulas_->product(right, diagonal), formulas_->adjoint(left))
                : diagonal;
  std::vector<Condition> all;
  for (std::size_t j = 0; j < set.size(); ++j) {
    for (std::size_t k = is_dirac() ? 0 : j; k < set.size(); ++k) {
      const auto name = [&](std::size_t state) {
        return all_known ? names.fields[state] : particle_label(state);
      };
      const bool has_goldstone = goldstone_of.contains(set[j]) || goldstone_of.contains(set[k]);
      if (!has_goldstone && (j != k || input_mass(set[j]))) {
        all.push_back(
            {found[j][k] - wanted[j][k], "the mass term of " + name(set[j]) + " " + name(set[k])});
      }
    }
  }
  return all;
}

/// Two masses and an off-diagonal entry that is known give the angle: M12 = (m1^2 - m2^2) s c.
bool MixedBlock::take_angle_from_entry(const Positions& set, const ExprMatrix& m) {
  if (set.size() != 2 || !input_mass(set[0]) || !input_mass(set[1])) {
    return false;
  }
  if (is_dirac()) {
    return take_second_angle(set, m);
  }
  const Expr entry = formulas_->simplify(formulas_->lagrangian.without_tadpoles(m[0][1]));
  const Expr gap = eigenvalue_for(*input_mass(set[0])) - eigenvalue_for(*input_mass(set[1]));
  if (unknowns_->is_open(m[0][1]) || !formulas_->is_real(entry)) {
    return false;
  }
  if (formulas_->is_zero(gap) || formulas_->is_negative(gap * gap - 4 * entry * entry)) {
    throw Error("the masses of " + particle_label(set[0]) + " and " + particle_label(set[1]) +
                    " are too close for the term that mixes " + list_of(set),
                mixing.place);
  }
  rotate(set, pair_for(rotation_by(function(Function::asin, 2 * entry / gap) / 2, 0, set)));
  given_.push_back(set);
  return true;
}

/// Two masses, one angle and a zero in the matrix give the other angle, as tan(R) = m/M tan(L) for
/// a vector-like singlet quark.
bool MixedBlock::take_second_angle(const Positions& set, const ExprMatrix& m) {
  const auto input = std::ranges::find_if(
      mixing.angles, [](const MixingQuantity& angle) { return angle.value.has_value(); });
  if (input == mixing.angles.end()) {
    return false;
  }
  const bool has_left = input == mixing.angles.begin();
  const ExprMatrix known = rotation_matrix(*input->value, set);
  for (std::size_t k = 0; k < 4; ++k) {
    const std::size_t known_row = k / 2;
    const std::size_t other_row = k % 2;
    if (!formulas_->is_zero(has_left ? m[other_row][known_row] : m[known_row][other_row])) {
      continue;
    }
    // The entry is a cos - b sin in the first row of the other rotation, and a sin + b cos else.
    const Expr a = known[known_row][0] * *input_mass(set[0]);
    const Expr b = known[known_row][1] * *input_mass(set[1]);
    const Expr tangent = formulas_->simplify(other_row == 0 ? a / b : -b / a);
    const ExprMatrix other = rotation_by(function(Function::atan, tangent), has_left ? 1 : 0, set);
    rotate(set, has_left ? ChiralPair{known, other} : ChiralPair{other, known});
    given_.push_back(set);
    return true;
  }
  return false;
}

Condition MixedBlock::determinant_condition(const Positions& set, std::size_t state,
                                            const ExprMatrix& m) {
  const std::string subject = "the mass of " + particle_label(state);
  if (constexpr std::size_t largest = 4; set.size() > largest) {
    throw Unsupported(subject + " is an input, but it mixes among more than " +
                          std::to_string(largest) + " fields",
                      mixing.place,
                      "make the mixing matrix an input too, or let the mass be derived");
  }
  const bool squares = is_dirac() && set.size() > 1;
  ExprMatrix shifted = squares ? formulas_->product(formulas_->adjoint(m), m) : m;
  for (std::size_t k = 0; k < set.size(); ++k) {
    shifted[k][k] -= squares ? square_of(*input_mass(state)) : eigenvalue_for(*input_mass(state));
  }
  return {determinant(shifted), subject};
}

} // namespace nlgf
