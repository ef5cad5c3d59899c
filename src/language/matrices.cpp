#include "language/matrices.h"

#include <algorithm>
#include <numeric>

namespace nlgf {
namespace {

enum class Side : std::uint8_t { left, right };

/// Null if the tensor has no index on that side.
const Slot* slot_on(Side side, const Tensor& tensor) {
  const auto found = std::ranges::find_if(tensor.slots, [&](const Slot& slot) {
    return slot.name.empty() && slot.daggered == (side == Side::right);
  });
  return found == tensor.slots.end() ? nullptr : &*found;
}

std::size_t size_on(Side side, const Tensor& tensor) {
  const Slot* slot = slot_on(side, tensor);
  return slot == nullptr ? 1 : slot->size;
}

std::size_t position_of(const Slot* slot, const Tensor& tensor) {
  return static_cast<std::size_t>(slot - tensor.slots.data());
}

Slot matrix_slot(Side side, std::size_t size) {
  return {.size = size,
          .variance = side == Side::left ? Slot::Variance::column : Slot::Variance::row,
          .daggered = side == Side::right,
          .of_matrix = true};
}

void exchange_slots(Tensor& tensor, std::size_t first, std::size_t second) {
  std::vector<std::size_t> sources(tensor.slots.size());
  std::iota(sources.begin(), sources.end(), 0);
  std::swap(sources[first], sources[second]);
  tensor.permute(sources);
}

void expect_one_group(const Slot& a, const Slot& b, const std::string& what) {
  if (!a.group.empty() && !b.group.empty() && a.group != b.group) {
    throw Error(what + " an index of " + a.group + " and one of " + b.group, {},
                "is a dag or a transpose missing?");
  }
}

/// Throws if `other` was evaluated by rules that differ from those of the matrix beside it.
void expect_fit_beside(const Tensor& matrix, const Tensor& other) {
  if (std::ranges::any_of(other.outer_products, &OuterProduct::of_slots)) {
    throw Error("beside a matrix, x*dag(y) could be a number or a matrix", {},
                "write dag(y)*x for the number, and matrix(x*dag(y)) for the matrix");
  }
  if (!has_matrix_slots(other) && implicit_slots(other).size() > 1) {
    throw Error("this has several implicit gauge indices, and is not declared as a matrix", {},
                "write matrix(...) around a list of rows, or name the indices");
  }
  for (const std::size_t k : implicit_slots(matrix)) {
    const OpenIndex* index = other.find(matrix.slots[k].group);
    if (index != nullptr && index->implicit && !index->formal) {
      throw Error("a matrix in " + index->name + " does not act on an index that is left out", {},
                  "write the indices on both, as in Y[i,j]*x[j]");
    }
  }
}

void expect_fit(const Tensor& a, const Tensor& b) {
  if (has_matrix_slots(a)) {
    expect_fit_beside(a, b);
  }
  if (has_matrix_slots(b)) {
    expect_fit_beside(b, a);
  }
}

Tensor times_unit_matrix(Tensor number, std::size_t size) {
  std::vector<FieldPolynomial> components(number.components.size() * size * size);
  for (std::size_t k = 0; k < number.components.size() * size; ++k) {
    components[k * size + k % size] = number.components[k / size];
  }
  number.components = std::move(components);
  number.slots.push_back(matrix_slot(Side::left, size));
  number.slots.push_back(matrix_slot(Side::right, size));
  return number;
}

/// The heights of the rows of blocks, or the widths of their columns.
std::vector<std::size_t> block_sizes(const std::vector<std::vector<Block>>& rows, Side side) {
  std::vector<std::size_t> sizes(side == Side::left ? rows.size() : rows.front().size());
  for (std::size_t k = 0; k < rows.size() * rows.front().size(); ++k) {
    const std::size_t row = k / rows.front().size();
    const std::size_t column = k % rows.front().size();
    const Block& block = rows[row][column];
    std::size_t& size = sizes[side == Side::left ? row : column];
    if (!has_matrix_slots(block.value)) {
      continue;
    }
    if (size != 0 && size != size_on(side, block.value)) {
      throw Error("this block is " + shape_of(block.value) + ", but another " +
                      (side == Side::left ? "beside it has " : "above it has ") +
                      std::to_string(size) + (side == Side::left ? " row" : " column") +
                      (size == 1 ? "" : "s"),
                  block.place);
    }
    size = size_on(side, block.value);
  }
  std::ranges::replace(sizes, 0, 1);
  return sizes;
}

std::vector<std::vector<Tensor>> entries_of_block(const Block& block, std::size_t height,
                                                  std::size_t width) {
  if (has_matrix_slots(block.value)) {
    return entries_of(block.value);
  }
  if (height != width && !std::ranges::all_of(block.value.components, &FieldPolynomial::empty)) {
    throw Error("a number stands for a multiple of the unit matrix, but this block is " +
                    std::to_string(height) + " x " + std::to_string(width),
                block.place);
  }
  std::vector<std::vector<Tensor>> entries(height, std::vector<Tensor>(width));
  for (std::size_t k = 0; k < std::min(height, width); ++k) {
    entries[k][k] = block.value;
  }
  return entries;
}

} // namespace

bool has_matrix_slots(const Tensor& tensor) {
  return std::ranges::any_of(tensor.slots,
                             [](const Slot& slot) { return slot.name.empty() && slot.of_matrix; });
}

bool is_matrix(const Tensor& tensor) {
  return has_matrix_slots(tensor) && implicit_slots(tensor).size() == 2;
}

std::vector<std::size_t> implicit_slots(const Tensor& tensor) {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < tensor.slots.size(); ++k) {
    if (tensor.slots[k].name.empty()) {
      found.push_back(k);
    }
  }
  return found;
}

