#pragma once

#include "nlgf/algebra/point.h"

#include <map>

namespace nlgf {

/// Tells whether an expression vanishes under the relations among the parameters.
///
/// One exact point decides, but for the sign of a root: there sqrt((a - b)^2) is a - b or b - a by
/// chance. What may depend on such a sign is tried at many points. The table must outlive the test.
class ZeroTest {
public:
  explicit ZeroTest(const ParameterTable& parameters)
      : parameters_(parameters), first_(parameters) {}

  /// For all inputs, and so for either sign of each root.
  bool is_zero(const Expr& expr);
  /// For the signs that the roots have at the default numbers.
  bool is_zero_near_defaults(const Expr& expr);

  ExactPoint& point() { return first_; }

private:
  /// Whether the further points give the answer that the first gave.
  bool all_agree(const Expr& expr, bool zero);
  bool has_open_sign(const Expr& expr, bool in_definition);
  bool has_open_sign(AtomId id);
  /// Whether it is one product of positive inputs.
  [[nodiscard]] bool is_positive(MonomialId monomial, int depth) const;

  const ParameterTable& parameters_;
  ExactPoint first_;
  std::vector<ExactPoint> further_;
  std::map<std::string, bool> open_signs_;
};

} // namespace nlgf
