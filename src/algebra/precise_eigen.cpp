#include "algebra/precise_eigen.h"

#include "base/error.h"

#include <algorithm>

namespace nlgf {
namespace {

using PreciseColumn = Column<Precise>;
using PreciseMatrix = Matrix<Precise>;

PreciseColumn with_log_error(PreciseColumn v, std::int64_t error) {
  for (Precise& entry : v) {
    entry = entry.with_log_error(error);
  }
  return v;
}

Precise length_of_vector(const PreciseColumn& v) { return sqrt(inner_product(v, v).real()); }

bool is_null(const PreciseColumn& v) { return std::ranges::all_of(v, &Precise::is_zero); }

PreciseColumn unit_vector(const PreciseColumn& v) {
  return scaled(length_of_vector(v).inverse(), v);
}

/// An eigenvector v of M, or a right singular vector, with its image M v.
struct Eigenvector {
  PreciseColumn vector;
  PreciseColumn image;
  /// The eigenvalue, or the singular value.
  Precise value;
};

/// Jacobi's rotations of pairs of basis vectors, until v_p^dagger M v_q = 0 for a hermitian M.
/// Otherwise they go on until the images are orthogonal, which gives the singular values without
/// squaring M: the one-sided method of Hestenes, J. SIAM 6 (1958) 51.
class Jacobi {
public:
  Jacobi(const PreciseMatrix& matrix, bool hermitian) : hermitian_(hermitian) {
    std::int64_t size = Precise::nothing;
    for (const PreciseColumn& row : matrix) {
      for (const Precise& entry : row) {
        size = std::max(size, entry.log_magnitude());
        image_error_ = std::max(image_error_, entry.log_error());
      }
    }
    vector_error_ = size > image_error_ ? image_error_ - size : Precise::nothing;
    for (std::size_t k = 0; k < matrix.size(); ++k) {
      PreciseColumn v(matrix.size());
      v[k] = 1;
      basis_.push_back({v, with_log_error(times(matrix, v), image_error_)});
    }
  }

  /// In ascending order.
  std::vector<Eigenvector> solve() {
    constexpr int most_sweeps = 200;
    for (int count = 0; sweep(); ++count) {
      if (count == most_sweeps) {
        throw Error("cannot be diagonalised");
      }
    }
    for (Eigenvector& one : basis_) {
      const Precise square = element(one, one).real();
      one.value = square.is_zero() ? 0 : (hermitian_ ? square : sqrt(square));
    }
    std::ranges::stable_sort(basis_, [](const Eigenvector& a, const Eigenvector& b) {
      return (a.value - b.value).sign() < 0;
    });
    // An eigenvector has the error of the matrix over the gap to the next eigenvalue. The entries
    // that were left as zero may be 2^32 times that error.
    constexpr std::int64_t margin = 40;
    std::int64_t error = vector_error_;
    for (std::size_t k = 1; k < basis_.size(); ++k) {
      if (const Precise gap = basis_[k].value - basis_[k - 1].value; !gap.is_zero()) {
        error = std::max(error, image_error_ + margin - gap.log_magnitude());
      }
    }
    for (Eigenvector& one : basis_) {
      one.vector = with_log_error(std::move(one.vector), error);
    }
    return std::move(basis_);
  }

private:
  [[nodiscard]] Precise element(const Eigenvector& p, const Eigenvector& q) const {
    return inner_product(hermitian_ ? p.vector : p.image, q.image);
  }

  bool sweep() {
    bool rotated = false;
    for (std::size_t q = 1; q < basis_.size(); ++q) {
      for (std::size_t p = 0; p < q; ++p) {
        if (const Precise off = element(basis_[p], basis_[q]); !off.is_zero()) {
          rotate(basis_[p], basis_[q], off.with_log_error(Precise::nothing));
          rotated = true;
        }
      }
    }
    return rotated;
  }

  /// The tangent t of the angle is the smaller root of t^2 + 2 tau t = 1. Any angle near it will
  /// do, so its error does not count.
  void rotate(Eigenvector& p, Eigenvector& q, const Precise& off) const {
    const Precise modulus = sqrt((off * conj(off)).real());
    const Precise gap = (element(q, q) - element(p, p)).real();
    const Precise tau = gap.with_log_error(Precise::nothing) / (modulus + modulus);
    const Precise root = sqrt(tau * tau + 1);
    const Precise tangent = (tau.sign() < 0 ? tau - root : tau + root).inverse();
    const Precise cosine = sqrt(tangent * tangent + 1).inverse();
    const Precise sine = tangent * cosine * off / modulus;
    const auto turn = [&](PreciseColumn& a, PreciseColumn& b, std::int64_t error) {
      PreciseColumn first = plus_multiple(scaled(cosine, a), -conj(sine), b);
      b = with_log_error(plus_multiple(scaled(cosine, b), sine, a), error);
      a = with_log_error(std::move(first), error);
    };
    turn(p.vector, q.vector, vector_error_);
    turn(p.image, q.image, image_error_);
  }

