// The unitary part of a mix: in closed form for two fields, and else from a numerical problem.

#include "algebra/calculus.h"
#include "algebra/formula.h"
#include "derive/spectrum/block.h"

#include <algorithm>

namespace nlgf {
namespace {

Index from_one(std::size_t position) { return Index::value(static_cast<int>(position) + 1); }

bool all_real(const ExprMatrix& m, SpectrumFormulas& formulas) {
  return std::ranges::all_of(m, [&](const std::vector<Expr>& row) {
    return std::ranges::all_of(row, [&](const Expr& entry) { return formulas.is_real(entry); });
  });
}

} // namespace

void MixedBlock::rotate(const Positions& set, const ChiralPair& by) {
  const Positions all = all_positions(states.size());
  for (const auto side : {&ChiralPair::left, &ChiralPair::right}) {
    const ExprMatrix columns = formulas_->product(submatrix(rotation_.*side, all, set), by.*side);
    for (const std::size_t row : all) {
      for (std::size_t k = 0; k < set.size(); ++k) {
        (rotation_.*side)[row][set[k]] = columns[row][k];
      }
    }
  }
}

ExprMatrix MixedBlock::rotation_matrix(const Expr& angle, const Positions& set) {
  const auto [sine, cosine] = formulas_->sine_and_cosine(
      angle, names.particles[set[0]] + names.particles[set[1]], mixing.place);
  return {{cosine, -sine}, {sine, cosine}};
}

ExprMatrix MixedBlock::rotation_by(const Expr& formula, std::size_t side, const Positions& set) {
  const bool is_named = side < mixing.angles.size() && !mixing.angles[side].value;
  const std::string hand = is_dirac() ? (side == 0 ? "L" : "R") : "";
  const std::string name = is_named
                               ? mixing.angles[side].name
                               : formulas_->free_name("theta" + hand + names.particles[set[0]] +
                                                      names.particles[set[1]]);
  const Expr angle = formulas_->define(name, formula, "the mixing angle of " + list_of(set),
                                       is_named ? mixing.angles[side].place : mixing.place);
  return rotation_matrix(angle, set);
}

void MixedBlock::refuse_input_mass(std::size_t state, const Expr& found) {
  const MixingQuantity& mass = mixing.places[place_of[state]].mass;
  const Complex number = formulas_->number(found);
  throw Error("the mass " + to_string(*input_mass(state)) + " of '" + particle_label(state) +
                  "' is an input, but the Lagrangian does not give it" +
                  (formulas_->lagrangian.parameters.has_defaults(found) && number.real() >= 0
                       ? ": it gives " + std::to_string(kind_ == ParticleKind::fermion
                                                            ? number.real()
                                                            : std::sqrt(number.real()))
                       : ""),
              mass.place.source ? mass.place : mixing.place,
              "write a new name for it in { masses (...) }, or 'solve' for a coupling from the "
              "masses");
}

/// A fermion whose mass comes out negative takes the sign into its field.
void MixedBlock::set_eigenvalue(std::size_t state, const Expr& value, const Positions& set) {
  const std::optional<Expr> input = input_mass(state);
  if (input && formulas_->is_zero(value - eigenvalue_for(*input))) {
    masses[state] = *input;
    return;
  }
  const bool negative = formulas_->is_negative(value);
  if (negative && kind_ != ParticleKind::fermion) {
    throw Error("'" + particle_label(state) + "' is a tachyon: the mass matrix of " + list_of(set) +
                    " has a negative eigenvalue at the default numbers",
                mixing.place, "the vacuum is not a minimum of the potential");
  }
  if (negative) {
    rotate({state}, is_dirac() ? ChiralPair{{{1}}, {{-1}}} : pair_for({{imaginary_unit()}}));
  }
  if (input && !(negative && formulas_->is_zero(value + *input))) {
    refuse_input_mass(state, negative ? -value : value);
  }
  if (input || formulas_->is_zero(value)) {
    masses[state] = input.value_or(0);
  } else {
    masses[state] = kind_ == ParticleKind::fermion ? formulas_->simplify(negative ? -value : value)
                                                   : formulas_->root(value);
  }
}

/// The angle of a real symmetric matrix. It is that of the eigenvector whose mass is an input, or
/// else the one of at most 45 degrees. Nothing if the formula has no value at the default numbers.
std::optional<Expr> MixedBlock::angle_of(const ExprMatrix& symmetric, const Positions& set,
                                         bool squares) {
  const ExprMatrix& m = symmetric;
  for (std::size_t k = 0; k < 2; ++k) {
    const std::optional<Expr> input = input_mass(set[k]);
    if (!input) {
      continue;
    }
    const Expr value = squares ? square_of(*input) : eigenvalue_for(*input);
    const Expr gap = k == 0 ? value - m[1][1] : m[0][0] - value;
    if (formulas_->is_zero((m[0][0] - value) * (m[1][1] - value) - m[0][1] * m[0][1]) &&
        formulas_->number(gap) != 0.0) {
      return function(Function::atan, m[0][1] / gap);
    }
  }
  const Expr gap = m[0][0] - m[1][1];
  if (formulas_->is_zero(gap)) {
    return symbol("Pi") / 4;
  }
  if (formulas_->number(gap) == 0.0) {
    return std::nullopt;
  }
  return function(Function::atan, 2 * m[0][1] / gap) / 2;
}

/// For a hermitian matrix, of which it reads the upper half.
ExprMatrix MixedBlock::with_named_entries(const Positions& set, ExprMatrix m) {
  const std::string letter = kind_ == ParticleKind::fermion ? "M" : "Msq";
  for (std::size_t j = 0; j < set.size(); ++j) {
    for (std::size_t k = j; k < set.size(); ++k) {
      m[j][k] =
          formulas_->abbreviate(letter + names.particles[set[j]] + names.particles[set[k]], m[j][k],
                                "an entry of the mass matrix of " + list_of(set), mixing.place);
      m[k][j] = formulas_->conjugate(m[j][k]);
    }
  }
  return m;
}

/// Jacobi's formulas m11 + t m12 and m22 - t m12 keep the digits of the light state of a seesaw.
bool MixedBlock::rotate_two(const Positions& set, ExprMatrix m) {
  if (kind_ == ParticleKind::fermion && !all_real(m, *formulas_)) {
    return false;
  }
  Expr phase = 1;
  if (!formulas_->is_real(m[0][1])) {
    if (formulas_->number(m[0][1]) == 0.0) {
      return false;
    }
    const Expr modulus = formulas_->root(m[0][1] * m[1][0]);
    phase = formulas_->simplify(m[1][0] / modulus);
    m[0][1] = modulus;
  }
  m = with_named_entries(set, m);
  const std::optional<Expr> angle = angle_of(m, set, false);
  if (!angle) {
    return false;
  }
  ExprMatrix rotation = rotation_by(*angle, 0, set);
  const Expr shift = m[0][1] * rotation[1][0] / rotation[0][0];
  rotation[1][0] *= phase;
  rotation[0][1] *= formulas_->conjugate(phase);
  rotate(set, pair_for(rotation));
  set_eigenvalue(set[0], m[0][0] + shift, set);
  set_eigenvalue(set[1], m[1][1] - shift, set);
  return true;
}

/// The left angle is that of M^T M. The right one and the light mass follow from the heavy state,
/// so that no digits cancel.
bool MixedBlock::rotate_two_dirac(const Positions& set, const ExprMatrix& m) {
  if (!all_real(m, *formulas_)) {
    return false;
  }
  const std::optional<Expr> angle =
      angle_of(formulas_->product(formulas_->adjoint(m), m), set, true);
  if (!angle) {
    return false;
  }
  const auto images = [&](const Expr& sine, const Expr& cosine) {
    return std::array{times(m, {cosine, sine}), times(m, {-sine, cosine})};
  };
  const auto trial = images(function(Function::sin, *angle), function(Function::cos, *angle));
  const auto length = [&](const Column<Expr>& x) {
    return std::norm(formulas_->number(x[0])) + std::norm(formulas_->number(x[1]));
  };
  const std::size_t heavy = length(trial[1]) > length(trial[0]) ? 1 : 0;
  if (formulas_->number(trial.at(heavy)[heavy]) == 0.0) {
    return false;
  }
  const ExprMatrix left = rotation_by(*angle, 0, set);
  const Column<Expr> image = images(left[1][0], left[0][0]).at(heavy);
  const ExprMatrix right = rotation_by(
      function(Function::atan, heavy == 0 ? image[1] / image[0] : -image[0] / image[1]), 1, set);
  rotate(set, {left, right});
  const Expr heavy_mass = right[0][heavy] * image[0] + right[1][heavy] * image[1];
  set_eigenvalue(set[heavy], heavy_mass, set);
  set_eigenvalue(set[1 - heavy], determinant(m) / heavy_mass, set);
  return true;
}

/// An eigenvector whose eigenvalue is known follows from linear equations.
bool MixedBlock::split_off_input(const Positions& set, const ExprMatrix& matrix) {
  constexpr std::size_t largest = 4;
  const auto known =
      std::ranges::find_if(set, [&](std::size_t k) { return input_mass(k) != std::nullopt; });
  if (known == set.end() || kind_ == ParticleKind::fermion || set.size() > largest) {
    return false;
  }
  const auto position = static_cast<std::size_t>(known - set.begin());
  const ExprMatrix m = with_named_entries(set, matrix);
  ExprMatrix shifted = m;
  FrameNames own{.place = names.place};
  for (std::size_t k = 0; k < set.size(); ++k) {
    shifted[k][k] -= eigenvalue_for(*input_mass(*known));
    own.fields.push_back(names.fields[set[k]]);
    own.particles.push_back(names.particles[set[k]]);
  }
  const ExprMatrix unit = unit_matrix(set.size());
  const auto direction = null_directions(shifted, {position}, unit, *formulas_);
  if (!direction) {
    return false;
  }
  ExprMatrix frame = orthonormal_frame(unit, *direction, own, *formulas_);
  for (std::size_t j = 0; j < set.size(); ++j) {
    for (std::size_t k = 0; k < set.size(); ++k) {
      frame[j][k] = formulas_->abbreviate("E" + own.particles[j] + own.particles[k], frame[j][k],
                                          "a part of the mixing of " + list_of(set), mixing.place);
    }
  }
  rotate(set, pair_for(frame));
  masses[*known] = *input_mass(*known);
  const Positions others = all_positions(set.size(), {position});
  const ExprMatrix rest = submatrix(frame, all_positions(set.size()), others);
  Positions remaining = set;
  std::erase(remaining, *known);
  diagonalise(remaining, formulas_->product(formulas_->product(formulas_->adjoint(rest), m), rest));
  return true;
}

void MixedBlock::diagonalise_numerically(const Positions& set, const ExprMatrix& m) {
  using enum Diagonalisation::Kind;
  const std::size_t size = set.size();
  const auto range = static_cast<int>(size);
  const MixingPlace& first = mixing.places[place_of[set.front()]];
  const Spectrum& fields = formulas_->lagrangian.fields;
  // One whole class has the results themselves as its mass and its mixing matrix.
  const bool is_class =
      mixing.places.size() == 1 && size == states.size() && first.member.empty() &&
      !fields[first.field].indices.empty() &&
      formulas_->lagrangian.domain_of(fields[first.field].indices[0]).range == range;
  const IndexDomain domain = is_class
                                 ? formulas_->lagrangian.domain_of(fields[first.field].indices[0])
                                 : IndexDomain{{}, range};
  const std::string stem = is_class ? fields[first.field].name : names.particles[set.front()];
  const bool real = kind_ != ParticleKind::fermion && all_real(m, *formulas_);

  Diagonalisation problem{kind_ != ParticleKind::fermion ? hermitian
                          : is_real_                     ? symmetric
                                                         : general,
                          m};
  const std::string mass = is_class && !first.mass.name.empty()
                               ? std::exchange(mixing.places.front().mass.name, "")
                               : formulas_->free_name("m" + stem);
  formulas_->define({.name = mass, .description = "the masses of " + list_of(set) + ", ascending"},
                    {domain}, mixing.place);
  problem.mass = symbol(mass, {Index::leg(1, 0, range)});
  std::vector<std::string> matrices;
  for (const char* letter : is_dirac() ? std::vector{"U", "V"} : std::vector{"U"}) {
    matrices.push_back(is_class && !is_dirac() && !mixing.matrices.empty()
                           ? std::exchange(mixing.matrices, {}).front().name
                           : formulas_->free_name(letter + stem));
    formulas_->define({.name = matrices.back(),
                       .complex = !real,
                       .matrix = real ? MatrixKind::orthogonal : MatrixKind::unitary,
                       .description = "diagonalises the mass matrix of " + list_of(set)},
                      {domain, domain}, mixing.place);
    problem.mixings.push_back(
        symbol(matrices.back(), {Index::leg(1, 0, range), Index::leg(1, 1, range)}));
  }
  formulas_->lagrangian.parameters.diagonalisations.push_back(std::move(problem));
  formulas_->forget();

  const auto entry = [&](const std::string& matrix, std::size_t eigenstate, std::size_t field) {
    return symbol(matrix, {from_one(eigenstate), from_one(field)});
  };
  Matrix<double> overlaps(size, std::vector<double>(size));
  try {
    for (std::size_t k = 0; k < size * size; ++k) {
      for (const std::string& matrix : matrices) {
        overlaps[k / size][k % size] +=
            std::norm(formulas_->number(entry(matrix, k % size, k / size)));
      }
    }
  } catch (const Error& error) {
    if (std::string_view(error.what()).find("negative") == std::string_view::npos) {
      throw;
    }
    throw Error("there is a tachyon: the mass matrix of " + list_of(set) +
                    " has a negative eigenvalue at the default numbers",
                mixing.place, "the vacuum is not a minimum of the potential");
  }
  // Within a class the masses ascend.
  Positions eigenstates = nearest_columns(overlaps);
  for (std::size_t begin = 0, end = 0; begin < size; begin = end) {
    while (end < size && place_of[set[end]] == place_of[set[begin]]) {
      ++end;
    }
    std::ranges::sort(std::span(eigenstates).subspan(begin, end - begin));
  }
  ChiralPair by{ExprMatrix(size), ExprMatrix(size)};
  for (std::size_t k = 0; k < size * size; ++k) {
    by.left[k / size].push_back(
        formulas_->conjugate(entry(matrices.back(), eigenstates[k % size], k / size)));
    by.right[k / size].push_back(entry(matrices.front(), eigenstates[k % size], k / size));
  }
  rotate(set, is_dirac() ? by : pair_for(by.left));
  for (std::size_t k = 0; k < size; ++k) {
    // Even where it is an input, the mass is that of the matrix, so that the two always agree.
    masses[set[k]] = symbol(mass, {from_one(eigenstates[k])});
    if (const std::optional<Expr> input = input_mass(set[k]);
        input && !formulas_->is_zero(masses[set[k]] - *input)) {
      refuse_input_mass(set[k], eigenvalue_for(masses[set[k]]));
    }
  }
}

/// `m` is the mass matrix of the states of `set`.
void MixedBlock::diagonalise(const Positions& set, const ExprMatrix& m) {
  for (const Positions& positions : connected_sets(m, all_positions(set.size()), *formulas_)) {
    Positions part;
    for (const std::size_t k : positions) {
      part.push_back(set[k]);
    }
    const ExprMatrix own = submatrix(m, positions, positions);
    const bool is_given = std::ranges::any_of(
        given_, [&](const Positions& given) { return std::ranges::count(given, part[0]) != 0; });
    if (part.size() > 1 && is_given) {
      throw Error("the angle or matrix that is an input leaves '" + particle_label(part[0]) +
                      "' mixed with '" + particle_label(part[1]) + "'",
                  mixing.place,
                  "write a new name for it, or 'solve' for a coupling from the masses");
    }
    if (part.size() == 1 && formulas_->is_real(own[0][0])) {
      set_eigenvalue(part[0], own[0][0], part);
      continue;
    }
    const bool is_done = part.size() == 2
                             ? (is_dirac() ? rotate_two_dirac(part, own) : rotate_two(part, own))
                             : part.size() > 2 && split_off_input(part, own);
    if (!is_done) {
      diagonalise_numerically(part, own);
    }
  }
}

/// The angles and matrices that the statement names, and that no step has derived by the way.
void MixedBlock::define_named_results() {
  const ParameterTable& parameters = formulas_->lagrangian.parameters;
  for (std::size_t side = 0; side < mixing.angles.size(); ++side) {
    const MixingQuantity& angle = mixing.angles[side];
    const Parameter* known = parameters.find(angle.name);
    if (angle.value && given_.empty()) {
      throw Unsupported("one angle is an input and the other is not, which needs two masses that "
                        "are inputs, and a zero in the mass matrix",
                        angle.place);
    }
    if (angle.value || (known != nullptr && known->role == ParameterRole::derived)) {
      continue;
    }
    const ExprMatrix& map = side == 0 ? basis.left : basis.right;
    if (states.size() != 2 || !formulas_->is_real(map[1][0] * formulas_->conjugate(map[0][0])) ||
        formulas_->number(map[0][0]) == 0.0) {
      throw Error("no one angle describes this mixing", angle.place,
                  "leave it out, or name a matrix: { mixing R }");
    }
    formulas_->define(angle.name,
                      function(Function::atan, formulas_->simplify(map[1][0] / map[0][0])),
                      "the mixing angle of " + list_of({0, 1}), angle.place);
  }
  for (std::size_t side = 0; side < mixing.matrices.size(); ++side) {
    const MixingQuantity& matrix = mixing.matrices[side];
    if (matrix.value) {
      continue;
    }
    const ExprMatrix rows =
        formulas_->adjoint(submatrix(side == 0 ? rotation_.left : rotation_.right, open_, open_));
    Parameter parameter{.name = matrix.name,
                        .description = "the mixing matrix of " + list_of(open_)};
    for (std::size_t k = 0; k < rows.size() * rows.size(); ++k) {
      parameter.definitions.push_back({{from_one(k / rows.size()), from_one(k % rows.size())},
                                       rows[k / rows.size()][k % rows.size()]});
    }
    const IndexDomain domain{{}, static_cast<int>(rows.size())};
    formulas_->define(std::move(parameter), {domain, domain}, matrix.place);
  }
}

void MixedBlock::diagonalise() {
  const std::size_t size = states.size();
  const std::string fields = list_of(all_positions(size));
  const bool is_fermion = kind_ == ParticleKind::fermion;
  for (const auto side : {&ChiralPair::left, &ChiralPair::right}) {
    if (metric_.*side != unit_matrix(size) && (side == &ChiralPair::left || is_dirac())) {
      const std::string letter = is_dirac() ? (side == &ChiralPair::left ? "KL" : "KR") : "K";
      record("Kinetic matrix of " + fields, letter, metric_.*side, names.fields, names.fields);
    }
  }
  record("Mass matrix of " + fields, is_fermion ? "M" : "Msq", field_masses_, names.fields,
         names.fields);

  Positions physical = open_;
  std::erase_if(physical, [&](std::size_t k) { return goldstone_of.contains(k); });
  diagonalise(physical, submatrix(mass_matrix(), physical, physical));
  for (const std::size_t k : all_positions(size, open_)) {
    if (input_mass(k).value_or(0) != 0) {
      refuse_input_mass(k, 0);
    }
  }

  std::vector<std::string> particles;
  for (std::size_t k = 0; k < size; ++k) {
    particles.push_back(particle_label(k));
  }
  for (const auto side : {&ChiralPair::left, &ChiralPair::right}) {
    if (side == &ChiralPair::right && !is_dirac()) {
      basis = pair_for(basis.left);
      inverse = pair_for(inverse.left);
      break;
    }
    const std::string hand = is_dirac() ? (side == &ChiralPair::left ? "L" : "R") : "";
    const auto name_entries = [&](ExprMatrix& matrix, const std::string& letter) {
      for (std::size_t k = 0; k < size * size; ++k) {
        Expr& entry = matrix[k / size][k % size];
        entry =
            formulas_->abbreviate(letter + names.particles[k / size] + names.particles[k % size],
                                  entry, "a part of the mixing of " + fields, mixing.place);
      }
    };
    basis.*side = formulas_->product(frame_.*side, rotation_.*side);
    record("Mixing: each field is the sum of R(field, particle) times the particles", "R" + hand,
           basis.*side, names.fields, particles);
    name_entries(basis.*side, "R" + hand);
    inverse.*side = metric_.*side == unit_matrix(size)
                        ? formulas_->adjoint(basis.*side)
                        : formulas_->product(
                              formulas_->adjoint(rotation_.*side),
                              formulas_->product(formulas_->adjoint(frame_.*side), metric_.*side));
    name_entries(inverse.*side, "Rinv" + hand);
  }
  define_named_results();
}

} // namespace nlgf
