#include "formats/reading/checks.h"

#include "base/source.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Depth-first search for a cycle among definitions. Counterterms are free in the rules, so their
/// definitions may refer to each other's.
class CycleSearch {
public:
  explicit CycleSearch(const ParameterTable& parameters) : parameters_(parameters) {}

  bool is_circular(const Parameter& parameter, int depth = 0) {
    const auto [state, fresh] = finished_.try_emplace(parameter.name, false);
    if (!fresh) {
      return !state->second;
    }
    bool circular = depth > limits::nesting;
    for (const Definition& definition : parameter.definitions) {
      for_each_atom(definition.value, [&](const Atom& atom) {
        const Parameter* used =
            atom.kind == AtomKind::parameter ? parameters_.find(atom.name) : nullptr;
        if (used != nullptr && used->role != ParameterRole::counterterm) {
          circular = circular || is_circular(*used, depth + 1);
        }
      });
    }
    state->second = true;
    return circular;
  }

private:
  const ParameterTable& parameters_;
  std::map<std::string, bool> finished_;
};

bool has_valid_indices(const FieldPattern& pattern, const Spectrum& spectrum) {
  for (std::size_t k = 0; k < pattern.indices.size() && pattern.field; ++k) {
    const std::vector<std::size_t>& types = spectrum[*pattern.field].indices;
    if (k >= types.size() || pattern.indices[k] > spectrum.index_types[types[k]].range) {
      return false;
    }
  }
  return true;
}

} // namespace

bool is_plain_name(std::string_view name) {
  for (std::size_t offset = 0; offset < name.size();) {
    const Character c = character_at(name, offset);
    if (!is_letter(c.code) && (offset == 0 || (c.code != '_' && (c.code < '0' || c.code > '9')))) {
      return false;
    }
    offset += c.bytes;
  }
  return !name.empty();
}

void check_name(const std::string& name) {
  if (!is_plain_name(name)) {
    throw Error("a name must start with a letter, and hold letters, digits and _ only");
  }
}

void check_range(const IndexType& type) {
  check_name(type.name);
  if (type.range < 1 || type.range > limits::index_range) {
    throw Error("an index must run from 1 to at most " + std::to_string(limits::index_range));
  }
}

std::size_t member_count(const Particle& particle, const Spectrum& spectrum) {
  std::size_t count = 1;
  for (const std::size_t type : particle.indices) {
    const IndexType& index = spectrum.index_types[type];
    count *= index.degenerate ? 1 : static_cast<std::size_t>(index.range);
  }
  return count;
}

void check_last_particle(const Spectrum& spectrum) {
  const Particle& particle = spectrum.particles.back();
  check_name(particle.name);
  if (!particle.anti_name.empty()) {
    check_name(particle.anti_name);
  }
  if (spectrum.particles.size() > most_particles) {
    throw Error("more than " + std::to_string(most_particles) + " particles");
  }
  if (particle.self_conjugate &&
      (particle.kind == ParticleKind::ghost || !particle.anti_name.empty())) {
    throw Error(particle.name + " cannot be its own antiparticle");
  }
  for (const Particle& other : std::span(spectrum.particles).first(spectrum.particles.size() - 1)) {
    for (const std::string& name : {particle.name, particle.anti_name}) {
      if (!name.empty() && (name == other.name || name == other.anti_name)) {
        throw Error("there is a particle " + name + " already");
      }
    }
    if (particle.feynarts_class != 0 && particle.feynarts_class == other.feynarts_class &&
        particle.kind == other.kind) {
      throw Error(particle.name + " has the FeynArts class of " + other.name);
    }
  }
  if (particle.indices.size() > limits::indices_per_field) {
    throw Error("a particle has at most " + std::to_string(limits::indices_per_field) + " indices");
  }
  for (const Member& member : particle.members) {
    check_name(member.name);
  }
  for (const auto& [name, value] : particle.numbers) {
    check_name(name);
  }
  const ParameterTable none;
  if (particle.phase * none.conjugate(particle.phase) != Expr(1) ||
      (particle.self_conjugate && !particle.phase.to_rational())) {
    throw Error("the phase of " + particle.name + " must be " +
                (particle.self_conjugate ? "1 or -1" : "a number of modulus 1"));
  }
}

std::vector<Oddity> oddities_of(const VertexTable& table) {
  constexpr std::size_t most = 10;
  const Spectrum& spectrum = table.spectrum;
  std::vector<Oddity> found;
  for (const Particle& particle : spectrum.particles) {
    const std::size_t members = member_count(particle, spectrum);
    for (const auto& [what, count] :
         {std::pair("members", particle.members.size()), std::pair("pdg", particle.pdg.size()),
          std::pair("width", particle.widths.size())}) {
      if (count != 0 && count != members) {
        found.push_back({particle.name, "'" + std::string(what) + "' of " + particle.name +
                                            " needs one entry for each of " +
                                            std::to_string(members) + " flavours, and has " +
                                            std::to_string(count)});
      }
    }
  }
  for (const Restriction& restriction : table.restrictions) {
    const auto fits = [&](const std::vector<FieldPattern>& patterns) {
      return std::ranges::all_of(patterns, [&](const FieldPattern& pattern) {
        return has_valid_indices(pattern, spectrum);
      });
    };
    if (!fits(restriction.particles) || !std::ranges::all_of(restriction.vertices, fits)) {
      found.push_back({restriction.name, "the restriction " + restriction.name +
                                             " names an index that its particle does not have"});
    }
  }
  found.resize(std::min(found.size(), most));
  return found;
}

