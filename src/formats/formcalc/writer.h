#pragma once

#include "formats/feynarts/names.h"

namespace nlgf {

struct FormCalcFiles {
  /// Names and bytes of MODEL.F, MODEL.Fh and MODEL.ch. FormCalc's SetupCodeDir takes them from
  /// drivers/models.
  std::vector<std::pair<std::string, std::string>> files;
  /// What the user should know, such as an input without a value.
  std::vector<std::string> notes;
};

/// The Fortran that declares and initialises the parameters of a model for FormCalc's drivers.
/// `table` is the one given to `write_feynarts`, with its switches not applied. `model` is the name
/// of the .mod file without directory and extension. Throws `ErrorAtName`.
FormCalcFiles write_formcalc(const VertexTable& table, const feynarts::Names& names,
                             const std::string& model);

} // namespace nlgf
