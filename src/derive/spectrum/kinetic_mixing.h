#pragma once

#include "derive/spectrum/quadratic_form.h"

namespace nlgf {

/// Whether a term is a product of the gauge fields of two groups, and nothing else.
bool has_kinetic_mixing(const Lagrangian& lagrangian);

/// Adds a mix for the real gauge bosons that such terms join, unless the file has one, and has
/// their gauge fixing follow. Returns a warning for each mix.
std::vector<Warning> mix_gauge_bosons(const QuadraticForm& form, SpectrumFormulas& formulas);

} // namespace nlgf
