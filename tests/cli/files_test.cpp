#include "support/catch.h"
#include "support/paths.h"
#include "support/sandbox.h"

#include <unistd.h>

namespace nlgf::test {
namespace {

const std::string some_table = "thesis-appendix-b-corrected.vtx";
const std::string small_ufo_table = "parameter g = 1\nscalar s\nvertex s s s = I*g\n";

std::string names_in(const Sandbox& sandbox, const std::string& directory = ".") {
  return sandbox.shell("LC_ALL=C ls -A " + directory + " | xargs").out;
}

} // namespace

TEST_CASE("a foreign file is overwritten only with --force") {
  const Sandbox sandbox;
  sandbox.write("Lorentz.gen", "my own work");
  const Outcome refused = sandbox.run({some_table, "-o", "SM.mod"});
  CHECK(refused.exit_code == 2);
  CHECK(contains(refused.err, "--force"));
  CHECK(sandbox.read("Lorentz.gen") == "my own work");
  CHECK(names_in(sandbox) == "Lorentz.gen\n");
  CHECK(sandbox.run({some_table, "-o", "SM.mod", "--force"}).exit_code == 0);
  CHECK(sandbox.read("Lorentz.gen") != "my own work");
}

TEST_CASE("each format replaces its own file, with the same bytes") {
  const Sandbox sandbox;
  for (const char* name : {"a.mod", "a.txt", "a.vtx", "a.json", "a.tex", "a.html"}) {
    INFO(name);
    REQUIRE(sandbox.run({some_table, "-o", name}).exit_code == 0);
    const std::string first = sandbox.read(name);
    CHECK(sandbox.run({some_table, "-o", name}).exit_code == 0);
    CHECK(sandbox.read(name) == first);
    CHECK(sandbox.run({some_table, "-o", name, "--check"}).exit_code == 0);
    CHECK(sandbox.run({some_table, "-o", name, "--check", "--set", "Galpha=0"}).exit_code == 1);
    CHECK(sandbox.read(name) == first);
  }
}

TEST_CASE("the input is not overwritten") {
  const Sandbox sandbox;
  REQUIRE(sandbox.run({some_table, "-o", "a.vtx"}).exit_code == 0);
  CHECK(contains(sandbox.run({"a.vtx", "-o", "./a.vtx"}).err, "is the input"));
}

TEST_CASE("a write that fails half-way leaves the old files") {
  const Sandbox sandbox;
  sandbox.write("s.vtx", small_ufo_table);
  REQUIRE(sandbox.run({some_table, "-o", "SM.mod"}).exit_code == 0);
  REQUIRE(sandbox.run({"s.vtx", "-o", "UFO", "--format", "ufo"}).exit_code == 0);
  const std::string state = "cat SM.mod Lorentz.gen UFO/*; ls -A . UFO";
  const std::string before = sandbox.shell(state).out;
  // A limit on the size of files fails a write just as a full disk does.
  for (const std::string& arguments : {some_table + " -o SM.mod --set Galpha=0",
                                       std::string("s.vtx -o UFO --format ufo --set g=2")}) {
    const Outcome outcome = sandbox.shell("ulimit -f 2; nlgf-rules " + arguments);
    CHECK(outcome.exit_code == 2);
    CHECK(contains(outcome.err, "cannot write"));
    CHECK(sandbox.shell(state).out == before);
  }
  if (access("/dev/full", W_OK) == 0) {
    const Outcome full = sandbox.shell("nlgf-rules " + some_table + " >/dev/full");
    CHECK(full.exit_code == 2);
    CHECK(contains(full.err, "No space left"));
  }
}

TEST_CASE("a missing or read-only directory is reported") {
  const Sandbox sandbox;
  CHECK(contains(sandbox.run({some_table, "-o", "no/SM.mod"}).err, "create its directory"));
  // The superuser may write anywhere, unless it gives up that right.
  const std::string as_user = geteuid() == 0 ? "setpriv --bounding-set=-dac_override " : "";
  if (sandbox.shell("mkdir locked; chmod a-w locked; " + as_user + "test ! -w locked").exit_code !=
      0) {
    WARN("no directory is read-only for this user");
    return;
  }
  const Outcome outcome = sandbox.shell(as_user + "nlgf-rules " + some_table + " -o locked/SM.mod");
  CHECK(outcome.exit_code == 2);
  CHECK(contains(outcome.err, "Permission denied"));
  CHECK(names_in(sandbox, "locked") == "\n");
}

TEST_CASE("a closed pipe is no error") {
  const Outcome outcome = Sandbox().shell("mkfifo gone; (read _ <gone; nlgf-rules " + some_table +
                                          "; echo $? >&2) | (exec 0<&-; echo >gone)");
  CHECK(outcome.err == "0\n");
}

TEST_CASE("a kill at any time leaves the old file or the new one") {
  const Sandbox sandbox;
  REQUIRE(sandbox.run({some_table, "-o", "old.html"}).exit_code == 0);
  REQUIRE(sandbox.run({some_table, "-o", "new.html", "--set", "Galpha=0"}).exit_code == 0);
  const Outcome outcome =
      sandbox.shell("for delay in $(seq -w 1 30); do cp old.html a.html; nlgf-rules " + some_table +
                    " -o a.html --set Galpha=0 & sleep 0.0$delay; kill -9 $!; wait;"
                    "cmp -s a.html old.html || cmp -s a.html new.html || echo torn; done");
  CHECK(outcome.out.empty());
}

TEST_CASE("paths may hold spaces and accents, and - is standard input") {
  const Sandbox sandbox;
  sandbox.write("mes modèles/a b.vtx", read_file(source_path("models/" + some_table)));
  CHECK(sandbox.run({"mes modèles/a b.vtx", "-o", "mes modèles/é 1.mod"}).exit_code == 0);
  CHECK(sandbox.exists("mes modèles/é 1.gen"));
  CHECK(sandbox.run({"diff", some_table, "mes modèles/é 1.mod"}).exit_code == 0);
  const Outcome piped = sandbox.shell("nlgf-rules - --vertex 'h h h' <'mes modèles/a b.vtx'");
  CHECK(piped.out == "h h h  -3*I*EL*MH^2/(2*MW*SW)\n");
}

TEST_CASE("a symbolic link and the permissions of a file stay") {
  const Sandbox sandbox;
  const Outcome outcome = sandbox.shell(": >real.txt; chmod 640 real.txt; ln -s real.txt a.txt; "
                                        "nlgf-rules " +
                                        some_table + " -o a.txt; test -L a.txt && ls -l real.txt");
  CHECK(outcome.out.starts_with("-rw-r-----"));
  CHECK(contains(sandbox.read("real.txt"), "Propagators"));
}

TEST_CASE("a UFO directory keeps the user's files, and drops stale caches") {
  const Sandbox sandbox;
  sandbox.write("s.vtx", small_ufo_table);
  REQUIRE(sandbox.run({"s.vtx", "-o", "UFO/", "--format", "ufo"}).exit_code == 0);
  sandbox.write("UFO/restrict_mine.dat", "mine");
  sandbox.write("UFO/py3_model.pkl", "stale");
  REQUIRE(sandbox.run({"s.vtx", "-o", "UFO", "--format", "ufo"}).exit_code == 0);
  CHECK(sandbox.read("UFO/restrict_mine.dat") == "mine");
  CHECK_FALSE(sandbox.exists("UFO/py3_model.pkl"));
  sandbox.write("thesis/chapter.tex", "years of work");
  CHECK(sandbox.run({"s.vtx", "-o", "thesis", "--format", "ufo", "--force"}).exit_code == 2);
  CHECK(names_in(sandbox, "thesis") == "chapter.tex\n");
}

TEST_CASE("an edited parameter card is overwritten only with --force") {
  const Sandbox sandbox;
  sandbox.write("s.vtx", small_ufo_table);
  const std::string generate = "nlgf-rules s.vtx -o UFO --format ufo";
  REQUIRE(sandbox.shell(generate).exit_code == 0);
  SECTION("of this version") {}
  SECTION("of version 0.1.0") {
    sandbox.write("UFO/param_card.dat", "# Generated by nlgf-rules 0.1.0.\n\nBlock INPUTS\n"
                                        "  1 1 # g_1\n\nBlock SMINPUTS\n  3 0.118 # aS\n");
  }
  REQUIRE(sandbox.shell("cp -r UFO OLD; " + generate + " --set g=2; rm -r UFO; mv OLD UFO")
              .err.find("error") == std::string::npos);
  REQUIRE(sandbox.shell("sed -i 's/1 1 # g/1 7 # g/' UFO/param_card.dat").exit_code == 0);
  const Outcome refused = sandbox.shell(generate);
  CHECK(refused.exit_code == 2);
  CHECK(contains(refused.err, "'UFO/param_card.dat' was edited"));
  CHECK(contains(sandbox.read("UFO/param_card.dat"), "1 7 # g"));
  CHECK(sandbox.shell(generate + " --force").exit_code == 0);
  CHECK(contains(sandbox.read("UFO/param_card.dat"), "1 1 # g"));
}

TEST_CASE("the user's own restriction and scripts take the place of the generated ones") {
  const Sandbox sandbox;
  const std::string generate = "nlgf-rules sm.lag -o UFO --format ufo";
  REQUIRE(sandbox.shell(generate + " --with CKM").exit_code == 0);
  REQUIRE(sandbox
              .shell("cd UFO; cp param_card.dat restrict_no_masses.dat; "
                     "cp param_card.dat restrict_mine.dat; echo mine >write_param_card.py")
              .exit_code == 0);
  const std::string mine = sandbox.read("UFO/restrict_no_masses.dat");
  const Outcome outcome = sandbox.shell(generate);
  CHECK(outcome.exit_code == 0);
  CHECK(contains(outcome.err, "your 'UFO/restrict_no_masses.dat' was kept"));
  CHECK(sandbox.read("UFO/restrict_no_masses.dat") == mine);
  CHECK(sandbox.read("UFO/restrict_mine.dat") == mine);
  CHECK(sandbox.read("UFO/write_param_card.py") == "mine\n");
  CHECK_FALSE(sandbox.exists("UFO/param_no_masses.dat"));
  CHECK_FALSE(sandbox.exists("UFO/restrict_ckm.dat"));
  CHECK(sandbox.shell(generate + " --force && " + generate + " --check").exit_code == 0);
}

TEST_CASE("--force on another program's UFO model drops only the parts of that model") {
  const Sandbox sandbox;
  sandbox.write("s.vtx", small_ufo_table);
  REQUIRE(sandbox.run({"s.vtx", "-o", "UFO", "--format", "ufo"}).exit_code == 0);
  REQUIRE(sandbox.shell("for file in UFO/*; do echo theirs > $file; done").exit_code == 0);
  sandbox.write("UFO/notes.txt", "mine");
  sandbox.write("UFO/restrict_default.dat", "theirs");
  REQUIRE(sandbox.run({"s.vtx", "-o", "UFO", "--format", "ufo", "--force"}).exit_code == 0);
  CHECK(sandbox.read("UFO/notes.txt") == "mine");
  CHECK_FALSE(sandbox.exists("UFO/restrict_default.dat"));
}

TEST_CASE("bad usage exits with 2, and names the cause") {
  const Sandbox sandbox;
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "no model"},
      {"verfy sm.lag", "did you mean 'verify'"},
      {"sm.lag verify", "try 'nlgf-rules verify sm.lag'"},
      {"diff sm.lag", "the argument B is missing"},
      {"sm.lag -o a.txt -o b.txt", "--output is given more than once"},
      {"sm.lag --with ckm", "did you mean 'CKM'"},
      {"sm.lag --set lambda=1", "if it is a 'let'"},
      {some_table + " --forse", "did you mean '--force'"},
      {some_table + " -o a.pdf", "cannot tell the format"},
      {some_table + " --check", "name them with -o"},
      {some_table + " --format ufo", "is a directory"},
      {some_table + " --vertex Wp Wm A", "in quotes"},
      {some_table + " --vertex 'Wp Wmm A'", "no particle 'Wmm'"},
      {some_table + " --vertex 'h h h' -o a.mod", "incomplete"},
      {some_table + " --lagrangian", "need a .lag"}};
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = sandbox.shell("nlgf-rules " + arguments);
    INFO(arguments << ": " << outcome.err);
    CHECK(outcome.exit_code == 2);
    CHECK(contains(outcome.err, cause));
    CHECK(outcome.out.empty());
  }
  CHECK(names_in(sandbox) == "\n");
}

} // namespace nlgf::test
