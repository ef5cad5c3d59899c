// The `group` and `multiplet` statements.

#include "algebra/colour.h"
#include "language/evaluator.h"

#include <algorithm>

namespace nlgf {
namespace {

using Generators = std::vector<std::vector<std::vector<Expr>>>;

constexpr int largest_group = 15;
constexpr int largest_written_group = 5;
constexpr int largest_multiplet = 24;

/// `entry` takes a, i and j from 1.
Generators generators_from(std::size_t count, std::size_t size,
                           const std::function<Expr(int, int, int)>& entry) {
  Generators result(count, std::vector(size, std::vector<Expr>(size)));
  for (std::size_t k = 0; k < count * size * size; ++k) {
    const std::size_t a = k / size / size;
    const std::size_t i = k / size % size;
    const std::size_t j = k % size;
    result[a][i][j] =
        entry(static_cast<int>(a) + 1, static_cast<int>(i) + 1, static_cast<int>(j) + 1);
  }
  return result;
}

Generators adjoint_generators(const Group& group) {
  const std::size_t count = group.written_generators();
  return generators_from(count, count, [&](int a, int b, int c) {
    return a == b || b == c || a == c
               ? Expr()
               : -imaginary_unit() * structure_constant_entry(group.n, a, b, c);
  });
}

/// The spin matrices, with T^3 = diag(j, j - 1, ..., -j).
Generators spin_generators(int size) {
  return generators_from(3, static_cast<std::size_t>(size), [&](int a, int i, int j) {
    if (a == 3 || std::abs(i - j) != 1) {
      return a == 3 && i == j ? Expr(Rational(size + 1 - 2 * i, 2)) : Expr();
    }
    const Expr entry = sqrt(Expr(std::min(i, j) * (size - std::min(i, j)))) / 2;
    return a == 1 ? entry : entry * imaginary_unit() * (i - j);
  });
}

Expr charge_in(const Node& node, ModelReader& reader) {
  try {
    return Evaluator(reader).constant(node);
  } catch (const UnbalancedIndex& error) {
    throw Error("a charge cannot depend on an index", error.place(),
                "declare one multiplet for each charge, with a number for the index");
  }
}

/// Adds what `group node` says to a multiplet.
void add_representation(Multiplet& multiplet, const Group& group, const Node& node,
                        ModelReader& reader) {
  if (group.colour) {
    throw Error("'" + group.name + "' acts on each field with the index " +
                    reader.lagrangian.fields.index_types[*group.colour].name +
                    ", so leave it out here",
                node.place);
  }
  if (group.n == 1) {
    multiplet.representations.push_back({group.name, {}, {{{charge_in(node, reader)}}}});
    return;
  }
  const bool adjoint = node.is_plain_name() && node.text == "adjoint";
  const int size = adjoint ? 0 : integer_in(node, group.n == 2 ? 1 : -group.n, largest_multiplet);
  Generators generators;
  if (size == 1) {
    return;
  }
  if (adjoint || group.n == 2) {
    generators = adjoint ? adjoint_generators(group) : spin_generators(size);
  } else if (std::abs(size) == group.n) {
    generators = generators_from(
        group.written_generators(), static_cast<std::size_t>(group.n), [&](int a, int i, int j) {
          return size > 0 ? generator_entry(group.n, a, i, j) : -generator_entry(group.n, a, j, i);
        });
  } else {
    const std::string n = std::to_string(group.n);
    throw Error("SU(" + n + ") has the representations 1, " + n + ", -" + n + " and adjoint here",
                node.place);
  }
  using enum Slot::Variance;
  multiplet.slots.push_back({.size = generators.front().size(),
                             .group = group.name,
                             .variance = adjoint ? real : (size > 0 ? column : row)});
  multiplet.size *= generators.front().size();
  multiplet.representations.push_back(
      {group.name, multiplet.slots.size() - 1, std::move(generators)});
}

void expect_size(const Tensor& value, const std::vector<Slot>& slots, const Node& node) {
  const auto shape = [](const std::vector<Slot>& all) {
    std::string text;
    for (const Slot& slot : all) {
      text += (text.empty() ? "" : " x ") + std::to_string(slot.size);
    }
    return text.empty() ? "1" : text;
  };
  if (shape(value.slots) != shape(slots)) {
    throw Error("wrong size: the groups ask for " + shape(slots) + " components, and this has " +
                    shape(value.slots),
                node.place);
  }
}

/// The one field of a monomial in a definition; null for a vacuum expectation value.
const FieldFactor* linear_factor(const FieldMonomial& monomial) {
  const FieldFactor* factor = only_factor(monomial);
  if (monomial.field_count() > 1 || monomial.bra || !monomial.gammas.empty() ||
      (factor != nullptr ? !factor->derivatives.empty() : monomial.chirality != Chirality::none)) {
    throw Error("a component must be a sum of particles and constants, without products, "
                "derivatives or bars");
  }
  return factor;
}

/// What the particles of the definitions are: all scalars, all fermions or all vectors.
ParticleKind common_kind(const std::vector<FieldPolynomial>& definitions, const Spectrum& fields) {
  std::set<ParticleKind> kinds;
  for (const FieldPolynomial& definition : definitions) {
    for (const auto& [monomial, coefficient] : definition) {
      const FieldFactor* factor = linear_factor(monomial);
      kinds.insert(factor != nullptr ? fields[factor->field].kind : ParticleKind::scalar);
    }
  }
  if (kinds.size() != 1) {
    throw Error("the components must be all scalars, all fermions or all vectors");
  }
  return *kinds.begin();
}

Component component_for(FieldPolynomial definition, const Spectrum& fields) {
  std::set<Chirality> chiralities;
  Component component;
  for (const auto& [monomial, coefficient] : definition) {
    chiralities.insert(monomial.chirality);
    const FieldFactor* factor = linear_factor(monomial);
    component.anticolour |=
        factor != nullptr && factor->field.anti &&
        std::ranges::any_of(fields[factor->field].indices, [&](std::size_t type) {
          return fields.index_types[type].colour == IndexType::Colour::fundamental;
        });
  }
  component.chirality = chiralities.size() == 1 ? *chiralities.begin() : Chirality::none;
  component.definition = std::move(definition);
  return component;
}

/// Vector particles stand in a gauge field without their Lorentz index. This puts one in.
Node with_lorentz_index(Node node, ModelReader& reader) {
  const Declaration* declaration = node.kind == Node::Kind::name
                                       ? reader.file.find(node.text.substr(0, node.text.find('~')))
                                       : nullptr;
  if (declaration != nullptr && declaration->keyword() == "vector") {
    node.indices.insert(node.indices.begin(),
                        Node{.kind = Node::Kind::name, .place = node.place, .text = "(Lorentz)"});
  }
  for (Node& child : node.children) {
    child = with_lorentz_index(std::move(child), reader);
  }
  return node;
}

/// How many flavour and colour indices the head of a multiplet names. As on a vector particle, a
/// Lorentz index stands before them.
std::size_t named_flavour_indices(const Node& head, const Tensor& value) {
  std::size_t count = 0;
  for (const Node& index : head.indices) {
    const OpenIndex* open = value.find(index.text);
    if (open == nullptr) {
      throw Error("the components have no flavour index '" + index.text + "'", index.place);
    }
    if (open->lorentz == 0) {
      ++count;
    } else if (&index != &head.indices.front()) {
      throw Error("a multiplet of vectors has one Lorentz index, which stands first", index.place);
    }
  }
  return count;
}

/// Makes the open flavour indices of `value`, in this order, the formal indices of `pattern`.
std::vector<FieldPolynomial> definitions_of(Tensor value, const std::vector<std::string>& named,
                                            Particle& pattern, ModelReader& reader) {
  std::stable_sort(value.open.begin(), value.open.end(), [&](const auto& a, const auto& b) {
    return std::pair(std::ranges::find(named, a.name), a.domain.type) <
           std::pair(std::ranges::find(named, b.name), b.domain.type);
  });
  Indices from;
  Indices to;
  for (const OpenIndex& index : value.open) {
    if (index.lorentz != 0) {
      continue;
    }
    if (!index.domain.type || from.size() == limits::indices_per_field) {
      throw Error("a multiplet has at most 4 indices, each of a declared type", index.place);
    }
    to.push_back(formal_index(0, from.size(), index.domain.range));
    from.push_back(index.flavour);
    pattern.indices.push_back(*index.domain.type);
  }
  value.transform([&](const FieldPolynomial& old) {
    return reader.algebra.with_open_lorentz(relabelled(reader.in_particles(old), from, to),
                                            [](LorentzLabel) { return formal_lorentz; });
  });
  pattern.kind = common_kind(value.components, reader.lagrangian.fields);
  return std::move(value.components);
}

} // namespace

Multiplet& ModelReader::add_multiplet(const std::string& name, Multiplet shape,
                                      std::vector<FieldPolynomial> definitions, Particle pattern) {
  constexpr std::size_t most_fields = 30000;
  if (lagrangian.fields.particles.size() + definitions.size() > most_fields) {
    throw Error("the multiplets have too many components");
  }
  Multiplet& multiplet = lagrangian.multiplets.emplace_back(std::move(shape));
  multiplet.first = static_cast<std::uint16_t>(lagrangian.fields.particles.size());
  for (std::size_t k = 0; k < definitions.size(); ++k) {
    lagrangian.components.push_back(component_for(std::move(definitions[k]), lagrangian.fields));
    lagrangian.components.back().multiplet = lagrangian.multiplets.size() - 1;
    pattern.name = name + (definitions.size() > 1 ? "[" + std::to_string(k + 1) + "]" : "");
    lagrangian.fields.particles.push_back(pattern);
  }
  return multiplet;
}

Multiplet* ModelReader::read_multiplet(const Declaration& declaration) {
  Multiplet shape{.place = declaration.head().place};
  std::vector<std::string> group_names;
  for (const Declaration* other : file.all({"group"})) {
    group_names.push_back(other->name);
  }
  const Attributes attributes(declaration, group_names);
  for (const Statement& part : declaration.parts) {
    for (const Attribute& attribute : part.attributes) {
      if (attributes.values(attribute.key).size() > 1) {
        throw Error("'" + attribute.key + "' stands here twice", attribute.place);
      }
      add_representation(shape, group(*file.find(attribute.key)), *attribute.value, *this);
    }
  }
  std::vector<std::string> named;
  std::vector<FormalIndex> formal;
  for (const Node& index : declaration.head().indices) {
    named.push_back(name_in(index));
    formal.push_back({index.text});
  }
  Tensor value = Evaluator(*this, formal).tensor(declaration.value());
  expect_size(value, shape.slots, declaration.value());
  shape.named_indices = named_flavour_indices(declaration.head(), value);
  Particle pattern;
  std::vector<FieldPolynomial> definitions =
      definitions_of(std::move(value), named, pattern, *this);
  return &add_multiplet(declaration.name, std::move(shape), std::move(definitions), pattern);
}

void ModelReader::add_gauge_fields(Group& group, const Node& node) {
  Multiplet shape{.of_group = true, .place = node.place};
  if (group.n > 1 && !group.colour) {
    add_representation(shape, group, Node{.kind = Node::Kind::name, .text = "adjoint"}, *this);
  }
  Tensor value = Evaluator(*this, {{"(Lorentz)"}}).tensor(with_lorentz_index(node, *this));
  expect_size(value, shape.slots, node);
  Particle pattern{.self_conjugate = true};
  std::vector<FieldPolynomial> definitions = definitions_of(std::move(value), {}, pattern, *this);
  const bool indices_fit =
      group.colour ? pattern.indices.size() == 1 &&
                         lagrangian.domain_of(pattern.indices.front()).range == group.adjoint.range
                   : pattern.indices.empty();
  if (pattern.kind != ParticleKind::vector || !indices_fit ||
      !std::ranges::all_of(definitions,
                           [&](const auto& own) { return algebra.adjoint(own) == own; })) {
    throw Error("a gauge field must be a real sum of vector particles" +
                    (group.colour
                         ? ", with one index of " + std::to_string(group.adjoint.range) + " values"
                         : " without indices"),
                node.place);
  }
  if (group.colour) {
    group.adjoint.type = pattern.indices.front();
    lagrangian.fields.index_types[pattern.indices.front()].colour = IndexType::Colour::adjoint;
  }
  for (std::vector<Field>* list : {&group.potentials, &group.parameters}) {
    const bool are_parameters = list == &group.parameters;
    pattern.kind = are_parameters ? ParticleKind::ghost : ParticleKind::vector;
    const Multiplet& added = add_multiplet(
        are_parameters ? "alpha(" + group.name + ")" : group.name, shape, definitions, pattern);
    for (std::size_t k = 0; k < added.size; ++k) {
      list->push_back({static_cast<std::uint16_t>(added.first + k)});
    }
  }
}

Group ModelReader::read_group(const Declaration& declaration) {
  const Attributes attributes(declaration, {"coupling", "field", "index", "sign"});
  const Node& type = declaration.value();
  if (type.kind != Node::Kind::name || (type.text != "SU" && type.text != "U") ||
      type.children.size() != 1 || !type.indices.empty()) {
    throw Error("expected U(1) or SU(N)", type.place);
  }
  const Node* index = attributes.value("index");
  Group group{.name = name_in(declaration.head())};
  group.n = type.text == "U" ? integer_in(type.children.front(), 1, 1)
                             : integer_in(type.children.front(), 2,
                                          index != nullptr ? largest_group : largest_written_group);
  group.adjoint.range = group.n * group.n - 1;
  if (index != nullptr) {
    group.colour = index_type_in(*index, lagrangian.fields);
    IndexType& colour = lagrangian.fields.index_types[*group.colour];
    if (group.n == 1 || colour.range != group.n || colour.colour != IndexType::Colour::none) {
      throw Error("SU(N) needs an index of N values, which no other group has", index->place);
    }
    colour.colour = IndexType::Colour::fundamental;
  }
  const Node* field = attributes.value("field");
  if (field != nullptr || attributes.value("coupling") != nullptr) {
    group.coupling = Evaluator(*this).constant(attributes.required("coupling"));
  }
  if (const Node* sign = attributes.value("sign")) {
    group.sign = integer_in(*sign, -1, 1);
    if (group.sign == 0) {
      throw Error("the sign is 1 or -1", sign->place);
    }
    group.coupling *= -group.sign;
  }
  if (field != nullptr) {
    at_place(field->place, [&] { add_gauge_fields(group, *field); });
  }
  return group;
}

} // namespace nlgf
