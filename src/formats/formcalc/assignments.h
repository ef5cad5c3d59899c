#pragma once

#include "formats/formcalc/variables.h"

namespace nlgf::formcalc {

/// The statements that give the variables their values.
struct Assignments {
  /// The default numbers of the inputs.
  std::string inputs;
  /// All else, each after what it depends on.
  std::string derived;
  /// The variables that get a value, in that order.
  std::vector<const Variable*> assigned;
  /// Those with an entry among the inputs.
  std::set<const Variable*> with_inputs;
  /// The inputs that are needed and have no default.
  std::vector<std::string> without_value;
  /// The switches on which a parameter outside them depends.
  std::set<std::string> deciding_switches;
  /// The size of the largest matrix that is diagonalised.
  std::size_t largest_matrix = 0;
};

Assignments write_assignments(const Variables& variables);

} // namespace nlgf::formcalc
