#pragma once

#include "check/loop_check.h"

namespace nlgf::amplitudes {

/// Reaches the counterterms that need more legs than a loop can have here.
///
/// Counterterms only rename parameters and fields, so trees with one counterterm are gauge
/// independent by themselves, whatever the self-energies are. Those of bosons are drawn at random,
/// and so are the tadpoles, whose counterterms are then inserted on each line. Fermions have no
/// other self-energy than that insertion, and only they may be external legs.
class CountertermCheck {
public:
  /// The gauges must outlive it.
  CountertermCheck(Gauges& gauges, std::uint64_t seed);

  /// Lists the terms whose own share depends on the gauge.
  LoopResult operator()(const Process& process);

private:
  struct RandomConstants {
    RandomConstants(const Gauge& gauge, std::uint64_t seed, bool tadpoles);

    Renormalisation<ExactComplex> constants;
    CountertermTerms terms;
  };

  RandomConstants& constants_of(const Gauge& gauge, bool tadpoles);
  bool legs_stay_on_shell(const Process& process);
  ExactComplex amplitude(const Process& process, Gauge& gauge, bool tadpoles, Shares& shares);

  Gauges* gauges_;
  std::uint64_t seed_;
  std::map<std::pair<const Gauge*, bool>, RandomConstants> constants_;
};

} // namespace nlgf::amplitudes
