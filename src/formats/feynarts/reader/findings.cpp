#include "formats/feynarts/reader/findings.h"

#include "base/strings.h"

#include <algorithm>

namespace nlgf::wolfram {

void Findings::add(Finding::Kind kind, const Place& place, const std::string& message) {
  const Finding finding{kind, on_one_line(place.to_string() + ": " + message)};
  if (std::ranges::count(all_, finding) != 0) {
    return;
  }
  all_.push_back(finding);
  if (warn_) {
    warn_({on_one_line(message), place,
           kind == Finding::Kind::fault ? "the result here is that of the vertices as written"
                                        : "the result here leaves this out"});
  }
}

} // namespace nlgf::wolfram
