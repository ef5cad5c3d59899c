#pragma once

#include "algebra/parameters.h"

#include <set>

/// FormCalc turns the symbols of a model into Fortran, which ignores case, and declares them in
/// every routine of its drivers. Its ModelSpecific.m gives the stock names a meaning.
namespace nlgf::feynarts {

/// Whether ModelSpecific.m has definitions for exactly this symbol.
bool is_model_specific(const std::string& symbol);

/// Whether the drivers, the generated code or ModelSpecific.m use the name for something else than
/// a parameter that is spelt so.
bool is_taken_in_fortran(const std::string& symbol);

/// The symbols of a model that have a stock name, but not the meaning that ModelSpecific.m relies
/// on: an MH2 that is not the square of MH, or a complex MD. `names` gives each symbol's parameter.
std::set<std::string> misused_stock_names(const std::map<std::string, std::string>& names,
                                          const ParameterTable& parameters);

/// The same for all spellings that Fortran takes for one name.
std::string in_lower_case(std::string symbol);

} // namespace nlgf::feynarts
