// The check that the terms of up to two fields are those of free particles.

#include "derive/quadratic.h"
#include "algebra/formula.h"
#include "algebra/point.h"
#include "fields/vertices.h"
#include "table/unitary_gauge.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr FourVector free_momentum = FourVector::momentum(0);
constexpr FourVector first_polarisation = FourVector::polarisation(0);
constexpr FourVector second_polarisation = FourVector::polarisation(1);

bool is_mass_term(const Structure& structure, ParticleKind kind) {
  return structure.only_chain().gammas.empty() &&
         structure.products == mass_structure(kind).products;
}

/// The inverse of the propagator, as a vertex in the momentum of its first leg.
Coupling free_coupling(Field field, const Spectrum& spectrum) {
  const Particle& particle = spectrum[field];
  const Expr unit = imaginary_unit() *
                    delta_product(spectrum.leg_indices(field, 0), spectrum.leg_indices(field, 1));
  const std::pair square(free_momentum, free_momentum);
  Coupling coupling;
  if (particle.kind == ParticleKind::fermion) {
    for (const Chirality chirality : {Chirality::left, Chirality::right}) {
      coupling[Structure::of_chain({free_momentum}, chirality)] = -unit;
      coupling[Structure::of_chain({}, chirality)] = -unit * particle.mass;
    }
  } else if (particle.kind == ParticleKind::vector) {
    coupling[mass_structure(particle.kind)] = unit * particle.mass.pow(2);
    coupling[{{{first_polarisation, second_polarisation}, square}}] = -unit;
    coupling[{{{first_polarisation, free_momentum}, {second_polarisation, free_momentum}}}] =
        particle.unitary ? unit : unit * (1 - particle.xi.inverse());
  } else {
    coupling[{{square}}] = unit;
    coupling[{}] = -unit * particle.xi * particle.mass.pow(2);
  }
  return coupling;
}

/// The root, taking the parameters of a product to be positive.
Expr positive_root(const Expr& square) {
  if (square.terms().size() != 1 || square.terms().front().coefficient.sign() < 0) {
    return sqrt(square);
  }
  Powers halves;
  for (const Power power : powers(square.terms().front().monomial)) {
    halves.push_back({power.atom, power.exponent / 2});
  }
  const Expr outside = Expr::from_powers(1, std::move(halves));
  return outside * sqrt(square / outside.pow(2));
}

class QuadraticTerms {
public:
  QuadraticTerms(const std::vector<Vertex>& quadratic, Derivation& derivation)
      : derivation_(derivation), lagrangian_(derivation.lagrangian),
        simplifier_(derivation.simplifier) {
    for (const Vertex& vertex : quadratic) {
      couplings_[vertex.legs] =
          without_momentum(vertex.order(0), vertex.legs.size() - 1, vertex.legs.size());
    }
    for (const Relation& relation : lagrangian_.parameters.relations) {
      related_.merge(lagrangian_.parameters.dependencies(relation.difference));
    }
    for (const Diagonalisation& problem : lagrangian_.parameters.diagonalisations) {
      diagonalised_.insert(atom(*problem.mass.to_atom()).name);
      for (const Expr& mixing : problem.mixings) {
        diagonalised_.insert(atom(*mixing.to_atom()).name);
      }
    }
  }

  void derive_mass(Field field) {
    Particle& particle = lagrangian_.fields.particles[field.particle];
    if (lagrangian_.declared_masses.contains(field.particle)) {
      return;
    }
    if (!particle.gauge_boson.empty()) {
      particle.mass = lagrangian_.fields[*lagrangian_.fields.find(particle.gauge_boson)].mass;
      return;
    }
    const Expr diagonal =
        relabel(coupling_of(field)[mass_structure(particle.kind)],
                [](Index index) { return Index::leg(0, index.slot(), index.range); });
    const Expr value = simplifier_.simplify(diagonal * imaginary_unit() *
                                            (particle.kind == ParticleKind::vector ? -1 : 1));
    particle.mass = particle.kind == ParticleKind::fermion ? value : positive_root(value);
  }

