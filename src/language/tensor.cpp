#include "language/tensor.h"

#include "language/matrices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// The value of slot number `slot` in component number `component`.
std::size_t digit_of(const std::vector<Slot>& slots, std::size_t slot, std::size_t component) {
  for (std::size_t k = slots.size(); k-- > slot + 1;) {
    component /= slots[k].size;
  }
  return component % slots[slot].size;
}

bool have_one_group(const Slot& a, const Slot& b) {
  return a.size == b.size && (a.group.empty() || b.group.empty() || a.group == b.group);
}

bool are_contracted(const Slot& a, const Slot& b) {
  if (!a.name.empty() || !b.name.empty()) {
    if (a.name == b.name && a.size != b.size) {
      throw Error("the index '" + a.name + "' has " + std::to_string(b.size) +
                      " values here, and " + std::to_string(a.size) + " before",
                  b.place);
    }
    return a.name == b.name;
  }
  return have_one_group(a, b) && (a.variance != b.variance || a.variance == Slot::Variance::real);
}

using SlotPairs = std::vector<std::pair<std::size_t, std::size_t>>;

/// With `named_only`, the implicit slots are left alone.
SlotPairs contracted_slots(const std::vector<Slot>& a, const std::vector<Slot>& b,
                           bool named_only) {
  SlotPairs pairs;
  for (std::size_t k = 0; k < a.size() * b.size(); ++k) {
    const std::pair pair(k / b.size(), k % b.size());
    if ((named_only && a[pair.first].name.empty()) ||
        !are_contracted(a[pair.first], b[pair.second])) {
      continue;
    }
    if (std::ranges::any_of(pairs, [&](auto old) {
          return old.first == pair.first || old.second == pair.second;
        })) {
      throw Error("these gauge indices can be contracted in more than one way", {},
                  "put each pair side by side, or name the indices, as in phi[a]");
    }
    pairs.push_back(pair);
  }
  return pairs;
}

/// Those of the two factors, and those that their product makes.
std::vector<OuterProduct> outer_products_of(const Tensor& a, const Tensor& b,
                                            const SlotPairs& pairs) {
  std::vector<OuterProduct> found = a.outer_products;
  std::ranges::copy(b.outer_products, std::back_inserter(found));
  const auto add = [&](const std::string& space, bool of_slots) {
    // In a*dag(b)*c*dag(d) no reading as matrices gives a number, so both pairs are numbers.
    std::erase_if(found, [&](const OuterProduct& old) { return old.space == space; });
    found.push_back({.space = space, .of_slots = of_slots});
  };
  for (const auto& [left, right] : pairs) {
    if (a.slots[left].name.empty() && !a.slots[left].daggered && b.slots[right].daggered) {
      add(a.slots[left].group, true);
    }
  }
  for (const OpenIndex& index : a.open) {
    if (a.has_implicit(index.name, false) && b.has_implicit(index.name, true)) {
      add(index.name, false);
    }
  }
  return found;
}

[[noreturn]] void refuse_unbalanced(const std::string& name, const Place& place,
                                    const std::string& hint = "") {
  throw UnbalancedIndex("unbalanced index '" + name +
                            "': one term of a sum has it, and another has not",
                        place, hint);
}

[[noreturn]] void refuse_unbalanced(const Slot& slot) {
  refuse_unbalanced(slot.name, slot.place,
                    slot.group.empty() ? "eps and lists have gauge indices, not flavour ones" : "");
}

/// Whether an index that two fields share is summed at once.
bool closes_in_pairs(const OpenIndex& index) {
  return !index.formal && (index.implicit || index.colour) && index.on_fields == 2;
}

void check_same_domain(const OpenIndex& a, const OpenIndex& b) {
  if ((a.lorentz == 0) != (b.lorentz == 0) || a.domain.range != b.domain.range ||
      (a.domain.type && b.domain.type && a.domain.type != b.domain.type)) {
    throw Error("the index '" + b.name + "' is of another type here than before", b.place,
                hint_on_ranges(b.name, a.domain, b.domain));
  }
}

bool is_plain_zero(const Tensor& tensor) {
  return tensor.slots.empty() && tensor.open.empty() && tensor.components.front().empty();
}

