#pragma once

#include "nlgf/rules/table.h"

namespace nlgf {

/// A table, and what its file was not able to say.
struct ComparedTable {
  VertexTable table;
  /// Whether its relations are the file's own, and not assumed by the reader.
  bool states_relations = true;
  /// Whether its format has room for counterterms of one leg.
  bool holds_tadpoles = true;
  /// If set, counterterms above this order are given for a few vertices only.
  std::optional<int> complete_order;
};

/// One order of one vertex. An empty coupling is a vertex that the table lacks.
struct VertexDifference {
  std::vector<Field> legs;
  int order = 0;
  Coupling first;
  Coupling second;
  /// second - first, without the momentum of the last leg.
  Coupling difference;
  /// second/first, where that is one product.
  std::optional<Expr> ratio;
};

/// A particle that one table lacks, or whose propagators differ.
struct PropagatorDifference {
  Field field;
  std::optional<Particle> first;
  std::optional<Particle> second;
};

/// A parameter that both tables derive, and differently.
struct RelationDifference {
  Expr parameter;
  Expr first;
  Expr second;
};

/// With these factors on its fields, the first table becomes the second.
struct Rephasing {
  std::vector<std::pair<Field, Expr>> phases;
  /// If not, it accounts for the tree level only.
  bool explains_all = true;
};

/// Something that one side has and the other cannot be asked for.
struct LeftOut {
  enum class Kind : std::uint8_t { order, tadpoles, partial_order };
  Kind kind = Kind::order;
  int order = 0;
  /// Whether the first table is the one that has it.
  bool in_first = false;
  std::size_t vertices = 0;
};

/// Everything is in the fields, phases and parameter names of the first table.
struct Comparison {
  /// The particles and parameters of both.
  Spectrum spectrum;
  ParameterTable parameters;
  /// How many vertices were compared at each order.
  std::vector<std::size_t> compared;
  std::vector<LeftOut> left_out;

  std::vector<RelationDifference> relations;
  std::vector<PropagatorDifference> propagators;
  std::vector<VertexDifference> vertices;
  std::optional<Rephasing> rephasing;

  [[nodiscard]] bool agree() const {
    return relations.empty() && propagators.empty() && vertices.empty();
  }
};

/// Compares values, not forms: leg order, momentum conservation, declared phases, summed indices
/// and the relations among parameters make no difference.
Comparison compare(const ComparedTable& first, const ComparedTable& second);

} // namespace nlgf
