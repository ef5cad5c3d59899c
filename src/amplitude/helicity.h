#pragma once

#include "amplitude/couplings.h"
#include "amplitude/process.h"

namespace nlgf::amplitudes {

/// Real momenta for a decay into two at rest, or for 2 -> 2 in the centre-of-mass frame. The first
/// particle comes in along z; the first that goes out has the angle theta to z, in the xz plane.
std::vector<WaveFunction<Complex>> physical_momenta(const Process& process,
                                                    const Couplings<Complex>& couplings,
                                                    double sqrt_s, double cos_theta);

/// The helicities of a particle, in units of 1/2 for a fermion.
std::vector<int> helicities_of(ParticleKind kind, bool massless);

/// The normalised wave function of a leg whose incoming momentum is `p`, in the xz plane.
WaveFunction<Complex> helicity_wave(ParticleKind kind, double mass, const WaveFunction<Complex>& p,
                                    int helicity);

} // namespace nlgf::amplitudes
