#pragma once

#include "nlgf/verify/externals.h"
#include "nlgf/verify/gauges.h"
#include "nlgf/verify/process.h"

namespace nlgf::verify {

/// Whether the momenta of the process can span as many dimensions as they are many, less one.
/// That fails only for three legs at a threshold, such as a photon between equal masses.
bool has_phase_space(const Process& process, const ExactCouplings& couplings);

/// Random momenta with these squares that add up to zero. Their components may be complex.
std::vector<Wave<ExactComplex>> random_momenta(const std::vector<ExactComplex>& squares,
                                               Random& random);

/// A random point on the mass shell, with each leg in a random mixture of its physical
/// polarisations and its colours. Of the gauge, only `polarisation_shift` changes it.
Externals<ExactComplex> random_externals(const Process& process, const Gauge& gauge,
                                         std::uint64_t seed);

/// Real momenta for a decay into two at rest, or for 2 -> 2 in the centre-of-mass frame. The first
/// particle comes in along z; the first that goes out has the angle theta to z, in the xz plane.
std::vector<Wave<Complex>> physical_momenta(const Process& process,
                                            const Couplings<Complex>& couplings, double sqrt_s,
                                            double cos_theta);

/// The helicities of a particle, in units of 1/2 for a fermion.
std::vector<int> helicities_of(ParticleKind kind, bool massless);

/// The normalised wave function of a leg whose incoming momentum is `p`, in the xz plane.
Wave<Complex> helicity_wave(ParticleKind kind, double mass, const Wave<Complex>& p, int helicity);

} // namespace nlgf::verify
