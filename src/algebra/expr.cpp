// Arithmetic on expressions.

#include "algebra/expr.h"

#include "algebra/store.h"
#include "base/hash.h"

#include <algorithm>
#include <cstdlib>
#include <set>

namespace nlgf {
namespace {

bool is_reciprocal_sum(AtomId id) {
  const Atom& factor = atom(id);
  return factor.is(Function::sum);
}

/// Whether 1/monomial is the product of the reciprocals of its atoms.
bool inverts_by_atom(MonomialId monomial) {
  return store::summed_count(monomial) == 0 &&
         std::ranges::all_of(powers(monomial), [](Power power) {
           return atom(power.atom).kind < AtomKind::invariant_tensor;
         });
}

/// The largest number, and the lowest power of each atom, that the terms of a sum have.
Term content_of(const Expr& sum) {
  std::set<AtomId> atoms;
  Rational number = 0;
  for (const Term& term : sum.terms()) {
    number = gcd(number, term.coefficient);
    for (const Power power : powers(term.monomial)) {
      if (!store::is_special(power.atom) || atom(power.atom).kind <= AtomKind::root) {
        atoms.insert(power.atom);
      }
    }
  }
  Powers common;
  for (const AtomId id : atoms) {
    common.push_back({id, lowest_exponent(sum, id)});
  }
  return store::normal_form(number, common);
}

} // namespace

void refuse_many_terms() {
  throw TooLarge("this expands to more than " + std::to_string(limits::terms) + " terms");
}

int lowest_exponent(const Expr& expr, AtomId id) {
  int lowest = limits::exponent;
  for (const Term& term : expr.terms()) {
    lowest = std::min(lowest, exponent_of(term.monomial, id));
  }
  return lowest;
}

Expr::Expr(AtomId atom, int exponent)
    : Expr(exponent == 1 && !store::is_special(atom) ? Expr(Term{store::monomial_of(atom), 1})
                                                     : from_powers(1, {{atom, exponent}})) {}

Expr Expr::from_terms(Terms terms) {
  if (terms.size() == 1) {
    return Expr(terms.front());
  }
  std::sort(terms.begin(), terms.end(),
            [](const Term& a, const Term& b) { return a.monomial < b.monomial; });
  std::size_t kept = 0;
  for (std::size_t k = 0; k < terms.size();) {
    Term merged = terms[k++];
    for (; k < terms.size() && terms[k].monomial == merged.monomial; ++k) {
      merged.coefficient += terms[k].coefficient;
    }
    if (!merged.coefficient.is_zero()) {
      terms[kept++] = merged;
    }
  }
  terms.truncate(terms.begin() + kept);
  Expr result;
  result.terms_ = std::move(terms);
  return result;
}

Expr Expr::from_powers(const Rational& coefficient, Powers factors) {
  const auto sum = std::ranges::find_if(
      factors, [](Power power) { return power.exponent > 0 && is_reciprocal_sum(power.atom); });
  if (sum != factors.end()) {
    const Expr expanded = atom(sum->atom).argument.pow(sum->exponent);
    factors.erase(sum);
    return expanded * from_powers(coefficient, std::move(factors));
  }
  return Expr(store::normal_form(coefficient, factors));
}

std::optional<Rational> Expr::to_rational() const {
  if (terms_.empty()) {
    return Rational();
  }
  if (terms_.size() == 1 && terms_.front().monomial == MonomialId::one) {
    return terms_.front().coefficient;
  }
  return std::nullopt;
}

std::optional<AtomId> Expr::to_atom() const {
  if (terms_.size() != 1 || terms_.front().coefficient != 1) {
    return std::nullopt;
  }
  const std::span<const Power> factors = powers(terms_.front().monomial);
  if (factors.size() != 1 || factors.front().exponent != 1) {
    return std::nullopt;
  }
  return factors.front().atom;
}

std::uint64_t Expr::hash() const {
  std::uint64_t result = 0;
  for (const Term& term : terms_) {
    result = hash_combine(result + store::number_of(term.monomial), term.coefficient.hash());
  }
  return result;
}

Expr Expr::inverse() const {
  if (is_zero()) {
    throw Error("division by zero");
  }
  if (terms_.size() == 1 && inverts_by_atom(terms_.front().monomial)) {
    const std::span<const Power> own = powers(terms_.front().monomial);
    Powers factors(own.begin(), own.end());
    for (Power& power : factors) {
      power.exponent = -power.exponent;
    }
    return from_powers(terms_.front().coefficient.inverse(), std::move(factors));
  }
  Expr scale = Expr(content_of(*this)).inverse();
  Expr sum = *this * scale;
  const auto first = std::ranges::min_element(sum.terms_, [](const Term& a, const Term& b) {
    return compare_monomials(a.monomial, b.monomial) < 0;
  });
  if (first->coefficient.sign() < 0) {
    scale = -scale;
    sum = -sum;
  }
  return scale * Expr(store::function_atom(Function::sum, sum), -1);
}

Expr Expr::pow(int exponent) const {
  if (std::llabs(exponent) > limits::exponent) {
    throw Error("an exponent is beyond " + std::to_string(limits::exponent));
  }
  if (exponent < 0) {
    return inverse().pow(-exponent);
  }
  if (exponent <= 1) {
    return exponent == 0 ? 1 : *this;
  }
  if (terms_.size() == 1 && inverts_by_atom(terms_.front().monomial)) {
    const std::span<const Power> own = powers(terms_.front().monomial);
    Powers factors(own.begin(), own.end());
    for (Power& power : factors) {
      power.exponent *= exponent;
    }
    return from_powers(terms_.front().coefficient.pow(exponent), std::move(factors));
  }
  Expr result = *this;
  std::size_t products = 0;
  for (int k = 1; k < exponent; ++k) {
    products += result.terms_.size() * terms_.size();
    expect_few_terms(products);
    result *= *this;
  }
  return result;
}

void Expr::negate() {
  for (Term& term : terms_) {
    term.coefficient = -term.coefficient;
  }
}

Expr& Expr::operator+=(const Expr& other) {
  if (terms_.empty()) {
    terms_ = other.terms_;
    return *this;
  }
  if (other.terms_.size() == 1) {
    const Term added = other.terms_.front();
    const auto place = std::ranges::lower_bound(terms_, added.monomial, {}, &Term::monomial);
    if (place == terms_.end() || place->monomial != added.monomial) {
      terms_.insert(place, added);
    } else if ((place->coefficient += added.coefficient).is_zero()) {
      terms_.erase(place);
    }
    return *this;
  }
  Terms sum;
  sum.reserve(terms_.size() + other.terms_.size());
  auto own = terms_.begin();
  for (Term added : other.terms_) {
    for (; own != terms_.end() && own->monomial < added.monomial; ++own) {
      sum.push_back(*own);
    }
    if (own != terms_.end() && own->monomial == added.monomial) {
      added.coefficient += (own++)->coefficient;
    }
    if (!added.coefficient.is_zero()) {
      sum.push_back(added);
    }
  }
  sum.insert(sum.end(), own, terms_.end());
  terms_ = std::move(sum);
  return *this;
}

Expr operator*(const Expr& a, const Expr& b) {
  const std::size_t count = a.terms_.size() * b.terms_.size();
  expect_few_terms(count);
  if (count == 1) {
    return Expr(store::multiply(a.terms_[0], b.terms_[0]));
  }
  for (const auto& [one, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    if (one->terms_.size() == 1 && one->terms_[0].monomial == MonomialId::one) {
      Expr scaled = *other;
      for (Term& term : scaled.terms_) {
        term.coefficient *= one->terms_[0].coefficient;
      }
      return scaled;
    }
  }
  Terms products;
  products.reserve(count);
  for (const Term& x : a.terms_) {
    for (const Term& y : b.terms_) {
      products.push_back(store::multiply(x, y));
    }
  }
  return Expr::from_terms(std::move(products));
}

} // namespace nlgf
