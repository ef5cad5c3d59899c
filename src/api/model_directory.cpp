#include "api/model_directory.h"

#include "base/error.h"
#include "formats/ufo/card.h"

#include <algorithm>
#include <set>

namespace nlgf {
namespace {

/// What Python and MadGraph derive from a model, and would use in place of the new one.
bool is_cache(const std::filesystem::path& entry) {
  return entry.filename() == "__pycache__" || entry.extension() == ".pyc" ||
         entry.extension() == ".pkl";
}

/// "no_b_mass" for the files of that restriction; empty for other files.
std::string restriction_of(const std::string& name) {
  for (const std::string_view start : {"restrict_", "param_", "paramcard_"}) {
    if (name.starts_with(start) && name.ends_with(".dat") && name != "param_card.dat") {
      return name.substr(start.size(),
                         name.size() - start.size() - std::string_view(".dat").size());
    }
  }
  return "";
}

/// The optional files of a UFO model, which would not fit another one.
bool is_part_of_model(const std::string& name) {
  return (name.starts_with("restrict_") && name.ends_with(".dat")) ||
         (name.starts_with("CT_") && name.ends_with(".py")) || name == "decays.py" ||
         name == "form_factors.py" || name == "propagators.py" || name == "running.py";
}

/// A model works with the user's own version of these.
bool is_optional(const std::string& name) {
  return !restriction_of(name).empty() || name == "decays.py" || name == "write_param_card.py" ||
         name == "README";
}

class OldDirectory {
public:
  explicit OldDirectory(std::string path) : path_(std::move(path)) {}

  [[nodiscard]] std::string path_of(const std::string& name) const { return path_ + "/" + name; }
  [[nodiscard]] bool has(const std::string& name) const {
    return std::filesystem::exists(path_of(name));
  }

  /// Whether this program wrote the file and, if it is a card, nobody has edited it since.
  [[nodiscard]] bool is_as_generated(const std::string& name) const {
    if (!is_generated(path_of(name))) {
      return false;
    }
    const std::string text = existing_bytes(path_of(name)).value_or("");
    if (name == "param_card.dat") {
      return ufo::is_unedited_card(text, existing_bytes(path_of("parameters.py")).value_or(""));
    }
    // A user's restriction often starts as a copy of param_card.dat.
    const std::string restriction = restriction_of(name);
    return restriction.empty() || ufo::is_unedited_restriction(text, restriction);
  }

  /// Throws unless this is a model, or empty. Returns whether this program wrote it.
  [[nodiscard]] bool require_model(const std::vector<OutputFile>& files) const {
    if (!std::filesystem::is_directory(path_)) {
      throw Error("'" + path_ + "' exists, and is not a directory", {}, "choose another name");
    }
    std::size_t needed = 0;
    std::size_t present = 0;
    bool ours = false;
    for (const OutputFile& file : files) {
      if (!is_optional(file.path)) {
        ++needed;
        present += has(file.path) ? 1U : 0U;
        ours = ours || is_generated(path_of(file.path));
      }
    }
    if (same_file(path_, ".") ||
        (!ours && 2 * present < needed && !std::filesystem::is_empty(path_))) {
      throw Error("the directory '" + path_ + "' would be replaced, but is in other use", {},
                  "name a directory that is for this output alone");
    }
    return ours;
  }

  void require_unedited(const OutputFile& file) const {
    const std::string path = path_of(file.path);
    require_replaceable(path);
    if (is_generated(path) && !is_as_generated(file.path)) {
      throw Error("'" + path + "' was edited", {},
                  "rename it to keep it, or overwrite it with --force");
    }
  }

private:
  std::string path_;
};

/// The generated files that give way to the user's. A restriction is replaced as a whole, since
/// our defaults would override the values in the user's card.
std::set<std::string> displaced_files(const OldDirectory& old, const std::vector<OutputFile>& files,
                                      std::vector<std::string>& notes) {
  std::set<std::string> displaced;
  for (const OutputFile& file : files) {
    if (!is_optional(file.path) || !old.has(file.path) || old.is_as_generated(file.path)) {
      continue;
    }
    notes.push_back("your '" + old.path_of(file.path) +
                    "' was kept; --force replaces it by the generated one");
    displaced.insert(file.path);
    if (file.path.starts_with("restrict_")) {
      displaced.insert("param_" + restriction_of(file.path) + ".dat");
      displaced.insert("paramcard_" + restriction_of(file.path) + ".dat");
    }
  }
  return displaced;
}

} // namespace

DirectoryPlan plan_model_directory(const std::string& path, const std::vector<OutputFile>& files,
                                   bool force) {
  const OldDirectory old(path);
  const bool exists = std::filesystem::exists(path);
  const bool ours = exists && old.require_model(files);
  DirectoryPlan plan;
  const std::set<std::string> displaced =
      ours && !force ? displaced_files(old, files, plan.notes) : std::set<std::string>();
  for (const OutputFile& file : files) {
    if (!displaced.contains(file.path)) {
      if (!force) {
        old.require_unedited(file);
      }
      plan.written.push_back(&file);
    }
  }
  if (!exists) {
    return plan;
  }
  for (const std::filesystem::directory_entry& item : std::filesystem::directory_iterator(path)) {
    const std::string name = item.path().filename().string();
    const bool replaced = std::ranges::count(plan.written, name, &OutputFile::path) != 0;
    const bool stale =
        ours ? is_optional(name) && old.is_as_generated(name) : is_part_of_model(name);
    if (!replaced && !stale && !is_cache(item.path())) {
      plan.kept.push_back(item.path());
    }
  }
  return plan;
}

} // namespace nlgf
