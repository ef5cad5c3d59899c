#pragma once

#include "print/listing.h"

namespace nlgf {

/// One page that works offline. `listing` must be printed by `TexTypography`.
std::string write_html(const Listing& listing, const Typography& typography);

} // namespace nlgf
