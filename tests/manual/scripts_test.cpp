#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

namespace nlgf::test {

TEST_CASE("the check of the folders finds a forbidden include, and an empty tree") {
  const Sandbox sandbox;
  const std::string check = "python3 '" + source_path("scripts/check-folders") + "' .";
  CHECK(sandbox.shell(check).exit_code == 2);
  REQUIRE(sandbox.shell("mkdir -p src/table").exit_code == 0);
  sandbox.write("src/table/a.cpp", "#include \"base/error.h\"\n");
  CHECK(sandbox.shell(check).exit_code == 0);
  sandbox.write("src/table/a.cpp", "#include \"language/reader.h\"\n");
  const Outcome outcome = sandbox.shell(check);
  CHECK(outcome.exit_code == 1);
  CHECK(contains(outcome.out, "a.cpp:1: 'table' may not use 'language'"));
}

} // namespace nlgf::test
