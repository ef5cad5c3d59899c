#pragma once

#include "amplitude/diagrams.h"
#include "loop/loop_polynomial.h"

namespace nlgf::amplitudes {

/// (l + the momentum of the legs `offset`)^2 - mass_squared.
template <class Number> struct Denominator {
  LegSet offset = 0;
  Number mass_squared{};
};

enum class IntegrandKind : std::uint8_t {
  /// With five dimensions for the vectors of the loop: ours, and that of the loop momentum.
  plain,
  /// What each of the other D - 5 dimensions adds.
  extra_dimension,
  /// The traces with one gamma5 of a closed fermion loop.
  gamma5,
};

template <class Number> struct Integrand {
  IntegrandKind kind = IntegrandKind::plain;
  LoopPolynomial<Number> numerator;
  std::vector<Denominator<Number>> denominators;
};

/// Turns loop diagrams into integrands. The arguments of the constructor must outlive it.
template <class Number> class Integrands {
public:
  Integrands(const Diagrams& diagrams, Couplings<Number>& couplings,
             const Externals<Number>& externals);

  /// Visits the integrands whose sum is the diagram, with its sign and symmetry factor.
  void for_each(const Diagram& diagram, const std::function<void(Integrand<Number>&)>& visit);

private:
  /// A piece of a propagator. Only those of vectors have more than the first.
  enum class Mode : std::uint8_t { whole, longitudinal, extra_dimension };

  /// A sparse matrix of polynomials. Rows and columns are 8 colour + component.
  struct Entry {
    std::uint64_t key = 0;
    Number value{};

    static Entry at(std::size_t row, std::size_t column, LoopMonomial monomial, Number value) {
      return {(std::uint64_t{row} << 48U) | (std::uint64_t{column} << 32U) | monomial,
              std::move(value)};
    }
    [[nodiscard]] std::size_t row() const { return key >> 48U; }
    [[nodiscard]] std::size_t column() const { return (key >> 32U) & 0xffffU; }
    [[nodiscard]] LoopMonomial monomial() const { return static_cast<LoopMonomial>(key); }
  };
  using Matrix = std::vector<Entry>;

  static Matrix product(const Matrix& a, const Matrix& b);
  LoopPolynomial<Number> trace(const Matrix& a, const Matrix& b, const Number& factor, bool gamma5);
  void add_vertex(Matrix& sum, const Junction& junction, LegSet offset, const Parts<Number>& parts);
  const Matrix& vertex(std::size_t junction, LegSet offset);
  Matrix leaving(FlavourId flavour, LegSet offset, Mode mode) const;
  Matrix entering(FlavourId flavour, LegSet offset, Mode mode) const;
  const Matrix& step(std::size_t junction, LegSet offset, Mode in, Mode out);
  void visit_modes(const Diagram& diagram, const std::vector<Mode>& modes,
                   const std::function<void(Integrand<Number>&)>& visit);
  [[nodiscard]] LegSet offset_after(std::size_t junction, LegSet offset) const;

  const Diagrams* diagrams_;
  Couplings<Number>* couplings_;
  const Externals<Number>* externals_;
  BranchValues<Number> branches_;
  std::map<std::pair<std::size_t, LegSet>, Matrix> vertices_;
  std::map<std::tuple<std::size_t, LegSet, Mode, Mode>, Matrix> steps_;
  std::size_t entries_known_ = 0;
  std::vector<Number> scratch_;
};

extern template class Integrands<ExactComplex>;
extern template class Integrands<Expr>;

} // namespace nlgf::amplitudes
