#pragma once

#include "derive/derivation.h"
#include "fields/scheme.h"
#include "table/table.h"

namespace nlgf {

/// The first step to the background-field gauge, ahead of the `Derivation`. The model's fields will
/// be the background fields, which have a linear R_xi gauge of their own in place of the model's.
void fix_background_gauge(Lagrangian& lagrangian);

/// The last step. `table` has the rules in that R_xi gauge, and `scheme` is that of its
/// counterterms, or null. Adds the quantum fields with their gauge fixing, and replaces the ghosts.
void add_quantum_fields(VertexTable& table, Derivation& derivation, Scheme* scheme,
                        std::size_t max_legs);

} // namespace nlgf
