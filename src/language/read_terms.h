#pragma once

#include "language/reader.h"

namespace nlgf {

/// The `term` statements, and what follows from the superfields.
std::vector<LagrangianTerm> read_terms(ModelReader& reader);

/// F terms, D terms, and Yukawa and gaugino couplings.
std::vector<LagrangianTerm> supersymmetric_terms(ModelReader& reader);

/// One for each vector field. A gauge field without a statement gets the R_xi function.
std::vector<GaugeFixing> read_gauge_fixing(ModelReader& reader);

} // namespace nlgf
