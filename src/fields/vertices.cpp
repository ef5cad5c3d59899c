#include "fields/vertices.h"

#include "algebra/formula.h"
#include "algebra/simplifier.h"
#include "fields/field_algebra.h"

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
    for_each_factor(
        monomial_, [&](const FieldFactor& factor, std::size_t) { fields.push_back(factor.field); });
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
      add_assignment(vertex, value, false);
      if (monomial_.bra && monomial_.ket && monomial_.bra->field == monomial_.ket->field) {
        add_assignment(vertex, value, true);
      }
    } while (next());
  }

private:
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

  using Legs = std::array<std::uint8_t, ket_position + 1>;

  [[nodiscard]] Structure structure_for(const Legs& legs) const {
    InlineVector<std::pair<LorentzLabel, FourVector>, 64> ends;
    Structure structure =
        monomial_.ket ? Structure::of_chain({}, monomial_.chirality) : Structure();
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
    for (const LorentzLabel label : monomial_.gammas) {
      const auto vector = take(label);
      if (!vector) {
        throw Unsupported("two gamma matrices are contracted with each other", {},
                          "that depends on the dimension of space-time, so write it out yourself");
      }
      structure.chains.front().gammas.push_back(*vector);
    }
    structure.sort_products();
    return structure;
  }

  void add_assignment(Vertex& vertex, const Expr& coefficient, bool flipped) const {
    Legs legs{};
    legs[bra_position] = flipped ? 1 : 0;
    legs[ket_position] = flipped || !monomial_.bra ? 0 : 1;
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
    sign *= flipped ? renumber_fermions(structure, swapped_fermions) : 1;
    const Expr value = relabel(sign < 0 ? -coefficient : coefficient, [&](Index index) {
      return index.role == Index::Role::leg
                 ? Index::leg(legs[index.position()], index.slot(), index.range)
                 : index;
    });
    if (monomial_.ket && structure.only_chain().chirality == Chirality::none) {
      structure.chains.front().chirality = Chirality::left;
      add_structure(vertex, structure, value);
      structure.chains.front().chirality = Chirality::right;
    }
    add_structure(vertex, structure, value);
  }

  void add_structure(Vertex& vertex, const Structure& structure, const Expr& value) const {
    if (structure.only_chain().gammas.size() < 2) {
      vertex.add(monomial_.order, structure, value);
      return;
    }
    for (const auto& [sorted, count] : with_sorted_gammas(structure)) {
      vertex.add(monomial_.order, sorted, value * count);
    }
  }

  [[nodiscard]] bool is_ghost(std::size_t position) const {
    return spectrum_[monomial_.factors[position].field].kind == ParticleKind::ghost;
  }

  const FieldMonomial& monomial_;
  const Spectrum& spectrum_;
  std::size_t first_boson_;
  /// For each leg, the first factor of the kind that it gets.
  InlineVector<std::uint8_t, limits::legs> kinds_;
  std::int64_t multiplicity_ = 1;
  double count_ = 1;
};

} // namespace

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
                                std::size_t max_legs) {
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
    vertices.push_back(std::move(vertex));
  }
  return vertices;
}

std::optional<std::string> remainder_of(const FieldPolynomial& polynomial, Vanishing sense,
                                        const Spectrum& spectrum, Simplifier& simplifier) {
  std::vector<Vertex> vertices = vertices_of(polynomial, spectrum);
  std::ranges::stable_sort(vertices, {}, [](const Vertex& vertex) { return vertex.legs.size(); });
  for (const Vertex& vertex : vertices) {
    const std::size_t legs = vertex.legs.size();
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
    return (vector.kind == FourVector::Kind::momentum ? "p" : "e") + std::to_string(vector.leg + 1);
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
  for (const FourVector vector : structure.only_chain().gammas) {
    text += " * slash(" + name(vector) + ")";
  }
  if (structure.only_chain().chirality != Chirality::none) {
    text += structure.only_chain().chirality == Chirality::left ? " * PL" : " * PR";
  }
  return text;
}

} // namespace nlgf
