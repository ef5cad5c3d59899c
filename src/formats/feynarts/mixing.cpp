#include "formats/feynarts/mixing.h"

#include "print/members.h"

#include <algorithm>

namespace nlgf::feynarts {
namespace {

/// The row of the mixing matrix for the index `row` of a leg, if that counts mass eigenstates.
std::vector<Expr> mixing_row(Index row, const std::vector<Field>& legs, const VertexTable& table) {
  const Field leg = legs[row.position()];
  const auto mass =
      with_leg_indices(table.spectrum[leg].mass, {table.spectrum.leg_indices(leg, row.position())})
          .to_atom();
  for (const Diagonalisation& problem : table.parameters.diagonalisations) {
    const auto solved = problem.mass.to_atom();
    if (!mass || !solved || problem.kind != Diagonalisation::Kind::hermitian ||
        problem.mixings.empty()) {
      continue;
    }
    const Indices& formal = atom(*solved).indices;
    const Indices& actual = atom(*mass).indices;
    const auto for_leg = [&](const Expr& expr, int column) {
      return relabel(expr, [&](Index index) {
        const auto slot =
            static_cast<std::size_t>(std::ranges::find(formal, index) - formal.begin());
        return slot < std::min(formal.size(), actual.size()) ? actual[slot] : Index::value(column);
      });
    };
    const int size = static_cast<int>(problem.matrix.size());
    if (for_leg(problem.mass, 1) != Expr(*mass) ||
        for_leg(symbol("row", {Index::leg(1, 0, size)}), 1) != symbol("row", {row})) {
      continue;
    }
    std::vector<Expr> entries;
    for (int column = 1; column <= size; ++column) {
      const Expr entry = for_leg(problem.mixings[0], column);
      entries.push_back(leg.anti ? entry : table.parameters.conjugate(entry));
    }
    return entries;
  }
  return {};
}

bool has_parameter_of_legs(const Expr& term, std::size_t first, std::size_t second) {
  bool found = false;
  for_each_atom(term, [&](const Atom& factor) {
    for (const Index index : factor.indices) {
      found = found || (factor.kind == AtomKind::parameter && index.role == Index::Role::leg &&
                        (index.position() == first || index.position() == second));
    }
  });
  return found;
}

/// The sum that stands for a delta of `term`, if there is one.
std::optional<Expr> unitarity_sum(const Atom& factor, const Expr& term,
                                  const std::vector<Field>& legs, const VertexTable& table) {
  const auto is_of_leg = [](Index index) { return index.role == Index::Role::leg; };
  if (factor.kind != AtomKind::delta || !std::ranges::all_of(factor.indices, is_of_leg)) {
    return std::nullopt;
  }
  const Index a = factor.indices[0];
  const Index b = factor.indices[1];
  if (legs[a.position()] != table.spectrum.conjugate(legs[b.position()]) ||
      legs[a.position()] == legs[b.position()] ||
      !has_parameter_of_legs(term, a.position(), b.position())) {
    return std::nullopt;
  }
  const std::vector<Expr> first = mixing_row(a, legs, table);
  const std::vector<Expr> second = mixing_row(b, legs, table);
  if (first.empty() || first.size() != second.size()) {
    return std::nullopt;
  }
  // Both rows must be of one matrix, so the deltas of the term must tie the legs' other indices.
  for (const Index other : table.spectrum.leg_indices(legs[a.position()], a.position())) {
    const Expr tie = delta(other, Index::leg(b.position(), other.slot(), other.range));
    if (term * tie != term) {
      return std::nullopt;
    }
  }
  Expr sum;
  for (std::size_t k = 0; k < first.size(); ++k) {
    sum += first[k] * second[k];
  }
  return sum;
}

} // namespace

Expr with_mixing_written_out(const Expr& coefficient, const std::vector<Field>& legs,
                             const VertexTable& table) {
  Expr result;
  for (const Term& term : coefficient.terms()) {
    const Expr whole(term);
    result += substitute(
        whole, [&](const Atom& factor) { return unitarity_sum(factor, whole, legs, table); });
  }
  return result;
}

} // namespace nlgf::feynarts
