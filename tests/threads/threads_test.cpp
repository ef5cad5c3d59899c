// CI runs this under ThreadSanitizer too.

#include "nlgf/model.h"
#include "support/catch.h"
#include "support/paths.h"

#include <future>
#include <ginac/ginac.h>

namespace nlgf::test {
namespace {

/// Something of each kind that the library does, as text.
std::string work_on(const std::string& name, const std::string& expander) {
  const std::string path = source_path("models/" + name);
  std::string text = generate({.model = path, .format = "ufo"}).files.back().text;
  const Model model(path, {.expander = expander});
  text += std::to_string(model.squared_amplitude("A A -> Wp Wm", 500, 0.3));
  text +=
      verify(path, {}, 0, {"e~ e -> Wp Wm"}).text + diff(path, source_path("models/sm.lag")).text;
  const auto lock = lock_ginac();
  text += std::to_string(model.squared_amplitude("h -> Wp Wm").expand().nops());
  return text + std::to_string(model.rule("Wp Wm A").value().tree.expand().nops());
}

TEST_CASE("two threads on different models get what one thread does") {
  auto first = std::async(std::launch::async, work_on, "sm-nlg.lag", "ginac");
  auto second = std::async(std::launch::async, work_on, "thdm.lag", "packed");
  const std::array results{first.get(), second.get()};
  CHECK(results[0] == work_on("sm-nlg.lag", "ginac"));
  CHECK(results[1] == work_on("thdm.lag", "packed"));
}

} // namespace

} // namespace nlgf::test
