#include "derive/ginac/products.h"

#include <ginac/ginac.h>

namespace nlgf {

GiNaC::ex ProductSymbols::field(const PlacedField& placed) {
  const auto [known, added] = field_numbers_.try_emplace(placed);
  if (added) {
    fields_[known->second = symbols_.add(1)] = placed;
  }
  return symbols_[known->second];
}

GiNaC::ex ProductSymbols::sum_over(Index label) {
  ensure(label.id < first_formal_label, "the labels of one product are few");
  const auto [known, added] = sum_numbers_.try_emplace(label);
  if (added) {
    sums_[known->second = symbols_.add(1)] = label;
  }
  return symbols_[known->second];
}

GiNaC::ex ProductSymbols::coefficient(const Expr& value, const Renaming& renaming) {
  GiNaC::exvector terms;
  for (const Term& term : value.terms()) {
    GiNaC::ex product = to_ginac(term.coefficient);
    Renaming own = renaming;
    for (const Index label : labels(term.monomial)) {
      if (label.role == Index::Role::summed) {
        product *= sum_over(own[label] = new_label(label.range));
      }
    }
    const auto rename = [&](Index index) { return own.contains(index) ? own[index] : index; };
    for (const Power power : powers(term.monomial)) {
      Atom factor = atom(power.atom);
      std::ranges::transform(factor.indices, factor.indices.begin(), rename);
      factor.argument = relabel(factor.argument, rename);
      const Expr renamed = factor.is(Function::sum) ? factor.argument.pow(power.exponent)
                                                    : Expr(intern(factor), power.exponent);
      product *= symbols_.polynomial(renamed);
    }
    terms.push_back(product);
  }
  return GiNaC::add(terms);
}

GiNaC::ex ProductSymbols::placed_with_new_labels(PlacedField placed, std::size_t written_at,
                                                 Renaming& renaming) {
  GiNaC::ex sums = 1;
  for (const Index written : lagrangian_.fields.leg_indices(placed.field, written_at)) {
    placed.indices.push_back(renaming[written] = new_label(written.range));
    sums *= sum_over(placed.indices.back());
  }
  return sums * field(placed);
}

void ProductSymbols::append(OrderedProduct& product, const FieldTerm& term, Renaming renaming,
                            bool conjugated) {
  const FieldMonomial& monomial = term.first;
  // Keeps the Lorentz labels apart from those that the product has.
  const int offset = static_cast<int>(product.positions.size()) * 256;
  const std::size_t first = product.positions.size();
  std::vector<Chirality> projectors;
  for_each_chain(monomial, [&](const auto& chain, std::size_t) {
    if (chain.ket) {
      ensure(first == 0, "the fermions of a product come first");
      product.chains.emplace_back(chain.gammas.begin(), chain.gammas.end());
      projectors.push_back(chain.chirality);
    }
  });
  for (const int label : monomial.epsilons) {
    product.epsilons.push_back(label + offset);
  }
  for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t) {
    LorentzIndices& lorentz = product.positions.emplace_back();
    lorentz.own = factor.lorentz == 0 ? 0 : factor.lorentz + offset;
    for (const int label : factor.derivatives) {
      lorentz.derivatives.push_back(label + offset);
    }
  });
  GiNaC::ex sum = 0;
  // Bit k of `hands` tells whether the ket of chain k is right-handed.
  for (unsigned hands = 0; hands < 1U << projectors.size(); ++hands) {
    const auto hand_of = [&](std::size_t chain) {
      return (hands >> chain) % 2 == 0 ? Chirality::left : Chirality::right;
    };
    bool occurs = true;
    for (std::size_t chain = 0; chain < projectors.size(); ++chain) {
      occurs = occurs && projectors[chain] != opposite(hand_of(chain));
    }
    if (!occurs) {
      continue;
    }
    GiNaC::ex fields = 1;
    std::size_t position = first;
    for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t written_at) {
      PlacedField placed{conjugated ? lagrangian_.fields.conjugate(factor.field) : factor.field,
                         position++};
      if (written_at >= bra_position) {
        // The projector changes its hand at each gamma matrix on its way to the barred spinor.
        const std::size_t chain = placed.position / 2;
        const bool turned = placed.position % 2 == 0 && product.chains[chain].size() % 2 != 0;
        placed.hand = turned ? opposite(hand_of(chain)) : hand_of(chain);
      }
      fields *= placed_with_new_labels(placed, written_at, renaming);
    });
    sum += fields *
           coefficient(conjugated ? lagrangian_.parameters.conjugate(term.second) : term.second,
                       renaming);
  }
  product.value *= sum;
}

