// The triangle anomalies of the gauge groups.

#include "nlgf/algebra/formula.h"
#include "nlgf/rules/derivation.h"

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
/// three generators are its symbolic ones. Three of those give 0: both chiralities carry a colour
/// index.
Expr anomaly(const GeneratorList& generators, const Group* colour, Theory& theory) {
  Expr sum;
  for (const Declaration* declaration : theory.file.all({"multiplet"})) {
    const Multiplet& multiplet = theory.multiplet(*declaration);
    const Chirality chirality = theory.component({multiplet.first})->chirality;
    Rational weight = chirality == Chirality::none ? 0 : (chirality == Chirality::left ? 1 : -1);
    Rational dynkin_index = colour == nullptr ? 1 : 0;
    for (const std::size_t type : theory.fields[{multiplet.first}].indices) {
      if (colour != nullptr && (type == colour->colour || type == colour->adjoint.type)) {
        dynkin_index = type == colour->colour ? Rational(1, 2) : colour->n;
      } else {
        weight *= theory.fields.index_types[type].range;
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

} // namespace

std::vector<SymmetryFault> anomaly_faults(Derivation& derivation) {
  Theory& theory = derivation.theory;
  GeneratorList all;
  for (const Group* group : theory.groups()) {
    for (std::size_t a = 0; a < group->potentials.size() && !group->colour; ++a) {
      all.emplace_back(group, a);
    }
  }
  std::vector<SymmetryFault> faults;
  std::set<std::string> reported;
  const auto test = [&](const GeneratorList& generators, const Group* colour) {
    std::string name = colour != nullptr ? " " + colour->name + " " + colour->name : "";
    for (const auto& [group, a] : generators) {
      name += " " + group->name;
    }
    const Expr sum = derivation.simplifier.simplify(anomaly(generators, colour, theory));
    if (!sum.is_zero() && reported.insert(name).second) {
      faults.push_back({theory.file.find(generators.back().first->name)->head().place,
                        "the anomaly" + name + " is " + to_string(sum)});
    }
  };
  for (std::size_t a = 0; a < all.size(); ++a) {
    for (const Group* colour : theory.groups()) {
      if (colour->colour && !colour->potentials.empty()) {
        test({all[a]}, colour);
      }
    }
    for (std::size_t b = a; b < all.size(); ++b) {
      for (std::size_t c = b; c < all.size(); ++c) {
        test({all[a], all[b], all[c]}, nullptr);
      }
    }
  }
  return faults;
}

} // namespace nlgf
