#pragma once

#include "amplitude/unfolded_model.h"

namespace nlgf::amplitudes {

/// A term of a Feynman rule for given flavours.
struct RuleTerm {
  Structure structure;
  /// A product of tensors in the degenerate indices of the legs.
  Expr colour;
  /// It has no index labels.
  Expr coefficient;
};

/// `expr` with its sums written out, and entries such as ml[2] under their own names, such as MM.
Expr with_named_entries(const Expr& expr, const ParameterTable& parameters);

/// The mass of a flavour, likewise.
Expr mass_of(const UnfoldedModel& model, FlavourId flavour);

/// The indices of a flavour that are not values, as those of the leg at `position`.
Indices colour_indices(const UnfoldedModel& model, FlavourId flavour, std::size_t position);

/// One order of a vertex, with `flavours` on its legs in their order.
std::vector<RuleTerm> flavoured_rule(const UnfoldedModel& model, VertexId vertex, std::size_t order,
                                     const std::vector<FlavourId>& flavours);

} // namespace nlgf::amplitudes
