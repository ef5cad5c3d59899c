#pragma once

#include "algebra/branches.h"
#include "algebra/point.h"
#include "base/error.h"

#include <map>
#include <unordered_map>

namespace nlgf {

/// Tells whether an expression vanishes under the relations among the parameters.
///
/// It has two judges. Exact arithmetic modulo a prime sees any remainder, however small, but does
/// not know the branches of roots. Multi-precision numbers know those. Nothing is called zero
/// unless it vanishes in the latter, near the default numbers. The table must outlive the test.
class ZeroTest {
public:
  explicit ZeroTest(const ParameterTable& parameters)
      : parameters_(parameters), depends_on_branch_(parameters), first_(parameters) {}

  /// For all inputs at which the real parameters are real.
  bool is_zero(const Expr& expr);
  /// On the branches that the default numbers give. Where an input has none, on any branch.
  bool is_zero_near_defaults(const Expr& expr);
  /// Near the defaults, with masses and mixings from their mass matrices. Throws if it has no
  /// value.
  bool is_zero_in_mass_basis(const Expr& expr);
  /// Whether a root or logarithm in `expr` is complex at the defaults, and `expr` vanishes for
  /// other inputs of the same signs.
  bool is_zero_off_the_cuts(const Expr& expr);

  ExactPoint& point() { return first_; }

private:
  /// Whether `expr` vanishes at the first, at any, or at all of the numerical points of one kind.
  enum class At : std::uint8_t { first, any, all };

  /// What holds for the parameters that a formula depends on.
  struct Sources {
    bool has_defaults = true;
    bool has_orthogonal_matrix = false;
  };

  Sources sources_of(const Expr& expr);
  bool divides_by_zero(const Expr& expr);
  bool vanishes_exactly(const Expr& expr);
  bool vanishes_for_all_signs(const Expr& expr);
  /// Nothing if it has a value at none of the points.
  std::optional<bool> vanishes(const Expr& expr, At at, PointOptions kind);
  std::optional<bool> vanishes_near_defaults(const Expr& expr);

  const ParameterTable& parameters_;
  BranchDependence depends_on_branch_;
  std::unordered_map<AtomId, Sources> sources_;
  ExactPoint first_;
  std::vector<ExactPoint> further_;
  std::map<std::tuple<Inputs, bool, bool, int>, std::vector<NumericPoint>> numerical_;
  /// Why the last numerical point gave no value.
  std::optional<Error> last_error_;
};

} // namespace nlgf
