#pragma once

#include "algebra/parameters.h"

namespace nlgf {

/// Tells which expressions an `ExactPoint` may misjudge.
///
/// Modulo a prime, sqrt((a - b)^2) is a - b or b - a by chance, exp and log are not each other's
/// inverse, and an orthogonal matrix has one determinant. This looks at the form alone, and errs on
/// the side of doubt. The table must outlive it.
class BranchDependence {
public:
  explicit BranchDependence(const ParameterTable& parameters) : parameters_(&parameters) {}

  bool operator()(const Expr& expr) { return is_in(expr, false); }

private:
  bool is_in(const Expr& expr, bool in_definition);
  bool is_in_function(const Atom& function, bool in_definition);
  bool is_in_parameter(const std::string& name);

  const ParameterTable* parameters_;
  std::map<std::string, bool> known_;
};

/// Whether each term is a positive number times positive inputs.
bool is_evidently_positive(const Expr& expr, const ParameterTable& parameters);

/// The conjugate of a function whose argument lies on its branch cut at the default numbers, as in
/// sqrt(-4). The formula is right off the cut too. Nothing for any other function, whose conjugate
/// is that function of the conjugate argument.
std::optional<Expr> conjugate_on_cut(const Atom& function, const ParameterTable& parameters);

} // namespace nlgf
