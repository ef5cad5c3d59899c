#include "formats/json/text.h"

#include "base/strings.h"

namespace nlgf::json {

std::string string(std::string_view text) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string result = "\"";
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == '"' || c == '\\') {
      result += {'\\', c};
    } else if (code < ' ' || code == 127 || c == '<') { // "<" could end a <script> that holds this
      result += {'\\', 'u', '0', '0', digits[code / 16], digits[code % 16]};
    } else {
      result += c;
    }
  }
  return result + '"';
}

std::string array(const std::vector<std::string>& items) { return "[" + joined(items, ", ") + "]"; }

std::string tall_array(const std::vector<std::string>& items) {
  return items.empty() ? "[]" : "[\n    " + joined(items, ",\n    ") + "\n  ]";
}

Object& Object::add(std::string_view key, const std::string& value) {
  members_.push_back(string(key) + ": " + value);
  return *this;
}

std::string Object::line() const { return "{" + joined(members_, ", ") + "}"; }

std::string Object::document() const { return "{\n  " + joined(members_, ",\n  ") + "\n}\n"; }

} // namespace nlgf::json
