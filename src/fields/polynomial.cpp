#include "fields/polynomial.h"

#include "base/hash.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr std::size_t most_unindexed_terms = 8;

std::uint64_t hash_of(const FieldMonomial& monomial) {
  std::uint64_t hash = monomial.order * 4U + static_cast<unsigned>(monomial.chirality);
  const auto mix = [&](std::uint64_t value) { hash = hash * 0x9e3779b97f4a7c15ULL + value; };
  for_each_factor(monomial, [&](const FieldFactor& factor, std::size_t) {
    mix(factor.field.particle * 512U + (factor.field.anti ? 256U : 0U) + factor.lorentz);
    for (const LorentzLabel label : factor.derivatives) {
      mix(label);
    }
  });
  std::ranges::for_each(monomial.gammas, mix);
  std::ranges::for_each(monomial.epsilons, mix);
  for (const auto& bilinear : monomial.bilinears) {
    std::ranges::for_each(bilinear.gammas, mix);
    mix(static_cast<std::uint64_t>(bilinear.chirality));
  }
  return hash_combine(hash, 0);
}

} // namespace

void FieldPolynomial::add(const FieldMonomial& monomial, const Expr& coefficient) {
  if (coefficient.is_zero()) {
    return;
  }
  std::size_t position = 0;
  if (positions_.empty() && size() < most_unindexed_terms) {
    while (position < size() && terms_[position].first != monomial) {
      ++position;
    }
  } else {
    for (std::uint32_t k = positions_.size(); k < size(); ++k) {
      positions_.add(hash_of(terms_[k].first), k);
    }
    position = positions_.find_or_add(
        hash_of(monomial), [&](std::uint32_t known) { return terms_[known].first == monomial; },
        [&] { return positions_.size(); });
  }
  if (position == size()) {
    terms_.emplace_back(monomial, coefficient);
    expect_few_terms(size());
  } else if ((terms_[position].second += coefficient).is_zero()) {
    remove(position);
  }
}

void FieldPolynomial::remove(std::size_t position) {
  const auto place = static_cast<std::uint32_t>(position);
  if (!positions_.empty()) {
    positions_.remove(hash_of(terms_[place].first), place);
    if (positions_.size() != place) {
      positions_.renumber(hash_of(terms_.back().first), positions_.size(), place);
    }
  }
  terms_[place] = std::move(terms_.back());
  terms_.pop_back();
}

void FieldPolynomial::erase_if(FunctionRef<bool(const FieldTerm&)> test) {
  if (std::erase_if(terms_, test) != 0) {
    positions_ = {};
  }
}

void FieldPolynomial::transform(FunctionRef<Expr(const Expr&)> change) {
  bool has_zero = false;
  for (auto& [monomial, coefficient] : terms_) {
    coefficient = change(coefficient);
    has_zero = has_zero || coefficient.is_zero();
  }
  if (has_zero) {
    erase_if([](const FieldTerm& term) { return term.second.is_zero(); });
  }
}

FieldPolynomial& FieldPolynomial::operator+=(FieldPolynomial added) {
  if (size() < added.size()) {
    std::swap(*this, added);
  }
  for (const auto& [monomial, coefficient] : added.terms_) {
    add(monomial, coefficient);
  }
  return *this;
}

FieldPolynomial operator-(FieldPolynomial polynomial) {
  for (auto& [monomial, coefficient] : polynomial.terms_) {
    coefficient.negate();
  }
  return polynomial;
}

FieldPolynomial operator*(const Expr& factor, FieldPolynomial polynomial) {
  polynomial.transform([&](const Expr& old) { return factor * old; });
  return polynomial;
}

} // namespace nlgf
