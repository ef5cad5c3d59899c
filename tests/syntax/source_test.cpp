#include "support/catch.h"

#include "base/limits.h"
#include "base/source.h"

using namespace nlgf;
using namespace std::string_literals;

TEST_CASE("text is decoded as people save it") {
  const auto [bytes, text] = GENERATE(table<std::string, std::string>({
      {"\xEF\xBB\xBFx\r\ny\rz", "x\ny\nz"},
      {"\xFF\xFEx\0\r\0\n\0\xB1\x03\x35\xD8\xFC\xDE"s, "x\nα𝛼"},
      {"\xFE\xFF\0x\x03\xB1"s, "xα"},
      {"x\0y\0"s, "xy"},
      {"caf\xE9 \x96 α", "café – α"},
      {"\xED\xA0\x80", "í\u00A0€"},
      {"", ""},
  }));
  CHECK(make_source("f", bytes)->text == text);
}

TEST_CASE("what is no text, or too much of it, is refused") {
  CHECK_THROWS_WITH(make_source("f", "\x7F"
                                     "ELF\0\0"s),
                    Catch::Matchers::Contains("not a text file"));
  CHECK_THROWS_WITH(make_source("f", std::string(limits::file_bytes + 1, ' ')),
                    "f is larger than 16 MB");
  CHECK_THROWS_WITH(read_source("/"), Catch::Matchers::Contains("cannot read '/'"));
}

TEST_CASE("Greek letters are spelt out") {
  CHECK(ascii_name("ξW_Λ2σωΩµ") == "xiW_Lambda2sigmaomegaOmegamu");
}

TEST_CASE("an error shows its line with a caret") {
  const auto source = make_source("m.lag", "one\nα = MWW + 1\x1B\n");
  CHECK(Error("unknown name", {source, 9, 3}, did_you_mean("MWW", {"EL", "MZ", "MW"})).render() ==
        "m.lag:2:5: error: unknown name\n"
        " 2 | α = MWW + 1?\n"
        "   |     ^~~\n"
        "hint: did you mean 'MW'?\n");
  CHECK(Error("bad flag").render() == "nlgf-rules: error: bad flag\n");
  CHECK(Error("far", {make_source("f", std::string(9000, 'x')), 5000}).render().size() < 400);
  CHECK(did_you_mean("gluon", {"EL", "MW"}).empty());
  CHECK(did_you_mean("mw", {"MZ", "MW"}) == "did you mean 'MW'?");
}