/// The open indices of a sum of the two. A colour index that two fields of one side share is summed
/// there.
std::vector<OpenIndex> common_indices(Tensor& a, Tensor& b) {
  for (const auto& [own, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    own->close([&, &twin_side = *other](const OpenIndex& index) {
      const OpenIndex* twin = twin_side.find(index.name);
      return closes_in_pairs(index) && (twin == nullptr || twin->on_fields != 2);
    });
  }
  std::vector<OpenIndex> merged;
  for (const auto& [own, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    for (OpenIndex index : own->open) {
      const OpenIndex* twin = other->find(index.name);
      const int other_count = twin == nullptr ? 0 : twin->on_fields;
      // A flavour index may stand on a field in one term and on a parameter in the other. One that
      // is repeated is open only because the sum over it takes in more than this bracket.
      const bool is_flavour = !index.implicit && !index.colour;
      const bool may_differ =
          index.lorentz == 0 &&
          (index.formal || (is_flavour && (twin != nullptr || index.on_fields > 1)));
      if (!may_differ && index.on_fields > other_count && !is_plain_zero(*other)) {
        refuse_unbalanced(index.name, index.place);
      }
      if (twin != nullptr) {
        check_same_domain(*twin, index);
        const int uses =
            std::max(index.on_fields + index.on_parameters, twin->on_fields + twin->on_parameters);
        index.on_fields = std::max(index.on_fields, other_count);
        index.on_parameters = uses - index.on_fields;
      }
      if (own == &a || twin == nullptr) {
        merged.push_back(std::move(index));
      }
    }
  }
  return merged;
}

/// Reorders the components of `tensor` to go with `slots`.
void align_slots(Tensor& tensor, const std::vector<Slot>& slots) {
  std::vector<std::size_t> sources;
  for (const Slot& wanted : slots) {
    std::size_t k = 0;
    const auto fits = [&](const Slot& own) {
      if (own.name.empty() && wanted.name.empty() && own.of_matrix) {
        return own.daggered == wanted.daggered && own.size == wanted.size;
      }
      return own.name == wanted.name && have_one_group(own, wanted) &&
             (!own.name.empty() || own.variance == wanted.variance || own.group.empty() ||
              wanted.group.empty());
    };
    while (k < tensor.slots.size() && (!fits(tensor.slots[k]) || std::ranges::count(sources, k))) {
      ++k;
    }
    if (k == tensor.slots.size() && !wanted.name.empty()) {
      refuse_unbalanced(wanted);
    }
    sources.push_back(k);
  }
  if (slots.size() != tensor.slots.size() || std::ranges::count(sources, tensor.slots.size())) {
    throw Error("the terms of this sum differ in their open gauge indices");
  }
  tensor.permute(sources);
}

} // namespace

bool Tensor::has_implicit(const std::string& space, bool row) const {
  const OpenIndex* index = find(space);
  return (index != nullptr && index->implicit && !index->formal && index->on_fields == 1 &&
          index->daggered == row) ||
         std::ranges::any_of(slots, [&](const Slot& slot) {
           return slot.name.empty() && slot.group == space && slot.daggered == row;
         });
}

const OpenIndex* Tensor::find(const std::string& name) const {
  const auto found = std::ranges::find(open, name, &OpenIndex::name);
  return found == open.end() ? nullptr : &*found;
}

void Tensor::add_index(const OpenIndex& index) {
  const auto old = std::ranges::find(open, index.name, &OpenIndex::name);
  if (old == open.end()) {
    open.push_back(index);
    return;
  }
  check_same_domain(*old, index);
  if (old->on_fields == 0) {
    old->daggered = index.daggered;
  }
  old->on_fields += index.on_fields;
  old->on_parameters = std::min(old->on_parameters + index.on_parameters, 2);
  if (!old->domain.type) {
    old->domain.type = index.domain.type;
  }
  if (index.lorentz != 0) {
    open.erase(old);
  }
}

void Tensor::close(FunctionRef<bool(const OpenIndex&)> closes) {
  for (auto index = open.begin(); index != open.end();) {
    if (index->lorentz == 0 && closes(*index)) {
      transform([&](FieldPolynomial old) { return summed_over(std::move(old), {index->flavour}); });
      index = open.erase(index);
    } else {
      ++index;
    }
  }
}

void Tensor::transform(FunctionRef<FieldPolynomial(FieldPolynomial)> change) {
  for (FieldPolynomial& component : components) {
    component = change(std::move(component));
  }
}

void Tensor::select(std::size_t slot, std::size_t component) {
  std::vector<FieldPolynomial> kept;
  for (std::size_t k = 0; k < components.size(); ++k) {
    if (digit_of(slots, slot, k) == component) {
      kept.push_back(std::move(components[k]));
    }
  }
  components = std::move(kept);
  slots.erase(slots.begin() + static_cast<std::ptrdiff_t>(slot));
}

void Tensor::permute(const std::vector<std::size_t>& sources) {
  std::vector<FieldPolynomial> moved(components.size());
  for (std::size_t old = 0; old < moved.size(); ++old) {
    std::size_t position = 0;
    for (const std::size_t source : sources) {
      position = position * slots[source].size + digit_of(slots, source, old);
    }
    moved[position] = std::move(components[old]);
  }
  components = std::move(moved);
  const std::vector<Slot> before = slots;
  std::ranges::transform(sources, slots.begin(), [&](std::size_t k) { return before[k]; });
}

std::size_t component_count(const std::vector<Slot>& slots) {
  constexpr std::size_t most_components = 4096;
  std::size_t count = 1;
  for (const Slot& slot : slots) {
    if ((count *= slot.size) > most_components) {
      throw Error("more than " + std::to_string(most_components) + " components");
    }
  }
  return count;
}

std::string hint_on_ranges(const std::string& index, const IndexDomain& a, const IndexDomain& b) {
  const int shorter = std::min(a.range, b.range);
  return shorter == 0 || a.range == b.range
             ? ""
             : "for the first " + std::to_string(shorter) + " of " +
                   std::to_string(std::max(a.range, b.range)) + " values write " + index + "+0";
}

Tensor scalar_tensor(FieldPolynomial polynomial) {
  Tensor result;
  result.components.front() = std::move(polynomial);
  return result;
}

Tensor tensor_product(Tensor a, Tensor b, const FieldAlgebra& algebra) {
  if (a.slots.empty() && b.slots.empty() && a.open.empty() && b.open.empty()) {
    std::ranges::move(b.outer_products, std::back_inserter(a.outer_products));
    a.components.front() = algebra.product(a.components.front(), b.components.front());
    return a;
  }
  // In x[a]*y[a]*z[a]*w[a] with a colour index, each pair of fields has a sum of its own.
  const std::vector<OpenIndex> before = a.open;
  a.close([&](const OpenIndex& index) {
    const OpenIndex* twin = b.find(index.name);
    return closes_in_pairs(index) && twin != nullptr && twin->on_fields > 0;
  });
  b.close([&](const OpenIndex& index) {
    const auto twin = std::ranges::find(before, index.name, &OpenIndex::name);
    return closes_in_pairs(index) && twin != before.end() && twin->on_fields > 0;
  });
  const bool of_matrices = has_matrix_slots(a) || has_matrix_slots(b);
  SlotPairs pairs = contracted_slots(a.slots, b.slots, of_matrices);
  if (const auto inner = of_matrices ? inner_slots(a, b) : std::nullopt) {
    pairs.push_back(*inner);
  }
  Tensor result;
  result.outer_products = outer_products_of(a, b, pairs);
  result.open = std::move(a.open);
  for (const OpenIndex& index : b.open) {
    result.add_index(index);
  }
  // Each slot that stays: whether it is of b, and its position there.
  std::vector<std::pair<bool, std::size_t>> sources;
  for (std::size_t k = 0; k < a.slots.size() + b.slots.size(); ++k) {
    const bool of_b = k >= a.slots.size();
    const std::size_t own = of_b ? k - a.slots.size() : k;
    if (std::ranges::none_of(pairs,
                             [&](auto pair) { return (of_b ? pair.second : pair.first) == own; })) {
      sources.emplace_back(of_b, own);
      result.slots.push_back((of_b ? b : a).slots[own]);
      result.slots.back().of_matrix = of_matrices;
    }
  }
  result.components.resize(component_count(result.slots));
  for (std::size_t k = 0; k < a.components.size() * b.components.size(); ++k) {
    const std::size_t left = k / b.components.size();
    const std::size_t right = k % b.components.size();
    if (std::ranges::all_of(pairs, [&](auto pair) {
          return digit_of(a.slots, pair.first, left) == digit_of(b.slots, pair.second, right);
        })) {
      std::size_t position = 0;
      for (const auto& [of_b, own] : sources) {
        const std::vector<Slot>& slots = (of_b ? b : a).slots;
        position = position * slots[own].size + digit_of(slots, own, of_b ? right : left);
      }
      result.components[position] += algebra.product(a.components[left], b.components[right]);
    }
  }
  result.close([](const OpenIndex& index) {
    return index.implicit && !index.formal && index.on_fields == 2;
  });
  return result;
}

Tensor tensor_sum(Tensor a, Tensor b) {
  if (is_plain_zero(a) || is_plain_zero(b)) {
    return std::move(is_plain_zero(a) ? b : a);
  }
  if (has_matrix_slots(a) || has_matrix_slots(b)) {
    match_shapes(a, b);
  }
  std::vector<OpenIndex> open = common_indices(a, b);
  for (const Slot& slot : b.slots) {
    if (!slot.name.empty() && std::ranges::count(a.slots, slot.name, &Slot::name) == 0) {
      refuse_unbalanced(slot);
    }
  }
  align_slots(b, a.slots);
  for (std::size_t k = 0; k < a.components.size(); ++k) {
    a.components[k] += std::move(b.components[k]);
  }
  a.open = std::move(open);
  std::ranges::move(b.outer_products, std::back_inserter(a.outer_products));
  return a;
}

void transpose(Tensor& tensor) {
  using enum Slot::Variance;
  for (Slot& slot : tensor.slots) {
    slot.variance = slot.variance == real ? real : (slot.variance == row ? column : row);
  }
}

Tensor stacked(std::vector<Tensor> parts, Slot slot) {
  Tensor result;
  result.components.clear();
  result.slots = parts.front().slots;
  Tensor indices;
  for (Tensor& part : parts) {
    align_slots(part, result.slots);
    if (!is_plain_zero(part)) {
      Tensor own = {.components = {constant_polynomial(1)}, .open = part.open};
      indices.open = common_indices(indices, own);
      indices.components.front() = constant_polynomial(1);
    }
    std::ranges::move(part.components, std::back_inserter(result.components));
  }
  result.open = std::move(indices.open);
  slot.size = parts.size();
  result.slots.insert(result.slots.begin(), std::move(slot));
  component_count(result.slots);
  return result;
}

} // namespace nlgf
