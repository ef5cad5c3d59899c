#include "nlgf/formats/ufo/python.h"

#include "nlgf/syntax/source.h"

#include <array>
#include <charconv>

namespace nlgf::ufo {

std::string python_string(std::string_view text) {
  std::string literal = "'";
  for (const char c : ascii_name(text)) {
    literal += c == '\'' || c == '\\' ? "\\" : "";
    literal += c >= ' ' && c <= '~' ? c : '?';
  }
  return literal + "'";
}

std::string python_number(double value) {
  std::array<char, 32> digits{};
  char* const first = digits.data();
  const auto shortest = std::to_chars(first, first + longest_card_word, value + 0.0);
  constexpr int decimals = 12;
  return {first, shortest.ec == std::errc() ? shortest.ptr
                                            : std::to_chars(first, first + digits.size(), value,
                                                            std::chars_format::scientific, decimals)
                                                  .ptr};
}

std::string python_object(const std::string& variable, const std::string& type,
                          const std::vector<std::pair<std::string, std::string>>& attributes) {
  std::string text = variable + " = " + type + "(";
  for (const auto& [key, value] : attributes) {
    text.append("\n    ").append(key).append(" = ").append(value).append(",");
  }
  text.back() = ')';
  return text + "\n\n";
}

} // namespace nlgf::ufo
