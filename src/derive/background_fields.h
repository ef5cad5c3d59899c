#pragma once

#include "derive/derivation.h"
#include "table/table.h"

namespace nlgf {

/// The fields that the background-field gauge splits into a background and a quantum field.
///
/// These are the gauge fields, the Goldstone bosons, and all scalars into which gauge
/// transformations turn those. Any other field is not in the gauge-fixing function. Its two parts
/// would have the same rules, so it stays one field, as fermions do in Denner, Dittmaier and
/// Weiglein.
class QuantumFields {
public:
  /// `particles` are those of the derivation. They become the background fields.
  QuantumFields(Derivation& derivation, Spectrum particles);

  /// The particles in their old places, and then the quantum fields.
  [[nodiscard]] const Spectrum& spectrum() const { return spectrum_; }
  /// The quantum field of each background field, without antiparticles.
  [[nodiscard]] const std::map<Field, Field>& partners() const { return partners_; }
  /// Of a particle or an antiparticle. Nothing for a field that is not split.
  [[nodiscard]] std::optional<Field> partner(Field background) const;
  /// Each way to replace none, some or all of the legs by their quantum fields.
  [[nodiscard]] std::vector<std::vector<Field>> choices(const std::vector<Field>& legs) const;

  /// Gives the table the spectrum, and the quantum fields its restrictions, labels and leg orders.
  void extend(VertexTable& table) const;

private:
  void add_partner(Field field, int class_factor, const Lagrangian& lagrangian);
  void extend(Restriction& restriction) const;
  void extend(FeynArtsStyle& style) const;

  Spectrum spectrum_;
  std::map<Field, Field> partners_;
};

} // namespace nlgf
