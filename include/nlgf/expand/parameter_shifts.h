#pragma once

#include "nlgf/expand/constants.h"

namespace nlgf {

class Simplifier;

/// The bare parameters as series in the renormalisation constants.
///
/// With d1 the derivation that takes each parameter to its first-order shift, the first two orders
/// of a coefficient c are d1 c and d1 d1 c / 2 + d2 c. `d2` is a second derivation, fixed by that.
class ParameterShifts {
public:
  /// Declares the constants of masses and tadpoles.
  ParameterShifts(Theory& theory, Constants& constants);

  /// Reads the `shift` statements, and shifts the derived parameters by the chain rule.
  void read(Simplifier& simplifier);
  /// With the coefficients in bare parameters, order by order.
  [[nodiscard]] FieldPolynomial bare(const FieldPolynomial& polynomial) const;

private:
  void shift_masses(Field field);
  /// For these flavours. False unless the mass is a parameter that no formula ties down.
  bool shift_mass(Field field, const Expr& symbol, const Indices& flavours);
  void warn_of_unshifted_mass(Field field) const;
  /// (parameter)^power gains `change`, which is linear in the constants.
  void shift(const Expr& parameter, int power, const Expr& change);
  void read_shift(const Declaration& declaration);
  void follow(const std::string& name, Simplifier& simplifier);
  [[nodiscard]] Expr derived(const Expr& expr, const ParameterTable& derivation) const;
  [[nodiscard]] Expr second_order(const Expr& expr) const;

  Theory* theory_;
  Constants* constants_;
  struct Shift {
    Expr parameter;
    int power = 1;
    Expr change;
  };
  std::vector<Shift> shifts_;
  std::set<std::string> settled_;
  /// The definitions in these tables are d1 and d2 of each parameter.
  ParameterTable first_;
  ParameterTable second_;
};

/// `expr` with the tadpoles of the model at their tree-level value, which is 0.
Expr without_tadpoles(const Expr& expr, const std::vector<AtomId>& tadpoles);

/// The indices of a field that are not degenerate, out of all its `indices`.
Indices flavour_part(Field field, const Indices& indices, const Spectrum& spectrum);

/// Whether the constants of this fermion go by its class number, as in dZfL[2, i, j].
bool has_class_constants(Field field, const Spectrum& spectrum);

std::vector<IndexDomain> domains_of(const Indices& indices, Field field, const Theory& theory);

} // namespace nlgf
