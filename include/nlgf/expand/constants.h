#pragma once

#include "nlgf/expand/theory.h"

namespace nlgf {

/// The renormalisation constants of a theory. The constant `dX` of a model file is the parameters
/// dX1, dX2, ..., one for each order.
class Constants {
public:
  Constants(Theory& theory, int order) : theory_(&theory), order_(order) {}

  [[nodiscard]] int order() const { return order_; }
  /// Declares a constant, unless it is there. An index of range 0 takes any number.
  void declare(const std::string& name, const std::vector<IndexDomain>& indices, bool complex);
  /// Gives its first order a condition.
  void define(const std::string& name, const Indices& pattern, const Expr& value);
  [[nodiscard]] static Expr at(const std::string& name, int order, const Indices& indices = {});
  /// Declares those of the `constant` statements.
  void declare_written();
  /// Reads their conditions, which replace any default.
  void define_written();
  /// Applies `change` to each order of a constant.
  void change(const std::string& name, const std::function<void(Parameter&)>& change);

private:
  Theory* theory_;
  int order_;
};

} // namespace nlgf
