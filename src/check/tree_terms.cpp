#include "check/tree_terms.h"

namespace nlgf::amplitudes {

TreeTerms::TreeTerms(ExactCouplings& couplings)
    : couplings_(&couplings), model_(&couplings.model()) {}

std::size_t TreeTerms::structure_of(VertexId vertex, std::size_t term) const {
  return term / std::max<std::size_t>(model_->factors(vertex).tensors.size(), 1);
}

TreeTerms::Derivatives TreeTerms::derivatives(Currents<ExactComplex>& currents) {
  static const std::vector<ExactComplex> no_colour{1};
  Derivatives result;
  currents.for_each_vertex([&](const PlacedParts<ExactComplex>& parts) {
    const bool split = !model_->factors(parts.vertex).tensors.empty();
    const std::vector<ExactComplex>& tensors =
        split ? couplings_->colour_tensors(parts.vertex, parts.states) : no_colour;
    if (tensors.empty()) {
      return;
    }
    const std::vector<ExactComplex>& factors =
        split ? couplings_->colour_factors(parts.vertex, parts.states)
              : couplings_->coefficients(parts.vertex, 0, parts.states);
    if (factors.empty()) {
      return;
    }
    const std::vector<ExactComplex> structures = currents.structure_values(parts, 0);
    std::vector<ExactComplex>& sums = result[with_flavours(parts.vertex, parts.states)];
    sums.resize(factors.size());
    couplings_->spend(factors.size() / 8);
    for (std::size_t tensor = 0; tensor < tensors.size(); ++tensor) {
      for (std::size_t k = 0; k < structures.size() && !tensors[tensor].is_zero(); ++k) {
        const std::size_t term = k * tensors.size() + tensor;
        if (!factors[term].is_zero()) {
          sums[term] += structures[k] * tensors[tensor] * factors[term];
        }
      }
    }
  });
  return result;
}

const std::vector<FlavouredVertex>& TreeTerms::flavours(VertexId vertex) {
  if (!flavours_.contains(vertex)) {
    std::vector<FlavouredVertex> found;
    for_each_flavour(*couplings_, vertex, 0, [&](const FlavouredVertex& one) {
      terms_of(one);
      found.push_back(one);
    });
    flavours_[vertex] = std::move(found);
  }
  return flavours_[vertex];
}

std::vector<TreeTerms::Status> TreeTerms::initial_terms(const FlavouredVertex& vertex) {
  const Coupling& coupling = model_->vertex(vertex.vertex).order(0);
  const auto [decoupled, fresh] = decoupled_.try_emplace(vertex.vertex);
  for (auto entry = coupling.begin(); fresh && entry != coupling.end(); ++entry) {
    decoupled->second.push_back(decouples(*model_, vertex.vertex, entry->first));
  }
  const std::vector<bool>& is_decoupled = decoupled->second;
  std::vector<Status> terms;
  const auto add = [&](const std::vector<ExactComplex>& values) {
    terms.resize(std::max(terms.size(), values.size()));
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (!values[k].is_zero()) {
        terms[k] =
            is_decoupled[structure_of(vertex.vertex, k)] ? Status::unconstrained : Status::open;
      }
    }
  };
  std::vector<State> states = states_of(vertex);
  if (!model_->factors(vertex.vertex).tensors.empty()) {
    add(couplings_->colour_factors(vertex.vertex, states));
    return terms;
  }
  do {
    add(couplings_->coefficients(vertex.vertex, 0, states));
  } while (next_colours(*model_, states));
  return terms;
}

std::vector<TreeTerms::Status>& TreeTerms::terms_of(const FlavouredVertex& vertex) {
  const auto found = terms_.find(vertex);
  return found != terms_.end() ? found->second
                               : terms_.emplace(vertex, initial_terms(vertex)).first->second;
}

void TreeTerms::cover(const FlavouredVertex& vertex, std::size_t term) {
  terms_of(vertex).at(term) = Status::covered;
}

bool TreeTerms::is_open(const FlavouredVertex& vertex) {
  const auto found = terms_.find(vertex);
  return found != terms_.end() && std::ranges::count(found->second, Status::open) != 0;
}

bool TreeTerms::lacks_structure(const FlavouredVertex& vertex) {
  const Coupling& coupling = model_->vertex(vertex.vertex).order(0);
  const std::vector<Status>& terms = terms_of(vertex);
  std::set<std::size_t> present;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    if (terms[k] != Status::zero) {
      present.insert(structure_of(vertex.vertex, k));
    }
  }
  return present.size() < coupling.size() || std::ranges::any_of(coupling, [&](const auto& entry) {
           Structure mirrored = entry.first;
           for (Chain& chain : mirrored.chains) {
             chain.chirality = opposite(chain.chirality);
           }
           return !coupling.contains(mirrored);
         });
}

void TreeTerms::set_unconstrained(const FlavouredVertex& vertex) {
  std::ranges::replace(terms_of(vertex), Status::open, Status::unconstrained);
}

Coverage TreeTerms::coverage(const std::vector<VertexId>& vertices) {
  Coverage result;
  for (const VertexId vertex : vertices) {
    if (!flavours_.contains(vertex)) {
      ++result.terms;
      result.uncovered.push_back({vertex});
      continue;
    }
    for (const FlavouredVertex& one : flavours_[vertex]) {
      const std::vector<Status>& terms = terms_of(one);
      const auto count = [&](Status status) {
        return static_cast<std::size_t>(std::ranges::count(terms, status));
      };
      result.terms += terms.size() - count(Status::zero);
      result.covered += count(Status::covered);
      if (count(Status::open) > 0) {
        result.uncovered.push_back(one);
      } else if (count(Status::unconstrained) > 0) {
        result.unconstrained.push_back(one);
      }
    }
  }
  return result;
}

} // namespace nlgf::amplitudes
