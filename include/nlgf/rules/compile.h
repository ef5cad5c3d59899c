#pragma once

#include "nlgf/base/error.h"
#include "nlgf/expand/polynomial.h"
#include "nlgf/rules/table.h"

#include <functional>
#include <map>

namespace nlgf {

struct CompileOptions {
  /// Without a renormalisation scheme in the model there are no counterterms at any order.
  int counterterm_order = 1;
  /// Vertices with more legs are left out; 0 keeps all.
  std::size_t max_legs = 0;
  /// Whether a Lagrangian that is not hermitian and gauge invariant is an error.
  bool check_symmetries = true;
  /// Where `include` looks after the directory of the including file.
  std::vector<std::string> include_directories;
  /// These parameters are inputs with these defaults, whatever the model says. They stay symbols.
  std::map<std::string, Expr> defaults;
  /// Receives what the user should know but is no error.
  std::function<void(const std::string&)> note;
  /// Receives the likely mistakes.
  std::function<void(const Warning&)> warn;
};

/// Derives the Feynman rules of a .lag source, with all switches on.
VertexTable compile(const std::shared_ptr<const Source>& source,
                    const CompileOptions& options = {});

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
};

Expansion expand_model(const std::shared_ptr<const Source>& source,
                       const CompileOptions& options = {});

} // namespace nlgf
