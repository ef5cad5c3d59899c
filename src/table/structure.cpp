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
  const auto first_misplaced = [](Chain& chain) {
    return std::ranges::adjacent_find(chain.gammas, std::greater_equal<>());
  };
  auto* const chain = std::ranges::find_if(
      structure.chains, [&](Chain& one) { return first_misplaced(one) != one.gammas.end(); });
  if (chain == structure.chains.end()) {
    add_count(sum, std::move(structure), count);
    return;
  }
  FourVector* const pair = first_misplaced(*chain);
  const FourVector a = pair[0];
  const FourVector b = pair[1];
  if (a != b) {
    std::swap(pair[0], pair[1]);
    add_with_sorted_gammas(sum, structure, -count);
  }
  const auto position = static_cast<std::size_t>(pair - chain->gammas.begin());
  chain->gammas.erase(position);
  chain->gammas.erase(position);
  structure.products.emplace_back(a, b);
  add_with_sorted_gammas(sum, std::move(structure), a == b ? count : 2 * count);
}

StructureSum without_zeros(const StructureCounts& counts) {
  StructureSum sum;
  std::ranges::copy_if(counts, std::back_inserter(sum),
                       [](const auto& entry) { return entry.second != 0; });
  return sum;
}

template <class Visit> void for_each_slot(Structure& structure, Visit&& visit) {
  for (auto& [a, b] : structure.products) {
    visit(a);
    visit(b);
  }
  for (Chain& chain : structure.chains) {
    std::ranges::for_each(chain.gammas, visit);
  }
  for (Epsilon& epsilon : structure.epsilons) {
    std::ranges::for_each(epsilon, visit);
  }
}

FourVector* first_slot_with(Structure& structure, FourVector vector) {
  FourVector* first = nullptr;
  for_each_slot(structure, [&](FourVector& slot) {
    if (first == nullptr && slot == vector) {
      first = &slot;
    }
  });
  return first;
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
  for_each_slot(result, [&](FourVector& vector) {
    if (vector.kind != FourVector::Kind::index) {
      vector.leg = static_cast<std::uint8_t>(new_position[vector.leg]);
    }
  });
  result.sort_products();
  return result;
}

std::vector<FourVector*> slots_of(Structure& structure) {
  std::vector<FourVector*> slots;
  for_each_slot(structure, [&](FourVector& vector) { slots.push_back(&vector); });
  return slots;
}

int Chain::flip() {
  std::swap(ends[0], ends[1]);
  std::ranges::reverse(gammas);
  if (gammas.size() % 2 == 0) {
    return 1;
  }
  chirality = opposite(chirality);
  return -1;
}

int renumber_fermions(Structure& structure, std::span<const std::size_t> new_number) {
  int sign = 1;
  for (Chain& chain : structure.chains) {
    for (std::uint8_t& end : chain.ends) {
      end = static_cast<std::uint8_t>(new_number[end]);
    }
    if (chain.ends[0] > chain.ends[1]) {
      sign *= chain.flip();
    }
  }
  std::ranges::sort(structure.chains, {}, &Chain::ends);
  return sign;
}

int sort_indices(Structure& structure) {
  std::vector<FourVector> met;
  for_each_slot(structure, [&](FourVector& slot) {
    if (slot.kind == FourVector::Kind::index) {
      const auto number = std::ranges::find(met, slot) - met.begin();
      if (number == std::ssize(met)) {
        met.push_back(slot);
      }
      slot.leg = static_cast<std::uint8_t>(number);
    }
  });
  int sign = 1;
  for (Epsilon& epsilon : structure.epsilons) {
    std::vector<int> ranks;
    for (const FourVector vector : epsilon) {
      ranks.push_back(256 * static_cast<int>(vector.kind) + vector.leg);
    }
    sign *= sign_of_permutation(ranks);
    std::ranges::sort(epsilon);
  }
  std::sort(structure.epsilons.begin(), structure.epsilons.end());
  structure.sort_products();
  return sign;
}

int sign_of_permutation(const std::vector<int>& values) {
  int sign = 1;
  for (std::size_t k = 0; k < values.size(); ++k) {
    for (std::size_t j = 0; j < k; ++j) {
      sign *= static_cast<int>(values[j] < values[k]) - static_cast<int>(values[j] > values[k]);
    }
  }
  return sign;
}

int sign_of_fermions(const Structure& structure) {
  std::vector<int> ends;
  for (const Chain& chain : structure.chains) {
    ends.insert(ends.end(), chain.ends.begin(), chain.ends.end());
  }
  return sign_of_permutation(ends);
}

StructureSum with_sorted_gammas(const Structure& structure) {
  StructureCounts sum;
  add_with_sorted_gammas(sum, structure, 1);
  return without_zeros(sum);
}

StructureSum without_momentum(const Structure& structure, std::size_t eliminated,
                              std::size_t legs) {
  if (Structure copy = structure;
      structure.is_elementary() && structure.only_chain().gammas.size() < 2 &&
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
