#pragma once

#include "print/listing.h"

namespace nlgf {

struct TextOptions {
  /// Whether to write the title, the remarks and the names of the sections.
  bool headings = true;
  bool colour = false;
};

/// `listing` must be printed by the plain `Typography`.
std::string write_text(const Listing& listing, const TextOptions& options = {});

} // namespace nlgf
