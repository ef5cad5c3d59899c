#include "check/expanders.h"

#include "amplitude/gauges.h"
#include "fields/vertices.h"

#include <fmt/format.h>

namespace nlgf {
namespace {

/// A term of more fields has too many assignments to legs for a quick check.
constexpr std::size_t most_sampled_fields = 6;
constexpr std::size_t most_reported_vertices = 5;

/// Each term of the model gives one monomial in turn, so that short terms are compared in full.
std::vector<LagrangianTerm> sample_of_terms(const Lagrangian& lagrangian,
                                            const ExpanderComparison& options) {
  amplitudes::Random random(options.seed);
  std::vector<std::vector<const FieldTerm*>> remaining;
  std::vector<LagrangianTerm> sample;
  for (const LagrangianTerm& term : lagrangian.terms) {
    sample.push_back({term.name, term.place});
    remaining.emplace_back();
    for (const FieldTerm& monomial : term.value) {
      remaining.back().push_back(&monomial);
    }
  }
  std::size_t budget = options.budget;
  while (!std::ranges::all_of(remaining, &std::vector<const FieldTerm*>::empty)) {
    for (std::size_t k = 0; k < sample.size(); ++k) {
      std::vector<const FieldTerm*>& own = remaining[k];
      if (own.empty()) {
        continue;
      }
      std::swap(own[random.below(own.size())], own.back());
      const FieldTerm& chosen = *own.back();
      own.pop_back();
      const std::size_t size = expanded_size(chosen, lagrangian);
      if (size <= budget && chosen.first.field_count() <= most_sampled_fields) {
        budget -= size;
        sample[k].value.add(chosen.first, chosen.second);
      }
    }
  }
  return sample;
}

std::size_t monomials_in(const std::vector<LagrangianTerm>& terms) {
  std::size_t count = 0;
  for (const LagrangianTerm& term : terms) {
    count += term.value.size();
  }
  return count;
}

/// The first term of a vertex that does not vanish, in words.
std::optional<std::string> first_term_of(const Vertex& vertex, Derivation& derivation) {
  for (std::size_t order = 0; order < vertex.orders.size(); ++order) {
    for (const auto& [structure, coefficient] : vertex.orders[order]) {
      if (!derivation.simplifier.is_zero(coefficient)) {
        return (order > 0 ? "the counterterm " : "the term ") +
               describe_term(vertex.legs, structure, derivation.simplifier.simplify(coefficient),
                             derivation.lagrangian.fields);
      }
    }
  }
  return std::nullopt;
}

} // namespace

LagrangianCheck compare_expanders(Derivation& derivation, Scheme* scheme,
                                  const ExpanderComparison& options) {
  const Lagrangian& lagrangian = derivation.lagrangian;
  const std::vector<LagrangianTerm> sample = sample_of_terms(lagrangian, options);
  std::optional<BareQuantities> bare;
  if (lagrangian.counterterm_order > 0) {
    bare.emplace(derivation, *scheme);
  }
  std::map<std::vector<Field>, Vertex> differences;
  for (const int sign : {1, -1}) {
    const auto expander =
        (sign > 0 ? options.packed : options.ginac)(sample, derivation, options.max_legs);
    for (const Vertex& vertex :
         bare ? expander->bare_vertices(*bare, {}) : expander->tree_vertices()) {
      Vertex& difference = differences.try_emplace(vertex.legs, Vertex{vertex.legs}).first->second;
      for (std::size_t order = 0; order < vertex.orders.size(); ++order) {
        for (const auto& [structure, coefficient] : vertex.orders[order]) {
          difference.add(order, structure, sign * lagrangian.without_tadpoles(coefficient));
        }
      }
    }
  }
  LagrangianCheck check{std::string(expander_check)};
  const std::size_t sampled = monomials_in(sample);
  const std::size_t all = monomials_in(lagrangian.terms);
  check.extent =
      (sampled == all ? "all terms" : fmt::format("a sample of {} of {} terms", sampled, all)) +
      (bare ? ", with counterterms" : "");
  for (const auto& [legs, difference] : differences) {
    if (check.failures.size() == most_reported_vertices) {
      break;
    }
    if (const auto term = first_term_of(difference, derivation)) {
      check.failures.push_back("they differ by " + *term +
                               "; this is a fault of nlgf-rules, so please report it");
    }
  }
  return check;
}

} // namespace nlgf
