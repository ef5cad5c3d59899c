#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace nlgf {

/// A hash set of numbers that stand for records kept elsewhere. It allocates only to grow.
class IdTable {
public:
  /// The number with this hash that `matches`, or else the one that `create` returns.
  template <class Matches, class Create>
  std::uint32_t find_or_add(std::uint64_t hash, Matches&& matches, Create&& create) {
    const auto tag = static_cast<std::uint32_t>(hash);
    for (std::size_t k = tag & mask(); slots_[k].id != none; k = (k + 1) & mask()) {
      if (slots_[k].tag == tag && matches(slots_[k].id)) {
        return slots_[k].id;
      }
    }
    const std::uint32_t id = create();
    if (++size_ * 2 > slots_.size()) {
      std::vector<Slot> old(slots_.size() * 2);
      old.swap(slots_);
      for (const Slot& slot : old) {
        if (slot.id != none) {
          place(slot);
        }
      }
    }
    place({tag, id});
    return id;
  }

private:
  static constexpr std::uint32_t none = ~0U;
  struct Slot {
    std::uint32_t tag = 0;
    std::uint32_t id = none;
  };

  [[nodiscard]] std::size_t mask() const { return slots_.size() - 1; }
  void place(Slot slot) {
    std::size_t k = slot.tag & mask();
    while (slots_[k].id != none) {
      k = (k + 1) & mask();
    }
    slots_[k] = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t size_ = 0;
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
