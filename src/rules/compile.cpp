#include "nlgf/rules/compile.h"

#include "nlgf/expand/field_rescaling.h"
#include "nlgf/expand/gauge_action.h"
#include "nlgf/expand/parameter_shifts.h"
#include "nlgf/model/replacements.h"
#include "nlgf/rules/derivation.h"
#include "nlgf/rules/feynarts_statements.h"
#include "nlgf/rules/vertices.h"
#include "nlgf/syntax/source.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr int highest_counterterm_order = 2;

/// The one statement with this keyword, which has a head and no more.
const Node* setting(const ModelFile& file, std::string_view keyword) {
  const std::vector<const Declaration*> found = file.all({keyword});
  if (found.empty()) {
    return nullptr;
  }
  expect_no_value(*found.front());
  const Attributes none(*found.front(), {});
  return &found.front()->head();
}

bool has_scheme(const ModelFile& file) {
  const Node* scheme = setting(file, "scheme");
  const std::vector<const Declaration*> parts = file.all({"shift", "rescale", "constant"});
  if (scheme == nullptr && !parts.empty()) {
    throw Error("'" + parts.front()->keyword() + "' belongs to a renormalisation scheme",
                parts.front()->statement().place, "add the statement: scheme onshell");
  }
  if (scheme != nullptr && name_in(*scheme) != "onshell" && scheme->text != "none") {
    throw Error("the scheme is 'onshell' or 'none'", scheme->place);
  }
  return scheme != nullptr && scheme->text == "onshell";
}

void expect_symmetries(Derivation& derivation) {
  const std::string waiver = "--no-symmetry-checks waives this check";
  for (const SymmetryFault& fault : hermiticity_faults(derivation)) {
    if (is_hermitian_off_the_cuts(derivation)) {
      derivation.theory.warn({fault.message, fault.place,
                              "a root or a logarithm in it is complex at the default numbers; the "
                              "rules hold for inputs that make it real"});
      break;
    }
    throw Error(
        fault.message, fault.place,
        "is '+ hc' missing? A hermitian matrix of couplings is (c[i,j] + conj(c[j,i]))/2. " +
            waiver);
  }
  if (is_gauge_invariant(derivation)) {
    return;
  }
  for (const Group* group : derivation.theory.groups()) {
    for (const SymmetryFault& fault : invariance_faults(derivation, *group)) {
      throw Error(fault.message, fault.place, waiver);
    }
  }
}

/// An input that only the gauge-fixing functions use is a gauge parameter.
void mark_gauge_parameters(Derivation& derivation) {
  Theory& theory = derivation.theory;
  const auto parameters_in = [&](const std::vector<const FieldPolynomial*>& polynomials) {
    Terms terms;
    for (const FieldPolynomial* polynomial : polynomials) {
      for (const auto& [monomial, coefficient] : *polynomial) {
        for (const Term& term : coefficient.terms()) {
          terms.push_back({term.monomial, 1});
        }
      }
    }
    return theory.parameters.dependencies(Expr::from_terms(std::move(terms)));
  };
  std::vector<const FieldPolynomial*> invariant;
  for (const LagrangianTerm& term : derivation.terms) {
    invariant.push_back(&term.value);
  }
  for (std::size_t k = theory.particle_count(); k < theory.fields.particles.size(); ++k) {
    invariant.push_back(&theory.component({static_cast<std::uint16_t>(k)})->definition);
  }
  std::set<std::string> physical = parameters_in(invariant);
  for (const Group* group : theory.groups()) {
    physical.merge(theory.parameters.dependencies(group->coupling));
  }
  for (const Particle& particle : theory.fields.particles) {
    physical.merge(theory.parameters.dependencies(particle.mass));
  }
  for (const GaugeFixing& fixing : derivation.fixings) {
    const FieldPolynomial xi = constant_polynomial(fixing.xi);
    for (const std::string& name : parameters_in({&fixing.function, &xi})) {
      Parameter* parameter = theory.parameters.find(name);
      if (parameter != nullptr && parameter->role == ParameterRole::input) {
        parameter->gauge = !physical.contains(name);
      }
    }
  }
}

/// The counterterms of the invariant Lagrangian and of the ghosts, with their tree level.
FieldPolynomial bare_lagrangian(const FieldPolynomial& invariant, int order,
                                Derivation& derivation) {
  Theory& theory = derivation.theory;
  theory.algebra.highest_order = static_cast<std::uint8_t>(order);
  Constants constants(theory, order);
  ParameterShifts shifts(theory, constants);
  FieldRescaling rescaling(theory, constants);
  constants.declare_written();
  shifts.read(derivation.simplifier);
  constants.define_written();
  // The gauge-fixing functions hold renormalised fields, which vary as the bare ones make them.
  FieldMap bare_variation(theory.algebra, [&](Field field) {
    return std::optional(rescaling.bare(shifts.bare(*derivation.variation.image(field))));
  });
  FieldMap variation(theory.algebra, [&](Field field) {
    return std::optional(bare_variation.derive(rescaling.inverse(field)));
  });
  return rescaling.bare(shifts.bare(invariant)) +
         ghost_lagrangian(derivation.fixings, variation, theory);
}

