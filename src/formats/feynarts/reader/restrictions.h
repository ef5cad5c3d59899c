#pragma once

#include "formats/feynarts/reader/feynarts_functions.h"

namespace nlgf::wolfram {

struct Restrictions {
  std::vector<Restriction> kept;
  /// The names of those that a `Restriction` cannot express.
  std::vector<std::string> not_kept;
};

/// The symbols whose value is ExcludeParticles -> ..., ExcludeFieldPoints -> ... or a list of
/// these. Without `counterterms`, a field point of order 0 is one of any order.
Restrictions read_restrictions(Interpreter& interpreter, const Spectrum& spectrum,
                               bool counterterms);

} // namespace nlgf::wolfram
