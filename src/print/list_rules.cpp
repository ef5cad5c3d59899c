#include "print/coupling.h"
#include "print/listing.h"

#include <algorithm>

namespace nlgf {
namespace {

void note_parameters(const Expr& expr, ListingRow& row) {
  for_each_atom(expr, [&](const Atom& atom) {
    if (atom.kind == AtomKind::parameter) {
      row.parameters.insert(atom.name);
    }
  });
}

ListingEntry vertex_entry(const Vertex& vertex, const std::vector<Indices>& indices,
                          const Typography& typography) {
  ListingEntry entry{vertex.legs, typography.beside(print_legs(vertex.legs, typography, indices))};
  for (std::size_t order = 0; order < vertex.orders.size(); ++order) {
    if (vertex.orders[order].empty()) {
      continue;
    }
    entry.rows.push_back({order, print_coupling(vertex.orders[order], vertex.legs, typography)});
    for (const auto& [structure, coefficient] : vertex.orders[order]) {
      note_parameters(coefficient, entry.rows.back());
    }
  }
  if (entry.rows.empty()) {
    entry.rows.push_back({0, "0"});
  }
  return entry;
}

void add_vertex(Listing& listing, const Vertex& vertex, const std::vector<Indices>& indices,
                const Typography& typography) {
  const std::string type = vertex_type(vertex, typography.spectrum());
  if (listing.sections.empty() || listing.sections.back().title != type) {
    listing.sections.push_back({ListingSection::Kind::vertices, type});
  }
  listing.sections.back().entries.push_back(vertex_entry(vertex, indices, typography));
}

ListingSection propagator_section(const Typography& typography) {
  const Spectrum& spectrum = typography.spectrum();
  ListingSection section{ListingSection::Kind::propagators, "Propagators"};
  for (std::size_t k = 0; k < spectrum.particles.size(); ++k) {
    const Field field{static_cast<std::uint16_t>(k)};
    const Particle& particle = spectrum[field];
    ListingRow row{0, print_propagator(field, typography)};
    note_parameters(particle.mass, row);
    if (particle.kind == ParticleKind::vector || !particle.mass.is_zero()) {
      note_parameters(particle.xi, row);
    }
    section.entries.push_back({{field},
                               typography.field(field, {{}, spectrum.leg_indices(field, 0)}),
                               {row},
                               particle.description});
  }
  return section;
}

/// An input as it was typed: 80.379, not 80379/1000.
std::string parameter_value(const Expr& value, ParameterRole role, const Typography& typography) {
  const std::optional<Rational> number = value.to_rational();
  const std::optional<std::string> decimal = number ? number->to_decimal() : std::nullopt;
  return role == ParameterRole::input && decimal ? *decimal : typography.print(value);
}

ListingSection parameter_section(const std::string& title, ParameterRole role,
                                 const Typography& typography) {
  ListingSection section{ListingSection::Kind::equations, title};
  for (const Parameter& parameter : typography.parameters().all()) {
    if (parameter.role != role) {
      continue;
    }
    for (const Definition& definition : parameter.definitions) {
      ListingRow row{0, parameter_value(definition.value, role, typography), {parameter.name}};
      note_parameters(definition.value, row);
      section.entries.push_back({{},
                                 typography.print(symbol(parameter.name, definition.pattern)),
                                 {row},
                                 parameter.description});
    }
  }
  return section;
}

bool is_diagonalised(const Parameter& parameter, const ParameterTable& parameters) {
  const auto holds_it = [&](const Expr& target) { return mentions(target, parameter.name); };
  return std::ranges::any_of(parameters.diagonalisations, [&](const Diagonalisation& problem) {
    return holds_it(problem.mass) || std::ranges::any_of(problem.mixings, holds_it);
  });
}

/// The parameters that no equation of the table defines.
ListingSection name_section(const std::string& title, bool diagonalised,
                            const Typography& typography) {
  ListingSection section{ListingSection::Kind::terms, title};
  for (const Parameter& parameter : typography.parameters().all()) {
    if (parameter.role == ParameterRole::counterterm || !parameter.definitions.empty() ||
        is_diagonalised(parameter, typography.parameters()) != diagonalised) {
      continue;
    }
    Indices indices;
    for (const int range : parameter.ranges) {
      indices.push_back(Index::leg(0, indices.size(), range));
    }
    section.entries.push_back(
        {{},
         "",
         {{0, typography.print(symbol(parameter.name, indices)), {parameter.name}}},
         parameter.description});
  }
  return section;
}

Listing titled(const VertexTable& table) {
  return {"Feynman rules of " + table.name + (table.title.empty() ? "" : ": " + table.title)};
}

} // namespace

std::string order_label(std::size_t order) {
  return order == 0 ? "" : "counterterm" + (order == 1 ? "" : ", order " + std::to_string(order));
}

Listing list_rules(const VertexTable& table, const Typography& typography) {
  Listing listing = titled(table);
  listing.remarks = {
      "A vertex is i times the coefficient in the Lagrangian. All fields and momenta come in.",
      "Momenta and indices are numbered by leg. The metric is (+,-,-,-)."};
  if (std::ranges::count(table.spectrum.particles, ParticleKind::fermion, &Particle::kind) != 0) {
    listing.remarks.emplace_back("Of two fermions, the first is the barred one.");
  }
  if (general_vertex(table) != nullptr) {
    listing.remarks.emplace_back("A chain of Dirac matrices with two numbers stands between the "
                                 "spinors of those legs, without the Fermi sign.");
    listing.remarks.emplace_back("The epsilon tensor is +1 for the lower indices 0123.");
  }
  if (has_background_fields(table.spectrum)) {
    std::vector<std::string> quantum;
    std::vector<std::string> background;
    for (const Particle& particle : table.spectrum.particles) {
      if (particle.only_in_loops()) {
        quantum.push_back(particle.name);
      } else if (!particle.insertions.loop) {
        background.push_back(particle.name);
      }
    }
    listing.remarks.push_back("Only in loops: " + joined(quantum, ", ") + ".");
    listing.remarks.push_back("Not in loops: " + joined(background, ", ") + ".");
  }
  listing.sections.push_back(propagator_section(typography));
  for (const Vertex& vertex : table.vertices) {
    add_vertex(listing, vertex, {}, typography);
  }
  listing.sections.push_back(parameter_section("Inputs", ParameterRole::input, typography));
  listing.sections.push_back(name_section("Inputs without a default", false, typography));
  listing.sections.push_back(parameter_section("Relations", ParameterRole::derived, typography));
  listing.sections.push_back(
      name_section("Masses and mixings from a diagonalisation", true, typography));
  std::erase_if(listing.sections, [](const ListingSection& s) { return s.entries.empty(); });
  return listing;
}

Listing list_chosen(const VertexTable& table, const std::vector<ChosenVertex>& chosen,
                    const Typography& typography) {
  Listing listing = titled(table);
  for (const ChosenVertex& one : chosen) {
    add_vertex(listing, one.vertex, one.indices, typography);
  }
  return listing;
}

} // namespace nlgf
