#pragma once

#include "api/compile.h"

namespace nlgf::test {

/// Options with which `include` finds the bundled models.
CompileOptions with_bundled_models(int counterterm_order = 0);

std::shared_ptr<const Source> model_source(const std::string& text);

/// The rules of a model's text, with all switches on.
VertexTable rules_of(const std::string& text, int counterterm_order = 0);

/// The message, place and hint with which a model is refused; empty if it is not.
std::string refusal_of(const std::string& text, int counterterm_order = 0);

/// The legs of those `vertex` and `counterterm` statements, in .vtx syntax, that the table does not
/// bear out.
std::vector<std::string> mismatches(const VertexTable& table, const std::string& expected);

inline const std::vector<std::string> no_mismatches;

} // namespace nlgf::test
