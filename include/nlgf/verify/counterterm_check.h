#pragma once

#include "nlgf/verify/gauges.h"
#include "nlgf/verify/loop_check.h"

namespace nlgf::verify {

/// Reaches the counterterms that need more legs than a loop can have here.
///
/// Counterterms only rename parameters and fields, so trees with one counterterm are gauge
/// independent by themselves, whatever the self-energies are. Those of bosons are drawn at random.
/// Those of fermions and the tadpoles are zero, and only fermions may be external legs.
class CountertermCheck {
public:
  /// The gauges must outlive it.
  CountertermCheck(Gauges& gauges, std::uint64_t seed);

  /// Lists as `counterterms` those whose own share depends on the gauge.
  LoopResult operator()(const Process& process);

private:
  /// For each counterterm, the sum of the diagrams that hold it.
  std::map<VertexId, ExactComplex> shares(const Process& process, Gauge& gauge);

  Gauges* gauges_;
  std::uint64_t seed_;
  std::map<const Gauge*, ExactCouplings> counterterms_;
};

} // namespace nlgf::verify
