#include "fields/vertices.h"

#include "algebra/formula.h"
#include "algebra/simplifier.h"
#include "fields/field_algebra.h"
#include "table/components.h"

#include <algorithm>
#include <numeric>

namespace nlgf {
namespace {

/// Adds a monomial to its vertex, once for each way to give its equal fields to the legs.
class LegAssignments {
public:
  LegAssignments(const FieldMonomial& monomial, const Spectrum& spectrum)
      : monomial_(monomial), spectrum_(spectrum),
        first_boson_(monomial.field_count() - monomial.factors.size()) {
    for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t position) {
      if (position >= bra_position) {
        spinors_.push_back({factor.field, static_cast<std::uint8_t>(position)});
      }
    });
    if (!monomial.bilinears.empty()) {
      std::ranges::sort(spinors_, {}, [](const Spinor& spinor) {
        return std::tuple(!spinor.field.anti, spinor.field.particle, spinor.position);
      });
    }
    if (!monomial.factors.empty()) {
      kinds_.push_back(0);
    }

    // Factors that nothing tells apart are of one kind: swapping them changes nothing.
    std::int64_t run = 1;
    double equal_fields = 1;
    for (std::size_t k = 1; k < monomial.factors.size(); ++k) {
      const FieldFactor& factor = monomial.factors[k];
      const bool alike = factor == monomial.factors[k - 1] && factor.derivatives.empty() &&
                         spectrum[factor.field].kind == ParticleKind::scalar &&
                         spectrum[factor.field].indices.empty();
      kinds_.push_back(alike ? kinds_.back() : static_cast<std::uint8_t>(k));
      run = alike ? run + 1 : 1;
      multiplicity_ *= run;
      equal_fields = factor.field == monomial.factors[k - 1].field ? equal_fields + 1 : 1;
      count_ *= equal_fields / static_cast<double>(run);
    }
  }

  [[nodiscard]] double count() const { return count_; }

  [[nodiscard]] std::vector<Field> legs() const {
    std::vector<Field> fields;
    fields.reserve(monomial_.field_count());
    std::ranges::transform(spinors_, std::back_inserter(fields), &Spinor::field);
    std::ranges::transform(monomial_.factors, std::back_inserter(fields), &FieldFactor::field);
    return fields;
  }

  void add_to(Vertex& vertex, const Expr& coefficient) {
    std::size_t derivatives = 0;
    for_each_factor(monomial_, [&](const FieldFactor& factor, std::size_t) {
      derivatives += factor.derivatives.size();
    });
    // i for the vertex, and -i for each derivative.
    const Rational number = multiplicity_ * (derivatives % 4 < 2 ? 1 : -1);
    const Expr value = coefficient * (derivatives % 2 == 0 ? imaginary_unit() * number : number);
    do {
      do {
        add_assignment(vertex, value);
      } while (next_spinors());
    } while (next());
  }

private:
  struct Spinor {
    Field field;
    std::uint8_t position = 0;
  };

  /// Steps to the next order within each run of equal fermions.
  bool next_spinors() {
    for (Spinor *begin = spinors_.begin(), *end = begin; begin != spinors_.end(); begin = end) {
      end = std::find_if(begin, spinors_.end(),
                         [&](const Spinor& spinor) { return spinor.field != begin->field; });
      if (std::ranges::next_permutation(begin, end, {}, &Spinor::position).found) {
        return true;
      }
    }
    return false;
  }

  /// Steps to the next order of the kinds within each run of equal fields.
  bool next() {
    for (std::size_t begin = 0, end = 0; begin < kinds_.size(); begin = end) {
      while (end < kinds_.size() &&
             monomial_.factors[end].field == monomial_.factors[begin].field) {
        ++end;
      }
      if (std::next_permutation(kinds_.begin() + begin, kinds_.begin() + end)) {
        return true;
      }
    }
    return false;
  }

  using Legs = std::array<std::uint8_t, position_count>;

