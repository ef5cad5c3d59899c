#pragma once

#include "fields/field_algebra.h"
#include "fields/multiplet.h"

namespace nlgf {

/// An index that is neither summed nor on the left side of a definition.
class UnbalancedIndex : public Error {
public:
  using Error::Error;
};

/// A Lorentz, flavour or colour index of a formula that is not summed yet.
struct OpenIndex {
  std::string name;
  Place place;
  /// 0 for a flavour or colour index.
  LorentzLabel lorentz = 0;
  Index flavour;
  IndexDomain domain;
  /// How often it stands on fields, and on parameters.
  int on_fields = 0;
  int on_parameters = 0;
  /// It has the name of its type, as an index that was left out does. Two fields close it at once.
  bool implicit = false;
  /// It belongs to the left side of a definition, and is never summed.
  bool formal = false;
  /// It is a colour index, which no more than two fields can share. Further pairs are further sums.
  bool colour = false;
  /// It stands within `dag` or `bar`, as on a row.
  bool daggered = false;

  [[nodiscard]] bool is_repeated() const { return on_fields + on_parameters > 1; }
};

/// A column that was contracted with a row to its right, as in phi*dag(phi). Alone that is taken as
/// a number. Within a product of matrices it is a matrix.
struct OuterProduct {
  /// The group, or the type of the implicit index.
  std::string space;
  /// Where it was taken as a number although it may be meant as a matrix.
  std::optional<Place> doubt;
  /// Whether its index is written out, and so could be that of a matrix.
  bool of_slots = false;
};

/// The value of a formula: a polynomial for each value of its slots, the last running fastest.
struct Tensor {
  std::vector<Slot> slots;
  std::vector<FieldPolynomial> components = std::vector<FieldPolynomial>(1);
  std::vector<OpenIndex> open;
  std::vector<OuterProduct> outer_products;

  /// Whether it is a row, or else a column, in this space of implicit indices.
  [[nodiscard]] bool has_implicit(const std::string& space, bool row) const;
  [[nodiscard]] const OpenIndex* find(const std::string& name) const;
  /// Notes an index that the components now hold. A second Lorentz index closes the first.
  void add_index(const OpenIndex& index);
  /// Sums over the flavour and colour indices for which `closes` holds.
  void close(FunctionRef<bool(const OpenIndex&)> closes);
  void transform(FunctionRef<FieldPolynomial(FieldPolynomial)> change);
  /// Fixes a slot to one component, from 0.
  void select(std::size_t slot, std::size_t component);
  /// Puts the slot number `sources[k]` in the place k.
  void permute(const std::vector<std::size_t>& sources);
};

/// Throws if there are too many.
std::size_t component_count(const std::vector<Slot>& slots);

/// Advice for an index that runs over two domains.
std::string hint_on_ranges(const std::string& index, const IndexDomain& a, const IndexDomain& b);

Tensor scalar_tensor(FieldPolynomial polynomial);

/// Contracts indices and slots of one name, and an implicit row with an implicit column.
Tensor tensor_product(Tensor a, Tensor b, const FieldAlgebra& algebra);

/// Throws unless both have the same open indices and slots.
Tensor tensor_sum(Tensor a, Tensor b);

/// Makes rows of columns, and columns of rows, as far as the groups are concerned.
void transpose(Tensor& tensor);

/// The tensors as the components of a new first slot.
Tensor stacked(std::vector<Tensor> parts, Slot slot);

} // namespace nlgf
