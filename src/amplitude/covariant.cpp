#include "amplitude/covariant.h"

#include "amplitude/flavoured_rule.h"

namespace nlgf::amplitudes {
namespace {

/// The leg number of the propagator, whose momentum q flows into the junction of the diagram.
constexpr std::size_t exchanged = 4;
constexpr FourVector q = FourVector::momentum(exchanged);
constexpr FourVector summed_index{FourVector::Kind::index, 0};
/// After `summed_index` come the indices of one vertex, and then those of the other.
constexpr std::size_t indices_per_vertex = (limits::legs - 1) / 2;

Structure with_replaced(Structure structure, FourVector old, FourVector replacement) {
  for (FourVector* slot : slots_of(structure)) {
    if (*slot == old) {
      *slot = replacement;
    }
  }
  return structure;
}

/// Brings terms to a normal form on shell. The ends of their chains are the numbers of legs.
class OnShellSum {
public:
  /// q is the sum of the momenta of `sources`.
  OnShellSum(const OnShell& kinematics, LegSet sources, Coupling& sum)
      : kinematics_(kinematics), sources_(sources), sum_(sum) {}

  void add(Structure term, const Expr& coefficient) {
    if (coefficient.is_zero()) {
      return;
    }
    for (FourVector* slot : slots_of(term)) {
      if (*slot == q) {
        add_with_momenta(term, *slot, sources_, coefficient);
        return;
      }
    }
    if (!reduces_products(term, coefficient) && !reduces_chains(term, coefficient)) {
      term.sort_products();
      std::vector<std::size_t> fermion_numbers;
      for (std::size_t count = 0; const OnShellLeg& leg : kinematics_.legs) {
        fermion_numbers.push_back(leg.kind == ParticleKind::fermion ? count++ : 0);
      }
      int sign = renumber_fermions(term, fermion_numbers);
      sign *= sort_indices(term);
      if (sign != 0) {
        sum_[term] += coefficient * sign;
      }
    }
  }

private:
  [[nodiscard]] LegSet all_legs() const { return (1U << kinematics_.legs.size()) - 1; }

  void add_with_momenta(Structure& term, FourVector& slot, LegSet legs, const Expr& coefficient) {
    for (std::size_t leg = 0; leg < kinematics_.legs.size(); ++leg) {
      if ((legs >> leg) % 2 != 0) {
        slot = FourVector::momentum(leg);
        add(term, coefficient);
      }
    }
  }

  /// Applies momentum conservation if the slot has the last momentum that is not among `kept`.
  bool eliminates(Structure& term, FourVector& slot, LegSet kept, const Expr& coefficient) {
    const auto last = static_cast<std::size_t>(std::bit_width(all_legs() & ~kept)) - 1;
    if (slot != FourVector::momentum(last)) {
      return false;
    }
    add_with_momenta(term, slot, all_legs() & ~(1U << last), -coefficient);
    return true;
  }

  bool reduces_products(Structure& term, const Expr& coefficient) {
    term.sort_products();
    for (auto* product = term.products.begin(); product != term.products.end(); ++product) {
      const auto [a, b] = *product;
      if (b.kind == FourVector::Kind::index) {
        term.products.erase(product);
        add(with_replaced(term, b, a), a == b ? 4 * coefficient : coefficient);
        return true;
      }
      if (a.kind == FourVector::Kind::momentum) {
        term.products.erase(product);
        add(term, coefficient * kinematics_.dot(a.leg, b.leg));
        return true;
      }
      if (b == FourVector::momentum(a.leg) ||
          eliminates(term, product->second, 1U << a.leg, coefficient)) {
        return true;
      }
    }
    return false;
  }

  bool reduces_chains(Structure& term, const Expr& coefficient) {
    for (Chain& chain : term.chains) {
      for (FourVector& vector : chain.gammas) {
        if (eliminates(term, vector, (1U << chain.ends[0]) | (1U << chain.ends[1]), coefficient)) {
          return true;
        }
      }
      if (chain.ends[0] > chain.ends[1]) {
        const int sign = chain.flip();
        add(term, coefficient * sign);
        return true;
      }
      if (applies_dirac_equation(term, chain, coefficient) ||
          sorts_gammas(term, chain, coefficient)) {
        return true;
      }
    }
    return false;
  }

