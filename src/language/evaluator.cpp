// Sums, powers and indices. Products, names, generators, matrices and computed indices are in
// evaluate_*.cpp, and functions in builtins.cpp.

#include "language/evaluator.h"

#include <algorithm>
#include <utility>

namespace nlgf {
namespace {

[[noreturn]] void refuse_open(const OpenIndex& index) {
  if (index.implicit) {
    throw UnbalancedIndex(
        "unbalanced index: the " + index.name + " index of this is not contracted", index.place);
  }
  throw UnbalancedIndex("unbalanced index '" + index.name + "'", index.place,
                        "an index must stand twice in a term, or on the left side");
}

bool is_hc(const Node& node) { return node.is_plain_name() && node.text == "hc"; }

bool is_minus_hc(const Node& node) {
  return node.kind == Node::Kind::negation && is_hc(node.children.front());
}

/// The `hc` of a term such as `hc`, `(A + hc)` or `-g/2*(A + hc)`.
const Node* hc_in(const Node& node, const ModelFile& file) {
  const auto is_constant = [&](const Node& factor, const auto& self) -> bool {
    const Declaration* declaration = file.find(factor.text);
    return (declaration == nullptr || declaration->keyword() == "parameter") &&
           std::ranges::all_of(factor.children, [&](const Node& part) { return self(part, self); });
  };
  if (is_hc(node)) {
    return &node;
  }
  for (const Node& child : node.children) {
    const auto is_plain_factor = [&](const Node& other) {
      return &other == &child || is_constant(other, is_constant);
    };
    const bool counts = node.kind == Node::Kind::sum || node.kind == Node::Kind::negation ||
                        (node.kind == Node::Kind::product && child.kind == Node::Kind::sum &&
                         std::ranges::all_of(node.children, is_plain_factor));
    if (const Node* found = counts ? hc_in(child, file) : nullptr) {
      return found;
    }
  }
  return nullptr;
}

} // namespace

std::vector<FormalIndex> formal_indices_of(const Node* head, Field field, const Indices& targets,
                                           const ModelReader& reader) {
  const std::vector<std::size_t>& types = reader.lagrangian.fields[field].indices;
  if (head != nullptr && head->indices.size() > types.size()) {
    throw Error("'" + head->text + "' has no such index", head->indices[types.size()].place);
  }
  std::vector<FormalIndex> formal;
  for (std::size_t k = 0; k < types.size(); ++k) {
    formal.push_back({head != nullptr && k < head->indices.size()
                          ? name_in(head->indices[k])
                          : reader.lagrangian.fields.index_types[types[k]].name,
                      reader.lagrangian.domain_of(types[k]), targets[k]});
  }
  return formal;
}

Expr constant_in(const Tensor& tensor, const std::string& purpose) {
  const auto value =
      tensor.slots.empty() ? constant_value(tensor.components.front()) : std::nullopt;
  if (!value) {
    throw Error(purpose + " must be a formula in parameters, without fields or components");
  }
  return *value;
}

void expect_shape(const Node& node, std::pair<std::size_t, std::size_t> indices,
                  std::pair<std::size_t, std::size_t> arguments, const std::string& example) {
  if (node.indices.size() < indices.first || node.indices.size() > indices.second) {
    throw Error("'" + node.text + "' has the wrong number of indices", node.place,
                "write " + example);
  }
  if (node.children.size() < arguments.first || node.children.size() > arguments.second) {
    throw Error(arguments.second == 0 ? "'" + node.text + "' is no function"
                                      : "'" + node.text + "' has the wrong number of arguments",
                node.place, arguments.second == 0 ? "is a '*' missing?" : "write " + example);
  }
}

Evaluator::Evaluator(ModelReader& reader, std::vector<FormalIndex> formal)
    : reader_(&reader), formal_(std::move(formal)) {
  for (const FormalIndex& index : formal_) {
    flavour_names_.emplace_back(index.name, index.domain);
  }
}

Tensor Evaluator::tensor(const Node& node) {
  statement_ = &node;
  return checked(evaluate(node));
}

Tensor Evaluator::checked(Tensor value) {
  for (OuterProduct& outer : value.outer_products) {
    if (const auto place = std::exchange(outer.doubt, std::nullopt)) {
      reader_->warn({"a column times a row, as in x*dag(y), is taken as the number dag(y)*x here",
                     *place,
                     "write the row first for a number, or write out the product of matrices"});
    }
  }
  for (const OpenIndex& index : value.open) {
    if (!index.formal && !index.implicit) {
      refuse_open(index);
    }
  }
  for (const Slot& slot : value.slots) {
    if (!slot.name.empty() && std::ranges::count(formal_, slot.name, &FormalIndex::name) == 0) {
      refuse_open({slot.name, slot.place});
    }
  }
  return value;
}

FieldPolynomial Evaluator::polynomial(const Node& node) { return in_targets(tensor(node), node); }

FieldPolynomial Evaluator::in_targets(Tensor value, const Node& node) {
  if (is_matrix(value)) {
    throw UnbalancedIndex("this is " + shape_of(value) + ", and not a number", node.place,
                          "is a Tr missing?");
  }
  if (!value.slots.empty()) {
    const Slot& slot = value.slots.front();
    throw UnbalancedIndex("unbalanced index: the " + (slot.group.empty() ? "gauge" : slot.group) +
                              " index of this is not contracted",
                          slot.place.source ? slot.place : node.place,
                          "is a dag or a bar missing?");
  }
  Indices from;
  Indices to;
  for (const OpenIndex& index : value.open) {
    const auto formal = std::ranges::find(formal_, index.name, &FormalIndex::name);
    if (formal == formal_.end() || index.lorentz != 0) {
      refuse_open(index);
    }
    if (formal->domain.range != index.domain.range ||
        (formal->domain.type && index.domain.type && formal->domain.type != index.domain.type)) {
      throw Error("the index '" + index.name + "' is of another type on the left side", index.place,
                  hint_on_ranges(index.name, formal->domain, index.domain));
    }
    from.push_back(index.flavour);
    to.push_back(formal->target);
  }
  return relabelled(std::move(value.components.front()), from, to);
}

Expr Evaluator::constant(const Node& node) {
  return at_place(node.place, [&] { return constant_in(scalar_tensor(polynomial(node)), "this"); });
}

Tensor Evaluator::evaluate(const Node& node) {
  if (++reader_->depth > 4 * limits::nesting) {
    throw Error("formulas and definitions are nested too deeply", node.place);
  }
  Tensor result = at_place(node.place, [&] {
    const std::size_t outer_links = links_.size();
    Tensor value = node.kind == Node::Kind::tuple     ? tuple(node)
                   : node.kind == Node::Kind::modulus ? power(node, 1)
                                                      : arithmetic(node);
    apply_links(value, outer_links);
    close_indices(value);
    return reading_ == Reading::matrices ? as_matrix(std::move(value)) : value;
  });
  --reader_->depth;
  return result;
}

Tensor Evaluator::from_constant(const Expr& value) {
  return scalar_tensor(constant_polynomial(value));
}

Tensor Evaluator::negative(const Node& operand) {
  Tensor result = evaluate(operand);
  result.transform([](FieldPolynomial old) { return -std::move(old); });
  return result;
}

Tensor Evaluator::tuple(const Node& node) {
  std::vector<Tensor> parts;
  for (const Node& child : node.children) {
    parts.push_back(evaluate(child));
    if (is_matrix(parts.back())) {
      throw Error("a matrix cannot stand in a plain list", child.place,
                  "for a block matrix write matrix((A, B), (C, D))");
    }
    for (Slot& slot : parts.back().slots) {
      slot.of_matrix = false;
    }
  }
  return stacked(std::move(parts), {.place = node.place});
}

Tensor Evaluator::sum(const Node& node) {
  Tensor result;
  for (std::size_t k = 0; k < node.children.size(); ++k) {
    const Node& child = node.children[k];
    Tensor term =
        is_hc(child) || is_minus_hc(child) ? hermitian_conjugate(result, node, k) : evaluate(child);
    result = at_place(child.place, [&] { return tensor_sum(std::move(result), std::move(term)); });
  }
  return result;
}

Tensor Evaluator::hermitian_conjugate(const Tensor& term, const Node& sum, std::size_t position) {
  for (std::size_t k = position; k-- > 0;) {
    if (const Node* earlier = hc_in(sum.children[k], reader_->file)) {
      reader_->warn({"this second 'hc' doubles the terms before the first, on line " +
                         std::to_string(earlier->place.line()),
                     sum.children[position].place,
                     "'hc' conjugates all that precedes it in the sum; write (A + hc) + (B + hc)"});
      break;
    }
  }
  Tensor result = adjoint(has_matrix_slots(term) ? transposed_matrix(term) : term);
  if (is_minus_hc(sum.children[position])) {
    result.transform([](FieldPolynomial old) { return -std::move(old); });
  }
  return result;
}

Tensor Evaluator::adjoint(Tensor tensor) const {
  tensor.transform([&](const FieldPolynomial& old) { return reader_->algebra.adjoint(old); });
  transpose(tensor);
  return tensor;
}

Tensor Evaluator::power(const Node& base, const Rational& exponent) {
  if (base.kind != Node::Kind::modulus) {
    return raised(evaluate(base), exponent);
  }
  Tensor inside = evaluate(base.children.front());
  if (has_matrix_slots(inside)) {
    // |M|^2 is Tr(dag(M)*M), the sum over both indices.
    for (const std::size_t k : implicit_slots(inside)) {
      inside.slots[k].name = "(" + std::to_string(k) + ")";
    }
  }
  if (!exponent.is_integer()) {
    throw Error("|x| takes a whole exponent");
  }
  Tensor square = tensor_product(adjoint(inside), inside, reader_->algebra);
  // |x[i]|^4 is the square of a sum, unless that sum takes in more.
  square.close([&](const OpenIndex& index) {
    return index.on_fields == 2 && exponent > 2 && !is_needed_outside(index);
  });
  for (OuterProduct& outer : square.outer_products) {
    outer.doubt = base.place;
  }
  return raised(std::move(square), exponent / 2);
}

Tensor Evaluator::raised(Tensor base, const Rational& exponent) {
  if (exponent == 1) {
    return base;
  }
  const auto value = base.slots.empty() ? constant_value(base.components.front()) : std::nullopt;
  if (value) {
    base.components.front() = constant_polynomial(raised_to(*value, exponent));
    for (OpenIndex& index : base.open) {
      index.on_parameters += exponent.abs() >= 2 ? 1 : 0;
    }
    return base;
  }
  if (is_matrix(base) && (exponent < 1 || !exponent.is_integer())) {
    throw Error("the exponent of a matrix must be a positive integer");
  }
  if (exponent < 0 || !exponent.is_integer()) {
    throw Error(exponent < 0 ? "a Lagrangian must be a polynomial: one cannot divide by a field"
                             : "a Lagrangian must be a polynomial: a field has no root, and |x| "
                               "needs an even power");
  }
  const auto whole = static_cast<int>(*exponent.to_integer());
  Tensor result = whole % 2 == 0 ? scalar_tensor(constant_polynomial(1)) : base;
  if (whole > 1) {
    const Tensor square = tensor_product(base, base, reader_->algebra);
    for (int k = 0; k < whole / 2; ++k) {
      result = whole == 2 ? square : tensor_product(std::move(result), square, reader_->algebra);
    }
  }
  return result;
}

Index Evaluator::flavour_index(const Node* node, IndexDomain domain, bool on_field, Tensor& tensor,
                               const Place& place) {
  std::vector<IndexType>& types = reader_->lagrangian.fields.index_types;
  if (node != nullptr && node->kind == Node::Kind::number) {
    if (domain.type) {
      types[*domain.type].degenerate = false;
    }
    return Index::value(integer_in(*node, 1, domain.range));
  }
  if (node != nullptr && is_index_formula(*node)) {
    return computed_index(*node, domain, on_field, tensor);
  }
  if (node == nullptr && !domain.type) {
    throw Error("an index is missing", place);
  }
  const bool typed = node != nullptr && node->kind == Node::Kind::typed_index;
  const std::string& name =
      node == nullptr ? types[*domain.type].name : (typed ? node->text : name_in(*node));
  auto known = std::ranges::find(flavour_names_, name, &std::pair<std::string, IndexDomain>::first);
  if (known == flavour_names_.end()) {
    if (std::ssize(flavour_names_) == first_formal_label) {
      throw Error("too many names of indices in one statement", place);
    }
    known = flavour_names_.emplace(known, name, domain);
  }
  known->second = domain;
  const Index label = Index::named(static_cast<int>(known - flavour_names_.begin()), domain.range);
  tensor.add_index(
      {.name = name,
       .place = node != nullptr ? node->place : place,
       .flavour = label,
       .domain = domain,
       .on_fields = on_field ? 1 : 0,
       .on_parameters = on_field ? 0 : 1,
       .implicit = std::ranges::count(types, name, &IndexType::name) != 0,
       .formal = std::ranges::count(formal_, name, &FormalIndex::name) != 0,
       .colour = domain.type && types[*domain.type].colour != IndexType::Colour::none});
  return label;
}

LorentzLabel Evaluator::lorentz_index(const Node& node, Tensor& tensor) {
  if (!node.is_plain_name()) {
    throw Error("a Lorentz index must be a name", node.place);
  }
  const auto position = std::ranges::find(lorentz_names_, node.text) - lorentz_names_.begin();
  if (position == first_reserved_lorentz - first_open_label) {
    throw Error("too many names of Lorentz indices in one statement", node.place);
  }
  if (position == std::ssize(lorentz_names_)) {
    lorentz_names_.push_back(node.text);
  }
  const auto label = static_cast<LorentzLabel>(first_open_label + position);
  tensor.add_index({.name = node.text,
                    .place = node.place,
                    .lorentz = label,
                    .on_fields = 1,
                    .formal = std::ranges::count(formal_, node.text, &FormalIndex::name) != 0});
  return label;
}

void Evaluator::apply_to_slot(const Node& node, std::size_t slot, Tensor& tensor) {
  if (node.kind == Node::Kind::number) {
    const int component = integer_in(node, 1, static_cast<int>(tensor.slots[slot].size));
    tensor.select(slot, static_cast<std::size_t>(component - 1));
  } else if (is_index_formula(node)) {
    throw Error("a gauge or matrix index takes no arithmetic", node.place);
  } else {
    tensor.slots[slot].name = name_in(node);
    tensor.slots[slot].place = node.place;
  }
}

void Evaluator::apply_to_slots(const Node& node, std::size_t first, Tensor& tensor) {
  for (Slot& slot : tensor.slots) {
    if (slot.name.empty()) {
      slot.place = node.place;
    }
  }
  for (std::size_t k = first; k < node.indices.size(); ++k) {
    const auto slot = std::ranges::find(tensor.slots, "", &Slot::name);
    if (slot == tensor.slots.end()) {
      throw Error("'" + node.text + "' has no such index", node.indices[k].place);
    }
    apply_to_slot(node.indices[k], static_cast<std::size_t>(slot - tensor.slots.begin()), tensor);
  }
  trace(tensor);
}

void Evaluator::trace(Tensor& tensor) {
  for (std::size_t k = 0; k < tensor.slots.size() * tensor.slots.size(); ++k) {
    const std::size_t first = k / tensor.slots.size();
    const std::size_t second = k % tensor.slots.size();
    const Slot& slot = tensor.slots[first];
    if (first >= second || slot.name.empty() || slot.name != tensor.slots[second].name) {
      continue;
    }
    if (slot.size != tensor.slots[second].size) {
      throw Error("the index '" + slot.name + "' has two different ranges", slot.place);
    }
    Tensor total;
    for (std::size_t value = 0; value < slot.size; ++value) {
      Tensor diagonal = tensor;
      diagonal.select(second, value);
      diagonal.select(first, value);
      total = tensor_sum(std::move(total), std::move(diagonal));
    }
    tensor = std::move(total);
    trace(tensor);
    return;
  }
}

} // namespace nlgf
