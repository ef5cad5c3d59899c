#pragma once

#include "algebra/rational.h"
#include "base/error.h"

#include <optional>
#include <string>
#include <vector>

namespace nlgf {

/// A node of an expression in the model language.
struct Node {
  enum class Kind : std::uint8_t {
    number,
    /// A quoted string, in `text`.
    string,
    /// `text[indices](children)`, both parts optional. A trailing "~" is part of the text.
    name,
    /// Two or more terms.
    sum,
    /// Two or more factors, in order.
    product,
    negation,
    /// 1/child, as a factor of a product.
    reciprocal,
    /// Base and exponent.
    power,
    /// |child|.
    modulus,
    /// (a, b, ...).
    tuple,
    /// a..b.
    range,
    /// `text: child`, as an index.
    typed_index,
  };

  Kind kind = Kind::number;
  Place place;
  std::string text;
  Rational number;
  std::vector<Node> indices;
  /// How many indices stood in the first of two brackets, as in x[a, b][c, d]; else 0.
  std::size_t split = 0;
  std::vector<Node> children;

  [[nodiscard]] bool is_plain_name() const {
    return kind == Kind::name && indices.empty() && children.empty();
  }
};

/// `key value` within braces; the value may be missing.
struct Attribute {
  std::string key;
  Place place;
  std::optional<Node> value;
};

/// `keyword head = value { attributes }`. Each part after the keyword is optional, and
/// `keyword a = 1, b = 2` is two statements.
struct Statement {
  std::string keyword;
  Place place;
  std::optional<Node> head;
  /// Whether it was `+=`.
  bool adds = false;
  std::optional<Node> value;
  std::vector<Attribute> attributes;
};

/// Splits a source at the `keywords` that start a line, and parses each statement.
std::vector<Statement> parse_statements(const std::shared_ptr<const Source>& source,
                                        const std::vector<std::string>& keywords);

/// Parses the bytes [begin, end) of a source as one expression.
Node parse_expression(const std::shared_ptr<const Source>& source, std::size_t begin = 0,
                      std::size_t end = std::string::npos);

} // namespace nlgf
