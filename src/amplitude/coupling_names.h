#pragma once

#include "algebra/parameters.h"

namespace nlgf::amplitudes {

/// The gauge parameters that `expr` contains, directly or through derived ones.
std::set<std::string> gauge_parameters_in(const Expr& expr, const ParameterTable& parameters);

/// Squaring sums over mixing matrices would give millions of terms, so each gets a name: a derived
/// parameter, which is added to the table.
class CouplingNames {
public:
  explicit CouplingNames(ParameterTable& parameters) : parameters_(parameters) {}

  /// The gauge parameters stay outside the names.
  Expr abbreviated(const Expr& coupling);
  [[nodiscard]] const std::vector<Parameter>& all() const { return abbreviations_; }

private:
  /// Couplings that differ by a common factor or by conjugation share a name.
  Expr name_for(const Expr& coupling);

  ParameterTable& parameters_;
  std::vector<Parameter> abbreviations_;
};

} // namespace nlgf::amplitudes