  [[nodiscard]] Structure structure_for(const Legs& legs) const {
    InlineVector<std::pair<LorentzLabel, FourVector>, 64> ends;
    Structure structure;
    const auto take = [&](LorentzLabel label) -> std::optional<FourVector> {
      if (label >= first_open_label) {
        return FourVector::polarisation(monomial_.field_count());
      }
      const auto* const found =
          std::ranges::find(ends, label, &std::pair<LorentzLabel, FourVector>::first);
      return found == ends.end() ? std::nullopt : std::optional(found->second);
    };
    const auto meet = [&](LorentzLabel label, FourVector vector) {
      if (const auto other = take(label)) {
        structure.products.emplace_back(*other, vector);
      } else {
        ends.push_back({label, vector});
      }
    };
    for_each_factor(monomial_, [&](const FieldFactor& factor, std::size_t position) {
      if (factor.lorentz != 0) {
        meet(factor.lorentz, FourVector::polarisation(legs[position]));
      }
      for (const LorentzLabel label : factor.derivatives) {
        meet(label, FourVector::momentum(legs[position]));
      }
    });
    // A label that no field has joins two chains or epsilon tensors.
    const auto slot_for = [&](LorentzLabel label) {
      return take(label).value_or(FourVector{FourVector::Kind::index, label});
    };
    for_each_chain(monomial_, [&](const auto& chain, std::size_t) {
      if (!chain.ket) {
        return;
      }
      const auto first = static_cast<std::uint8_t>(2 * structure.chains.size());
      Chain own{{}, chain.chirality, {first, static_cast<std::uint8_t>(first + 1)}};
      for (const LorentzLabel label : chain.gammas) {
        if (std::ranges::count(chain.gammas, label) > 1) {
          refuse_contracted_gammas();
        }
        own.gammas.push_back(slot_for(label));
      }
      structure.chains.push_back(own);
    });
    for (std::size_t k = 0; k < monomial_.epsilons.size(); k += 4) {
      Epsilon epsilon;
      std::transform(monomial_.epsilons.begin() + k, monomial_.epsilons.begin() + k + 4,
                     epsilon.begin(), slot_for);
      structure.epsilons.push_back(epsilon);
    }
    structure.sort_products();
    return structure;
  }

  void add_assignment(Vertex& vertex, const Expr& coefficient) const {
    Legs legs{};
    std::array<std::size_t, 2 * most_bilinears> leg_of_spinor{};
    for (std::size_t leg = 0; leg < spinors_.size(); ++leg) {
      legs[spinors_[leg].position] = static_cast<std::uint8_t>(leg);
      leg_of_spinor[spinors_[leg].position - bra_position] = leg;
    }
    int sign = 1;
    for (std::size_t leg = 0; leg < kinds_.size(); ++leg) {
      legs[kinds_[leg]] = static_cast<std::uint8_t>(leg + first_boson_);
      for (std::size_t k = 0; k < leg && is_ghost(leg); ++k) {
        if (kinds_[k] > kinds_[leg]) {
          sign = -sign;
        }
      }
    }
    Structure structure = structure_for(legs);
    if (monomial_.bra && monomial_.ket) {
      sign *= renumber_fermions(structure, leg_of_spinor);
    }
    const Expr value = relabel(sign < 0 ? -coefficient : coefficient, [&](Index index) {
      return index.role == Index::Role::leg
                 ? Index::leg(legs[index.position()], index.slot(), index.range)
                 : index;
    });
    add_with_projectors(vertex, structure, value, 0);
  }

  /// From the chain number `first` on, one without a projector is left plus right.
  void add_with_projectors(Vertex& vertex, Structure& structure, const Expr& value,
                           std::size_t first) const {
    if (first == structure.chains.size()) {
      add_in_normal_form(vertex, monomial_.order, structure, value);
      return;
    }
    const Chirality own = structure.chains[first].chirality;
    for (const Chirality hand : {Chirality::left, Chirality::right}) {
      if (own != opposite(hand)) {
        structure.chains[first].chirality = hand;
        add_with_projectors(vertex, structure, value, first + 1);
      }
    }
    structure.chains[first].chirality = own;
  }

