#pragma once

#include "nlgf/rules/table.h"

namespace nlgf::verify {

/// A tree-level vertex as a sum of colour tensors times factors that do not know colour. Evaluating
/// the two apart spares the product of their numbers of components.
struct ColourFactors {
  std::vector<Expr> tensors;
  /// For each structure in turn, the factor of each tensor.
  std::vector<Expr> factors;
};

/// Empty where there is nothing to gain, or where colour and flavour are entangled.
ColourFactors colour_factors(const Vertex& vertex, const Spectrum& spectrum);

} // namespace nlgf::verify