std::string shape_of(const Tensor& tensor) {
  const std::vector<std::size_t> slots = implicit_slots(tensor);
  if (slots.empty()) {
    return "a number";
  }
  const Slot& first = tensor.slots[slots.front()];
  if (slots.size() == 1) {
    return (first.daggered ? "a row of " : "a column of ") + std::to_string(first.size);
  }
  return "a " + std::to_string(first.size) + " x " +
         std::to_string(tensor.slots[slots.back()].size) + " matrix";
}

Tensor as_matrix(Tensor tensor) {
  const std::vector<std::size_t> slots = implicit_slots(tensor);
  if (slots.size() > 2) {
    throw Error("a matrix has two indices, and this has " + std::to_string(slots.size()), {},
                "name the others");
  }
  if (slots.size() == 2) {
    if (tensor.slots[slots.front()].daggered) {
      exchange_slots(tensor, slots.front(), slots.back());
    }
    tensor.slots[slots.front()].daggered = false;
    tensor.slots[slots.back()].daggered = true;
  }
  for (const std::size_t k : slots) {
    tensor.slots[k].of_matrix = true;
  }
  return tensor;
}

Tensor matrix_of(const ConstantMatrix& entries) {
  Tensor result = {
      {matrix_slot(Side::left, entries.size()), matrix_slot(Side::right, entries.front().size())},
      {}};
  for (const std::vector<Expr>& row : entries) {
    std::ranges::transform(row, std::back_inserter(result.components), constant_polynomial);
  }
  return result;
}

Tensor transposed_matrix(Tensor tensor) {
  for (const std::size_t k : implicit_slots(tensor)) {
    tensor.slots[k].daggered = !tensor.slots[k].daggered;
  }
  return as_matrix(std::move(tensor));
}

Tensor matrix_trace(const Tensor& matrix) {
  if (!is_matrix(matrix) || size_on(Side::left, matrix) != size_on(Side::right, matrix)) {
    throw Error("a trace needs a square matrix, and this is " + shape_of(matrix));
  }
  expect_one_group(*slot_on(Side::left, matrix), *slot_on(Side::right, matrix), "this trace joins");
  std::vector<std::vector<Tensor>> entries = entries_of(matrix);
  Tensor total;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    total = tensor_sum(std::move(total), std::move(entries[k][k]));
  }
  return total;
}

