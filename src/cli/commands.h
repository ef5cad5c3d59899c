#pragma once

#include "cli/options.h"

namespace nlgf::cli {

/// nlgf-rules MODEL [-o FILE]: the command without a name.
Exit run_generate(const Arguments& arguments);
/// nlgf-rules diff A B
Exit run_diff(const Arguments& arguments);
/// nlgf-rules verify MODEL
Exit run_verify(const Arguments& arguments);
/// nlgf-rules amplitude MODEL PROCESS
Exit run_amplitude(const Arguments& arguments);

} // namespace nlgf::cli
