#include "support/paths.h"

namespace nlgf::test {

std::string source_path(const std::string& relative) { return NLGF_SOURCE_DIR "/" + relative; }

std::string program_path() { return NLGF_PROGRAM; }

} // namespace nlgf::test
