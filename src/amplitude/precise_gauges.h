#pragma once

#include "algebra/branches.h"
#include "algebra/precise_values.h"
#include "amplitude/kinematics.h"

namespace nlgf::amplitudes {

/// Tree amplitudes in multi-precision near the default numbers: the second judge, where an exact
/// point may have another branch of a root, or does not obey a mass matrix or a `relation`.
class PreciseGauges {
public:
  /// `names` are those of `Gauges::parameters`.
  PreciseGauges(const UnfoldedModel& model, std::vector<std::string> names, std::uint64_t seed);

  /// Whether an exact point can be wrong about a process with this vertex.
  bool may_misjudge(VertexId vertex);
  /// Whether it can be wrong about any process.
  bool may_misjudge_any();
  /// The gauge parameters that do not cancel. Nothing if the amplitude has no value near the
  /// defaults.
  std::optional<std::vector<std::string>> survivors(const Process& process, Colours colours);
  /// Whether `other`, which has no further parameters, gives the same amplitude. Nothing as above.
  std::optional<bool> is_same_in(const UnfoldedModel& other, const Process& process,
                                 Colours colours);
  /// In the steps of `WorkLimit`. Each takes about as long as a hundred exact ones.
  [[nodiscard]] std::uint64_t work() const { return work_.done(); }

private:
  struct PreciseGauge {
    Couplings<Precise> couplings;
    Precise polarisation_shift;
  };

  /// Numbered as in `Gauges`: the base, then all varied, then each one varied.
  PreciseGauge& gauge(std::size_t number);
  Precise amplitude(const Process& process, std::size_t number, Colours colours);
  /// Whether there is a point. Only the first call searches.
  bool find_point();

  const UnfoldedModel* model_;
  std::vector<std::string> names_;
  std::uint64_t seed_;
  BranchDependence depends_on_branch_;
  std::set<std::string> related_;
  std::optional<bool> may_misjudge_any_;
  std::optional<PreciseValues> point_;
  bool searched_ = false;
  std::map<std::size_t, PreciseGauge> gauges_;
  std::map<const UnfoldedModel*, Couplings<Precise>> others_;
  WorkLimit work_;
};

/// Whether the tree amplitude is zero for all momenta, polarisations and colours, at the default
/// numbers.
bool vanishes_at_defaults(const UnfoldedModel& model, const Process& process);

} // namespace nlgf::amplitudes
