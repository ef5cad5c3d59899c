#pragma once

#include "algebra/expr.h"
#include "language/parser.h"

namespace nlgf {

/// The arithmetic of all formulas: in .lag, .vtx and .json files, and after --set. A subclass gives
/// the names their meaning, and says how its values are added, multiplied and raised.
template <class Value> class FormulaEvaluator {
public:
  FormulaEvaluator() = default;
  FormulaEvaluator(const FormulaEvaluator&) = default;
  FormulaEvaluator& operator=(const FormulaEvaluator&) = delete;
  virtual ~FormulaEvaluator() = default;

protected:
  Value arithmetic(const Node& node) {
    switch (node.kind) {
    case Node::Kind::number:
      return from_constant(node.number);
    case Node::Kind::name:
      return name(node);
    case Node::Kind::sum:
      return sum(node);
    case Node::Kind::product:
      return product(node);
    case Node::Kind::negation:
      return negative(node.children.front());
    case Node::Kind::reciprocal:
      return power(node.children.front(), -1);
    case Node::Kind::power:
      return power(node.children.front(), exponent(node.children.back()));
    default:
      throw Error("expected a formula");
    }
  }

  Rational exponent(const Node& node) {
    const std::optional<Rational> value = plain_value(node).to_rational();
    if (!value || !(*value * 2).is_integer()) {
      throw Error("an exponent must be an integer, or half of one", node.place);
    }
    if (value->abs() > limits::exponent) {
      throw Error("an exponent is beyond " + std::to_string(limits::exponent), node.place);
    }
    return *value;
  }

  /// I or Pi.
  static std::optional<Expr> mathematical_constant(const std::string& name) {
    if (name != "I" && name != "Pi") {
      return std::nullopt;
    }
    return name == "I" ? imaginary_unit() : symbol("Pi");
  }

private:
  virtual Value from_constant(const Expr& value) = 0;
  /// The value of a formula without fields or open indices.
  virtual Expr plain_value(const Node& node) = 0;
  virtual Value name(const Node& node) = 0;
  virtual Value sum(const Node& node) = 0;
  virtual Value product(const Node& node) = 0;
  virtual Value negative(const Node& operand) = 0;
  virtual Value power(const Node& base, const Rational& exponent) = 0;
};

} // namespace nlgf
