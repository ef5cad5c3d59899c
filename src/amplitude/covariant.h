#pragma once

#include "amplitude/diagrams.h"
#include "amplitude/spin_sums.h"

namespace nlgf::amplitudes {

/// i M, as the coefficient of each colour tensor and each structure in the external particles.
using CovariantAmplitude = std::map<MonomialId, Coupling>;

/// The sum of the tree diagrams of three or four particles. Momentum conservation, transversality
/// and the Dirac equation are applied, so that most of the gauge dependence cancels term by term.
/// Each coefficient of a vertex goes through `abbreviated`.
CovariantAmplitude covariant_amplitude(const UnfoldedModel& model, const Diagrams& diagrams,
                                       const OnShell& kinematics,
                                       FunctionRef<Expr(const Expr&)> abbreviated);

} // namespace nlgf::amplitudes
