#pragma once

#include "formats/feynarts/reader/findings.h"
#include "formats/feynarts/reader/generic_model.h"

namespace nlgf::wolfram {

/// A coupling matrix, by row and then by order. The entries that are missing vanish.
using CouplingRows = std::vector<std::vector<Expr>>;
/// The matrices of a .mod file, by their legs in the written order.
using StoredCouplings = std::map<std::vector<Field>, CouplingRows>;

/// Does what FeynArts does for a vertex whose legs come in another order than the written one, and
/// reports each generic coupling for which that gives no value or a wrong one. `sparse` is
/// $SparseCouplings.
void check_lookups(GenericModel& generic, const StoredCouplings& stored, const VertexTable& table,
                   bool sparse, Findings& findings);

} // namespace nlgf::wolfram
