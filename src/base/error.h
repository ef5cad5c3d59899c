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
  /// Gives the error a place, unless it has one.
  void locate(const Place& place) {
    if (!place_.source) {
      place_ = place;
    }
  }

private:
  Place place_;
  std::string hint_;
};

/// Input that has a meaning, but one that the program cannot handle.
class Unsupported : public Error {
public:
  using Error::Error;
};

/// A result beyond the bounds of limits.h.
class TooLarge : public Unsupported {
public:
  using Unsupported::Unsupported;
};

/// A fault of the program, whatever the input. Code that recovers from an `Error` lets it pass.
class InternalError : public std::logic_error {
public:
  using std::logic_error::logic_error;
};

[[noreturn]] void report_broken(const char* invariant);

/// Asserts an invariant, in every kind of build.
inline void ensure(bool holds, const char* invariant) {
  if (!holds) [[unlikely]] {
    report_broken(invariant);
  }
}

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
  } catch (Error& error) {
    error.locate(place);
    throw;
  }
}

/// "did you mean 'x'?" for the closest of `known`, or nothing when none is close.
std::string did_you_mean(std::string_view name, const std::vector<std::string>& known);

} // namespace nlgf
