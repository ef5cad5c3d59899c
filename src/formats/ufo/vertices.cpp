#include "nlgf/formats/ufo/vertices.h"

#include "nlgf/algebra/simplifier.h"
#include "nlgf/base/strings.h"
#include "nlgf/formats/display/combination.h"
#include "nlgf/formats/display/shorten.h"
#include "nlgf/formats/ufo/python.h"
#include "nlgf/formats/ufo/tensors.h"

#include <algorithm>
#include <numeric>

namespace nlgf::ufo {
namespace {

constexpr std::size_t most_flavour_assignments = 2000000;

/// The position of `item` in `items`, to which it is added if it is new.
std::size_t position_in(std::vector<std::string>& items, const std::string& item) {
  const auto found = std::ranges::find(items, item);
  if (found != items.end()) {
    return static_cast<std::size_t>(found - items.begin());
  }
  items.push_back(item);
  return items.size() - 1;
}

/// For each power of the strong coupling and each colour tensor, the coefficient of each structure.
using SplitCoupling = std::map<int, std::map<std::string, std::vector<Expr>>>;

class VertexWriter {
public:
  VertexWriter(const VertexTable& table, const SpeciesTable& species, std::string strong_coupling,
               ParameterBook& book)
      : table_(table), species_(species), strong_coupling_(std::move(strong_coupling)), book_(book),
        simplifier_(table.parameters), text_(table), oriented_(needs_oriented_deltas(table)) {}

  void write(const Vertex& given) {
    const Vertex vertex = along_arrows(given);
    const TensorWriter tensors(vertex, table_.spectrum);
    const Coupling coupling = shortened(vertex.order(0), vertex.legs.size());
    const SplitCoupling parts = split(coupling, tensors);
    structures_.clear();
    for (const auto& [structure, coefficient] : coupling) {
      structures_.push_back(tensors.lorentz(structure));
    }
    type_ = vertex_type(vertex, table_.spectrum);
    std::vector<std::size_t> flavours(vertex.legs.size());
    do {
      if (++assignments_ > most_flavour_assignments) {
        throw Error("the flavours of this model make more than " +
                    std::to_string(most_flavour_assignments) + " UFO vertices");
      }
      for (const auto& [strong_order, colours] : parts) {
        write_flavours(vertex, tensors, flavours, strong_order, colours);
      }
    } while (next_flavours(flavours, vertex.legs));
  }

  VertexFiles finish() {
    for (const auto& [name, hierarchy] : {std::pair("QCD", "1"), std::pair("QED", "2")}) {
      files_.orders += python_object(
          name, "CouplingOrder",
          {{"name", python_string(name)}, {"expansion_order", "99"}, {"hierarchy", hierarchy}});
    }
    return std::move(files_);
  }

private:
  /// MadGraph wants a Dirac fermion's own flow, where the vertex has one.
  [[nodiscard]] Vertex along_arrows(const Vertex& vertex) const {
    const auto barredness = [&](Field leg) {
      return table_.spectrum[leg].self_conjugate ? 0 : leg.anti ? 1 : -1;
    };
    if (table_.spectrum[vertex.legs[0]].kind != ParticleKind::fermion ||
        barredness(vertex.legs[0]) >= barredness(vertex.legs[1])) {
      return vertex;
    }
    std::vector<std::size_t> order(vertex.legs.size());
    std::iota(order.begin(), order.end(), 0);
    std::swap(order[0], order[1]);
    return permuted(vertex, order, table_.spectrum);
  }

  /// Writes out the derived parameters that hide the strong coupling.
  [[nodiscard]] Expr with_strong_coupling_shown(const Expr& expr) {
    return substitute(expr, [&](const Atom& atom) -> std::optional<Expr> {
      if (atom.kind != AtomKind::parameter || atom.name == strong_coupling_) {
        return std::nullopt;
      }
      const auto [hides, is_new] = hides_strong_coupling_.try_emplace(atom.name);
      if (is_new) {
        hides->second =
            table_.parameters.dependencies(symbol(atom.name)).contains(strong_coupling_);
      }
      const auto value = hides->second ? table_.parameters.definition_of(atom) : std::nullopt;
      return value ? std::optional(with_strong_coupling_shown(*value)) : std::nullopt;
    });
  }

