#include "algebra/zero_test.h"

#include "algebra/precise_values.h"

#include <algorithm>

namespace nlgf {
namespace {

/// A dependence on one sign is missed with a chance of 2^-20.
constexpr std::size_t further_points = 20;
constexpr std::size_t numerical_points = 48;
/// Enough to confirm an exact zero, or to tell two branches apart.
constexpr int confirming_bits = 192;

/// Where numbers alone decide, a remainder must be too small for double precision to be missed.
int deciding_bits(const Expr& expr) {
  constexpr int step = 1024;
  return step * (1 + 8 * longest_number(expr) / step);
}

} // namespace

bool ZeroTest::is_zero(const Expr& expr) {
  if (expr.is_zero()) {
    return true;
  }
  const bool exact = vanishes_exactly(expr);
  if (!depends_on_branch_(expr)) {
    return exact && vanishes_near_defaults(expr).value_or(true);
  }
  const std::optional<bool> near = vanishes_near_defaults(expr);
  if (near == false) {
    return false;
  }
  if (!near && divides_by_zero(expr)) {
    throw Error("division by zero");
  }
  if (exact && vanishes_for_all_signs(expr)) {
    return true;
  }
  return vanishes(expr, At::first, {.inputs = Inputs::near_defaults, .bits = deciding_bits(expr)})
             .value_or(false) &&
         vanishes(expr, At::all,
                  {.signed_inputs = true, .inputs = Inputs::anywhere, .bits = confirming_bits})
             .value_or(true);
}

bool ZeroTest::is_zero_near_defaults(const Expr& expr) {
  if (expr.is_zero()) {
    return true;
  }
  const bool exact = vanishes_exactly(expr);
  if (exact && vanishes_near_defaults(expr) != false &&
      (!depends_on_branch_(expr) || vanishes_for_all_signs(expr))) {
    return true;
  }
  if (!depends_on_branch_(expr)) {
    return false;
  }
  // The determinant of a mixing matrix is known only once its mass matrix is solved.
  const auto [fixed, orthogonal] = sources_of(expr);
  if (fixed && !orthogonal && vanishes_near_defaults(expr) == false) {
    return false;
  }
  return vanishes(expr, fixed ? At::first : At::any,
                  {.solve_mixings = orthogonal,
                   .inputs = Inputs::near_defaults,
                   .bits = deciding_bits(expr)})
      .value_or(exact);
}

ZeroTest::Sources ZeroTest::sources_of(const Expr& expr) {
  Sources all;
  for (const Term& term : expr.terms()) {
    for (const Power power : powers(term.monomial)) {
      const auto [own, is_new] = sources_.try_emplace(power.atom);
      if (is_new) {
        const Expr factor(power.atom);
        own->second.has_defaults = parameters_.has_defaults(factor);
        own->second.has_orthogonal_matrix =
            std::ranges::any_of(parameters_.dependencies(factor), [&](const auto& name) {
              const Parameter* parameter = parameters_.find(name);
              return parameter != nullptr && parameter->matrix == MatrixKind::orthogonal;
            });
      }
      all.has_defaults &= own->second.has_defaults;
      all.has_orthogonal_matrix |= own->second.has_orthogonal_matrix;
    }
  }
  return all;
}

bool ZeroTest::is_zero_in_mass_basis(const Expr& expr) {
  const auto zero =
      vanishes(expr, At::first,
               {.solve_mixings = true, .inputs = Inputs::near_defaults, .bits = confirming_bits});
  if (!zero) {
    throw Error(*last_error_);
  }
  return *zero;
}

bool ZeroTest::is_zero_off_the_cuts(const Expr& expr) {
  bool on_cut = false;
  const auto look_at = [&](const Atom& found) {
    on_cut = on_cut || (found.kind == AtomKind::function && conjugate_on_cut(found, parameters_));
  };
  for_each_atom(expr, look_at);
  for (const std::string& name : parameters_.dependencies(expr)) {
    if (const Parameter* parameter = parameters_.find(name)) {
      for (const Definition& definition : parameter->definitions) {
        for_each_atom(definition.value, look_at);
      }
    }
  }
  return on_cut && vanishes(expr, At::any, {.inputs = Inputs::anywhere, .bits = confirming_bits})
                       .value_or(false);
}

/// A denominator that vanishes on the principal branch alone escapes the exact point.
bool ZeroTest::divides_by_zero(const Expr& expr) {
  return std::ranges::any_of(expr.terms(), [&](const Term& term) {
    return std::ranges::any_of(powers(term.monomial), [&](Power power) {
      return power.exponent < 0 && is_zero(Expr(power.atom));
    });
  });
}

bool ZeroTest::vanishes_exactly(const Expr& expr) {
  try {
    return first_.vanishes(expr);
  } catch (const Error&) {
    // A denominator may vanish on the exact point's branch alone.
    if (!vanishes_near_defaults(expr).has_value()) {
      throw;
    }
    return false;
  }
}

bool ZeroTest::vanishes_for_all_signs(const Expr& expr) {
  for (std::size_t k = 0; k < further_points; ++k) {
    if (k == further_.size()) {
      further_.emplace_back(parameters_, PointOptions{.seed = k + 2, .signed_inputs = true});
    }
    try {
      if (!further_[k].vanishes(expr)) {
        return false;
      }
    } catch (const Error&) {
      continue; // With these signs it has no value.
    }
  }
  return true;
}

std::optional<bool> ZeroTest::vanishes(const Expr& expr, At at, PointOptions kind) {
  std::vector<NumericPoint>& points =
      numerical_[{kind.inputs, kind.solve_mixings, kind.signed_inputs, kind.bits}];
  std::optional<bool> answer;
  for (kind.seed = 0; kind.seed < numerical_points; ++kind.seed) {
    if (kind.seed == points.size()) {
      points.emplace_back(parameters_, kind);
    }
    try {
      answer = points[kind.seed].vanishes(expr);
    } catch (const Error& error) {
      last_error_ = error;
      continue;
    }
    if (at == At::first || *answer == (at == At::any)) {
      break;
    }
  }
  return answer;
}

std::optional<bool> ZeroTest::vanishes_near_defaults(const Expr& expr) {
  return vanishes(expr, At::first, {.inputs = Inputs::near_defaults, .bits = confirming_bits});
}

} // namespace nlgf
