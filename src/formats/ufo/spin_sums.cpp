// All momenta are incoming, so p_i.p_j = (m_k^2 - m_i^2 - m_j^2)/2. The completeness relations are
//
//   massive vector    -g + p p/m^2
//   massless vector   -g + (p n + n p)/(p.n) - n^2 p p/(p.n)^2, with n the momentum of the parent
//   fermions          Tr[(p0 - m0) A (p1 + m1) bar(B)], times -1 for each that is a decay product.
//
// Two momenta cannot fill an epsilon tensor, so a chiral projector in a trace counts as 1/2.

#include "formats/ufo/spin_sums.h"

#include <algorithm>

namespace nlgf::ufo {
namespace {

using VectorList = std::vector<FourVector>;
using VectorPairs = std::vector<std::pair<FourVector, FourVector>>;

/// What stands for the polarisation of each leg in a and in b. If it is the polarisation itself, it
/// is a Lorentz index that the two share.
struct Completeness {
  Expr weight = 1;
  std::array<FourVector, 3> in_a{};
  std::array<FourVector, 3> in_b{};
};

class SpinSummer {
public:
  explicit SpinSummer(const DecayKinematics& decay) : decay_(decay) {}

  [[nodiscard]] Expr sum(const Structure& a, const Structure& b) const {
    Expr total;
    for (const Completeness& term : completeness_terms()) {
      total += term.weight * product(inserted(a, term.in_a), inserted(b, term.in_b));
    }
    return total;
  }

private:
  [[nodiscard]] Expr mass(std::size_t leg) const {
    return decay_.massive.at(leg) ? mass_symbol(leg) : Expr();
  }

  [[nodiscard]] Expr square(std::size_t leg) const { return mass(leg) * mass(leg); }

  [[nodiscard]] Expr dot(std::size_t i, std::size_t j) const {
    return i == j ? square(i) : (square(3 - i - j) - square(i) - square(j)) / 2;
  }

  [[nodiscard]] std::vector<Completeness> completeness_terms() const {
    std::vector<Completeness> terms(1);
    for (std::size_t leg = 0; leg < decay_.kinds.size(); ++leg) {
      if (decay_.kinds.at(leg) != ParticleKind::vector) {
        continue;
      }
      std::vector<Completeness> longer;
      const auto add = [&](const Expr& weight, FourVector in_a, FourVector in_b) {
        for (Completeness term : terms) {
          term.weight *= weight;
          term.in_a.at(leg) = in_a;
          term.in_b.at(leg) = in_b;
          longer.push_back(std::move(term));
        }
      };
      const FourVector p = FourVector::momentum(leg);
      const FourVector n = FourVector::momentum(decay_.parent);
      add(-1, FourVector::polarisation(leg), FourVector::polarisation(leg));
      if (decay_.massive.at(leg)) {
        add(square(leg).inverse(), p, p);
      } else {
        const Expr inverse = dot(leg, decay_.parent).inverse();
        add(inverse, p, n);
        add(inverse, n, p);
        add(-square(decay_.parent) * inverse * inverse, p, p);
      }
      terms = std::move(longer);
    }
    return terms;
  }

  static Structure inserted(Structure structure, const std::array<FourVector, 3>& vectors) {
    for (FourVector* slot : slots_of(structure)) {
      if (slot->kind == FourVector::Kind::polarisation) {
        *slot = vectors.at(slot->leg);
      }
    }
    return structure;
  }

  [[nodiscard]] Expr product(const Structure& a, const Structure& b) const {
    VectorPairs pairs(a.products.begin(), a.products.end());
    pairs.insert(pairs.end(), b.products.begin(), b.products.end());
    if (a.only_chain().chirality == Chirality::none) {
      return contracted(pairs);
    }
    // The projectors on either side of p1 + m1 leave the momentum if they are equal, else the mass.
    const bool equal = a.only_chain().chirality == b.only_chain().chirality;
    VectorList chain(a.only_chain().gammas.begin(), a.only_chain().gammas.end());
    if (equal) {
      chain.push_back(FourVector::momentum(1));
    }
    std::reverse_copy(b.only_chain().gammas.begin(), b.only_chain().gammas.end(),
                      std::back_inserter(chain));
    const Expr mass_term = mass(0) * trace(chain, pairs);
    chain.push_back(FourVector::momentum(0));
    const Rational half(decay_.parent == 2 ? 1 : -1, 2);
    return (trace(chain, pairs) - mass_term) * (equal ? Expr(1) : mass(1)) * half;
  }

  /// The trace of the slashed vectors, times the scalar products.
  [[nodiscard]] Expr trace(const VectorList& chain, const VectorPairs& pairs) const {
    if (chain.empty()) {
      return 4 * contracted(pairs);
    }
    Expr total;
    for (std::size_t k = 1; k < chain.size() && chain.size() % 2 == 0; ++k) {
      VectorList rest(chain.begin() + 1, chain.end());
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(k) - 1);
      VectorPairs more = pairs;
      more.emplace_back(chain[0], chain[k]);
      total += (k % 2 == 0 ? -1 : 1) * trace(rest, more);
    }
    return total;
  }

  /// The product of scalar products, in which each index appears twice.
  [[nodiscard]] Expr contracted(VectorPairs pairs) const {
    Expr value = 1;
    while (!pairs.empty()) {
      auto [first, second] = pairs.back();
      pairs.pop_back();
      if (second.kind == FourVector::Kind::polarisation) {
        std::swap(first, second);
      }
      if (first.kind == FourVector::Kind::momentum) {
        value *= dot(first.leg, second.leg);
      } else if (first == second) {
        value *= 4;
      } else {
        for (auto& pair : pairs) {
          for (FourVector* slot : {&pair.first, &pair.second}) {
            if (*slot == first) {
              *slot = second;
            }
          }
        }
      }
    }
    return value;
  }

  DecayKinematics decay_;
};

} // namespace

Expr mass_symbol(std::size_t leg) { return symbol("@" + std::to_string(leg)); }

Expr spin_sum(const Structure& a, const Structure& b, const DecayKinematics& decay) {
  return SpinSummer(decay).sum(a, b);
}

} // namespace nlgf::ufo
