#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace nlgf {

/// A hash set of numbers that stand for records kept elsewhere. It allocates only to grow.
class IdTable {
public:
  IdTable() = default;
  IdTable(const IdTable&) = default;
  IdTable& operator=(const IdTable&) = default;
  IdTable(IdTable&& other) noexcept { *this = std::move(other); }
  IdTable& operator=(IdTable&& other) noexcept {
    slots_ = std::move(other.slots_);
    mask_ = std::exchange(other.mask_, 0);
    size_ = std::exchange(other.size_, 0);
    return *this;
  }

  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// The number with this hash that `matches`.
  template <class Matches>
  [[nodiscard]] std::optional<std::uint32_t> find(std::uint64_t hash, Matches&& matches) const {
    const auto tag = static_cast<std::uint32_t>(hash);
    for (std::size_t k = tag & mask_; size_ != 0 && slots_[k].id != none; k = (k + 1) & mask_) {
      if (slots_[k].tag == tag && matches(slots_[k].id)) {
        return slots_[k].id;
      }
    }
    return std::nullopt;
  }

  /// Likewise, or else the one that `create` returns.
  template <class Matches, class Create>
  std::uint32_t find_or_add(std::uint64_t hash, Matches&& matches, Create&& create) {
    if (const auto known = find(hash, matches)) {
      return *known;
    }
    const std::uint32_t id = create();
    add(hash, id);
    return id;
  }

  void add(std::uint64_t hash, std::uint32_t id) {
    if (++size_ * 2 > mask_) {
      grow();
    }
    place({static_cast<std::uint32_t>(hash), id});
  }
  /// These two take a number that is there, with its hash.
  void remove(std::uint64_t hash, std::uint32_t id);
  void renumber(std::uint64_t hash, std::uint32_t id, std::uint32_t new_id);

private:
  static constexpr std::uint32_t none = ~0U;
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t id = none;
  };

  void grow();
  [[nodiscard]] std::size_t slot_of(std::uint64_t hash, std::uint32_t id) const {
    std::size_t k = hash & mask_;
    while (slots_[k].id != id) {
      k = (k + 1) & mask_;
    }
    return k;
  }
  void place(Slot slot) { slots_[slot_of(slot.tag, none)] = slot; }

  std::vector<Slot> slots_;
  std::uint32_t mask_ = 0;
  std::uint32_t size_ = 0;
};

/// Remembers the answers to questions of type `Key`.
template <class Key, class Value> class Memo {
public:
  template <class Compute> Value get(const Key& key, std::uint64_t hash, Compute&& compute) {
    const std::uint32_t id = ids_.find_or_add(
        hash, [&](std::uint32_t known) { return entries_[known].first == key; },
        [&] {
          Value value = compute();
          entries_.emplace_back(key, std::move(value));
          return static_cast<std::uint32_t>(entries_.size() - 1);
        });
    return entries_[id].second;
  }

private:
  IdTable ids_;
  std::vector<std::pair<Key, Value>> entries_;
};

} // namespace nlgf
