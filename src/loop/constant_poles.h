#pragma once

#include "amplitude/unfolded_model.h"

namespace nlgf::amplitudes {

/// The ultraviolet pole of a renormalisation constant: the coefficient of 2/(4 - D).
struct ConstantPole {
  Expr constant;
  Expr pole;
  /// Why it is not known, if so.
  std::string problem;
};

/// The poles of all constants of first order as formulas, but for those that vanish.
std::vector<ConstantPole> constant_poles(const UnfoldedModel& model);

} // namespace nlgf::amplitudes
