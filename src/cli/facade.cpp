#include "nlgf/nlgf.h"

#include "nlgf/base/strings.h"
#include "nlgf/cli/render.h"

#include <algorithm>

namespace nlgf {

Generated generate(const Request& request) {
  try {
    if (std::ranges::count(cli::format_names(), request.format) == 0) {
      throw Error("unknown format '" + request.format + "'", {},
                  "choose one of " + joined(cli::format_names(), ", "));
    }
    cli::RenderRequest inner{.model = request.model, .vertices = request.vertices};
    inner.format = cli::output_format(request.format, "");
    inner.output = "model" + cli::usual_extension(inner.format);
    inner.load.set = request.set;
    inner.load.with = request.with;
    inner.load.no_counterterms = !request.counterterms;
    inner.load.model_directories = request.model_directories;
    Generated generated;
    inner.load.notes = &generated.notes;
    cli::Rendering rendering = cli::render(inner);
    std::ranges::move(rendering.notes, std::back_inserter(generated.notes));
    for (cli::OutputFile& file : rendering.files) {
      generated.files.push_back({std::move(file.path), std::move(file.bytes)});
    }
    return generated;
  } catch (const Error& error) {
    throw std::runtime_error(error.render());
  }
}

} // namespace nlgf
