#pragma once

#include "cli/options.h"

namespace nlgf::cli {

/// `nlgf-rules MODEL [-o FILE]`: the command without a name.
Exit run_generate(const Arguments& arguments);

} // namespace nlgf::cli
