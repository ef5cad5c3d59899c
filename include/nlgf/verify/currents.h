#pragma once

#include "nlgf/verify/externals.h"

namespace nlgf::verify {

template <class Number> using Parts = InlineVector<const Part<Number>*, limits::legs>;

/// The sum of all tree diagrams, by the recursion of Berends and Giele over off-shell currents.
/// Values are those of i M. Both arguments of the constructor must outlive it.
template <class Number> class Currents {
public:
  Currents(Couplings<Number>& couplings, const Externals<Number>& externals);

  [[nodiscard]] const Theory& theory() const { return couplings_->theory(); }
  /// The amplitude.
  Number total();
  /// For each term of the theory, the first-order change of the amplitude when the value that the
  /// term has in `change` is added to it. Terms that do not occur are left out.
  std::map<std::size_t, Number> derivatives(Couplings<Number>& change);
  /// For each counterterm, the diagrams that hold it once, but not on an external leg.
  std::map<VertexId, Number> with_one_counterterm(Couplings<Number>& counterterms);

  /// The vertex with `parts` on all its legs.
  Number closed(Couplings<Number>& couplings, VertexId vertex, std::size_t order,
                const Parts<Number>& parts) const;
  /// Adds what the vertex makes of `parts` on all its legs but one, which absorbs `flavour`.
  void add_amputated(Current<Number>& sum, VertexId vertex, const Parts<Number>& parts,
                     FlavourId flavour) const;
  /// Multiplies by the propagators, and drops what vanishes.
  void propagate(Current<Number>& current) const;

private:
  template <class Sum>
  void join(Couplings<Number>& couplings, VertexId vertex, std::size_t order,
            const Parts<Number>& parts, const State* open, Sum sum_for_term) const;
  template <class Visit>
  void partition(LegSet rest, LegSet whole, const LegPattern& pattern, Parts<Number>& parts,
                 const Visit& visit);
  const Current<Number>& current(LegSet legs);

  Couplings<Number>* couplings_;
  const Externals<Number>* externals_;
  std::vector<std::optional<Current<Number>>> currents_;
};

extern template class Currents<ExactComplex>;
extern template class Currents<Complex>;
extern template class Currents<Expr>;

} // namespace nlgf::verify