  void expect_mass_of_proca_field(Field field) const {
    const Particle& particle = lagrangian_.fields[field];
    if (particle.unitary && particle.mass.is_zero()) {
      throw Error("the vector field '" + particle.name +
                      "' has no gaugefix, belongs to no group, and has no mass",
                  lagrangian_.place_of(field),
                  "name it in the 'field' of a group, or give it a mass term as a Proca field");
    }
  }

  /// Subtracts the free term. Returns the kinetic term of a chirality that a massless fermion
  /// lacks.
  FieldPolynomial subtract_free_term(Field field) {
    const Particle& particle = lagrangian_.fields[field];
    Coupling& coupling = coupling_of(field);
    const auto has_kinetic_term = [&](Chirality chirality) {
      return !simplifier_.is_zero_near_defaults(
          coupling[Structure::of_chain({free_momentum}, chirality)]);
    };
    Chirality missing = Chirality::none;
    if (particle.kind == ParticleKind::fermion && particle.mass.is_zero() &&
        has_kinetic_term(Chirality::left) != has_kinetic_term(Chirality::right)) {
      missing = has_kinetic_term(Chirality::left) ? Chirality::right : Chirality::left;
    }
    for (const auto& [structure, coefficient] : free_coupling(field, lagrangian_.fields)) {
      if (missing == Chirality::none || structure.only_chain().chirality != missing) {
        coupling[structure] -= coefficient;
      }
    }
    if (missing == Chirality::none) {
      return {};
    }
    const FieldAlgebra algebra = lagrangian_.algebra();
    const Indices indices = formal_indices(field, lagrangian_.fields);
    const FieldPolynomial spinor = algebra.field(field, indices, 0);
    const FieldPolynomial slash = algebra.product(dirac_matrix({formal_lorentz}, missing),
                                                  algebra.derivative(spinor, formal_lorentz));
    return summed_over(algebra.product(imaginary_unit() * algebra.adjoint(spinor), slash), indices);
  }

  void expect_nothing_left() {
    // A tadpole comes first, since it may well cause the other faults.
    for (const std::size_t count : {1U, 2U}) {
      for (const auto& [legs, coupling] : couplings_) {
        if (legs.size() == count) {
          check(legs, coupling);
        }
      }
    }
  }

private:
  Coupling& coupling_of(Field field) {
    return couplings_[{lagrangian_.fields.conjugate(field), field}];
  }

  [[nodiscard]] Place place_of(const std::vector<Field>& legs) const {
    return lagrangian_.place_of(legs.back());
  }

  /// By a `diagonalise` statement, which holds for all inputs, or by a `relation`, which holds at
  /// the default numbers.
  bool vanishes_by_relations(const Expr& coefficient, const std::vector<Field>& legs) {
    const std::set<std::string> used = lagrangian_.parameters.dependencies(coefficient);
    const auto uses = [&](const std::set<std::string>& names) {
      return std::ranges::any_of(used, [&](const auto& name) { return names.contains(name); });
    };
    if (uses(diagonalised_) && simplifier_.is_zero_in_mass_basis(coefficient)) {
      return true;
    }
    if (!uses(related_) &&
        !(uses(diagonalised_) && lagrangian_.parameters.has_defaults(coefficient))) {
      return false;
    }
    if (!defaults_) {
      defaults_.emplace(lagrangian_.parameters);
    }
    if (!cancels_numerically(coefficient, *defaults_)) {
      return false;
    }
    if (!uses(related_)) {
      derivation_.warn(
          {"the mass matrix of " + leg_names(legs, lagrangian_.fields) +
               " in the Lagrangian agrees with the one that is diagonalised only to six "
               "digits, or only at the default numbers",
           place_of(legs)});
    }
    return true;
  }

