// The invariant tensors d, eps and K6 of the model language.

#include "language/colour_tensors.h"

#include "algebra/colour.h"
#include "language/evaluator.h"

#include <algorithm>

namespace nlgf {
namespace {

/// The index type of a slot. Throws if the model has not declared it.
IndexDomain domain_of_slot(TensorSlot slot, const Group& group, const Node& node,
                           const Lagrangian& lagrangian) {
  if (slot == TensorSlot::adjoint) {
    return group.adjoint;
  }
  if (slot == TensorSlot::sextet && !group.sextet) {
    throw Error("the group '" + group.name + "' has no sextet index", node.place,
                "declare an index of " + std::to_string(range_of(slot, group.n)) +
                    " values, and give the group the attribute: sextet NAME");
  }
  return lagrangian.domain_of(slot == TensorSlot::sextet ? *group.sextet : *group.colour);
}

} // namespace

void read_sextet_index(const Node& name, Group& group, Spectrum& spectrum) {
  const int range = range_of(TensorSlot::sextet, group.n);
  group.sextet = index_type_in(name, spectrum);
  IndexType& type = spectrum.index_types[*group.sextet];
  if (!group.colour || group.n < 3) {
    throw Error("'sextet' needs an SU(N) with an 'index', and N of at least 3", name.place);
  }
  if (type.range != range || type.colour != IndexType::Colour::none) {
    throw Error("'sextet' needs an index of " + std::to_string(range) +
                    " values, which no other group has",
                name.place);
  }
  type.colour = IndexType::Colour::sextet;
}

/// Without its group, eps is that of colour if one of its indices is a colour index elsewhere.
bool Evaluator::is_colour_epsilon(const Node& node) {
  if (node.indices.size() != 3 || node.children.size() == 1) {
    return node.indices.size() == 3;
  }
  return std::ranges::any_of(node.indices, [&](const Node& index) {
    const auto domain = index.is_plain_name() && statement_ != nullptr
                            ? domain_of_use(index.text, *statement_)
                            : std::nullopt;
    return domain && domain->type &&
           reader_->lagrangian.fields.index_types[*domain->type].colour ==
               IndexType::Colour::fundamental;
  });
}

Tensor Evaluator::colour_tensor(const Node& node) {
  const InvariantTensor tensor = tensor_named(node.text).value();
  const bool is_epsilon = tensor == InvariantTensor::epsilon;
  expect_shape(node, {3, 3}, {is_epsilon ? 0 : 1, 1}, node.text + "[a,b,c](group)");
  const Lagrangian& lagrangian = reader_->lagrangian;
  const Group* group = node.children.empty() ? nullptr : &reader_->group_in(node.children.front());
  for (const Node& index : node.indices) {
    const auto domain = group == nullptr ? domain_of_use(index.text, *statement_) : std::nullopt;
    const auto found = domain && domain->type
                           ? std::ranges::find(lagrangian.groups, domain->type, &Group::colour)
                           : lagrangian.groups.end();
    group = found == lagrangian.groups.end() ? group : &*found;
  }
  if (group == nullptr || !group->colour) {
    throw Error("'" + node.text + "' needs a group with symbolic generators", node.place,
                is_epsilon ? "for a group that is written out, give eps no group"
                           : "give the group an 'index'");
  }
  if (is_epsilon && group->n != 3) {
    throw Error("eps with three indices belongs to SU(3), and '" + group->name +
                    "' is another group",
                node.place);
  }
  Tensor result;
  Indices k;
  for (const Node& index : node.indices) {
    const TensorSlot slot = properties_of(tensor).slots.at(k.size());
    k.push_back(flavour_index(&index, domain_of_slot(slot, *group, node, lagrangian), false, result,
                              node.place));
  }
  result.components.front() =
      constant_polynomial(invariant_tensor(tensor, group->n, k[0], k[1], k[2]));
  return result;
}

} // namespace nlgf
