#pragma once

#include "table/wave_function.h"

namespace nlgf::amplitudes {

/// What flows into the legs of a vertex, by their places. At most one leg is open.
template <class Number, std::size_t Size = 4> struct VertexLegs {
  static constexpr std::size_t none = limits::legs;

  std::array<const WaveFunction<Number, Size>*, limits::legs> waves{};
  std::array<const WaveFunction<Number, Size>*, limits::legs> momenta{};
  std::size_t open = none;
  /// The two ends of the fermion chain. An open fermion is the barred one.
  std::size_t barred = none;
  std::size_t ket = none;
  /// Bit k is set if a fermion is in place k. Only `GeneralStructure` needs it.
  std::uint32_t fermions = 0;

  [[nodiscard]] const WaveFunction<Number, Size>& vector(FourVector v) const {
    return *(v.kind == FourVector::Kind::momentum ? momenta : waves)[v.leg];
  }
  [[nodiscard]] bool is_open(FourVector v) const {
    return v.kind == FourVector::Kind::polarisation && v.leg == open;
  }

  /// The chain of gamma matrices on the ket, with `polarisation` for the open leg.
  [[nodiscard]] WaveFunction<Number, Size>
  chain(const Chain& matrices, const WaveFunction<Number, Size>& polarisation) const {
    const bool flipped = ket < barred;
    const std::size_t count = matrices.gammas.size();
    WaveFunction<Number, Size> spinor =
        flipped ? *waves[ket] : projected(matrices.chirality, *waves[ket]);
    for (std::size_t k = 0; k < count; ++k) {
      const FourVector v = matrices.gammas[flipped ? k : count - 1 - k];
      spinor = slash(is_open(v) ? polarisation : vector(v), spinor);
    }
    if (flipped && count % 2 == 1) {
      for (Number& component : spinor) {
        component = -component;
      }
    }
    return flipped ? projected(matrices.chirality, spinor) : spinor;
  }

  /// Adds `factor` times the structure to `sum`. The waves of scalars are left to the caller.
  void add(WaveFunction<Number, Size>& sum, Number factor, const Structure& structure) const {
    const Chain& matrices = structure.only_chain();
    const WaveFunction<Number, Size>* free_vector = nullptr;
    for (const auto& [a, b] : structure.products) {
      if (is_open(a) || is_open(b)) {
        free_vector = &vector(is_open(a) ? b : a);
      } else {
        factor = factor * dot(vector(a), vector(b));
      }
    }
    if (vanishes(factor)) {
      return;
    }
    if (ket != none && barred == open) {
      add_multiple(sum, factor, chain(matrices, {}));
      return;
    }
    if (std::ranges::any_of(matrices.gammas, [&](FourVector v) { return is_open(v); })) {
      for (std::size_t k = 0; k < dimensions<Size>; ++k) {
        WaveFunction<Number, Size> unit{};
        unit[k] = Number(k == 0 ? 1 : -1);
        sum[k] += factor * spinor_product(*waves[barred], chain(matrices, unit));
      }
      return;
    }
    if (ket != none) {
      factor = factor * spinor_product(*waves[barred], chain(matrices, {}));
    }
    if (free_vector != nullptr) {
      add_multiple(sum, factor, *free_vector);
    } else {
      sum[0] += factor;
    }
  }
};

} // namespace nlgf::amplitudes
