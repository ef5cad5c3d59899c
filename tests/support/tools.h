#pragma once

#include <string>

namespace nlgf::test {

/// Whether a program is on the PATH. A missing one is reported; under NLGF_REQUIRE_TOOLS it throws.
bool has_tool(const std::string& name);

} // namespace nlgf::test
