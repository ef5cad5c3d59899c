// The constructors of atoms.

#include "algebra/expr.h"
#include "algebra/store.h"
#include "base/hash.h"
#include "base/id_table.h"

#include <cmath>

namespace nlgf {
namespace {

Expr root_atom(std::int64_t number) {
  return Expr(intern({.kind = AtomKind::root, .number = number}));
}

Expr root_of_integer(std::int64_t rest) {
  constexpr std::int64_t largest_trial = 1000;
  Expr result = 1;
  for (std::int64_t prime = 2; prime <= largest_trial && prime * prime <= rest; ++prime) {
    for (; rest % prime == 0; rest /= prime) {
      result *= root_atom(prime);
    }
  }
  const auto whole = static_cast<std::uint64_t>(std::llround(std::sqrt(static_cast<double>(rest))));
  return whole * whole == static_cast<std::uint64_t>(rest)
             ? result * Rational(static_cast<std::int64_t>(whole))
             : result * root_atom(rest);
}

} // namespace

AtomId store::function_atom(Function function, const Expr& argument) {
  return intern({.kind = AtomKind::function,
                 .name = std::string(spelling_of(function).name),
                 .argument = argument,
                 .function = function});
}

Expr imaginary_unit() {
  Expr& unit = store::tables().imaginary_unit;
  if (unit.is_zero()) {
    unit = Expr(intern({.kind = AtomKind::imaginary_unit}));
  }
  return unit;
}

Expr symbol(std::string name, const Indices& indices, bool conjugated) {
  return Expr(intern({.name = std::move(name), .indices = indices, .conjugated = conjugated}));
}

Expr sqrt(const Expr& argument) {
  if (argument.terms().size() != 1) {
    return argument.is_zero() ? argument : Expr(store::function_atom(Function::sqrt, argument));
  }
  const Term& term = argument.terms().front();
  const auto top = term.coefficient.abs().numerator().to_integer();
  const auto bottom = term.coefficient.denominator().to_integer();
  if (!top || !bottom) {
    return Expr(store::function_atom(Function::sqrt, argument));
  }
  const Expr number = root_of_integer(*top) / root_of_integer(*bottom);
  const int sign = term.coefficient.sign();
  if (term.monomial == MonomialId::one) {
    return sign < 0 ? number * imaginary_unit() : number;
  }
  return number * Expr(store::function_atom(Function::sqrt, Expr(Term{term.monomial, sign})));
}

Expr square_of(const Expr& x) {
  if (x.terms().size() != 1 || store::summed_count(x.terms()[0].monomial) != 0) {
    return x * x;
  }
  Expr square = x.terms()[0].coefficient.pow(2);
  for (const Power power : powers(x.terms()[0].monomial)) {
    const Atom& factor = atom(power.atom);
    square *= factor.is(Function::sqrt) ? factor.argument.pow(power.exponent)
                                        : Expr(power.atom, power.exponent).pow(2);
  }
  return square;
}

Expr raised_to(const Expr& base, const Rational& exponent) {
  ensure((exponent * 2).is_integer(), "an exponent is an integer, or half of one");
  return (exponent.is_integer() ? base : sqrt(base))
      .pow(static_cast<int>(exponent.numerator().to_integer().value()));
}

Expr function(Function name, const Expr& argument) {
  if (name == Function::sqrt) {
    return sqrt(argument);
  }
  if (name == Function::sum) {
    return argument;
  }
  if (argument.is_zero() && name != Function::acos && name != Function::log) {
    return name == Function::cos || name == Function::exp ? 1 : 0;
  }
  if (argument == Expr(1) && (name == Function::acos || name == Function::log)) {
    return 0;
  }
  return Expr(store::function_atom(name, argument));
}

Expr delta(Index a, Index b) {
  if (a == b) {
    return 1;
  }
  const std::uint64_t key = (std::uint64_t{a.bits()} << 32U) | b.bits();
  return store::tables().deltas.get(key, hash_combine(key, 0), [&] {
    return Expr(intern({.kind = AtomKind::delta, .indices = {a, b}}));
  });
}

Expr generator(int n, Index a, Index i, Index j) {
  return Expr(intern({.kind = AtomKind::invariant_tensor,
                      .indices = {a, i, j},
                      .number = n,
                      .tensor = InvariantTensor::generator}));
}

Expr structure_constant(int n, Index a, Index b, Index c) {
  return Expr(intern({.kind = AtomKind::invariant_tensor,
                      .indices = {a, b, c},
                      .number = n,
                      .tensor = InvariantTensor::structure_constant}));
}

Expr condition(const std::string& name, std::vector<std::string> particles,
               const Indices& indices) {
  return Expr(intern({.kind = AtomKind::condition,
                      .name = name,
                      .indices = indices,
                      .particles = std::move(particles)}));
}

} // namespace nlgf
