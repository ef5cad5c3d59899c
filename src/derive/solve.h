#pragma once

#include "derive/derivation.h"

namespace nlgf {

/// Makes the unknowns derived parameters, such that the tadpoles and the declared masses are right,
/// and writes their formulas into the terms. The conditions must be linear in them.
///
/// That changes the relations among the parameters, so it comes before any lasting `Derivation`.
void solve_for_unknowns(Lagrangian& lagrangian);

} // namespace nlgf
