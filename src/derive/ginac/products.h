#pragma once

#include "algebra/ginac_symbols.h"
#include "fields/lagrangian.h"
#include "table/table.h"

namespace nlgf {

/// A field at one position of a product. The position keeps the order of fermions and ghosts, so
/// the symbol of a placed field commutes.
struct PlacedField {
  Field field;
  std::size_t position = 0;
  Indices indices;
  /// A fermion is one of its two Weyl spinors.
  Chirality hand = Chirality::none;
  friend auto operator<=>(const PlacedField&, const PlacedField&) = default;
};

/// What a position keeps while its field is replaced. Equal Lorentz labels are contracted.
struct LorentzIndices {
  /// That of a vector field; 0 for none.
  int own = 0;
  std::vector<int> derivatives;
  friend auto operator<=>(const LorentzIndices&, const LorentzIndices&) = default;
};

/// A term of a Lagrangian. The fermions come first, in pairs.
struct OrderedProduct {
  std::vector<LorentzIndices> positions;
  /// The gamma matrices of chain k stand between the positions 2k and 2k + 1.
  std::vector<std::vector<int>> chains;
  /// Four labels for each Levi-Civita tensor.
  std::vector<int> epsilons;
  /// A polynomial in placed fields, at most linear in those of one position.
  GiNaC::ex value = 1;
};

/// The GiNaC symbols of the expander, and the translation of what was read into them.
///
/// A parameter with given index labels is one symbol. Each sum over a label is a factor too, the
/// symbol `sum_over(label)`, so that products and substitutions need no rule for indices.
class ProductSymbols {
public:
  using Renaming = std::map<Index, Index>;

  explicit ProductSymbols(const Lagrangian& lagrangian) : lagrangian_(lagrangian) {}

  /// The parameter that counts the order in the counterterms.
  [[nodiscard]] const GiNaC::symbol& order() const {
    return GiNaC::ex_to<GiNaC::symbol>(symbols_[order_]);
  }
  GiNaC::ex field(const PlacedField& placed);
  GiNaC::ex atom_symbol(const Atom& own) { return symbols_.symbol_for(Expr(intern(own))); }
  /// A label that the product in hand does not have yet.
  Index new_label(int range) { return Index::named(next_label_++, range); }
  GiNaC::ex sum_over(Index label);
  /// Starts on another product, whose labels may be those of the last.
  void reuse_labels() { next_label_ = 0; }

  /// With its free indices renamed. Those that it sums get new labels.
  GiNaC::ex coefficient(const Expr& value, const Renaming& renaming = {});
  /// Writes a term, or its hermitian conjugate if it has only bosons, to the right of `product`.
  void append(OrderedProduct& product, const FieldTerm& term, Renaming renaming = {},
              bool conjugated = false);
  /// A linear `form` that was given for a particle with its formal indices, in the place of `x`.
  GiNaC::ex in_place_of(const PlacedField& x, const FieldPolynomial& form);

  /// Substitutes all fields, or all parameters and functions, for which `rule` gives a value.
  template <class Argument> using Rule = FunctionRef<std::optional<GiNaC::ex>(const Argument&)>;
  GiNaC::ex substitute_fields(const GiNaC::ex& expr, Rule<PlacedField> rule);
  GiNaC::ex substitute_atoms(const GiNaC::ex& expr, Rule<Atom> rule);

  struct Content {
    /// In the order of their positions.
    std::vector<PlacedField> fields;
    /// Those of their labels that are summed.
    std::vector<Index> summed;
    /// In the counterterms.
    int order = 0;
    friend auto operator<=>(const Content&, const Content&) = default;
  };
  GiNaC::ex product_of(const Content& content);
  /// Expands, and collects by field content. The labels of the fields stay open in the
  /// coefficients, and the others are summed.
  std::map<Content, Expr> collect(const GiNaC::ex& expr);

private:
  GiNaC::ex placed_with_new_labels(PlacedField placed, std::size_t written_at, Renaming& renaming);

  const Lagrangian& lagrangian_;
  GinacSymbols symbols_;
  std::size_t order_ = symbols_.add(1);
  std::map<PlacedField, std::size_t> field_numbers_;
  std::map<std::size_t, PlacedField> fields_;
  std::map<Index, std::size_t> sum_numbers_;
  std::map<std::size_t, Index> sums_;
  int next_label_ = 0;
};

} // namespace nlgf
