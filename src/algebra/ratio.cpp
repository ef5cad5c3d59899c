// Greatest common divisors of polynomials, by GiNaC.

#include "nlgf/algebra/number_libraries.h"
#include "nlgf/algebra/simplifier.h"
#include "nlgf/algebra/store.h"

#include <ginac/add.h>
#include <ginac/mul.h>
#include <ginac/numeric.h>
#include <ginac/operators.h>
#include <ginac/power.h>
#include <ginac/symbol.h>

#include <sstream>

namespace nlgf {
namespace {

/// Translates both ways. Each atom is a symbol, and so is each product with summed indices.
class GinacBridge {
public:
  GiNaC::ex to_ginac(const Expr& expr) {
    GiNaC::ex sum = 0;
    for (const Term& term : expr.terms()) {
      GiNaC::ex product = GiNaC::numeric(term.coefficient.numerator().to_string().c_str()) /
                          GiNaC::numeric(term.coefficient.denominator().to_string().c_str());
      Powers summed;
      for (const Power power : powers(term.monomial)) {
        const Atom& factor = atom(power.atom);
        if (store::summed_count(term.monomial) != 0 && !factor.indices.empty()) {
          summed.push_back(power);
        } else {
          const bool is_sum = factor.kind == AtomKind::function && factor.name == "sum";
          product *= GiNaC::pow(is_sum ? to_ginac(factor.argument) : symbol_for(Expr(power.atom)),
                                power.exponent);
        }
      }
      sum += summed.empty() ? product : product * symbol_for(Expr::from_powers(1, summed));
    }
    return sum;
  }

  Expr from_ginac(const GiNaC::ex& expr) {
    if (GiNaC::is_a<GiNaC::numeric>(expr)) {
      std::ostringstream digits;
      digits << expr;
      return Rational::parse(digits.str()).value();
    }
    if (GiNaC::is_a<GiNaC::power>(expr)) {
      return from_ginac(expr.op(0)).pow(GiNaC::ex_to<GiNaC::numeric>(expr.op(1)).to_int());
    }
    for (const auto& [meaning, name] : symbols_) {
      if (expr.is_equal(name)) {
        return meaning;
      }
    }
    const bool is_sum = GiNaC::is_a<GiNaC::add>(expr);
    Expr result = is_sum ? 0 : 1;
    for (std::size_t k = 0; k < expr.nops(); ++k) {
      result = is_sum ? result + from_ginac(expr.op(k)) : result * from_ginac(expr.op(k));
    }
    return result;
  }

private:
  GiNaC::ex symbol_for(const Expr& meaning) {
    for (const auto& [known, name] : symbols_) {
      if (known == meaning) {
        return name;
      }
    }
    return symbols_.emplace_back(meaning, GiNaC::symbol()).second;
  }

  std::vector<std::pair<Expr, GiNaC::ex>> symbols_;
};

/// Whether a greatest common divisor is sure to be quick.
bool is_small(const Expr& expr, int depth = 0) {
  constexpr std::size_t most_terms = 60;
  constexpr int highest_power = 8;
  constexpr std::size_t most_denominators = 3;
  std::set<AtomId> denominators;
  for (const Term& term : expr.terms()) {
    for (const Power power : powers(term.monomial)) {
      const Atom& factor = atom(power.atom);
      if (factor.name == "sum" && denominators.insert(power.atom).second &&
          (depth > 0 || !is_small(factor.argument, depth + 1))) {
        return false;
      }
      if (std::abs(power.exponent) > highest_power) {
        return false;
      }
    }
  }
  return expr.terms().size() <= most_terms && denominators.size() <= most_denominators;
}

} // namespace

Expr cancelled_ratio(const Expr& a, const Expr& b) {
  if (b.is_zero() || !is_small(a) || !is_small(b)) {
    return a / b;
  }
  start_number_libraries();
  GinacBridge bridge;
  GiNaC::ex parts;
  try {
    parts = (bridge.to_ginac(a) / bridge.to_ginac(b)).numer_denom();
  } catch (const std::exception&) {
    throw Error("division by zero");
  }
  return bridge.from_ginac(parts.op(0).expand()) / bridge.from_ginac(parts.op(1).expand());
}

} // namespace nlgf
