#pragma once

#include "cli/options.h"

namespace nlgf::cli {

/// nlgf-rules diff A B
Exit run_diff(const Arguments& arguments);

} // namespace nlgf::cli
