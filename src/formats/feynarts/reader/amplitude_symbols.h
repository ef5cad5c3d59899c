#pragma once

#include "formats/feynarts/reader/findings.h"
#include "wolfram/interpreter.h"

namespace nlgf::wolfram {

/// Whether FeynArts builds amplitudes of this symbol, as of FourVector or SumOver.
bool is_amplitude_symbol(Value form);

/// Whether `pattern` may match a part of an amplitude that has no parameter in it yet.
bool may_match_generic_amplitude(Value pattern);

/// The rules in the value of the variable `name`, which may be one rule or nested lists.
Values rules_named(Interpreter& interpreter, std::string_view name);

/// Where `symbol` is given a value or a definition; null if nowhere.
Value first_definition(Interpreter& interpreter, Value symbol);

/// Reports the definitions that a file gives to the symbols of amplitudes and to the variables
/// that steer FeynArts, but for those in `modelled`.
void report_redefinitions(Interpreter& interpreter,
                          std::initializer_list<std::string_view> modelled, Findings& findings);

} // namespace nlgf::wolfram
