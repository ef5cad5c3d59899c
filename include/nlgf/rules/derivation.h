#pragma once

#include "nlgf/algebra/simplifier.h"
#include "nlgf/expand/lagrangian.h"
#include "nlgf/rules/compile.h"

namespace nlgf {

/// A model on its way from the file to the rules.
class Derivation {
public:
  Derivation(const std::shared_ptr<const Source>& source, const CompileOptions& options);
  Derivation(const Derivation&) = delete;
  Derivation& operator=(const Derivation&) = delete;

  Theory theory;
  std::vector<LagrangianTerm> terms;
  std::vector<GaugeFixing> fixings;
  Simplifier simplifier;
  /// The variation of each particle, with ghosts, simplified.
  FieldMap variation;

  [[nodiscard]] FieldPolynomial simplified(FieldPolynomial polynomial);
  /// With the tadpoles at 0.
  [[nodiscard]] FieldPolynomial at_tree_level(FieldPolynomial polynomial) const;
  /// The sum of the terms, in particles.
  FieldPolynomial invariant_lagrangian(bool with_tadpoles, std::size_t max_legs);
  /// Gives each particle its charge under the first massless neutral vector field. Masses must be
  /// known.
  void derive_charges(const std::function<void(const std::string&)>& note);
};

/// A term that lacks a symmetry.
struct SymmetryFault {
  Place place;
  /// Names the term and the remainder.
  std::string message;
};

/// The terms whose change is no total derivative, unless they make up for each other.
std::vector<SymmetryFault>
symmetry_faults(const std::vector<LagrangianTerm>& terms, Derivation& derivation,
                const std::string& failure,
                const std::function<FieldPolynomial(const FieldPolynomial&)>& change_of);
std::vector<SymmetryFault> anomaly_faults(Derivation& derivation);
std::vector<SymmetryFault> nilpotency_faults(Derivation& derivation);
std::vector<SymmetryFault> brst_faults(Derivation& derivation);
std::vector<SymmetryFault> hermiticity_faults(Derivation& derivation);
/// Whether the terms fail to be hermitian only because the defaults lie beyond a threshold, as in
/// sqrt(M^2 - m^2) for M < m.
bool is_hermitian_off_the_cuts(Derivation& derivation);
std::vector<SymmetryFault> invariance_faults(Derivation& derivation, const Group& group);
/// Under all groups. Quicker than asking for the faults.
bool is_gauge_invariant(Derivation& derivation);

/// Finds the masses that are not declared, and throws unless the terms of up to two fields are
/// those of free particles. A massless fermion may lack one chirality: returns the kinetic terms of
/// these.
FieldPolynomial check_quadratic_terms(const FieldPolynomial& lagrangian, Derivation& derivation,
                                      const std::function<void(const std::string&)>& note);

} // namespace nlgf
