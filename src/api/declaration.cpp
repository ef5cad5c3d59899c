#include "api/declaration.h"

#include "base/source.h"
#include "language/model_file.h"

#include <algorithm>
#include <set>

namespace nlgf {
namespace {

/// The end of a comment, a string, a word or any other character.
std::size_t end_of_token(std::string_view text, std::size_t begin) {
  if (text[begin] == '#' || text[begin] == '"') {
    const std::size_t last = text.find_first_of(text[begin] == '#' ? "\n" : "\"\n", begin + 1);
    return std::min(last, text.size() - 1) + 1;
  }
  std::size_t end = begin;
  for (Character c = character_at(text, end);
       is_letter(c.code) || c.code == '_' || (c.code >= '0' && c.code <= '9');
       c = character_at(text, end)) {
    end += c.bytes;
  }
  return std::max(end, begin + 1);
}

/// Reads words, not statements, so that it serves every format. A word outside all brackets is
/// more likely to be declared there.
Place place_of_word(const std::shared_ptr<const Source>& source, const std::string& name) {
  const std::string_view text = source->text;
  const std::string quoted = '"' + name + '"';
  Place first;
  int depth = 0;
  for (std::size_t k = 0, end = 0; k < text.size(); k = end) {
    end = end_of_token(text, k);
    const std::string_view token = text.substr(k, end - k);
    if (token == name && depth == 0) {
      return {source, k, token.size()};
    }
    if ((token == name || token == quoted) && !first.source) {
      first = {source, k, token.size()};
    }
    depth += token.find_first_of("([{") == 0 ? 1 : token.find_first_of(")]}") == 0 ? -1 : 0;
  }
  return first;
}

} // namespace

Place place_of_declaration(const std::shared_ptr<const Source>& source, const std::string& name,
                           const LoadOptions& options) {
  if (input_format(*source) == InputFormat::lagrangian) {
    const ModelFile file(source, compile_options(options).include_directories);
    if (const Declaration* declaration = file.find(name)) {
      return declaration->head().place;
    }
    for (const Declaration* declaration : file.all({"index", "restriction"})) {
      if (declaration->name == name) {
        return declaration->head().place;
      }
    }
    // The name of a `number` stands beside a particle, in whichever file.
    std::set<const Source*> searched;
    for (const Declaration* declaration : file.all({"vector", "scalar", "fermion"})) {
      const std::shared_ptr<const Source>& other = declaration->head().place.source;
      if (searched.insert(other.get()).second) {
        if (Place place = place_of_word(other, name); place.source) {
          return place;
        }
      }
    }
  }
  return place_of_word(source, name);
}

} // namespace nlgf
