// The particles that `mix` statements and Stueckelberg masses bring into a model file.

#include "language/model_file.h"

#include <algorithm>

namespace nlgf {
namespace {

std::string without_tilde(const std::string& name) {
  return name.ends_with('~') ? name.substr(0, name.size() - 1) : name;
}

std::string antiparticle_of(const std::string& name) {
  return name.ends_with('~') ? without_tilde(name) : name + "~";
}

bool declares_particle(const Declaration* declaration) {
  return declaration != nullptr &&
         (declaration->keyword() == "scalar" || declaration->keyword() == "vector" ||
          declaration->keyword() == "fermion");
}

bool has_attribute(const Declaration& declaration, std::string_view key) {
  return std::ranges::count(declaration.statement().attributes, key, &Attribute::key) != 0;
}

/// The kind, whether it is its own antiparticle, and the types of the indices.
std::string shape_of(const Declaration& declaration) {
  const std::vector<const Node*> names = particle_names(declaration.head());
  std::string shape = declaration.keyword() == "fermion"
                          ? (has_attribute(declaration, "majorana") ? "Majorana " : "Dirac ")
                      : names.size() > 1 || has_attribute(declaration, "complex") ? "complex "
                                                                                  : "real ";
  shape += declaration.keyword();
  const char* separator = " with the index ";
  for (const Node& index :
       (names.back()->indices.empty() ? names.front() : names.back())->indices) {
    shape += std::exchange(separator, ", ") + index.text;
  }
  return shape;
}

/// Whether `name` is the antiparticle of what its declaration names first.
bool names_antiparticle(const std::string& name, const Declaration& declaration) {
  return name.ends_with('~') != (without_tilde(name) != declaration.name);
}

/// Gives the declaration of a field the names of the particle. What is drawn for it goes.
void rename(Declaration& declaration, std::vector<const Node*> names, bool conjugated) {
  Statement& statement = declaration.parts.front();
  const std::vector<const Node*> old = particle_names(declaration.head());
  const std::vector<Node> indices =
      (old.back()->indices.empty() ? old.front() : old.back())->indices;
  const bool is_complex = old.size() > 1 && statement.keyword != "fermion";
  std::vector<Node> heads;
  heads.reserve(names.size());
  for (const Node* name : names) {
    heads.push_back({.kind = Node::Kind::name, .place = name->place, .text = name->text});
  }
  if (conjugated && heads.size() > 1) {
    std::ranges::reverse(heads);
  } else if (conjugated) {
    throw Error("this stands for an antiparticle, so it needs two names", names.front()->place,
                "as in Hp/Hm");
  }
  heads.front().indices = indices;
  declaration.name = heads.front().text;
  std::erase_if(statement.attributes, [](const Attribute& attribute) {
    return attribute.key == "tex" || attribute.key.ends_with("label") ||
           attribute.key == "description";
  });
  if (heads.size() == 1) {
    statement.head = heads.front();
    if (is_complex) {
      statement.attributes.push_back({"complex", statement.place});
    }
    return;
  }
  const Place place = heads.front().place;
  const Node second{.kind = Node::Kind::reciprocal, .place = place, .children = {heads.back()}};
  statement.head =
      Node{.kind = Node::Kind::product, .place = place, .children = {heads.front(), second}};
}

/// Throws where a formula in fields has one of the `particles`, directly or through a `let`.
void expect_only_fields(const Node& node, const std::map<std::string, std::string>& particles,
                        const ModelFile& file, std::set<const Declaration*>& seen) {
  if (node.kind == Node::Kind::name) {
    if (const auto found = particles.find(without_tilde(node.text)); found != particles.end()) {
      throw Error("'" + found->first + "' is a particle that comes out of a mix, and no field",
                  node.place,
                  "terms, multiplets and groups hold the fields on its left, such as '" +
                      found->second + "'");
    }
    const Declaration* used = file.find(node.text);
    if (used != nullptr && used->keyword() == "let" && seen.insert(used).second) {
      expect_only_fields(used->value(), particles, file, seen);
    }
  }
  for (const Node& child : node.children) {
    expect_only_fields(child, particles, file, seen);
  }
}

} // namespace

std::vector<std::pair<const Node*, const Node*>> places_of_mix(const Declaration& declaration) {
  const std::vector<const Node*> fields = members_of(declaration.head());
  const std::vector<const Node*> particles = members_of(declaration.value());
  if (fields.size() != particles.size()) {
    throw Error("there are " + std::to_string(fields.size()) + " fields, and " +
                    std::to_string(particles.size()) + " particles",
                declaration.value().place, "each field needs a particle in its place");
  }
  std::vector<std::pair<const Node*, const Node*>> places;
  places.reserve(fields.size());
  for (std::size_t k = 0; k < fields.size(); ++k) {
    places.emplace_back(fields[k], particles[k]);
  }
  return places;
}

void ModelFile::put_particle_in_place(const Node& field, const Node& particle) {
  const std::vector<const Node*> names = particle_names(particle);
  for (const Node* name : names) {
    if (name->kind != Node::Kind::name || !name->children.empty() || name->text == "I" ||
        name->text == "Pi" || name->text == "hc") {
      throw Error("expected the name of a particle", name->place);
    }
  }
  const std::string& name = names.front()->text;
  Declaration* const old = declared_as({"", without_tilde(field.text)});
  Declaration* declared = declared_as({"", without_tilde(name)});
  if (!declares_particle(old)) {
    throw Error("'" + field.text + "' is no scalar, vector or fermion", field.place,
                old == nullptr ? did_you_mean(field.text, this->names())
                               : "a mix takes the fields of which multiplets and groups are made");
  }
  const bool conjugated = names_antiparticle(field.text, *old);
  if (declared == old) {
    if (names_antiparticle(name, *old) != conjugated && !shape_of(*old).starts_with("real") &&
        particle_name(field.text) != name) {
      throw Error("a field and the particle in its place must have the same charge",
                  particle.place);
    }
    return;
  }
  if (!field.indices.empty() || !names.front()->indices.empty()) {
    throw Error("a member of a class keeps its name", particle.place);
  }
  if (declared != nullptr &&
      (!declares_particle(declared) || shape_of(*declared) != shape_of(*old))) {
    throw Error("'" + field.text + "' is a " + shape_of(*old) + ", and '" + name + "' a " +
                    (declares_particle(declared) ? shape_of(*declared) : declared->keyword()),
                particle.place, "a field and the particle in its place must be alike");
  }
  std::vector<std::string> old_names;
  for (const Node* old_name : particle_names(old->head())) {
    const bool is_second = old_name->text != old->name;
    renamed_[old_name->text] = is_second == conjugated ? name : antiparticle_of(name);
    old_names.push_back(old_name->text);
  }
  if (declared == nullptr) {
    for (const Node* added : names) {
      if (added->text.ends_with('~') || declared_as({"", added->text}) != nullptr) {
        throw Error("'" + added->text + "' cannot name a new particle", added->place);
      }
      enter({"", added->text}, old);
    }
    rename(*old, names, conjugated);
    return;
  }
  old->parts.clear();
  for (const std::string& old_name : old_names) {
    enter({"", old_name}, declared);
  }
}

void ModelFile::name_mixed_particles() {
  std::map<std::string, std::string> only_particles;
  for (const Declaration* mix : all({"mix"})) {
    for (const auto& [field, particle] : places_of_mix(*mix)) {
      const Declaration* own = find(without_tilde(field->text));
      const Node& name = *particle_names(*particle).front();
      const Declaration* other = find(without_tilde(name.text));
      if (declares_particle(other) && other != own) {
        for (const Node* declared : particle_names(other->head())) {
          only_particles[declared->text] = field->text;
        }
      } else if (other == nullptr) {
        for (const Node* added : particle_names(*particle)) {
          only_particles[added->text] = field->text;
        }
      }
    }
  }
  std::set<std::string> placed;
  std::set<const Declaration*> mixed;
  for (const Declaration* mix : all({"mix"})) {
    for (const auto& [field, particle] : places_of_mix(*mix)) {
      const std::string name = without_tilde(particle_names(*particle).front()->text);
      if (only_particles.contains(without_tilde(field->text))) {
        throw Error("'" + field->text + "' is a particle in another place", field->place,
                    "a name on both sides of a mix keeps its place, and one mix cannot follow "
                    "another: put all fields into one");
      }
      if (const Declaration* own = find(without_tilde(field->text));
          own != nullptr && field->indices.empty() && !mixed.insert(own).second) {
        throw Error(
            "'" + own->name + "' is mixed twice", field->place,
            "a field that splits into two real or Majorana particles is written as two such "
            "fields, as in (x + I*y)/sqrt(2)");
      }
      if (only_particles.contains(name) && !placed.insert(name).second) {
        throw Error("'" + name + "' stands here twice", particle->place);
      }
    }
  }
  std::set<const Declaration*> seen;
  for (const Declaration* declaration : all({"term", "multiplet", "group", "superpotential"})) {
    for (const Statement& part : declaration->parts) {
      if (part.value && part.keyword != "group") {
        expect_only_fields(*part.value, only_particles, *this, seen);
      }
      for (const Attribute& attribute : part.attributes) {
        if (attribute.key == "field" && attribute.value) {
          expect_only_fields(*attribute.value, only_particles, *this, seen);
        }
      }
    }
  }
  for (const Declaration* mix : all({"mix"})) {
    for (const auto& [field, particle] : places_of_mix(*mix)) {
      put_particle_in_place(*field, *particle);
    }
  }
  // The gauge fixing of a particle replaces that of the field in its place.
  for (const auto& [field, particle] : renamed_) {
    Declaration* old = declared_as({"gaugefix", field});
    if (old != nullptr && declared_as({"gaugefix", particle}) != nullptr) {
      remove(old);
    }
  }
}

void ModelFile::declare_stueckelberg_scalars() {
  for (const Declaration* group : all({"group"})) {
    const std::vector<Attribute>& attributes = group->statement().attributes;
    const auto mass = std::ranges::find(attributes, "mass", &Attribute::key);
    const auto field = std::ranges::find(attributes, "field", &Attribute::key);
    if (mass == attributes.end() || field == attributes.end() || !field->value) {
      continue;
    }
    std::string vector = field->value->is_plain_name() ? field->value->text : group->name;
    for (const Declaration* mix : all({"mix"})) {
      for (const auto& [old, particle] : places_of_mix(*mix)) {
        vector = old->text == vector && particle->is_plain_name() ? particle->text : vector;
      }
    }
    const std::string name = "chi" + vector;
    const Declaration* own = find(name);
    if (own == nullptr) {
      declare({"scalar", mass->place, Node{Node::Kind::name, mass->place, name}});
    } else if (!declares_particle(own) || shape_of(*own) != "real scalar") {
      throw Error("'" + name + "' is the name of the Stueckelberg scalar of " + group->name,
                  own->head().place);
    }
    stueckelberg_scalars_[group->name] = name;
  }
}

std::string ModelFile::particle_name(const std::string& field) const {
  const auto found = renamed_.find(without_tilde(field));
  if (found == renamed_.end()) {
    return field;
  }
  return field.ends_with('~') ? antiparticle_of(found->second) : found->second;
}

} // namespace nlgf
