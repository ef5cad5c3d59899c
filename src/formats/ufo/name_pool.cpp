#include "formats/ufo/name_pool.h"

#include "base/source.h"
#include "formats/ufo/python.h"

#include <algorithm>

namespace nlgf::ufo {
namespace {

/// Leaves room for MadGraph's prefix "mdl_", and for a suffix.
constexpr std::size_t longest_stem = longest_card_word - 7;
/// Fortran allows 63 characters, and MadGraph adds prefixes such as "mp__mdl_conjg__".
constexpr std::size_t longest_internal_stem = 36;

constexpr std::string_view python_keywords =
    "and as assert async await break class continue def del elif else except exec false finally "
    "for from global if import in is lambda none nonlocal not or pass print raise return true try "
    "while with yield";

bool is_ascii_alphanumeric(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

} // namespace

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  return text;
}

std::string upper_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  });
  return text;
}

NamePool::NamePool(std::string_view reserved) {
  for (std::string_view words : {python_keywords, reserved}) {
    while (!words.empty()) {
      const std::string_view word = words.substr(0, words.find(' '));
      taken_.emplace(word);
      words.remove_prefix(std::min(words.size(), word.size() + 1));
    }
  }
}

std::string NamePool::take(const std::string& wanted) { return take_within(wanted, longest_stem); }

std::string NamePool::take(const std::string& wanted, const std::string& ending) {
  return take(ascii_name(wanted).substr(0, longest_stem - ending.size()) + ending);
}

std::string NamePool::take_long(const std::string& wanted) {
  return take_within(wanted, longest_internal_stem);
}

std::string NamePool::take_within(const std::string& wanted, std::size_t longest) {
  // MadGraph makes names of its own with "__" and "mdl_".
  std::string stem;
  for (const char c : ascii_name(wanted)) {
    if (is_ascii_alphanumeric(c)) {
      stem += c;
    } else if (!stem.empty() && stem.back() != '_') {
      stem += '_';
    }
  }
  stem.resize(std::min(stem.size(), longest));
  if (stem.ends_with('_')) {
    stem.pop_back();
  }
  const std::string lower = lower_case(stem);
  if (stem.empty() || stem[0] <= '9' || lower.starts_with("mdl_") || lower.starts_with("gc_")) {
    stem.insert(0, "x");
  }
  std::string name = stem;
  for (int copy = 1; !taken_.insert(lower_case(name)).second; ++copy) {
    name = stem + "_" + std::to_string(copy);
  }
  return name;
}

} // namespace nlgf::ufo