  bool hermitian_;
  std::vector<Eigenvector> basis_;
  /// Rotations do not amplify errors, so these stay as they are at the start.
  std::int64_t image_error_ = Precise::nothing;
  std::int64_t vector_error_ = Precise::nothing;
};

/// Moduli that agree to six digits count as equal, so that double precision finds the same pivot.
const Precise& pivot_of(const PreciseColumn& row) {
  constexpr double tie = 1e-6;
  const auto modulus = [](const Precise& entry) { return std::abs(entry.to_complex()); };
  const double largest = modulus(*std::ranges::max_element(row, {}, modulus));
  return *std::ranges::find_if(
      row, [&](const Precise& entry) { return modulus(entry) >= (1 - tie) * largest; });
}

PreciseColumn with_positive_pivot(const PreciseColumn& row) {
  const Precise& pivot = pivot_of(row);
  return scaled(conj(pivot) / sqrt((pivot * conj(pivot)).real()), row);
}

PreciseColumn with_sign_of_pivot(const PreciseColumn& row) {
  constexpr double tie = 1e-6;
  const std::complex<double> pivot = pivot_of(row).to_complex();
  const double part = std::abs(pivot.real()) < tie * std::abs(pivot) ? pivot.imag() : pivot.real();
  return scaled(Precise(part < 0 ? -1 : 1), row);
}

/// The candidate that is least within the span of the orthonormal `others`, made orthonormal too.
PreciseColumn best_addition(const std::vector<PreciseColumn>& candidates,
                            const std::vector<PreciseColumn>& others) {
  PreciseColumn best;
  Precise longest;
  for (const PreciseColumn& candidate : candidates) {
    PreciseColumn rest = orthogonalised(candidate, others);
    if (const Precise norm = inner_product(rest, rest); (norm - longest).sign() > 0) {
      longest = norm;
      best = std::move(rest);
    }
  }
  return unit_vector(best);
}

/// The rows conj(w) of U, where M w = m conj(w). For a singular vector v, w = conj(M v) + m v is
/// such a vector, and so is that of i v.
PreciseMatrix takagi_rows(const PreciseMatrix& matrix, const std::vector<Eigenvector>& basis) {
  PreciseMatrix rows;
  for (const Eigenvector& own : basis) {
    if (own.value.is_zero()) {
      rows.push_back(with_positive_pivot(conjugated(own.vector)));
      continue;
    }
    std::vector<PreciseColumn> candidates;
    PreciseMatrix degenerate_rows;
    for (std::size_t k = 0; k < basis.size(); ++k) {
      if (!(basis[k].value - own.value).is_zero()) {
        continue;
      }
      for (const Precise& phase : {Precise(1), Precise(0, 1)}) {
        const PreciseColumn v = scaled(phase, basis[k].vector);
        candidates.push_back(plus_multiple(times(matrix, v), own.value, conjugated(v)));
      }
      if (k < rows.size()) {
        degenerate_rows.push_back(rows[k]);
      }
    }
    rows.push_back(with_sign_of_pivot(best_addition(candidates, degenerate_rows)));
  }
  return rows;
}

/// The rows M v/m of U. Those of the massless states complete the basis.
PreciseMatrix left_singular_rows(const PreciseMatrix& matrix, const MassBasis<Precise>& basis) {
  PreciseMatrix rows;
  PreciseMatrix axes(matrix.size(), PreciseColumn(matrix.size()));
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    axes[k][k] = 1;
    if (!basis.masses[k].is_zero()) {
      const PreciseColumn v = conjugated(basis.mixings.back()[k]);
      rows.push_back(scaled(basis.masses[k].inverse(), times(matrix, v)));
    }
  }
  for (auto next = rows.begin(); rows.size() < matrix.size(); ++next) {
    next = rows.insert(next, with_positive_pivot(best_addition(axes, rows)));
  }
  return rows;
}

} // namespace

MassBasis<Precise> diagonalise(Diagonalisation::Kind kind, const PreciseMatrix& matrix, bool real) {
  using enum Diagonalisation::Kind;
  if (kind != general && !equals_transpose(matrix, kind == hermitian)) {
    throw Error(kind == hermitian ? "is not hermitian" : "is not symmetric", {},
                "a Majorana mass matrix takes { symmetric }, and a Dirac one { mixing (U, V) }");
  }
  const std::vector<Eigenvector> eigenvectors = Jacobi(matrix, kind == hermitian).solve();
  MassBasis<Precise> basis{{}, {{}}};
  for (const Eigenvector& one : eigenvectors) {
    if (one.value.sign() < 0) {
      throw Error("has a negative mass squared");
    }
    basis.masses.push_back(kind == hermitian ? sqrt(one.value) : one.value);
    basis.mixings.back().push_back(with_positive_pivot(conjugated(one.vector)));
  }
  if (kind == symmetric) {
    basis.mixings = {takagi_rows(matrix, eigenvectors)};
  } else if (kind == general) {
    basis.mixings.insert(basis.mixings.begin(), left_singular_rows(matrix, basis));
  }
  if (real && !std::ranges::all_of(basis.mixings, is_real<Precise>)) {
    throw Error("needs a complex mixing matrix", {}, "declare that { unitary }");
  }
  return basis;
}

PreciseMatrix with_orthonormal_rows(const PreciseMatrix& matrix) {
  PreciseMatrix rows;
  for (const PreciseColumn& row : matrix) {
    const PreciseColumn rest = orthogonalised(row, rows);
    if (is_null(rest)) {
      throw Error("a matrix that should be unitary is singular");
    }
    // The estimate of the error would grow with each row, although the rows stay orthonormal.
    const std::int64_t error = std::ranges::max(row, {}, &Precise::log_error).log_error();
    rows.push_back(
        with_log_error(unit_vector(rest), error - length_of_vector(rest).log_magnitude()));
  }
  return rows;
}

} // namespace nlgf
