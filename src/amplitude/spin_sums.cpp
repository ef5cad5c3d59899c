// The completeness relations, with all momenta incoming, are
//
//   massive vector    -g + p p/m^2
//   massless vector   -g + (p n + n p)/(p.n) - n^2 p p/(p.n)^2
//   fermion           slash(p) + m, or slash(p) - m if it is barred; times -1 if it goes out.
//
// Chains are read along the fermion flow of Denner et al., Nucl. Phys. B387 (1992) 467.

#include "amplitude/spin_sums.h"

#include <algorithm>

namespace nlgf::amplitudes {
namespace {

using Vectors = std::vector<FourVector>;
using VectorPairs = std::vector<std::pair<FourVector, FourVector>>;

/// weight * Tr[slash(a) slash(b) ... projector].
struct Trace {
  Expr weight = 1;
  Vectors gammas;
  Chirality projector = Chirality::none;
};

/// One term of Wick's theorem for a product of gamma matrices.
struct Contraction {
  int sign = 1;
  VectorPairs pairs;
  Vectors left_over;
};

/// All ways to contract the vectors in pairs, but for `kept` of them. With none kept their sum is
/// a quarter of the trace. With four, it is the part that a trace with gamma5 sees.
void add_contractions(Vectors rest, std::size_t kept, Contraction done,
                      std::vector<Contraction>& all) {
  if (rest.empty()) {
    if (done.left_over.size() == kept) {
      all.push_back(std::move(done));
    }
    return;
  }
  const FourVector first = rest.front();
  rest.erase(rest.begin());
  for (std::size_t k = 0; k < rest.size(); ++k) {
    Contraction longer = done;
    longer.sign *= k % 2 == 0 ? 1 : -1;
    longer.pairs.emplace_back(first, rest[k]);
    Vectors shorter = rest;
    shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(k));
    add_contractions(std::move(shorter), kept, std::move(longer), all);
  }
  if (done.left_over.size() < kept) {
    done.left_over.push_back(first);
    add_contractions(std::move(rest), kept, std::move(done), all);
  }
}

std::vector<Contraction> contractions(const Vectors& gammas, std::size_t kept) {
  std::vector<Contraction> all;
  add_contractions(gammas, kept, {}, all);
  return all;
}

/// Multiplies the traces from the right by slash(vector).
void append(std::vector<Trace>& traces, FourVector vector) {
  for (Trace& trace : traces) {
    trace.gammas.push_back(vector);
    trace.projector = opposite(trace.projector);
  }
}

void append(std::vector<Trace>& traces, Chirality projector) {
  std::erase_if(traces, [&](const Trace& trace) { return trace.projector == opposite(projector); });
  for (Trace& trace : traces) {
    trace.projector = projector;
  }
}

class SpinSum {
public:
  explicit SpinSum(const OnShell& kinematics) : legs_(kinematics.legs) {
    for (std::size_t i = 0; i < legs_.size(); ++i) {
      for (std::size_t j = 0; j < legs_.size(); ++j) {
        dots_.at(i).at(j) = kinematics.dot(i, j);
      }
      if (legs_[i].kind == ParticleKind::fermion) {
        fermions_.push_back(i);
      }
    }
  }

  /// Inserts the completeness relations of the vectors from `leg` on. A polarisation that stays in
  /// both structures is an index that they share.
  [[nodiscard]] Expr over_polarisations(const Structure& a, const Structure& b,
                                        std::size_t leg) const {
    if (leg == legs_.size()) {
      return over_spinors(a, b);
    }
    Expr shared = over_polarisations(a, b, leg + 1);
    if (legs_[leg].kind != ParticleKind::vector) {
      return shared;
    }
    const auto with = [&](std::size_t in_a, std::size_t in_b) {
      return over_polarisations(with_momentum(a, leg, in_a), with_momentum(b, leg, in_b), leg + 1);
    };
    if (!legs_[leg].mass.is_zero()) {
      return with(leg, leg) / dots_[leg][leg] - shared;
    }
    const std::size_t n = legs_[leg].reference;
    const Expr inverse = dots_[leg][n].inverse();
    const Expr along_p = dots_[n][n].is_zero() ? Expr() : with(leg, leg) * dots_[n][n] * inverse;
    return (with(leg, n) + with(n, leg) - along_p) * inverse - shared;
  }

private:
  static Structure with_momentum(Structure structure, std::size_t leg, std::size_t momentum) {
    for (FourVector* slot : slots_of(structure)) {
      if (*slot == FourVector::polarisation(leg)) {
        *slot = FourVector::momentum(momentum);
      }
    }
    return structure;
  }

  /// Multiplies by slash(p) + m for a spinor, or by slash(p) - m for a barred one.
  void append_spin_sum(std::vector<Trace>& traces, std::size_t fermion, bool barred) const {
    const std::size_t leg = fermions_[fermion];
    for (Trace& trace : traces) {
      trace.weight *= legs_[leg].incoming ? 1 : -1;
    }
    const std::vector<Trace> before = traces;
    append(traces, FourVector::momentum(leg));
    for (const Trace& trace : legs_[leg].mass.is_zero() ? std::vector<Trace>() : before) {
      traces.push_back(
          {trace.weight * legs_[leg].mass * (barred ? -1 : 1), trace.gammas, trace.projector});
    }
  }

