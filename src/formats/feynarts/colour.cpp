#include "algebra/store.h"
#include "formats/feynarts/notation.h"

#include <algorithm>

namespace nlgf::feynarts {
namespace {

bool is_colour_tensor(const Atom& atom) { return atom.kind == AtomKind::invariant_tensor; }

bool is_generator_chain(const Atom& atom) {
  return atom.is(InvariantTensor::generator) || atom.name == "SUNT";
}

Atom shorthand(const char* name, const Indices& indices) {
  return {AtomKind::parameter, name, indices};
}

/// The product of a and b as one symbol, if they share an index that is `closed`.
std::optional<Atom> contracted(const Atom& a, const Atom& b,
                               const std::function<bool(Index)>& closed) {
  const Indices& x = a.indices;
  const Indices& y = b.indices;
  if (is_generator_chain(a) && is_generator_chain(b) && x.size() + y.size() <= 8 &&
      x.back() == y[y.size() - 2] && closed(x.back())) {
    Indices chain;
    for (const Indices* part : {&x, &y}) {
      std::for_each(part->begin(), part->end() - 2, [&](Index index) { chain.push_back(index); });
    }
    chain.push_back(x[x.size() - 2]);
    chain.push_back(y.back());
    return shorthand("SUNT", chain);
  }
  if (!is_colour_tensor(a) || !b.is(a.tensor)) {
    return std::nullopt;
  }
  if (a.is(InvariantTensor::generator)) {
    return x[0] == y[0] && closed(x[0])
               ? std::optional(shorthand("SUNTSum", {x[1], x[2], y[1], y[2]}))
               : std::nullopt;
  }
  if (!a.is(InvariantTensor::structure_constant)) {
    return std::nullopt;
  }
  // f is cyclic.
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) {
      if (x[i] == y[j] && closed(x[i])) {
        return shorthand("SUNF", {x[(i + 1) % 3], x[(i + 2) % 3], y[(j + 1) % 3], y[(j + 2) % 3]});
      }
    }
  }
  return std::nullopt;
}

bool is_closed(Index index, const Powers& factors) {
  std::ptrdiff_t uses = 0;
  for (const Power& factor : factors) {
    uses += std::abs(factor.exponent) * std::ranges::count(atom(factor.atom).indices, index);
  }
  return index.role == Index::Role::summed && uses == 2;
}

bool contract_one_pair(Powers& factors) {
  const auto closed = [&](Index index) { return is_closed(index, factors); };
  for (auto a = factors.begin(); a != factors.end(); ++a) {
    for (auto b = factors.begin(); b != factors.end(); ++b) {
      if (const auto both =
              a == b ? std::nullopt : contracted(atom(a->atom), atom(b->atom), closed)) {
        a->atom = intern(*both);
        factors.erase(b);
        return true;
      }
    }
  }
  return false;
}

/// f^abx T^x = -i (T^a T^b - T^b T^a), for which FeynArts has no symbol of its own.
Expr with_commutators(const Rational& coefficient, Powers factors) {
  while (contract_one_pair(factors)) {
  }
  for (std::size_t f = 0; f < factors.size(); ++f) {
    for (std::size_t t = 0; t < factors.size(); ++t) {
      const Indices abx = atom(factors[f].atom).indices;
      const Indices xij = atom(factors[t].atom).indices;
      if (!atom(factors[f].atom).is(InvariantTensor::structure_constant) ||
          !atom(factors[t].atom).is(InvariantTensor::generator) || !is_closed(xij[0], factors)) {
        continue;
      }
      const auto x = static_cast<std::size_t>(std::ranges::find(abx, xij[0]) - abx.begin());
      if (x == abx.size()) {
        continue;
      }
      const auto ordered = [&](Index first, Index second) {
        Powers product = factors;
        product[t].atom = intern(shorthand("SUNT", {first, second, xij[1], xij[2]}));
        product.erase(product.begin() + f);
        return with_commutators(coefficient, std::move(product));
      };
      const Index a = abx[(x + 1) % 3];
      const Index b = abx[(x + 2) % 3];
      return -imaginary_unit() * (ordered(a, b) - ordered(b, a));
    }
  }
  return Expr::from_powers(coefficient, std::move(factors));
}

bool has_two_colour_tensors(const Term& term) {
  return std::ranges::count_if(powers(term.monomial), [](const Power& factor) {
           return is_colour_tensor(atom(factor.atom));
         }) > 1;
}

/// d^abc = 2 Tr T^a T^b T^c + 2 Tr T^b T^a T^c.
Expr with_traces_for_d(const Expr& expr) {
  constexpr int first_free_label = 30000;
  return substitute(expr, [](const Atom& d) -> std::optional<Expr> {
    if (!d.is(InvariantTensor::symmetric_constant)) {
      return std::nullopt;
    }
    const int n = static_cast<int>(d.number);
    const Index i = Index::named(first_free_label, n);
    const Index j = Index::named(first_free_label + 1, n);
    const Index k = Index::named(first_free_label + 2, n);
    const auto product = [&](Index a, Index b) {
      return generator(n, a, i, j) * generator(n, b, j, k) * generator(n, d.indices[2], k, i);
    };
    const Expr sum = product(d.indices[0], d.indices[1]) + product(d.indices[1], d.indices[0]);
    return 2 * sum_over(sum_over(sum_over(sum, i), j), k);
  });
}

} // namespace

Expr with_colour_contracted(const Expr& expr) {
  bool has_d = false;
  for_each_atom(expr, [&](const Atom& found) {
    has_d = has_d || found.is(InvariantTensor::symmetric_constant);
  });
  if (has_d) {
    return with_colour_contracted(with_traces_for_d(expr));
  }
  if (std::ranges::none_of(expr.terms(), has_two_colour_tensors)) {
    return expr;
  }
  Expr result;
  for (const Term& term : expr.terms()) {
    result += with_commutators(term.coefficient, store::in_content_order(term.monomial));
  }
  return result;
}

} // namespace nlgf::feynarts
