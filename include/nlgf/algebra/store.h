#pragma once

#include "nlgf/algebra/expr.h"

/// The tables of atoms and monomials behind `Expr`, for the algebra's own use.
namespace nlgf::store {

/// The atom that differs from `id` by its indices alone.
AtomId with_indices(AtomId id, const Indices& indices);

/// The labels of an atom, sorted, each once. Those of a function are the free ones of its argument.
std::span<const Index> labels_of(AtomId id);

/// Whether powers or products of this atom may need rewriting: I, roots, deltas, summed indices.
bool is_special(AtomId id);

/// The monomial with these powers, which are sorted and in normal form.
MonomialId monomial_of(std::span<const Power> factors);

/// That of one atom that is not special.
MonomialId monomial_of(AtomId id);

/// Brings a product to normal form. `factors` is used up. The coefficient of the result may be 0.
Term normal_form(Rational coefficient, Powers& factors);

/// The product, with the summed indices of `a` and `b` kept apart.
Term multiply(const Term& a, const Term& b);

/// The factors of a monomial without labels, and those with. Work on indices is done once for each
/// second part, of which a model has few.
std::pair<MonomialId, MonomialId> split_at_labels(MonomialId monomial);

/// `coefficient` a b, where at most one of the two has labels.
Term merge(Rational coefficient, MonomialId a, MonomialId b);

/// The powers in the order of `compare_atoms`.
Powers in_content_order(MonomialId monomial);

/// How many summed indices a monomial has. They are numbered from 0, and come last in `labels`.
int summed_count(MonomialId monomial);

constexpr std::size_t number_of(AtomId id) { return static_cast<std::size_t>(id); }
constexpr std::size_t number_of(MonomialId id) { return static_cast<std::size_t>(id) / 2; }

} // namespace nlgf::store
