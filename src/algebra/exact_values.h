#pragma once

#include "algebra/parameter_values.h"
#include "algebra/point.h"

namespace nlgf {

/// The values of the atoms at an `ExactPoint`.
///
/// Only half of the residues have a real root, and few matrices have eigenvalues. So the
/// constructor draws the inputs again until the derived parameters have the values that they need.
class ExactValues final : public ParameterValues<ExactComplex> {
public:
  ExactValues(const ParameterTable& parameters, PointOptions options);

  [[nodiscard]] bool has_unsolved_mixing() const { return has_unsolved_mixing_; }

  /// A derived atom whose roots should be real, or whose mass matrix should have a solution.
  struct Requirement {
    AtomId atom{};
    std::set<AtomId> inputs;
    /// One draw in so many meets it.
    double odds = 2;
  };

private:
  [[nodiscard]] ExactComplex number(const Rational& fraction) const override {
    return Modular(fraction);
  }
  ExactComplex input_value(AtomId id, const Parameter* parameter) override;
  ExactComplex conjugate_value(AtomId id) override;
  ExactComplex root_of_integer(std::int64_t integer) override;
  ExactComplex function_value(AtomId id) override;
  [[nodiscard]] bool solves_mixings() const override { return options_.solve_mixings; }
  std::optional<MassBasis<ExactComplex>>
  mass_basis(const MassMatrix<ExactComplex>& matrix) override;
  Matrix<ExactComplex> unitary_matrix(AtomId matrix, const Parameter& parameter) override;

  std::uint64_t seed_of(AtomId input);
  /// The root of `x` that the atom `user` needs.
  ExactComplex root_of(ExactComplex x, AtomId user);
  /// exp(i angle).
  ExactComplex phase_of(const Expr& angle, int depth = 0);
  /// That of asin, acos or atan, or of half of it.
  ExactComplex phase_of_inverse(AtomId id, bool halved);

  // The search, in exact_search.cpp.
  void meet_requirements();
  Requirement requirement_for(AtomId id);
  bool is_met(const Requirement& requirement);
  bool redraw_until_met(const Requirement& requirement, const std::vector<Requirement>& earlier);

  PointOptions options_;
  /// How often each input was drawn again.
  std::map<AtomId, std::uint64_t> redraws_;
  /// What the last evaluation read, and the atoms at which a root or a solution was missing.
  std::set<AtomId> inputs_read_;
  std::set<AtomId> misses_;
  /// The misses that no draw could mend.
  std::set<AtomId> waived_;
  bool has_unsolved_mixing_ = false;
};

} // namespace nlgf
