#pragma once

#include "formats/ufo/parameter_file.h"

namespace nlgf::ufo {

/// The inputs that must keep their defaults: those that a `relation` ties, or that a numerical
/// diagonalisation has used.
std::set<std::string> fixed_parameters(const ParameterTable& parameters);

/// Makes the model reject a card in which a fixed entry has changed, a unitary matrix is no
/// longer unitary, or one of `positive_inputs` is negative. Returns the terms to add to each
/// coupling; see `ParameterFile::require`.
std::string declare_card_checks(ParameterFile& file, const std::set<std::string>& positive_inputs);

} // namespace nlgf::ufo
