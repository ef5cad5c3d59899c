// The anomalies of the gauge groups: the triangles with gauge bosons and with gravitons, and the
// global anomaly of SU(2) (Witten, Phys. Lett. B117 (1982) 324). The last two spoil no diagram in
// flat space, so they are warnings.

#include "check/anomalies.h"
#include "algebra/formula.h"
#include "fields/vertices.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Generators that are written out, each by its group and number.
using GeneratorList = std::vector<std::pair<const Group*, std::size_t>>;

/// The sum over the paths from row `from` to column `to` through the matrices `rest`.
Expr matrix_element(const Representation& representation, std::span<const std::size_t> rest,
                    std::size_t from, std::size_t to) {
  if (rest.empty()) {
    return from == to ? 1 : 0;
  }
  const std::vector<Expr>& row = representation.generators[rest.front()][from];
  Expr sum;
  for (std::size_t k = 0; k < row.size(); ++k) {
    sum += row[k].is_zero() ? 0 : row[k] * matrix_element(representation, rest.subspan(1), k, to);
  }
  return sum;
}

Expr trace_over(const Multiplet& multiplet, const GeneratorList& generators) {
  std::map<std::string, std::vector<std::size_t>> by_group;
  for (const auto& [group, a] : generators) {
    by_group[group->name].push_back(a);
  }
  Expr trace = static_cast<int>(multiplet.size);
  for (const auto& [name, list] : by_group) {
    const auto found = std::ranges::find(multiplet.representations, name, &Representation::group);
    if (found == multiplet.representations.end()) {
      return 0;
    }
    const std::size_t size = found->generators.front().size();
    Expr own;
    for (std::size_t k = 0; k < size; ++k) {
      own += matrix_element(*found, list, k, k);
    }
    trace *= own / static_cast<int>(size);
  }
  return trace;
}

/// The symmetrised trace over left-handed less right-handed fermions. With `colour`, two of the
/// three generators are its symbolic ones.
Expr anomaly(const GeneratorList& generators, const Group* colour, const Lagrangian& lagrangian) {
  Expr sum;
  for (const Multiplet& multiplet : lagrangian.multiplets) {
    const Chirality chirality = lagrangian.component({multiplet.first})->chirality;
    Rational weight = chirality == Chirality::none ? 0 : (chirality == Chirality::left ? 1 : -1);
    // The Dynkin index of a product is the dimension times the sum of index over dimension.
    Rational dynkin_index = colour == nullptr ? 1 : 0;
    for (const std::size_t type : lagrangian.fields[{multiplet.first}].indices) {
      const int range = lagrangian.fields.index_types[type].range;
      weight *= range;
      if (colour != nullptr && type == colour->sextet) {
        dynkin_index += Rational(colour->n + 2, 2) / range;
      }
      if (colour != nullptr && (type == colour->colour || type == colour->adjoint.type)) {
        dynkin_index += (type == colour->colour ? Rational(1, 2) : Rational(colour->n)) / range;
      }
    }
    if (!(weight * dynkin_index).is_zero()) {
      const GeneratorList reversed(generators.rbegin(), generators.rend());
      sum += (trace_over(multiplet, generators) + trace_over(multiplet, reversed)) *
             (weight * dynkin_index / 2);
    }
  }
  return sum;
}

