#include "base/id_table.h"

#include <algorithm>

namespace nlgf {

void IdTable::grow() {
  constexpr std::size_t fewest_slots = 64;
  const std::vector<Slot> old =
      std::exchange(slots_, std::vector<Slot>(std::max(slots_.size() * 2, fewest_slots)));
  mask_ = static_cast<std::uint32_t>(slots_.size() - 1);
  for (const Slot slot : old) {
    if (slot.id != none) {
      place(slot);
    }
  }
}

void IdTable::remove(std::uint64_t hash, std::uint32_t id) {
  std::size_t k = slot_of(hash, id);
  slots_[k] = {};
  --size_;
  // A search stops at a gap, so those behind it are placed anew.
  for (k = (k + 1) & mask_; slots_[k].id != none; k = (k + 1) & mask_) {
    place(std::exchange(slots_[k], {}));
  }
}

void IdTable::renumber(std::uint64_t hash, std::uint32_t id, std::uint32_t new_id) {
  slots_[slot_of(hash, id)].id = new_id;
}

} // namespace nlgf
