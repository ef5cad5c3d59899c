#include "derive/spectrum/substitution.h"

#include "derive/inverse_map.h"

#include <algorithm>

namespace nlgf {
namespace {

/// The formal indices of a particle in the image of a field, beside those of the field in set 0.
constexpr int image_set = 1;

bool is_flavour(std::size_t type, const Spectrum& fields) {
  return fields.index_types[type].colour == IndexType::Colour::none;
}

/// The slots of the flavour indices that a place runs over.
Positions free_slots(const MixingPlace& place, const Spectrum& fields) {
  Positions slots;
  const std::vector<std::size_t>& types = fields[place.field].indices;
  for (std::size_t slot = place.member.size(); slot < types.size(); ++slot) {
    if (is_flavour(types[slot], fields)) {
      slots.push_back(slot);
    }
  }
  return slots;
}

Positions states_in(const MixedBlock& block, std::size_t place) {
  Positions states = all_positions(block.states.size());
  std::erase_if(states, [&](std::size_t k) { return block.place_of[k] != place; });
  return states;
}

/// Values for each choice of some indices, as one formula in the `labels` of those. It is one of
/// the `guesses` if that fits, and else the parameter, which gets the values as its definitions.
Expr as_one_formula(const std::vector<Definition>& values, const Indices& labels,
                    const std::vector<Expr>& guesses, Parameter parameter,
                    const std::vector<IndexDomain>& domains, const Place& place,
                    SpectrumFormulas& formulas) {
  for (const Expr& guess : guesses) {
    if (std::ranges::all_of(values, [&](const Definition& entry) {
          const Expr value =
              constant_value(relabelled(constant_polynomial(guess), labels, entry.pattern)).value();
          const auto id = value.to_atom();
          const ParameterTable& parameters = formulas.lagrangian.parameters;
          return value == entry.value ||
                 (id && atom(*id).kind == AtomKind::parameter && !atom(*id).indices.empty() &&
                  parameters.find(atom(*id).name)->role == ParameterRole::derived &&
                  parameters.definition_of(atom(*id)) == entry.value);
        })) {
      return guess;
    }
  }
  parameter.definitions = values;
  const std::string name = parameter.name;
  formulas.define(std::move(parameter), domains, place);
  return symbol(name, labels);
}

/// The parameter with the labels in either order, where they run over all of its entries. A sum
/// over a part of a unitary matrix would be taken for the whole.
void add_whole_parameter(const Parameter& parameter, bool conjugated, Indices labels,
                         std::vector<Expr>& guesses) {
  for (int order = 0; order < 2; ++order) {
    if (std::ranges::equal(labels, parameter.ranges, {}, &Index::range)) {
      guesses.push_back(symbol(parameter.name, labels, conjugated));
    }
    std::reverse(labels.begin(), labels.end());
  }
}

/// What the first of some entries may be in general.
std::vector<Expr> generalisations(const Expr& first, const Indices& labels,
                                  const ParameterTable& parameters) {
  std::vector<Expr> guesses{first};
  const auto id = first.to_atom();
  if (const Parameter* parameter = id ? parameters.find(atom(*id).name) : nullptr) {
    add_whole_parameter(*parameter, atom(*id).conjugated, labels, guesses);
  }
  return guesses;
}

/// The linear maps of all blocks, as images of fields.
class BlockMap {
public:
  explicit BlockMap(SpectrumFormulas& formulas)
      : formulas_(formulas), lagrangian_(formulas.lagrangian), fields_(lagrangian_.fields) {}