GiNaC::ex ProductSymbols::in_place_of(const PlacedField& x, const FieldPolynomial& form) {
  const bool conjugated = x.field.anti;
  Renaming renaming;
  for (std::size_t k = 0; k < x.indices.size(); ++k) {
    renaming[formal_index(0, k, x.indices[k].range)] = x.indices[k];
  }
  GiNaC::ex sum = 0;
  for (const auto& [monomial, c] : form) {
    const Chirality hand = conjugated ? opposite(monomial.chirality) : monomial.chirality;
    if (hand != Chirality::none && hand != x.hand) {
      continue;
    }
    GiNaC::ex term = GiNaC::pow(order(), monomial.order);
    if (const FieldFactor* factor = only_factor(monomial)) {
      const Field y = conjugated ? lagrangian_.fields.conjugate(factor->field) : factor->field;
      term *= placed_with_new_labels({y, x.position, {}, x.hand}, monomial.ket ? ket_position : 0,
                                     renaming);
    }
    sum += term * coefficient(conjugated ? lagrangian_.parameters.conjugate(c) : c, renaming);
  }
  return sum;
}

GiNaC::ex ProductSymbols::substitute_fields(const GiNaC::ex& expr, Rule<PlacedField> rule) {
  GiNaC::exmap images;
  for (const std::size_t number : symbols_.symbols_in(expr)) {
    if (const auto image = fields_.contains(number) ? rule(fields_[number]) : std::nullopt) {
      images[symbols_[number]] = *image;
    }
  }
  return expr.subs(images, GiNaC::subs_options::no_pattern);
}

GiNaC::ex ProductSymbols::substitute_atoms(const GiNaC::ex& expr, Rule<Atom> rule) {
  GiNaC::exmap images;
  for (const std::size_t number : symbols_.symbols_in(expr)) {
    const Expr& meaning = symbols_.meaning(number);
    // A symbol that means no atom is a field, a sum over a label, or else a denominator.
    const Atom denominator{.kind = AtomKind::function, .name = "sum", .argument = meaning};
    const std::optional<AtomId> id = meaning.to_atom();
    if (const auto image = meaning == 1 ? std::nullopt : rule(id ? atom(*id) : denominator)) {
      images[symbols_[number]] = *image;
    }
  }
  return expr.subs(images, GiNaC::subs_options::no_pattern);
}

GiNaC::ex ProductSymbols::product_of(const Content& content) {
  GiNaC::ex product = GiNaC::pow(order(), content.order);
  for (const PlacedField& placed : content.fields) {
    product *= field(placed);
  }
  for (const Index label : content.summed) {
    product *= sum_over(label);
  }
  return product;
}

std::map<ProductSymbols::Content, Expr> ProductSymbols::collect(const GiNaC::ex& expr) {
  std::map<Content, Expr> collected;
  for (const GinacMonomial& monomial : symbols_.monomials(expr)) {
    Content content;
    std::set<Index> summed;
    for (const auto& [number, exponent] : monomial.powers) {
      if (number == order_) {
        content.order = exponent;
      } else if (fields_.contains(number)) {
        content.fields.push_back(fields_[number]);
      } else if (sums_.contains(number)) {
        ensure(exponent == 1, "no label is summed twice");
        summed.insert(sums_[number]);
      }
    }
    std::ranges::sort(content.fields, {}, &PlacedField::position);
    for (const PlacedField& placed : content.fields) {
      std::ranges::copy_if(placed.indices, std::back_inserter(content.summed),
                           [&](Index label) { return summed.erase(label) != 0; });
    }
    Expr value = symbols_.from_monomial(monomial);
    for (const Index label : summed) {
      value = nlgf::sum_over(value, label);
    }
    collected[content] += value;
  }
  return collected;
}

} // namespace nlgf
