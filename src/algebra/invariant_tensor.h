#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace nlgf {

/// The tensors of SU(N) that stay symbolic.
enum class InvariantTensor : std::uint8_t {
  /// T^a_ij, with the indices (a, i, j).
  generator,
  /// f^abc.
  structure_constant,
};

struct TensorProperties {
  /// In our own formats and in UFO.
  std::string_view name;
  std::string_view feynarts_name;
  /// How many indices, from the first, are adjoint ones.
  std::size_t adjoint_indices = 0;
  /// In all its indices.
  bool antisymmetric = false;
  /// Whether conjugation exchanges its last two indices. Otherwise it is real.
  bool hermitian = false;
};

/// In the order of the enumerators.
inline constexpr auto tensor_properties = std::to_array<TensorProperties>({
    {.name = "T", .feynarts_name = "SUNT", .adjoint_indices = 1, .hermitian = true},
    {.name = "f", .feynarts_name = "SUNF", .adjoint_indices = 3, .antisymmetric = true},
});

constexpr const TensorProperties& properties_of(InvariantTensor tensor) {
  return tensor_properties.at(static_cast<std::size_t>(tensor));
}

} // namespace nlgf
