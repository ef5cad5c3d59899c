#include "nlgf/expand/theory.h"

#include "nlgf/base/strings.h"
#include "nlgf/expand/gauge_action.h"
#include "nlgf/expand/read_parameters.h"

#include <algorithm>

namespace nlgf {

Theory::Theory(const std::shared_ptr<const Source>& source, TheoryOptions chosen)
    : options(std::move(chosen)), file(source, options.include_directories),
      fields(read_spectrum(file)), algebra(fields, parameters),
      particle_count_(fields.particles.size()),
      to_particles_(algebra,
                    [this](Field field) {
                      const Component* own = component(field);
                      return own != nullptr && fields[field].kind != ParticleKind::ghost
                                 ? std::optional(own->definition)
                                 : std::nullopt;
                    }),
      gauge_(std::make_unique<GaugeAction>(*this)) {
  for (const Warning& warning : file.warnings()) {
    warn(warning);
  }
  const std::vector<const Declaration*> symbols = file.all({"parameter", "tadpole"});
  for (const Declaration* declaration : symbols) {
    parameters.add({.name = declaration->name});
    if (declaration->keyword() == "tadpole") {
      tadpoles.push_back(intern({.name = declaration->name}));
    }
  }
  for (Field field; field.particle < particle_count_; ++field.particle) {
    particles_by_name_[fields.name(field)] = field;
    particles_by_name_[fields.name(fields.conjugate(field))] = fields.conjugate(field);
  }
  for (const Declaration* declaration : symbols) {
    parameter(*declaration);
  }
  groups();
  for (const Declaration* declaration : file.all({"multiplet"})) {
    multiplet(*declaration);
  }
  for (const Declaration* declaration : file.all({"let"})) {
    abbreviation(*declaration);
  }
  read_relations(*this);
  for (std::size_t position = 0; position < particle_count_; ++position) {
    read_particle_formulas(position);
  }
}

Theory::~Theory() = default;

void Theory::warn(const Warning& warning) const {
  if (options.warn) {
    options.warn(warning);
  }
}

void Theory::read_particle_formulas(std::size_t position) {
  const Field field{static_cast<std::uint16_t>(position)};
  Particle& particle = fields.particles[position];
  if (particle.kind == ParticleKind::ghost) {
    const Field vector = *fields.find(particle.gauge_boson);
    particle.phase =
        vector.anti ? parameters.conjugate(fields[vector].phase) : fields[vector].phase;
    return;
  }
  const Attributes attributes = particle_attributes(declaration_of(particle, file));
  if (const Node* mass = attributes.value("mass")) {
    particle.mass =
        Evaluator(*this, formal_indices_of(nullptr, field, fields.leg_indices(field, 0), *this))
            .constant(*mass);
  }
  for (const Node* width : attributes.list("width")) {
    particle.widths.push_back(Evaluator(*this).constant(*width));
  }
  if (const Node* phase = attributes.value("phase")) {
    particle.phase = Evaluator(*this).constant(*phase);
    const Expr square = particle.phase.pow(2);
    if (square != 1 && (square != -1 || particle.self_conjugate)) {
      throw Error(particle.self_conjugate ? "the phase of a real field is 1 or -1"
                                          : "a phase is 1, -1, I or -I",
                  phase->place);
    }
  }
}

const Signature& Theory::parameter(const Declaration& declaration) {
  return once(signatures_, declaration, [&] { return read_parameter(declaration, *this); });
}

const Abbreviation& Theory::abbreviation(const Declaration& declaration) {
  return once(abbreviations_, declaration, [&] {
    const Attributes none(declaration, {});
    Abbreviation result;
    std::vector<FormalIndex> formal;
    for (const Node& index : declaration.head().indices) {
      const bool typed = index.kind == Node::Kind::typed_index;
      result.formal.push_back(typed ? index.text : name_in(index));
      formal.push_back({index.text, typed ? domain_of(index_type_in(index.children.front(), fields))
                                          : IndexDomain()});
    }
    result.value = Evaluator(*this, std::move(formal)).tensor(declaration.value());
    return result;
  });
}

const Group& Theory::group(const Declaration& declaration) {
  return once(groups_, declaration, [&] { return read_group(declaration); });
}

const Multiplet& Theory::multiplet(const Declaration& declaration) {
  return *once(multiplets_, declaration, [&] { return read_multiplet(declaration); });
}

const std::vector<const Group*>& Theory::groups() {
  if (!all_groups_) {
    std::vector<const Group*> all;
    for (const Declaration* declaration : file.all({"group"})) {
      all.push_back(&group(*declaration));
    }
    all_groups_ = std::move(all);
  }
  return *all_groups_;
}

const Group& Theory::group_in(const Node& node) {
  const Declaration* declaration = file.find(name_in(node));
  if (declaration == nullptr || declaration->keyword() != "group") {
    std::vector<std::string> known;
    for (const Declaration* other : file.all({"group"})) {
      known.push_back(other->name);
    }
    const std::string guess = did_you_mean(node.text, known);
    throw Error("'" + node.text + "' is no group", node.place,
                guess.empty() && !known.empty() ? "the groups are " + joined(known, ", ") : guess);
  }
  return group(*declaration);
}

Field Theory::particle_in(const Node& node) const {
  const auto found = particles_by_name_.find(node.text);
  return node.kind == Node::Kind::name && found != particles_by_name_.end()
             ? found->second
             : field_in(node, spectrum());
}

const Component* Theory::component(Field field) const {
  return field.particle < particle_count_ ? nullptr
                                          : &components_[field.particle - particle_count_];
}

Spectrum Theory::spectrum() const {
  const auto first = fields.particles.begin();
  return {fields.index_types, {first, first + static_cast<std::ptrdiff_t>(particle_count_)}};
}

IndexDomain Theory::domain_of(std::size_t type) const {
  return {type, fields.index_types[type].range};
}

FieldPolynomial Theory::in_particles(const FieldPolynomial& polynomial) {
  return to_particles_.substitute(polynomial);
}

} // namespace nlgf
