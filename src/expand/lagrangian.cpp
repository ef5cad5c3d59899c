#include "nlgf/expand/lagrangian.h"

#include "nlgf/expand/evaluator.h"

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

GaugeFixing read_fixing(const Declaration& declaration, Theory& theory) {
  const Node& head = declaration.head();
  GaugeFixing fixing{theory.particle_in(head), declaration.parts.back().head->place, {}, 1};
  if (theory.fields[fixing.vector].kind != ParticleKind::vector) {
    throw Error("'" + head.text + "' is no vector field", head.place);
  }
  if (const Node* xi = Attributes(declaration, {"xi"}).value("xi")) {
    fixing.xi = Evaluator(theory).constant(*xi);
    if (fixing.xi.is_zero()) {
      throw Error("xi is 0, and the gauge-fixing term divides by it", xi->place,
                  "for the Landau gauge keep xi a parameter, and give it the value 0 with --set");
    }
  }
  const Indices indices = fixing_indices(fixing.vector, theory.fields);
  for (const Statement& part : declaration.parts) {
    const Node& value = value_of(part);
    const FieldPolynomial function = at_place(value.place, [&] {
      return theory.in_particles(
          Evaluator(theory, formal_indices_of(&*part.head, fixing.vector, indices, theory))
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

std::vector<LagrangianTerm> read_terms(Theory& theory) {
  std::vector<LagrangianTerm> terms;
  for (const Declaration* declaration : theory.file.all({"term"})) {
    const Attributes none(*declaration, {});
    for (const Statement& part : declaration->parts) {
      const Node& value = value_of(part);
      terms.push_back(
          {"term " + name_in(*part.head), part.head->place, Evaluator(theory).polynomial(value)});
      expect_closed_chains(terms.back().value, value);
    }
  }
  std::ranges::move(supersymmetric_terms(theory), std::back_inserter(terms));
  return terms;
}

Indices fixing_indices(Field vector, const Spectrum& spectrum) {
  constexpr int own_set = 5;
  return formal_indices(vector, spectrum, own_set);
}

std::vector<GaugeFixing> read_gauge_fixing(Theory& theory) {
  std::vector<GaugeFixing> fixings;
  const auto is_fixed = [&](std::size_t particle) {
    return std::ranges::any_of(
        fixings, [&](const GaugeFixing& fixing) { return fixing.vector.particle == particle; });
  };
  for (const Declaration* declaration : theory.file.all({"gaugefix"})) {
    GaugeFixing fixing = read_fixing(*declaration, theory);
    if (is_fixed(fixing.vector.particle)) {
      throw Error("the antiparticle of '" + declaration->name + "' has a gaugefix already",
                  fixing.place, "the one is the conjugate of the other, so write only one");
    }
    fixings.push_back(std::move(fixing));
  }
  for (std::size_t k = 0; k < theory.particle_count(); ++k) {
    const Particle& particle = theory.fields.particles[k];
    if (particle.kind == ParticleKind::vector && !is_fixed(k)) {
      throw Error("the vector field '" + particle.name + "' has no gaugefix",
                  declaration_of(particle, theory.file).head().place,
                  "write: gaugefix " + particle.name + " = del[mu](" + particle.name + "[mu])");
    }
  }
  for (const GaugeFixing& fixing : with_conjugates(fixings, theory)) {
    mark_unphysical_fields(fixing, theory.fields);
  }
  return fixings;
}

std::vector<GaugeFixing> with_conjugates(const std::vector<GaugeFixing>& fixings,
                                         const Theory& theory) {
  std::vector<GaugeFixing> all = fixings;
  for (const GaugeFixing& fixing : fixings) {
    if (!theory.fields[fixing.vector].self_conjugate) {
      all.push_back({theory.fields.conjugate(fixing.vector), fixing.place,
                     theory.algebra.adjoint(fixing.function), fixing.xi});
    }
  }
  return all;
}

FieldPolynomial gauge_fixing_lagrangian(const std::vector<GaugeFixing>& fixings, Theory& theory) {
  FieldPolynomial result;
  for (const GaugeFixing& fixing : fixings) {
    const bool real = theory.fields[fixing.vector].self_conjugate;
    const FieldPolynomial partner =
        real ? fixing.function : theory.algebra.adjoint(fixing.function);
    result += at_place(fixing.place, [&] {
      return summed_over(theory.algebra.product((fixing.xi * (real ? -2 : -1)).inverse() * partner,
                                                fixing.function),
                         fixing_indices(fixing.vector, theory.fields));
    });
  }
  return result;
}

FieldPolynomial ghost_lagrangian(const std::vector<GaugeFixing>& fixings, FieldMap& variation,
                                 Theory& theory) {
  FieldPolynomial result;
  for (const GaugeFixing& fixing : with_conjugates(fixings, theory)) {
    const Indices indices = fixing_indices(fixing.vector, theory.fields);
    const Field antighost{ghost_of(fixing.vector, theory.fields).particle, true};
    result += at_place(fixing.place, [&] {
      return summed_over(theory.algebra.product(-theory.algebra.field(antighost, indices, 0),
                                                variation.derive(fixing.function)),
                         indices);
    });
  }
  return result;
}

} // namespace nlgf
