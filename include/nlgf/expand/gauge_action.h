#pragma once

#include "nlgf/expand/theory.h"

namespace nlgf {

class Simplifier;

/// How the gauge groups act on fields: delta x = i g alpha^a T^a x, and
/// delta A = del alpha + i g [alpha, A].
class GaugeAction {
public:
  explicit GaugeAction(Theory& theory);

  /// i T^a on each field in turn. A symbolic group takes the index `adjoint`, and 0 for `a`.
  FieldPolynomial rotated(const FieldPolynomial& polynomial, const Group& group, std::size_t a,
                          Index adjoint);
  FieldPolynomial covariant_derivative(const FieldPolynomial& polynomial, LorentzLabel mu);
  FieldPolynomial field_strength(Field potential, const Indices& adjoint, LorentzLabel mu,
                                 LorentzLabel nu);

  /// Finds the variation of each particle from those of the components. The functions below need
  /// it.
  void solve_for_particles(Simplifier& simplifier);
  /// With the parameters of the groups, which stand first in each monomial.
  FieldPolynomial variation(const FieldPolynomial& polynomial);
  /// The same without the imaginary generators of SU(N). They are commutators of the real ones,
  /// so what this leaves invariant is invariant.
  FieldPolynomial generating_variation(const FieldPolynomial& polynomial);
  /// In particles, and with their ghosts for the parameters.
  FieldPolynomial ghost_variation(const FieldPolynomial& polynomial);
  /// The variations of the components, less what follows from those of the particles. All vanish
  /// if the components are orthogonal sums of particles.
  std::vector<std::pair<const Multiplet*, FieldPolynomial>> inconsistencies();

private:
  enum class Groups : std::uint8_t { all, written_out, symbolic };

  FieldMap& generator_map(const Group& group, std::size_t a);
  [[nodiscard]] std::optional<FieldPolynomial> colour_rotation(Field field,
                                                               const Group& group) const;
  [[nodiscard]] std::optional<FieldPolynomial> written_rotation(Field field, const Group& group,
                                                                std::size_t a) const;
  /// The sum of g x^a (i T^a polynomial), where x are the potentials, or else the parameters.
  FieldPolynomial transformed(const FieldPolynomial& polynomial, std::optional<LorentzLabel> mu,
                              Groups which);
  /// What the groups that are written out do to a component, and the gradient for a gauge field.
  FieldPolynomial written_variation(Field field);
  [[nodiscard]] FieldPolynomial real_generators_of(FieldPolynomial change) const;
  void expect_no_members(const FieldPolynomial& polynomial);
  [[nodiscard]] FieldPolynomial formal_field(Field field) const;

  Theory* theory_;
  std::map<std::pair<const Group*, std::size_t>, FieldMap> generators_;
  /// The particles that are part of a charged multiplet.
  std::optional<std::set<std::uint16_t>> members_;
  std::map<Field, FieldPolynomial> component_variations_;
  std::map<Field, FieldPolynomial> particle_variations_;
  FieldMap variation_;
  FieldMap real_variation_;
  FieldMap to_ghosts_;
};

/// With each fermion chain that has no projector written as left plus right.
FieldPolynomial with_chiralities(const FieldPolynomial& polynomial);

} // namespace nlgf
