#include "derive/background_fields.h"

#include "derive/background_parameters.h"

#include <algorithm>
#include <set>

namespace nlgf {
namespace {

std::set<Field> fields_to_split(Derivation& derivation) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  std::set<Field> split;
  std::vector<Field> pending;
  const auto add_scalars_of = [&](const FieldPolynomial& polynomial) {
    for (const auto& [monomial, coefficient] : polynomial) {
      for (const FieldFactor& factor : monomial.factors) {
        const Field particle{factor.field.particle};
        if (lagrangian.fields[particle].kind == ParticleKind::scalar &&
            split.insert(particle).second) {
          pending.push_back(particle);
        }
      }
    }
  };
  for (const GaugeFixing& fixing : lagrangian.fixings) {
    split.insert({fixing.vector.particle});
    add_scalars_of(fixing.function);
  }
  while (!pending.empty()) {
    const Field scalar = pending.back();
    pending.pop_back();
    add_scalars_of(*derivation.variation.image(scalar));
  }
  return split;
}

/// The background field of V[3] is V[30], as in FeynArts' SMbgf.mod. If such a class is taken, all
/// get a further 0.
int factor_of_classes(const std::set<Field>& split, const Spectrum& spectrum) {
  constexpr int base = 10;
  int factor = base;
  const auto is_taken = [&](Field field) {
    return std::ranges::any_of(spectrum.particles, [&](const Particle& other) {
      return other.kind == spectrum[field].kind &&
             other.feynarts_class == std::int64_t{factor} * spectrum[field].feynarts_class;
    });
  };
  while (std::ranges::any_of(split, is_taken)) {
    factor *= base;
  }
  return factor;
}

/// The hat ends before the scripts.
std::string with_hat(const std::string& tex) {
  std::size_t end = 0;
  for (int depth = 0; end < tex.size(); ++end) {
    if (depth == 0 && std::string_view("^_'").find(tex[end]) != std::string_view::npos) {
      break;
    }
    if (tex[end] == '\\' && end + 1 < tex.size()) {
      ++end;
    } else {
      depth += (tex[end] == '{' ? 1 : 0) - (tex[end] == '}' ? 1 : 0);
    }
  }
  return tex.empty() ? tex : "\\hat{" + tex.substr(0, end) + "}" + tex.substr(end);
}

/// Aq for A, with as many q as make it new. An empty name stays empty.
std::string quantum_name(std::string name, const Spectrum& spectrum, const Lagrangian& lagrangian) {
  const auto has_member = [&](const Particle& particle) {
    return std::ranges::count(particle.members, name, &Member::name) != 0;
  };
  while (!name.empty() && (spectrum.find(name) || lagrangian.declared.contains(name) ||
                           std::ranges::any_of(spectrum.particles, has_member))) {
    name += 'q';
  }
  return name;
}

/// Each list that has, in each place, the entry of `list` or else what `other` gives for it.
template <class Entry, class Other>
std::vector<std::vector<Entry>> all_choices(const std::vector<Entry>& list, Other&& other) {
  std::vector<std::vector<Entry>> all{list};
  for (std::size_t place = 0; place < list.size(); ++place) {
    const std::optional<Entry> replacement = other(list[place]);
    for (std::size_t k = 0, count = all.size(); replacement && k < count; ++k) {
      all.push_back(all[k]);
      all.back()[place] = *replacement;
    }
  }
  return all;
}

} // namespace

QuantumFields::QuantumFields(Derivation& derivation, Spectrum particles)
    : spectrum_(std::move(particles)) {
  const std::set<Field> split = fields_to_split(derivation);
  const int class_factor = factor_of_classes(split, spectrum_);
  for (const Field field : split) {
    add_partner(field, class_factor, derivation.lagrangian);
  }
  for (Particle& particle : spectrum_.particles) {
    const bool is_quantum = particle.kind == ParticleKind::ghost || !particle.insertions.internal;
    if (is_quantum && particle.xi == background_xi()) {
      particle.xi = quantum_xi();
    }
    // A Proca field has ghosts without terms, and no quantum field.
    const std::optional<Field> vector = spectrum_.find(particle.gauge_boson);
    if (const auto quantum = vector ? partner(*vector) : std::nullopt; quantum && is_quantum) {
      particle.gauge_boson = spectrum_.name(*quantum);
    }
  }
}

