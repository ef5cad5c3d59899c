#pragma once

#include "fields/scheme.h"
#include "language/reader.h"

namespace nlgf {

/// The `tadpole`, `rescale`, `shift` and `constant` statements; null for `scheme none`. The reader
/// must outlive it.
std::unique_ptr<Scheme> read_scheme(ModelReader& reader);

} // namespace nlgf
