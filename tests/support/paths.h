#pragma once

#include <string>

namespace nlgf::test {

/// A path in the source tree, such as "models/sm.lag".
std::string source_path(const std::string& relative);

/// The program under test.
std::string program_path();

} // namespace nlgf::test
