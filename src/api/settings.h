#pragma once

// The option --set.

#include "api/load.h"

namespace nlgf {

/// A setting such as $HKSign=-1 is for the Wolfram Language, not for a parameter.
inline bool is_preset(const std::string& setting) { return setting.starts_with('$'); }

/// As `parameter_named`, but it throws an error about `flag` if there is none.
const Parameter& required_parameter(const ParameterTable& parameters, const std::string& name,
                                    const char* flag);

/// Checks each value against its parameter, and replaces the parameter by it.
void apply_settings(VertexTable& table, const LoadOptions& options);

/// Calls `derive`, which returns the parameters of the model. The default numbers choose the signs
/// of inputs and the branches of roots, so where --set changes them it calls it again with those.
void derive_for_settings(const LoadOptions& options,
                         FunctionRef<ParameterTable(const CompileOptions&)> derive);

/// A finished table cannot be derived again. This warns if it was made for other signs.
void warn_of_changed_signs(const VertexTable& table, const LoadOptions& options);

} // namespace nlgf
