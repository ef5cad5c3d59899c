#pragma once

#include "formats/feynarts/reader/findings.h"
#include "formats/feynarts/reader/generic_model.h"

namespace nlgf::wolfram {

/// Reports where a .gen file makes FeynArts build other amplitudes than the table stands for: by
/// its wave functions, its rules, its settings or its definitions. Only the kinds of fields that
/// the table has are looked at.
void check_generic_model(GenericModel& generic, const VertexTable& table, Findings& findings);

/// Reports a generic coupling that the vertices of a diagram would not match, or whose Dirac
/// matrices would not stay in their chain.
void check_generic_coupling(Heap& heap, const GenericCoupling& coupling, Findings& findings);

} // namespace nlgf::wolfram
