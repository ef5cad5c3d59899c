#include "api/expansion.h"

#include "algebra/simplifier.h"
#include "api/settings.h"

namespace nlgf {
namespace {

/// --set and --with work on tables, so the coefficients go through one as the widths of a particle.
void apply_to_expansion(Expansion& expansion, const LoadOptions& options) {
  std::vector<WrittenPolynomial*> polynomials{&expansion.lagrangian};
  for (Variation& variation : expansion.variations) {
    polynomials.push_back(&variation.value);
  }
  VertexTable table{.parameters = expansion.parameters, .spectrum = expansion.spectrum};
  table.spectrum.particles.emplace_back();
  for (const WrittenPolynomial* polynomial : polynomials) {
    for (const auto& [monomial, coefficient] : *polynomial) {
      table.spectrum.particles.back().widths.push_back(coefficient);
    }
  }
  apply_load_options(table, options);
  expansion.parameters = table.parameters;
  Simplifier simplifier(expansion.parameters);
  auto changed = table.spectrum.particles.back().widths.begin();
  for (WrittenPolynomial* polynomial : polynomials) {
    for (auto& [monomial, coefficient] : *polynomial) {
      if (*changed != coefficient) {
        coefficient = simplifier.simplify(*changed);
      }
      ++changed;
    }
    std::erase_if(*polynomial, [](const auto& term) { return term.second.is_zero(); });
  }
}

} // namespace

Expansion load_expansion(const std::shared_ptr<const Source>& source, const LoadOptions& options) {
  Expansion expansion;
  derive_for_settings(options, [&](const CompileOptions& chosen) {
    expansion = expand_model(source, chosen);
    return expansion.parameters;
  });
  apply_to_expansion(expansion, options);
  return expansion;
}

} // namespace nlgf
