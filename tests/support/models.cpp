#include "support/models.h"

#include "support/paths.h"

#include "base/source.h"
#include "check/diff/compare.h"
#include "formats/vtx/reader.h"
#include "formats/vtx/writer.h"

namespace nlgf::test {

CompileOptions with_bundled_models(int counterterm_order) {
  return {.counterterm_order = counterterm_order, .include_directories = {source_path("models")}};
}

std::shared_ptr<const Source> model_source(const std::string& text) {
  return make_source("model.lag", text);
}

VertexTable rules_of(const std::string& text, int counterterm_order) {
  return compile(model_source(text), with_bundled_models(counterterm_order));
}

std::string refusal_of(const std::string& text, int counterterm_order) {
  try {
    rules_of(text, counterterm_order);
  } catch (const Error& error) {
    return error.render();
  }
  return "";
}

std::vector<std::string> mismatches(const VertexTable& table, const std::string& expected) {
  VertexTable declarations = table;
  declarations.vertices.clear();
  const VertexTable typed =
      read_vtx(make_source("expected.vtx", write_vtx(declarations) + expected));
  std::vector<std::string> found;
  if (typed.vertices.empty()) {
    found.emplace_back("nothing is expected");
  }
  const Comparison comparison = compare({table}, {typed});
  for (const VertexDifference& difference : comparison.vertices) {
    if (!difference.second.empty()) {
      found.push_back(leg_names(difference.legs, comparison.spectrum));
    }
  }
  return found;
}

} // namespace nlgf::test
