#include "formats/feynarts/reader/add_ons.h"

#include "formats/feynarts/reader/feynarts_functions.h"
#include "wolfram/parser.h"

namespace nlgf::wolfram {
namespace {

/// Whether the first statement that names `list`, or loads a file, is `list = f[list]`.
bool changes_undefined_list(const std::shared_ptr<const Source>& source, std::string_view list) {
  Heap heap;
  for (const Value statement : parse(heap, source)) {
    for (const char* loader : {"LoadModel", "ReadModel", "LoadGenericModel", "ReadGenericModel"}) {
      if (contains_symbol(statement, loader)) {
        return false;
      }
    }
    if (contains_symbol(statement, list)) {
      const Value first = statement->is("CompoundExpression") ? statement->args[0] : statement;
      return first->is("Set", 2) && first->args[0]->is_symbol(list) &&
             contains_symbol(first->args[1], list);
    }
  }
  return false;
}

} // namespace

void run_base_of_add_on(Interpreter& interpreter, const std::shared_ptr<const Source>& source,
                        std::string_view list, const ModelFileOptions& options) {
  const std::string name = source->name.substr(source->name.rfind('/') + 1);
  const std::size_t dot = name.rfind('.');
  for (std::size_t start = 1; options.open && dot != std::string::npos && start < dot; ++start) {
    const auto base = options.open(name.substr(start));
    if (!base) {
      continue;
    }
    if (changes_undefined_list(source, list)) {
      if (options.note) {
        options.note(source->name + " is an add-on, and is read after " + name.substr(start));
      }
      run_file(interpreter, base);
    }
    return;
  }
}

} // namespace nlgf::wolfram