  void add(const MixedBlock& block, const ChiralPair& matrices) {
    const FieldAlgebra algebra = lagrangian_.algebra();
    const bool is_fermion = block.kind() == ParticleKind::fermion;
    for (std::size_t row = 0; row < block.mixing.places.size(); ++row) {
      const MixingPlace& place = block.mixing.places[row];
      const Indices formal = formal_indices(place.field, fields_);
      Expr is_member = 1;
      for (std::size_t slot = 0; slot < place.member.size(); ++slot) {
        is_member *= delta(formal[slot], Index::value(place.member[slot]));
      }
      FieldPolynomial change =
          -algebra.field(place.field, indices_for(place, place, 0), formal_lorentz);
      for (std::size_t column = 0; column < block.mixing.places.size(); ++column) {
        const MixingPlace& other = block.mixing.places[column];
        const Indices indices = indices_for(other, place, image_set);
        Indices summed;
        for (const std::size_t slot : free_slots(other, fields_)) {
          summed.push_back(indices[slot]);
        }
        const FieldPolynomial field = algebra.field(other.field, indices, formal_lorentz);
        const Expr left = share(block, matrices.left, row, column);
        FieldPolynomial factor = constant_polynomial(left);
        if (is_fermion) {
          const Expr right = fields_[place.field].self_conjugate
                                 ? formulas_.conjugate(left)
                                 : share(block, matrices.right, row, column);
          factor =
              left * dirac_matrix({}, Chirality::left) + right * dirac_matrix({}, Chirality::right);
        }
        change += summed_over(algebra.product(factor, field), summed);
      }
      change = is_member * with_chiralities(change);
      const Field particle{place.field.particle};
      images_.try_emplace(particle, with_chiralities(lagrangian_.formal_field(particle)))
          .first->second += place.field.anti ? algebra.conjugate(change) : change;
    }
  }

  /// Those of the blocks that were added since the last call.
  std::map<Field, FieldPolynomial> take_images() { return std::exchange(images_, {}); }

private:
  /// Those of `place` in the image of the field of `target`, whose colour it has.
  [[nodiscard]] Indices indices_for(const MixingPlace& place, const MixingPlace& target,
                                    int set) const {
    Indices indices = formal_indices(place.field, fields_, set);
    const std::vector<std::size_t>& types = fields_[place.field].indices;
    const std::vector<std::size_t>& target_types = fields_[target.field].indices;
    for (std::size_t slot = 0; slot < types.size(); ++slot) {
      if (slot < place.member.size()) {
        indices[slot] = Index::value(place.member[slot]);
      } else if (!is_flavour(types[slot], fields_)) {
        indices[slot] = formal_indices(target.field, fields_)[static_cast<std::size_t>(
            std::ranges::find(target_types, types[slot]) - target_types.begin())];
      }
    }
    return indices;
  }

  /// The part of the matrix for two places, in the labels of their flavours.
  Expr share(const MixedBlock& block, const ExprMatrix& matrix, std::size_t row,
             std::size_t column) {
    Indices labels;
    std::vector<IndexDomain> domains;
    std::array<Positions, 2> slots;
    for (const std::size_t side : {0U, 1U}) {
      const MixingPlace& place = block.mixing.places[side == 0 ? row : column];
      slots.at(side) = free_slots(place, fields_);
      for (const std::size_t slot : slots.at(side)) {
        labels.push_back(formal_indices(place.field, fields_, side == 0 ? 0 : image_set)[slot]);
        domains.push_back(lagrangian_.domain_of(fields_[place.field].indices[slot]));
      }
    }
    if (labels.size() > limits::indices_per_field) {
      throw Unsupported("classes with so many flavour indices cannot mix", block.mixing.place);
    }
    std::vector<Definition> values;
    for (const std::size_t j : states_in(block, row)) {
      for (const std::size_t k : states_in(block, column)) {
        Definition& entry = values.emplace_back(Definition{{}, matrix[j][k]});
        for (const std::size_t side : {0U, 1U}) {
          for (const std::size_t slot : slots.at(side)) {
            entry.pattern.push_back(Index::value(block.states[side == 0 ? j : k].indices[slot]));
          }
        }
      }
    }
    std::vector<Expr> guesses =
        generalisations(values.front().value, labels, lagrangian_.parameters);
    if (labels.size() == 2 && slots[0].size() == 1 && labels[0].range == labels[1].range) {
      guesses.push_back(values.front().value * delta(labels[0], labels[1]));
    }
    // The inverse of a unitary map has the blocks of the map itself.
    for (const std::string& name : declared_) {
      const Parameter& known = *lagrangian_.parameters.find(name);
      add_whole_parameter(known, known.complex, labels, guesses);
    }
    const std::string name =
        formulas_.free_name("R" + fields_[block.mixing.places[row].field].name +
                            fields_[block.mixing.places[column].field].name);
    Expr value = as_one_formula(values, labels, guesses,
                                {.name = name, .description = "a block of a mixing matrix"},
                                domains, block.mixing.place, formulas_);
    if (mentions(value, name)) {
      declared_.push_back(name);
    }
    return value;
  }

