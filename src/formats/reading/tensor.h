#pragma once

#include "table/table.h"

namespace nlgf {

/// A coupling while it is being read: its chains may lack a projector, and its Lorentz indices may
/// be summed ones. A chain from `between` has as its ends `limits::legs` plus the legs. The Dirac
/// matrices outside those are the first chain.
class WrittenTensor {
public:
  WrittenTensor() = default;
  explicit WrittenTensor(const Expr& scalar);

  /// Stands for a Lorentz index that is summed. `number` is below `most_summed`.
  static FourVector summed_index(std::size_t number);
  static constexpr std::size_t most_summed = 100;

  static WrittenTensor dot(FourVector a, FourVector b);
  static WrittenTensor slash(FourVector vector);
  static WrittenTensor projector(Chirality chirality);
  static WrittenTensor epsilon(const Epsilon& vectors);
  /// Its Dirac matrices between the spinors of two legs, which are counted from 0.
  [[nodiscard]] WrittenTensor between(std::size_t barred, std::size_t ket) const;

  /// The coupling of legs of these kinds. Throws unless each vector's index stands once in each
  /// term.
  [[nodiscard]] Coupling to_coupling(const std::vector<ParticleKind>& legs) const;

  WrittenTensor& operator+=(const WrittenTensor& other);
  /// Dirac matrices keep their order.
  friend WrittenTensor operator*(const WrittenTensor& a, const WrittenTensor& b);

private:
  void add(Structure structure, const Expr& coefficient);

  Coupling terms_;
};

std::vector<ParticleKind> kinds_of(const std::vector<Field>& legs, const Spectrum& spectrum);

} // namespace nlgf
