// The functions that make matrices and take them apart.

#include "language/evaluator.h"
#include "language/representations.h"

#include <algorithm>
#include <utility>

namespace nlgf {
namespace {

/// The matrices as one tensor, with a first slot that counts them.
Tensor list_of_matrices(const Generators& matrices) {
  std::vector<Tensor> parts;
  std::ranges::transform(matrices, std::back_inserter(parts), matrix_of);
  return stacked(std::move(parts), {.variance = Slot::Variance::real});
}

bool is_list(const Node& node) { return node.kind == Node::Kind::tuple; }

} // namespace

Tensor Evaluator::evaluate_as_matrix(const Node& node) {
  const Reading outer = std::exchange(reading_, Reading::matrices);
  Tensor result = evaluate(node);
  reading_ = outer;
  return result;
}

Tensor Evaluator::matrix_of_rows(const std::vector<Node>& rows, Reading reading) {
  const Reading outer = std::exchange(reading_, reading);
  std::vector<std::vector<Block>> blocks;
  for (const Node& row : rows) {
    blocks.emplace_back();
    for (const Node* entry : members_of(row)) {
      blocks.back().push_back(
          {at_place(entry->place, [&] { return as_matrix(evaluate(*entry)); }), entry->place});
    }
    if (blocks.back().size() != blocks.front().size()) {
      throw Error("the rows of a matrix must have one length: this has " +
                      std::to_string(blocks.back().size()) + " entries, and the first " +
                      std::to_string(blocks.front().size()),
                  row.place);
    }
  }
  reading_ = outer;
  return block_matrix(blocks);
}

ConstantMatrix Evaluator::constant_matrix(const Node& node) {
  statement_ = &node;
  reading_ = node.is_plain_name() ? Reading::matrices : Reading::square_parameters;
  const Tensor value = at_place(node.place, [&] {
    return checked(is_list(node) ? matrix_of_rows(node.children, reading_)
                                 : as_matrix(evaluate(node)));
  });
  ConstantMatrix result;
  for (std::vector<Tensor>& row : entries_of(value)) {
    result.emplace_back();
    for (Tensor& entry : row) {
      result.back().push_back(at_place(node.place, [&] {
        return constant_in(scalar_tensor(in_targets(std::move(entry), node)), "each entry of this");
      }));
    }
  }
  return result;
}

Tensor Evaluator::written_matrix(const Node& node) {
  expect_shape(node, {0, 0}, {1, node.children.size()}, "matrix((a, b), (c, d))");
  const Node& first = node.children.front();
  if (node.children.size() == 1 && !is_list(first)) {
    Tensor value = evaluate_as_matrix(first);
    return has_matrix_slots(value) ? value : block_matrix({{{std::move(value), first.place}}});
  }
  const bool in_brackets = node.children.size() == 1 && is_list(first.children.front());
  return matrix_of_rows(in_brackets ? first.children : node.children, Reading::matrices);
}

Tensor Evaluator::diagonal_matrix(const Node& node) {
  expect_shape(node, {0, 0}, {1, node.children.size()}, "diag(a, b)");
  std::vector<Block> diagonal;
  for (const Node& child : node.children) {
    Tensor value = evaluate_as_matrix(child);
    if (is_matrix(value)) {
      diagonal.push_back({std::move(value), child.place});
      continue;
    }
    for (std::vector<Tensor>& row : entries_of(value)) {
      for (Tensor& entry : row) {
        diagonal.push_back({std::move(entry), child.place});
      }
    }
  }
  component_count({{.size = diagonal.size()}, {.size = diagonal.size()}});
  std::vector<std::vector<Block>> blocks(diagonal.size(), std::vector<Block>(diagonal.size()));
  for (std::size_t k = 0; k < diagonal.size(); ++k) {
    blocks[k][k] = std::move(diagonal[k]);
  }
  return block_matrix(blocks);
}

Tensor Evaluator::matrix_function(const Node& node) {
  expect_shape(node, {0, 0}, {1, 1}, node.text + "(x)");
  Tensor value = evaluate_as_matrix(node.children.front());
  return node.text == "Tr" ? matrix_trace(value) : transposed_matrix(std::move(value));
}

Tensor Evaluator::pauli_matrices(const Node& node) {
  expect_shape(node, {1, 3}, {0, 0}, node.text + "[a]");
  Tensor result = list_of_matrices(spin_generators(2));
  result.transform([](FieldPolynomial old) { return Expr(2) * std::move(old); });
  apply_to_slots(node, 0, result);
  return result;
}

Tensor Evaluator::generator_matrices(const Node& node) {
  expect_shape(node, {1, 3}, {2, 2}, "generator[a](group, representation)");
  const Group& group = reader_->group_in(node.children.front());
  if (group.n == 1 || group.colour) {
    throw Error("only an SU(N) without an index has its generators written out as matrices",
                node.children.front().place,
                group.colour ? "write T[a](" + group.name + ", x) for one that acts on x" : "");
  }
  Tensor result = list_of_matrices(irrep_in(node.children.back(), group).generators);
  apply_to_slots(node, 0, result);
  return result;
}

std::optional<Tensor> Evaluator::flavour_matrix(const Node& node) {
  if (reading_ == Reading::indices || !node.indices.empty()) {
    return std::nullopt;
  }
  const std::vector<std::optional<IndexDomain>> domains = index_domains(node);
  const std::vector<IndexType>& types = reader_->lagrangian.fields.index_types;
  std::vector<Slot> slots;
  for (const std::optional<IndexDomain>& domain : domains) {
    if (!domain) {
      return std::nullopt;
    }
    slots.push_back({.size = static_cast<std::size_t>(domain->range),
                     .group = domain->type ? types[*domain->type].name : ""});
  }
  const bool is_square = slots.size() == 2 && slots.front().group == slots.back().group;
  const bool has_formal = std::ranges::any_of(slots, [&](const Slot& slot) {
    return std::ranges::count(formal_, slot.group, &FormalIndex::name) != 0;
  });
  if (slots.empty() || slots.size() > 2 ||
      (!is_square && (has_formal || reading_ == Reading::square_parameters))) {
    return std::nullopt;
  }
  component_count(slots);
  Node entry = node;
  const auto filled = [&](const auto& self) -> Tensor {
    if (entry.indices.size() == slots.size()) {
      return name(entry);
    }
    const Slot& slot = slots[entry.indices.size()];
    std::vector<Tensor> parts;
    for (std::size_t k = 1; k <= slot.size; ++k) {
      entry.indices.push_back({.place = node.place, .number = static_cast<std::int64_t>(k)});
      parts.push_back(self(self));
      entry.indices.pop_back();
    }
    return stacked(std::move(parts), slot);
  };
  return as_matrix(filled(filled));
}

} // namespace nlgf
