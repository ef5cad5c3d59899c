#include "formats/feynarts/reader/model_checks.h"

#include "formats/feynarts/reader/amplitude_symbols.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

/// Whether all that `pattern` matches is one parameter, with or without indices.
bool matches_single_parameters(Value pattern) {
  if (pattern->is("Pattern", 2)) {
    return matches_single_parameters(pattern->args[1]);
  }
  if (pattern->is("Alternatives")) {
    return std::ranges::all_of(pattern->args, matches_single_parameters);
  }
  if (pattern->is("HoldPattern", 1) || pattern->is("Blank", 1) || pattern->is("Conjugate", 1) ||
      pattern->is("Condition", 2) || pattern->is("PatternTest", 2)) {
    return matches_single_parameters(pattern->args[0]);
  }
  if (pattern->is_symbol()) {
    return pattern->is_symbol("GaugeXi") || !may_match_generic_amplitude(pattern);
  }
  return pattern->is_call() && !pattern->head->has_pattern &&
         (!pattern->has_pattern || std::ranges::any_of(pattern->args, &Form::has_pattern)) &&
         !pattern->is("Optional") && !pattern->is("Except") &&
         matches_single_parameters(pattern->head);
}

/// FeynArts applies these to a whole amplitude, and the reader to each coupling and mass. That is
/// the same for a rule that replaces one parameter, but not for EL^4 -> 0.
void check_last_rules(Interpreter& model, Findings& findings) {
  for (const Value rule : rules_named(model, "M$LastModelRules")) {
    if (!matches_single_parameters(rule->args[0])) {
      findings.not_modelled(model.heap.place(rule->position),
                            "this rule of M$LastModelRules acts on whole amplitudes, and is "
                            "applied here to each coupling and mass alone");
    }
  }
}

/// TheMass[field, Loop] = m.
void check_masses_by_line(Interpreter& model, Findings& findings) {
  for (const Rule& rule : model.meaning(model.heap.symbol("TheMass")).down.all()) {
    const Value side = rule.lhs;
    const Value call = side->is("Condition", 2) ? side->args[0] : side;
    if (call->args.size() > 1 &&
        (!call->args[1]->has_pattern || call->args[1]->is("Alternatives"))) {
      findings.not_modelled(model.heap.place(side->position),
                            "a mass that depends on the type of the line is not modelled");
    }
  }
}

/// Both files share one session of Mathematica, but each is read here on its own.
void check_shared_symbols(Interpreter& generic, const CoefficientReader& coefficients,
                          Findings& findings) {
  std::vector<std::string> names{"TheMass", "Conjugate", "InsertOnly", "MatrixTraceFactor"};
  for (const std::string& name : coefficients.names_used) {
    if (const Value head = coefficients.uses.at(name).head; head->is_symbol()) {
      names.emplace_back(head->text);
    }
  }
  for (const std::string& name : names) {
    const Value definition = generic.heap.has_symbol(name)
                                 ? first_definition(generic, generic.heap.symbol(name))
                                 : nullptr;
    if (definition != nullptr) {
      findings.not_modelled(generic.heap.place(definition->position),
                            "this definition of " + name +
                                " acts on the classes model file, and is not modelled");
    }
  }
}

void check_variables(Interpreter& interpreter, bool has_mixing_classes, Findings& findings) {
  const auto place = [&](const char* name) {
    return interpreter.heap.place(
        interpreter.meaning(interpreter.heap.symbol(name)).value->position);
  };
  if (interpreter.value_of("$CounterTerms") != nullptr &&
      !variable_is_true(interpreter, "$CounterTerms")) {
    findings.not_modelled(place("$CounterTerms"),
                          "$CounterTerms turns FeynArts' counterterms off, and they are read here");
  }
  if (has_mixing_classes && variable_is_true(interpreter, "$GenericMixing")) {
    findings.not_modelled(place("$GenericMixing"),
                          "$GenericMixing turns on mixed propagators, which are not modelled");
  }
}

bool asks_for_feynarts(Value test) {
  if (test->is("ValueQ", 1)) {
    const std::string_view name = test->args[0]->text;
    return name.starts_with("$FeynArts") || name.starts_with("$FormCalc") ||
           name.starts_with("$FeynCalc");
  }
  return std::ranges::any_of(test->args, asks_for_feynarts);
}

/// Generated files define helpers there, whose names start with NLGF$, and wrap ReplaceCouplings.
bool changes_model(Value form) {
  for (const char* assignment :
       {"Set", "SetDelayed", "UpSet", "UpSetDelayed", "TagSet", "Unset", "AddTo", "SubtractFrom",
        "TimesBy", "DivideBy", "AppendTo", "PrependTo", "Clear", "ClearAll"}) {
    if (form->is(assignment) && !form->args.empty()) {
      const Value target = form->args[0];
      return !target->root()->text.starts_with("NLGF$") &&
             !(target->is("DownValues", 1) && target->args[0]->is_symbol("ReplaceCouplings"));
    }
  }
  return form->is("ReplaceCouplings") || form->is("LoadModel") || form->is("ReadModel") ||
         form->is("RestrictCurrentModel") || form->is("SetOptions") ||
         std::ranges::any_of(form->args, changes_model);
}

} // namespace

void check_skipped_branch(Heap& heap, Value statement, Findings& findings) {
  if (statement->is("If") && statement->args.size() > 1 && asks_for_feynarts(statement->args[0]) &&
      std::ranges::any_of(statement->args.subspan(1), changes_model)) {
    findings.not_modelled(heap.place(statement->position),
                          "this If is read as if FeynArts and FormCalc were not loaded");
  }
}

void check_model_definitions(Interpreter& model, Interpreter& generic,
                             const CoefficientReader& coefficients, Findings& findings) {
  report_redefinitions(model, {}, findings);
  check_last_rules(model, findings);
  check_masses_by_line(model, findings);
  check_shared_symbols(generic, coefficients, findings);
  const bool has_mixing_classes =
      std::ranges::any_of(list_named(model, "M$ClassesDescription"),
                          [](Value description) { return !kind_of(description->args[0]->head); });
  check_variables(model, has_mixing_classes, findings);
  check_variables(generic, has_mixing_classes, findings);
}

} // namespace nlgf::wolfram
