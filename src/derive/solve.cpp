#include "derive/solve.h"

#include "algebra/calculus.h"
#include "algebra/point.h"
#include "derive/quadratic.h"
#include "fields/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// A real expression that must vanish.
struct Condition {
  Expr value;
  /// One for a tadpole, and two for a mass or a mixing.
  std::vector<Field> legs;
};

/// The one-point functions, and the entries of the mass matrices less their declared values. Of a
/// class with indices they are those of the first member.
std::vector<Condition> conditions_of(Derivation& derivation) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  const Spectrum& fields = lagrangian.fields;
  const auto is_asked = [&](bool masses) {
    return std::ranges::count(lagrangian.unknowns, masses, &Unknown::from_masses) != 0;
  };
  std::vector<Vertex> vertices =
      vertices_of(derivation.sum_in_particles(lagrangian.terms, true, 2), fields, 2);
  std::ranges::stable_sort(vertices, {}, [](const Vertex& vertex) { return vertex.legs.size(); });
  std::vector<Condition> conditions;
  for (const Vertex& vertex : vertices) {
    const Field last = vertex.legs.back();
    const ParticleKind kind = fields[last].kind;
    const bool is_mass = vertex.legs.size() == 2;
    const bool is_diagonal = is_mass && vertex.legs.front() == fields.conjugate(last);
    const auto term = vertex.order(0).find(mass_structure(kind));
    if (term == vertex.order(0).end() || !is_asked(is_mass) ||
        (is_mass && !(fields[last].is_physical() && fields[vertex.legs.front()].is_physical())) ||
        (is_diagonal && !lagrangian.declared_masses.contains(last.particle))) {
      continue;
    }
    Expr value = -imaginary_unit() * term->second;
    if (is_diagonal) {
      const Expr& mass = fields[last].mass;
      value += kind == ParticleKind::fermion
                   ? mass
                   : square_of(mass) * (kind == ParticleKind::vector ? -1 : 1);
    }
    value = relabel(value, [](Index) { return Index::value(1); });
    const Expr conjugate = lagrangian.parameters.conjugate(value);
    conditions.push_back({(value + conjugate) / 2, vertex.legs});
    conditions.push_back({imaginary_unit() * (conjugate - value) / 2, vertex.legs});
  }
  return conditions;
}

class LinearSystem {
public:
  explicit LinearSystem(Derivation& derivation)
      : derivation_(derivation), lagrangian_(derivation.lagrangian),
        point_(lagrangian_.parameters) {}

  /// Takes the condition if it is independent of those so far. The check of the quadratic terms
  /// sees to the others.
  void offer(const Condition& condition) {
    const Expr value = with_unknowns_shown(condition.value);
    std::vector<Expr> row;
    std::vector<ExactComplex> numbers;
    for (const Unknown& unknown : lagrangian_.unknowns) {
      row.push_back(derivation_.simplifier.simplify(differential(value, [&](const Atom& found) {
        return found.kind == AtomKind::parameter && found.name == unknown.name
                   ? std::optional<Expr>(1)
                   : std::nullopt;
      })));
      if (depends_on_unknowns(row.back())) {
        throw Unsupported(
            "the " + std::string(condition.legs.size() == 1 ? "tadpole of " : "mass term of ") +
                leg_names(condition.legs, lagrangian_.fields) + " is not linear in '" +
                unknown.name + "'",
            lagrangian_.place_of(unknown.name),
            "solve for couplings or squared masses, and keep the vacuum expectation values as "
            "inputs");
      }
      numbers.push_back(point_.evaluate(row.back()));
    }
    // Gauss's elimination, at one exact point.
    for (const auto& [pivot, earlier] : echelon_) {
      const ExactComplex factor = numbers[pivot] / earlier[pivot];
      for (std::size_t k = 0; k < numbers.size(); ++k) {
        numbers[k] -= factor * earlier[k];
      }
    }
    const auto pivot = std::ranges::find_if_not(numbers, &ExactComplex::is_zero);
    if (pivot != numbers.end()) {
      echelon_.emplace_back(pivot - numbers.begin(), numbers);
      rows_.push_back(std::move(row));
      constants_.push_back(tadpole_for(condition.legs) -
                           with_unknowns(value, [](std::size_t) { return Expr(); }));
    }
  }

