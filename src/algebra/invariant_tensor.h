#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace nlgf {

/// The tensors of SU(N) that stay symbolic. Each has three indices: a, b, c are adjoint ones, i, j,
/// k fundamental ones, and A, B those of the symmetric product of two fundamentals, the sextet.
enum class InvariantTensor : std::uint8_t {
  /// T^a_ij, with the indices (a, i, j).
  generator,
  /// f^abc.
  structure_constant,
  /// d^abc = 2 Tr {T^a, T^b} T^c.
  symmetric_constant,
  /// eps_ijk of SU(3), with eps_123 = 1.
  epsilon,
  /// The Clebsch-Gordan coefficients K^A_ij = K^A_ji. They are real, and Tr K^A K^B = delta^AB.
  clebsch_gordan,
  /// T^a_AB = 2 Tr K^A T^a K^B.
  sextet_generator,
};

enum class TensorSlot : std::uint8_t { adjoint, fundamental, sextet };

constexpr int range_of(TensorSlot slot, int n) {
  return slot == TensorSlot::adjoint ? n * n - 1 : slot == TensorSlot::sextet ? n * (n + 1) / 2 : n;
}

struct TensorProperties {
  /// In our own formats.
  std::string_view name;
  /// Empty where FeynArts and FormCalc have none.
  std::string_view feynarts_name;
  std::string_view tex;
  std::array<TensorSlot, 3> slots{};
  /// How many indices, from the first, are upper ones.
  std::size_t upper_indices = 0;
  /// In all its indices.
  bool antisymmetric = false;
  /// In how many indices, from the last, it is symmetric.
  std::size_t symmetric_indices = 0;
  /// Whether conjugation exchanges its last two indices. Otherwise it is real.
  bool hermitian = false;
};

/// In the order of the enumerators.
inline constexpr auto tensor_properties = [] {
  using enum TensorSlot;
  return std::to_array<TensorProperties>({
      {"T", "SUNT", "T", {adjoint, fundamental, fundamental}, 1, false, 0, true},
      {"f", "SUNF", "f", {adjoint, adjoint, adjoint}, 3, true},
      {"d", "", "d", {adjoint, adjoint, adjoint}, 3, false, 3},
      {"eps", "SUNEps", "\\epsilon", {fundamental, fundamental, fundamental}, 0, true},
      {"K6", "", "K", {sextet, fundamental, fundamental}, 1, false, 2},
      {"T6", "", "{T_6}", {adjoint, sextet, sextet}, 1, false, 0, true},
  });
}();

constexpr const TensorProperties& properties_of(InvariantTensor tensor) {
  return tensor_properties.at(static_cast<std::size_t>(tensor));
}

} // namespace nlgf
