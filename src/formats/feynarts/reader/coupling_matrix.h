#pragma once

#include "formats/feynarts/reader/coefficients.h"
#include "formats/feynarts/reader/findings.h"

namespace nlgf::wolfram {

/// C[...] == {{...}, ...}
struct CouplingMatrix {
  Value written = nullptr;
  std::vector<Field> legs;
  IndexNames names;
  /// For an index that a leg gives as a number, or shares with another.
  Expr deltas = 1;
  std::span<const Value> rows;
};

CouplingMatrix read_matrix(Heap& heap, const Classes& classes, Value entry);

/// Reports the entries that FeynArts would not find, or not add up, as they are written.
void check_matrices(Heap& heap, const Classes& classes, const std::vector<CouplingMatrix>& matrices,
                    Findings& findings);

} // namespace nlgf::wolfram
