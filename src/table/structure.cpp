#include "table/structure.h"

#include <algorithm>
#include <map>

namespace nlgf {
namespace {

using StructureCounts = std::map<Structure, int>;

/// Far above what a Lagrangian gives, and far below what overflows or takes long.
constexpr std::size_t most_expanded_structures = 50000;
constexpr int highest_count = 1 << 20;

void add_count(StructureCounts& sum, Structure structure, int count) {
  structure.sort_products();
  const int total = sum[std::move(structure)] += count;
  if (sum.size() > most_expanded_structures || std::abs(total) > highest_count) {
    throw Error("a vertex has too many momenta to apply momentum conservation");
  }
}

/// slash(a) slash(b) = 2 a.b - slash(b) slash(a).
void add_with_sorted_gammas(StructureCounts& sum, Structure structure, int count) {
  Gammas& gammas = structure.gammas;
  const auto pair = std::ranges::adjacent_find(gammas, std::greater_equal<>());
  if (pair == gammas.end()) {
    add_count(sum, std::move(structure), count);
    return;
  }
  const FourVector a = pair[0];
  const FourVector b = pair[1];
  if (a != b) {
    std::swap(pair[0], pair[1]);
    add_with_sorted_gammas(sum, structure, -count);
  }
  gammas.erase(pair, pair + 2);
  structure.products.emplace_back(a, b);
  add_with_sorted_gammas(sum, std::move(structure), a == b ? count : 2 * count);
}

StructureSum without_zeros(const StructureCounts& counts) {
  StructureSum sum;
  std::ranges::copy_if(counts, std::back_inserter(sum),
                       [](const auto& entry) { return entry.second != 0; });
  return sum;
}

FourVector* first_slot_with(Structure& structure, FourVector vector) {
  for (auto& [a, b] : structure.products) {
    if (a == vector || b == vector) {
      return a == vector ? &a : &b;
    }
  }
  const auto found = std::ranges::find(structure.gammas, vector);
  return found == structure.gammas.end() ? nullptr : &*found;
}

} // namespace

void Structure::sort_products() {
  for (auto& [a, b] : products) {
    if (b < a) {
      std::swap(a, b);
    }
  }
  std::sort(products.begin(), products.end());
}

Structure with_legs_renamed(const Structure& structure,
                            const std::vector<std::size_t>& new_position) {
  Structure result = structure;
  const auto rename = [&](FourVector& vector) {
    vector.leg = static_cast<std::uint8_t>(new_position[vector.leg]);
  };
  for (auto& [a, b] : result.products) {
    rename(a);
    rename(b);
  }
  std::ranges::for_each(result.gammas, rename);
  result.sort_products();
  return result;
}

std::vector<FourVector*> slots_of(Structure& structure) {
  std::vector<FourVector*> slots;
  for (auto& [a, b] : structure.products) {
    slots.push_back(&a);
    slots.push_back(&b);
  }
  for (FourVector& vector : structure.gammas) {
    slots.push_back(&vector);
  }
  return slots;
}

int flip_chain(Structure& structure) {
  std::ranges::reverse(structure.gammas);
  if (structure.gammas.size() % 2 == 0) {
    return 1;
  }
  structure.chirality = opposite(structure.chirality);
  return -1;
}

StructureSum with_sorted_gammas(const Structure& structure) {
  StructureCounts sum;
  add_with_sorted_gammas(sum, structure, 1);
  return without_zeros(sum);
}

StructureSum without_momentum(const Structure& structure, std::size_t eliminated,
                              std::size_t legs) {
  if (Structure copy = structure;
      structure.gammas.size() < 2 &&
      first_slot_with(copy, FourVector::momentum(eliminated)) == nullptr) {
    copy.sort_products();
    return {{std::move(copy), 1}};
  }
  StructureCounts done;
  // Each round replaces one occurrence in every term.
  for (StructureCounts pending{{structure, 1}}; !pending.empty();) {
    StructureCounts next;
    for (const auto& [known, count] : pending) {
      Structure term = known;
      FourVector* slot = first_slot_with(term, FourVector::momentum(eliminated));
      if (slot == nullptr) {
        add_with_sorted_gammas(done, std::move(term), count);
        continue;
      }
      for (std::size_t leg = 0; leg < legs; ++leg) {
        if (leg != eliminated) {
          *slot = FourVector::momentum(leg);
          add_count(next, term, -count);
        }
      }
    }
    pending = std::move(next);
  }
  return without_zeros(done);
}

} // namespace nlgf
