#include "formats/feynarts/basis.h"

#include <algorithm>
#include <numeric>

namespace nlgf::feynarts {
namespace {

constexpr std::size_t most_entries = 20000;

constexpr FourVector e1 = FourVector::polarisation(0);
constexpr FourVector e2 = FourVector::polarisation(1);
constexpr FourVector e3 = FourVector::polarisation(2);
constexpr FourVector e4 = FourVector::polarisation(3);
constexpr FourVector p1 = FourVector::momentum(0);
constexpr FourVector p2 = FourVector::momentum(1);
constexpr FourVector p3 = FourVector::momentum(2);

/// (a.b)(c.d)... for {a, b, c, d, ...}.
StructureSum dots(std::initializer_list<FourVector> vectors) {
  Structure structure;
  for (const FourVector* pair = vectors.begin(); pair != vectors.end(); pair += 2) {
    structure.products.emplace_back(pair[0], pair[1]);
  }
  structure.sort_products();
  return {{structure, 1}};
}

StructureSum chain(const Gammas& gammas, Chirality chirality) {
  return {{Structure::of_chain(gammas, chirality), 1}};
}

/// a - b + c - d + ...
StructureSum alternating(std::initializer_list<StructureSum> terms) {
  StructureSum sum;
  for (const StructureSum& term : terms) {
    sum.emplace_back(term[0].first, sum.size() % 2 == 0 ? 1 : -1);
  }
  return sum;
}

} // namespace

std::vector<KinematicVector> stock_vectors(GenericBasis basis, FeynArtsDialect dialect) {
  const StructureSum one = dots({});
  const StructureSum left = chain({}, Chirality::left);
  const StructureSum right = chain({}, Chirality::right);
  std::vector<KinematicVector> vectors{
      {"VV", {dots({e1, e2, p1, p2}), dots({e1, e2}), dots({e2, p1, e1, p2})}},
      {"SV", {dots({e2, p1}), dots({e2, p2})}},
      {"SS", {dots({p1, p2}), one}},
      {"UU", {dots({p1, p2}), one}, true},
      {"FF", {chain({p1}, Chirality::left), chain({p2}, Chirality::right), left, right}, true},
      {"VVVV", {dots({e1, e2, e3, e4}), dots({e1, e3, e2, e4}), dots({e1, e4, e2, e3})}},
      {"SSVV", {dots({e3, e4})}},
      {"SVV", {dots({e2, e3})}},
      {"SSSS", {one}},
      {"SSS", {one}},
      {"FFV", {chain({e3}, Chirality::left), chain({e3}, Chirality::right)}, true},
      {"FFS", {left, right}},
      {"UUV", {dots({e3, p1}), dots({e3, p2})}},
      {"SUU", {one}}};
  const bool thesis = dialect == FeynArtsDialect::version_3_2;
  const StructureSum yang_mills =
      alternating({dots({e1, e2, e3, p2}), dots({e1, e2, e3, p1}), dots({e2, e3, e1, p3}),
                   dots({e2, e3, e1, p2}), dots({e1, e3, e2, p1}), dots({e1, e3, e2, p3})});
  const StructureSum difference = alternating({dots({e3, p1}), dots({e3, p2})});
  const StructureSum first = dots({e2, e3, e1, p1});
  const StructureSum second = dots({e1, e3, e2, p2});
  const StructureSum third = dots({e1, e2, e3, p3});
  if (basis == GenericBasis::lorentz) {
    vectors.push_back({"VVV", {yang_mills}, true});
    vectors.push_back({"SSV", {difference}, true});
    return vectors;
  }
  if (basis == GenericBasis::own) {
    vectors.push_back({"SSV", {dots({e3, p1}), dots({e3, p2})}});
  } else if (thesis) {
    vectors.push_back({"VVV", {yang_mills, first, second, third}, true});
    vectors.push_back({"SSV", {difference, dots({e3, p3})}, true});
  } else {
    vectors.push_back({"VVV", {yang_mills, third, second, first}, true});
    vectors.push_back({"SSV", {dots({e3, p1}), dots({e3, p2})}, true});
  }
  vectors.push_back({"UUVV", {dots({e3, e4})}});
  vectors.push_back({thesis ? "UUSS" : "SSUU", {one}});
  return vectors;
}

KinematicVector closed_vector(const std::string& fields, const std::set<Structure>& structures) {
  std::set<Structure> orbit = structures;
  std::vector<Structure> pending(structures.begin(), structures.end());
  std::vector<std::size_t> positions(fields.size());
  std::iota(positions.begin(), positions.end(), 0);
  KinematicVector vector{fields};
  while (!pending.empty()) {
    const Structure structure = std::move(pending.back());
    pending.pop_back();
    for (std::size_t k = 1; k < fields.size(); ++k) {
      if (fields[k - 1] != fields[k]) {
        continue;
      }
      std::swap(positions[k - 1], positions[k]);
      Structure image = with_legs_renamed(structure, positions);
      std::swap(positions[k - 1], positions[k]);
      if (fields[k] == 'F' && renumber_fermions(image, swapped_fermions) < 0) {
        vector.signed_lookup = true;
      }
      if (!image.epsilons.empty() && sort_indices(image) < 0) {
        vector.signed_lookup = true;
      }
      if (orbit.insert(image).second) {
        pending.push_back(std::move(image));
      }
    }
    if (orbit.size() > most_entries) {
      throw Error("the generic coupling " + fields + " would have more than " +
                      std::to_string(most_entries) + " entries",
                  {}, "--max-legs leaves out the largest vertices");
    }
  }
  for (const Structure& structure : orbit) {
    vector.entries.push_back({{structure, 1}});
  }
  return vector;
}

} // namespace nlgf::feynarts
