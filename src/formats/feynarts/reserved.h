#pragma once

#include <string_view>

namespace nlgf::feynarts {

/// "Mathematica" or "FeynArts or FormCalc" if they use `symbol`; else nothing.
std::string_view owner_of_symbol(std::string_view symbol);

/// Searches a list of words in ASCII order, which starts and ends with a space or a line end.
bool has_word(std::string_view words, std::string_view wanted);

} // namespace nlgf::feynarts
