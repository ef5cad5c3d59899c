#include "check/loop_coverage.h"

namespace nlgf::amplitudes {
namespace {

constexpr std::size_t most_rule_suspects = 5;

bool counts(const LoopResult& result) { return result.problem.empty() && !result.unphysical; }

/// Each term of a rule that does not vanish, by its number, and its structure.
std::map<std::size_t, const Structure*> terms_of_rule(const FlavouredVertex& vertex,
                                                      std::size_t order, ExactCouplings& couplings,
                                                      CountertermTerms& counterterms) {
  std::map<std::size_t, const Structure*> terms;
  if (order == 1) {
    for (const std::size_t number : counterterms.nonzero(vertex)) {
      terms[number] = counterterms.terms(vertex.vertex)[number].structure;
    }
    return terms;
  }
  std::vector<State> states = states_of(vertex);
  do {
    const std::vector<ExactComplex>& values = couplings.coefficients(vertex.vertex, 0, states);
    auto entry = couplings.model().vertex(vertex.vertex).order(0).begin();
    for (std::size_t k = 0; k < values.size(); ++k, ++entry) {
      if (!values[k].is_zero()) {
        terms[k] = &entry->first;
      }
    }
  } while (next_colours(couplings.model(), states));
  return terms;
}

void count_terms(ExactCouplings& couplings, CountertermTerms& counterterms, LoopReport& report) {
  const UnfoldedModel& model = couplings.model();
  std::set<LoopTerm> covered;
  for (const LoopResult& result : report.results) {
    if (counts(result)) {
      covered.insert(result.terms.begin(), result.terms.end());
    }
  }
  for (VertexId id = 0; id < model.table().vertices.size(); ++id) {
    if (!fits_one_loop(model, id)) {
      continue;
    }
    const std::size_t order = model.only_in_loops(id) ? 0 : 1;
    Coverage& coverage = report.coverage[order];
    const auto count = [&](const FlavouredVertex& vertex) {
      bool open = false;
      bool decoupled = false;
      for (const auto& [number, structure] :
           terms_of_rule(vertex, order, couplings, counterterms)) {
        ++coverage.terms;
        if (covered.contains({order, vertex, number})) {
          ++coverage.covered;
        } else {
          (decouples(model, id, *structure) ? decoupled : open) = true;
        }
      }
      if (open || decoupled) {
        (open ? coverage.uncovered : coverage.unconstrained).push_back(vertex);
      }
    };
    try {
      for_each_flavour(couplings, id, order, count);
    } catch (const Error&) {
      // A constant cannot be worked out.
      ++coverage.terms;
      coverage.uncovered.push_back({id});
    }
  }
}

} // namespace

bool fits_one_loop(const UnfoldedModel& model, VertexId vertex) {
  int must = 0;
  int may = 0;
  for (const Field field : model.vertex(vertex).legs) {
    const Flavour& leg = model[model.flavours_of(field).front()];
    must += leg.kind == ParticleKind::ghost || !(leg.internal || leg.external) ? 1 : 0;
    may += leg.in_loops ? 1 : 0;
  }
  return must == 0 || (must <= 2 && may >= 2);
}

void assess_rules(ExactCouplings& couplings, CountertermTerms* counterterms, LoopReport& report) {
  const UnfoldedModel& model = couplings.model();
  struct Tally {
    double failed = 0;
    double all = 0;
  };
  std::map<RuleId, Tally> tallies;
  for (const LoopResult& result : report.results) {
    for (std::size_t order = 0; order < 2 && counts(result); ++order) {
      for (const VertexId vertex : order == 0 ? result.vertices : result.counterterms) {
        tallies[{vertex, order}].failed += result.failed() ? 1 : 0;
        tallies[{vertex, order}].all += 1;
      }
    }
  }
  for (VertexId vertex = 0; vertex < model.table().vertices.size(); ++vertex) {
    const RuleId rule{vertex, model.only_in_loops(vertex) ? 0U : 1U};
    if (!model.vertex(vertex).order(rule.order).empty() && fits_one_loop(model, vertex)) {
      (tallies.contains(rule) ? report.exercised : report.unexercised).push_back(rule);
    }
  }
  std::ranges::copy_if(report.exercised, std::back_inserter(report.suspects),
                       [&](RuleId rule) { return tallies[rule].failed > 0; });
  std::ranges::stable_sort(report.suspects, std::greater(), [&](RuleId rule) {
    return tallies[rule].failed * tallies[rule].failed / tallies[rule].all;
  });
  report.suspects.resize(std::min(report.suspects.size(), most_rule_suspects));
  if (counterterms != nullptr) {
    count_terms(couplings, *counterterms, report);
  }
}

} // namespace nlgf::amplitudes
