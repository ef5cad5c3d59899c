#pragma once

#include "algebra/context.h"
#include "algebra/expr.h"
#include "base/id_table.h"

#include <memory_resource>

/// The tables of atoms and monomials behind `Expr`, for the algebra's own use.
namespace nlgf::store {

using Labels = SmallVector<Index, 6>;

struct AtomRecord {
  Atom atom;
  /// The same atom without indices.
  AtomId skeleton{};
  Labels labels;
  bool special = false;
  /// The kind and the start of the name, which settle most comparisons.
  std::uint64_t sort_key = 0;
  /// The atom alone; `one` until it is asked for.
  MonomialId monomial = MonomialId::one;
};

struct MonomialRecord {
  const Power* powers = nullptr;
  const Index* labels = nullptr;
  std::uint16_t power_count = 0;
  std::uint16_t label_count = 0;
  std::uint16_t summed_count = 0;
  /// The parts of `split_at_labels`; both are `one` until they are asked for.
  MonomialId plain = MonomialId::one;
  MonomialId indexed = MonomialId::one;
};

struct LongNumbers;
struct PastSearches;

/// The contents of a `Context`.
struct Tables {
  std::vector<std::unique_ptr<AtomRecord>> atoms;
  IdTable skeleton_ids;
  IdTable indexed_ids;
  std::vector<MonomialRecord> monomials = {MonomialRecord{}};
  IdTable monomial_ids;
  std::pmr::monotonic_buffer_resource arena;
  /// The fractions that two machine words cannot hold.
  std::shared_ptr<LongNumbers> long_numbers;

  /// A model repeats few operations many times, so their results are kept.
  static constexpr std::size_t most_renamed_labels = 13;
  using Renaming = std::pair<MonomialId, InlineVector<Index, most_renamed_labels>>;
  Memo<Renaming, Expr> renamings;
  Memo<std::uint64_t, Expr> deltas;
  Memo<std::uint64_t, Term> products_with_labels;
  std::array<std::pair<std::uint64_t, Term>, 2048> latest_products{};
  Expr imaginary_unit;
  /// What the searches for exact points have found. exact_search.cpp has the type.
  std::shared_ptr<PastSearches> past_searches;

  /// How many substitutions are under way, one within the other.
  int depth = 0;

  template <class T> const T* keep(std::span<const T> values) {
    if (values.empty()) {
      return nullptr;
    }
    T* copy = static_cast<T*>(arena.allocate(values.size_bytes(), alignof(T)));
    std::uninitialized_copy(values.begin(), values.end(), copy);
    return copy;
  }
};

inline Tables& tables() { return Context::current().tables(); }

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

/// The function as an atom, with nothing simplified.
AtomId function_atom(Function function, const Expr& argument);

constexpr std::size_t number_of(AtomId id) { return static_cast<std::size_t>(id); }
constexpr std::size_t number_of(MonomialId id) { return static_cast<std::size_t>(id) / 2; }

} // namespace nlgf::store
