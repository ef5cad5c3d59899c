#pragma once

#include "algebra/parameters.h"
#include "fields/mixing.h"
#include "fields/polynomial.h"

#include <map>

namespace nlgf {

/// A field with its flavour and colour indices written out.
struct WrittenFactor : FieldFactor {
  /// Labels of role `leg` are summed over the whole monomial, its coefficient included.
  InlineVector<Index, limits::indices_per_field> indices;
  friend auto operator<=>(const WrittenFactor&, const WrittenFactor&) = default;
};

using WrittenMonomial = MonomialOf<WrittenFactor>;
using WrittenPolynomial = std::map<WrittenMonomial, Expr>;

/// The gauge variation of one field, with the ghosts in place of the gauge parameters.
struct Variation {
  /// A single field with open (named) indices. A fermion is a `ket`, once for each chirality.
  WrittenMonomial field;
  WrittenPolynomial value;
};

/// What lies between the model file and its rules, at tree level, with all switches on.
struct Expansion {
  std::string name;
  ParameterTable parameters;
  Spectrum spectrum;
  /// With gauge fixing and ghosts, simplified, without the constant.
  WrittenPolynomial lagrangian;
  /// Of the particles that vary, in the order of the spectrum.
  std::vector<Variation> variations;
  std::vector<SpectrumStep> spectrum_steps;
  /// The parameters that `solve` and `mix` have derived, in that order.
  std::vector<std::string> spectrum_parameters;
};

} // namespace nlgf
