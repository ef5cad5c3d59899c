#include "api/feynarts_files.h"

#include "formats/feynarts/writer.h"
#include "formats/formcalc/writer.h"

#include <algorithm>
#include <array>

namespace nlgf {
namespace {

/// Scripts ask for these by name, and leave the generic model at its default.
constexpr auto stock_models =
    std::to_array<std::string_view>({"SMQCD", "THDM", "THDMQCD", "MSSM", "MSSMQCD"});

struct PathParts {
  explicit PathParts(const std::string& path)
      : directory(path.substr(0, path.rfind('/') + 1)), name(path.substr(directory.size())),
        stem(name.substr(0, name.size() - extension_of(name).size())) {}

  /// With its "/", or empty.
  std::string directory;
  std::string name;
  std::string stem;
};

/// What becomes of scripts that use FeynArts' default generic model; empty if nothing special.
std::string note_on_default_generic(const std::string& classes, const OutputFile& generic,
                                    GenericBasis basis) {
  const PathParts model(classes);
  if (PathParts(generic.path).name == "Lorentz.gen") {
    return (model.name == "SM.mod"
                ? classes + " and " + generic.path + " hide FeynArts' own files of these names"
                : generic.path + " hides FeynArts' own file of this name") +
           " when FeynArts is loaded in their directory" +
           (basis == GenericBasis::lorentz ? "" : "; its other models will not load there");
  }
  if (std::ranges::count(stock_models, model.stem) == 0) {
    return "";
  }
  const std::optional<std::string> local = existing_bytes(model.directory + "Lorentz.gen");
  if (local ? *local == generic.bytes : basis == GenericBasis::lorentz) {
    return "";
  }
  return "scripts need GenericModel -> \"" + PathParts(generic.path).stem + "\" for " + classes +
         ", unless the Lorentz.gen beside it equals " + generic.path +
         "; --generic Lorentz.gen writes that, and so does an SM.mod in the same gauge";
}

} // namespace

std::string formcalc_directory(const std::string& classes) {
  return PathParts(classes).directory + "drivers/models/";
}

void render_feynarts(const RenderRequest& request, std::string generic, Rendering& rendering) {
  const VertexTable& table = *rendering.table;
  const PathParts model(request.output);
  FeynArtsFiles files = write_feynarts(
      table, {request.feynarts_3_2 ? FeynArtsDialect::version_3_2 : FeynArtsDialect::current,
              switches_on(request.load), request.feyncalc});
  rendering.notes = std::move(files.notes);
  if (generic.empty() && request.output != "-") {
    generic = model.directory + (model.stem == "SM" ? "Lorentz" : model.stem) + ".gen";
  }
  if (generic == request.output || same_file(generic, request.output)) {
    throw Error("'" + generic + "' cannot be both the classes file and the generic file", {},
                "give -o the .mod file");
  }
  rendering.files.push_back({request.output, std::move(files.classes)});
  if (generic.empty()) {
    rendering.notes.emplace_back("this is the classes file; --generic FILE writes the other one");
    return;
  }
  rendering.files.push_back({generic, std::move(files.generic)});
  if (std::string note = note_on_default_generic(request.output, rendering.files[1], files.basis);
      !note.empty()) {
    rendering.notes.push_back(std::move(note));
  }
  if (request.formcalc) {
    FormCalcFiles fortran = write_formcalc(table, feynarts::Names(table), model.stem);
    for (auto& [name, text] : fortran.files) {
      rendering.files.push_back({formcalc_directory(request.output) + name, std::move(text)});
    }
    std::ranges::move(fortran.notes, std::back_inserter(rendering.notes));
  }
}

} // namespace nlgf
