#include "nlgf/algebra/zero_test.h"

#include "nlgf/base/error.h"

#include <algorithm>

namespace nlgf {
namespace {

/// A dependence on one sign is missed with a chance of 2^-20.
constexpr std::size_t further_points = 20;

} // namespace

bool ZeroTest::is_zero(const Expr& expr) {
  return expr.is_zero() || (first_.fingerprint(expr).is_zero() && all_agree(expr, true));
}

bool ZeroTest::is_zero_near_defaults(const Expr& expr) {
  if (expr.is_zero()) {
    return true;
  }
  const bool zero = first_.fingerprint(expr).is_zero();
  if (all_agree(expr, zero)) {
    return zero;
  }
  try {
    NumericPoint defaults(parameters_);
    return cancels_numerically(expr, defaults);
  } catch (const Error&) {
    return true; // It vanishes for some signs, and no numbers say otherwise.
  }
}

bool ZeroTest::all_agree(const Expr& expr, bool zero) {
  if (!has_open_sign(expr, false)) {
    return true;
  }
  for (std::size_t k = 0; k < further_points; ++k) {
    if (k == further_.size()) {
      further_.emplace_back(parameters_, PointOptions{.seed = k + 2, .signed_inputs = true});
    }
    try {
      if (further_[k].fingerprint(expr).is_zero() != zero) {
        return false;
      }
    } catch (const Error&) {
      continue; // With these signs it has no value.
    }
  }
  return true;
}

bool ZeroTest::has_open_sign(const Expr& expr, bool in_definition) {
  for (const Term& term : expr.terms()) {
    for (const Power power : powers(term.monomial)) {
      const Atom& factor = atom(power.atom);
      if (factor.kind != AtomKind::function) {
        if (factor.kind == AtomKind::parameter && has_open_sign(power.atom)) {
          return true;
        }
      } else if (factor.name == "sqrt") {
        // Two terms are never a square, and a point makes the roots in definitions real.
        const Terms& inside = factor.argument.terms();
        if (inside.size() > (in_definition ? 2 : 1) ||
            !std::ranges::all_of(inside,
                                 [&](const Term& one) { return is_positive(one.monomial, 0); })) {
          return true;
        }
      } else if (factor.name == "asin" || factor.name == "acos" || factor.name == "atan" ||
                 has_open_sign(factor.argument, in_definition)) {
        return true;
      }
    }
  }
  return false;
}

bool ZeroTest::has_open_sign(AtomId id) {
  const Parameter* parameter = parameters_.find(atom(id).name);
  if (parameter == nullptr || parameter->role != ParameterRole::derived) {
    return false;
  }
  const auto [known, added] = open_signs_.try_emplace(parameter->name, false);
  if (added) {
    known->second = std::ranges::any_of(parameter->definitions, [&](const Definition& definition) {
      return has_open_sign(definition.value, true);
    });
  }
  return known->second;
}

bool ZeroTest::is_positive(MonomialId monomial, int depth) const {
  // Deeper definitions only get the slower test.
  constexpr int deepest = 4;
  return std::ranges::all_of(powers(monomial), [&](Power power) {
    const Atom& factor = atom(power.atom);
    const Parameter* parameter = parameters_.find(factor.name);
    if (factor.kind != AtomKind::parameter || parameter == nullptr) {
      return factor.kind == AtomKind::parameter || factor.kind == AtomKind::root;
    }
    if (parameter->role != ParameterRole::derived) {
      return !parameter->complex && parameter->matrix == MatrixKind::general &&
             !may_be_negative(*parameter);
    }
    return depth < deepest && parameter->matrix == MatrixKind::general &&
           std::ranges::all_of(parameter->definitions, [&](const Definition& definition) {
             const Terms& terms = definition.value.terms();
             return terms.size() == 1 && terms.front().coefficient.sign() > 0 &&
                    is_positive(terms.front().monomial, depth + 1);
           });
  });
}

} // namespace nlgf
