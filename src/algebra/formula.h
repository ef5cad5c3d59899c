#pragma once

#include "algebra/expr.h"

#include <string>
#include <vector>

namespace nlgf {

struct Product;

/// An expression laid out for people: a sum of products, with common factors pulled out, in an
/// order that is the same in every run. Empty for zero.
using Formula = std::vector<Product>;

/// An atom or a bracket, to a power. A negative power belongs in the denominator.
struct Factor {
  std::optional<AtomId> atom;
  Formula bracket;
  /// The indices over which the bracket is summed.
  std::vector<Index> summed;
  int exponent = 1;
};

struct Product {
  Rational coefficient = 1;
  std::vector<Factor> factors;
};

Formula lay_out(const Expr& expr);

/// The single term that is best written in front of all of `parts`: their common number, phase and
/// powers. It holds no summed index. 1 if all are zero.
Expr common_factor(const std::vector<Expr>& parts);

/// `part / factor`, for a factor from `common_factor`. Unlike division, it can take out a delta.
Expr without_factor(const Expr& part, const Expr& factor);

/// Prints formulas. As it stands it writes the model language; a format overrides what differs.
class Notation {
public:
  Notation() = default;
  Notation(const Notation&) = default;
  Notation& operator=(const Notation&) = default;
  virtual ~Notation() = default;

  [[nodiscard]] std::string print(const Expr& expr) const { return print(lay_out(expr)); }
  [[nodiscard]] std::string print(const Formula& formula) const;
  /// A product without its sign.
  [[nodiscard]] std::string print_magnitude(const Product& product) const;

  /// Leg indices are i1, j1, k1, l1 (slot and leg), summed ones n1, n2.
  [[nodiscard]] virtual std::string index(Index index) const;
  [[nodiscard]] virtual std::string atom(const Atom& atom) const;
  /// A positive integer.
  [[nodiscard]] virtual std::string integer(const Rational& number) const;
  /// What stands before a term of a sum.
  [[nodiscard]] virtual std::string sign(bool negative, bool first) const;
  [[nodiscard]] virtual std::string bracket(const std::string& inside) const;
  [[nodiscard]] virtual std::string power(const std::string& base, int exponent) const;
  /// The numerator has at least one factor; the denominator may have none.
  [[nodiscard]] virtual std::string fraction(const std::vector<std::string>& numerator,
                                             const std::vector<std::string>& denominator) const;
  [[nodiscard]] virtual std::string index_sum(const Formula& body,
                                              const std::vector<Index>& indices) const;
};

/// `expr` in the model language.
std::string to_string(const Expr& expr);

} // namespace nlgf