void check_propagator(const Particle& particle) {
  if (particle.unitary && (particle.kind != ParticleKind::vector || particle.xi != Expr(1) ||
                           particle.mass.is_zero())) {
    throw Error(particle.name + " cannot be unitary: that is for a massive vector without a xi");
  }
}

void check_gauge_boson(const Particle& particle, const Spectrum& spectrum) {
  const auto boson = spectrum.find(particle.gauge_boson);
  if (!particle.gauge_boson.empty() && (!boson || spectrum[*boson].kind != ParticleKind::vector)) {
    throw Error("the gauge boson of " + particle.name + " is not a vector of this table");
  }
  if (boson && spectrum[*boson].unitary) {
    throw Error(particle.name + " cannot belong to " + particle.gauge_boson +
                ", which has the unitary propagator");
  }
}

void check_named_order(const Parameter& parameter, const ParameterTable& earlier) {
  if (!parameter.named_order) {
    return;
  }
  const NamedOrder& own = *parameter.named_order;
  check_name(own.name);
  for (const Parameter& other : earlier.all()) {
    if (const std::optional<NamedOrder>& order = other.named_order;
        order && (order->name == own.name ? order->max != own.max : order->max && own.max)) {
      throw Error("only one order can have a 'max', which is the same for all its parameters");
    }
  }
}

void check_parameter(const Parameter& parameter) {
  check_name(parameter.name);
  const std::vector<int>& ranges = parameter.ranges;
  if (ranges.size() > most_parameter_indices || std::ranges::any_of(ranges, [](int range) {
        return range < 0 || range > limits::index_range;
      })) {
    throw Error(parameter.name + " has too many indices, or one with too long a range");
  }
  if (parameter.matrix != MatrixKind::general &&
      (ranges.size() < 2 || ranges.back() == 0 || ranges.back() != ranges[ranges.size() - 2])) {
    throw Error("the last two indices of the matrix " + parameter.name + " need equal ranges");
  }
  if (parameter.order < 0 || parameter.order > limits::counterterm_order ||
      parameter.feynarts_split < 0 ||
      static_cast<std::size_t>(parameter.feynarts_split) > ranges.size()) {
    throw Error("the order or the split of " + parameter.name + " is out of range");
  }
  if (!parameter.switch_name.empty()) {
    check_name(parameter.switch_name);
  }
}

std::optional<std::string> circular_parameter(const ParameterTable& parameters) {
  CycleSearch search(parameters);
  for (const Parameter& parameter : parameters.all()) {
    if (search.is_circular(parameter)) {
      return parameter.name;
    }
  }
  return std::nullopt;
}

bool mark_complex_parameters(ParameterTable& parameters) {
  const auto is_complex = [&](const Definition& definition) {
    return parameters.conjugate(definition.value) != definition.value;
  };
  bool changed = false;
  for (const std::string& name : parameters.names()) {
    Parameter& parameter = *parameters.find(name);
    // A condition may look complex and yet be real, as that of a diagonal field constant does.
    if (!parameter.complex && (parameter.matrix == MatrixKind::unitary ||
                               (parameter.matrix == MatrixKind::general && parameter.order == 0 &&
                                std::ranges::any_of(parameter.definitions, is_complex)))) {
      parameter.complex = changed = true;
    }
  }
  return changed;
}

void check_legs(const std::vector<Field>& legs, std::size_t order, const Spectrum& spectrum) {
  if (legs.empty() || legs.size() > limits::legs) {
    throw Error("a vertex has from 1 to " + std::to_string(limits::legs) + " legs");
  }
  if (legs.size() < 3 && order == 0) {
    throw Error("a vertex of one or two legs can only be a counterterm", {},
                "propagators follow from the masses and gauge parameters of the particles");
  }
  int fermions = 0;
  int ghosts = 0;
  int antighosts = 0;
  for (const Field leg : legs) {
    fermions += spectrum[leg].kind == ParticleKind::fermion ? 1 : 0;
    (leg.anti ? antighosts : ghosts) += spectrum[leg].kind == ParticleKind::ghost ? 1 : 0;
  }
  if (fermions % 2 != 0) {
    throw Error("a vertex must have an even number of fermions");
  }
  if (ghosts != antighosts || ghosts > 1) {
    throw Error("a vertex must have one ghost and one antighost, or neither");
  }
}

} // namespace nlgf
