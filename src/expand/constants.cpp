#include "nlgf/expand/constants.h"

#include "nlgf/expand/read_parameters.h"

#include <algorithm>

namespace nlgf {
namespace {

/// \delta m_W^2 for dMWsq, and \delta Z_{AZ} for dZAZ. Empty where the name tells nothing.
std::string tex_for(const std::string& name, const ParameterTable& parameters) {
  if (name.size() < 2 || name.front() != 'd') {
    return "";
  }
  const bool squared = name.size() > 3 && name.ends_with("sq");
  const Parameter* shifted = parameters.find(name.substr(1, name.size() - (squared ? 3 : 1)));
  if (shifted != nullptr && !shifted->tex.empty()) {
    return "\\delta " + (squared ? "{" + shifted->tex + "}^2" : shifted->tex);
  }
  const bool plain = std::ranges::all_of(name, [](char c) {
    return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
  });
  return plain && name.size() > 2
             ? "\\delta " + name.substr(1, 1) + "_{\\mathrm{" + name.substr(2) + "}}"
             : "";
}

} // namespace

void Constants::declare(const std::string& name, const std::vector<IndexDomain>& indices,
                        bool complex) {
  if (theory_->constants.contains(name)) {
    return;
  }
  const std::string tex = tex_for(name, theory_->parameters);
  Signature signature{name + "1", indices};
  Parameter parameter{.role = ParameterRole::counterterm, .complex = complex};
  for (IndexDomain& domain : signature.indices) {
    parameter.ranges.push_back(domain.range);
    domain.range = domain.range == 0 ? limits::index_range : domain.range;
  }
  for (int order = 0; order <= order_; ++order) {
    parameter.name = name + (order == 0 ? "" : std::to_string(order));
    parameter.order = order;
    parameter.tex = order > 1 && !tex.empty() ? "\\delta^{(2)}" + tex.substr(tex.find(' ')) : tex;
    const Declaration* other = theory_->file.find(parameter.name);
    if (other != nullptr && (order > 0 || other->keyword() != "constant")) {
      throw Error("'" + parameter.name + "' is the name of a renormalisation constant",
                  other->head().place);
    }
    if (order > 0) {
      theory_->parameters.add(parameter);
    }
  }
  theory_->constants[name] = std::move(signature);
}

void Constants::define(const std::string& name, const Indices& pattern, const Expr& value) {
  theory_->parameters.find(name + "1")->definitions.push_back({pattern, value});
}

Expr Constants::at(const std::string& name, int order, const Indices& indices) {
  return symbol(name + std::to_string(order), indices);
}

void Constants::change(const std::string& name, const std::function<void(Parameter&)>& change) {
  for (int order = 1; order <= order_; ++order) {
    change(*theory_->parameters.find(name + std::to_string(order)));
  }
}

void Constants::declare_written() {
  for (const Declaration* declaration : theory_->file.all({"constant"})) {
    const Attributes attributes(*declaration, {"complex", "description"});
    std::vector<IndexDomain> domains;
    for (const Node& index : declaration->head().indices) {
      if (!theory_->constants.contains(declaration->name)) {
        domains.push_back(declared_index(index, domains.size(), *theory_).domain);
      }
    }
    declare(declaration->name, domains, false);
    change(declaration->name, [&](Parameter& constant) {
      constant.complex |= attributes.flag("complex");
      constant.description = attributes.text("description");
    });
  }
}

void Constants::define_written() {
  for (const Declaration* declaration : theory_->file.all({"constant"})) {
    if (!declaration->statement().value) {
      continue;
    }
    Node head = declaration->head();
    for (Node& index : head.indices) {
      if (index.kind == Node::Kind::typed_index) {
        index = {.kind = Node::Kind::name, .place = index.place, .text = index.text};
      }
    }
    Indices pattern;
    const std::vector<FormalIndex> formal =
        formal_indices_on(head, theory_->constants.at(declaration->name), *theory_, pattern);
    const Expr value = Evaluator(*theory_, formal).constant(declaration->value());
    std::vector<Definition>& definitions =
        theory_->parameters.find(declaration->name + "1")->definitions;
    std::erase_if(definitions, [&](const Definition& old) { return old.pattern == pattern; });
    definitions.insert(definitions.begin(), {pattern, value});
  }
}

} // namespace nlgf
