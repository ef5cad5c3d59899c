#pragma once

#include "base/inline_vector.h"
#include "base/limits.h"

#include <bit>
#include <compare>
#include <cstdint>

namespace nlgf {

/// A flavour or colour index: a number from 1, or a label that runs over 1..range.
struct Index {
  enum class Role : std::uint8_t {
    value,
    /// Belongs to a leg of a vertex. In a definition or a mass, leg 0 holds the formal indices.
    leg,
    /// Free for the caller's use, usually to be closed by `sum_over`.
    named,
    /// Summed within its term. Only `sum_over` makes these.
    summed,
  };

  Role role = Role::value;
  std::uint8_t range = 0;
  std::uint16_t id = 0;

  static constexpr Index value(int number) { return make(Role::value, 0, number); }
  /// Index number `slot` of leg number `position`, both from 0.
  static constexpr Index leg(std::size_t position, std::size_t slot, int range) {
    return make(Role::leg, range, static_cast<int>(position * limits::indices_per_field + slot));
  }
  static constexpr Index named(int label, int range) { return make(Role::named, range, label); }
  static constexpr Index make(Role role, int range, int id) {
    return {role, static_cast<std::uint8_t>(range), static_cast<std::uint16_t>(id)};
  }

  [[nodiscard]] constexpr bool is_value() const { return role == Role::value; }
  [[nodiscard]] constexpr std::size_t position() const { return id / limits::indices_per_field; }
  [[nodiscard]] constexpr std::size_t slot() const { return id % limits::indices_per_field; }
  [[nodiscard]] constexpr std::uint32_t bits() const {
    return (static_cast<std::uint32_t>(role) << 24U) | (std::uint32_t{id} << 8U) | range;
  }

  friend constexpr bool operator==(Index a, Index b) {
    return std::bit_cast<std::uint32_t>(a) == std::bit_cast<std::uint32_t>(b);
  }
  friend constexpr std::strong_ordering operator<=>(Index a, Index b) {
    return a.bits() <=> b.bits();
  }
};

using Indices = InlineVector<Index, 6>;

/// Named labels from here on are the algebra's own.
inline constexpr int first_reserved_label = 50000;

} // namespace nlgf
