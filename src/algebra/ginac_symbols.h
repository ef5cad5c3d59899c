#pragma once

#include "algebra/context.h"
#include "algebra/expr.h"

#include <ginac/ginac.h>

#include <deque>
#include <map>
#include <unordered_map>

namespace nlgf {

GiNaC::numeric to_ginac(const Rational& number);
/// GiNaC's own function. `Function::uv` has none, and throws.
GiNaC::ex to_ginac(Function function, const GiNaC::ex& argument);

/// A term of a Laurent polynomial in numbered symbols.
struct GinacMonomial {
  /// The exponent of each symbol, by its number.
  std::vector<std::pair<std::size_t, int>> powers;
  GiNaC::numeric coefficient = 1;
};

/// Translates coefficients to GiNaC and back, with a symbol for each atom. It holds `lock_ginac`,
/// so it must outlive the expressions that are made with it.
class GinacSymbols {
public:
  /// The number of a new symbol.
  std::size_t add(const Expr& meaning);
  GiNaC::ex symbol_for(const Expr& meaning);
  const GiNaC::ex& operator[](std::size_t number) const { return symbols_[number].first; }
  [[nodiscard]] const Expr& meaning(std::size_t number) const { return symbols_[number].second; }

  /// A Laurent polynomial. The factors of a term with summed indices make one symbol.
  GiNaC::ex polynomial(const Expr& expr) { return convert(expr, false); }
  /// A rational function: the sums in denominators are written out.
  GiNaC::ex fraction(const Expr& expr) { return convert(expr, true); }

  /// The numbers of the symbols in `expr`, ascending.
  [[nodiscard]] std::vector<std::size_t> symbols_in(const GiNaC::ex& expr) const;
  /// Expands a Laurent polynomial. GiNaC's order of terms changes between runs, so they are sorted.
  [[nodiscard]] std::vector<GinacMonomial> monomials(const GiNaC::ex& polynomial) const;
  [[nodiscard]] Expr from_monomial(const GinacMonomial& monomial) const;
  [[nodiscard]] Expr from_polynomial(const GiNaC::ex& polynomial) const;
  /// With the common factors of numerator and denominator cancelled.
  [[nodiscard]] Expr from_fraction(const GiNaC::ex& fraction) const;

private:
  GiNaC::ex convert(const Expr& expr, bool open_denominators);

  std::unique_lock<std::recursive_mutex> lock_ = lock_ginac();
  std::deque<std::pair<GiNaC::ex, Expr>> symbols_;
  std::map<GiNaC::ex, std::size_t, GiNaC::ex_is_less> numbers_;
  std::unordered_map<Expr, std::size_t, ExprHash> by_meaning_;
};

} // namespace nlgf
