#pragma once

#include "derive/derivation.h"
#include "fields/scheme.h"
#include "table/table.h"

namespace nlgf {

/// The gauge parameter of all quantum fields. Invariance needs the same one for fields that mix.
Expr quantum_xi();
/// The gauge parameter of all background fields.
Expr background_xi();

void declare_background_parameters(Lagrangian& lagrangian);

/// Drops the gauge parameters of the model's own gauge, and the renormalisation constants of its
/// ghosts. A minimally subtracted gauge coupling gets the condition of the background-field gauge.
/// Throws if the vertices need another condition that was written for the old gauge.
void drop_old_gauge(VertexTable& table, Derivation& derivation, Scheme* scheme);

} // namespace nlgf
