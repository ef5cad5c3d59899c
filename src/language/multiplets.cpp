// The `group` and `multiplet` statements.

#include "language/colour_tensors.h"
#include "language/evaluator.h"
#include "language/representations.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr int largest_group = 15;
constexpr int largest_written_group = 5;

Expr charge_in(const Node& node, ModelReader& reader) {
  try {
    return Evaluator(reader).constant(node);
  } catch (const UnbalancedIndex& error) {
    throw Error("a charge cannot depend on an index", error.place(),
                "declare one multiplet for each charge, with a number for the index");
  }
}

/// Adds what `group node` says to a multiplet, for a group whose generators are written out.
void add_representation(Multiplet& multiplet, const Group& group, const Node& node,
                        ModelReader& reader) {
  if (group.n == 1) {
    multiplet.representations.push_back({group.name, {}, {{{charge_in(node, reader)}}}});
    return;
  }
  Irrep irrep = irrep_in(node, group);
  if (irrep.slot.size > 1) {
    multiplet.size *= irrep.slot.size;
    multiplet.slots.push_back(std::move(irrep.slot));
    multiplet.representations.push_back(
        {group.name, multiplet.slots.size() - 1, std::move(irrep.generators)});
  }
}

/// A list of U(1) charges, one for each column of a matrix. It follows the other groups.
void add_column_charges(Multiplet& multiplet, const Group& group, const Node& list,
                        ModelReader& reader) {
  const std::size_t size = list.children.size();
  if (multiplet.slots.size() == 1) {
    multiplet.slots.push_back({.size = size, .variance = Slot::Variance::row});
    multiplet.size *= size;
  }
  if (multiplet.slots.size() != 2 || !multiplet.slots.back().group.empty() ||
      multiplet.slots.back().size != size) {
    throw Error("a list of charges has one for each column of a matrix, on which one SU(N) acts "
                "from the left and none from the right",
                list.place);
  }
  component_count({{.size = size}, {.size = size}});
  ConstantMatrix charges(size, std::vector<Expr>(size));
  for (std::size_t k = 0; k < size; ++k) {
    charges[k][k] = charge_in(list.children[k], reader);
  }
  multiplet.representations.push_back({group.name, 1, {std::move(charges)}});
}

/// Whether the value is an N x N matrix, and the only index of the multiplet an adjoint of SU(N).
bool is_adjoint_matrix(const Tensor& value, const Multiplet& shape) {
  if (shape.slots.size() != 1 || value.slots.size() != 2) {
    return false;
  }
  const Slot& slot = shape.slots.front();
  const std::size_t rows = value.slots.front().size;
  const auto acting = std::ranges::find(shape.representations, slot.group, &Representation::group);
  return rows == value.slots.back().size && slot.size + 1 == rows * rows &&
         acting->generators.size() == slot.size && slot.variance != Slot::Variance::row;
}

/// The components Tr(B_k^dagger M) of a traceless matrix M.
Tensor adjoint_components(Tensor matrix, const Slot& adjoint, ModelReader& reader) {
  const std::size_t size = matrix.slots.front().size;
  FieldPolynomial trace;
  for (std::size_t k = 0; k < size; ++k) {
    trace += reader.in_particles(matrix.components[k * size + k]);
  }
  if (!trace.empty()) {
    throw Error("a matrix in the adjoint representation must be traceless");
  }
  std::vector<FieldPolynomial> components;
  for (const ConstantMatrix& basis : traceless_basis(adjoint)) {
    components.emplace_back();
    for (std::size_t e = 0; e < matrix.components.size(); ++e) {
      components.back() +=
          reader.lagrangian.parameters.conjugate(basis[e / size][e % size]) * matrix.components[e];
    }
  }
  matrix.components = std::move(components);
  matrix.slots = {adjoint};
  return matrix;
}

/// Whether the last index is one that only a matrix has: that of a list of charges, or a conjugate
/// one of SU(2).
bool has_matrix_columns(const Multiplet& shape) {
  return shape.slots.size() == 2 && shape.slots.back().variance == Slot::Variance::row &&
         std::ranges::any_of(shape.representations, [](const Representation& acting) {
           return acting.slot == 1U && acting.generators.size() <= 3;
         });
}

