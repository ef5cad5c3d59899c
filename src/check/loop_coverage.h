#pragma once

#include "check/loop_check.h"

namespace nlgf::amplitudes {

/// A single loop takes two legs of a vertex. So it never has one with three quantum fields of the
/// background-field gauge, or one with a quantum field among background fields.
bool fits_one_loop(const UnfoldedModel& model, VertexId vertex);

/// Fills in what the results of `report` say of the rules that no tree amplitude sees: the coverage
/// and the suspects. `counterterms` is null if no coverage term by term is wanted.
void assess_rules(ExactCouplings& couplings, CountertermTerms* counterterms, LoopReport& report);

} // namespace nlgf::amplitudes
