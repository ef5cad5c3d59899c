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
  if (a.kind != b.kind || !is_colour_tensor(a)) {
    return std::nullopt;
  }
  if (a.is(InvariantTensor::generator)) {
    return x[0] == y[0] && closed(x[0])
               ? std::optional(shorthand("SUNTSum", {x[1], x[2], y[1], y[2]}))
               : std::nullopt;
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

bool contract_one_pair(Powers& factors) {
  const auto closed = [&](Index index) {
    std::ptrdiff_t uses = 0;
    for (const Power& factor : factors) {
      uses += std::abs(factor.exponent) * std::ranges::count(atom(factor.atom).indices, index);
    }
    return index.role == Index::Role::summed && uses == 2;
  };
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

bool has_two_colour_tensors(const Term& term) {
  return std::ranges::count_if(powers(term.monomial), [](const Power& factor) {
           return is_colour_tensor(atom(factor.atom));
         }) > 1;
}

} // namespace

Expr with_colour_contracted(const Expr& expr) {
  if (std::ranges::none_of(expr.terms(), has_two_colour_tensors)) {
    return expr;
  }
  Expr result;
  for (const Term& term : expr.terms()) {
    Powers factors = store::in_content_order(term.monomial);
    while (contract_one_pair(factors)) {
    }
    result += Expr::from_powers(term.coefficient, std::move(factors));
  }
  return result;
}

} // namespace nlgf::feynarts
