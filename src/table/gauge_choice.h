#pragma once

#include <cstdint>

namespace nlgf {

/// The option --gauge. Without it the gauge is the one that the model file has.
enum class GaugeChoice : std::uint8_t { as_written, unitary, feynman, landau, background };

} // namespace nlgf
