#include "language/read_terms.h"

#include "language/evaluator.h"
#include "language/particles.h"

#include <algorithm>

namespace nlgf {
namespace {

void expect_closed_chains(const FieldPolynomial& value, const Node& node) {
  for (const auto& [monomial, coefficient] : value) {
    const bool has_matrices = !monomial.gammas.empty() || monomial.chirality != Chirality::none;
    if (monomial.bra.has_value() != monomial.ket.has_value() || (has_matrices && !monomial.ket)) {
      throw Error("unbalanced spinor index: fermions come as bar(x) * ... * y", node.place);
    }
  }
}

/// A model that declares `rxi` or `nonlinear` keeps its own meaning of the word.
GaugeFixing::Derived derived_part(const Node& value, const ModelFile& file) {
  if (!value.is_plain_name() || file.find(value.text) != nullptr) {
    return GaugeFixing::Derived::nothing;
  }
  return value.text == "rxi"         ? GaugeFixing::Derived::rxi
         : value.text == "nonlinear" ? GaugeFixing::Derived::nonlinear
                                     : GaugeFixing::Derived::nothing;
}

/// xiV for the vector field V, which is declared unless the model has it.
Expr default_xi(const GaugeFixing& fixing, Lagrangian& lagrangian) {
  const std::string name = "xi" + lagrangian.fields[fixing.vector].name;
  if (const Parameter* own = lagrangian.parameters.find(name);
      own == nullptr || !own->ranges.empty()) {
    lagrangian.add_input({.name = name}, 1, fixing.place);
  }
  return symbol(name);
}

bool is_gauge_field(Field vector, const Lagrangian& lagrangian) {
  return std::ranges::any_of(lagrangian.groups, [&](const Group& group) {
    return std::ranges::any_of(group.potentials, [&](Field potential) {
      return std::ranges::any_of(
          lagrangian.component(potential)->definition, [&](const FieldTerm& term) {
            return only_factor(term.first)->field.particle == vector.particle;
          });
    });
  });
}

GaugeFixing read_fixing(const Declaration& declaration, ModelReader& reader) {
  const Node& head = declaration.head();
  GaugeFixing fixing{reader.particle_in(head), declaration.parts.back().head->place, {}, 1};
  if (reader.lagrangian.fields[fixing.vector].kind != ParticleKind::vector) {
    throw Error("'" + head.text + "' is no vector field", head.place);
  }
  for (const Statement& part : declaration.parts) {
    fixing.derived = std::max(fixing.derived, derived_part(value_of(part), reader.file));
  }
  if (const Node* xi = Attributes(declaration, {"xi"}).value("xi")) {
    fixing.xi = Evaluator(reader).constant(*xi);
    if (fixing.xi.is_zero()) {
      throw Error("xi is 0, and the gauge-fixing term divides by it", xi->place,
                  "for the Landau gauge keep xi a parameter, and give it the value 0 with --set");
    }
  } else if (fixing.derived != GaugeFixing::Derived::nothing) {
    fixing.xi = default_xi(fixing, reader.lagrangian);
  }
  const Indices indices = fixing_indices(fixing.vector, reader.lagrangian.fields);
  for (const Statement& part : declaration.parts) {
    const Node& value = value_of(part);
    if (const auto derived = derived_part(value, reader.file);
        derived != GaugeFixing::Derived::nothing) {
      if (&part != &declaration.parts.front()) {
        throw Error("'" + value.text + "' is a whole function, and cannot be added to one",
                    value.place, "write '=' in place of '+='");
      }
      continue;
    }
    const FieldPolynomial function = at_place(value.place, [&] {
      return Evaluator(reader, formal_indices_of(&*part.head, fixing.vector, indices, reader))
          .polynomial(value);
    });
    expect_closed_chains(function, value);
    if (std::ranges::any_of(function,
                            [](const auto& term) { return term.first.ket.has_value(); })) {
      throw Error("a gauge-fixing function may hold only bosons", value.place);
    }
    fixing.function += function;
  }
  if (fixing.derived == GaugeFixing::Derived::nothing &&
      std::ranges::none_of(reader.in_particles(fixing.function),
                           [](const FieldTerm& term) { return term.first.field_count() == 1; })) {
    throw Error("this gauge-fixing function has no term of a single field", head.place,
                "write G alone, as in del[mu](" + head.text +
                    "[mu]); the program makes -G^2/(2*xi) of it");
  }
  return fixing;
}

} // namespace

std::vector<LagrangianTerm> read_terms(ModelReader& reader) {
  std::vector<LagrangianTerm> terms;
  for (const Declaration* declaration : reader.file.all({"term"})) {
    const Attributes none(*declaration, {});
    for (const Statement& part : declaration->parts) {
      const Node& value = value_of(part);
      terms.push_back(
          {"term " + name_in(*part.head), part.head->place, Evaluator(reader).polynomial(value)});
      expect_closed_chains(terms.back().value, value);
    }
  }
  std::ranges::move(supersymmetric_terms(reader), std::back_inserter(terms));
  return terms;
}

std::vector<GaugeFixing> read_gauge_fixing(ModelReader& reader) {
  std::vector<GaugeFixing> fixings;
  const auto is_fixed = [&](std::size_t particle) {
    return std::ranges::any_of(
        fixings, [&](const GaugeFixing& fixing) { return fixing.vector.particle == particle; });
  };
  for (const Declaration* declaration : reader.file.all({"gaugefix"})) {
    GaugeFixing fixing = read_fixing(*declaration, reader);
    if (is_fixed(fixing.vector.particle)) {
      throw Error("the antiparticle of '" + declaration->name + "' has a gaugefix already",
                  fixing.place, "the one is the conjugate of the other, so write only one");
    }
    fixings.push_back(std::move(fixing));
  }
  for (const Field field : reader.lagrangian.particles()) {
    const Particle& particle = reader.lagrangian.fields[field];
    if (particle.kind != ParticleKind::vector || is_fixed(field.particle)) {
      continue;
    }
    GaugeFixing fixing{field, reader.lagrangian.place_of(field), {}, 1, GaugeFixing::Derived::rxi};
    if (!is_gauge_field(field, reader.lagrangian)) {
      // A Proca field. `derive_masses` sees to it that it has a mass.
      reader.lagrangian.fields.particles[field.particle].unitary = true;
      continue;
    }
    fixing.xi = default_xi(fixing, reader.lagrangian);
    fixings.push_back(std::move(fixing));
  }
  expect_free_ghost_names(reader.lagrangian.spectrum(), reader.file);
  return fixings;
}

} // namespace nlgf
