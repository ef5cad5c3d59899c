#pragma once

#include "nlgf/formats/wolfram/feynarts_functions.h"

namespace nlgf::wolfram {

/// A field as a model file writes it: -F[3, {j1, o1}].
struct WrittenField {
  Field field;
  /// The F[3].
  Value particle_class = nullptr;
  std::span<const Value> indices;
};

/// The particles of M$ClassesDescription. Masses and gauge parameters are left as forms.
class Classes {
public:
  Classes(Evaluator& evaluator, std::span<const Value> descriptions, bool stock_names);

  [[nodiscard]] WrittenField field(Value form) const;
  /// The class of a particle, with these indices.
  [[nodiscard]] Value form_of(std::size_t particle, const Values& indices) const;
  /// What FeynArts puts for Mass[field].
  [[nodiscard]] Value mass(Value field) const;

  /// Sets `gauge_boson` for ghosts and Goldstone bosons, once masses and gauge parameters are
  /// known.
  void find_gauge_bosons();

  Spectrum spectrum;

private:
  void read_class(Value name, Value properties, bool stock_names);
  void read_quantum_numbers(Value numbers, Particle& particle) const;
  std::size_t index_type(Value index);
  void read_names();
  [[nodiscard]] std::size_t member_count(const Particle& particle) const;

  Evaluator& evaluator_;
  Heap& heap_;
  Values classes_;
  Values masses_;
  std::map<std::pair<ParticleKind, int>, std::uint16_t> positions_;
};

} // namespace nlgf::wolfram
