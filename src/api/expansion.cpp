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
  std::vector<Expr*> coefficients;
  for (WrittenPolynomial* polynomial : polynomials) {
    for (auto& [monomial, coefficient] : *polynomial) {
      coefficients.push_back(&coefficient);
    }
  }
  for (SpectrumStep& step : expansion.spectrum_steps) {
    for (SpectrumStep::Entry& entry : step.entries) {
      coefficients.push_back(&entry.value);
    }
  }
  VertexTable table{.parameters = expansion.parameters, .spectrum = expansion.spectrum};
  table.spectrum.particles.emplace_back();
  for (const Expr* coefficient : coefficients) {
    table.spectrum.particles.back().widths.push_back(*coefficient);
  }
  apply_load_options(table, options);
  expansion.parameters = table.parameters;
  Simplifier simplifier(expansion.parameters);
  auto changed = table.spectrum.particles.back().widths.begin();
  for (Expr* coefficient : coefficients) {
    if (*changed != *coefficient) {
      *coefficient = simplifier.simplify(*changed);
    }
    ++changed;
  }
  for (WrittenPolynomial* polynomial : polynomials) {
    std::erase_if(*polynomial, [](const auto& term) { return term.second.is_zero(); });
  }
  for (Particle& particle : expansion.spectrum.particles) {
    if (const std::optional<Field> own = table.spectrum.find(particle.name)) {
      particle.mass = table.spectrum[*own].mass;
    }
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