void QuantumFields::add_partner(Field field, int class_factor, const Lagrangian& lagrangian) {
  const Field added{static_cast<std::uint16_t>(spectrum_.particles.size())};
  partners_[field] = added;
  spectrum_.particles.push_back(spectrum_[field]);

  Particle& quantum = spectrum_.particles[added.particle];
  quantum.insertions = {.incoming = false, .outgoing = false, .internal = false};
  quantum.pdg.clear();
  quantum.widths.clear();
  quantum.description = "the quantum field of " + quantum.name;
  for (std::string* name : {&quantum.name, &quantum.anti_name}) {
    *name = quantum_name(*name, spectrum_, lagrangian);
  }
  for (Member& member : quantum.members) {
    member.name = quantum_name(member.name, spectrum_, lagrangian);
  }

  Particle& background = spectrum_.particles[field.particle];
  background.insertions.loop = false;
  background.feynarts_class *= class_factor;
  background.tex = with_hat(background.tex);
  background.anti_tex = with_hat(background.anti_tex);
  for (Member& member : background.members) {
    member.tex = with_hat(member.tex);
  }
}

std::optional<Field> QuantumFields::partner(Field background) const {
  const auto found = partners_.find({background.particle});
  return found == partners_.end() ? std::nullopt
                                  : std::optional(Field{found->second.particle, background.anti});
}

std::vector<std::vector<Field>> QuantumFields::choices(const std::vector<Field>& legs) const {
  return all_choices(legs, [&](Field leg) { return partner(leg); });
}

void QuantumFields::extend(VertexTable& table) const {
  table.spectrum = spectrum_;
  for (Restriction& restriction : table.restrictions) {
    extend(restriction);
  }
  extend(table.feynarts);
}

void QuantumFields::extend(Restriction& restriction) const {
  const auto quantum_pattern = [&](FieldPattern pattern) {
    pattern.field = pattern.field ? partner(*pattern.field) : std::nullopt;
    return pattern.field ? std::optional(pattern) : std::nullopt;
  };
  for (const FieldPattern& pattern : std::vector(restriction.particles)) {
    if (const auto added = quantum_pattern(pattern)) {
      restriction.particles.push_back(*added);
    }
  }
  for (const std::vector<FieldPattern>& legs : std::exchange(restriction.vertices, {})) {
    std::ranges::move(all_choices(legs, quantum_pattern), std::back_inserter(restriction.vertices));
  }
}

void QuantumFields::extend(FeynArtsStyle& style) const {
  for (const LegOrder& order : std::exchange(style.leg_orders, {})) {
    if (order.exact) {
      for (std::vector<Field>& legs : choices(order.fields)) {
        style.leg_orders.push_back({std::move(legs)});
      }
      continue;
    }
    LegOrder& ranking = style.leg_orders.emplace_back(LegOrder{.exact = false});
    for (const Field field : order.fields) {
      ranking.fields.push_back(field);
      if (const auto quantum = partner(field)) {
        ranking.fields.push_back(*quantum);
      }
    }
  }
  for (std::size_t k = 0, count = style.labels.size(); k < count; ++k) {
    if (const auto quantum = partner({static_cast<std::uint16_t>(style.labels[k].particle)})) {
      style.labels.push_back(style.labels[k]);
      style.labels.back().particle = quantum->particle;
      ClassLabel& label = style.labels[k];
      label.tex = with_hat(label.tex);
      std::ranges::transform(label.members, label.members.begin(), with_hat);
    }
  }
}

} // namespace nlgf
