#pragma once

#include "derive/spectrum/goldstones.h"
#include "derive/spectrum/unknowns.h"

namespace nlgf {

/// A matrix for the left-handed parts of fermions and one for the right-handed. Bosons have the
/// same twice, and Majorana fermions a matrix and its conjugate.
struct ChiralPair {
  ExprMatrix left;
  ExprMatrix right;
};

/// The fields of one `mix`, on their way to mass eigenstates: fields = frame * rotation *
/// particles. The frame makes the kinetic terms canonical, and splits off what is massless by
/// symmetry. The rotation is unitary.
///
/// block.cpp has the frame, conditions.cpp what inputs demand, and rotation.cpp the rest.
class MixedBlock {
public:
  /// Finds the frame, and takes the rotation if that is an input.
  MixedBlock(Mixing own, const QuadraticForm& form, const std::vector<GoldstoneTerms>& goldstones,
             Unknowns& unknowns, SpectrumFormulas& formulas);

  /// What the masses and angles that are inputs demand of the unknowns.
  std::vector<Condition> conditions();
  /// Derives all else, once the unknowns are solved.
  void diagonalise();

  Mixing mixing;
  /// The flavours of each place in turn, and the place of each.
  std::vector<FieldState> states;
  Positions place_of;
  FrameNames names;
  /// The vector of each state that is a Goldstone boson.
  std::map<std::size_t, Field> goldstone_of;
  /// After `diagonalise`: one for each state, the matrices of fields = basis * particles, and of
  /// particles = inverse * fields.
  std::vector<Expr> masses;
  ChiralPair basis;
  ChiralPair inverse;

  [[nodiscard]] ParticleKind kind() const { return kind_; }
  /// The particle of a state, as --spectrum shows it.
  [[nodiscard]] std::string particle_label(std::size_t state) const;

private:
  [[nodiscard]] bool is_dirac() const { return kind_ == ParticleKind::fermion && !is_real_; }
  [[nodiscard]] std::optional<Expr> input_mass(std::size_t state) const;
  /// What the mass matrix has for a mass: that of a fermion, and the square for a boson.
  [[nodiscard]] Expr eigenvalue_for(const Expr& mass) const;
  [[nodiscard]] std::string list_of(const Positions& set) const;
  [[nodiscard]] ChiralPair pair_for(ExprMatrix left) const;

  Positions read_kinetic_terms(const QuadraticForm& form);
  Positions massless_vectors();
  void find_frame(const Positions& massless, const std::vector<GoldstoneTerms>& goldstones);
  [[nodiscard]] std::size_t given_size() const;
  void take_given_rotation();
  /// With the solutions so far. At tree level the tadpoles are 0.
  ExprMatrix solved_field_masses(bool tree_level);
  ExprMatrix in_frame(const ExprMatrix& m);
  /// In the basis so far, at tree level.
  ExprMatrix mass_matrix();

  std::vector<Condition> conditions_for_given(const Positions& set, const ExprMatrix& m);
  bool take_angle_from_entry(const Positions& set, const ExprMatrix& m);
  bool take_second_angle(const Positions& set, const ExprMatrix& m);
  Condition determinant_condition(const Positions& set, std::size_t state, const ExprMatrix& m);

  void rotate(const Positions& set, const ChiralPair& by);
  /// Declares the angle of one side, and returns its rotation.
  ExprMatrix rotation_by(const Expr& formula, std::size_t side, const Positions& set);
  ExprMatrix rotation_matrix(const Expr& angle, const Positions& set);
  void diagonalise(const Positions& set, const ExprMatrix& m);
  void set_eigenvalue(std::size_t state, const Expr& value, const Positions& set);
  std::optional<Expr> angle_of(const ExprMatrix& symmetric, const Positions& set, bool squares);
  ExprMatrix with_named_entries(const Positions& set, ExprMatrix m);
  bool rotate_two(const Positions& set, ExprMatrix m);
  bool rotate_two_dirac(const Positions& set, const ExprMatrix& m);
  bool split_off_input(const Positions& set, const ExprMatrix& matrix);
  void diagonalise_numerically(const Positions& set, const ExprMatrix& m);
  [[noreturn]] void refuse_input_mass(std::size_t state, const Expr& found);
  void define_named_results();
  void record(const std::string& heading, const std::string& letter, const ExprMatrix& matrix,
              const std::vector<std::string>& rows, const std::vector<std::string>& columns);

  Unknowns* unknowns_;
  SpectrumFormulas* formulas_;
  ParticleKind kind_;
  bool is_real_;
  ChiralPair metric_;
  /// Of the fields.
  ExprMatrix field_masses_;
  ChiralPair frame_;
  ChiralPair rotation_;
  /// The states that the rotation acts on.
  Positions open_;
  /// The sets of them whose rotation is known before the unknowns are solved.
  std::vector<Positions> given_;
};

} // namespace nlgf
