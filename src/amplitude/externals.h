#pragma once

#include "amplitude/couplings.h"

#include <bit>

namespace nlgf::amplitudes {

/// Bit k stands for leg k of a process.
using LegSet = std::uint32_t;

/// One state of the field that some of the external legs give rise to.
///
/// Each external spinor is multiplied by an anticommuting number. `wave` is the coefficient of
/// their product in the order of the legs, and all fermion signs follow from that.
template <class Number> struct Part {
  State state;
  LegSet legs = 0;
  WaveFunction<Number> wave{};
};

template <class Number> using Current = std::vector<Part<Number>>;

/// The momenta and wave functions of a process, all coming in.
template <class Number> struct Externals {
  /// The total momentum of each set of legs.
  std::vector<WaveFunction<Number>> momenta{1};
  std::vector<Current<Number>> legs;
  LegSet fermions = 0;

  [[nodiscard]] LegSet all() const { return static_cast<LegSet>(momenta.size() - 1); }

  /// `colours` holds the amplitude of each colour.
  void add_leg(const UnfoldedModel& model, FlavourId flavour, const WaveFunction<Number>& momentum,
               const WaveFunction<Number>& wave, const std::vector<Number>& colours = {Number(1)}) {
    const LegSet leg = all() + 1;
    fermions |= model[flavour].kind == ParticleKind::fermion ? leg : 0;
    for (LegSet others = 0; others < leg; ++others) {
      momenta.push_back(momenta[others]);
      add_multiple(momenta.back(), Number(1), momentum);
    }
    Current<Number>& current = legs.emplace_back();
    for (std::size_t colour = 0; colour < colours.size(); ++colour) {
      if (!vanishes(colours[colour])) {
        current.push_back(
            {{flavour, static_cast<std::uint16_t>(colour)}, leg, scaled(colours[colour], wave)});
      }
    }
  }

  /// Whether sorting the fermions of `left` followed by those of `right` is an odd permutation.
  [[nodiscard]] bool is_odd(LegSet left, LegSet right) const {
    int swaps = 0;
    for (LegSet rest = left & fermions; rest != 0; rest &= rest - 1) {
      swaps += std::popcount(right & fermions & ((rest & (~rest + 1)) - 1));
    }
    return swaps % 2 == 1;
  }
};

inline LegSet first_leg(LegSet legs) { return legs & (~legs + 1); }

} // namespace nlgf::amplitudes
