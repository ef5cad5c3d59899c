#pragma once

#include <string>
#include <string_view>

/// FeynCalc runs a copy of FeynArts in which its FAPatch has renamed the symbols that both define.
namespace nlgf::feynarts {

/// FAPatch leaves a file alone that has these words anywhere.
constexpr std::string_view patched_mark = "Patched for use with FeynCalc";

/// A model file with FAPatch's names, and with Sum for IndexSum, which FeynCalc does not carry out.
/// Unlike FAPatch, this leaves comments and strings as they are.
std::string patched(std::string_view text);

/// A model file with FeynArts' own names again, line for line. One without the mark stays as it is.
std::string unpatched(std::string_view text);

/// Whether FeynCalc defines a symbol of this name that FAPatch does not rename.
bool belongs_to_feyncalc(std::string_view symbol);

} // namespace nlgf::feynarts
