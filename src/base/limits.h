#pragma once

#include <cstddef>

/// Bounds on input, far above real use, so that a slip is refused at once. docs/limits.md lists
/// them.
namespace nlgf::limits {

inline constexpr std::size_t file_bytes = std::size_t{16} << 20U;
inline constexpr int nesting = 200;
inline constexpr int include_depth = 32;
inline constexpr int exponent = 1000;
inline constexpr int number_bits = 20000;
inline constexpr int index_range = 255;
inline constexpr std::size_t indices_per_field = 4;
inline constexpr std::size_t derivatives_per_field = 6;
inline constexpr std::size_t gamma_matrices = 6;
inline constexpr std::size_t legs = 16;
/// In a stored table.
/// The highest power of a named order.
inline constexpr int series_order = 4;
inline constexpr int counterterm_order = 9;
inline constexpr std::size_t terms = 500000;
inline constexpr int summed_indices = 12;
inline constexpr std::size_t factors = 1000;
inline constexpr std::size_t monomials = 3000000;

} // namespace nlgf::limits
