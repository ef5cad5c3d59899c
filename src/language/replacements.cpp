#include "language/replacements.h"

#include "base/strings.h"

#include <algorithm>

namespace nlgf {
namespace {

std::vector<const Declaration*> replacing_declarations(const ModelFile& file) {
  std::vector<const Declaration*> found =
      file.all({"parameter", "let", "vector", "scalar", "fermion", "group", "multiplet", "index",
                "term", "gaugefix", "superpotential"});
  std::erase_if(found, [](const Declaration* one) { return !one->replaced.source; });
  return found;
}

/// The parameter that stands alone after `mass`.
const Declaration* mass_parameter(const Declaration& particle, const ModelFile& file) {
  const std::vector<Attribute>& attributes = particle.statement().attributes;
  const auto mass = std::ranges::find(attributes, "mass", &Attribute::key);
  return mass != attributes.end() && mass->value && mass->value->kind == Node::Kind::name
             ? file.find(mass->value->text)
             : nullptr;
}

} // namespace

std::vector<std::string> replacement_notes(const ModelFile& file) {
  std::vector<std::string> notes;
  for (const Declaration* declaration : replacing_declarations(file)) {
    if (declaration->replaced_from_below) {
      notes.push_back(declaration->replaced.to_string() + ": '" + declaration->name +
                      "' is replaced by that of " + declaration->head().place.to_string() +
                      "; to keep it, put the include above it");
    }
  }
  for (const Declaration* particle : file.all({"vector", "scalar", "fermion"})) {
    const Declaration* mass = mass_parameter(*particle, file);
    if (mass != nullptr && mass->replaced.source && !mass->replaced_from_below &&
        !particle->replaced.source && mass->head().place.source == particle->head().place.source) {
      notes.push_back(mass->head().place.to_string() + ": '" + mass->name + "', the mass of " +
                      particle->name + ", also replaces that of " + mass->replaced.to_string() +
                      "; if that is not meant, choose another name");
    }
  }
  return notes;
}

std::string replacement_hint(const ModelFile& file, const Place& fault) {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> names;
  for (const Declaration* declaration : replacing_declarations(file)) {
    if (declaration->head().place.source == file.start().source && fault.source &&
        declaration->replaced.source->name == fault.source->name && names.size() <= most_named) {
      names.push_back(
          names.size() == most_named ? "more" : declaration->keyword() + " " + declaration->name);
    }
  }
  return names.empty()
             ? ""
             : file.start().source->name + " replaces in this file: " + joined(names, ", ");
}

} // namespace nlgf
