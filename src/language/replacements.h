#pragma once

#include "language/model_file.h"

namespace nlgf {

/// A note for each declaration that seems to replace another by accident.
std::vector<std::string> replacement_notes(const ModelFile& file);

/// What the first file replaces in the file of `fault`, as a hint; empty if nothing.
std::string replacement_hint(const ModelFile& file, const Place& fault);

} // namespace nlgf
