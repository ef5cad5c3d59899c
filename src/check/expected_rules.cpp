#include "check/expected_rules.h"

namespace nlgf::amplitudes {
namespace {

class RuleExpecter {
public:
  explicit RuleExpecter(const UnfoldedModel& model)
      : table_(model.table()), spectrum_(table_.spectrum), result_{table_},
        trees_(model.tree_vertices()) {
    for (VertexId id = 0; id < table_.vertices.size(); ++id) {
      ids_[sorted(table_.vertices[id].legs)] = id;
    }
  }

  ExpectedRules run() {
    for (const VertexId id : trees_) {
      expect_counterterms(table_.vertices[id]);
    }
    for (const Field antighost : ghosts(true)) {
      for (const Field ghost : ghosts(false)) {
        expect_ghost_vertices(antighost, ghost);
      }
    }
    return std::move(result_);
  }

private:
  static std::vector<Field> sorted(std::vector<Field> legs) {
    std::ranges::sort(legs);
    return legs;
  }

  VertexId id_of(const std::vector<Field>& legs) {
    const auto [entry, fresh] = ids_.emplace(sorted(legs), result_.table.vertices.size());
    if (fresh) {
      result_.table.vertices.push_back({legs});
    }
    return entry->second;
  }

  /// Adds the tree level of `pattern` to the counterterm with its legs.
  void add_as_counterterm(const Vertex& pattern) {
    Vertex& target = result_.table.vertices[id_of(pattern.legs)];
    std::vector<std::size_t> order;
    for (const Field leg : target.legs) {
      std::size_t place = 0;
      while (pattern.legs[place] != leg || std::ranges::count(order, place) != 0) {
        ++place;
      }
      order.push_back(place);
    }
    // Each pattern has its own factor, so that no two cancel.
    const Expr mark = symbol(std::string(expected_mark)) * ++patterns_;
    const Vertex aligned = permuted(pattern, order, spectrum_);
    for (const auto& [structure, coefficient] : aligned.order(0)) {
      target.add(1, structure, mark * coefficient);
    }
  }

  void expect_counterterms(const Vertex& vertex) {
    const Vertex tree{vertex.legs, {vertex.order(0)}};
    add_as_counterterm(tree);
    for (const Vertex& mixing : table_.vertices) {
      for (std::size_t end = 0; end < 2 && mixing.legs.size() == 2; ++end) {
        const Field from = spectrum_.conjugate(mixing.legs[end]);
        const Field to = mixing.legs[1 - end];
        const auto leg = std::ranges::find(tree.legs, from);
        if (leg != tree.legs.end() && from != to && spectrum_[from].kind == spectrum_[to].kind &&
            spectrum_[from].indices == spectrum_[to].indices) {
          Vertex mixed = tree;
          mixed.legs[static_cast<std::size_t>(leg - tree.legs.begin())] = to;
          add_as_counterterm(mixed);
        }
      }
    }
  }

  [[nodiscard]] std::vector<Field> ghosts(bool anti) const {
    std::vector<Field> found;
    for (std::size_t k = 0; k < spectrum_.particles.size(); ++k) {
      const Particle& particle = spectrum_.particles[k];
      if (particle.kind == ParticleKind::ghost && spectrum_.find(particle.gauge_boson)) {
        found.push_back({static_cast<std::uint16_t>(k), anti});
      }
    }
    return found;
  }

  /// The vector that has the charges of a ghost or Goldstone boson, or else the field itself.
  [[nodiscard]] Field vector_of(Field field) const {
    const std::optional<Field> vector = spectrum_.find(spectrum_[field].gauge_boson);
    if (!vector) {
      return field;
    }
    return field.anti ? spectrum_.conjugate(*vector) : *vector;
  }

  /// Visits each vertex of three bosons, with its legs in each order.
  void for_each_triple(FunctionRef<void(const Vertex&, Field, Field, Field)> visit) const {
    for (const VertexId id : trees_) {
      std::vector<Field> legs = sorted(table_.vertices[id].legs);
      if (legs.size() != 3 || std::ranges::any_of(legs, [&](Field leg) {
            return spectrum_[leg].kind == ParticleKind::fermion;
          })) {
        continue;
      }
      do {
        visit(table_.vertices[id], legs[0], legs[1], legs[2]);
      } while (std::next_permutation(legs.begin(), legs.end()));
    }
  }

  [[nodiscard]] bool depends_on_gauge(const Vertex& vertex) const {
    return std::ranges::any_of(vertex.order(0), [&](const auto& entry) {
      const std::set<std::string> held = table_.parameters.dependencies(entry.second);
      return std::ranges::any_of(table_.parameters.all(), [&](const Parameter& parameter) {
        return parameter.gauge && held.contains(parameter.name);
      });
    });
  }

  void add_ghost_vertex(const std::vector<Field>& legs) {
    const VertexId id = id_of(legs);
    if (Vertex& vertex = result_.table.vertices[id]; vertex.order(0).empty()) {
      vertex.add(0, {}, symbol(std::string(expected_mark)));
      result_.ghost_vertices.insert(id);
    }
  }

  /// The ghost terms are cbar_a (delta_b F_a). The linear part of F_a is the vector V_a and its
  /// Goldstone boson, which V_b rotates into Y where they have a vertex. A product X Y in F_a shows
  /// in a vertex V_a X Y that depends on the gauge. There V_b shifts X, or rotates it.
  void expect_ghost_vertices(Field antighost, Field ghost) {
    const Field a = vector_of(antighost);
    const Field b = vector_of(ghost);
    for_each_triple([&](const Vertex& vertex, Field first, Field x, Field y) {
      if (vector_of(first) == a && vector_of(x) == b) {
        add_ghost_vertex({antighost, ghost, y});
      }
      if (first != a || spectrum_[x].kind != spectrum_[y].kind || !depends_on_gauge(vertex)) {
        return;
      }
      for_each_triple([&](const Vertex& /*rotation*/, Field boson, Field from, Field to) {
        if (boson == b && from == spectrum_.conjugate(x) &&
            spectrum_[to].kind == spectrum_[x].kind) {
          add_ghost_vertex({antighost, ghost, to, y});
        }
      });
    });
  }

  const VertexTable& table_;
  const Spectrum& spectrum_;
  ExpectedRules result_;
  std::vector<VertexId> trees_;
  std::map<std::vector<Field>, VertexId> ids_;
  int patterns_ = 0;
};

} // namespace

ExpectedRules with_expected_rules(const UnfoldedModel& model) { return RuleExpecter(model).run(); }

} // namespace nlgf::amplitudes
