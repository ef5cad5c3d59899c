// T[a](G, x). The generator is applied to each field of x by the product rule.

#include "algebra/colour.h"
#include "fields/gauge_action.h"
#include "language/evaluator.h"

#include <algorithm>

namespace nlgf {
namespace {

bool is_generator(const Node& node, const Group& group) {
  return node.kind == Node::Kind::name && node.text == "T" && node.indices.size() == 1 &&
         node.children.size() == 2 && node.children.front().text == group.name;
}

/// A generator of the group anywhere in `node`, or in a `let` that it uses.
const Node* generator_in(const Node& node, const Group& group, const ModelFile& file,
                         std::set<const Declaration*>& visited) {
  if (is_generator(node, group)) {
    return &node;
  }
  for (const Node& child : node.children) {
    if (const Node* found = generator_in(child, group, file, visited)) {
      return found;
    }
  }
  const Declaration* declaration = file.find(node.text);
  return declaration != nullptr && declaration->keyword() == "let" &&
                 visited.insert(declaration).second
             ? generator_in(declaration->value(), group, file, visited)
             : nullptr;
}

bool is_written_adjoint(const OpenIndex& index, const Group& group) {
  return !index.implicit && index.domain.type && index.domain.type == group.adjoint.type;
}

bool is_written_adjoint(const Slot& slot, const Group& group) {
  return !slot.name.empty() && slot.group == group.name && slot.variance == Slot::Variance::real;
}

/// The open indices of a tensor on which a group acts.
struct GroupIndices {
  /// The adjoint ones that are written, but for that of the generator itself, which f^aab spares.
  int written_adjoint = 0;
  int others = 0;
};

GroupIndices group_indices(const Tensor& tensor, const Group& group, const std::string& own) {
  GroupIndices found;
  const auto count = [&](const auto& index) {
    if (!is_written_adjoint(index, group)) {
      ++found.others;
    } else if (index.name != own) {
      ++found.written_adjoint;
    }
  };
  for (const OpenIndex& index : tensor.open) {
    const auto& type = index.domain.type;
    if (type && (type == group.adjoint.type || type == group.colour || type == group.sextet) &&
        !index.is_repeated()) {
      count(index);
    }
  }
  for (const Slot& slot : tensor.slots) {
    if (slot.group == group.name) {
      count(slot);
    }
  }
  return found;
}

/// i f^abc x_c, with b at the written-out index `slot`. It undoes the rotation of that index.
void add_counter_rotation(Tensor& sum, const Tensor& x, std::size_t slot, int a,
                          const Group& group) {
  const std::size_t size = x.slots[slot].size;
  std::size_t stride = 1;
  for (std::size_t k = slot + 1; k < x.slots.size(); ++k) {
    stride *= x.slots[k].size;
  }
  for (std::size_t k = 0; k < x.components.size(); ++k) {
    const std::size_t b = k / stride % size;
    for (std::size_t c = 0; c < size; ++c) {
      const Expr f =
          structure_constant_entry(group.n, a, static_cast<int>(b) + 1, static_cast<int>(c) + 1);
      sum.components[k] += imaginary_unit() * f * x.components[k - b * stride + c * stride];
    }
  }
}

} // namespace

/// A generator that is applied to the fields later comes to stand on the right. In
/// T[a](G, T[b](G, x)), which is T^a T^b x, the outer one therefore goes first.
Tensor Evaluator::generator_action(const Node& node) {
  expect_shape(node, {1, 1}, {2, 2}, "T[a](group, x)");
  const Group& group = reader_->group_in(node.children.front());
  if (group.n == 1) {
    throw Error("T needs a group SU(N)", node.children.front().place);
  }
  std::vector<const Node*> generators;
  const Node* operand = &node;
  for (; is_generator(*operand, group); operand = &operand->children.back()) {
    generators.push_back(operand);
  }
  Tensor value = evaluate(*operand);
  std::set<const Declaration*> visited;
  const Node* inner = generator_in(*operand, group, reader_->file, visited);
  const GroupIndices open =
      group_indices(value, group, generators.size() == 1 ? node.indices.front().text : "");
  const bool spare_adjoint = inner != nullptr && open.written_adjoint > 0;
  if ((inner != nullptr && inner->indices.front().kind == Node::Kind::number) ||
      (spare_adjoint && (open.others == 0 || generators.size() > 1))) {
    throw Error("the order of this generator and the one inside is not clear", node.place,
                "nest them directly, as in T[a](G, T[b](G, x))");
  }
  if (!spare_adjoint && open.written_adjoint > 0 && open.others > 0) {
    reader_->warn({"this generator acts on the adjoint index inside it too", node.place,
                   "if that is not meant, write the field with that index outside of T"});
  }
  for (const Node* generator : generators) {
    value = with_generator(std::move(value), *generator, group, spare_adjoint);
  }
  return value;
}

Tensor Evaluator::with_generator(Tensor value, const Node& generator, const Group& group,
                                 bool spare_adjoint) {
  const auto rotated = [&](const FieldPolynomial& old, std::size_t a, Index adjoint) {
    return -imaginary_unit() * reader_->gauge(!group.colour).rotated(old, group, a, adjoint);
  };
  if (group.colour) {
    std::vector<OpenIndex> spared = value.open;
    std::erase_if(spared, [&](const OpenIndex& index) {
      return !spare_adjoint || !is_written_adjoint(index, group) || index.is_repeated();
    });
    const Index a =
        flavour_index(&generator.indices.front(), group.adjoint, true, value, generator.place);
    Tensor unused;
    const Node name{.kind = Node::Kind::name, .text = "(adjoint)"};
    const Index c = flavour_index(&name, group.adjoint, false, unused, generator.place);
    value.transform([&](const FieldPolynomial& old) {
      FieldPolynomial sum = rotated(old, 0, a);
      for (const OpenIndex& b : spared) {
        const Expr f = imaginary_unit() * structure_constant(group.n, a, b.flavour, c);
        sum += summed_over(f * relabelled(old, {b.flavour}, {c}), {c});
      }
      return sum;
    });
    return value;
  }
  std::vector<Tensor> parts(group.written_generators(), value);
  for (std::size_t a = 0; a < parts.size(); ++a) {
    parts[a].transform([&](const FieldPolynomial& old) { return rotated(old, a, {}); });
    for (std::size_t slot = 0; slot < value.slots.size() && spare_adjoint; ++slot) {
      if (is_written_adjoint(value.slots[slot], group)) {
        add_counter_rotation(parts[a], value, slot, static_cast<int>(a) + 1, group);
      }
    }
  }
  Tensor result =
      stacked(std::move(parts), {.group = group.name, .variance = Slot::Variance::real});
  apply_to_slots(generator, 0, result);
  return result;
}

} // namespace nlgf
