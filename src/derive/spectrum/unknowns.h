#pragma once

#include "derive/spectrum/formulas.h"

namespace nlgf {

/// A formula that must vanish.
struct Condition {
  Expr value;
  /// Such as "the tadpole of h".
  std::string subject;
  /// The real scalar whose tadpole it is, if that can have a counterterm.
  std::optional<Field> tadpole;
};

/// The parameters of `solve`, and what has been found for them so far.
class Unknowns {
public:
  explicit Unknowns(SpectrumFormulas& formulas);

  /// Solves for the unknowns of one kind that the conditions contain. It uses as many conditions as
  /// are independent; the check of the quadratic terms sees to the others.
  void solve(const std::vector<Condition>& conditions, bool from_masses);
  /// Solves the conditions from masses that have a single unknown and are not linear in it. Returns
  /// the others.
  std::vector<Condition> solve_one_by_one(std::vector<Condition> conditions);
  /// Throws if one of this kind is left.
  void expect_solved(bool from_masses) const;
  [[nodiscard]] bool is_asked(bool from_masses) const;

  [[nodiscard]] Expr with_solutions(const Expr& expr) const;
  /// Whether an unknown is left in it, once the solutions are put in.
  bool is_open(const Expr& expr);

private:
  [[nodiscard]] std::vector<std::string> open_in(const Expr& expr, bool from_masses) const;
  Expr derivative(const Expr& expr, const std::string& name);
  bool solve_alone(const Condition& condition);
  void record(const Condition& condition, bool from_masses);
  void settle(const std::map<std::string, Expr>& found);

  SpectrumFormulas* formulas_;
  Lagrangian* lagrangian_;
  /// They may hold the unknowns that are left, and the tadpoles.
  std::map<std::string, Expr> solutions_;
  std::set<std::string> defined_;
  /// The derived parameters of the model file that contain an unknown.
  std::set<std::string> hiding_;
};

} // namespace nlgf
