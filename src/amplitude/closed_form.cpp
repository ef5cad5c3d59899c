#include "amplitude/closed_form.h"

#include "algebra/colour.h"
#include "algebra/simplifier.h"
#include "amplitude/coupling_names.h"
#include "amplitude/covariant.h"
#include "amplitude/flavoured_rule.h"
#include "amplitude/orders.h"

namespace nlgf::amplitudes {
namespace {

class SquaredAmplitude {
public:
  SquaredAmplitude(const UnfoldedModel& model, const Process& process)
      : model_(model), process_(process), parameters_(model.table().parameters) {
    kinematics_ = {{}, symbol(invariants_[0]), symbol(invariants_[1])};
    for (std::size_t k = 0; k < process.legs.size(); ++k) {
      const FlavourId leg = process.legs[k];
      const Expr mass = mass_of(model, leg);
      if (!Simplifier(parameters_).is_zero_near_defaults(mass - parameters_.conjugate(mass))) {
        throw Error("the mass of " + leg_name(model, process, k) + " is not real");
      }
      kinematics_.legs.push_back({model[leg].kind, Simplifier(parameters_).is_zero(mass) ? 0 : mass,
                                  k < process.incoming,
                                  process.legs.size() == 4 ? k ^ 1U : (k == 0 ? 1U : 0U)});
      std::ranges::copy(colour_indices(model, leg, k), std::back_inserter(colours_));
    }
  }

  ClosedForm of(const Diagrams& diagrams) {
    CovariantAmplitude amplitude =
        covariant_amplitude(model_, diagrams, kinematics_,
                            [&](const Expr& coupling) { return names_.abbreviated(coupling); });
    simplifier_.emplace(parameters_);
    for (auto& [colour, coupling] : amplitude) {
      for (auto& [structure, coefficient] : coupling) {
        coefficient = without_idle_gauge_parameters(coefficient);
      }
      std::erase_if(coupling, [](const auto& term) { return term.second.is_zero(); });
    }
    const Expr squared = without_idle_gauge_parameters(square(amplitude) / initial_states());
    ClosedForm form{shortest_factorisation(squared)};
    form.gauge_parameters = gauge_parameters_in(squared, parameters_);
    if (process_.legs.size() == 4) {
      form.invariants = invariants_;
      for (Factorisation& part : form.squared) {
        use_shortest_invariants(part);
      }
    }
    std::ranges::copy_if(
        names_.all(), std::back_inserter(form.abbreviations),
        [&](const Parameter& coupling) { return mentions(squared, coupling.name); });
    return form;
  }

private:
  /// For all inputs, with the masses and mixings that their mass matrices give.
  bool vanishes_identically(const Expr& expr) {
    if (simplifier_->is_zero(expr)) {
      return true;
    }
    try {
      return !parameters_.diagonalisations.empty() && simplifier_->is_zero_in_mass_basis(expr);
    } catch (const Error&) {
      return false; // Without numbers the term stays, which is never wrong.
    }
  }

  /// Where `expr` does not depend on a gauge parameter, it takes the value of the Feynman gauge.
  Expr without_idle_gauge_parameters(Expr expr) {
    for (const std::string& name : gauge_parameters_in(expr, parameters_)) {
      const bool is_xi =
          std::ranges::any_of(model_.table().spectrum.particles, [&](const Particle& particle) {
            return parameters_.dependencies(particle.xi).contains(name);
          });
      const Expr fixed = substitute(expr, [&](const Atom& found) {
        return found.kind == AtomKind::parameter && found.name == name
                   ? std::optional<Expr>(is_xi ? 1 : 0)
                   : std::nullopt;
      });
      if (vanishes_identically(expr - fixed)) {
        expr = fixed;
      }
    }
    return simplifier_->is_zero(expr) ? 0 : expr;
  }

  [[nodiscard]] Expr square(const CovariantAmplitude& amplitude) const {
    std::map<std::pair<Structure, Structure>, Expr> spin_sums;
    Expr sum;
    for (const auto& [colour, coupling] : amplitude) {
      // The conjugate amplitude, contracted with this colour tensor.
      Coupling partner;
      for (const auto& [other_colour, other] : amplitude) {
        const Expr weight =
            colour_sum(Expr(Term{colour, 1}), Expr(Term{other_colour, 1}), colours_);
        for (const auto& [structure, coefficient] : other) {
          partner[structure] += weight * parameters_.conjugate(coefficient);
        }
      }
      for (const auto& [a, x] : coupling) {
        Expr row;
        for (const auto& [b, y] : partner) {
          const auto [known, added] = spin_sums.try_emplace({a, b});
          if (added) {
            known->second = spin_sum(a, b, kinematics_);
          }
          row += known->second * y;
        }
        sum += x * row;
      }
    }
    return sum;
  }

