#pragma once

#include "algebra/formula.h"
#include "check/coverage.h"
#include "loop/renormalisation.h"

#include <cstdlib>

/// Faults to plant in a table, one flavour at a time.
namespace nlgf::test {

/// With NLGF_MUTATIONS=all in the environment, the tests plant every fault and try ten seeds.
/// Otherwise they take a sample.
inline bool all_mutations() {
  const char* value = std::getenv("NLGF_MUTATIONS");
  return value != nullptr && std::string_view(value) == "all";
}

struct Mutation {
  enum class Kind : std::uint8_t { term_sign, term_lost, vertex_sign, vertex_lost };

  Kind kind = Kind::term_sign;
  amplitudes::FlavouredVertex vertex;
  std::size_t order = 0;
  /// What is added to the vertex.
  Coupling change;
  std::string name;
  /// Whether it only changes a term with the divergence of the photon, which no amplitude has.
  bool decoupled = false;

  /// Whether a structure is gone for these flavours, so that the default processes may be others.
  bool removes_structure = false;
};

/// The vertex keeps its number, even if nothing is left of it.
inline VertexTable mutated(VertexTable table, const Mutation& mutation) {
  for (const auto& [structure, change] : mutation.change) {
    table.vertices[mutation.vertex.vertex].add(mutation.order, structure, change);
  }
  return table;
}

/// 1 for these flavours, with equal legs in any order, and else 0.
inline Expr flavour_projector(const amplitudes::UnfoldedModel& model,
                              const amplitudes::FlavouredVertex& vertex) {
  const std::vector<Field>& fields = model.vertex(vertex.vertex).legs;
  std::vector<amplitudes::FlavourId> legs(vertex.legs.begin(), vertex.legs.end());
  std::ranges::sort(legs);
  Expr sum;
  do {
    Expr product = 1;
    for (std::size_t k = 0; k < legs.size(); ++k) {
      const amplitudes::Flavour& flavour = model[legs[k]];
      const Indices indices = model.table().spectrum.leg_indices(flavour.field, k);
      product *= flavour.field == fields[k] ? 1 : 0;
      for (std::size_t slot = 0; slot < indices.size(); ++slot) {
        if (flavour.indices[slot] != 0) {
          product *= delta(indices[slot], Index::value(flavour.indices[slot]));
        }
      }
    }
    sum += product;
  } while (std::next_permutation(legs.begin(), legs.end()));
  return sum;
}

/// Whether a term has a value, given those of its leg indices.
using IsNonzero = std::function<bool(const Expr&, std::span<const int>)>;

/// The sign and the loss of each term of a flavoured vertex, and of all of them together.
inline void add_mutations(const amplitudes::UnfoldedModel& model,
                          const amplitudes::FlavouredVertex& vertex, std::size_t order,
                          const IsNonzero& is_nonzero, std::vector<Mutation>& mutations) {
  using enum Mutation::Kind;
  const auto has_value = [&](const Expr& term) {
    std::vector<amplitudes::State> states = states_of(vertex);
    do {
      if (is_nonzero(term, leg_values(model, states))) {
        return true;
      }
    } while (next_colours(model, states));
    return false;
  };
  const Expr projector = flavour_projector(model, vertex);
  const auto add = [&](Mutation::Kind kind, Coupling change, const std::string& what, bool whole) {
    const bool lost = kind == term_lost || kind == vertex_lost;
    bool decoupled = true;
    for (auto& [structure, value] : change) {
      value *= projector * (lost ? -1 : -2);
      decoupled = decoupled && decouples(model, vertex.vertex, structure);
    }
    mutations.push_back(
        {kind, vertex, order, std::move(change),
         name_of(model, vertex) + (lost ? " without " : " with the sign of ") + what, decoupled,
         lost && whole});
  };
  const Coupling& coupling = model.vertex(vertex.vertex).order(order);
  std::size_t count = 0;
  for (const auto& [structure, coefficient] : coupling) {
    // The stored order depends on what ran before, and a sample must not.
    std::vector<Expr> terms;
    for (const Term& term : terms_by_content(coefficient)) {
      if (has_value(Expr(term))) {
        terms.emplace_back(term);
      }
    }
    for (const Expr& term : terms) {
      add(term_sign, {{structure, term}}, to_string(term), false);
      add(term_lost, {{structure, term}}, to_string(term), terms.size() == 1);
    }
    count += terms.size();
  }
  if (count > 1) {
    add(vertex_sign, coupling, "all terms", false);
    add(vertex_lost, coupling, "all terms", true);
  }
}

/// The faults of one order of the vertices that are `only_in_loops`, or of the others.
inline std::vector<Mutation> mutations_of(const amplitudes::UnfoldedModel& model, bool ghosts,
                                          std::size_t order) {
  amplitudes::Gauges gauges(model, 1);
  amplitudes::ExactCouplings& couplings = gauges.base().couplings;
  amplitudes::Renormalisation<ExactComplex> constants(couplings, couplings,
                                                      amplitudes::random_regulator(1));
  const IsNonzero is_nonzero = [&](const Expr& term, std::span<const int> values) {
    return constants.evaluate(term, values) != amplitudes::LoopValue<ExactComplex>();
  };
  std::vector<Mutation> mutations;
  for (amplitudes::VertexId id = 0; id < model.table().vertices.size(); ++id) {
    if (model.only_in_loops(id) == ghosts) {
      for_each_flavour(couplings, id, order, [&](const amplitudes::FlavouredVertex& vertex) {
        add_mutations(model, vertex, order, is_nonzero, mutations);
      });
    }
  }
  return mutations;
}

/// Every `stride`-th, unless all are wanted.
inline std::vector<Mutation> sample_of(std::vector<Mutation> mutations, std::size_t stride) {
  std::size_t number = 0;
  std::erase_if(mutations,
                [&](const Mutation&) { return !all_mutations() && number++ % stride != 0; });
  return mutations;
}

/// Ten seeds, or for a sample one of them.
inline std::vector<std::uint64_t> seeds_for(std::size_t number) {
  if (all_mutations()) {
    return {1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
  }
  return {1 + number % 10};
}

} // namespace nlgf::test
