#include "language/read_terms.h"

#include "language/evaluator.h"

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

GaugeFixing read_fixing(const Declaration& declaration, ModelReader& reader) {
  const Node& head = declaration.head();
  GaugeFixing fixing{reader.particle_in(head), declaration.parts.back().head->place, {}, 1};
  if (reader.lagrangian.fields[fixing.vector].kind != ParticleKind::vector) {
    throw Error("'" + head.text + "' is no vector field", head.place);
  }
  if (const Node* xi = Attributes(declaration, {"xi"}).value("xi")) {
    fixing.xi = Evaluator(reader).constant(*xi);
    if (fixing.xi.is_zero()) {
      throw Error("xi is 0, and the gauge-fixing term divides by it", xi->place,
                  "for the Landau gauge keep xi a parameter, and give it the value 0 with --set");
    }
  }
  const Indices indices = fixing_indices(fixing.vector, reader.lagrangian.fields);
  for (const Statement& part : declaration.parts) {
    const Node& value = value_of(part);
    const FieldPolynomial function = at_place(value.place, [&] {
      return reader.in_particles(
          Evaluator(reader, formal_indices_of(&*part.head, fixing.vector, indices, reader))
              .polynomial(value));
    });
    expect_closed_chains(function, value);
    if (std::ranges::any_of(function,
                            [](const auto& term) { return term.first.ket.has_value(); })) {
      throw Error("a gauge-fixing function may hold only bosons", value.place);
    }
    fixing.function += function;
  }
  if (std::ranges::none_of(fixing.function,
                           [](const FieldTerm& term) { return term.first.field_count() == 1; })) {
    throw Error("this gauge-fixing function has no term of a single field", head.place,
                "write G alone, as in del[mu](" + head.text +
                    "[mu]); the program makes -G^2/(2*xi) of it");
  }
  return fixing;
}

/// A scalar that stands alone in G is the Goldstone boson of its vector field.
void mark_unphysical_fields(const GaugeFixing& fixing, Spectrum& fields) {
  fields.particles[fixing.vector.particle].xi = fixing.xi;
  fields.particles[ghost_of(fixing.vector, fields).particle].xi = fixing.xi;
  for (const auto& [monomial, coefficient] : fixing.function) {
    const Field field = monomial.factors.size() == 1 ? monomial.factors.front().field : Field{};
    if (monomial.factors.size() == 1 && fields[field].kind == ParticleKind::scalar && !field.anti) {
      fields.particles[field.particle].gauge_boson = fields.name(fixing.vector);
      fields.particles[field.particle].xi = fixing.xi;
    }
  }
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
  for (std::size_t k = 0; k < reader.lagrangian.particle_count; ++k) {
    const Particle& particle = reader.lagrangian.fields.particles[k];
    if (particle.kind == ParticleKind::vector && !is_fixed(k)) {
      throw Error("the vector field '" + particle.name + "' has no gaugefix",
                  declaration_of(particle, reader.file).head().place,
                  "write: gaugefix " + particle.name + " = del[mu](" + particle.name + "[mu])");
    }
  }
  for (const GaugeFixing& fixing : reader.lagrangian.with_conjugates(fixings)) {
    mark_unphysical_fields(fixing, reader.lagrangian.fields);
  }
  return fixings;
}

} // namespace nlgf
