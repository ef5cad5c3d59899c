#pragma once

#include "base/error.h"

#include <cstdint>
#include <optional>
#include <span>

namespace nlgf::json {

/// A JSON value that knows where it stood, so that every error has a line.
class Entry {
public:
  enum class Kind : std::uint8_t { null, flag, whole_number, other_number, text, array, object };

  [[noreturn]] void fail(const std::string& message, const std::string& hint = {}) const;

  // A null gives the default. Each throws for a value of another kind.
  [[nodiscard]] bool flag() const;
  [[nodiscard]] int number(int lowest, int highest) const;
  [[nodiscard]] const std::string& text() const;
  [[nodiscard]] const std::vector<Entry>& items() const;
  /// The members of an object, each with its `key`.
  [[nodiscard]] const std::vector<Entry>& members() const;
  /// A null if it is missing.
  [[nodiscard]] const Entry& operator[](std::string_view name) const;
  /// Throws for a member that was never asked for, here or further down.
  void check_all_read() const;

  Kind kind = Kind::null;
  mutable bool read = false;
  std::int64_t integer = 0;
  std::string key;
  std::string content;
  std::vector<Entry> children;
  Place place;

private:
  void expect(Kind wanted, const char* name) const;
};

Entry parse_document(const std::shared_ptr<const Source>& source);

} // namespace nlgf::json
