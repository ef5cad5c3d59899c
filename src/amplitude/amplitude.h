#pragma once

#include "amplitude/diagrams.h"

namespace nlgf::amplitudes {

struct Collision {
  double sqrt_s = 0;
  double cos_theta = 0;
  /// One for each leg, or none for those that give the largest amplitude.
  std::vector<int> helicities;
};

/// A number, and a generous estimate of its rounding error.
struct Rounded {
  Complex value;
  double error = 0;
};

struct NumericAmplitude {
  /// Summed over all polarisations and colours, and averaged over those that come in.
  double squared = 0;
  double squared_error = 0;
  /// If the model is a series, the terms of that from order 0 to twice the highest.
  std::vector<double> squared_by_order;
  std::vector<int> helicities;
  /// From 1: the colours that give the largest amplitude.
  std::vector<int> colours;
  /// M for these helicities and colours, diagram by diagram and in all.
  std::vector<Rounded> values;
  Rounded sum;
};

/// The tree amplitude for the default values of the parameters, without widths. Throws if rounding
/// leaves nothing of its square, unless exact arithmetic shows that it is zero.
NumericAmplitude numeric_amplitude(const UnfoldedModel& model, const Process& process,
                                   const Diagrams& diagrams, const Collision& collision);

} // namespace nlgf::amplitudes
