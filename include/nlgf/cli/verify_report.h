#pragma once

#include "nlgf/cli/verify_verdict.h"

namespace nlgf::cli {

/// "A Wp Wm", or "A Wp Wm (counterterm)".
std::string rule_name(const verify::Theory& theory, verify::RuleId rule);

/// With `verbose` it lists every process.
std::string verification_as_text(const verify::Theory& theory, const Verification& verification,
                                 bool verbose, bool colour);

std::string verification_as_json(const verify::Theory& theory, const Verification& verification);

} // namespace nlgf::cli
