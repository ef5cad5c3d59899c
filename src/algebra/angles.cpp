#include "algebra/angles.h"

#include "algebra/store.h"

#include <algorithm>
#include <map>

namespace nlgf {
namespace {

/// With x^2 -> 1 - y^2. The exponents of x are not negative.
Expr without_squares(const Expr& polynomial, AtomId x, AtomId y) {
  const Expr square = (1 - Expr(y, 2)) * Expr(x, -2);
  Expr result;
  for (const Term& term : polynomial.terms()) {
    const int squares = exponent_of(term.monomial, x) / 2;
    result += squares == 0 ? Expr(term) : Expr(term) * square.pow(squares);
  }
  return result;
}

/// Divides by x and y as often as x^2 + y^2 = 1 allows, and moves those powers to `factor`.
Expr without_circle_factors(Expr polynomial, AtomId x, AtomId y, Expr& factor) {
  const auto take_out = [&](AtomId id) {
    const int lowest = polynomial.is_zero() ? 0 : lowest_exponent(polynomial, id);
    if (lowest != 0) {
      polynomial *= Expr(id, -lowest);
      factor *= Expr(id, lowest);
    }
    return lowest != 0;
  };
  take_out(x);
  take_out(y);
  // Once it is linear in y, it is divisible by x exactly if each term is; and the other way round.
  for (int idle = 0; idle < 2 && polynomial.terms().size() > 1; std::swap(x, y)) {
    polynomial = without_squares(polynomial, y, x);
    idle = take_out(x) ? 0 : idle + 1;
  }
  return polynomial;
}

/// Raises the terms of even and of odd degree in x and y each to one degree, by x^2 + y^2.
Expr homogeneous(const Expr& polynomial, AtomId x, AtomId y) {
  const auto degree = [&](const Term& term) {
    return exponent_of(term.monomial, x) + exponent_of(term.monomial, y);
  };
  std::array<int, 2> top = {0, 0};
  for (const Term& term : polynomial.terms()) {
    int& own = top.at(static_cast<std::size_t>(degree(term) % 2));
    own = std::max(own, degree(term));
  }
  const Expr one = Expr(x, 2) + Expr(y, 2);
  Expr result;
  for (const Term& term : polynomial.terms()) {
    const int missing = top.at(static_cast<std::size_t>(degree(term) % 2)) - degree(term);
    result += Expr(term) * one.pow(missing / 2);
  }
  return result;
}

/// Whether the coefficients differ at most by their signs, as in c^2 - s^2.
bool has_like_coefficients(const Expr& polynomial) {
  return std::ranges::all_of(polynomial.terms(), [&](const Term& term) {
    return term.coefficient.abs() == polynomial.terms().front().coefficient.abs();
  });
}

/// The shortest way to write a polynomial in the sine s and the cosine c. Among equals, one that is
/// homogeneous with like coefficients comes first, then one in sines.
Expr shortest_on_circle(const Expr& polynomial, AtomId s, AtomId c) {
  const Expr in_sines = without_squares(polynomial, c, s);
  const Expr even = homogeneous(in_sines, s, c);
  const bool prefers_even =
      has_like_coefficients(even) && even.terms().size() <= in_sines.terms().size();
  return std::min({prefers_even ? even : in_sines, without_squares(in_sines, s, c), even},
                  [](const Expr& a, const Expr& b) { return a.terms().size() < b.terms().size(); });
}

/// The exact quotient by a polynomial of two terms.
std::optional<Expr> divided_by_binomial(Expr polynomial, const Expr& binomial) {
  const Term& lead = binomial.terms().front();
  const auto lead_powers = powers(lead.monomial);
  const Expr inverse = Expr(lead).inverse();
  Expr quotient;
  while (!polynomial.is_zero()) {
    const auto divisible = std::ranges::find_if(polynomial.terms(), [&](const Term& term) {
      return std::ranges::all_of(lead_powers, [&](Power power) {
        return exponent_of(term.monomial, power.atom) >= power.exponent;
      });
    });
    if (divisible == polynomial.terms().end()) {
      return std::nullopt;
    }
    const Expr step = Expr(*divisible) * inverse;
    quotient += step;
    polynomial -= step * binomial;
  }
  return quotient;
}

bool is_defined_by(const Parameter& parameter, Function function) {
  const auto id = parameter.definitions.empty() || parameter.role != ParameterRole::derived
                      ? std::nullopt
                      : parameter.definitions.front().value.to_atom();
  return id && atom(*id).is(function);
}

} // namespace

Angles::Angles(const ParameterTable& parameters, ZeroTest& zero_test) {
  ExactPoint& point = zero_test.point();
  // By the square of their value, in the order of declaration.
  std::multimap<std::uint64_t, const Parameter*> by_square;
  std::vector<std::pair<const Parameter*, Modular>> candidates;
  for (const Parameter& parameter : parameters.all()) {
    if (parameter.ranges.empty() && parameter.order == 0 && !parameter.complex) {
      try {
        const Modular value = point.evaluate(symbol(parameter.name)).re;
        if (!(value * value).to_small_rational()) {
          by_square.emplace((value * value).residue(), &parameter);
          candidates.emplace_back(&parameter, value);
        }
      } catch (const Error&) {
        continue; // It has no value, so it is no sine.
      }
    }
  }
  const auto id_of = [](const Parameter& parameter) { return intern({.name = parameter.name}); };
  const auto is_taken = [&](AtomId id) { return is_basic(id) || meaning(id) != nullptr; };
  for (const auto& [parameter, value] : candidates) {
    const auto partner = by_square.find((1 - value * value).residue());
    if (partner == by_square.end() || is_taken(id_of(*parameter)) ||
        is_taken(id_of(*partner->second)) ||
        !zero_test.is_zero(Expr(id_of(*parameter), 2) + Expr(id_of(*partner->second), 2) - 1)) {
      continue;
    }
    const bool is_sine =
        is_defined_by(*parameter, Function::sin) || is_defined_by(*partner->second, Function::cos);
    pairs_.push_back({id_of(is_sine ? *parameter : *partner->second),
                      id_of(is_sine ? *partner->second : *parameter)});
    for (const Expr& formula : abbreviated_values()) {
      const Modular wanted = point.evaluate(formula).re;
      const auto named = by_square.find((wanted * wanted).residue());
      if (named != by_square.end() && !is_taken(id_of(*named->second))) {
        const Expr name(id_of(*named->second));
        const Expr meant = point.evaluate(name).re == wanted ? formula : -formula;
        if (zero_test.is_zero(name - meant)) {
          abbreviations_.push_back({id_of(*named->second), meant});
        }
      }
    }
  }
}

/// What a name may stand for, now that the last pair is known.
std::vector<Expr> Angles::abbreviated_values() const {
  const Expr s(pairs_.back().sine);
  const Expr c(pairs_.back().cosine);
  std::vector<Expr> values = {s / c, c / s, 2 * s * c, c * c - s * s};
  for (std::size_t k = 0; k + 1 < pairs_.size(); ++k) {
    const Expr other_s(pairs_[k].sine);
    const Expr other_c(pairs_[k].cosine);
    for (const int sign : {1, -1}) {
      values.push_back(s * other_c + sign * c * other_s);
      values.push_back(c * other_c + sign * s * other_s);
    }
  }
  return values;
}

bool Angles::is_basic(AtomId id) const {
  return std::ranges::any_of(pairs_,
                             [&](Pair pair) { return pair.sine == id || pair.cosine == id; });
}

const Expr* Angles::meaning(AtomId id) const {
  const auto found = std::ranges::find(abbreviations_, id, &Abbreviation::name);
  return found == abbreviations_.end() ? nullptr : &found->value;
}

/// Divides out the abbreviations of two terms. `shorten` puts in the others.
Expr Angles::with_abbreviations(Expr homogeneous) const {
  Expr factor = 1;
  for (const auto& [name, value] : abbreviations_) {
    while (value.terms().size() == 2 && homogeneous.terms().size() > 1) {
      const auto quotient = divided_by_binomial(homogeneous, value);
      if (!quotient) {
        break;
      }
      homogeneous = *quotient;
      factor *= Expr(name);
    }
  }
  return homogeneous * factor;
}

/// Puts in an abbreviation of one term, such as 2 s c, where all terms hold it as a factor.
Expr Angles::with_tangents(Expr polynomial) const {
  for (const auto& [name, value] : abbreviations_) {
    for (const int sign : {1, -1}) {
      const auto holds = [&, &meant = value](const Term& term) {
        return std::ranges::all_of(powers(meant.terms().front().monomial), [&](Power power) {
          return exponent_of(term.monomial, power.atom) * power.exponent * sign > 0;
        });
      };
      while (value.terms().size() == 1 && std::ranges::all_of(polynomial.terms(), holds)) {
        polynomial *= (Expr(name) / value).pow(sign);
      }
    }
  }
  return polynomial;
}

Expr Angles::shortest(const Expr& polynomial) const {
  Expr factor = 1;
  Expr best = polynomial;
  std::vector<Pair> used;
  for (const Pair pair : pairs_) {
    if (std::ranges::any_of(best.terms(), [&](const Term& term) {
          return exponent_of(term.monomial, pair.sine) != 0 ||
                 exponent_of(term.monomial, pair.cosine) != 0;
        })) {
      used.push_back(pair);
      best = without_circle_factors(best, pair.sine, pair.cosine, factor);
    }
  }
  if (best.is_zero()) {
    return best;
  }
  Expr factored = best;
  for (const auto [s, c] : used) {
    factored = homogeneous(without_squares(factored, c, s), s, c);
  }
  factored = with_abbreviations(factored);
  for (const auto [s, c] : used) {
    best = shortest_on_circle(best, s, c);
    factored = shortest_on_circle(factored, s, c);
  }
  return with_tangents((factored.terms().size() <= best.terms().size() ? factored : best) * factor);
}

Expr Angles::shorten(const Expr& polynomial) {
  if (polynomial.is_zero() || (polynomial.terms().size() == 1 && abbreviations_.empty())) {
    return polynomial;
  }
  const Rational scale = polynomial.terms().front().coefficient;
  const Expr key = polynomial * scale.inverse();
  return answers_.get(key, key.hash(), [&] {
    return key.terms().size() == 1 ? with_tangents(key) : shortest(key);
  }) * scale;
}

} // namespace nlgf