/// The index of the particles tells how a group with symbolic generators acts. This checks that the
/// representation which a multiplet states is that one.
void expect_colour(const std::vector<FieldPolynomial>& definitions, const Particle& pattern,
                   const Group& group, const Node& node) {
  const auto fundamentals = std::ranges::count(pattern.indices, group.colour);
  const auto adjoints = std::ranges::count(pattern.indices, group.adjoint.type);
  const auto sextets = std::ranges::count(pattern.indices, group.sextet);
  const int size = sextets > 0 ? range_of(TensorSlot::sextet, group.n) : group.n;
  const int stated = node.is_plain_name() && node.text == "adjoint"
                         ? group.adjoint.range
                         : integer_in(node, -limits::index_range, limits::index_range);
  for (const FieldPolynomial& definition : definitions) {
    for (const auto& [monomial, coefficient] : definition) {
      const FieldFactor* factor = only_factor(monomial);
      const int fundamental = factor != nullptr && factor->field.anti ? -size : size;
      const int actual =
          fundamentals + sextets > 0 ? fundamental : (adjoints > 0 ? group.adjoint.range : 1);
      if (fundamentals + sextets + adjoints > 1) {
        throw Error("these components have two indices of " + group.name + ", so leave it out here",
                    node.place);
      }
      if (actual != stated) {
        throw Error("by the indices of their particles, these components are a " +
                        std::to_string(actual) + " of " + group.name,
                    node.place,
                    actual == -stated
                        ? "a particle with the index is a " + std::to_string(size) +
                              ", and its antiparticle, x~ " + "or cc(x), a -" + std::to_string(size)
                        : "");
      }
    }
  }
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
      !monomial.epsilons.empty() ||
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
          const IndexType::Colour colour = fields.index_types[type].colour;
          return colour == IndexType::Colour::fundamental || colour == IndexType::Colour::sextet;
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

/// Each is `i` or `i: Type`.
std::vector<FormalIndex> head_indices(const Node& head, const Lagrangian& lagrangian) {
  std::vector<FormalIndex> formal;
  for (const Node& index : head.indices) {
    formal.push_back(index.kind == Node::Kind::typed_index
                         ? FormalIndex{index.text, lagrangian.domain_of(index_type_in(
                                                       index.children.front(), lagrangian.fields))}
                         : FormalIndex{name_in(index)});
  }
  return formal;
}

/// How many flavour and colour indices the head of a multiplet names. As on a vector particle, a
/// Lorentz index stands before them.
std::size_t named_flavour_indices(const Node& head, const std::vector<FormalIndex>& formal,
                                  const Tensor& value) {
  std::size_t count = 0;
  for (std::size_t k = 0; k < formal.size(); ++k) {
    const Node& index = head.indices[k];
    const OpenIndex* open = value.find(index.text);
    if (open == nullptr) {
      throw Error("the components have no flavour index '" + index.text + "'", index.place);
    }
    if (formal[k].domain.type && formal[k].domain.type != open->domain.type) {
      throw Error("the index '" + index.text + "' is of another type on the left side", open->place,
                  hint_on_ranges(index.text, formal[k].domain, open->domain));
    }
    if (open->lorentz == 0) {
      ++count;
    } else if (k > 0) {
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
  std::vector<std::pair<const Group*, const Node*>> colours;
  std::vector<std::pair<const Group*, const Node*>> charge_lists;
  for (const Statement& part : declaration.parts) {
    for (const Attribute& attribute : part.attributes) {
      if (attributes.values(attribute.key).size() > 1) {
        throw Error("'" + attribute.key + "' stands here twice", attribute.place);
      }
      const Group& acting = group(*file.find(attribute.key));
      if (acting.colour) {
        colours.emplace_back(&acting, &*attribute.value);
      } else if (acting.n == 1 && attribute.value->kind == Node::Kind::tuple) {
        charge_lists.emplace_back(&acting, &*attribute.value);
      } else {
        add_representation(shape, acting, *attribute.value, *this);
      }
    }
  }
  for (const auto& [acting, list] : charge_lists) {
    add_column_charges(shape, *acting, *list, *this);
  }
  std::vector<std::string> named;
  const std::vector<FormalIndex> formal = head_indices(declaration.head(), lagrangian);
  std::ranges::transform(formal, std::back_inserter(named), &FormalIndex::name);
  Tensor value = Evaluator(*this, formal).tensor(declaration.value());
  shape.is_traceless_matrix = is_adjoint_matrix(value, shape);
  if (shape.is_traceless_matrix) {
    value = at_place(declaration.value().place, [&] {
      return adjoint_components(as_matrix(std::move(value)), shape.slots.front(), *this);
    });
  }
  if (has_matrix_columns(shape) && value.slots.size() == 2) {
    value = as_matrix(std::move(value));
  }
  expect_size(value, shape.slots, declaration.value());
  if (is_matrix(value)) {
    shape.slots.front().of_matrix = shape.slots.back().of_matrix = true;
    shape.slots.back().daggered = true;
  }
  shape.named_indices = named_flavour_indices(declaration.head(), formal, value);
  Particle pattern;
  std::vector<FieldPolynomial> definitions =
      definitions_of(std::move(value), named, pattern, *this);
  for (const auto& [acting, stated] : colours) {
    expect_colour(definitions, pattern, *acting, *stated);
  }
  if (!charge_lists.empty() && pattern.kind == ParticleKind::fermion) {
    throw Unsupported("only bosons may have a list of charges", charge_lists.front().second->place,
                      "declare one multiplet for each column");
  }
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
  const Attributes attributes(declaration,
                              {"coupling", "field", "index", "sextet", "sign", "mass"});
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
  if (const Node* sextet = attributes.value("sextet")) {
    read_sextet_index(*sextet, group, lagrangian.fields);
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
