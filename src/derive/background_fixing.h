#pragma once

#include "derive/background_fields.h"

namespace nlgf {

/// The gauge fixing of the quantum fields that is invariant under gauge transformations of the
/// background. All is in the fields of `QuantumFields::spectrum`.
class QuantumGaugeFixing {
public:
  /// Throws if there is no such function.
  QuantumGaugeFixing(Derivation& derivation, const QuantumFields& quantum);
  QuantumGaugeFixing(const QuantumGaugeFixing&) = delete;
  QuantumGaugeFixing& operator=(const QuantumGaugeFixing&) = delete;

  /// The gauge-fixing and ghost terms.
  [[nodiscard]] FieldPolynomial terms() const;
  /// With each field that is split replaced by the sum of its two parts.
  [[nodiscard]] FieldPolynomial with_sums(const FieldPolynomial& polynomial) const;
  /// The gauge variation, with ghosts, that leaves the background as it is. So a quantum field
  /// takes the variation of the sum.
  [[nodiscard]] std::optional<FieldPolynomial> variation_of(Field field) const;
  /// It has only fields, parameters and gauge-fixing functions.
  [[nodiscard]] const Lagrangian& lagrangian() const { return split_; }

private:
  /// The sum of conj(x) delta(x) over the gauge fields or the scalars x, and their conjugates.
  /// conj(x) is the quantum field, and delta(x) the variation of the background.
  [[nodiscard]] FieldPolynomial overlap_with_variation(ParticleKind kind) const;
  void expect_invariant_norm(const FieldPolynomial& overlap) const;
  void expect_rxi_part(const GaugeFixing& derived, const GaugeFixing& rxi) const;
  [[nodiscard]] FieldPolynomial as_background(const FieldPolynomial& polynomial) const;

  Derivation& derivation_;
  const QuantumFields& quantum_;
  Lagrangian split_;
};

} // namespace nlgf
