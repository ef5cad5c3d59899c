#pragma once

#include <string>

namespace nlgf::ufo {

/// The name that MadGraph gives to a PDG code on import, such as "w-" for -24; else empty.
std::string madgraph_name(int pdg);

} // namespace nlgf::ufo
