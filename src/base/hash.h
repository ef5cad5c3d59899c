#pragma once

#include <cstdint>
#include <string_view>

namespace nlgf {

/// Mixes `value` into `seed`. The same on every platform, so it may seed what is printed.
constexpr std::uint64_t hash_combine(std::uint64_t seed, std::uint64_t value) {
  std::uint64_t x = (seed ^ value) * 0x9e3779b97f4a7c15ULL + 0x632be59bd9b4e019ULL;
  x ^= x >> 32U;
  x *= 0xd6e8feb86659fd93ULL;
  return x ^ (x >> 29U);
}

constexpr std::uint64_t hash_text(std::uint64_t seed, std::string_view text) {
  for (const char c : text) {
    seed = hash_combine(seed, static_cast<unsigned char>(c));
  }
  return seed;
}

/// Quicker than `hash_text`, for tables alone.
constexpr std::uint64_t hash_name(std::string_view name) {
  std::uint64_t hash = 0;
  for (const char c : name) {
    hash = hash * 131 + static_cast<unsigned char>(c);
  }
  return hash_combine(hash, 0);
}

} // namespace nlgf
