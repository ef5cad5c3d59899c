#pragma once

#include "cli/options.h"

namespace nlgf::cli {

/// nlgf-rules verify MODEL
Exit run_verify(const Arguments& arguments);

} // namespace nlgf::cli
