#include "nlgf/expand/field_map.h"

#include <algorithm>

namespace nlgf {
namespace {

/// The set of formal indices that stands in for those of the factor at `position`.
int stand_in_set(std::size_t position) { return static_cast<int>(position) + 8; }

/// The monomial with each contraction cut into two equal open labels.
FieldMonomial with_contractions_open(FieldMonomial monomial) {
  for_each_lorentz(monomial, [](LorentzLabel& label) {
    label = static_cast<LorentzLabel>(label < first_open_label ? label + first_reserved_lorentz
                                                               : label);
  });
  return monomial;
}

/// Adds up equal monomials, where that saves more than it costs.
void merge_if_many(std::vector<FieldTerm>& terms) {
  constexpr std::size_t many = 20;
  if (terms.size() > many) {
    FieldPolynomial merged;
    for (auto& [monomial, coefficient] : terms) {
      add_term(merged, std::move(monomial), std::move(coefficient));
    }
    terms.assign(merged.begin(), merged.end());
  }
}

} // namespace

Indices formal_indices(Field field, const Spectrum& spectrum, int set) {
  Indices indices = spectrum.leg_indices(field, static_cast<std::size_t>(set));
  for (Index& index : indices) {
    index = Index::named(first_formal_label + index.id, index.range);
  }
  return indices;
}

const FieldPolynomial* FieldMap::image(Field field) {
  auto known = images_.find(field);
  if (known == images_.end()) {
    std::optional<FieldPolynomial> value;
    if (!field.anti || conjugates_ == Conjugates::separate ||
        algebra_->spectrum()[field].kind == ParticleKind::ghost) {
      value = rule_(field);
    } else if (const FieldPolynomial* own = image({field.particle})) {
      value = algebra_->conjugate(*own);
    }
    known = images_.emplace(field, std::move(value)).first;
  }
  return known->second ? &*known->second : nullptr;
}

bool FieldMap::maps(const FieldFactor& factor, std::size_t position) {
  return image(position == bra_position ? algebra_->spectrum().conjugate(factor.field)
                                        : factor.field) != nullptr;
}

const FieldPolynomial& FieldMap::image(const FieldFactor& factor, std::size_t position) {
  const Spectrum& spectrum = algebra_->spectrum();
  const bool anywhere = position < limits::legs && spectrum[factor.field].indices.empty();
  const std::pair key(factor, anywhere ? 0 : position);
  if (const auto known = placed_images_.find(key); known != placed_images_.end()) {
    return known->second;
  }
  FieldPolynomial value = position == bra_position
                              ? algebra_->adjoint(*image(spectrum.conjugate(factor.field)))
                              : *image(factor.field);
  value = relabelled(std::move(value), formal_indices(factor.field, spectrum),
                     formal_indices(factor.field, spectrum, stand_in_set(position)));
  if (factor.lorentz != 0) {
    value = algebra_->with_open_lorentz(
        value, [&](LorentzLabel old) { return old == formal_lorentz ? factor.lorentz : old; });
  }
  for (const LorentzLabel label : factor.derivatives) {
    value = algebra_->derivative(value, label);
  }
  return placed_images_[key] = std::move(value);
}

FieldTerm FieldMap::rest_of(const FieldMonomial& opened, const Expr& coefficient,
                            const std::function<bool(std::size_t)>& taken) const {
  FieldMonomial rest = opened;
  std::array<std::size_t, ket_position + 1> new_position{};
  new_position[bra_position] = bra_position;
  new_position[ket_position] = ket_position;
  rest.factors.clear();
  for (std::size_t k = 0; k < opened.factors.size(); ++k) {
    new_position[k] = rest.factors.size();
    if (!taken(k)) {
      rest.factors.push_back(opened.factors[k]);
    }
  }
  rest.bra = rest.bra && !taken(bra_position) ? rest.bra : std::nullopt;
  rest.ket = rest.ket && !taken(ket_position) ? rest.ket : std::nullopt;
  return {std::move(rest), relabel(coefficient, [&](Index index) {
            if (index.role != Index::Role::leg) {
              return index;
            }
            const std::size_t old = index.position();
            const Index moved = Index::leg(taken(old) ? static_cast<std::size_t>(stand_in_set(old))
                                                      : new_position[old],
                                           index.slot(), index.range);
            return taken(old) ? Index::named(first_formal_label + moved.id, index.range) : moved;
          })};
}

Expr FieldMap::closed(Expr coefficient, Field field, std::size_t position) const {
  for (const Index index : formal_indices(field, algebra_->spectrum(), stand_in_set(position))) {
    coefficient = sum_over(coefficient, index);
  }
  return coefficient;
}

FieldPolynomial FieldMap::substitute(const FieldPolynomial& polynomial) {
  const Spectrum& spectrum = algebra_->spectrum();
  FieldPolynomial result;
  std::vector<FieldTerm> terms;
  std::vector<FieldTerm> next;
  for (const auto& [monomial, coefficient] : polynomial) {
    const FieldMonomial opened = with_contractions_open(monomial);
    std::vector<std::pair<const FieldFactor*, std::size_t>> replaced;
    std::array<bool, ket_position + 1> taken{};
    for_each_factor(opened, [&](const FieldFactor& factor, std::size_t position) {
      if (maps(factor, position)) {
        replaced.emplace_back(&factor, position);
        taken.at(position) = true;
      }
    });
    if (replaced.empty()) {
      add_term(result, monomial, coefficient);
      continue;
    }
    terms = {rest_of(opened, coefficient, [&](std::size_t k) { return taken.at(k); })};
    // Images are put in from the left, so the last goes first. Each passes the ghosts that stay.
    bool odd = false;
    for (auto factor = replaced.rbegin(); factor != replaced.rend(); ++factor) {
      const auto [old, position] = *factor;
      for (std::size_t k = 0; k < position && spectrum[old->field].kind == ParticleKind::ghost;
           ++k) {
        odd = odd != !taken.at(k);
      }
      const FieldPolynomial& replacement = image(*old, position);
      if (terms.size() * replacement.size() > limits::terms) {
        throw Error("this expands to more than " + std::to_string(limits::terms) + " terms");
      }
      next.clear();
      for (const auto& [rest, x] : terms) {
        for (const auto& [part, y] : replacement) {
          if (auto term = algebra_->product(part, y, rest, x, position == ket_position)) {
            term->second = closed(std::move(term->second), old->field, position);
            next.push_back(std::move(*term));
          }
        }
      }
      terms.swap(next);
      merge_if_many(terms);
    }
    for (auto& [term, value] : terms) {
      add_term(result, std::move(term), odd ? -value : std::move(value));
    }
  }
  return result;
}

FieldPolynomial FieldMap::derive(const FieldPolynomial& polynomial) {
  FieldPolynomial result;
  for (const auto& term : polynomial) {
    const FieldMonomial opened = with_contractions_open(term.first);
    for_each_factor(opened, [&](const FieldFactor& factor, std::size_t position) {
      if (!maps(factor, position)) {
        return;
      }
      const auto [rest, x] =
          rest_of(opened, term.second, [&](std::size_t k) { return k == position; });
      // Ghosts stand first, so this one passes `position` others on its way to the front.
      const bool odd =
          algebra_->spectrum()[factor.field].kind == ParticleKind::ghost && position % 2 != 0;
      for (const auto& [part, y] : image(factor, position)) {
        if (auto product = algebra_->product(part, y, rest, x, position == ket_position)) {
          Expr value = closed(std::move(product->second), factor.field, position);
          add_term(result, std::move(product->first), odd ? -value : std::move(value));
        }
      }
    });
  }
  return result;
}

} // namespace nlgf
