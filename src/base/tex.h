#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace nlgf {

/// A formula in the harmless part of TeX's math mode: letters, digits, signs, scripts, groups, and
/// a fixed list of symbols, accents and fonts.
struct TexNode {
  enum class Kind : std::uint8_t {
    /// `text` is one character in UTF-8, or a function such as "sin".
    letter,
    number,
    sign,
    space,
    group,
    /// The base, the subscript and the superscript. One that is missing is an empty group.
    scripts,
    /// `text` over the child.
    accent,
    /// The command `text`, such as "mathrm" or "frac", with its arguments. "left" has the
    /// opening bracket, the inside and the closing bracket; "Big" has one bracket.
    command,
  };
  Kind kind = Kind::group;
  std::string text;
  std::vector<TexNode> children;

  [[nodiscard]] bool is_empty() const { return kind == Kind::group && children.empty(); }
};

/// Throws an `Error` without a place for anything else, such as \input, % or an open brace.
TexNode parse_tex(std::string_view text);

/// The character of a symbol such as "alpha"; empty if it is not a harmless one.
std::string_view tex_symbol(std::string_view command);

/// The command, without backslash, for a character such as "α"; empty if there is none.
std::string_view tex_command(std::string_view character);

} // namespace nlgf
