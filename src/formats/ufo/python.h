#pragma once

#include "algebra/formula.h"

#include <string>
#include <string_view>
#include <vector>

namespace nlgf::ufo {

/// MadGraph's Fortran cuts off longer numbers and names.
inline constexpr std::size_t longest_card_word = 20;

/// A string literal that holds `text` and nothing else, in ASCII.
std::string python_string(std::string_view text);

/// The shortest decimal that reads back as `value`, or 13 digits if that is too long for a card.
std::string python_number(double value);

/// `value` for use in a formula. MadGraph rounds each number in a formula to 7 digits when it
/// writes Fortran, so a longer one is written as a sum.
std::string python_constant(double value);

/// |z|^2 and |z|. MadGraph's C++ has no `abs`, and Herwig's takes `re` and `complexconjugate` only
/// of a formula of complex type.
std::string python_norm(const std::string& z, bool complex = true);
std::string python_modulus(const std::string& z, bool complex = true);

/// A formula with a real value, in a form that has a real type.
std::string python_real(const std::string& formula);

/// Formulas in the subset of Python that UFO allows. Parameters are written under their own names.
class PythonNotation : public Notation {
public:
  [[nodiscard]] std::string atom(const Atom& atom) const override;
  [[nodiscard]] std::string power(const std::string& base, int exponent) const override;
  [[nodiscard]] std::string integer(const Rational& number) const override;
};

/// "variable = Type(key = value, ...)" and an empty line.
std::string python_object(const std::string& variable, const std::string& type,
                          const std::vector<std::pair<std::string, std::string>>& attributes);

} // namespace nlgf::ufo
