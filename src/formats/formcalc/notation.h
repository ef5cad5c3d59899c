#pragma once

#include "formats/formcalc/variables.h"

namespace nlgf::formcalc {

/// `value` in Fortran, for a variable that is `complex` or not. It has no open or summed index.
/// For a real variable, a root of a negative number gives NaN; else it is the principal one.
std::string fortran_formula(const Expr& value, bool complex, const Variables& variables);

/// A statement in fixed form, with continuation lines.
std::string statement(std::string_view text);

} // namespace nlgf::formcalc
