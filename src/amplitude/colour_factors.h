#pragma once

#include "amplitude/colour_sums.h"
#include "table/table.h"

namespace nlgf::amplitudes {

/// A tree-level vertex as a sum of colour tensors times factors that do not know colour. Evaluating
/// the two apart spares the product of their numbers of components.
struct ColourFactors {
  std::vector<Expr> tensors;
  /// The same, where they have this quicker form.
  std::vector<std::optional<ColourProduct>> products;
  /// For each structure in turn, the factor of each tensor.
  std::vector<Expr> factors;
};

/// The colour tensor of a term of `vertex` and the rest, if they share no index.
std::optional<std::pair<Expr, Expr>> split_colour(const Term& term, const Vertex& vertex,
                                                  const Spectrum& spectrum);

/// Empty where there is nothing to gain, or where colour and flavour are entangled.
ColourFactors colour_factors(const Vertex& vertex, const Spectrum& spectrum);

} // namespace nlgf::amplitudes
