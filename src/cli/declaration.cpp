#include "nlgf/cli/declaration.h"

#include "nlgf/base/limits.h"
#include "nlgf/syntax/source.h"

#include <algorithm>
#include <set>
#include <unistd.h>

namespace nlgf::cli {
namespace {

/// Reads words, not statements, so that it serves every format.
class DeclarationSearch {
public:
  DeclarationSearch(const std::string& name, const std::vector<std::string>& directories)
      : name_(name), directories_(directories) {}

  void search(const std::shared_ptr<const Source>& source) {
    const std::string_view text = source->text;
    std::string_view keyword;
    int depth = 0;
    // A name is declared right after the keyword, or after a comma outside all brackets.
    bool declares = false;
    for (std::size_t k = 0, end = 0; k < text.size() && !declared.source; k = end) {
      end = end_of_token(text, k);
      const std::string_view token = text.substr(k, end - k);
      if (token[0] == '#' || token[0] == ' ' || token[0] == '\t' || token[0] == '\n') {
        continue;
      }
      if (token == name_ || token == '"' + name_ + '"') {
        const Place place{source, k, token.size()};
        first = first.source ? first : place;
        declared = declares && keyword != "term" && keyword != "gaugefix" ? place : declared;
      }
      if (keyword == "include" && token[0] == '"') {
        search_included(source->name, std::string(token.substr(1, token.size() - 2)));
      }
      const std::size_t before = k == 0 ? std::string::npos : text.find_last_not_of(" \t", k - 1);
      const bool starts = depth == 0 && !declares && is_letter(character_at(text, k).code) &&
                          (before == std::string::npos || text[before] == '\n');
      keyword = starts ? token : keyword;
      depth += token.find_first_of("([{") == 0 ? 1 : token.find_first_of(")]}") == 0 ? -1 : 0;
      declares = starts || (token == "," && depth == 0);
    }
  }

  Place declared;
  Place first;

private:
  static std::size_t end_of_token(std::string_view text, std::size_t begin) {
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

  void search_included(const std::string& from, const std::string& file) {
    std::vector<std::string> paths{
        file.starts_with('/') ? file : from.substr(0, from.rfind('/') + 1) + file};
    for (const std::string& directory : directories_) {
      paths.push_back(directory + "/" + file);
    }
    // A file that includes its own name means the bundled one.
    for (const std::string& path : paths) {
      if (path != from && path != "-" && access(path.c_str(), R_OK) == 0) {
        if (seen_.size() < limits::nesting && seen_.insert(path).second) {
          search(read_source(path));
        }
        return;
      }
    }
  }

  const std::string& name_;
  const std::vector<std::string>& directories_;
  std::set<std::string> seen_;
};

} // namespace

Place place_of_declaration(const std::shared_ptr<const Source>& source, const std::string& name,
                           const std::vector<std::string>& include_directories) {
  DeclarationSearch search(name, include_directories);
  search.search(source);
  return search.declared.source ? search.declared : search.first;
}

} // namespace nlgf::cli
