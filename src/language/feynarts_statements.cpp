#include "language/feynarts_statements.h"

#include "algebra/simplifier.h"
#include "language/evaluator.h"

#include <algorithm>

namespace nlgf {
namespace {

bool is_in_first_file(const Node& node, const ModelFile& file) {
  return node.place.source == file.start().source;
}

/// Runs `action`. Unless it is `required`, an error only ends it.
template <class Action> void attempt(const Node& node, bool required, Action&& action) {
  try {
    at_place(node.place, action);
  } catch (const Error&) {
    if (required) {
      throw;
    }
  }
}

std::vector<ClassLabel> read_class_labels(const ModelFile& file, const Spectrum& spectrum) {
  std::vector<ClassLabel> labels;
  for (std::size_t k = 0; k < spectrum.particles.size(); ++k) {
    const Particle& particle = spectrum.particles[k];
    const Attributes attributes = particle_attributes(declaration_of(particle, file));
    if (particle.kind == ParticleKind::ghost) {
      const std::vector<const Node*> tex = attributes.list("ghostlabel");
      const Field boson = *spectrum.find(particle.gauge_boson);
      if (!tex.empty() && tex.size() != (spectrum[boson].self_conjugate ? 1U : 2U)) {
        throw Error("'ghostlabel' needs one label for each ghost of this vector", tex[0]->place);
      }
      if (!tex.empty()) {
        labels.push_back({k, tex_in(*tex[boson.anti ? 1 : 0])});
      }
    } else if (const std::vector<const Node*> tex = attributes.list("label"); !tex.empty()) {
      if (tex.size() > 1 && tex.size() != particle.members.size() + 1) {
        throw Error("'label' takes that of the class, and then none or one for each member",
                    tex[1]->place);
      }
      labels.push_back({k, tex_in(*tex[0])});
      for (const Node* member : std::span(tex).subspan(1)) {
        labels.back().members.push_back(tex_in(*member));
      }
    }
  }
  return labels;
}

void read_leg_orders(const Attributes& attributes, const ModelFile& file, VertexTable& table) {
  for (const bool exact : {false, true}) {
    for (const Node* list : attributes.values(exact ? "vertex" : "order")) {
      LegOrder order{{}, exact};
      for (const Node* leg : members_of(*list)) {
        attempt(*leg, is_in_first_file(*leg, file), [&] {
          name_in(*leg);
          order.fields.push_back(field_in(*leg, table.spectrum, file));
        });
      }
      if (exact ? order.fields.size() == members_of(*list).size() : !order.fields.empty()) {
        table.feynarts.leg_orders.push_back(std::move(order));
      }
    }
  }
}

/// Turns dx = c dy, dy = f into dx = c f, dy = dx/c, so that a script which redefines dx moves
/// both.
void make_primary(const std::string& name, ParameterTable& parameters) {
  const auto is_plain_shift = [](const Parameter* shift) {
    return shift != nullptr && shift->role == ParameterRole::derived && shift->order == 1 &&
           shift->ranges.empty() && shift->definitions.size() == 1;
  };
  Parameter* primary = parameters.find(name + "1");
  if (!is_plain_shift(primary)) {
    throw Error("'" + name + "' is not the shift of a derived parameter without indices");
  }
  Expr& value = primary->definitions[0].value;
  for (const std::string& other : parameters.names()) {
    Parameter* follower = parameters.find(other);
    if (!is_plain_shift(follower) || value.terms().size() != 1 || !mentions(value, other)) {
      continue;
    }
    const Expr ratio = value / symbol(other);
    if (!mentions(ratio, other)) {
      const Expr own = std::exchange(follower->definitions[0].value, symbol(name + "1") / ratio);
      value = Simplifier(parameters).simplify(ratio * own);
      return;
    }
  }
  throw Error("'" + name + "' is not a multiple of the shift of another derived parameter");
}

/// Evaluates `feynarts name[indices] = formula`. An index with a range such as 1..4 is written out,
/// and one with an index type stays a label.
class HelperReader {
public:
  explicit HelperReader(ModelReader& reader) : reader_(&reader) {}

  /// Later helpers may use this one.
  Parameter read(const Declaration& declaration) {
    const Attributes none(declaration, {});
    if (declaration.head().indices.size() > limits::indices_per_field) {
      throw Error("a helper has at most " + std::to_string(limits::indices_per_field) + " indices");
    }
    Parameter helper{declaration.name, ParameterRole::derived};
    add_definitions(declaration, {}, {}, helper);
    known_[declaration.name] = &declaration;
    return helper;
  }