/// The left-handed less the right-handed fundamentals of a group with symbolic generators. It acts
/// on each particle with its index, in a multiplet or not, so the kinetic terms tell which hands
/// there are.
Expr chiral_fundamentals(const Group& group, Derivation& derivation) {
  const Spectrum& fields = derivation.lagrangian.fields;
  Expr sum;
  for (const Vertex& vertex :
       vertices_of(derivation.sum_in_particles(derivation.lagrangian.terms, false, 3), fields, 2)) {
    const Field field = vertex.legs.back();
    if (vertex.legs.size() != 2 || field.anti || vertex.legs.front() != fields.conjugate(field)) {
      continue;
    }
    // The kinetic term of each hand is -i slash(p) with the momentum of the barred leg.
    Coupling kinetic = without_momentum(vertex.order(0), 1, 2);
    const Gammas slash{FourVector::momentum(0)};
    Expr trace = relabel(kinetic[Structure::of_chain(slash, Chirality::left)] -
                             kinetic[Structure::of_chain(slash, Chirality::right)],
                         [](Index index) { return Index::leg(0, index.slot(), index.range); });
    for (const Index index : fields.leg_indices(field, 0)) {
      trace = sum_over(trace, index);
    }
    const auto slots = static_cast<int>(std::ranges::count(fields[field].indices, *group.colour));
    // A sextet has the anomaly of n + 4 fundamentals.
    const auto sextets = static_cast<int>(std::ranges::count(fields[field].indices, group.sextet));
    sum += imaginary_unit() * trace *
           (Rational(slots, group.n) +
            Rational(sextets * (group.n + 4), range_of(TensorSlot::sextet, group.n)));
  }
  return derivation.simplifier.simplify(sum);
}

bool has_odd_doublets(const Group& group, Derivation& derivation) {
  // Twice the Dynkin index counts a doublet as 1. Whether it is odd does not depend on the hands.
  const Expr doublets =
      group.colour ? chiral_fundamentals(group, derivation)
                   : 2 * anomaly({{&group, 2}, {&group, 2}}, nullptr, derivation.lagrangian);
  const auto number = doublets.to_rational();
  return number && !(*number / 2).is_integer();
}

} // namespace

std::vector<SymmetryFault> anomaly_faults(Derivation& derivation) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  GeneratorList all;
  for (const Group& group : lagrangian.groups) {
    for (std::size_t a = 0; a < group.potentials.size() && !group.colour; ++a) {
      all.emplace_back(&group, a);
    }
  }
  std::vector<SymmetryFault> faults;
  std::set<std::string> reported;
  const auto test = [&](const GeneratorList& generators, const Group* colour) {
    std::string name = colour != nullptr ? " " + colour->name + " " + colour->name : "";
    for (const auto& [group, a] : generators) {
      name += " " + group->name;
    }
    const Expr sum = derivation.simplifier.simplify(anomaly(generators, colour, lagrangian));
    if (sum.is_zero() || !reported.insert(name).second) {
      return;
    }
    const Place& place = lagrangian.place_of(generators.back().first->name);
    if (generators.size() == 1 && colour == nullptr) {
      derivation.warn({"the anomaly" + name + " gravity gravity is " + to_string(sum), place});
    } else {
      faults.push_back({place, "the anomaly" + name + " is " + to_string(sum)});
    }
  };
  for (std::size_t a = 0; a < all.size(); ++a) {
    for (const Group& colour : lagrangian.groups) {
      if (colour.colour && !colour.potentials.empty()) {
        test({all[a]}, &colour);
      }
    }
    for (std::size_t b = a; b < all.size(); ++b) {
      for (std::size_t c = b; c < all.size(); ++c) {
        test({all[a], all[b], all[c]}, nullptr);
      }
    }
    test({all[a]}, nullptr);
  }
  for (const Group& group : lagrangian.groups) {
    if (group.potentials.empty()) {
      continue;
    }
    const std::string& name = group.name;
    const Place& place = lagrangian.place_of(name);
    if (group.n == 2 && has_odd_doublets(group, derivation)) {
      derivation.warn(
          {name + " has Witten's anomaly: the number of its Weyl doublets is odd", place});
    } else if (group.n > 2 && group.colour) {
      // In units of the anomaly of one left-handed fundamental.
      if (const Expr sum = chiral_fundamentals(group, derivation); !sum.is_zero()) {
        faults.push_back(
            {place, "the anomaly " + name + " " + name + " " + name + " is " + to_string(sum)});
      }
    }
  }
  return faults;
}

} // namespace nlgf
