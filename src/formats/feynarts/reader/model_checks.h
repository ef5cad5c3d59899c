#pragma once

#include "formats/feynarts/reader/coefficients.h"

namespace nlgf::wolfram {

/// Reports the rules and definitions of a .mod file that act on amplitudes in a way that the table
/// does not show, and those of the .gen file that act on the .mod. `model` and `generic` have run
/// the two files, and `coefficients` has read all couplings.
void check_model_definitions(Interpreter& model, Interpreter& generic,
                             const CoefficientReader& coefficients, Findings& findings);

/// Reports If[ValueQ[$FeynArts], ...] and the like, if its body changes the model. FeynArts runs
/// that body, and the reader does not.
void check_skipped_branch(Heap& heap, Value statement, Findings& findings);

} // namespace nlgf::wolfram