  SplitCoupling split(const Coupling& coupling, const TensorWriter& tensors) {
    SplitCoupling parts;
    std::size_t item = 0;
    for (const auto& [structure, coefficient] : coupling) {
      const Expr shown = with_strong_coupling_shown(coefficient);
      for (const Term& term : shown.terms()) {
        Powers colour;
        Powers rest;
        int strong_order = 0;
        for (const Power& power : powers(term.monomial)) {
          const Atom& factor = atom(power.atom);
          (tensors.is_colour_tensor(factor) ? colour : rest).push_back(power);
          const bool strong = factor.kind == AtomKind::parameter && factor.name == strong_coupling_;
          strong_order += strong ? power.exponent : 0;
        }
        const Term tensor = Expr::from_powers(1, std::move(colour)).terms().front();
        std::vector<Expr>& row =
            parts[strong_order][tensors.colour(tensor.monomial, species_, oriented_)];
        row.resize(coupling.size());
        row[item] += Expr::from_powers(term.coefficient * tensor.coefficient, std::move(rest));
      }
      ++item;
    }
    return parts;
  }

  /// Legs of one field take their flavours in ascending order.
  bool next_flavours(std::vector<std::size_t>& flavours, const std::vector<Field>& legs) const {
    for (std::size_t leg = legs.size(); leg-- > 0;) {
      if (++flavours[leg] < species_[legs[leg].particle].size()) {
        for (std::size_t later = leg + 1; later < legs.size(); ++later) {
          flavours[later] = legs[later] == legs[later - 1] ? flavours[later - 1] : 0;
        }
        return true;
      }
    }
    return false;
  }

  Expr at_flavours(const Expr& coefficient, const std::vector<Field>& legs,
                   const std::vector<std::size_t>& flavours) {
    if (!coefficient.has_indices()) {
      return book_.written_out(coefficient);
    }
    const Expr value = book_.written_out(relabel(coefficient, [&](Index index) {
      if (index.role != Index::Role::leg) {
        return index;
      }
      const std::size_t leg = index.position();
      return species_[legs[leg].particle][flavours[leg]].indices[index.slot()];
    }));
    return value.terms().size() > 1 && simplifier_.is_zero(value) ? Expr() : value;
  }

  void write_flavours(const Vertex& vertex, const TensorWriter& tensors,
                      const std::vector<std::size_t>& flavours, int strong_order,
                      const std::map<std::string, std::vector<Expr>>& colours) {
    std::vector<std::string> colour_list;
    std::vector<std::string> lorentz_list;
    std::vector<std::string> couplings;
    for (const auto& [colour, row] : colours) {
      std::vector<Expr> values;
      values.reserve(row.size());
      for (const Expr& coefficient : row) {
        values.push_back(at_flavours(coefficient, vertex.legs, flavours));
      }
      for (const ItemGroup& group : grouped_shortest(values, table_.parameters)) {
        const std::size_t c = position_in(colour_list, python_string(colour));
        const std::size_t l = position_in(lorentz_list, "L." + lorentz_name(group, vertex));
        couplings.push_back("(" + std::to_string(c) + ", " + std::to_string(l) + "): C." +
                            coupling_name(group.coefficient, strong_order, vertex.legs.size()));
      }
    }
    if (couplings.empty()) {
      return;
    }
    std::vector<std::string> particles;
    for (std::size_t k = 0; k < vertex.legs.size(); ++k) {
      const Field leg = vertex.legs[tensors.place(k)];
      particles.push_back("P." +
                          species_[leg.particle][flavours[tensors.place(k)]].variable(!leg.anti));
    }
    const std::string name = "V_" + std::to_string(++vertices_);
    files_.vertices += python_object(name, "Vertex",
                                     {{"name", python_string(name)},
                                      {"particles", "[" + joined(particles, ", ") + "]"},
                                      {"color", "[" + joined(colour_list, ", ") + "]"},
                                      {"lorentz", "[" + joined(lorentz_list, ", ") + "]"},
                                      {"couplings", "{" + joined(couplings, ", ") + "}"}});
  }

