#pragma once

// Single symbols in TeX, and the marks on them. All results are accepted by `parse_tex`.

#include "algebra/parameters.h"
#include "table/particle.h"

namespace nlgf {

/// The TeX name of a field: the model's own if that is harmless, else one made from its name.
std::string tex_name(Field field, const Spectrum& spectrum);
std::string tex_name(const Parameter& parameter);

/// "chi3" becomes \chi_{3}, and "MW" \mathrm{MW}.
std::string tex_from_name(const std::string& name);

/// Whether it starts with a bracket.
bool is_tex_bracket(const std::string& tex);
/// Whether it ends where that bracket closes.
bool is_whole_bracket(const std::string& tex);
/// Whether a name is a sum or a quotient, such as \beta-\alpha, and needs brackets as a factor.
bool is_compound(const std::string& tex);
bool has_superscript(const std::string& tex);

std::string with_subscript(const std::string& base, const std::string& script);
std::string with_superscript(const std::string& base, const std::string& script);
std::string with_bar(const std::string& tex);

} // namespace nlgf
