#include "base/version.h"

namespace nlgf {

std::string_view version() { return NLGF_VERSION; }

} // namespace nlgf
