// The `mix` statement.

#include "language/read_mixing.h"

#include "language/evaluator.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Whether the node names what the statement is to derive: a parameter that is not declared, or is
/// declared without a value.
bool names_result(const Node& node, const ModelReader& reader) {
  if (node.kind != Node::Kind::name || !node.children.empty() || node.text == "Pi" ||
      node.text == "I" || node.text.ends_with('~')) {
    return false;
  }
  const Declaration* declaration = reader.file.find(node.text);
  const Parameter* parameter = reader.lagrangian.parameters.find(node.text);
  const bool is_result = declaration == nullptr || (declaration->keyword() == "parameter" &&
                                                    parameter->role == ParameterRole::input &&
                                                    parameter->definitions.empty());
  if (is_result && !node.indices.empty()) {
    throw Error("'" + node.text + "' is derived as a whole, so write it without indices",
                node.place);
  }
  return is_result;
}

MixingQuantity quantity_in(const Node& node, std::vector<FormalIndex> formal, ModelReader& reader) {
  if (names_result(node, reader)) {
    return {{}, node.text, node.place};
  }
  return {Evaluator(reader, std::move(formal)).constant(node), "", node.place};
}

MixingQuantity matrix_quantity_in(const Node& node, ModelReader& reader) {
  if (names_result(node, reader)) {
    return {{}, node.text, node.place};
  }
  const Parameter* matrix = reader.lagrangian.parameters.find(name_in(node));
  if (matrix == nullptr || matrix->matrix == MatrixKind::general || matrix->ranges.size() != 2) {
    throw Error("this must be a unitary or orthogonal matrix of two indices", node.place);
  }
  return {symbol(node.text), node.text, node.place};
}

MixingPlace place_in(const Node& field, const Node& particle, const ModelReader& reader) {
  const Spectrum& spectrum = reader.lagrangian.fields;
  MixingPlace place{reader.particle_in(field), {}, field.text};
  const std::vector<std::size_t>& types = spectrum[place.field].indices;
  for (const Node& index : field.indices) {
    const std::size_t slot = place.member.size();
    if (slot == types.size() ||
        spectrum.index_types[types[slot]].colour != IndexType::Colour::none) {
      throw Error("'" + field.text + "' has no such flavour index", index.place);
    }
    place.member.push_back(integer_in(index, 1, spectrum.index_types[types[slot]].range));
  }
  if (!std::ranges::equal(field.indices, particle_names(particle).front()->indices, {},
                          &Node::number, &Node::number)) {
    throw Error("a member of a class keeps its name", particle.place);
  }
  return place;
}

/// The kind, whether the field is its own antiparticle, and its colour.
auto likeness_of(Field field, const Spectrum& spectrum) {
  std::vector<std::size_t> colours = spectrum[field].indices;
  std::erase_if(colours, [&](std::size_t type) {
    return spectrum.index_types[type].colour == IndexType::Colour::none;
  });
  const bool anticolour = field.anti && !colours.empty();
  return std::tuple(spectrum[field].kind, spectrum[field].self_conjugate, colours, anticolour);
}

bool overlap(const MixingPlace& a, const MixingPlace& b) {
  const auto [end_a, end_b] = std::ranges::mismatch(a.member, b.member);
  return a.field.particle == b.field.particle &&
         (end_a == a.member.end() || end_b == b.member.end());
}

void read_masses(Mixing& mixing, const Attributes& attributes, ModelReader& reader) {
  const Spectrum& spectrum = reader.lagrangian.fields;
  const std::vector<const Node*> masses = attributes.list("masses");
  if (!masses.empty() && masses.size() != mixing.places.size()) {
    throw Error("expected " + std::to_string(mixing.places.size()) + " masses, not " +
                    std::to_string(masses.size()),
                attributes.required("masses").place, "write 0 for a Goldstone boson");
  }
  for (std::size_t k = 0; k < mixing.places.size(); ++k) {
    MixingPlace& place = mixing.places[k];
    if (!masses.empty()) {
      place.mass = quantity_in(
          *masses[k],
          formal_indices_of(nullptr, place.field, spectrum.leg_indices(place.field, 0), reader),
          reader);
    } else if (const Node* own =
                   particle_attributes(declaration_of(spectrum[place.field], reader.file))
                       .value("mass")) {
      place.mass = names_result(*own, reader)
                       ? MixingQuantity{{}, own->text, own->place}
                       : MixingQuantity{spectrum[place.field].mass, "", own->place};
    }
  }
}

Mixing read_mixing(const Declaration& declaration, const std::vector<Mixing>& earlier,
                   ModelReader& reader) {
  const Spectrum& spectrum = reader.lagrangian.fields;
  const Attributes attributes(declaration, {"masses", "angle", "angles", "mixing"});
  Mixing mixing{.place = declaration.head().place};
  for (const auto& [field, particle] : places_of_mix(declaration)) {
    const MixingPlace place = place_in(*field, *particle, reader);
    const auto has_it = [&](const Mixing& other) {
      return std::ranges::any_of(other.places,
                                 [&](const MixingPlace& one) { return overlap(one, place); });
    };
    if (has_it(mixing) || std::ranges::any_of(earlier, has_it)) {
      throw Error("'" + field->text + "' is mixed twice", field->place);
    }
    if (!mixing.places.empty() &&
        likeness_of(place.field, spectrum) != likeness_of(mixing.places.front().field, spectrum)) {
      throw Error("'" + field->text + "' cannot mix with '" + mixing.places.front().field_name +
                      "'",
                  field->place,
                  "the fields of a mix have the same spin and colour, and are all real or all "
                  "complex, all Majorana or all Dirac");
    }
    mixing.places.push_back(place);
  }
  read_masses(mixing, attributes, reader);

  const Particle& first = spectrum[mixing.places.front().field];
  const bool is_dirac = first.kind == ParticleKind::fermion && !first.self_conjugate;
  for (const std::string_view key : {"angle", "angles", "mixing"}) {
    const std::vector<const Node*> nodes = attributes.list(key);
    if (nodes.empty()) {
      continue;
    }
    if (nodes.size() != (is_dirac ? 2U : 1U) || !mixing.angles.empty()) {
      throw Error(is_dirac ? "Dirac fermions take { angles (left, right) } or { mixing (UL, UR) }"
                           : "this takes one 'angle' or one 'mixing' matrix",
                  attributes.required(key).place);
    }
    for (const Node* node : nodes) {
      if (key == "mixing") {
        mixing.matrices.push_back(matrix_quantity_in(*node, reader));
      } else {
        mixing.angles.push_back(quantity_in(*node, {}, reader));
      }
    }
  }
  return mixing;
}

} // namespace

std::vector<Mixing> read_mixings(ModelReader& reader) {
  std::vector<Mixing> mixings;
  for (const Declaration* declaration : reader.file.all({"mix"})) {
    mixings.push_back(read_mixing(*declaration, mixings, reader));
  }
  return mixings;
}

} // namespace nlgf
