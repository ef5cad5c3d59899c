#pragma once

#include "api/compile.h"

#include <set>

namespace nlgf {

/// The inputs with a positive default for whose negative values the tree-level rules of a .lag
/// would be others, as they are if the model uses sqrt(m^2) = m. It derives the model again with
/// negative defaults: once if no sign matters, and else for ever smaller sets of inputs.
std::set<std::string> inputs_assumed_positive(const std::shared_ptr<const Source>& source,
                                              CompileOptions options);

} // namespace nlgf
