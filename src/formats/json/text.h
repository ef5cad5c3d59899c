#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Builds JSON text in a layout that diffs well: one small object a line.
namespace nlgf::json {

std::string string(std::string_view text);

/// On one line.
std::string array(const std::vector<std::string>& items);

/// With one item a line, as the value of a member of the outermost object.
std::string tall_array(const std::vector<std::string>& items);

template <class Items, class Print> std::vector<std::string> each(const Items& items, Print print) {
  std::vector<std::string> printed;
  printed.reserve(items.size());
  for (const auto& item : items) {
    printed.push_back(print(item));
  }
  return printed;
}

class Object {
public:
  /// `value` is JSON already.
  Object& add(std::string_view key, const std::string& value);
  Object& add_text(std::string_view key, std::string_view text) { return add(key, string(text)); }
  Object& add_number(std::string_view key, long long number) {
    return add(key, std::to_string(number));
  }
  Object& add_flag(std::string_view key, bool flag) { return add(key, flag ? "true" : "false"); }

  [[nodiscard]] std::string line() const;
  /// With one member a line, and a last line end.
  [[nodiscard]] std::string document() const;

private:
  std::vector<std::string> members_;
};

} // namespace nlgf::json