  [[nodiscard]] int initial_states() const {
    int states = 1;
    for (std::size_t k = 0; k < process_.incoming; ++k) {
      const OnShellLeg& leg = kinematics_.legs[k];
      const bool has_three = leg.kind == ParticleKind::vector && !leg.mass.is_zero();
      states *= model_[process_.legs[k]].colours * (has_three                          ? 3
                                                    : leg.kind == ParticleKind::scalar ? 1
                                                                                       : 2);
    }
    return states;
  }

  /// GiNaC takes all symbols to be independent, so a ratio such as CW = MW/MZ may hide a factor.
  std::vector<Factorisation> shortest_factorisation(const Expr& sum) {
    constexpr std::size_t most_terms_to_try_twice = 5000;
    const auto factors_of = [&](const Expr& expr) {
      return factorised(expr, [&](const Expr& numerator) { return simplified(numerator); });
    };
    const auto length = [](const std::vector<Factorisation>& parts) {
      std::size_t symbols = 0;
      for (const Factorisation& part : parts) {
        for (const auto& [factor, exponent] : part.factors) {
          for_each_atom(factor, [&](const Atom&) { ++symbols; });
        }
      }
      return symbols;
    };
    const Expr other = substitute(sum, [&](const Atom& found) {
      const Parameter* own =
          found.kind == AtomKind::parameter ? parameters_.find(found.name) : nullptr;
      const auto value = own != nullptr && own->role == ParameterRole::derived
                             ? parameters_.definition_of(found)
                             : std::nullopt;
      const bool is_ratio =
          value && value->terms().size() == 1 && !value->has_indices() &&
          std::ranges::all_of(powers(value->terms()[0].monomial), [](Power power) {
            return atom(power.atom).kind == AtomKind::parameter;
          });
      return is_ratio ? value : std::nullopt;
    });
    const std::vector<Factorisation> first = factors_of(sum);
    const bool is_worth_trying = other != sum && sum.terms().size() <= most_terms_to_try_twice;
    const std::vector<Factorisation> second = is_worth_trying ? factors_of(other) : first;
    return length(second) < length(first) ? second : first;
  }

  /// Applies the relations among the parameters to the coefficient of each power of s and t.
  Expr simplified(const Expr& polynomial) {
    const AtomId s = *kinematics_.s.to_atom();
    const AtomId t = *kinematics_.t.to_atom();
    std::map<std::pair<int, int>, Terms> by_powers;
    for (const Term& term : polynomial.terms()) {
      by_powers[{exponent_of(term.monomial, s), exponent_of(term.monomial, t)}].push_back(term);
    }
    Expr sum;
    for (auto& [exponents, terms] : by_powers) {
      const Expr power = Expr(s, exponents.first) * Expr(t, exponents.second);
      sum += simplifier_->simplify(Expr::from_terms(std::move(terms)) / power) * power;
    }
    return sum;
  }

  /// Writes each factor in the two invariants that make it shortest.
  void use_shortest_invariants(Factorisation& product) const {
    const Expr zero = kinematics_.u() - symbol(invariants_[2]);
    std::vector<std::pair<Expr, int>> factors;
    for (auto [factor, exponent] : product.factors) {
      const Expr in_s_and_t = factor;
      for (const std::string& name : {invariants_[1], invariants_[0]}) {
        const Expr other = substitute(in_s_and_t, [&](const Atom& found) {
          return found.kind == AtomKind::parameter && found.name == name
                     ? std::optional(symbol(name) + zero)
                     : std::nullopt;
        });
        if (other.terms().size() < factor.terms().size()) {
          factor = other;
        }
      }
      factors.emplace_back(factor, exponent);
    }
    product = normalised({product.monomial, factors});
  }

  const UnfoldedModel& model_;
  const Process& process_;
  /// With the abbreviations.
  ParameterTable parameters_;
  CouplingNames names_{parameters_};
  std::optional<Simplifier> simplifier_;
  std::vector<std::string> invariants_ = names_of_invariants(parameters_);
  OnShell kinematics_;
  std::vector<Index> colours_;
};

} // namespace

std::vector<std::string> names_of_invariants(const ParameterTable& parameters) {
  std::vector<std::string> names{"s", "t", "u"};
  for (std::string& name : names) {
    while (parameters.find(name) != nullptr) {
      name += "hat";
    }
  }
  return names;
}

ClosedForm closed_form(const UnfoldedModel& model, const Process& process,
                       const Diagrams& diagrams) {
  if (process.legs.size() < 3 || process.legs.size() > 4 ||
      (process.legs.size() == 3 && process.incoming != 1)) {
    throw Unsupported("a formula is given for a decay to two or three particles, or for 2 -> 2");
  }
  if (process.incoming == 1 && mass_of(model, process.legs.front()).is_zero()) {
    throw Error("a massless particle cannot decay");
  }
  expect_whole_series(model, diagrams);
  try {
    return SquaredAmplitude(model, process).of(diagrams);
  } catch (const TooLarge& error) {
    throw Unsupported(std::string("the formula is too long: ") + error.what(), {},
                      "give the light particles the mass 0 with --set");
  }
}

} // namespace nlgf::amplitudes
