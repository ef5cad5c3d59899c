#pragma once

#include "amplitude/unfolded_model.h"

namespace nlgf::amplitudes {

/// The most legs of a tree amplitude.
inline constexpr std::size_t most_legs = 12;

struct Process {
  /// As if all came in: an outgoing particle stands here as its antiparticle.
  std::vector<FlavourId> legs;
  /// How many of the legs, from the first, really come in.
  std::size_t incoming = 0;
  friend auto operator<=>(const Process&, const Process&) = default;
};

/// Reads "e~ e A".
std::vector<FlavourId> parse_particles(const UnfoldedModel& model, const std::string& text);

/// Reads "e~ e -> Wp Wm", "sl[1,2] Z -> ..." or "V[1] V[1] -> F[2,{1}] -F[2,{1}]".
Process parse_process(const UnfoldedModel& model, const std::string& text);

/// The particle as the user wrote it: for an outgoing leg, not the one that comes in.
const std::string& leg_name(const UnfoldedModel& model, const Process& process, std::size_t leg);

std::string process_name(const UnfoldedModel& model, const Process& process);

/// One of the crossings of these legs: two come in, or one if there are fewer than four.
Process crossed_process(std::vector<FlavourId> legs);

} // namespace nlgf::amplitudes
