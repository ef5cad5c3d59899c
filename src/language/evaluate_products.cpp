// Products, and how far the sum over a flavour index reaches in them.

#include "language/evaluator.h"

#include <algorithm>

namespace nlgf {
namespace {

/// How an index is written in a formula.
struct IndexUses {
  int on_fields = 0;
  int on_parameters = 0;
  /// Whether a bracket or |x|^2 holds it on just two fields, so that it looks like a sum of its
  /// own.
  bool looks_closed = false;

  [[nodiscard]] bool any() const { return on_fields + on_parameters > 0; }
};

/// Whether the index at this position of a name is that of a field.
bool is_on_field(const Node& name, std::size_t position, ModelReader& reader) {
  if (!name.children.empty()) {
    return name.text != "f" && name.text != "d" && name.text != "K6" && name.text != "eps";
  }
  const Declaration* declaration = reader.file.find(name.text.substr(0, name.text.find('~')));
  if (declaration != nullptr && declaration->keyword() == "let") {
    const Abbreviation& abbreviation = reader.abbreviation(*declaration);
    const OpenIndex* index = position < abbreviation.formal.size()
                                 ? abbreviation.value.find(abbreviation.formal[position])
                                 : nullptr;
    return index != nullptr && index->on_fields > 0;
  }
  return declaration != nullptr && declaration->keyword() != "parameter" &&
         declaration->keyword() != "constant";
}

IndexUses uses_in(const Node& node, const std::string& index, ModelReader& reader) {
  IndexUses uses;
  for (std::size_t k = 0; k < node.indices.size(); ++k) {
    if (mentions_index(node.indices[k], index)) {
      ++(is_on_field(node, k, reader) ? uses.on_fields : uses.on_parameters);
    }
  }
  const bool on_name = uses.any();
  bool parts_look_closed = true;
  for (const Node& child : node.children) {
    const IndexUses part = uses_in(child, index, reader);
    uses.on_parameters += part.on_parameters;
    uses.on_fields = node.kind == Node::Kind::sum ? std::max(uses.on_fields, part.on_fields)
                                                  : uses.on_fields + part.on_fields;
    parts_look_closed = parts_look_closed && (part.looks_closed || !part.any());
  }
  if (node.kind == Node::Kind::modulus) {
    uses.on_fields *= 2;
  }
  if (node.kind == Node::Kind::power) {
    uses.looks_closed = uses.on_fields == 2 || (parts_look_closed && uses.on_fields > 0);
    if (!uses.looks_closed) {
      const auto exponent = node.children.back().number.to_integer().value_or(1);
      uses.on_fields *= static_cast<int>(std::clamp<std::int64_t>(exponent, 1, limits::exponent));
    }
  } else {
    uses.looks_closed =
        uses.on_fields > 0 && (uses.on_fields == 2 || (parts_look_closed && !on_name));
  }
  return uses;
}

/// Whether a factor is a bracket such as (m[i]*x[i]), or a power of one.
bool looks_like_linear_sum(const Node& factor, const std::string& index, ModelReader& reader) {
  const Node& base = factor.kind == Node::Kind::power ? factor.children.front() : factor;
  const IndexUses uses = uses_in(base, index, reader);
  return base.kind == Node::Kind::product && uses.on_fields == 1 && uses.on_parameters > 0;
}

} // namespace

/// An index is summed over the smallest product that holds all its uses. But in |x[i]|^2*|y[i]|^2
/// or (x[i]*x[i])*y[i]*y[i] the name is most likely used again for a second sum, and is taken so.
bool Evaluator::is_needed_outside(const OpenIndex& index) const {
  if (index.formal) {
    return true;
  }
  std::optional<Warning> doubt;
  bool needed = false;
  for (const auto& [product, current] : products_) {
    IndexUses own;
    IndexUses loose;
    bool is_shared = false;
    for (const Node& factor : product->children) {
      const IndexUses uses = uses_in(factor, index.name, *reader_);
      if (&factor == current) {
        own = uses;
      } else if (uses.any()) {
        is_shared = true;
      }
      if (!uses.looks_closed) {
        loose.on_fields += uses.on_fields;
        loose.on_parameters += uses.on_parameters;
      }
    }
    if (!is_shared) {
      continue;
    }
    const bool may_be_two_sums = own.looks_closed && !index.implicit && !index.colour;
    const bool is_second_sum =
        may_be_two_sums && loose.on_parameters == 0 && loose.on_fields % 2 == 0;
    needed = needed || !is_second_sum;
    if (is_second_sum) {
      doubt = {"'" + index.name + "' is summed within this factor, and again outside it",
               current->place, "give each sum an index of its own"};
    } else if ((may_be_two_sums && loose.on_fields > 0) ||
               (loose.on_parameters > own.on_parameters && loose.on_fields > own.on_fields &&
                looks_like_linear_sum(*current, index.name, *reader_))) {
      reader_->warn({"the one sum over '" + index.name + "' takes in this factor and the others",
                     current->place, "for a sum of its own, give it another index"});
    }
  }
  if (doubt && !needed) {
    reader_->warn(*doubt);
  }
  return needed;
}

void Evaluator::close_indices(Tensor& value) const {
  value.close([&](const OpenIndex& index) {
    if (!index.is_repeated() || (index.implicit && index.on_fields == 1) ||
        is_needed_outside(index)) {
      return false;
    }
    if (index.on_fields > 2 && index.on_fields % 2 == 0 && index.on_parameters == 0) {
      reader_->warn({"'" + index.name + "' stands on " + std::to_string(index.on_fields) +
                         " fields, and is summed once over all of them",
                     index.place,
                     "give each sum an index of its own; if one sum is meant, say so by a factor "
                     "delta[" +
                         index.name + "," + index.name + "]"});
    }
    return true;
  });
}

Tensor Evaluator::product(const Node& node) {
  std::optional<Tensor> result;
  for (const Node& child : node.children) {
    products_.emplace_back(&node, &child);
    result = result ? times(std::move(*result), child) : evaluate(child);
    products_.pop_back();
  }
  return std::move(*result);
}

/// Brackets do not change a product of matrices: dag(H)*(phi*dag(phi))*H is |dag(phi)*H|^2.
Tensor Evaluator::times(Tensor left, const Node& factor) {
  Tensor right = evaluate(factor);
  const auto follows_row = [&](const OuterProduct& outer) {
    return left.has_implicit(outer.space, true);
  };
  if (std::ranges::any_of(right.outer_products, follows_row)) {
    const bool has_hc = std::ranges::count(factor.children, "hc", &Node::text) != 0;
    if (factor.kind == Node::Kind::product || factor.kind == Node::Kind::negation ||
        (factor.kind == Node::Kind::sum && !has_hc)) {
      return at_place(factor.place, [&] { return times_each(std::move(left), factor); });
    }
  }
  for (OuterProduct& outer : right.outer_products) {
    if (follows_row(outer)) {
      outer.doubt = factor.place;
    }
  }
  for (OuterProduct& outer : left.outer_products) {
    if (right.has_implicit(outer.space, false) && !left.has_implicit(outer.space, true)) {
      outer.doubt = factor.place;
    }
  }
  return at_place(factor.place, [&] {
    return tensor_product(std::move(left), std::move(right), reader_->algebra);
  });
}

Tensor Evaluator::times_each(Tensor left, const Node& factor) {
  Tensor result;
  if (factor.kind == Node::Kind::product) {
    result = std::move(left);
    for (const Node& child : factor.children) {
      products_.emplace_back(&factor, &child);
      result = times(std::move(result), child);
      products_.pop_back();
    }
  } else {
    for (const Node& child : factor.children) {
      result = tensor_sum(std::move(result), times(left, child));
    }
  }
  if (factor.kind == Node::Kind::negation) {
    result.transform([](FieldPolynomial old) { return -std::move(old); });
  }
  close_indices(result);
  return result;
}

} // namespace nlgf
