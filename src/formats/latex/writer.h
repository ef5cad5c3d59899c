#pragma once

#include "print/listing.h"

namespace nlgf {

/// A whole document for pdflatex. `listing` must be printed by `TexTypography`.
std::string write_latex(const Listing& listing, const Spectrum& spectrum);

} // namespace nlgf
