#include "base/error.h"

#include <algorithm>
#include <cctype>
#include <utility>

namespace nlgf {
namespace {

/// How many characters of a long line are shown on each side of the caret.
constexpr std::size_t shown_characters = 100;

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

/// The parts of the line of `place` that stand before it, and from it on.
std::pair<std::string_view, std::string_view> line_around(const Place& place) {
  const std::string_view text = place.source->text;
  const std::size_t offset = std::min(place.offset, text.size());
  const std::string_view before = text.substr(0, offset);
  const std::string_view after = text.substr(offset);
  return {before.substr(before.rfind('\n') + 1), after.substr(0, after.find('\n'))};
}

/// The offset of character number `count`.
std::size_t offset_of_character(std::string_view text, std::size_t count) {
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (starts_character(text[k]) && count-- == 0) {
      return k;
    }
  }
  return text.size();
}

/// A file's control characters must not reach the terminal.
std::string printable(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    const bool control = (static_cast<unsigned char>(c) < ' ' && c != '\n') || c == '\x7f';
    c = c == '\t' ? ' ' : control ? '?' : c;
  }
  return result;
}

std::string painted(const std::string& text, const char* code, bool colour) {
  return colour ? std::string("\033[") + code + "m" + text + "\033[0m" : text;
}

std::string excerpt(const Place& place, bool colour) {
  const auto [before, after] = line_around(place);
  const std::size_t hidden =
      std::max(count_characters(before), shown_characters) - shown_characters;
  const std::string left =
      (hidden > 0 ? "..." : "") + printable(before.substr(offset_of_character(before, hidden)));
  const std::string_view right = after.substr(0, offset_of_character(after, shown_characters));
  const std::size_t marked =
      std::max<std::size_t>(count_characters(right.substr(0, place.length)), 1);
  const std::string number = std::to_string(place.line());
  return " " + number + " | " + left + printable(right) + (right == after ? "" : "...") + "\n " +
         std::string(number.size(), ' ') + " | " + std::string(count_characters(left), ' ') +
         painted("^" + std::string(marked - 1, '~'), "1;32", colour) + "\n";
}

/// `severity` is "error:" or "warning:", in its colour.
std::string diagnostic(const std::string& severity, std::string_view message, const Place& place,
                       const std::string& hint, bool colour) {
  const std::string origin = place.source ? printable(place.to_string()) : "nlgf-rules";
  std::string text =
      painted(origin + ":", "1", colour) + " " + severity + " " + printable(message) + "\n";
  if (place.source) {
    text += excerpt(place, colour);
  }
  if (!hint.empty()) {
    text += painted("hint:", "1;36", colour) + " " + printable(hint) + "\n";
  }
  return text;
}

char lower_case(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Insertions, deletions, replacements and swaps count 2, a change of case 1.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const std::size_t width = b.size() + 1;
  std::vector<std::size_t> cost((a.size() + 1) * width);
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& best = cost[i * width + j];
      best = 2 * (i + j);
      if (i == 0 || j == 0) {
        continue;
      }
      const std::size_t change = a[i - 1] == b[j - 1]                           ? 0
                                 : lower_case(a[i - 1]) == lower_case(b[j - 1]) ? 1
                                                                                : 2;
      best = std::min({cost[(i - 1) * width + j] + 2, cost[i * width + j - 1] + 2,
                       cost[(i - 1) * width + j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        best = std::min(best, cost[(i - 2) * width + j - 2] + 2);
      }
    }
  }
  return cost.back();
}

} // namespace

void report_broken(const char* invariant) {
  throw InternalError(std::string("it is not true that ") + invariant);
}

int Place::line() const {
  if (!source) {
    return 0;
  }
  return 1 + static_cast<int>(
                 std::ranges::count(std::string_view(source->text).substr(0, offset), '\n'));
}

int Place::column() const {
  return source ? 1 + static_cast<int>(count_characters(line_around(*this).first)) : 0;
}

std::string Place::to_string() const {
  return source ? source->name + ":" + std::to_string(line()) + ":" + std::to_string(column()) : "";
}

Error::Error(const std::string& message, Place place, std::string hint)
    : std::runtime_error(message), place_(std::move(place)), hint_(std::move(hint)) {}

std::string Error::render(bool colour) const {
  return diagnostic(painted("error:", "1;31", colour), what(), place_, hint_, colour);
}

std::string Warning::render(bool colour) const {
  return diagnostic(painted("warning:", "1;35", colour), message, place, hint, colour);
}

std::string did_you_mean(std::string_view name, const std::vector<std::string>& known) {
  constexpr std::size_t longest = 100;
  // One slip, and one more for every four characters. A single letter may only change its case.
  std::size_t best = name.size() < 2 ? 2 : 3 + 2 * (name.size() / 4);
  const std::string* closest = nullptr;
  for (const std::string& candidate : known) {
    if (std::max(name.size(), candidate.size()) > longest || candidate == name) {
      continue;
    }
    const bool same_letters =
        std::ranges::equal(name, candidate, [](unsigned char a, unsigned char b) {
          return std::tolower(a) == std::tolower(b);
        });
    if (const std::size_t distance = same_letters ? 1 : edit_distance(name, candidate);
        distance < best) {
      best = distance;
      closest = &candidate;
    }
  }
  return closest == nullptr ? "" : "did you mean '" + *closest + "'?";
}

} // namespace nlgf
