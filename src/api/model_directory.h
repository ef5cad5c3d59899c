#pragma once

// What becomes of each file when a UFO model is written over another.

#include "api/paths.h"

#include <filesystem>
#include <vector>

namespace nlgf {

struct DirectoryPlan {
  std::vector<const OutputFile*> written;
  /// The entries of the old directory that go into the new one.
  std::vector<std::filesystem::path> kept;
  std::vector<std::string> notes;
};

/// Throws if the user's work would be lost without `force`, or if the directory is not a model.
DirectoryPlan plan_model_directory(const std::string& path, const std::vector<OutputFile>& files,
                                   bool force);

} // namespace nlgf
