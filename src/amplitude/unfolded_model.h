#pragma once

#include "amplitude/colour_factors.h"

#include <span>

namespace nlgf::amplitudes {

using FlavourId = std::uint16_t;
using VertexId = std::uint32_t;

/// A field with a value for each index that is not degenerate: what a line of a diagram carries.
struct Flavour {
  Field field;
  FlavourId conjugate = 0;
  ParticleKind kind = ParticleKind::scalar;
  bool physical = false;
  /// Whether a check may choose it as an external leg.
  bool external = false;
  /// Whether it may be a propagator outside a loop, and one in a loop.
  bool internal = true;
  bool in_loops = true;
  /// How many values the degenerate indices take together.
  std::uint16_t colours = 1;
  /// From 1; 0 for a degenerate index.
  std::vector<int> indices;
  /// "Wp", "e~", "sl[1,2]".
  std::string name;
};

/// A flavour with a value for its degenerate indices too.
struct State {
  FlavourId flavour = 0;
  std::uint16_t colour = 0;
  friend bool operator==(State, State) = default;
};

/// A set of fields that some vertex has among its legs.
struct LegPattern {
  /// A vertex that has one more leg.
  struct Opening {
    Field field;
    VertexId vertex = 0;
  };
  /// The vertex that has exactly these legs.
  std::optional<VertexId> vertex;
  std::vector<Opening> openings;
  /// The most legs that a vertex has besides these.
  std::size_t room = 0;
  /// The pattern with one more field, or 0.
  std::vector<std::uint32_t> next;
};

/// A table arranged for building diagrams. It never changes, so threads may share it.
/// The table must outlive it.
class UnfoldedModel {
public:
  explicit UnfoldedModel(const VertexTable& table);

  [[nodiscard]] const VertexTable& table() const { return *table_; }
  /// If the model is a series in a named order.
  [[nodiscard]] std::optional<int> highest_order() const { return highest_order_; }
  [[nodiscard]] const std::vector<Flavour>& flavours() const { return flavours_; }
  const Flavour& operator[](FlavourId id) const { return flavours_[id]; }
  [[nodiscard]] const std::vector<FlavourId>& flavours_of(Field field) const {
    return by_field_[number_of(field)];
  }
  /// Whether it is a vector with a gauge fixing, and so with Ward identities.
  [[nodiscard]] bool is_gauge_boson(FlavourId id) const {
    return flavours_[id].kind == ParticleKind::vector &&
           !table_->spectrum[flavours_[id].field].unitary;
  }
  /// The member of `field` with these values of the indices that are not degenerate.
  [[nodiscard]] std::optional<FlavourId> member(Field field, std::span<const int> values) const;
  /// Writes the values of the indices of `state` to the front of `values`.
  void index_values(State state, std::span<int> values) const;

  [[nodiscard]] const LegPattern& no_legs() const { return patterns_.front(); }
  /// Null if no vertex has these legs.
  [[nodiscard]] const LegPattern* with_leg(const LegPattern& pattern, FlavourId flavour) const {
    const std::uint32_t next = pattern.next[number_of(flavours_[flavour].field)];
    return next == 0 ? nullptr : &patterns_[next];
  }
  /// The vertex with exactly these legs, in any order.
  [[nodiscard]] std::optional<VertexId> vertex_with(std::span<const FlavourId> legs) const;
  /// The place in `vertex` of each of `flavours`, which are some of its legs in any order. Equal
  /// fields take their first places, in the order of their flavours.
  [[nodiscard]] InlineVector<std::uint8_t, limits::legs>
  places(VertexId vertex, std::span<const FlavourId> flavours) const;

  [[nodiscard]] const Vertex& vertex(VertexId id) const { return table_->vertices[id]; }
  [[nodiscard]] std::string vertex_name(VertexId id) const;
  [[nodiscard]] const ColourFactors& factors(VertexId id) const { return factors_[id]; }
  /// Whether it has a ghost, or another leg that only a loop can carry.
  [[nodiscard]] bool only_in_loops(VertexId id) const;
  /// The vertices that a tree diagram can contain.
  [[nodiscard]] std::vector<VertexId> tree_vertices() const;

private:
  static std::size_t number_of(Field field) {
    return std::size_t{field.particle} * 2 + (field.anti ? 1 : 0);
  }
  void add_flavours(Field field);
  void index_vertices();

  const VertexTable* table_;
  std::vector<Flavour> flavours_;
  std::vector<std::vector<FlavourId>> by_field_;
  std::vector<LegPattern> patterns_;
  std::vector<ColourFactors> factors_;
  std::optional<int> highest_order_;
};

/// Steps `digits` on like an odometer, with digit k below `base(k)`. False after the last setting.
template <class Digits, class Base> bool next_choice(Digits& digits, Base base) {
  for (std::size_t k = digits.size(); k-- > 0;) {
    if (++digits[k] < base(k)) {
      return true;
    }
    digits[k] = 0;
  }
  return false;
}

} // namespace nlgf::amplitudes