  [[nodiscard]] bool is_ghost(std::size_t position) const {
    return spectrum_[monomial_.factors[position].field].kind == ParticleKind::ghost;
  }

  const FieldMonomial& monomial_;
  const Spectrum& spectrum_;
  std::size_t first_boson_;
  /// For each leg that is a fermion.
  InlineVector<Spinor, 2 * most_bilinears> spinors_;
  /// For each leg, the first factor of the kind that it gets.
  InlineVector<std::uint8_t, limits::legs> kinds_;
  std::int64_t multiplicity_ = 1;
  double count_ = 1;
};

/// For structures that obey the identities of Fierz and Schouten.
std::optional<std::string> general_remainder_of(const Vertex& vertex, Vanishing sense,
                                                const Spectrum& spectrum, Simplifier& simplifier) {
  const auto is_zero = [&](const Expr& value) { return simplifier.is_zero_near_defaults(value); };
  Coupling left = vertex.order(0);
  std::erase_if(left, [&](const auto& term) { return is_zero(term.second); });
  // One more leg takes up any sum of the momenta.
  const std::size_t legs = vertex.legs.size() + (sense == Vanishing::pointwise ? 1 : 0);
  if (std::ranges::all_of(independent_coefficients(left, legs), is_zero)) {
    return std::nullopt;
  }
  return describe_term(vertex.legs, left.begin()->first, simplifier.simplify(left.begin()->second),
                       spectrum);
}

} // namespace

void refuse_contracted_gammas() {
  throw Unsupported("two gamma matrices are contracted with each other", {},
                    "that depends on the dimension of space-time, so write it out yourself");
}

void add_in_normal_form(Vertex& vertex, std::size_t order, const Structure& structure,
                        const Expr& value) {
  if (structure.is_elementary() && structure.only_chain().gammas.size() < 2) {
    vertex.add(order, structure, value);
    return;
  }
  // Sorting gamma matrices with summed indices would contract others with each other.
  const bool has_indices = std::ranges::any_of(structure.chains, [](const Chain& chain) {
    return std::ranges::count(chain.gammas, FourVector::Kind::index, &FourVector::kind) != 0;
  });
  for (auto& [term, count] :
       has_indices ? StructureSum{{structure, 1}} : with_sorted_gammas(structure)) {
    if (const int sign = term.is_elementary() ? 1 : sort_indices(term); sign != 0) {
      vertex.add(order, term, value * (sign * count));
    }
  }
}

void drop_topological_terms(Vertex& vertex) {
  constexpr std::size_t most_legs = 3;
  const std::size_t legs = vertex.legs.size();
  const auto is_dual = [](const auto& term) {
    return !term.first.epsilons.empty() && term.first.chains.empty();
  };
  for (Coupling& coupling : vertex.orders) {
    if (legs > most_legs || std::ranges::none_of(coupling, is_dual)) {
      continue;
    }
    Coupling dual;
    std::ranges::copy_if(coupling, std::inserter(dual, dual.end()), is_dual);
    Vertex reduced;
    for (const auto& [structure, coefficient] : without_momentum(dual, legs - 1, legs)) {
      add_in_normal_form(reduced, 0, structure, coefficient);
    }
    if (reduced.order(0).size() < dual.size()) {
      std::erase_if(coupling, is_dual);
      coupling.insert(reduced.order(0).begin(), reduced.order(0).end());
    }
  }
}

bool gives_vertex(const FieldMonomial& monomial, std::size_t max_legs) {
  return monomial.field_count() > 0 && (max_legs == 0 || monomial.field_count() <= max_legs);
}

void expect_small_vertices(const FieldPolynomial& lagrangian, const Spectrum& spectrum,
                           std::size_t max_legs, double slack) {
  double surplus = 0;
  for (const auto& [monomial, coefficient] : lagrangian) {
    if (gives_vertex(monomial, max_legs) && monomial.factors.size() > 1) {
      surplus += LegAssignments(monomial, spectrum).count() - 1;
    }
  }
  if (surplus > slack * limits::terms) {
    throw TooLarge("the vertices have more than " + std::to_string(limits::terms) + " terms", {},
                   "too many equal fields have indices or derivatives; try --max-legs with "
                   "--no-symmetry-checks");
  }
}