/// The whole Lagrangian, checked. It completes the spectrum and the parameters.
FieldPolynomial whole_lagrangian(Derivation& derivation, int order, const CompileOptions& options) {
  Theory& theory = derivation.theory;
  if (options.check_symmetries) {
    expect_symmetries(derivation);
  }
  const FieldPolynomial fixing = gauge_fixing_lagrangian(derivation.fixings, theory);
  FieldPolynomial invariant = derivation.invariant_lagrangian(order > 0, options.max_legs);
  FieldPolynomial tree =
      fixing + ghost_lagrangian(derivation.fixings, derivation.variation, theory);
  if (order > 0) {
    invariant = derivation.simplified(std::move(invariant));
    tree += derivation.at_tree_level(invariant);
  } else {
    tree += std::exchange(invariant, {});
  }
  invariant += check_quadratic_terms(tree, derivation, options.note);
  derivation.derive_charges(options.note);
  mark_gauge_parameters(derivation);
  FieldPolynomial whole =
      order > 0 ? bare_lagrangian(invariant, order, derivation) + fixing : std::move(tree);
  const std::vector<AtomId>& tadpoles = theory.tadpoles;
  theory.parameters.transform([&](const Expr& old) { return without_tadpoles(old, tadpoles); });
  for (const AtomId tadpole : tadpoles) {
    theory.parameters.remove(atom(tadpole).name);
  }
  return whole;
}

/// Writes the indices into the monomials, numbered by the order of the fields.
WrittenPolynomial with_written_indices(const FieldPolynomial& polynomial,
                                       std::size_t first_position, const Spectrum& spectrum) {
  WrittenPolynomial result;
  for (const auto& term : polynomial) {
    const FieldMonomial& monomial = term.first;
    WrittenMonomial written{.gammas = monomial.gammas, .chirality = monomial.chirality};
    std::array<std::size_t, ket_position + 1> positions{};
    std::size_t next = first_position;
    for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t position) {
      positions.at(position) = next;
      next += spectrum[factor.field].indices.empty() ? 0 : 1;
      WrittenFactor indexed{factor};
      for (const Index index : spectrum.leg_indices(factor.field, positions.at(position))) {
        indexed.indices.push_back(index);
      }
      if (position < limits::legs) {
        written.factors.push_back(indexed);
      } else {
        (position == bra_position ? written.bra : written.ket) = indexed;
      }
    });
    result[written] = relabel(term.second, [&](Index index) {
      return index.role == Index::Role::leg
                 ? Index::leg(positions.at(index.position()), index.slot(), index.range)
                 : Index::leg(0, index.slot(), index.range);
    });
  }
  return result;
}

/// Runs `action`. An error in an included file gets a hint at the likely cause.
template <class Action>
auto explaining_errors(const std::shared_ptr<const Source>& source, const CompileOptions& options,
                       Action&& action) {
  try {
    return at_place({source}, action);
  } catch (const Error& error) {
    if (error.place().source == source) {
      throw;
    }
    const std::string cause =
        replacement_hint(ModelFile(source, options.include_directories), error.place());
    const bool both = !cause.empty() && !error.hint().empty();
    throw Error(error.what(), error.place(), error.hint() + (both ? "; " : "") + cause);
  }
}

} // namespace

VertexTable compile(const std::shared_ptr<const Source>& source, const CompileOptions& options) {
  if (options.counterterm_order > highest_counterterm_order) {
    throw Error("counterterms go up to order " + std::to_string(highest_counterterm_order));
  }
  return explaining_errors(source, options, [&] {
    Derivation derivation(source, options);
    const Theory& theory = derivation.theory;
    VertexTable table{.name = stem_of(source->name)};
    if (const Node* title = setting(theory.file, "title")) {
      table.title = string_in(*title);
    }
    table.counterterm_order = has_scheme(theory.file) ? std::max(options.counterterm_order, 0) : 0;
    table.vertices = vertices_of(whole_lagrangian(derivation, table.counterterm_order, options),
                                 theory.fields, options.max_legs);
    for (Vertex& vertex : table.vertices) {
      if (vertex.legs.size() <= 2 && !vertex.orders.empty()) {
        vertex.orders.front().clear();
      }
      simplify(vertex, derivation.simplifier);
    }
    std::erase_if(table.vertices, [](const Vertex& vertex) { return vertex.is_zero(); });
    table.spectrum = theory.spectrum();
    table.parameters = theory.parameters;
    table.restrictions = read_restrictions(theory.file, table.spectrum);
    read_feynarts_statements(derivation.theory, table);
    sort_vertices(table);
    return table;
  });
}

Expansion expand_model(const std::shared_ptr<const Source>& source, const CompileOptions& options) {
  return explaining_errors(source, options, [&] {
    Derivation derivation(source, options);
    const Theory& theory = derivation.theory;
    FieldPolynomial lagrangian = derivation.simplified(whole_lagrangian(derivation, 0, options));
    lagrangian.erase_if(
        [&](const auto& term) { return !gives_vertex(term.first, options.max_legs); });
    Expansion expansion{stem_of(source->name), theory.parameters, theory.spectrum(),
                        with_written_indices(lagrangian, 0, theory.fields)};
    for (std::size_t k = 0; k < theory.particle_count(); ++k) {
      const Field field{static_cast<std::uint16_t>(k)};
      const FieldPolynomial* change = derivation.variation.image(field);
      const Indices indices = formal_indices(field, theory.fields);
      for (const auto& [own, unit] : with_written_indices(
               theory.algebra.field(field, indices, formal_lorentz), 0, theory.fields)) {
        for (const Chirality chirality : {Chirality::none, Chirality::left, Chirality::right}) {
          if (change == nullptr || own.ket.has_value() == (chirality == Chirality::none)) {
            continue;
          }
          Variation variation{own, with_written_indices(
                                       theory.algebra.product(dirac_matrix({}, chirality), *change),
                                       1, theory.fields)};
          variation.field.chirality = chirality;
          if (!variation.value.empty()) {
            expansion.variations.push_back(std::move(variation));
          }
        }
      }
    }
    return expansion;
  });
}

} // namespace nlgf
