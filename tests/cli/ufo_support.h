#pragma once

#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

namespace nlgf::test {

/// Writes the directory UFO. Returns the notes.
inline std::string generate_ufo(const Sandbox& sandbox, const std::string& arguments) {
  const Outcome outcome = sandbox.shell("nlgf-rules -o UFO --format ufo " + arguments);
  INFO(arguments << "\n" << outcome.err);
  REQUIRE(outcome.exit_code == 0);
  return outcome.err;
}

/// What a script of this folder prints for the directory UFO.
inline std::string run_on_ufo(const Sandbox& sandbox, const std::string& script,
                              const std::string& arguments) {
  const Outcome outcome =
      sandbox.shell("python3 -B '" + source_path("tests/cli/" + script) + "' UFO " + arguments);
  return outcome.out + outcome.err;
}

/// See ufo_values.py.
inline std::string ufo_value(const Sandbox& sandbox, const std::string& expression,
                             const std::string& card_and_edits = "") {
  return run_on_ufo(sandbox, "ufo_values.py", "\"" + expression + "\" " + card_and_edits);
}

/// The numbers of a Python list.
inline std::vector<double> numbers_in(const std::string& list) {
  INFO(list);
  REQUIRE(list.starts_with('['));
  std::vector<double> numbers;
  for (std::size_t at = 0; at != std::string::npos; at = list.find(',', at + 1)) {
    numbers.push_back(std::stod(list.substr(at + 1)));
  }
  return numbers;
}

} // namespace nlgf::test
