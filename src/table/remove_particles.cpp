#include "table/remove_particles.h"

#include <algorithm>

namespace nlgf {

void remove_particles(VertexTable& table, const std::vector<bool>& removed) {
  // The others keep their order, so the legs and the vertices stay sorted.
  std::vector<std::uint16_t> positions;
  std::vector<Particle> kept;
  for (std::size_t k = 0; k < removed.size(); ++k) {
    positions.push_back(static_cast<std::uint16_t>(kept.size()));
    if (!removed[k]) {
      kept.push_back(std::move(table.spectrum.particles[k]));
    }
  }
  table.spectrum.particles = std::move(kept);

  const auto is_gone = [&](Field field) { return removed[field.particle]; };
  const auto renumber = [&](Field& field) { field.particle = positions[field.particle]; };
  std::erase_if(table.vertices,
                [&](const Vertex& vertex) { return std::ranges::any_of(vertex.legs, is_gone); });
  for (Vertex& vertex : table.vertices) {
    std::ranges::for_each(vertex.legs, renumber);
  }

  const auto names_gone = [&](const FieldPattern& one) { return one.field && is_gone(*one.field); };
  const auto renumber_patterns = [&](std::vector<FieldPattern>& patterns) {
    for (FieldPattern& pattern : patterns) {
      if (pattern.field) {
        renumber(*pattern.field);
      }
    }
  };
  for (Restriction& restriction : table.restrictions) {
    std::erase_if(restriction.particles, names_gone);
    std::erase_if(restriction.vertices, [&](const std::vector<FieldPattern>& legs) {
      return std::ranges::any_of(legs, names_gone);
    });
    renumber_patterns(restriction.particles);
    std::ranges::for_each(restriction.vertices, renumber_patterns);
  }

  FeynArtsStyle& style = table.feynarts;
  std::erase_if(style.leg_orders, [&](const LegOrder& order) {
    return order.exact ? std::ranges::any_of(order.fields, is_gone)
                       : std::ranges::all_of(order.fields, is_gone);
  });
  for (LegOrder& order : style.leg_orders) {
    std::erase_if(order.fields, is_gone);
    std::ranges::for_each(order.fields, renumber);
  }
  std::erase_if(style.labels, [&](const ClassLabel& label) { return removed[label.particle]; });
  for (ClassLabel& label : style.labels) {
    label.particle = positions[label.particle];
  }
}

} // namespace nlgf
