#include "algebra/factorisation.h"

#include "algebra/formula.h"
#include "algebra/ginac_symbols.h"

#include <ginac/ginac.h>
#include <set>

namespace nlgf {
namespace {

/// Beyond these GiNaC may take minutes to find that there is no factor.
constexpr std::size_t most_factored_terms = 200;
constexpr std::size_t most_factored_symbols = 6;
constexpr std::size_t most_divided_terms = 1000;
constexpr double most_combined_terms = 200000;

/// The highest power of each atom in the denominators.
std::map<AtomId, int> common_denominator(const Expr& sum) {
  std::map<AtomId, int> highest;
  for (const Term& term : sum.terms()) {
    for (const Power power : powers(term.monomial)) {
      if (power.exponent < 0) {
        highest[power.atom] = std::max(highest[power.atom], -power.exponent);
      }
    }
  }
  return highest;
}

/// Multiplies by one atom at a time, so that a sum meets its reciprocal before it is written out.
Expr times(Expr sum, const std::map<AtomId, int>& denominator) {
  for (const auto& [id, highest] : denominator) {
    std::map<int, Terms> by_power;
    for (const Term& term : sum.terms()) {
      Powers others;
      std::ranges::copy_if(powers(term.monomial), std::back_inserter(others),
                           [&, own = id](Power power) { return power.atom != own; });
      const Expr rest = Expr::from_powers(term.coefficient, others);
      Terms& terms = by_power[exponent_of(term.monomial, id) + highest];
      terms.insert(terms.end(), rest.terms().begin(), rest.terms().end());
    }
    sum = 0;
    for (auto& [power, terms] : by_power) {
      sum += Expr::from_terms(std::move(terms)) * Expr(id).pow(power);
    }
  }
  return sum;
}

class Factors {
public:
  /// Takes out what all terms have in common, and makes the last term by content positive.
  void multiply(Expr polynomial, int exponent) {
    Expr content = polynomial.terms().size() == 1 ? polynomial : common_factor({polynomial});
    polynomial = polynomial / content;
    if (terms_by_content(polynomial).back().coefficient < 0) {
      polynomial = -polynomial;
      content = -content;
    }
    monomial_ *= content.pow(exponent);
    if (polynomial != 1) {
      auto& [factor, power] = factors_[{polynomial.terms().size(), to_string(polynomial)}];
      factor = polynomial;
      power += exponent;
    }
  }

  void multiply_factored(const GiNaC::ex& polynomial, int exponent, const GinacSymbols& symbols) {
    const bool is_quick = polynomial.nops() <= most_factored_terms &&
                          symbols.symbols_in(polynomial).size() <= most_factored_symbols &&
                          polynomial.info(GiNaC::info_flags::rational_polynomial);
    const GiNaC::ex product = is_quick ? GiNaC::factor(polynomial) : polynomial;
    for (const GiNaC::ex& factor : GiNaC::is_a<GiNaC::mul>(product)
                                       ? GiNaC::exvector(product.begin(), product.end())
                                       : GiNaC::exvector{product}) {
      const bool is_power = GiNaC::is_a<GiNaC::power>(factor);
      multiply(symbols.from_polynomial(is_power ? factor.op(0) : factor),
               exponent * (is_power ? GiNaC::ex_to<GiNaC::numeric>(factor.op(1)).to_int() : 1));
    }
  }

  [[nodiscard]] Factorisation result() const {
    Factorisation all{monomial_};
    for (const auto& [order, factor] : factors_) {
      if (factor.second != 0) {
        all.factors.push_back(factor);
      }
    }
    return all;
  }

private:
  Expr monomial_ = 1;
  std::map<std::pair<std::size_t, std::string>, std::pair<Expr, int>> factors_;
};

Factorisation as_one_fraction(const Expr& sum, FunctionRef<Expr(const Expr&)> simplify) {
  const std::map<AtomId, int> denominator = common_denominator(sum);
  const Expr numerator = simplify(times(sum, denominator));
  if (numerator.is_zero()) {
    return {};
  }
  GinacSymbols symbols;
  Factors factors;
  // As a monomial factor, the content leaves GiNaC a true polynomial in fewer symbols.
  Expr content = 1;
  std::set<AtomId> seen;
  for_each_atom(numerator, [&](const Atom& found) {
    if (const AtomId id = intern(found);
        seen.insert(id).second && found.kind != AtomKind::imaginary_unit) {
      const int lowest = lowest_exponent(numerator, id);
      content *= found.is(Function::sum) ? 1 : Expr(id, lowest);
    }
  });
  factors.multiply(content, 1);
  GiNaC::ex rest = symbols.polynomial(numerator / content);
  for (auto [id, exponent] : denominator) {
    if (!atom(id).is(Function::sum)) {
      factors.multiply(Expr(id), -exponent);
      continue;
    }
    const GiNaC::ex divisor = symbols.polynomial(atom(id).argument);
    const auto is_polynomial = [](const GiNaC::ex& e) {
      return e.info(GiNaC::info_flags::rational_polynomial);
    };
    for (GiNaC::ex quotient;
         exponent > 0 && rest.nops() <= most_divided_terms && is_polynomial(rest) &&
         is_polynomial(divisor) && GiNaC::divide(rest, divisor, quotient);
         --exponent) {
      rest = quotient.expand();
    }
    factors.multiply_factored(divisor, -exponent, symbols);
  }
  factors.multiply_factored(rest, 1, symbols);
  return factors.result();
}

/// A generous estimate: equal terms are not merged.
double size_over_common_denominator(const Expr& sum) {
  auto size = static_cast<double>(sum.terms().size());
  for (const auto& [id, highest] : common_denominator(sum)) {
    if (atom(id).is(Function::sum)) {
      size *= static_cast<double>(Expr(id).pow(highest).terms().size());
    }
  }
  return size;
}

} // namespace

Factorisation normalised(const Factorisation& product) {
  if (product.monomial.is_zero()) {
    return {};
  }
  Factors factors;
  factors.multiply(product.monomial, 1);
  for (const auto& [factor, exponent] : product.factors) {
    factors.multiply(factor, exponent);
  }
  return factors.result();
}

std::vector<Factorisation> factorised(const Expr& sum, FunctionRef<Expr(const Expr&)> simplify) {
  // By the number and the text of their denominators.
  std::map<std::pair<std::size_t, std::string>, Terms> parts;
  const bool is_short = size_over_common_denominator(sum) <= most_combined_terms;
  for (const Term& term : sum.terms()) {
    Powers sums;
    std::ranges::copy_if(powers(term.monomial), std::back_inserter(sums), [&](Power power) {
      return !is_short && atom(power.atom).is(Function::sum);
    });
    parts[{sums.size(), to_string(Expr::from_powers(1, sums))}].push_back(term);
  }
  std::vector<Factorisation> all;
  all.reserve(parts.size());
  for (auto& [denominators, terms] : parts) {
    all.push_back(as_one_fraction(Expr::from_terms(std::move(terms)), simplify));
  }
  std::erase_if(all, [](const Factorisation& part) { return part.monomial.is_zero(); });
  return all;
}

} // namespace nlgf