  /// Whether the formula has a name that only a renormalisation scheme can give a meaning.
  [[nodiscard]] bool needs_constants(const Node& node, const Node& head) const {
    if (node.kind != Node::Kind::name || !node.children.empty()) {
      return std::ranges::any_of(node.children,
                                 [&](const Node& part) { return needs_constants(part, head); });
    }
    if (const Declaration* declaration = reader_->file.find(node.text)) {
      return declaration->keyword() == "constant";
    }
    return node.text != "I" && node.text != "Pi" && node.text != "delta" &&
           !known_.contains(node.text) &&
           std::ranges::count(head.indices, node.text, &Node::text) == 0;
  }

private:
  /// Goes through the indices that come after `arguments`.
  void add_definitions(const Declaration& declaration, std::vector<Node> arguments,
                       std::vector<FormalIndex> formal, Parameter& helper) {
    const std::vector<Node>& indices = declaration.head().indices;
    const std::size_t slot = arguments.size();
    if (slot == indices.size()) {
      Indices pattern;
      for (const Node& argument : arguments) {
        pattern.push_back(argument.kind == Node::Kind::number
                              ? Index::value(integer_in(argument, 1, limits::index_range))
                              : Index::leg(0, pattern.size(), helper.ranges[pattern.size()]));
      }
      const Node formula = value_at(declaration, arguments);
      helper.definitions.push_back(
          {pattern, Evaluator(*reader_, std::move(formal)).constant(formula)});
      return;
    }
    const Node& index = indices[slot];
    if (index.kind != Node::Kind::typed_index) {
      throw Error("expected an index with its range, such as t: 1..4", index.place);
    }
    const Node& type = index.children.front();
    const IndexDomain domain =
        type.kind == Node::Kind::range
            ? IndexDomain{.range = range_in(type)}
            : reader_->lagrangian.domain_of(index_type_in(type, reader_->lagrangian.fields));
    helper.ranges.resize(indices.size());
    helper.ranges[slot] = domain.range;
    if (domain.type) {
      formal.push_back({index.text, domain, Index::leg(0, slot, domain.range)});
      arguments.push_back({Node::Kind::name, index.place, index.text});
      add_definitions(declaration, std::move(arguments), std::move(formal), helper);
      return;
    }
    arguments.push_back({Node::Kind::number, index.place});
    for (int value = 1; value <= domain.range; ++value) {
      arguments.back().number = value;
      add_definitions(declaration, arguments, formal, helper);
    }
  }

  /// The formula of a helper for these indices. A list runs over the first one.
  Node value_at(const Declaration& declaration, const std::vector<Node>& arguments) {
    const Node* value = &declaration.value();
    if (value->kind == Node::Kind::tuple && !arguments.empty()) {
      const int position = integer_in(arguments[0], 1, static_cast<int>(value->children.size()));
      value = &value->children[static_cast<std::size_t>(position) - 1];
    }
    return written_out(*value, declaration.head().indices, arguments);
  }

  /// `node` with `arguments` in place of the `indices`, and earlier helpers by their formulas.
  Node written_out(const Node& node, const std::vector<Node>& indices,
                   const std::vector<Node>& arguments) {
    expect_few_terms(++nodes_);
    if (const auto index = std::ranges::find(indices, node.text, &Node::text);
        node.is_plain_name() && index != indices.end()) {
      return arguments[static_cast<std::size_t>(index - indices.begin())];
    }
    if (++depth_ > limits::nesting) {
      throw Error("this is nested more than " + std::to_string(limits::nesting) + " deep");
    }
    Node result{node.kind, node.place, node.text, node.number, {}, node.split};
    for (const Node& index : node.indices) {
      result.indices.push_back(written_out(index, indices, arguments));
    }
    for (const Node& child : node.children) {
      result.children.push_back(written_out(child, indices, arguments));
    }
    if (const auto used = known_.find(node.text);
        node.kind == Node::Kind::name && used != known_.end()) {
      const std::size_t count = used->second->head().indices.size();
      expect_shape(node, {count, count}, {0, 0}, node.text + (count == 0 ? "" : "[...]"));
      result = value_at(*used->second, result.indices);
    }
    --depth_;
    return result;
  }

  ModelReader* reader_;
  std::map<std::string, const Declaration*> known_;
  std::size_t nodes_ = 0;
  int depth_ = 0;
};

} // namespace

void read_feynarts_statements(ModelReader& reader, VertexTable& table) {
  const ModelFile& file = reader.file;
  FeynArtsStyle& style = table.feynarts;
  style.labels = read_class_labels(file, table.spectrum);
  HelperReader helpers(reader);
  // Without counterterms the constants of a scheme are unknown names.
  const bool lacks_constants = table.counterterm_order == 0 && !file.all({"scheme"}).empty();
  for (const Declaration* declaration : file.all({"feynarts"})) {
    if (declaration->statement().value) {
      const Node& head = declaration->head();
      if (lacks_constants && helpers.needs_constants(declaration->value(), head)) {
        continue;
      }
      attempt(head, is_in_first_file(head, file), [&] {
        Parameter helper = helpers.read(*declaration);
        if (table.parameters.find(helper.name) != nullptr) {
          throw Error("'" + helper.name + "' is the name of a parameter");
        }
        style.helpers.push_back(std::move(helper));
      });
      continue;
    }
    name_in(declaration->head());
    const Attributes attributes(*declaration, {"order", "vertex", "explicitflavour", "primary"});
    read_leg_orders(attributes, file, table);
    style.explicit_flavour = attributes.flag("explicitflavour") || style.explicit_flavour;
    for (const Node* constant : attributes.values("primary")) {
      if (table.counterterm_order > 0) {
        attempt(*constant, is_in_first_file(*constant, file),
                [&] { make_primary(name_in(*constant), table.parameters); });
      }
    }
  }
  style.keep_helpers_of(table.parameters);
}

} // namespace nlgf
