#include "nlgf/expand/parameter_shifts.h"

#include "nlgf/algebra/formula.h"
#include "nlgf/algebra/index_values.h"
#include "nlgf/algebra/simplifier.h"
#include "nlgf/expand/read_parameters.h"

#include <algorithm>

namespace nlgf {
namespace {

bool is_scalar_input(const Expr& expr, const ParameterTable& parameters) {
  const auto id = expr.to_atom();
  const Parameter* found =
      id && atom(*id).kind == AtomKind::parameter ? parameters.find(atom(*id).name) : nullptr;
  return found != nullptr && found->ranges.empty() && found->role == ParameterRole::input &&
         !atom(*id).conjugated;
}

/// An input, a list of inputs and numbers, what a mass matrix defines, or a unitary matrix, for
/// which a formula is only a parametrisation.
bool is_shiftable(const Parameter& parameter, const ParameterTable& parameters) {
  return parameter.role == ParameterRole::input || parameter.matrix != MatrixKind::general ||
         std::ranges::all_of(parameter.definitions, [&](const Definition& definition) {
           return !parameter.ranges.empty() &&
                  (is_scalar_input(definition.value, parameters) ||
                   definition.value.to_rational()) &&
                  std::ranges::all_of(definition.pattern, &Index::is_value);
         });
}

void add_definition(ParameterTable& table, const Atom& defined, const Expr& value) {
  Parameter* entry = table.find(defined.name);
  (entry != nullptr ? *entry : table.add({.name = defined.name}))
      .definitions.push_back({defined.indices, value});
}

/// Indices for a pattern: the labels become the formal indices of their slots.
Indices as_pattern(Indices indices) {
  for (std::size_t k = 0; k < indices.size(); ++k) {
    indices[k] = indices[k].is_value() ? indices[k] : Index::leg(0, k, indices[k].range);
  }
  return indices;
}

Expr with_labels(const Expr& expr, const Indices& from, const Indices& to) {
  return constant_value(relabelled(constant_polynomial(expr), from, to)).value();
}

/// Calls `visit` with each choice of values for the labels.
void for_each_flavour(const Indices& labels, FunctionRef<void(const Indices&)> visit) {
  std::vector<int> values(labels.size(), 1);
  do {
    Indices indices;
    for (const int value : values) {
      indices.push_back(Index::value(value));
    }
    visit(indices);
  } while (next_index_values({labels.begin(), labels.end()}, values));
}

/// The first-order constants of `expr` replaced by what `value_of` gives for their base names.
Expr with_constants(const Expr& expr, const ParameterTable& parameters,
                    const std::function<Expr(const std::string&, const Atom&)>& value_of) {
  return substitute(expr, [&](const Atom& found) -> std::optional<Expr> {
    const Parameter* parameter = parameters.find(found.name);
    if (found.kind != AtomKind::parameter || parameter == nullptr || parameter->order != 1) {
      return std::nullopt;
    }
    return value_of(found.name.substr(0, found.name.size() - 1), found);
  });
}

/// The derivative of x = sqrt(y) holds that root again. This writes x for it.
Expr with_own_name(const Expr& expr, const Parameter& parameter) {
  const auto root =
      parameter.ranges.empty() ? parameter.definitions.front().value.to_atom() : std::nullopt;
  return substitute(expr, [&](const Atom& found) {
    const bool is_own = root && found.kind == AtomKind::function && &found == &atom(*root);
    return is_own ? std::optional(symbol(parameter.name)) : std::nullopt;
  });
}

} // namespace

Expr without_tadpoles(const Expr& expr, const std::vector<AtomId>& tadpoles) {
  const bool may_hold = std::ranges::any_of(expr.terms(), [&](const Term& term) {
    return std::ranges::any_of(powers(term.monomial), [&](Power power) {
      return std::ranges::count(tadpoles, power.atom) != 0 ||
             atom(power.atom).kind == AtomKind::function;
    });
  });
  if (!may_hold || tadpoles.empty()) {
    return expr;
  }
  return substitute(expr, [&](const Atom& found) {
    const bool is_tadpole =
        std::ranges::any_of(tadpoles, [&](AtomId id) { return &atom(id) == &found; });
    return is_tadpole ? std::optional<Expr>(0) : std::nullopt;
  });
}

Indices flavour_part(Field field, const Indices& indices, const Spectrum& spectrum) {
  Indices flavours;
  for (std::size_t k = 0; k < indices.size(); ++k) {
    if (!spectrum.index_types[spectrum[field].indices[k]].degenerate) {
      flavours.push_back(indices[k]);
    }
  }
  return flavours;
}

bool has_class_constants(Field field, const Spectrum& spectrum) {
  const auto flavour_range = [&](const Particle& particle) {
    const Field own{static_cast<std::uint16_t>(&particle - spectrum.particles.data())};
    const Indices flavours = flavour_part(own, spectrum.leg_indices(own, 0), spectrum);
    return particle.kind == ParticleKind::fermion && flavours.size() == 1 ? flavours[0].range : 0;
  };
  const int range = flavour_range(spectrum[field]);
  return range != 0 && spectrum[field].feynarts_class <= limits::index_range &&
         range == flavour_range(*std::ranges::find_if(spectrum.particles, flavour_range));
}

std::vector<IndexDomain> domains_of(const Indices& indices, Field field, const Theory& theory) {
  std::vector<IndexDomain> domains;
  for (const Index index : indices) {
    domains.push_back(index.is_value()
                          ? IndexDomain()
                          : theory.domain_of(theory.fields[field].indices[index.slot()]));
  }
  return domains;
}

ParameterShifts::ParameterShifts(Theory& theory, Constants& constants)
    : theory_(&theory), constants_(&constants) {
  for (const Declaration* declaration : theory.file.all({"shift"})) {
    settled_.insert(declaration->name);
  }
  for (std::size_t k = 0; k < theory.particle_count(); ++k) {
    shift_masses({static_cast<std::uint16_t>(k)});
  }
  for (const Declaration* declaration : theory.file.all({"tadpole"})) {
    const Node& scalar = Attributes(*declaration, {"of"}).required("of");
    const Particle& particle = theory.fields[theory.particle_in(scalar)];
    if (particle.kind != ParticleKind::scalar || !particle.indices.empty()) {
      throw Error("a tadpole belongs to a scalar without indices", scalar.place);
    }
    const std::string& name = name_in(declaration->value());
    constants.declare(name, {}, !particle.self_conjugate);
    constants.define(name, {}, condition("tadpole", {scalar.text}));
    shift(symbol(declaration->name), 1, Constants::at(name, 1));
  }
}

void ParameterShifts::shift_masses(Field field) {
  const Particle& particle = theory_->fields[field];
  const Indices flavours =
      flavour_part(field, theory_->fields.leg_indices(field, 0), theory_->fields);
  if (!particle.is_physical() || shift_mass(field, particle.mass, flavours)) {
    return;
  }
  // A list that has formulas too, or a mass with another name: the inputs get their own constants.
  for_each_flavour(flavours, [&](const Indices& values) {
    Expr mass = with_labels(particle.mass, flavours, values);
    for (int depth = 0; depth < limits::nesting && !shift_mass(field, mass, values); ++depth) {
      const auto id = mass.to_atom();
      mass = (id ? theory_->parameters.definition_of(atom(*id)) : std::nullopt).value_or(0);
      if (!mass.to_atom()) {
        break;
      }
    }
  });
}

bool ParameterShifts::shift_mass(Field field, const Expr& symbol, const Indices& flavours) {
  const Particle& particle = theory_->fields[field];
  const auto id = symbol.to_atom();
  const Parameter* mass = id && atom(*id).kind == AtomKind::parameter
                              ? theory_->parameters.find(atom(*id).name)
                              : nullptr;
  if (mass == nullptr || !is_shiftable(*mass, theory_->parameters)) {
    return false;
  }
  if (settled_.contains(mass->name) ||
      std::ranges::count(shifts_, symbol, &Shift::parameter) != 0) {
    return true;
  }
  const bool fermion = particle.kind == ParticleKind::fermion;
  std::string name = "d" + mass->name + (fermion ? "" : "sq");
  Indices indices = atom(*id).indices;
  if (has_class_constants(field, theory_->fields) && indices == flavours) {
    name = "dMf";
    indices = {Index::value(particle.feynarts_class), flavours[0]};
  }
  constants_->declare(name, domains_of(indices, field, *theory_), false);
  // A mass that is common to all flavours is fixed by the first.
  const Expr value = relabel(condition("mass", {particle.name}, flavours), [&](Index index) {
    return std::ranges::count(indices, index) != 0 ? index : Index::value(1);
  });
  constants_->define(name, as_pattern(indices), with_labels(value, indices, as_pattern(indices)));
  shift(symbol, fermion ? 1 : 2, Constants::at(name, 1, indices));
  return true;
}

void ParameterShifts::shift(const Expr& parameter, int power, const Expr& change) {
  shifts_.push_back({parameter, power, change});
  const Atom& shifted = atom(*parameter.to_atom());
  const Parameter& declared = *theory_->parameters.find(shifted.name);
  if (declared.role == ParameterRole::derived) {
    for (const Definition& entry : declared.definitions) {
      if (is_scalar_input(entry.value, theory_->parameters)) {
        shifts_.push_back(
            {entry.value, power, with_labels(change, shifted.indices, entry.pattern)});
      }
    }
  }
}

void ParameterShifts::read_shift(const Declaration& declaration) {
  const Attributes none(declaration, {});
  const Node& head = declaration.head();
  const bool is_power = head.kind == Node::Kind::power;
  const Node& name = is_power ? head.children.front() : head;
  const int power = is_power ? integer_in(head.children.back(), 1, limits::exponent) : 1;
  const Signature& signature = parameter_in(name, *theory_);
  const Parameter shifted = *theory_->parameters.find(signature.name);
  if (!is_shiftable(shifted, theory_->parameters)) {
    throw Error("'" + shifted.name + "' is derived, so its shift follows from its definition",
                name.place, "shift the inputs that it is made of");
  }
  Indices pattern;
  const std::vector<FormalIndex> formal = formal_indices_on(name, signature, *theory_, pattern);
  const Expr parameter = symbol(shifted.name, pattern);
  const Expr change =
      Evaluator(*theory_, formal).constant(declaration.value()) - parameter.pow(power);
  const Expr doubled =
      with_constants(change, theory_->parameters, [&](const std::string& base, const Atom& found) {
        constants_->change(base, [&](Parameter& constant) {
          constant.complex |= shifted.complex;
          constant.switch_name = shifted.switch_name;
        });
        return 2 * Expr(intern(found));
      });
  if (doubled != 2 * change) {
    throw Error("the bare value must be the left side plus terms linear in the constants",
                declaration.value().place, "as in: shift g = g*(1 + dZg)");
  }
  shift(parameter, power, change);
}

void ParameterShifts::read(Simplifier& simplifier) {
  for (const Declaration* declaration : theory_->file.all({"shift"})) {
    read_shift(*declaration);
  }
  // What is written goes before the default for a mass.
  std::ranges::reverse(shifts_);
  for (const auto& [parameter, power, change] : shifts_) {
    settled_.insert(atom(*parameter.to_atom()).name);
    add_definition(first_, atom(*parameter.to_atom()), change / (power * parameter.pow(power - 1)));
  }
  for (const std::string& name : theory_->parameters.names()) {
    follow(name, simplifier);
  }
  for (std::size_t k = 0; k < theory_->particle_count(); ++k) {
    warn_of_unshifted_mass({static_cast<std::uint16_t>(k)});
  }
  if (constants_->order() < 2) {
    return;
  }
  for (const auto& [parameter, power, change] : shifts_) {
    const Expr next =
        with_constants(change, theory_->parameters, [](const std::string& base, const Atom& found) {
          return symbol(base + "2", found.indices, found.conjugated);
        });
    add_definition(second_, atom(*parameter.to_atom()),
                   (next - derived(change, first_) / 2) / (power * parameter.pow(power - 1)));
  }
  for (const std::string& name : theory_->parameters.names()) {
    const Parameter* shift = theory_->parameters.find("d" + name + "2");
    if (shift != nullptr && shift->role == ParameterRole::derived && shift->order == 2) {
      std::vector<Definition> definitions = theory_->parameters.find(name)->definitions;
      for (Definition& definition : definitions) {
        definition.value = simplifier.simplify(
            with_own_name(second_order(definition.value), *theory_->parameters.find(name)));
      }
      theory_->parameters.find(shift->name)->definitions = std::move(definitions);
    }
  }
}

void ParameterShifts::warn_of_unshifted_mass(Field field) const {
  const Particle& particle = theory_->fields[field];
  const Indices flavours =
      flavour_part(field, theory_->fields.leg_indices(field, 0), theory_->fields);
  // Through the definitions, since one entry of a list may have a shift and another none.
  const auto resolved = [&](const Expr& expr) {
    const auto id = expr.to_atom();
    const Parameter* parameter = id ? theory_->parameters.find(atom(*id).name) : nullptr;
    return parameter != nullptr && parameter->role != ParameterRole::counterterm
               ? theory_->parameters.definition_of(atom(*id)).value_or(expr)
               : expr;
  };
  bool warned = !particle.is_physical();
  for_each_flavour(flavours, [&](const Indices& values) {
    const Expr mass = with_labels(particle.mass, flavours, values);
    if (!warned && !resolved(mass).is_zero() && resolved(derived(mass, first_)).is_zero()) {
      warned = true;
      theory_->warn(
          {"the mass " + to_string(mass) + " of '" + particle.name + "' has no counterterm",
           declaration_of(particle, theory_->file).head().place,
           "make it an input, 'shift' the inputs in it, or write 'scheme none'"});
    }
  });
}

/// Gives a derived parameter x the constant dx, if anything that it is made of is shifted.
void ParameterShifts::follow(const std::string& name, Simplifier& simplifier) {
  const Parameter parameter = *theory_->parameters.find(name);
  if (parameter.role != ParameterRole::derived || !settled_.insert(name).second) {
    return;
  }
  std::vector<Definition> definitions = parameter.definitions;
  for (Definition& definition : definitions) {
    for_each_atom(definition.value, [&](const Atom& used) {
      if (used.kind == AtomKind::parameter && theory_->parameters.find(used.name) != nullptr) {
        follow(used.name, simplifier);
      }
    });
    definition.value = with_own_name(derived(definition.value, first_), parameter);
  }
  if (std::ranges::all_of(definitions, [](const Definition& own) { return own.value.is_zero(); })) {
    return;
  }
  const Signature& signature = theory_->parameter(*theory_->file.find(name));
  if (theory_->constants.contains("d" + name)) {
    throw Error("'d" + name + "' is the shift of the derived parameter '" + name +
                    "', which follows from its definition",
                theory_->file.find(theory_->file.find("d" + name) != nullptr ? "d" + name : name)
                    ->head()
                    .place);
  }
  constants_->declare("d" + name, signature.indices, parameter.complex);
  constants_->change("d" + name, [](Parameter& shift) { shift.role = ParameterRole::derived; });
  for (const Definition& definition : definitions) {
    constants_->define("d" + name, definition.pattern, simplifier.simplify(definition.value));
  }
  Indices formal;
  for (const int range : parameter.ranges) {
    formal.push_back(Index::leg(0, formal.size(), range));
  }
  add_definition(first_, {.name = name, .indices = formal}, Constants::at("d" + name, 1, formal));
  add_definition(second_, {.name = name, .indices = formal}, Constants::at("d" + name, 2, formal));
}

Expr ParameterShifts::derived(const Expr& expr, const ParameterTable& derivation) const {
  return differential(expr, [&](const Atom& found) {
    if (!found.conjugated) {
      return derivation.definition_of(found);
    }
    Atom plain = found;
    plain.conjugated = false;
    const std::optional<Expr> change = derivation.definition_of(plain);
    return change ? std::optional(theory_->parameters.conjugate(*change)) : change;
  });
}

Expr ParameterShifts::second_order(const Expr& expr) const {
  return derived(derived(expr, first_), first_) / 2 + derived(expr, second_);
}

FieldPolynomial ParameterShifts::bare(const FieldPolynomial& polynomial) const {
  const std::vector<AtomId>& tadpoles = theory_->tadpoles;
  FieldPolynomial result;
  std::unordered_map<Expr, std::vector<Expr>, ExprHash> known;
  for (const auto& [monomial, coefficient] : polynomial) {
    std::vector<Expr>& series = known[coefficient];
    for (auto order = std::ssize(series); order <= constants_->order(); ++order) {
      series.push_back(without_tadpoles(order == 0   ? coefficient
                                        : order == 1 ? derived(coefficient, first_)
                                                     : second_order(coefficient),
                                        tadpoles));
    }
    FieldMonomial shifted = monomial;
    for (const Expr& part : series) {
      result.add(shifted, part);
      ++shifted.order;
    }
  }
  return result;
}

} // namespace nlgf