  /// Follows the chains of a and of the conjugate of b in turn, until the loop closes.
  [[nodiscard]] Expr over_spinors(Structure a, Structure b) const {
    int sign = 1;
    const auto oriented = [&](Structure& structure, std::size_t fermion,
                              std::size_t end) -> const Chain& {
      Chain& chain = *std::ranges::find_if(structure.chains, [&](const Chain& one) {
        return std::ranges::count(one.ends, fermion) != 0;
      });
      sign *= chain.ends.at(end) == fermion ? 1 : chain.flip();
      return chain;
    };
    std::vector<std::vector<Trace>> loops;
    std::vector<bool> passed(fermions_.size());
    for (std::size_t start = 0; start < fermions_.size(); ++start) {
      std::vector<Trace> loop(1);
      for (std::size_t fermion = start; !passed[fermion];) {
        const Chain& forth = oriented(a, fermion, 0);
        const Chain& back = oriented(b, forth.ends[1], 1);
        passed[forth.ends[0]] = passed[forth.ends[1]] = true;
        append_spin_sum(loop, fermion, true);
        std::ranges::for_each(forth.gammas, [&](FourVector vector) { append(loop, vector); });
        append(loop, forth.chirality);
        append_spin_sum(loop, forth.ends[1], false);
        append(loop, opposite(back.chirality));
        for (std::size_t k = back.gammas.size(); k-- > 0;) {
          append(loop, back.gammas[k]);
        }
        fermion = back.ends[0];
        if (fermion == start) {
          loops.push_back(loop);
        }
      }
    }
    VectorPairs pairs(a.products.begin(), a.products.end());
    pairs.insert(pairs.end(), b.products.begin(), b.products.end());
    std::vector<Epsilon> epsilons(a.epsilons.begin(), a.epsilons.end());
    epsilons.insert(epsilons.end(), b.epsilons.begin(), b.epsilons.end());
    return product_of_traces(loops, pairs, epsilons) *
           (sign * sign_of_fermions(a) * sign_of_fermions(b));
  }

  /// Tr[a b c d P] = 2 (a.b c.d - ...) + 2 i epsilon(a, b, c, d) for P_R, and - 2 i for P_L. An odd
  /// number of epsilon tensors gives nothing, as three momenta cannot fill one.
  [[nodiscard]] Expr product_of_traces(std::span<const std::vector<Trace>> loops,
                                       const VectorPairs& pairs,
                                       const std::vector<Epsilon>& epsilons) const {
    if (loops.empty()) {
      return epsilons.size() % 2 == 0 ? product_of_epsilons(epsilons, pairs) : Expr();
    }
    Expr sum;
    for (const std::size_t kept : {0U, 4U}) {
      if (loops.size() == 1 && (epsilons.size() + kept / 4) % 2 != 0) {
        continue;
      }
      for (const Trace& trace : loops.front()) {
        const int hand = trace.projector == Chirality::right ? 1 : -1;
        const Expr weight =
            kept == 0 ? 2 * trace.weight : 2 * hand * imaginary_unit() * trace.weight;
        for (const auto& [sign, more, rest] : contractions(trace.gammas, kept)) {
          VectorPairs all = pairs;
          all.insert(all.end(), more.begin(), more.end());
          std::vector<Epsilon> tensors = epsilons;
          if (kept != 0) {
            tensors.push_back({rest[0], rest[1], rest[2], rest[3]});
          }
          sum += weight * sign * product_of_traces(loops.subspan(1), all, tensors);
        }
      }
    }
    return sum;
  }

  /// epsilon(a, b, c, d) epsilon(e, f, g, h) = -det(a.e, ...).
  [[nodiscard]] Expr product_of_epsilons(std::span<const Epsilon> epsilons,
                                         const VectorPairs& pairs) const {
    if (epsilons.empty()) {
      return contracted(pairs);
    }
    Expr sum;
    std::vector<int> columns{0, 1, 2, 3};
    do {
      VectorPairs all = pairs;
      for (std::size_t row = 0; row < columns.size(); ++row) {
        all.emplace_back(epsilons[0].at(row),
                         epsilons[1].at(static_cast<std::size_t>(columns[row])));
      }
      sum -= product_of_epsilons(epsilons.subspan(2), all) * sign_of_permutation(columns);
    } while (std::next_permutation(columns.begin(), columns.end()));
    return sum;
  }

  /// The product of scalar products, in which each index appears twice.
  [[nodiscard]] Expr contracted(VectorPairs pairs) const {
    Expr value = 1;
    while (!pairs.empty()) {
      auto [first, second] = pairs.back();
      pairs.pop_back();
      if (first.kind == FourVector::Kind::momentum) {
        std::swap(first, second);
      }
      if (first.kind == FourVector::Kind::momentum) {
        value *= dots_[first.leg][second.leg];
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

  const std::vector<OnShellLeg>& legs_;
  std::array<std::array<Expr, 4>, 4> dots_;
  std::vector<std::size_t> fermions_;
};

} // namespace

Expr OnShell::u() const {
  Expr sum = -s - t;
  for (const OnShellLeg& leg : legs) {
    sum += square_of(leg.mass);
  }
  return sum;
}

Expr OnShell::dot(std::size_t i, std::size_t j) const {
  const auto square = [&](std::size_t leg) { return square_of(legs[leg].mass); };
  if (i == j) {
    return square(i);
  }
  // The pairs 01 and 23 have s, 02 and 13 have t, and 03 and 12 have u.
  const Expr total = legs.size() == 3 ? square(3 - i - j) : std::array{s, t, u()}.at((i ^ j) - 1);
  return (total - square(i) - square(j)) / 2;
}

Expr spin_sum(const Structure& a, const Structure& b, const OnShell& kinematics) {
  Structure other = b;
  for (FourVector* slot : slots_of(other)) {
    if (slot->kind == FourVector::Kind::index) {
      slot->leg = static_cast<std::uint8_t>(slot->leg + limits::legs);
    }
  }
  return SpinSum(kinematics).over_polarisations(a, other, 0);
}

} // namespace nlgf::amplitudes
