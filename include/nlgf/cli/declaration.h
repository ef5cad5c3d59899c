#pragma once

#include "nlgf/base/error.h"

namespace nlgf::cli {

/// Where `name` is declared in `source` or in a file that it includes. Failing that, where it first
/// stands. For errors that arise from a table, which knows no places.
Place place_of_declaration(const std::shared_ptr<const Source>& source, const std::string& name,
                           const std::vector<std::string>& include_directories);

} // namespace nlgf::cli