  /// slash(p) P_L u(p) = m P_R u(p), at either end.
  bool applies_dirac_equation(Structure& term, Chain& chain, const Expr& coefficient) {
    int sign = 1;
    for (int end = 0; end < 2 && !chain.gammas.empty(); ++end) {
      if (chain.gammas.back() == FourVector::momentum(chain.ends[1])) {
        chain.gammas.erase(chain.gammas.size() - 1);
        chain.chirality = opposite(chain.chirality);
        add(term, coefficient * kinematics_.legs[chain.ends[1]].mass * sign);
        return true;
      }
      sign *= chain.flip();
    }
    return false;
  }

  /// slash(a) slash(b) = 2 a.b - slash(b) slash(a), until each momentum of a spinor is next to it.
  bool sorts_gammas(Structure& term, Chain& chain, const Expr& coefficient) {
    const auto rank = [&](FourVector vector) {
      return std::tuple(vector == FourVector::momentum(chain.ends[1]),
                        vector != FourVector::momentum(chain.ends[0]), vector);
    };
    for (std::size_t k = 1; k < chain.gammas.size(); ++k) {
      const FourVector a = chain.gammas[k - 1];
      const FourVector b = chain.gammas[k];
      if (rank(a) >= rank(b)) {
        std::swap(chain.gammas[k - 1], chain.gammas[k]);
        add(term, a == b ? Expr() : -coefficient);
        chain.gammas.erase(k);
        chain.gammas.erase(k - 1);
        term.products.emplace_back(a, b);
        add(term, coefficient * (a == b ? 1 : 2));
        return true;
      }
    }
    return false;
  }

  const OnShell& kinematics_;
  LegSet sources_;
  Coupling& sum_;
};

class DiagramSum {
public:
  DiagramSum(const UnfoldedModel& model, const Diagrams& diagrams, const OnShell& kinematics,
             FunctionRef<Expr(const Expr&)> abbreviated)
      : model_(model), diagrams_(diagrams), kinematics_(kinematics), abbreviated_(abbreviated) {}

  void add(const Junction& junction) {
    const auto inner = std::ranges::find_if(junction.branches, [&](std::size_t branch) {
      return !diagrams_.branches[branch].branches.empty();
    });
    const std::vector<RuleTerm> first = rule(junction.vertex, junction.branches, std::nullopt);
    if (inner == junction.branches.end()) {
      for (const RuleTerm& term : first) {
        add_term(term.structure, term.colour, term.coefficient, 0);
      }
      return;
    }
    const Branch& branch = diagrams_.branches[*inner];
    for (const RuleTerm& b :
         rule(branch.vertex, branch.branches, model_[branch.flavour].conjugate)) {
      for (const RuleTerm& a : first) {
        add_exchange(a, b, branch);
      }
    }
  }

  CovariantAmplitude amplitude;

private:
  /// The rule in the legs of the process. `absorbed` is the propagator, if it flows away.
  [[nodiscard]] std::vector<RuleTerm> rule(VertexId vertex,
                                           const std::vector<std::size_t>& branches,
                                           std::optional<FlavourId> absorbed) const {
    std::vector<FlavourId> flavours;
    std::vector<std::size_t> legs;
    for (const std::size_t number : branches) {
      const Branch& branch = diagrams_.branches[number];
      flavours.push_back(branch.flavour);
      legs.push_back(branch.branches.empty()
                         ? static_cast<std::size_t>(std::countr_zero(branch.legs))
                         : exchanged);
    }
    if (absorbed) {
      flavours.push_back(*absorbed);
      legs.push_back(exchanged);
    }
    const auto places = model_.places(vertex, flavours);
    std::vector<FlavourId> flavour_at(legs.size());
    std::vector<std::size_t> leg_at(legs.size());
    for (std::size_t k = 0; k < legs.size(); ++k) {
      flavour_at[places[k]] = flavours[k];
      leg_at[places[k]] = legs[k];
    }
    std::vector<std::size_t> fermion_legs;
    for (std::size_t k = 0; k < legs.size(); ++k) {
      if (model_[flavour_at[k]].kind == ParticleKind::fermion) {
        fermion_legs.push_back(leg_at[k]);
      }
    }
    std::vector<RuleTerm> terms = flavoured_rule(model_, vertex, 0, flavour_at);
    for (auto& [structure, colour, coefficient] : terms) {
      structure = with_legs_renamed(structure, leg_at);
      coefficient = abbreviated_(coefficient) * renumber_fermions(structure, fermion_legs);
      coefficient *= sort_indices(structure);
      for (FourVector* slot : slots_of(structure)) {
        coefficient *= absorbed && *slot == q ? -1 : 1;
        if (slot->kind == FourVector::Kind::index) {
          if (slot->leg >= indices_per_vertex) {
            throw Unsupported("the vertex " + model_.vertex_name(vertex) +
                              " has too many summed indices for a formula");
          }
          slot->leg =
              static_cast<std::uint8_t>(slot->leg + 1 + (absorbed ? indices_per_vertex : 0));
        }
      }
      colour = relabel(colour, [&](Index index) {
        return Index::leg(leg_at[index.position()], index.slot(), index.range);
      });
    }
    return terms;
  }