  void check(const std::vector<Field>& legs, const Coupling& coupling) {
    const Coupling::value_type* fault = nullptr;
    for (const auto& entry : coupling) {
      const auto& [structure, coefficient] = entry;
      if (simplifier_.is_zero_near_defaults(coefficient)) {
        continue;
      }
      try {
        if (vanishes_by_relations(coefficient, legs)) {
          continue;
        }
      } catch (const Error& error) {
        const std::string text = "the quadratic terms of " + leg_names(legs, lagrangian_.fields) +
                                 " are not checked: " + error.what();
        if (lagrangian_.parameters.has_defaults(coefficient)) {
          derivation_.warn({text, place_of(legs), error.hint()});
        } else {
          derivation_.note(text);
        }
        break;
      }
      // A wrong kinetic term comes first, since it may well cause the wrong mass.
      if (fault == nullptr || is_mass_term(fault->first, lagrangian_.fields[legs.back()].kind)) {
        fault = &entry;
      }
    }
    if (fault != nullptr) {
      refuse(legs, fault->first, fault->second);
    }
  }

  [[noreturn]] void refuse(const std::vector<Field>& legs, const Structure& structure,
                           const Expr& coefficient) {
    const Particle& particle = lagrangian_.fields[legs.back()];
    const std::string name = "'" + particle.name + "'";
    std::string fault = "the kinetic term of " + name + " is not canonical";
    std::string hint =
        particle.kind == ParticleKind::ghost
            ? "its vector field must be the field of a group, and its gaugefix must "
              "start with the divergence of that field; a Proca field has no gaugefix"
            : "";
    if (legs.size() == 1) {
      fault = "a tadpole of " + name + " is left";
      hint = "the vacuum expectation values are not at a minimum of the potential";
    } else if (lagrangian_.fields.conjugate(legs.front()) != legs.back()) {
      fault = "'" + lagrangian_.fields.name(legs.front()) + "' mixes with '" +
              lagrangian_.fields.name(legs.back()) + "'";
      hint = "the particles must be mass eigenstates, as 'mix' makes them, and a gaugefix must "
             "cancel the mixing of a vector field with its Goldstone boson, as 'rxi' does";
    } else if (is_mass_term(structure, particle.kind)) {
      fault = "the mass term of " + name + " is not that of the mass " + to_string(particle.mass);
    }
    throw Error(
        fault + ": the Lagrangian has the left-over term " +
            describe_term(legs, structure, simplifier_.simplify(coefficient), lagrangian_.fields),
        place_of(legs), hint);
  }

  Derivation& derivation_;
  Lagrangian& lagrangian_;
  Simplifier& simplifier_;
  std::optional<NumericPoint> defaults_;
  std::map<std::vector<Field>, Coupling> couplings_;
  /// The parameters that a `relation` ties, and those that a mass matrix defines.
  std::set<std::string> related_;
  std::set<std::string> diagonalised_;
};

} // namespace

Structure mass_structure(ParticleKind kind) {
  if (kind == ParticleKind::vector) {
    return {{{first_polarisation, second_polarisation}}};
  }
  return kind == ParticleKind::fermion ? Structure::of_chain({}, Chirality::left) : Structure();
}

FieldPolynomial derive_masses(const std::vector<Vertex>& quadratic, Derivation& derivation) {
  QuadraticTerms terms(quadratic, derivation);
  const Spectrum& fields = derivation.lagrangian.fields;
  FieldPolynomial missing;
  // Goldstone bosons and ghosts take the masses of the vector fields.
  for (const bool physical : {true, false}) {
    for (const Field field : derivation.lagrangian.particles()) {
      if (fields[field].is_physical() == physical && !is_absent_partner(fields[field], fields)) {
        terms.derive_mass(field);
        terms.expect_mass_of_proca_field(field);
        missing += terms.subtract_free_term(field);
      }
    }
  }
  terms.expect_nothing_left();
  return missing;
}

} // namespace nlgf
