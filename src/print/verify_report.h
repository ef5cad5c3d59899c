#pragma once

#include "check/verdict.h"

namespace nlgf {

/// "A Wp Wm", or "A Wp Wm (counterterm)".
std::string rule_name(const amplitudes::UnfoldedModel& model, amplitudes::RuleId rule);

/// With `verbose` it lists every process.
std::string verification_as_text(const amplitudes::UnfoldedModel& model,
                                 const Verification& verification, bool verbose, bool colour);

} // namespace nlgf
