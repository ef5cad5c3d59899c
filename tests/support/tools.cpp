#include "support/tools.h"

#include <cstdio>
#include <cstdlib>
#include <stdexcept>

namespace nlgf::test {

bool has_tool(const std::string& name) {
  if (std::system(("command -v " + name + " >/dev/null").c_str()) == 0) {
    return true;
  }
  if (std::getenv("NLGF_REQUIRE_TOOLS") != nullptr) {
    throw std::runtime_error(name + " is not installed");
  }
  std::printf("%s is not installed, so a test is skipped\n", name.c_str());
  return false;
}

} // namespace nlgf::test
