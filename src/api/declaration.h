#pragma once

#include "api/load.h"

namespace nlgf {

/// The declaration of `name` that holds, in `source` or in a file that it includes. Failing that,
/// where `name` first stands. For errors that arise from a table, which knows no places.
Place place_of_declaration(const std::shared_ptr<const Source>& source, const std::string& name,
                           const LoadOptions& options);

} // namespace nlgf