std::vector<Vertex> vertices_of(const FieldPolynomial& lagrangian, const Spectrum& spectrum,
                                std::size_t max_legs, Vanishing sense) {
  expect_small_vertices(lagrangian, spectrum, max_legs);
  std::map<std::vector<Field>, Vertex> by_legs;
  for (const auto& [monomial, coefficient] : lagrangian) {
    if (gives_vertex(monomial, max_legs)) {
      LegAssignments assignments(monomial, spectrum);
      assignments.add_to(by_legs[assignments.legs()], coefficient);
    }
  }
  std::vector<Vertex> vertices;
  vertices.reserve(by_legs.size());
  for (auto& [fields, vertex] : by_legs) {
    vertex.legs = fields;
    if (sense == Vanishing::up_to_total_derivatives) {
      drop_topological_terms(vertex);
    }
    vertices.push_back(std::move(vertex));
  }
  return vertices;
}

std::optional<std::string> remainder_of(const FieldPolynomial& polynomial, Vanishing sense,
                                        const Spectrum& spectrum, Simplifier& simplifier) {
  std::vector<Vertex> vertices = vertices_of(polynomial, spectrum, 0, sense);
  std::ranges::stable_sort(vertices, {}, [](const Vertex& vertex) { return vertex.legs.size(); });
  for (const Vertex& vertex : vertices) {
    const std::size_t legs = vertex.legs.size();
    if (!std::ranges::all_of(vertex.order(0), &Structure::is_elementary,
                             &Coupling::value_type::first)) {
      if (auto left = general_remainder_of(vertex, sense, spectrum, simplifier)) {
        return left;
      }
      continue;
    }
    for (const auto& [structure, coefficient] :
         sense == Vanishing::pointwise ? vertex.order(0)
                                       : without_momentum(vertex.order(0), legs - 1, legs)) {
      if (!simplifier.is_zero_near_defaults(coefficient)) {
        return describe_term(vertex.legs, structure, simplifier.simplify(coefficient), spectrum);
      }
    }
  }
  return std::nullopt;
}

std::string describe_term(const std::vector<Field>& legs, const Structure& structure,
                          const Expr& coefficient, const Spectrum& spectrum) {
  const auto name = [](FourVector vector) {
    const char* letter = vector.kind == FourVector::Kind::index ? "mu" : "e";
    return (vector.kind == FourVector::Kind::momentum ? "p" : letter) +
           std::to_string(vector.leg + 1);
  };
  // The vertex counts each order of equal fields.
  Expr value = -imaginary_unit() * coefficient;
  for (auto leg = legs.begin(); leg != legs.end(); ++leg) {
    value = value / static_cast<int>(std::count(legs.begin(), leg + 1, *leg));
  }
  std::string text = "(" + to_string(value) + ") * " + leg_names(legs, spectrum);
  for (const auto& [a, b] : structure.products) {
    text += " * (" + name(a) + "." + name(b) + ")";
  }
  for (const Epsilon& epsilon : structure.epsilons) {
    text += " * epsilon(" + name(epsilon[0]) + "," + name(epsilon[1]) + "," + name(epsilon[2]) +
            "," + name(epsilon[3]) + ")";
  }
  for (const Chain& chain : structure.chains) {
    const bool names_ends = structure.chains.size() > 1;
    text += names_ends ? " * bar(" + std::to_string(chain.ends[0] + 1) + ")" : "";
    for (const FourVector vector : chain.gammas) {
      text += vector.kind == FourVector::Kind::index ? " * gamma[" + name(vector) + "]"
                                                     : " * slash(" + name(vector) + ")";
    }
    if (chain.chirality != Chirality::none) {
      text += chain.chirality == Chirality::left ? " * PL" : " * PR";
    }
    text += names_ends ? " * (" + std::to_string(chain.ends[1] + 1) + ")" : "";
  }
  return text;
}

} // namespace nlgf
