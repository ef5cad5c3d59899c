#pragma once

#include "derive/derivation.h"

namespace nlgf {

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
std::vector<SymmetryFault> hermiticity_faults(Derivation& derivation);
std::vector<SymmetryFault> invariance_faults(Derivation& derivation, const Group& group);

/// Throws unless the Lagrangian is hermitian and gauge invariant.
void expect_symmetries(Derivation& derivation);

} // namespace nlgf
