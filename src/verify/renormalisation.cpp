#include "nlgf/verify/renormalisation.h"

#include "nlgf/algebra/formula.h"
#include "nlgf/algebra/simplifier.h"
#include "nlgf/verify/gauges.h"

namespace nlgf::verify {
namespace {

ExactComplex conjugated(const ExactComplex& z, const ParameterTable& /*parameters*/) {
  return conj(z);
}
Expr conjugated(const Expr& z, const ParameterTable& parameters) { return parameters.conjugate(z); }

Expr with_values(const Expr& expr, std::span<const int> values) {
  return expand_sums(relabel(expr, [&](Index index) {
    return index.role == Index::Role::leg && index.id < values.size()
               ? Index::value(values[index.id])
               : index;
  }));
}

bool is_constant(const Atom& atom, const ParameterTable& parameters) {
  if (atom.kind == AtomKind::parameter) {
    const Parameter* parameter = parameters.find(atom.name);
    return parameter != nullptr && parameter->order > 0;
  }
  return atom.kind == AtomKind::condition || (atom.kind == AtomKind::function && atom.name == "uv");
}

std::vector<FlavourId> flavours_of_condition(const Atom& atom, const Theory& theory) {
  std::vector<int> values;
  for (const Index index : atom.indices) {
    values.push_back(index.id);
  }
  const std::size_t each = values.size() / atom.particles.size();
  std::vector<FlavourId> flavours;
  for (const std::string& name : atom.particles) {
    const std::optional<Field> field = theory.table().spectrum.find(name);
    const auto flavour =
        field ? theory.member(*field, std::span(values).subspan(each * flavours.size(), each))
              : std::nullopt;
    if (!flavour) {
      throw Error("a renormalisation condition names no single particle by '" + name + "'");
    }
    flavours.push_back(*flavour);
  }
  return flavours;
}

/// A model file for FeynArts has no counterterm with one leg, but it may have the condition.
bool has_tadpole_condition(const Theory& theory, Field field) {
  bool found = false;
  for (const Parameter& parameter : theory.table().parameters.all()) {
    for (const Definition& definition : parameter.definitions) {
      for_each_atom(definition.value, [&](const Atom& atom) {
        found = found || (atom.kind == AtomKind::condition && atom.name == "tadpole" &&
                          theory.table().spectrum.find(atom.particles.front()) == field);
      });
    }
  }
  return found;
}

/// The most powers of the external momentum in the numerator of a self-energy.
int momentum_degree(const Theory& theory, const Diagrams& diagrams) {
  const auto is_momentum = [](FourVector v) {
    return v.kind == FourVector::Kind::momentum ? 1 : 0;
  };
  int most = 0;
  for (const Junction& junction : diagrams.junctions) {
    for (const auto& [structure, coefficient] : theory.vertex(junction.vertex).order(0)) {
      auto count = static_cast<int>(std::ranges::count_if(structure.gammas, is_momentum));
      for (const auto& [a, b] : structure.products) {
        count += is_momentum(a) + is_momentum(b);
      }
      most = std::max(most, count);
    }
  }
  return 2 * most + 2;
}

} // namespace

template <class Number>
Renormalisation<Number>::Renormalisation(Couplings<Number> couplings, ExactCouplings generic,
                                         std::optional<Regulator> regulator)
    : couplings_(std::move(couplings)), generic_(std::move(generic)),
      regulator_(std::move(regulator)) {}

template <class Number>
LoopValue<Number> Renormalisation<Number>::evaluate(const Expr& expr,
                                                    std::span<const int> leg_indices) {
  const auto lock = lock_algebra();
  const ParameterTable& parameters = generic_.theory().table().parameters;
  const Expr fixed = with_values(expr, leg_indices);
  LoopValue<Number> sum;
  for (const Term& term : fixed.terms()) {
    std::vector<Power> others;
    std::optional<AtomId> found;
    for (const Power power : powers(term.monomial)) {
      if (!is_constant(atom(power.atom), parameters)) {
        others.push_back(power);
      } else if (power.exponent != 1 || std::exchange(found, power.atom)) {
        throw Error("a counterterm of first order is not linear in the renormalisation constants");
      }
    }
    const Number factor = couplings_.evaluate(Expr::from_powers(term.coefficient, others));
    if (!vanishes(factor)) {
      sum += factor * (found ? constant(*found) : LoopValue<Number>{Number(1)});
    }
  }
  return sum;
}

template <class Number> LoopValue<Number> Renormalisation<Number>::constant(AtomId id) {
  if (const auto [known, fresh] = constants_.try_emplace(id); !fresh) {
    if (!known->second) {
      throw Error("the definition of " + to_string(Expr(id)) + " refers to itself");
    }
    return *known->second;
  }
  const ParameterTable& parameters = generic_.theory().table().parameters;
  Atom own = atom(id);
  LoopValue<Number> value;
  try {
    if (std::exchange(own.conjugated, false)) {
      value = constant(intern(own));
      value = {conjugated(value.value, parameters), conjugated(value.pole, parameters)};
    } else if (own.kind == AtomKind::condition) {
      value = condition_in_feynarts_phases(own);
    } else if (own.kind == AtomKind::function) {
      value.pole = evaluate(own.argument).pole;
      if constexpr (std::is_same_v<Number, ExactComplex>) {
        value.value = regulator_ ? regulator_->pole * value.pole : 0;
      }
    } else if (const std::optional<Expr> definition = parameters.definition_of(own)) {
      value = evaluate(*definition);
    } else {
      throw Error("the renormalisation constant " + to_string(Expr(id)) + " has no definition");
    }
  } catch (...) {
    constants_.erase(id);
    throw;
  }
  return *(constants_[id] = value);
}

/// A condition means what it does in a FeynArts file, whatever phases the table gives its fields.
template <class Number>
LoopValue<Number> Renormalisation<Number>::condition_in_feynarts_phases(const Atom& atom) {
  const Theory& theory = generic_.theory();
  const std::vector<FlavourId> flavours = flavours_of_condition(atom, theory);
  const FlavourId to = flavours.front();
  const FlavourId from = flavours.back();
  if (pretended_) {
    return pretended_(atom.name, to, from);
  }
  const auto phase = [&](FlavourId id) {
    const Flavour& flavour = theory[id];
    const Number own =
        evaluate(theory.table().spectrum[flavour.field].phase, flavour.indices).value;
    return flavour.field.anti ? Number(1) / own : own;
  };
  return (atom.name == "tadpole" ? phase(from) : phase(from) / phase(to)) *
         condition_value(atom.name, to, from);
}

// The conditions are those of A. Denner, Fortschr. Phys. 41 (1993) 307.
template <class Number>
LoopValue<Number> Renormalisation<Number>::condition_value(const std::string& name, FlavourId to,
                                                           FlavourId from) {
  const Number& mass = couplings_.mass(from);
  const auto at_pole = [&](FormFactor part) { return self_energy(to, from, part, false); };
  if (name == "tadpole") {
    return times_i(Number(1)) * tadpole(from);
  }
  if (generic_.theory()[from].kind == ParticleKind::fermion) {
    if (name != "mass") {
      return fermion_field(to, from, name != "field_right");
    }
    return (Number(1) / Number(2)) *
           (mass * (at_pole(FormFactor::vector_left) + at_pole(FormFactor::vector_right)) +
            at_pole(FormFactor::scalar_left) + at_pole(FormFactor::scalar_right));
  }
  if (name == "mass") {
    return at_pole({});
  }
  const Number gap = couplings_.mass(to) * couplings_.mass(to) - mass * mass;
  return vanishes(gap) ? Number(-1) * self_energy(to, from, {}, true)
                       : (Number(2) / gap) * at_pole({});
}

template <class Number>
LoopValue<Number> Renormalisation<Number>::fermion_field(FlavourId to, FlavourId from, bool left) {
  using enum FormFactor;
  const auto sigma = [&](FormFactor part, bool derivative = false) {
    return self_energy(to, from, part, derivative);
  };
  const FormFactor own_vector = left ? vector_left : vector_right;
  const FormFactor other_vector = left ? vector_right : vector_left;
  const FormFactor own_scalar = left ? scalar_left : scalar_right;
  const FormFactor other_scalar = left ? scalar_right : scalar_left;
  const Number& a = couplings_.mass(to);
  const Number& b = couplings_.mass(from);
  if (const Number gap = a * a - b * b; !vanishes(gap)) {
    const LoopValue<Number> sum = b * b * sigma(own_vector) + a * b * sigma(other_vector) +
                                  a * sigma(own_scalar) + b * sigma(other_scalar);
    return (Number(2) / gap) * sum;
  }
  LoopValue<Number> sum = sigma(own_vector);
  if (!vanishes(b)) {
    sum += b * b * (sigma(vector_left, true) + sigma(vector_right, true)) +
           b * (sigma(scalar_left, true) + sigma(scalar_right, true)) +
           (Number(1) / (Number(2) * b)) * (sigma(other_scalar) + Number(-1) * sigma(own_scalar));
  }
  return Number(-1) * sum;
}

template <class Number> LoopValue<Number> Renormalisation<Number>::tadpole(FlavourId scalar) {
  Externals<Number> externals;
  externals.add_leg(generic_.theory(), scalar, {}, {Number(1)});
  Integrator<Number> integrator(externals.momenta, couplings_, regulator_);
  return sum_of(loop_values<Number>(one_loop_diagrams({scalar}, generic_), couplings_, externals,
                                    std::ref(integrator), {}));
}

template <class Number> const TadpoleShifts<Number>& Renormalisation<Number>::tadpole_shifts() {
  const auto lock = lock_algebra();
  if (shifts_) {
    return *shifts_;
  }
  if (std::exchange(finding_shifts_, true)) {
    throw Error("the tadpoles cannot be worked out from the renormalisation conditions");
  }
  const Theory& theory = generic_.theory();
  TadpoleShifts<Number> shifts;
  for (const Flavour& flavour : theory.flavours()) {
    if (flavour.kind != ParticleKind::scalar || flavour.colours > 1) {
      continue;
    }
    const FlavourId scalar = theory[flavour.conjugate].conjugate;
    const LegPattern* alone = theory.with_leg(theory.no_legs(), scalar);
    if (alone == nullptr || (!alone->vertex && has_tadpole_condition(theory, flavour.field))) {
      continue;
    }
    LoopValue<Number> sum = tadpole(scalar);
    if (alone->vertex) {
      for (const auto& [structure, coefficient] : theory.vertex(*alone->vertex).order(1)) {
        sum += structure.products.empty() ? evaluate(coefficient, flavour.indices)
                                          : LoopValue<Number>();
      }
    }
    if (sum != LoopValue<Number>()) {
      const Number square =
          couplings_.xi(scalar) * couplings_.mass(scalar) * couplings_.mass(scalar);
      if (vanishes(square)) {
        throw Error("the massless scalar " + flavour.name + " has a tadpole");
      }
      shifts[flavour.conjugate] = -times_i(Number(1) / square) * sum;
    }
  }
  return *(shifts_ = std::move(shifts));
}

template <class Number> std::vector<FlavourId> Renormalisation<Number>::shifted_scalars() {
  std::vector<FlavourId> scalars;
  for (const auto& [scalar, shift] : tadpole_shifts()) {
    scalars.push_back(scalar);
  }
  return scalars;
}

/// Legs between which i Sigma is i times the form factor. The momentum is linear in its square.
template <class Number>
Externals<Number> Renormalisation<Number>::two_legs(FlavourId to, FlavourId from, FormFactor part,
                                                    const Number& square) const {
  const Theory& theory = generic_.theory();
  const Number quarter = square / Number(4);
  const Wave<Number> p{Number(1) + quarter, {}, {}, Number(1) - quarter};
  Wave<Number> barred{};
  Wave<Number> ket{};
  if (theory[from].kind == ParticleKind::fermion) {
    constexpr std::array<std::array<std::size_t, 2>, 4> components{
        {{3, 0}, {0, 3}, {0, 1}, {3, 2}}};
    const auto [row, column] = components[static_cast<std::size_t>(part)];
    barred[row] = Number(1) / Number(part <= FormFactor::vector_right ? 2 : 1);
    ket[column] = Number(1);
  } else {
    barred[theory[to].kind == ParticleKind::vector ? 1 : 0] = Number(1);
    ket[theory[from].kind == ParticleKind::vector ? 1 : 0] = Number(1);
  }
  Externals<Number> externals;
  externals.add_leg(theory, theory[to].conjugate, scaled(Number(-1), p), barred);
  externals.add_leg(theory, from, p, ket);
  return externals;
}

/// Sigma, or its derivative by p^2, on the mass shell of `from`.
template <class Number>
LoopValue<Number> Renormalisation<Number>::self_energy(FlavourId to, FlavourId from,
                                                       FormFactor part, bool derivative) {
  const std::tuple key(to, from, part, derivative);
  if (const auto known = self_energies_.find(key); known != self_energies_.end()) {
    return known->second;
  }
  const Theory& theory = generic_.theory();
  const Diagrams diagrams =
      one_loop_diagrams({theory[to].conjugate, from}, generic_, shifted_scalars());
  const auto legs_at = [&](int step) {
    return two_legs(to, from, part, couplings_.mass(from) * couplings_.mass(from) + Number(step));
  };
  const Externals<Number> on_shell = legs_at(0);
  Integrator<Number> integrator(on_shell.momenta, couplings_, regulator_);
  const auto with_numerators_at = [&](int step) {
    return sum_of(
        loop_values<Number>(diagrams, couplings_, legs_at(step), std::ref(integrator), *shifts_));
  };
  LoopValue<Number> sum = with_numerators_at(0);
  if (derivative) {
    // The numerators are polynomials in p^2, so that differences give their derivative exactly.
    const LoopValue<Number> at_zero = std::exchange(sum, {});
    const int degree = momentum_degree(theory, diagrams);
    Number binomial(-1);
    for (int step = 1; step <= degree; ++step) {
      binomial = binomial * Number(step - degree - 1) / Number(step);
      sum += (binomial / Number(step)) * (with_numerators_at(step) + Number(-1) * at_zero);
    }
    Wave<Number> change = legs_at(1).momenta[1];
    add_multiple(change, Number(-1), on_shell.momenta[1]);
    const LoopPolynomial<Number> slope =
        dot(loop_momentum(on_shell.momenta[1]), constant_wave(scaled(Number(-2), change)));
    const auto of_denominators = [&](const Integrand<Number>& integrand) {
      LoopValue<Number> result;
      for (const Denominator<Number>& denominator : integrand.denominators) {
        if (denominator.offset != 0) {
          Integrand<Number> raised{integrand.kind, slope * integrand.numerator,
                                   integrand.denominators};
          raised.denominators.push_back(denominator);
          result += integrator(raised);
        }
      }
      return result;
    };
    sum += sum_of(loop_values<Number>(diagrams, couplings_, on_shell, of_denominators, {}));
  }
  return self_energies_[key] = -times_i(Number(1)) * sum;
}

template class Renormalisation<ExactComplex>;
template class Renormalisation<Expr>;

std::vector<ConstantPole> constant_poles(const Theory& theory) {
  const ParameterTable& parameters = theory.table().parameters;
  Simplifier simplifier(parameters);
  const auto written_out = [&](const Expr& expr, std::span<const int> values) {
    return simplifier.simplify(with_values(expr, values));
  };
  Renormalisation<Expr> constants({theory, written_out}, Gauges(theory, 1).base().couplings, {});
  std::vector<ConstantPole> poles;
  const auto add = [&](const Expr& constant) {
    if (std::ranges::count(poles, constant, &ConstantPole::constant) == 0) {
      try {
        poles.push_back({constant, simplifier.simplify(constants.evaluate(constant).pole)});
      } catch (const Error& error) {
        poles.push_back({constant, {}, error.what()});
      }
    }
  };
  for (const Parameter& parameter : parameters.all()) {
    for (std::size_t n = 0; n < parameter.definitions.size() && parameter.order == 1; ++n) {
      const Indices& pattern = parameter.definitions[n].pattern;
      std::vector<int> digits(pattern.size());
      do {
        Indices indices;
        for (std::size_t k = 0; k < digits.size(); ++k) {
          indices.push_back(pattern[k].is_value() ? pattern[k] : Index::value(digits[k] + 1));
        }
        add(symbol(parameter.name, indices));
      } while (next_choice(digits, [&](std::size_t k) { return int{pattern[k].range}; }));
    }
  }
  std::erase_if(poles,
                [](const ConstantPole& one) { return one.pole.is_zero() && one.problem.empty(); });
  return poles;
}

} // namespace nlgf::verify
