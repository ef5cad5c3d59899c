#pragma once

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace nlgf {

/// A text that was read: UTF-8 with "\n" line ends, whatever the file held.
struct Source {
  std::string name;
  std::string text;
};

/// A stretch of a source, in bytes. Without a source it means "no particular place".
struct Place {
  std::shared_ptr<const Source> source;
  std::size_t offset = 0;
  std::size_t length = 1;

  [[nodiscard]] int line() const;
  /// Counted in characters, from 1.
  [[nodiscard]] int column() const;
  /// "file:line:column", or nothing.
  [[nodiscard]] std::string to_string() const;
};

/// Bad input or usage. The program prints it and exits with 2.
class Error : public std::runtime_error {
public:
  explicit Error(const std::string& message, Place place = {}, std::string hint = {});

  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] const std::string& hint() const { return hint_; }
  /// The message with its place, the source line, a caret and the hint.
  [[nodiscard]] std::string render(bool colour = false) const;

private:
  Place place_;
  std::string hint_;
};

/// A likely mistake in input that has a meaning all the same. `--strict` makes it exit 2.
struct Warning {
  std::string message;
  Place place;
  std::string hint;

  /// The message with its place, the source line, a caret and the hint.
  [[nodiscard]] std::string render(bool colour = false) const;
};

/// Runs `action`, and gives `place` to any error from it that has none.
template <class Action> decltype(auto) at_place(const Place& place, Action&& action) {
  try {
    return action();
  } catch (const Error& error) {
    if (error.place().source || !place.source) {
      throw;
    }
    throw Error(error.what(), place, error.hint());
  }
}

/// "did you mean 'x'?" for the closest of `known`, or nothing when none is close.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& known);

} // namespace nlgf
