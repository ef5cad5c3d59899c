#pragma once

#include "fields/expansion.h"
#include "print/typography.h"
#include "table/table.h"

#include <set>

namespace nlgf {

/// One formula of an entry.
struct ListingRow {
  /// 0 for the tree level, n for the counterterm of order n.
  std::size_t order = 0;
  std::string formula;
  /// The parameters that are written in it.
  std::set<std::string> parameters;
};

struct ListingEntry {
  /// The legs of a rule; none for other entries.
  std::vector<Field> legs;
  std::string head;
  std::vector<ListingRow> rows;
  /// The model's own words, as plain text.
  std::string description;
};

struct ListingSection {
  enum class Kind : std::uint8_t { propagators, vertices, terms, equations };
  Kind kind = Kind::vertices;
  std::string title;
  std::vector<ListingEntry> entries;
};

/// What a table for people holds, whatever its format. Heads and formulas are printed already.
struct Listing {
  std::string title;
  /// Sentences on the conventions.
  std::vector<std::string> remarks;
  std::vector<ListingSection> sections;
};

/// A vertex that was asked for by name: in that order of legs, and perhaps for single flavours.
struct ChosenVertex {
  Vertex vertex;
  /// The indices of each leg, some of them fixed.
  std::vector<Indices> indices;
};

/// Propagators, vertices by type, and parameters.
Listing list_rules(const VertexTable& table, const Typography& typography);
Listing list_chosen(const VertexTable& table, const std::vector<ChosenVertex>& chosen,
                    const Typography& typography);
/// The terms by field content.
Listing list_lagrangian(const Expansion& expansion, const Typography& typography);
Listing list_variations(const Expansion& expansion, const Typography& typography);
/// Conditions, mass matrices, mixings and masses.
Listing list_spectrum(const Expansion& expansion, const Typography& typography);

/// "counterterm" or "counterterm, order 2"; empty for the tree level.
std::string order_label(std::size_t order);

} // namespace nlgf