  std::string lorentz_name(const ItemGroup& group, const Vertex& vertex) {
    std::vector<PrintedItem> items;
    for (const auto& [item, weight] : group.weights) {
      items.push_back({structures_[item].weight * weight, structures_[item].factors});
    }
    const std::string structure = print_items(items, text_);
    std::map<std::string, std::string>& known = lorentz_names_[type_];
    const auto [entry, is_new] =
        known.try_emplace(structure, type_ + std::to_string(known.size() + 1));
    if (is_new) {
      std::vector<std::string> spins;
      for (const Field leg : vertex.legs) {
        spins.push_back(std::to_string(spin_code(table_.spectrum[leg].kind)));
      }
      files_.lorentz += python_object(entry->second, "Lorentz",
                                      {{"name", python_string(entry->second)},
                                       {"spins", "[" + joined(spins, ", ") + "]"},
                                       {"structure", python_string(structure)}});
    }
    return entry->second;
  }

  /// A vertex of n legs has n - 2 powers of couplings. Those that are not strong count as QED.
  std::string coupling_name(const Expr& value, int strong_order, std::size_t legs) {
    std::vector<std::string> orders;
    if (strong_order != 0) {
      orders.push_back("'QCD': " + std::to_string(strong_order));
    }
    if (const int weak_order = static_cast<int>(legs) - 2 - strong_order; weak_order > 0) {
      orders.push_back("'QED': " + std::to_string(weak_order));
    }
    const std::pair key(book_.python(value), "{" + joined(orders, ", ") + "}");
    const auto [entry, is_new] =
        coupling_names_.try_emplace(key, "GC_" + std::to_string(coupling_names_.size() + 1));
    if (is_new) {
      files_.couplings += python_object(entry->second, "Coupling",
                                        {{"name", python_string(entry->second)},
                                         {"value", python_string(key.first)},
                                         {"order", key.second}});
    }
    return entry->second;
  }

  const VertexTable& table_;
  const SpeciesTable& species_;
  std::string strong_coupling_;
  ParameterBook& book_;
  Simplifier simplifier_;
  Typography text_;
  bool oriented_;
  std::map<std::string, bool> hides_strong_coupling_;
  std::map<std::string, std::map<std::string, std::string>> lorentz_names_;
  std::map<std::pair<std::string, std::string>, std::string> coupling_names_;
  std::size_t vertices_ = 0;
  std::size_t assignments_ = 0;
  // Of the vertex in hand.
  std::string type_;
  std::vector<PrintedItem> structures_;
  VertexFiles files_{"from .object_library import all_vertices, Vertex\n"
                     "from . import particles as P, couplings as C, lorentz as L\n\n",
                     "from .object_library import all_couplings, Coupling\n\n",
                     "from .object_library import all_lorentz, Lorentz\n\n",
                     "from .object_library import all_orders, CouplingOrder\n\n"};
};

} // namespace

VertexFiles write_vertices(const VertexTable& table, const SpeciesTable& species,
                           const std::string& strong_coupling, ParameterBook& book) {
  VertexWriter writer(table, species, strong_coupling, book);
  for (const Vertex& vertex : table.vertices) {
    if (vertex.legs.size() > 2 && !vertex.order(0).empty()) {
      writer.write(vertex);
    }
  }
  return writer.finish();
}

} // namespace nlgf::ufo
