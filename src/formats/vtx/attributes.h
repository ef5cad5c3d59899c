#pragma once

#include "language/parser.h"

#include <span>

namespace nlgf::vtx_syntax {

/// Throws "expected `what`" if the part is missing.
const Node& required(const std::optional<Node>& part, const Place& place, const std::string& what);
/// A name or a string.
std::string text_of(const Node& node);
/// The entries of (a, b, c), or a lone value.
std::span<const Node> entries_of(const Node& node);

/// The attributes of a statement. Each that was not asked for is an error in the end.
class AskedAttributes {
public:
  explicit AskedAttributes(const Statement& statement) : statement_(statement) {}

  bool flag(const std::string& key);
  /// Null, empty or 0 if the key is absent.
  const Node* value(const std::string& key);
  std::span<const Node> list(const std::string& key);
  std::string text(const std::string& key);
  int number(const std::string& key, int highest);
  /// The position of the last of `words` that stands as a flag, if any does.
  std::optional<std::size_t> choice(std::span<const std::string_view> words);

  void finish() const;

private:
  const Attribute* find(const std::string& key);

  const Statement& statement_;
  std::vector<std::string> asked_;
};

} // namespace nlgf::vtx_syntax
