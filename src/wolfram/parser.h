#pragma once

#include "wolfram/form.h"

namespace nlgf::wolfram {

/// The top-level expressions of a source. One ends with its line, unless it is incomplete there.
Values parse(Heap& heap, const std::shared_ptr<const Source>& source);

} // namespace nlgf::wolfram
