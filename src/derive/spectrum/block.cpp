#include "derive/spectrum/block.h"

#include "algebra/calculus.h"
#include "base/strings.h"
#include "derive/spectrum/constant_states.h"

#include <algorithm>

namespace nlgf {
namespace {

/// A name for a state that can be part of that of a parameter.
std::string plain_name(const FieldState& state, const Spectrum& spectrum) {
  const Particle& particle = spectrum[state.field];
  const std::vector<FieldState> all = states_of(state.field, {}, spectrum);
  if (particle.members.size() == all.size() && !state.field.anti) {
    return particle.members[static_cast<std::size_t>(std::ranges::find(all, state) - all.begin())]
        .name;
  }
  std::string name = state_name(state, spectrum.name(state.field), spectrum);
  if (const std::size_t tilde = name.find('~'); tilde != std::string::npos) {
    name.replace(tilde, 1, "bar");
  }
  std::erase_if(name, [](char c) { return c == '[' || c == ']' || c == ','; });
  return name;
}

} // namespace

MixedBlock::MixedBlock(Mixing own, const QuadraticForm& form,
                       const std::vector<GoldstoneTerms>& goldstones, Unknowns& unknowns,
                       SpectrumFormulas& formulas)
    : mixing(std::move(own)), unknowns_(&unknowns), formulas_(&formulas),
      kind_(formulas.lagrangian.fields[mixing.places.front().field].kind),
      is_real_(formulas.lagrangian.fields[mixing.places.front().field].self_conjugate) {
  const Spectrum& fields = formulas.lagrangian.fields;
  names.place = mixing.place;
  for (std::size_t k = 0; k < mixing.places.size(); ++k) {
    const MixingPlace& place = mixing.places[k];
    for (const FieldState& state : states_of(place.field, place.member, fields)) {
      states.push_back(state);
      place_of.push_back(k);
      names.fields.push_back(state_name(state, place.field_name, fields));
      names.particles.push_back(plain_name(state, fields));
    }
  }
  if (constexpr std::size_t largest = 24; states.size() > largest) {
    throw TooLarge("a mix has at most " + std::to_string(largest) + " fields, with their flavours",
                   mixing.place);
  }
  masses.resize(states.size());
  rotation_ = pair_for(unit_matrix(states.size()));
  field_masses_ = form.mass_matrix(states);
  find_frame(read_kinetic_terms(form), goldstones);
  take_given_rotation();
}

std::string MixedBlock::particle_label(std::size_t state) const {
  const Spectrum& fields = formulas_->lagrangian.fields;
  return state_name(states[state], fields.name(states[state].field), fields);
}

std::optional<Expr> MixedBlock::input_mass(std::size_t state) const {
  const std::optional<Expr>& mass = mixing.places[place_of[state]].mass.value;
  if (!mass) {
    return std::nullopt;
  }
  // An entry of a list, such as the top's among the quarks', has a name of its own.
  const Expr value = for_state(*mass, states[state]);
  const auto id = value.to_atom();
  const ParameterTable& parameters = formulas_->lagrangian.parameters;
  const bool is_entry = id && atom(*id).kind == AtomKind::parameter && !atom(*id).indices.empty() &&
                        parameters.find(atom(*id).name)->role == ParameterRole::derived;
  const std::optional<Expr> entry = is_entry ? parameters.definition_of(atom(*id)) : std::nullopt;
  return entry && (entry->to_atom() || entry->is_zero()) ? *entry : value;
}

Expr MixedBlock::eigenvalue_for(const Expr& mass) const {
  return kind_ == ParticleKind::fermion ? mass : square_of(mass);
}

std::string MixedBlock::list_of(const Positions& set) const {
  std::vector<std::string> list;
  for (const std::size_t state : set) {
    list.push_back(names.fields[state]);
  }
  return joined(list, ", ");
}

ChiralPair MixedBlock::pair_for(ExprMatrix left) const {
  ExprMatrix right = kind_ == ParticleKind::fermion && is_real_ ? formulas_->conjugate(left) : left;
  return {std::move(left), std::move(right)};
}

/// Returns the fermions that lack one chirality, which must stay massless.
Positions MixedBlock::read_kinetic_terms(const QuadraticForm& form) {
  metric_ = {form.kinetic_matrix(states, Chirality::left),
             form.kinetic_matrix(states, Chirality::right)};
  for (ExprMatrix* matrix : {&metric_.left, &metric_.right}) {
    for (std::vector<Expr>& row : *matrix) {
      for (Expr& entry : row) {
        if (unknowns_->is_open(formulas_->truncated(entry, 0))) {
          throw Unsupported("a kinetic term of " + list_of(all_positions(states.size())) +
                                " contains an unknown",
                            mixing.place);
        }
        entry = formulas_->simplify(
            formulas_->lagrangian.without_tadpoles(unknowns_->with_solutions(entry)));
      }
    }
  }
  Positions halves;
  for (std::size_t k = 0; k < states.size(); ++k) {
    Expr& left = metric_.left[k][k];
    Expr& right = metric_.right[k][k];
    if (left.is_zero() && right.is_zero()) {
      throw Error("the kinetic matrix is singular: '" + names.fields[k] + "' has no kinetic term",
                  mixing.place);
    }
    if (left.is_zero() || right.is_zero()) {
      (left.is_zero() ? left : right) = 1;
      halves.push_back(k);
    }
  }
  return halves;
}

/// The mass matrix of vectors is not negative, so its rank is that of its largest regular principal
/// minor. The places that have a mass, and the later ones, are the first to be tried for it.
Positions MixedBlock::massless_vectors() {
  Positions order = all_positions(states.size());
  std::ranges::reverse(order);
  std::stable_partition(order.begin(), order.end(), [&](std::size_t k) {
    return mixing.places[place_of[k]].mass.value.value_or(0) != 0 ||
           !mixing.places[place_of[k]].mass.name.empty();
  });
  Positions massive;
  for (const std::size_t k : order) {
    massive.push_back(k);
    if (input_mass(k) == Expr(0) ||
        formulas_->is_zero(determinant(submatrix(field_masses_, massive, massive)))) {
      massive.pop_back();
    }
  }
  return all_positions(states.size(), massive);
}

void MixedBlock::find_frame(const Positions& massless,
                            const std::vector<GoldstoneTerms>& goldstones) {
  const std::size_t size = states.size();
  Positions free;
  Positions zeros = massless;
  for (std::size_t k = 0; k < size; ++k) {
    const bool is_zero = input_mass(k) == Expr(0);
    if (states[k].indices.empty() &&
        (is_zero || (!input_mass(k) && mixing.places[place_of[k]].mass.name.empty()))) {
      free.push_back(k);
    }
    if (is_zero && kind_ == ParticleKind::fermion && std::ranges::count(zeros, k) == 0) {
      zeros.push_back(k);
    }
  }
  std::ranges::sort(zeros);
  if (kind_ == ParticleKind::vector) {
    zeros = massless_vectors();
  }

  std::array<KnownDirections, 2> known;
  if (kind_ == ParticleKind::scalar) {
    std::vector<Field> vectors;
    known[0] =
        goldstone_directions(goldstones, states, free, metric_.left, names, *formulas_, vectors);
    for (std::size_t k = 0; k < vectors.size(); ++k) {
      goldstone_of[known[0].places[k]] = vectors[k];
    }
  }
  if (given_size() == size) {
    known = {};
    zeros.clear();
  }
  for (std::size_t side = 0; side < (is_dirac() ? 2U : 1U) && !zeros.empty(); ++side) {
    const ExprMatrix m =
        side == 0 ? solved_field_masses(true) : formulas_->adjoint(solved_field_masses(true));
    const auto directions =
        null_directions(m, zeros, side == 0 ? metric_.left : metric_.right, *formulas_);
    if (!directions) {
      throw Error("the mass matrix of " + list_of(all_positions(size)) +
                      " has no massless states in the places of " + list_of(zeros),
                  mixing.place,
                  massless.empty() ? "give each massive particle the name of its mass"
                                   : "a fermion that lacks one chirality cannot get a Dirac mass");
    }
    known.at(side) = *directions;
  }
  open_ = all_positions(size, known[0].places);
  if (kind_ == ParticleKind::scalar && size > 2 && given_size() == 0 &&
      metric_.left == unit_matrix(size) && size == mixing.places.size()) {
    add_constant_states(known[0], solved_field_masses(true), *formulas_);
  }
  frame_ = pair_for(orthonormal_frame(metric_.left, known[0], names, *formulas_));
  if (is_dirac()) {
    frame_.right = orthonormal_frame(metric_.right, known[1], names, *formulas_);
  }
}

/// The size of the rotation that the inputs give, or 0.
std::size_t MixedBlock::given_size() const {
  const auto is_input = [](const MixingQuantity& one) { return one.value.has_value(); };
  if (!mixing.angles.empty() && std::ranges::all_of(mixing.angles, is_input)) {
    return 2;
  }
  if (std::ranges::none_of(mixing.matrices, is_input)) {
    return 0;
  }
  const ParameterTable& parameters = formulas_->lagrangian.parameters;
  const Parameter* first = parameters.find(mixing.matrices.front().name);
  if (!std::ranges::all_of(mixing.matrices, is_input) ||
      first->ranges != parameters.find(mixing.matrices.back().name)->ranges) {
    throw Error("the two matrices must be both derived, or both inputs and of one size",
                mixing.matrices.front().place);
  }
  return static_cast<std::size_t>(first->ranges.front());
}

void MixedBlock::take_given_rotation() {
  const std::size_t size = given_size();
  if (size == 0) {
    return;
  }
  const std::vector<MixingQuantity>& inputs =
      mixing.angles.empty() ? mixing.matrices : mixing.angles;
  if (size != open_.size()) {
    throw Error("this rotates " + std::to_string(size) + " fields, and the mix has " +
                    std::to_string(states.size()) +
                    (open_.size() == states.size()
                         ? ""
                         : ", or " + std::to_string(open_.size()) + " without the massless ones"),
                inputs.front().place);
  }
  std::vector<ExprMatrix> sides;
  for (const MixingQuantity& input : inputs) {
    if (!mixing.angles.empty()) {
      sides.push_back(rotation_matrix(*input.value, open_));
      continue;
    }
    ExprMatrix matrix(size);
    for (std::size_t k = 0; k < size * size; ++k) {
      matrix[k / size].push_back(
          symbol(input.name, {Index::value(static_cast<int>(k / size) + 1),
                              Index::value(static_cast<int>(k % size) + 1)}));
    }
    sides.push_back(formulas_->adjoint(matrix));
  }
  if (kind_ != ParticleKind::fermion && is_real_ &&
      formulas_->conjugate(sides.front()) != sides.front()) {
    throw Error("real fields need a real rotation", inputs.front().place);
  }
  rotate(open_, is_dirac() ? ChiralPair{sides.front(), sides.back()} : pair_for(sides.front()));
  given_.push_back(open_);
}

ExprMatrix MixedBlock::solved_field_masses(bool tree_level) {
  ExprMatrix m = field_masses_;
  for (std::vector<Expr>& row : m) {
    for (Expr& entry : row) {
      entry = unknowns_->with_solutions(entry);
      if (tree_level) {
        entry = formulas_->lagrangian.without_tadpoles(entry);
      }
    }
  }
  return m;
}

ExprMatrix MixedBlock::in_frame(const ExprMatrix& m) {
  // What was split off is massless, whatever the formulas look like.
  const Positions all = all_positions(states.size());
  const ExprMatrix part = formulas_->product(
      formulas_->product(formulas_->adjoint(submatrix(frame_.right, all, open_)), m),
      submatrix(frame_.left, all, open_));
  ExprMatrix whole(all.size(), std::vector<Expr>(all.size()));
  for (std::size_t j = 0; j < open_.size(); ++j) {
    for (std::size_t k = 0; k < open_.size(); ++k) {
      whole[open_[j]][open_[k]] = part[j][k];
    }
  }
  return whole;
}

ExprMatrix MixedBlock::mass_matrix() {
  const ExprMatrix m = in_frame(solved_field_masses(true));
  return formulas_->product(formulas_->product(formulas_->adjoint(rotation_.right), m),
                            rotation_.left);
}

void MixedBlock::record(const std::string& heading, const std::string& letter,
                        const ExprMatrix& matrix, const std::vector<std::string>& rows,
                        const std::vector<std::string>& columns) {
  SpectrumStep step{heading};
  for (std::size_t j = 0; j < rows.size(); ++j) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const Expr entry =
          formulas_->lagrangian.without_tadpoles(unknowns_->with_solutions(matrix[j][k]));
      if (!formulas_->is_zero(entry)) {
        step.entries.push_back({letter, formulas_->simplify(entry), rows[j], columns[k]});
      }
    }
  }
  formulas_->lagrangian.spectrum_steps.push_back(std::move(step));
}

} // namespace nlgf