  SpectrumFormulas& formulas_;
  Lagrangian& lagrangian_;
  const Spectrum& fields_;
  std::map<Field, FieldPolynomial> images_;
  std::vector<std::string> declared_;
};

FieldMap map_of(const std::map<Field, FieldPolynomial>& images, const Lagrangian& lagrangian) {
  return {lagrangian.algebra(), [&images](Field field) {
            const auto image = images.find(field);
            return image == images.end() ? std::nullopt : std::optional(image->second);
          }};
}

/// The term t x has t(field) = sum of t(particle) inverse(particle, field). That of a Goldstone
/// boson vanishes by symmetry.
void rotate_tadpoles(const MixedBlock& block, Lagrangian& lagrangian) {
  std::map<std::string, Expr> values;
  const std::map<Field, std::string> before = lagrangian.tadpole_of;
  for (std::size_t field = 0; field < block.states.size(); ++field) {
    const auto own = before.find(block.states[field].field);
    if (own == before.end()) {
      continue;
    }
    Expr& value = values[own->second];
    for (std::size_t k = 0; k < block.states.size(); ++k) {
      const Expr& share = block.inverse.left[k][field];
      if (!share.is_zero() && !block.goldstone_of.contains(k) && block.states[k].indices.empty()) {
        value += share * lagrangian.tadpole_for(block.states[k].field);
      }
    }
  }
  for (const auto& [state, vector] : block.goldstone_of) {
    std::erase(lagrangian.added_tadpoles, block.states[state].field);
  }
  const auto count_in_block = [&](const std::map<Field, std::string>& tadpoles, bool physical) {
    return std::ranges::count_if(all_positions(block.states.size()), [&](std::size_t k) {
      return tadpoles.contains(block.states[k].field) &&
             !(physical && block.goldstone_of.contains(k));
    });
  };
  lagrangian.mixed_particles.back().lacks_tadpole =
      count_in_block(before, false) < count_in_block(lagrangian.tadpole_of, true);
  for (LagrangianTerm& term : lagrangian.terms) {
    term.value.transform([&](const Expr& old) {
      return values.empty() ? old : substitute(old, [&](const Atom& found) {
        const auto value = values.find(found.name);
        return value == values.end() ? std::nullopt : std::optional(value->second);
      });
    });
  }
}

} // namespace

void substitute_particles(const std::vector<MixedBlock>& blocks, SpectrumFormulas& formulas) {
  Lagrangian& lagrangian = formulas.lagrangian;
  BlockMap map(formulas);
  for (const MixedBlock& block : blocks) {
    map.add(block, block.basis);
  }
  const std::map<Field, FieldPolynomial> forward = map.take_images();
  for (const MixedBlock& block : blocks) {
    map.add(block, block.inverse);
  }
  const std::map<Field, FieldPolynomial> backward = map.take_images();

  GaugeAction gauge(lagrangian);
  Simplifier simplifier(lagrangian.parameters, Simplifier::Orders::truncated);
  std::map<Field, FieldPolynomial> in_components = invert_components(lagrangian, gauge, simplifier);
  lagrangian.in_components = in_components;
  // A field that does not vary adds nothing to the variation of a particle.
  for (const auto& [particle, image] : backward) {
    in_components.try_emplace(particle);
  }
  FieldMap to_components = map_of(in_components, lagrangian);
  const auto simplified = [&](FieldPolynomial polynomial) {
    polynomial.transform([&](const Expr& old) { return simplifier.simplify(old); });
    return polynomial;
  };
  for (const auto& [particle, image] : backward) {
    lagrangian.in_components[particle] = simplified(to_components.substitute(image));
  }

  FieldMap to_particles = map_of(forward, lagrangian);
  for (Component& component : lagrangian.components) {
    component.definition = simplified(to_particles.substitute(component.definition));
  }
  for (LagrangianTerm& term : lagrangian.terms) {
    term.value = at_place(term.place, [&] { return to_particles.substitute(term.value); });
  }
  for (const MixedBlock& block : blocks) {
    lagrangian.mixed_particles.push_back({.place = block.mixing.place});
    rotate_tadpoles(block, lagrangian);
    for (const MixingPlace& place : block.mixing.places) {
      lagrangian.mixed_particles.back().particles.push_back(place.field);
      for (const std::size_t type : lagrangian.fields[place.field].indices) {
        lagrangian.fields.index_types[type].degenerate &= !is_flavour(type, lagrangian.fields);
      }
    }
  }
}

void assign_masses(const MixedBlock& block, SpectrumFormulas& formulas) {
  Lagrangian& lagrangian = formulas.lagrangian;
  for (std::size_t position = 0; position < block.mixing.places.size(); ++position) {
    const MixingPlace& place = block.mixing.places[position];
    Particle& particle = lagrangian.fields.particles[place.field.particle];
    const Positions states = states_in(block, position);
    if (block.goldstone_of.contains(states.front())) {
      lagrangian.declared_masses.erase(place.field.particle);
      continue;
    }
    const Place& where = place.mass.place.source ? place.mass.place : block.mixing.place;
    const bool had_mass = !lagrangian.declared_masses.insert(place.field.particle).second;
    const std::string description = "the mass of " + block.particle_label(states.front());
    std::map<FieldState, Expr> masses;
    for (const std::size_t k : states) {
      masses[block.states[k]] = block.masses[k];
    }
    if (states.size() == 1 && !place.mass.value &&
        !(place.mass.name.empty() && masses.begin()->second.is_zero())) {
      masses.begin()->second = formulas.define(
          place.mass.name.empty() ? formulas.free_name("M" + block.names.particles[states.front()])
                                  : place.mass.name,
          masses.begin()->second, description, where);
    }

    // The mass of the class, in which the other members keep theirs.
    const MixingPlace whole{place.field};
    Indices labels;
    std::vector<IndexDomain> domains;
    for (const std::size_t slot : free_slots(whole, lagrangian.fields)) {
      labels.push_back(lagrangian.fields.leg_indices(place.field, 0)[slot]);
      domains.push_back(lagrangian.domain_of(particle.indices[slot]));
    }
    std::vector<Definition> values;
    for (const FieldState& state : states_of(place.field, {}, lagrangian.fields)) {
      if (!masses.contains(state) && !had_mass) {
        throw Error("one member of '" + particle.name + "' mixes, so the class needs a 'mass'",
                    lagrangian.place_of(place.field));
      }
      Definition& entry = values.emplace_back(
          Definition{{}, masses.contains(state) ? masses[state] : for_state(particle.mass, state)});
      for (const Index label : labels) {
        entry.pattern.push_back(Index::value(state.indices[label.slot()]));
      }
    }
    const bool is_named = states.size() > 1 && !place.mass.name.empty();
    if (is_named && !place.member.empty()) {
      throw Unsupported("the masses of a part of a class cannot have a name", where);
    }
    std::vector<Expr> guesses;
    if (!is_named) {
      guesses = generalisations(values.front().value, labels, lagrangian.parameters);
      guesses.insert(guesses.begin(), place.mass.value.value_or(particle.mass));
      guesses.push_back(particle.mass);
    }
    particle.mass = as_one_formula(
        values, labels, guesses,
        {.name = is_named ? place.mass.name : formulas.free_name("M" + particle.name),
         .description = "the masses of " + particle.name},
        domains, where, formulas);
  }
}

} // namespace nlgf
