#pragma once

#include "api/load.h"
#include "check/scope.h"

namespace nlgf {

/// `table` is the source as loaded with `options`.
Scope scope_of(const std::shared_ptr<const Source>& source, const LoadOptions& options,
               const VertexTable& table);

/// The runs that try each switch the other way, on the vertices that it changes in `table`.
/// `processes` are those that the user chose.
std::vector<SwitchRun> turn_switches(const std::shared_ptr<const Source>& source,
                                     const LoadOptions& options, const Scope& scope,
                                     const VertexTable& table, amplitudes::CheckOptions check,
                                     const std::vector<std::string>& processes);

} // namespace nlgf
