#include "nlgf/cli/verify_command.h"

#include "nlgf/base/strings.h"
#include "nlgf/cli/console.h"
#include "nlgf/cli/load.h"
#include "nlgf/cli/verify_progress.h"
#include "nlgf/cli/verify_report.h"
#include "nlgf/syntax/source.h"
#include "nlgf/verify/loop_obstacle.h"

#include <climits>

namespace nlgf::cli {
namespace {

constexpr const char* verify_examples = R"(Examples:
  nlgf-rules verify sm-nlg.lag
  nlgf-rules verify sm-nlg.lag --loops 1 --process "e~ e -> Wp Wm"
  nlgf-rules verify SM.mod --process "V[1] V[1] -> -V[3] V[3]"
  nlgf-rules verify Own.mod --gauge-parameters a,b --format json
Exit code: 0 if all passes, 1 if a check fails, 2 for bad input or if a check could not be made.)";

void find_poles(const verify::Theory& theory, Verification& result) {
  if (const std::string obstacle = loop_obstacle(theory); !obstacle.empty()) {
    result.gaps.push_back("the poles of the constants: " + obstacle);
    return;
  }
  result.poles = constant_poles(theory);
  if (result.poles.empty()) {
    print_note("the model defines no renormalisation constant that has a pole");
  }
}

} // namespace

Exit run_verify(const Arguments& arguments) {
  std::string path;
  std::vector<std::string> processes;
  std::string format = "text";
  int loops = 0;
  int seed = 1;
  int threads = 0;
  bool poles = false;
  bool verbose = false;
  LoadOptions load;
  OptionParser parser(
      "nlgf-rules verify",
      "Checks the Lagrangian, and that physical amplitudes are the same in all gauges.",
      verify_examples);
  parser.positional("MODEL", path, "A .lag, .vtx, .json or .mod file, or a bundled model");
  parser.repeated("--process", processes, "\"A B -> C D\"", "Check only this process");
  parser.option("--loops", loops, 0, 1, "1 also checks one-loop amplitudes");
  parser.flag("--poles", poles, "Print the ultraviolet poles of the renormalisation constants");
  parser.choice("--format", format, {"text", "json"}, "The form of the report");
  parser.flag("-v,--verbose", verbose, "List every process");
  parser.option("--seed", seed, 0, INT_MAX, "Chooses the random points");
  parser.option("--threads", threads, 1, 1024, "For loops; by default one for each core, up to 8");
  declare_load_options(parser, load);
  if (!parser.parse(arguments)) {
    return Exit::fine;
  }
  if (path.empty()) {
    throw Error("verify needs a model", {}, "try 'nlgf-rules verify sm-nlg.lag'");
  }

  const auto source = read_source(locate_model(path));
  Verification result{on_one_line(path), static_cast<std::uint64_t>(seed), !processes.empty(),
                      load.strict};
  std::optional<Progress> progress(std::in_place, !load.quiet);
  (*progress)("reading the model");
  // A broken symmetry is a finding here, not an error.
  load.no_symmetry_checks = true;
  load.reports_findings = load.uses_insertions = true;
  load.no_counterterms = load.no_counterterms ||
                         (loops == 0 && !poles && load.set.empty() && load.counterterm_order < 0);
  // Here --max-legs bounds the processes. A loop closes two more legs of a vertex.
  const auto max_legs = static_cast<std::size_t>(load.max_legs);
  load.max_legs += max_legs > 0 ? 2 * std::max(loops, poles ? 1 : 0) : 0;
  const VertexTable table = load_table(source, load);
  const verify::Theory theory(table);
  result.scope = scope_of(source, load, table);
  result.findings = table.findings;
  verify::CheckOptions options{.seed = result.seed, .threads = static_cast<unsigned>(threads)};
  for (const std::string& process : processes) {
    options.processes.push_back(parse_process(theory, process));
    if (max_legs > 0 && options.processes.back().legs.size() > max_legs) {
      throw Error("the process has more particles than --max-legs allows");
    }
  }
  if (max_legs > 0) {
    options.max_legs = std::min(options.max_legs, max_legs);
  }
  if (input_format(*source) == InputFormat::lagrangian) {
    (*progress)("the Lagrangian");
    CompileOptions compile = compile_options(load);
    compile.note = [](const std::string& /*given while loading*/) {};
    result.lagrangian = report_on_lagrangian(source, compile);
  }
  (*progress)("a random point");
  options.progress = std::ref(*progress);
  result.trees = check_trees(theory, options);
  result.switch_runs = turn_switches(source, load, result.scope, table, options, processes);
  if (loops > 0) {
    result.loops = check_loops(theory, options);
    if (result.loops->failed() && (result.trees.unsolved_mixing || result.trees.overruled > 0 ||
                                   !table.parameters.relations.empty())) {
      result.loops = {"loops are computed modulo a prime, where a mass matrix, a relation or the "
                      "branch of a root of this model does not hold"};
    }
  }
  result.find_gaps(theory);
  if (poles) {
    (*progress)("the poles");
    find_poles(theory, result);
  }
  progress.reset();

  if (format == "json") {
    print(verification_as_json(theory, result));
  } else if (!load.quiet || poles || result.failed() || !result.complete()) {
    print(verification_as_text(theory, result, verbose, use_colour(Stream::out)));
  }
  if (result.failed()) {
    return Exit::different;
  }
  expect_no_warnings(load);
  return result.complete() ? Exit::fine : Exit::bad_input;
}

} // namespace nlgf::cli
