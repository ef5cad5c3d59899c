#include "formats/formcalc/writer.h"

#include "base/strings.h"
#include "base/version.h"
#include "formats/formcalc/assignments.h"
#include "formats/formcalc/notation.h"
#include "formats/formcalc/routines.h"

#include <algorithm>

// No title or description goes into these files: the preprocessor acts on comments too.
namespace nlgf::formcalc {
namespace {

/// FormCalc's types.h defines these, and a program of the user's own may not.
constexpr const char* fortran_types = R"(#ifndef RealType
#define RealType double precision
#define ComplexType double complex
#define Re DBLE
#define Conjugate DCONJG
#endif

)";

bool is_ascii_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// SetupCodeDir expects the names of the routines to start with the letters of the model's name.
std::string routine_prefix(const std::string& model) {
  constexpr std::size_t longest = 40;
  std::string letters;
  std::ranges::copy_if(model, std::back_inserter(letters), is_ascii_letter);
  const auto is_plain = [](char c) {
    return is_ascii_letter(c) || std::string_view("0123456789_+-.").find(c) != std::string::npos;
  };
  if (model.empty() || model.size() > longest || !std::ranges::all_of(model, is_plain)) {
    throw Error("'" + on_one_line(model) + "' cannot name a model in FormCalc's drivers", {},
                "use at most " + std::to_string(longest) + " ASCII letters, digits and _ + - .");
  }
  return letters;
}

std::string fortran_heading(const std::string& role) {
  return "* " + std::string(generated_mark) + ": change the model, not this file.\n* " + role +
         "\n\n" + fortran_types;
}

/// FormCalc writes GaugeXi(W) and x(a,b)(c,d), which are not Fortran. Blanks in a name do not count
/// in fixed form.
std::string macros(const Variables& variables) {
  std::string text;
  if (std::ranges::any_of(variables.all(), [](const Variable& variable) {
        return variable.symbol.starts_with("GaugeXi[");
      })) {
    text += "#define GaugeXi(label_) GaugeXi_ label_\n";
  }
  for (const Variable& variable : variables.all()) {
    if (variable.split == 0) {
      continue;
    }
    std::array<std::vector<std::string>, 2> brackets;
    for (std::size_t k = 0; k < variable.bounds.size(); ++k) {
      brackets.at(k < variable.split ? 0 : 1).push_back("i_" + std::to_string(k + 1));
    }
    const std::string first = joined(brackets[0], ",");
    const std::string second = joined(brackets[1], ",");
    const std::string rest = variable.name + "rest";
    text += joined({"#define ", variable.symbol, "(", first, ") ", variable.name, "(", first, ",",
                    rest, "\n#define ", rest, "(", second, ") ", second, ")\n"},
                   "");
  }
  return text.empty() ? "" : "#ifndef NLGF_MACROS\n#define NLGF_MACROS\n" + text + "#endif\n\n";
}

/// The declarations of the model's own variables, or of the abbreviations.
std::string declarations(const Variables& variables, bool abbreviations) {
  constexpr std::size_t width = 40;
  std::string text;
  for (const bool complex : {true, false}) {
    std::vector<std::string> declared;
    std::vector<std::string> names;
    const auto end_line = [&] {
      if (!names.empty()) {
        text += statement((complex ? "ComplexType " : "RealType ") + joined(declared, ", "));
        text += statement((complex ? "common /nlgf_cpara/ " : "common /nlgf_rpara/ ") +
                          joined(names, ", "));
      }
      declared.clear();
      names.clear();
    };
    for (const Variable& variable : variables.all()) {
      if (variable.complex != complex || variable.abbreviation != abbreviations) {
        continue;
      }
      if (joined(declared, ", ").size() + variable.declaration().size() + 2 > width) {
        end_line();
      }
      declared.push_back(variable.declaration());
      names.push_back(variable.name);
    }
    end_line();
  }
  return text;
}

std::string header_file(const Variables& variables) {
  const std::string abbreviations = declarations(variables, true);
  return fortran_heading("The parameters of the model, for the drivers of FormCalc.") +
         macros(variables) + declarations(variables, false) +
         (abbreviations.empty() ? "" : "\n* The abbreviations of FormCalc.\n\n" + abbreviations);
}

/// The .mod file decides on a switch when it is loaded, which the Fortran cannot know.
std::string switch_questions(const std::set<std::string>& switches) {
  std::string text;
  for (const std::string& name : switches) {
    text +=
        joined({"#if defined(WITH_", name, ") == defined(NO_", name, ")\n#error \"Define WITH_",
                name, " or NO_", name, " in run.F, as $", name, " was True or False\"\n#endif\n\n"},
               "");
  }
  return text;
}

std::string local_declarations(const Assignments& assignments) {
  if (assignments.largest_matrix == 0) {
    return "";
  }
  return statement("integer, parameter :: nlgf_size = " +
                   std::to_string(assignments.largest_matrix)) +
         statement("ComplexType nlgf_m(nlgf_size,nlgf_size)") +
         statement("ComplexType nlgf_u(nlgf_size,nlgf_size)") +
         statement("ComplexType nlgf_v(nlgf_size,nlgf_size)") +
         statement("RealType nlgf_mass(nlgf_size)") + statement("RealType nlgf_real");
}

std::string checks(const Assignments& assignments) {
  std::string text = "\n";
  for (const Variable* variable : assignments.assigned) {
    if (!variable->abbreviation) {
      const std::string modulus = "abs(" + variable->name + ")";
      text += statement("call nlgf_check(" +
                        (variable->bounds.empty() ? modulus : "sum(" + modulus + ")") + ", \"" +
                        variable->name + "\", fail_)");
    }
  }
  return text;
}

/// A derived variable that is set in run.F would be overwritten in silence. So its last value is
/// kept, which is zero at the start, and the statements that compute it stand between two lists.
std::string derived_with_watch(const Assignments& assignments) {
  std::string compare;
  std::string keep;
  std::size_t count = 0;
  for (const Variable* variable : assignments.assigned) {
    if (!assignments.with_inputs.contains(variable)) {
      const std::string last = "nlgf_last(" + std::to_string(++count) + ")";
      const std::string& name = variable->name;
      const std::string value = variable->bounds.empty() ? name : "sum(abs(" + name + "))";
      compare += statement(joined(
          {"call nlgf_watch(", value, " + (0D0, 0D0), ", last, ", \"", name, "\", fail_)"}, ""));
      keep += statement(joined({last, value}, " = "));
    }
  }
  return statement("ComplexType, save :: nlgf_last(" + std::to_string(count) + ") = 0") + "\n" +
         statement("fail_ = 0") + compare + "\n" + assignments.derived + "\n" + keep;
}

std::string digest(const Assignments& assignments) {
  std::string text;
  for (const Variable* variable : assignments.assigned) {
    if (!variable->abbreviation) {
      text += statement("print *, \"" + variable->name + "=\", " + variable->name);
    }
  }
  return text;
}

std::string routines_file(const Assignments& assignments, const std::string& model) {
  const std::string prefix = routine_prefix(model);
  const auto routine = [&](const char* comment, const char* name, const std::string& arguments,
                           const std::string& body) {
    return comment + statement("subroutine " + prefix + name) + statement("implicit none") +
           arguments + "\n#include \"" + model + ".Fh\"\n\n" + body + statement("end") + "\n\n";
  };
  const std::string pi = statement("RealType nlgf_pi") +
                         statement("parameter (nlgf_pi = 3.14159265358979323846264338328D0)");
  const std::string none =
      statement("RealType nlgf_none") + statement("parameter (nlgf_none = 1D123)");
  return fortran_heading("The initialisation of the model, for the drivers of FormCalc.") +
         switch_questions(assignments.deciding_switches) +
         routine("* The inputs. Change them in run.F.\n\n", "Defaults(argc_, argv_)",
                 statement("integer argc_") + statement("character*128 argv_(*)"),
                 pi + none + "\n" + assignments.inputs) +
         routine("* All that follows from the inputs.\n\n", "ConstIni(fail_)",
                 statement("integer fail_"),
                 pi + local_declarations(assignments) + derived_with_watch(assignments) +
                     checks(assignments)) +
         routine("* No parameter runs with the scale.\n\n", "VarIni(fail_, scale_)",
                 statement("integer fail_") + statement("RealType scale_"),
                 statement("fail_ = 0")) +
         routine("", "Digest", "", digest(assignments)) + std::string(checking_routines()) +
         (assignments.largest_matrix == 0 ? "" : "\n\n" + std::string(diagonalising_routines()));
}

/// Without this file, C code for a model named SM would take the stock declarations.
std::string c_header_file() {
  return "/* " + std::string(generated_mark) +
         ". */\n#error \"This model has Fortran declarations only: SetLanguage[Fortran]\"\n";
}

std::string first_few(std::vector<std::string> names) {
  constexpr std::size_t most = 8;
  if (names.size() > most) {
    names.resize(most);
    names.emplace_back("...");
  }
  return joined(names, ", ");
}

std::vector<std::string> notes_on(const VertexTable& table, const feynarts::Names& names,
                                  const Assignments& assignments) {
  std::vector<std::string> notes;
  if (!assignments.without_value.empty()) {
    notes.push_back("these inputs have no default, so set them in FormCalc's run.F: " +
                    first_few(assignments.without_value));
  }
  std::vector<std::string> free_constants;
  for (const Parameter& parameter : table.parameters.all()) {
    if (parameter.order > 0 && parameter.definitions.empty()) {
      free_constants.push_back(names.parameter(parameter.name));
    }
  }
  if (!free_constants.empty()) {
    notes.push_back("FormCalc needs a RenConst for each of these renormalisation constants: " +
                    first_few(free_constants));
  }
  for (const std::string& name : assignments.deciding_switches) {
    notes.push_back(joined({"parameters depend on the switch ", name, ", so define WITH_", name,
                            " or NO_", name, " in FormCalc's run.F"},
                           ""));
  }
  return notes;
}

} // namespace
} // namespace nlgf::formcalc

namespace nlgf {

FormCalcFiles write_formcalc(const VertexTable& table, const feynarts::Names& names,
                             const std::string& model) {
  using namespace formcalc;
  const Variables variables(table, names);
  const Assignments assignments = write_assignments(variables);
  return {{{model + ".F", routines_file(assignments, model)},
           {model + ".Fh", header_file(variables)},
           {model + ".ch", c_header_file()}},
          notes_on(table, names, assignments)};
}

} // namespace nlgf