  /// a, the propagator, and b.
  void add_exchange(const RuleTerm& a, const RuleTerm& b, const Branch& branch) {
    const Flavour& flavour = model_[branch.flavour];
    const Particle& particle = model_.table().spectrum[flavour.field];
    const Expr xi = relabel(particle.xi, [&](Index index) {
      return Index::value(std::max(flavour.indices[index.slot()], 1));
    });
    const Propagator<Expr> line = propagator_of(particle, mass_of(model_, branch.flavour), xi);
    Expr q_squared;
    for (std::size_t k = 0; k < exchanged * exchanged; ++k) {
      const LegSet pair = (1U << k / exchanged) | (1U << k % exchanged);
      q_squared += (branch.legs & pair) == pair ? kinematics_.dot(k / exchanged, k % exchanged) : 0;
    }
    Expr colour = a.colour * b.colour;
    for (const Index index : colour_indices(model_, branch.flavour, exchanged)) {
      colour = sum_over(colour, index);
    }
    const auto add_with = [&](const Structure& structure, const Expr& factor) {
      add_term(structure, colour,
               a.coefficient * b.coefficient * factor * imaginary_unit() / (q_squared - line.pole),
               branch.legs);
    };
    Structure both = a.structure;
    both.products.insert(both.products.end(), b.structure.products.begin(),
                         b.structure.products.end());
    both.epsilons.insert(both.epsilons.end(), b.structure.epsilons.begin(),
                         b.structure.epsilons.end());
    if (flavour.kind == ParticleKind::fermion) {
      // The propagator has the highest number, so it is the second end of both chains.
      Chain right = b.structure.chains.front();
      const int sign = right.flip();
      for (const bool slashed : {true, false}) {
        Chain chain = a.structure.chains.front();
        const bool turned = (right.gammas.size() + (slashed ? 1 : 0)) % 2 != 0;
        if ((turned ? opposite(chain.chirality) : chain.chirality) == right.chirality) {
          if (slashed) {
            chain.gammas.push_back(q);
          }
          std::ranges::copy(right.gammas, std::back_inserter(chain.gammas));
          both.chains = {{chain.gammas, right.chirality, {chain.ends[0], right.ends[1]}}};
          add_with(both, sign * (slashed ? Expr(1) : line.mass));
        }
      }
      return;
    }
    both.chains.insert(both.chains.end(), b.structure.chains.begin(), b.structure.chains.end());
    const FourVector open = FourVector::polarisation(exchanged);
    add_with(with_replaced(both, open, summed_index),
             flavour.kind == ParticleKind::vector ? -1 : 1);
    if (line.unitary) {
      add_with(with_replaced(both, open, q), line.pole.inverse());
    } else if (!line.longitudinal.is_zero()) {
      add_with(with_replaced(both, open, q), line.longitudinal / (q_squared - line.gauge_pole));
    }
  }

  void add_term(const Structure& structure, const Expr& colour, const Expr& coefficient,
                LegSet sources) {
    for (const Term& tensor : colour.terms()) {
      OnShellSum(kinematics_, sources, amplitude[tensor.monomial])
          .add(structure, coefficient * tensor.coefficient);
    }
  }

  const UnfoldedModel& model_;
  const Diagrams& diagrams_;
  const OnShell& kinematics_;
  FunctionRef<Expr(const Expr&)> abbreviated_;
};

} // namespace

CovariantAmplitude covariant_amplitude(const UnfoldedModel& model, const Diagrams& diagrams,
                                       const OnShell& kinematics,
                                       FunctionRef<Expr(const Expr&)> abbreviated) {
  DiagramSum sum(model, diagrams, kinematics, abbreviated);
  for (const Diagram& diagram : diagrams.all) {
    sum.add(diagrams.junctions[diagram.junctions.front()]);
  }
  return std::move(sum.amplitude);
}

} // namespace nlgf::amplitudes
