#pragma once

#include "formats/reading/tensor.h"
#include "language/formula_evaluator.h"
#include "language/parser.h"

namespace nlgf {

/// Evaluates the formulas of .vtx and .json files and of --set. docs/formats.md has their syntax.
class ExpressionReader : FormulaEvaluator<Expr> {
public:
  /// With `strict`, a name that `parameters` lacks is an error. The table must outlive the reader.
  ExpressionReader(const ParameterTable& parameters, bool strict)
      : parameters_(parameters), strict_(strict) {}

  Expr scalar(const Node& node);
  Expr scalar(const std::string& name, const std::string& text);
  WrittenTensor tensor(const Node& node);
  [[nodiscard]] Index index(const Node& node) const;

  /// Makes each index known by the name that `index_label` gives it.
  void add_labels(const Indices& indices);

  /// The flavour and colour indices that formulas may use.
  std::map<std::string, Index> labels;
  /// The Lorentz indices of the legs. Any other is summed.
  std::map<std::string, FourVector> lorentz_labels;

private:
  Expr from_constant(const Expr& value) override { return value; }
  Expr plain_value(const Node& node) override { return scalar(node); }
  Expr name(const Node& node) override;
  Expr sum(const Node& node) override;
  Expr product(const Node& node) override { return power(node, 1); }
  Expr negative(const Node& operand) override { return -scalar(operand); }
  Expr index_sum(const Node& node);
  Expr colour_tensor(const Node& node);
  Expr parameter(const Node& node);
  Expr power(const Node& base, const Rational& exponent) override;
  [[nodiscard]] Indices indices(const Node& node) const;
  [[nodiscard]] bool is_tensor(const Node& node) const;
  [[nodiscard]] bool holds_tensor(const Node& node) const;
  WrittenTensor named_tensor(const Node& node);
  WrittenTensor epsilon(const Node& node, Epsilon vectors, std::size_t next);
  WrittenTensor with_momenta(const Node& node,
                             const std::function<WrittenTensor(FourVector)>& each);
  FourVector lorentz_index(const Node& node);

  const ParameterTable& parameters_;
  bool strict_;
  int sums_ = 0;
};

/// i1, j1, k1, l1 for the slots of leg 1, and n1, n2 for summed indices.
std::string index_label(Index index);

/// The leg index that `index_label` calls `label`.
std::optional<Index> leg_index_named(std::string_view label, int range);

} // namespace nlgf
