#include "derive/inverse_map.h"

#include "algebra/calculus.h"

#include <algorithm>
#include <numeric>

namespace nlgf {
namespace {

/// The formal indices of a component, beside those of a particle in set 0.
constexpr int component_set = 1;

using InverseMap = std::map<Field, FieldPolynomial>;

struct Inversion {
  const Lagrangian& lagrangian;
  GaugeAction& gauge;
  Simplifier& simplifier;
  InverseMap in_components;
};
/// A particle with one chirality.
using ChiralParticle = std::pair<Field, Chirality>;

/// A component or its conjugate, with the indices of `component_set`.
struct MapRow {
  Field component;
  Indices indices;
  FieldPolynomial field;
  FieldPolynomial in_particles;
  bool varies = false;
};

Indices indices_of_factor(const FieldMonomial& monomial, const Spectrum& fields) {
  return fields.leg_indices(only_factor(monomial)->field, monomial.ket ? ket_position : 0);
}

Expr summed(const Expr& value, const Indices& indices) {
  return constant_value(summed_over(constant_polynomial(value), indices)).value();
}

/// Each component, and its conjugate too if that contains a particle. Vevs are left out.
std::vector<MapRow> rows_of_map(Inversion& inversion) {
  const Lagrangian& lagrangian = inversion.lagrangian;
  const Spectrum& fields = lagrangian.fields;
  const FieldAlgebra algebra = lagrangian.algebra();
  std::vector<MapRow> rows;
  for (std::size_t k = lagrangian.particle_count; k < fields.particles.size(); ++k) {
    const Field field{static_cast<std::uint16_t>(k)};
    if (fields[field].kind == ParticleKind::ghost) {
      continue;
    }
    const Indices own = formal_indices(field, fields, component_set);
    MapRow row{field, own, algebra.field(field, own, formal_lorentz),
               with_chiralities(relabelled(lagrangian.component(field)->definition,
                                           formal_indices(field, fields), own)),
               !inversion.gauge.component_variation(field).empty()};
    row.in_particles.erase_if([](const FieldTerm& term) { return !only_factor(term.first); });
    rows.push_back(row);
    if (!fields[field].self_conjugate &&
        std::ranges::any_of(row.in_particles, [&](const FieldTerm& term) {
          return !fields.conjugate(only_factor(term.first)->field).anti;
        })) {
      row.field = algebra.conjugate(row.field);
      row.in_particles = algebra.conjugate(row.in_particles);
      rows.push_back(std::move(row));
    }
  }
  return rows;
}

/// `share` times the row, summed over its indices. `share` has those of the particle in `monomial`.
FieldPolynomial share_of_row(const Expr& share, const FieldMonomial& monomial, const MapRow& row,
                             const Lagrangian& lagrangian) {
  const Spectrum& fields = lagrangian.fields;
  const FieldPolynomial factor =
      relabelled(share * dirac_matrix({}, monomial.chirality), indices_of_factor(monomial, fields),
                 formal_indices(only_factor(monomial)->field, fields));
  return summed_over(lagrangian.algebra().product(factor, row.field), row.indices);
}

/// For orthogonal components: x = sum conj(c) Phi / |Phi|^2, where c is the coefficient of x in
/// Phi. It works with symbolic indices, and where the multiplets span only some of the particles.
InverseMap by_projection(const std::vector<MapRow>& rows, Inversion& inversion) {
  const Lagrangian& lagrangian = inversion.lagrangian;
  const ParameterTable& parameters = lagrangian.parameters;
  std::map<ChiralParticle, FieldPolynomial> sums;
  // What each sum gives for the coefficient of x itself. It is above 1 if components repeat.
  std::map<ChiralParticle, Expr> weights;
  for (const MapRow& row : rows) {
    std::map<Chirality, Expr> norms;
    for (const auto& [monomial, c] : row.in_particles) {
      norms[monomial.chirality] +=
          summed(c * parameters.conjugate(c), indices_of_factor(monomial, lagrangian.fields));
    }
    for (const auto& [monomial, c] : row.in_particles) {
      const ChiralParticle particle(only_factor(monomial)->field, monomial.chirality);
      if (row.varies && !particle.first.anti) {
        const Expr norm = inversion.simplifier.simplify(norms[monomial.chirality]);
        const Expr share =
            parameters.conjugate(c) / (norm.has_indices() || norm.is_zero() ? Expr(1) : norm);
        weights[particle] += summed(share * c, row.indices);
        sums[particle] += share_of_row(share, monomial, row, lagrangian);
      }
    }
  }
  InverseMap inverse;
  for (auto& [particle, sum] : sums) {
    const Rational weight =
        inversion.simplifier.simplify(weights[particle]).to_rational().value_or(1);
    inverse[particle.first] += Expr(std::max<Rational>(weight, 1).inverse()) * std::move(sum);
  }
  return inverse;
}

/// The rows that contain one of the `particles`, and all that share a particle with those.
std::vector<const MapRow*> block_of(std::set<Field> particles, const std::vector<MapRow>& rows) {
  std::vector<const MapRow*> block;
  for (std::size_t known = 0; std::exchange(known, particles.size()) != particles.size();) {
    block.clear();
    for (const MapRow& row : rows) {
      if (std::ranges::any_of(row.in_particles, [&](const FieldTerm& term) {
            return particles.contains(only_factor(term.first)->field);
          })) {
        block.push_back(&row);
        for (const auto& [monomial, c] : row.in_particles) {
          particles.insert(only_factor(monomial)->field);
        }
      }
    }
  }
  return block;
}

/// x = (C^dagger C)^-1 C^dagger Phi for the particles of a block, if C acts on no index and
/// determines all of them. Otherwise nothing.
InverseMap by_inversion(const std::vector<const MapRow*>& block, Inversion& inversion) {
  constexpr std::size_t largest_block = 12;
  const Lagrangian& lagrangian = inversion.lagrangian;
  const Spectrum& fields = lagrangian.fields;
  std::map<FieldMonomial, std::vector<Expr>> columns;
  for (std::size_t r = 0; r < block.size(); ++r) {
    for (const auto& [monomial, c] : block[r]->in_particles) {
      const Expr plain = relabel(c, [](Index) { return Index::value(1); });
      if (fields[only_factor(monomial)->field].indices != fields[block[r]->component].indices ||
          c != plain * delta_product(block[r]->indices, indices_of_factor(monomial, fields))) {
        return {};
      }
      columns.try_emplace(monomial, block.size()).first->second[r] = plain;
    }
  }
  std::vector<std::vector<Expr>> adjoint;
  std::vector<std::vector<Expr>> gram;
  for (const auto& [monomial, column] : columns) {
    std::ranges::transform(column, std::back_inserter(adjoint.emplace_back()),
                           [&](const Expr& c) { return lagrangian.parameters.conjugate(c); });
    gram.emplace_back();
    for (const auto& [other, entries] : columns) {
      gram.back().push_back(inversion.simplifier.simplify(
          std::inner_product(entries.begin(), entries.end(), adjoint.back().begin(), Expr())));
    }
  }
  const bool may_be_regular = columns.size() <= std::min(block.size(), largest_block);
  const auto simplify = [&](const Expr& part) { return inversion.simplifier.simplify(part); };
  const auto inverse = may_be_regular ? inverse_matrix(gram, simplify) : std::nullopt;
  InverseMap result;
  auto column = columns.begin();
  for (std::size_t x = 0; inverse && x < columns.size(); ++x, ++column) {
    const FieldMonomial& monomial = column->first;
    for (std::size_t r = 0; r < block.size(); ++r) {
      Expr share;
      for (std::size_t y = 0; y < columns.size(); ++y) {
        share += (*inverse)[x][y] * adjoint[y][r];
      }
      share = inversion.simplifier.simplify(share) *
              delta_product(block[r]->indices, indices_of_factor(monomial, fields));
      result[only_factor(monomial)->field] += share_of_row(share, monomial, *block[r], lagrangian);
    }
  }
  std::erase_if(result, [](const auto& entry) { return entry.first.anti; });
  return result;
}

/// Gives the particles the variations that follow from `in_components`. Returns the first row whose
/// own variation differs from that of its particles, or null.
const MapRow* vary_particles(const std::vector<MapRow>& rows, Inversion& inversion) {
  const Lagrangian& lagrangian = inversion.lagrangian;
  GaugeAction& gauge = inversion.gauge;
  FieldMap of_components(lagrangian.algebra(), [&](Field component) {
    return std::optional(gauge.in_particles(gauge.component_variation(component)));
  });
  std::map<Field, FieldPolynomial> variations;
  for (const auto& [particle, sum] : inversion.in_components) {
    variations[particle] = of_components.derive(sum);
    variations[particle].transform(
        [&](const Expr& old) { return inversion.simplifier.simplify(old); });
  }
  gauge.set_particle_variations(variations);
  FieldMap of_particles(lagrangian.algebra(),
                        [&](Field particle) { return std::optional(variations[particle]); });
  const auto misfit = std::ranges::find_if(rows, [&](const MapRow& row) {
    const FieldPolynomial difference =
        with_chiralities(*of_components.image(row.component) -
                         of_particles.derive(lagrangian.component(row.component)->definition));
    return !std::ranges::all_of(difference, [&](const FieldTerm& term) {
      return inversion.simplifier.is_zero_near_defaults(term.second);
    });
  });
  return misfit == rows.end() ? nullptr : &*misfit;
}

} // namespace

InverseMap invert_components(const Lagrangian& lagrangian, GaugeAction& gauge,
                             Simplifier& simplifier) {
  Inversion inversion{lagrangian, gauge, simplifier, lagrangian.in_components};
  const std::vector<MapRow> rows = rows_of_map(inversion);
  if (inversion.in_components.empty()) {
    inversion.in_components = by_projection(rows, inversion);
  }
  std::set<const MapRow*> tried;
  while (const MapRow* misfit = vary_particles(rows, inversion)) {
    if (!tried.insert(misfit).second || misfit->in_particles.empty()) {
      throw Error("the gauge variations of the particles do not follow from this",
                  inversion.lagrangian.multiplet_of(misfit->component).place,
                  "components that are not orthogonal must determine all their particles, without "
                  "mixing flavours, and a complex representation needs complex components");
    }
    const Field particle{only_factor(misfit->in_particles.begin()->first)->field.particle};
    for (auto& [field, sum] : by_inversion(block_of({particle}, rows), inversion)) {
      inversion.in_components[field] = std::move(sum);
    }
  }
  return std::move(inversion.in_components);
}

} // namespace nlgf
