#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace nlgf::ufo {

/// A string literal that holds `text` and nothing else, in ASCII.
std::string python_string(std::string_view text);

/// The shortest decimal that reads back as `value`, or 13 digits if that is too long for a card.
std::string python_number(double value);

/// "variable = Type(key = value, ...)" and an empty line.
std::string python_object(const std::string& variable, const std::string& type,
                          const std::vector<std::pair<std::string, std::string>>& attributes);

std::string lower_case(std::string text);
std::string upper_case(std::string text);

/// Hands out identifiers that differ by more than case, and that Python has not taken.
class NamePool {
public:
  /// `reserved` holds further names, in lower case, between spaces.
  explicit NamePool(std::string_view reserved);

  void reserve(const std::string& name) { taken_.insert(lower_case(name)); }
  /// `wanted` in ASCII, with a suffix if that is taken.
  std::string take(const std::string& wanted);

private:
  std::set<std::string> taken_;
};

/// The files that are the same for every model, without their first line.
std::vector<std::pair<std::string, std::string>> support_files();

} // namespace nlgf::ufo
