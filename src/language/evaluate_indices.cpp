// Arithmetic on flavour indices. U[k,i+3] is the sum over j of U[k,j] (sum over r of delta[i,r]
// delta[j,r+3]), so the rest of the program sees only plain indices and numbers.

#include "language/evaluator.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Collects the names in a formula for an index, each once.
void add_index_names(const Node& node, std::vector<const Node*>& names) {
  if (node.is_plain_name()) {
    if (std::ranges::none_of(names, [&](const Node* old) { return old->text == node.text; })) {
      names.push_back(&node);
    }
    return;
  }
  if (node.kind == Node::Kind::number ? !node.number.is_integer() : !is_index_formula(node)) {
    throw Error("an index is a name, an integer, or a sum or product of these", node.place);
  }
  for (const Node& child : node.children) {
    add_index_names(child, names);
  }
}

Rational index_value(const Node& node, const std::map<std::string, int>& values) {
  if (node.children.empty()) {
    return node.kind == Node::Kind::number ? node.number : Rational(values.at(node.text));
  }
  Rational result = node.kind == Node::Kind::product ? 1 : 0;
  for (const Node& child : node.children) {
    const Rational part = index_value(child, values);
    result = node.kind == Node::Kind::product ? result * part : result + part;
  }
  return node.kind == Node::Kind::negation ? -result : result;
}

} // namespace

bool is_index_formula(const Node& index) {
  return index.kind == Node::Kind::sum || index.kind == Node::Kind::product ||
         index.kind == Node::Kind::negation;
}

bool mentions_index(const Node& index, const std::string& name) {
  return is_index_formula(index)
             ? std::ranges::any_of(index.children,
                                   [&](const Node& part) { return mentions_index(part, name); })
             : index.text == name;
}

std::vector<std::optional<IndexDomain>> Evaluator::index_domains(const Node& node) {
  const Lagrangian& lagrangian = reader_->lagrangian;
  const Declaration* declaration = reader_->file.find(node.text.substr(0, node.text.find('~')));
  if (const auto constant = lagrangian.constants.find(node.text);
      constant != lagrangian.constants.end()) {
    return {constant->second.indices.begin(), constant->second.indices.end()};
  }
  const std::string keyword =
      declaration == nullptr || !node.children.empty() ? "" : declaration->keyword();
  std::vector<std::optional<IndexDomain>> domains;
  if (keyword == "parameter") {
    std::ranges::copy(reader_->parameter(*declaration).indices, std::back_inserter(domains));
  } else if (keyword == "let") {
    const Abbreviation& abbreviation = reader_->abbreviation(*declaration);
    for (const std::string& formal : abbreviation.formal) {
      const OpenIndex* index = abbreviation.value.find(formal);
      domains.push_back(index != nullptr && index->lorentz == 0 ? std::optional(index->domain)
                                                                : std::nullopt);
    }
  } else if (keyword == "scalar" || keyword == "fermion" || keyword == "vector" ||
             keyword == "multiplet") {
    const Multiplet* own = keyword == "multiplet" ? &reader_->multiplet(*declaration) : nullptr;
    const Particle& field =
        lagrangian.fields[own != nullptr ? Field{own->first} : reader_->particle_in(node)];
    domains.resize(field.kind == ParticleKind::vector ? 1 : 0);
    for (std::size_t k = 0; k < (own != nullptr ? own->named_indices : field.indices.size()); ++k) {
      domains.emplace_back(lagrangian.domain_of(field.indices[k]));
    }
  }
  return domains;
}

std::optional<IndexDomain> Evaluator::domain_of_use(const std::string& index, const Node& node) {
  for (std::size_t k = 0; k < node.indices.size(); ++k) {
    const Node& written = node.indices[k];
    if (written.text != index) {
      continue;
    }
    if (written.kind == Node::Kind::typed_index) {
      return reader_->lagrangian.domain_of(
          index_type_in(written.children.front(), reader_->lagrangian.fields));
    }
    if (const auto domains = index_domains(node); k < domains.size() && domains[k]) {
      return domains[k];
    }
  }
  for (const Node& child : node.children) {
    if (const auto found = domain_of_use(index, child)) {
      return found;
    }
  }
  return std::nullopt;
}

IndexDomain Evaluator::domain_in_formula(const Node& index) {
  const std::vector<IndexType>& types = reader_->lagrangian.fields.index_types;
  const auto formal = std::ranges::find(formal_, index.text, &FormalIndex::name);
  if (formal != formal_.end() && formal->domain.range != 0) {
    return formal->domain;
  }
  if (std::ranges::count(types, index.text, &IndexType::name) != 0) {
    return reader_->lagrangian.domain_of(index_type_in(index, reader_->lagrangian.fields));
  }
  std::optional<IndexDomain> found;
  for (auto product = products_.rbegin(); product != products_.rend() && !found; ++product) {
    found = domain_of_use(index.text, *product->first);
  }
  if (!found && formal != formal_.end()) {
    found = domain_of_use(index.text, *statement_);
  }
  if (!found) {
    const std::string typed = index.text + ": Type";
    throw Error("nothing tells which values the index '" + index.text + "' takes", index.place,
                formal != formal_.end()
                    ? "write [" + typed + "] on the left side"
                    : "add the factor delta[" + typed + ", " + index.text + "]");
  }
  return *found;
}

Index Evaluator::computed_index(const Node& node, IndexDomain domain, bool on_field,
                                Tensor& tensor) {
  const auto tell_values_apart = [&](const IndexDomain& own) {
    if (!own.type) {
      return;
    }
    IndexType& type = reader_->lagrangian.fields.index_types[*own.type];
    if (type.colour != IndexType::Colour::none) {
      throw Error("a colour index takes no arithmetic", node.place);
    }
    type.degenerate = false;
  };
  std::vector<const Node*> names;
  add_index_names(node, names);
  tell_values_apart(domain);
  std::vector<Index> labels;
  std::vector<Slot> ranges;
  for (const Node* index : names) {
    const IndexDomain own = domain_in_formula(*index);
    tell_values_apart(own);
    labels.push_back(flavour_index(index, own, on_field, tensor, index->place));
    ranges.push_back({.size = static_cast<std::size_t>(own.range)});
  }
  Tensor unused;
  const Node fresh{.kind = Node::Kind::name, .text = "(" + std::to_string(links_.size()) + ")"};
  const Index label = flavour_index(&fresh, domain, on_field, unused, node.place);
  Expr link;
  for (std::size_t combination = component_count(ranges); combination-- > 0;) {
    std::map<std::string, int> values;
    Expr term = 1;
    for (std::size_t k = 0, rest = combination; k < names.size(); rest /= ranges[k++].size) {
      values[names[k]->text] = static_cast<int>(rest % ranges[k].size) + 1;
      term *= delta(labels[k], Index::value(values[names[k]->text]));
    }
    const Rational value = index_value(node, values);
    if (value < 1 || value > domain.range) {
      throw Error("this index reaches " + value.to_string() + ", but must lie between 1 and " +
                      std::to_string(domain.range),
                  node.place);
    }
    link += term * delta(label, Index::value(static_cast<int>(*value.to_integer())));
  }
  links_.emplace_back(label, link);
  return label;
}

void Evaluator::apply_links(Tensor& value, std::size_t first) {
  for (; links_.size() > first; links_.pop_back()) {
    value.transform([&](FieldPolynomial old) {
      return summed_over(links_.back().second * std::move(old), {links_.back().first});
    });
  }
}

} // namespace nlgf