std::vector<std::vector<Tensor>> entries_of(const Tensor& tensor) {
  const auto part = [](Tensor whole, Side side, std::size_t k) {
    if (const Slot* slot = slot_on(side, whole)) {
      whole.select(position_of(slot, whole), k);
    }
    return whole;
  };
  std::vector<std::vector<Tensor>> entries(size_on(Side::left, tensor));
  for (std::size_t r = 0; r < entries.size(); ++r) {
    const Tensor row = part(tensor, Side::left, r);
    for (std::size_t c = 0; c < size_on(Side::right, tensor); ++c) {
      entries[r].push_back(part(row, Side::right, c));
    }
  }
  return entries;
}

Tensor block_matrix(const std::vector<std::vector<Block>>& rows) {
  const std::vector<std::size_t> heights = block_sizes(rows, Side::left);
  const std::vector<std::size_t> widths = block_sizes(rows, Side::right);
  const std::size_t height = std::reduce(heights.begin(), heights.end());
  const std::size_t width = std::reduce(widths.begin(), widths.end());
  component_count({{.size = height}, {.size = width}});
  std::vector<Tensor> lines;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    std::vector<std::vector<Tensor>> joined(heights[r]);
    for (std::size_t c = 0; c < widths.size(); ++c) {
      std::vector<std::vector<Tensor>> own = entries_of_block(rows[r][c], heights[r], widths[c]);
      for (std::size_t k = 0; k < heights[r]; ++k) {
        std::ranges::move(own[k], std::back_inserter(joined[k]));
      }
    }
    for (std::vector<Tensor>& line : joined) {
      lines.push_back(at_place(rows[r].front().place, [&] {
        return stacked(std::move(line), matrix_slot(Side::right, width));
      }));
    }
  }
  Tensor result = stacked(std::move(lines), matrix_slot(Side::left, height));
  if ((height == 1) != (width == 1)) {
    result.select(height == 1 ? 0 : 1, 0);
  }
  return result;
}

std::optional<std::pair<std::size_t, std::size_t>> inner_slots(const Tensor& a, const Tensor& b) {
  expect_fit(a, b);
  const Slot* inner_of_a = slot_on(Side::right, a);
  const Slot* inner_of_b = slot_on(Side::left, b);
  if (implicit_slots(a).empty() || implicit_slots(b).empty() ||
      (inner_of_a == nullptr && inner_of_b == nullptr)) {
    return std::nullopt;
  }
  if (inner_of_a == nullptr || inner_of_b == nullptr || inner_of_a->size != inner_of_b->size) {
    throw Error(shape_of(a) + " cannot be multiplied by " + shape_of(b), {},
                "dag(x), bar(x) and transpose(x) make a row of a column");
  }
  expect_one_group(*inner_of_a, *inner_of_b, "this product of matrices joins");
  return std::pair(position_of(inner_of_a, a), position_of(inner_of_b, b));
}

void match_shapes(Tensor& a, Tensor& b) {
  expect_fit(a, b);
  for (const auto& [own, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    const std::size_t size = size_on(Side::left, *other);
    if (implicit_slots(*own).empty() && is_matrix(*other) && size == size_on(Side::right, *other)) {
      *own = times_unit_matrix(std::move(*own), size);
    }
    *own = as_matrix(std::move(*own));
  }
  if (shape_of(a) != shape_of(b)) {
    throw Error(shape_of(b) + " cannot be added to " + shape_of(a));
  }
  for (const Side side : {Side::left, Side::right}) {
    if (slot_on(side, a) != nullptr) {
      expect_one_group(*slot_on(side, a), *slot_on(side, b), "on one side, these matrices have");
    }
  }
}

} // namespace nlgf
