#pragma once

#include "print/listing.h"

namespace nlgf {

/// The vertex of --vertex "Wp Wm A". A name may be that of a flavour, such as "e~" or "l[2]". Its
/// coupling is zero if the table has no such vertex.
ChosenVertex choose_vertex(const VertexTable& table, const std::string& names);

/// Drops the vertices that were not chosen.
void keep_chosen(VertexTable& table, const std::vector<ChosenVertex>& chosen);

} // namespace nlgf
