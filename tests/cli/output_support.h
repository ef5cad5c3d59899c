#pragma once

#include "support/catch.h"
#include "support/sandbox.h"

namespace nlgf::test {

/// All that nlgf-rules prints for these arguments. It must end with this exit code.
inline std::string output_of(const Sandbox& sandbox, const std::string& arguments,
                             int exit_code = 0) {
  const Outcome outcome = sandbox.shell("nlgf-rules " + arguments);
  INFO(arguments << "\n" << outcome.out << outcome.err);
  REQUIRE(outcome.exit_code == exit_code);
  return outcome.out + outcome.err;
}

} // namespace nlgf::test
