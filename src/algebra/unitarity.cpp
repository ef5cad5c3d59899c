#include "algebra/unitarity.h"

#include "algebra/store.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Two factors of a term that agree in all indices but the row, or but the column.
struct MatrixPair {
  AtomId first;
  AtomId second;
  /// The positions of the index that they share and of the one in which they may differ.
  std::size_t shared;
  std::size_t other;
  int size;
};

std::vector<MatrixPair> matrix_pairs(MonomialId monomial, const ParameterTable& parameters) {
  std::vector<MatrixPair> pairs;
  for (const Power a : powers(monomial)) {
    const Atom& x = atom(a.atom);
    if (x.indices.size() < 2 || x.conjugated || x.kind != AtomKind::parameter || a.exponent < 0) {
      continue;
    }
    const std::size_t row = x.indices.size() - 2;
    for (const Power b : powers(monomial)) {
      const Atom& y = atom(b.atom);
      if (y.indices.size() != x.indices.size() || y.name != x.name ||
          b.exponent < (a.atom == b.atom ? 2 : 1) ||
          !std::equal(x.indices.begin(), x.indices.begin() + row, y.indices.begin())) {
        continue;
      }
      const Parameter* matrix = parameters.find(x.name);
      if (matrix == nullptr || matrix->matrix == MatrixKind::general || matrix->ranges.empty() ||
          y.conjugated != matrix->complex) {
        continue;
      }
      for (const std::size_t shared : {row + 1, row}) {
        if (x.indices[shared] == y.indices[shared]) {
          pairs.push_back({a.atom, b.atom, shared, 2 * row + 1 - shared, matrix->ranges.back()});
        }
      }
    }
  }
  std::sort(pairs.begin(), pairs.end(), [](const MatrixPair& p, const MatrixPair& q) {
    const auto first = compare_atoms(p.first, q.first);
    const auto second = compare_atoms(p.second, q.second);
    return first != 0 ? first < 0 : (second != 0 ? second < 0 : p.shared > q.shared);
  });
  return pairs;
}

/// The term with the pair replaced by `factors`.
Term with_pair_replaced(const Term& term, const MatrixPair& pair, Powers factors) {
  factors.insert(factors.end(), powers(term.monomial).begin(), powers(term.monomial).end());
  factors.push_back({pair.first, -1});
  factors.push_back({pair.second, -1});
  return store::normal_form(term.coefficient, factors);
}

Term contracted(const Term& term, const MatrixPair& pair) {
  const Indices ends = {atom(pair.first).indices[pair.other],
                        atom(pair.second).indices[pair.other]};
  return with_pair_replaced(term, pair, {{intern({.kind = AtomKind::delta, .indices = ends}), 1}});
}

Term with_shared_value(const Term& term, const MatrixPair& pair, int value) {
  Powers factors;
  for (const AtomId id : {pair.first, pair.second}) {
    Indices indices = atom(id).indices;
    indices[pair.shared] = Index::value(value);
    factors.push_back({store::with_indices(id, indices), 1});
  }
  return with_pair_replaced(term, pair, std::move(factors));
}

int occurrences(MonomialId monomial, Index index) {
  int count = 0;
  for (const Power power : powers(monomial)) {
    count += std::abs(power.exponent) *
             static_cast<int>(std::ranges::count(atom(power.atom).indices, index));
  }
  return count;
}

/// The terms of `expr` that add up to the contracted `term`; none if one is missing.
Terms whole_sum(const Expr& expr, const Term& term, const MatrixPair& pair) {
  const Index shared = atom(pair.first).indices[pair.shared];
  if (shared.role == Index::Role::summed && occurrences(term.monomial, shared) == 2) {
    // A summed index that is only in the pair's leading indices would be lost with it.
    const Indices& all = atom(pair.first).indices;
    const bool keeps_sums = std::none_of(all.begin(), all.end() - 2, [&](Index index) {
      return index.role == Index::Role::summed && occurrences(term.monomial, index) == 2;
    });
    return keeps_sums ? Terms{term} : Terms{};
  }
  if (shared != Index::value(1) || store::summed_count(term.monomial) != 0 || pair.size < 2) {
    return {};
  }
  Terms parts = {term};
  for (int value = 2; value <= pair.size; ++value) {
    const Term wanted = with_shared_value(term, pair, value);
    const auto found = std::ranges::lower_bound(expr.terms(), wanted.monomial, {}, &Term::monomial);
    if (found == expr.terms().end() || *found != wanted) {
      return {};
    }
    parts.push_back(wanted);
  }
  return parts;
}

} // namespace

Expr with_unitarity(const Expr& expr, const ParameterTable& parameters) {
  struct Step {
    Term term;
    Terms parts;
    Term sum;
  };
  std::vector<Step> steps;
  for (const Term& term : expr.terms()) {
    for (const MatrixPair& pair : matrix_pairs(term.monomial, parameters)) {
      if (Terms parts = whole_sum(expr, term, pair); !parts.empty()) {
        steps.push_back({term, std::move(parts), contracted(term, pair)});
        break;
      }
    }
  }
  if (steps.empty()) {
    return expr;
  }
  // Steps may compete for a term, so they go in an order that is the same in every run.
  std::sort(steps.begin(), steps.end(), [](const Step& a, const Step& b) {
    return compare_monomials(a.term.monomial, b.term.monomial) < 0;
  });
  Terms result = expr.terms();
  std::set<MonomialId> used;
  for (const Step& step : steps) {
    if (std::ranges::none_of(step.parts,
                             [&](const Term& part) { return used.contains(part.monomial); })) {
      for (const Term& part : step.parts) {
        used.insert(part.monomial);
        result.push_back({part.monomial, -part.coefficient});
      }
      result.push_back(step.sum);
    }
  }
  return with_unitarity(Expr::from_terms(std::move(result)), parameters);
}

} // namespace nlgf
