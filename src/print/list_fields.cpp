#include "print/combination.h"
#include "print/field_terms.h"
#include "print/listing.h"

#include <algorithm>

namespace nlgf {
namespace {

/// Prints one monomial. Its Lorentz indices are named as they come, lower first and then upper.
class MonomialPrinter {
public:
  /// An open index is lower, and takes the first name.
  MonomialPrinter(const Typography& typography, bool has_open_index)
      : typography_(typography), seen_(has_open_index ? 1 : 0, first_open_label) {}

  std::vector<std::string> factors(const WrittenMonomial& monomial) {
    std::vector<std::string> printed;
    for (std::size_t k = 0; k < monomial.factors.size();) {
      const WrittenFactor& factor = monomial.factors[k];
      std::size_t equal = 1;
      while (factor.lorentz == 0 && factor.derivatives.empty() &&
             k + equal < monomial.factors.size() && monomial.factors[k + equal] == factor) {
        ++equal;
      }
      const std::string text =
          differentiated(factor, typography_.field(factor.field, marks(factor)));
      printed.push_back(equal == 1 ? text : typography_.power(text, static_cast<int>(equal)));
      k += equal;
    }
    for_each_chain(monomial, [&](const auto& chain, std::size_t) {
      const std::vector<std::string> parts = chain_factors(chain);
      if (monomial.bilinears.empty()) {
        printed.insert(printed.end(), parts.begin(), parts.end());
      } else {
        printed.push_back(typography_.bracket(typography_.times(parts)));
      }
    });
    std::vector<std::string> indices;
    for (const LorentzLabel label : monomial.epsilons) {
      indices.push_back(typography_.index_of_epsilon(lorentz(label)));
      if (indices.size() == 4) {
        printed.push_back(typography_.epsilon(std::exchange(indices, {})));
      }
    }
    return printed;
  }

private:
  template <class Chain> std::vector<std::string> chain_factors(const Chain& chain) {
    std::vector<std::string> printed;
    if (chain.bra) {
      printed.push_back(spinor(*chain.bra, true));
    }
    for (const LorentzLabel label : chain.gammas) {
      printed.push_back(typography_.gamma(lorentz(label)));
    }
    if (chain.chirality != Chirality::none) {
      printed.push_back(typography_.projector(chain.chirality));
    }
    if (chain.ket) {
      printed.push_back(spinor(*chain.ket, false));
    }
    return printed;
  }

  LorentzIndex lorentz(LorentzLabel label) {
    if (label >= first_open_label) {
      return {0, false};
    }
    const auto found = std::ranges::find(seen_, label);
    const LorentzIndex index{static_cast<std::size_t>(found - seen_.begin()), found != seen_.end()};
    if (!index.upper) {
      seen_.push_back(label);
    }
    return index;
  }

  FieldMarks marks(const WrittenFactor& factor) {
    FieldMarks result;
    if (factor.lorentz != 0) {
      result.lorentz = lorentz(factor.lorentz);
    }
    for (const Index index : factor.indices) {
      result.indices.push_back(index);
    }
    return result;
  }

  std::string differentiated(const WrittenFactor& factor, std::string text) {
    for (const LorentzLabel label : factor.derivatives) {
      text = typography_.derivative(lorentz(label), text);
    }
    return text;
  }

  std::string spinor(const WrittenFactor& factor, bool bra) {
    return differentiated(factor, typography_.spinor(factor.field, marks(factor), bra));
  }

  const Typography& typography_;
  std::vector<LorentzLabel> seen_;
};

/// `factored` asks for the common factor in front.
ListingRow terms_row(WrittenPolynomial terms, bool has_open_index, bool factored,
                     const Typography& typography) {
  contract_deltas(terms);
  join_chiralities(terms);
  std::vector<std::vector<std::string>> items;
  std::vector<Expr> coefficients;
  for (const auto& [monomial, coefficient] : terms) {
    items.push_back(MonomialPrinter(typography, has_open_index).factors(monomial));
    coefficients.push_back(coefficient);
  }
  std::vector<PrintedGroup> groups;
  for (const ItemGroup& group : grouped_shortest(coefficients, typography.parameters())) {
    groups.push_back({group.coefficient});
    for (const auto& [item, weight] : group.weights) {
      groups.back().items.push_back({weight, items[item]});
    }
  }
  return {0, factored ? print_groups(groups, {}, typography) : print_plain_sum(groups, typography)};
}

std::vector<Field> field_content(const WrittenMonomial& monomial, const Spectrum& spectrum) {
  std::vector<Field> fields;
  for_each_factor(
      monomial, [&](const WrittenFactor& factor, std::size_t) { fields.push_back(factor.field); });
  return with_standard_leg_order({fields, {}}, spectrum).legs;
}

/// The terms of each field content, in the order of the vertex table but with the free part first.
std::vector<std::pair<Vertex, WrittenPolynomial>>
by_field_content(const WrittenPolynomial& polynomial, const Spectrum& spectrum) {
  std::map<std::vector<Field>, WrittenPolynomial> terms;
  for (const auto& [monomial, coefficient] : polynomial) {
    terms[field_content(monomial, spectrum)][monomial] = coefficient;
  }
  VertexTable contents{.spectrum = spectrum};
  for (const auto& [fields, sum] : terms) {
    contents.vertices.push_back({fields, {}});
  }
  sort_vertices(contents);
  std::stable_partition(contents.vertices.begin(), contents.vertices.end(),
                        [](const Vertex& content) { return content.legs.size() <= 2; });
  std::vector<std::pair<Vertex, WrittenPolynomial>> sorted;
  sorted.reserve(terms.size());
  for (const Vertex& content : contents.vertices) {
    sorted.emplace_back(content, std::move(terms.at(content.legs)));
  }
  return sorted;
}

} // namespace

Listing list_lagrangian(const Expansion& expansion, const Typography& typography) {
  Listing listing{"Lagrangian of " + expansion.name,
                  {"The sum of all terms below, with gauge fixing and ghosts, at tree level.",
                   "The indices of the fields are summed. The metric is (+,-,-,-)."}};
  Simplifier simplifier(expansion.parameters);
  for (auto& [content, terms] : by_field_content(
           with_like_terms_joined(expansion.lagrangian, simplifier), expansion.spectrum)) {
    const std::string type = vertex_type(content, expansion.spectrum);
    if (listing.sections.empty() || listing.sections.back().title != type) {
      listing.sections.push_back({ListingSection::Kind::terms, type});
    }
    listing.sections.back().entries.push_back(
        {{}, "", {terms_row(std::move(terms), false, content.legs.size() > 2, typography)}});
  }
  return listing;
}

Listing list_variations(const Expansion& expansion, const Typography& typography) {
  Listing listing{"Gauge variations of " + expansion.name,
                  {"The ghosts stand for the parameters of the transformation."},
                  {{ListingSection::Kind::equations, "Variations"}}};
  for (const Variation& variation : expansion.variations) {
    const bool open = !variation.field.factors.empty() && variation.field.factors[0].lorentz != 0;
    const std::vector<std::string> field =
        MonomialPrinter(typography, open).factors(variation.field);
    const std::string head =
        field.size() == 1 ? field[0] : typography.bracket(typography.times(field));

    listing.sections[0].entries.push_back(
        {{}, typography.variation(head), {terms_row(variation.value, open, false, typography)}});
  }
  return listing;
}

} // namespace nlgf
