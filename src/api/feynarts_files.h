#pragma once

#include "api/render.h"

namespace nlgf {

/// Adds the .mod file of `rendering.table`, then its .gen, then any Fortran for FormCalc.
/// `generic` is the path of the .gen, or empty for the usual one.
void render_feynarts(const RenderRequest& request, std::string generic, Rendering& rendering);

/// Where FormCalc's SetupCodeDir looks for the Fortran of the model in the file `classes`.
std::string formcalc_directory(const std::string& classes);

} // namespace nlgf
