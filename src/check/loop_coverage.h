#pragma once

#include "check/loop_check.h"

namespace nlgf::amplitudes {

/// Fills in what the results of `report` say of the rules that no tree amplitude sees: the coverage
/// and the suspects. `counterterms` is null if no coverage term by term is wanted.
void assess_rules(ExactCouplings& couplings, CountertermTerms* counterterms, LoopReport& report);

} // namespace nlgf::amplitudes
