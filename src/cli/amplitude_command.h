#pragma once

#include "cli/options.h"

namespace nlgf::cli {

/// nlgf-rules amplitude MODEL PROCESS
Exit run_amplitude(const Arguments& arguments);

} // namespace nlgf::cli
