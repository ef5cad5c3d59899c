#include "amplitude/flavoured_rule.h"

namespace nlgf::amplitudes {
namespace {

Expr at_flavours(const Expr& expr, const UnfoldedModel& model,
                 const std::vector<FlavourId>& flavours) {
  const Expr fixed = relabel(expr, [&](Index index) {
    return Index::value(std::max(model[flavours[index.position()]].indices[index.slot()], 1));
  });
  return with_named_entries(fixed, model.table().parameters);
}

} // namespace

Expr with_named_entries(const Expr& expr, const ParameterTable& parameters) {
  return substitute(expand_sums(expr), [&](const Atom& entry) -> std::optional<Expr> {
    const bool is_entry = entry.kind == AtomKind::parameter && !entry.indices.empty();
    const Parameter* list = is_entry ? parameters.find(entry.name) : nullptr;
    const auto value = list != nullptr && list->role == ParameterRole::derived
                           ? parameters.definition_of(entry)
                           : std::nullopt;
    if (!value || value->terms().size() > 1) {
      return std::nullopt;
    }
    return with_named_entries(*value, parameters);
  });
}

Expr mass_of(const UnfoldedModel& model, FlavourId flavour) {
  return at_flavours(model.table().spectrum[model[flavour].field].mass, model, {flavour});
}

Indices colour_indices(const UnfoldedModel& model, FlavourId flavour, std::size_t position) {
  Indices colours;
  for (const Index index : model.table().spectrum.leg_indices(model[flavour].field, position)) {
    if (model[flavour].indices[index.slot()] == 0) {
      colours.push_back(index);
    }
  }
  return colours;
}

std::vector<RuleTerm> flavoured_rule(const UnfoldedModel& model, VertexId vertex, std::size_t order,
                                     const std::vector<FlavourId>& flavours) {
  std::vector<RuleTerm> terms;
  for (const auto& [structure, coefficient] : model.vertex(vertex).order(order)) {
    for (const Term& term : terms_by_content(coefficient)) {
      const auto parts = split_colour(term, model.vertex(vertex), model.table().spectrum);
      if (!parts) {
        throw Unsupported("the colours and flavours of the vertex " + model.vertex_name(vertex) +
                          " do not separate");
      }
      auto known = std::ranges::find_if(terms, [&, &own = structure](const RuleTerm& other) {
        return other.structure == own && other.colour == parts->first;
      });
      if (known == terms.end()) {
        known = terms.insert(known, {structure, parts->first});
      }
      known->coefficient += at_flavours(parts->second, model, flavours);
    }
  }
  std::erase_if(terms, [](const RuleTerm& term) { return term.coefficient.is_zero(); });
  return terms;
}

} // namespace nlgf::amplitudes