  std::vector<Expr> solution() {
    for (std::size_t k = 0; k < lagrangian_.unknowns.size(); ++k) {
      if (std::ranges::count(echelon_, k, &Row::first) == 0) {
        const Unknown& unknown = lagrangian_.unknowns[k];
        throw Error("'" + unknown.name + "' does not follow from the " +
                        (unknown.from_masses ? "masses" : "tadpoles") + ": there are " +
                        std::to_string(lagrangian_.unknowns.size()) +
                        " unknowns, and independent conditions for " + std::to_string(rows_.size()),
                    lagrangian_.place_of(unknown.name),
                    "make it an input, or declare one more mass");
      }
    }
    const auto inverse = inverse_matrix(
        rows_, [&](const Expr& part) { return derivation_.simplifier.simplify(part); });
    ensure(inverse.has_value(), "independent conditions have a solution");
    std::vector<Expr> values;
    for (const std::vector<Expr>& row : *inverse) {
      Expr sum;
      for (std::size_t k = 0; k < row.size(); ++k) {
        sum += row[k] * constants_[k];
      }
      values.push_back(derivation_.simplifier.simplify(sum));
    }
    return values;
  }

  /// `value_of` takes the position of an unknown.
  [[nodiscard]] Expr with_unknowns(const Expr& expr,
                                   FunctionRef<Expr(std::size_t)> value_of) const {
    const std::vector<Unknown>& unknowns = lagrangian_.unknowns;
    return substitute(with_unknowns_shown(expr), [&](const Atom& found) -> std::optional<Expr> {
      const auto unknown = std::ranges::find(unknowns, found.name, &Unknown::name);
      if (found.kind != AtomKind::parameter || unknown == unknowns.end()) {
        return std::nullopt;
      }
      return value_of(static_cast<std::size_t>(unknown - unknowns.begin()));
    });
  }

private:
  using Row = std::pair<std::size_t, std::vector<ExactComplex>>;

  [[nodiscard]] bool depends_on_unknowns(const Expr& expr) const {
    const std::set<std::string> used = lagrangian_.parameters.dependencies(expr);
    return std::ranges::any_of(lagrangian_.unknowns,
                               [&](const Unknown& unknown) { return used.contains(unknown.name); });
  }

  /// Writes out the derived parameters that hide an unknown.
  [[nodiscard]] Expr with_unknowns_shown(const Expr& expr) const {
    return substitute(expr, [&](const Atom& found) -> std::optional<Expr> {
      if (found.kind != AtomKind::parameter || !depends_on_unknowns(Expr(intern(found))) ||
          std::ranges::count(lagrangian_.unknowns, found.name, &Unknown::name) != 0) {
        return std::nullopt;
      }
      const std::optional<Expr> value = lagrangian_.parameters.definition_of(found);
      if (!value) {
        throw Unsupported("'" + found.name + "' contains an unknown, and is no one formula",
                          lagrangian_.place_of(found.name));
      }
      return with_unknowns_shown(*value);
    });
  }

  /// The one-point function of a real scalar is its tadpole, which becomes a counterterm.
  Expr tadpole_for(const std::vector<Field>& legs) {
    const Particle& particle = lagrangian_.fields[legs.front()];
    if (legs.size() != 1 || !particle.self_conjugate || !particle.indices.empty()) {
      return 0;
    }
    // No model file can have this name, and no table keeps it.
    const auto [known, added] =
        lagrangian_.tadpole_of.try_emplace(legs.front(), "tadpole(" + particle.name + ")");
    if (added) {
      lagrangian_.parameters.add({.name = known->second});
      lagrangian_.tadpoles.push_back(intern({.name = known->second}));
      lagrangian_.added_tadpoles.push_back(legs.front());
    }
    return symbol(known->second);
  }

  Derivation& derivation_;
  Lagrangian& lagrangian_;
  ExactPoint point_;
  /// Each with the position of its first entry that is not 0.
  std::vector<Row> echelon_;
  std::vector<std::vector<Expr>> rows_;
  std::vector<Expr> constants_;
};

} // namespace

void solve_for_unknowns(Lagrangian& lagrangian) {
  if (lagrangian.unknowns.empty()) {
    return;
  }
  Derivation derivation(lagrangian, {});
  LinearSystem system(derivation);
  for (const Condition& condition : conditions_of(derivation)) {
    system.offer(condition);
  }
  const std::vector<Expr> values = system.solution();
  for (LagrangianTerm& term : lagrangian.terms) {
    term.value.transform([&](const Expr& old) {
      return system.with_unknowns(old, [&](std::size_t k) { return values[k]; });
    });
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    Parameter& parameter = *lagrangian.parameters.find(lagrangian.unknowns[k].name);
    parameter.role = ParameterRole::derived;
    parameter.definitions = {{{}, values[k]}};
  }
  lagrangian.unknowns.clear();
}

} // namespace nlgf
