// The names are those of Analytic.m, Initialize.m and Insert.m in FeynArts 3.12.
#include "formats/feynarts/reader/amplitude_symbols.h"

#include <algorithm>
#include <array>

namespace nlgf::wolfram {
namespace {

constexpr auto amplitude_symbols = std::to_array<std::string_view>({"FeynAmp",
                                                                    "FeynAmpList",
                                                                    "Integral",
                                                                    "FermionChain",
                                                                    "MatrixTrace",
                                                                    "NonCommutative",
                                                                    "PropagatorDenominator",
                                                                    "FeynAmpDenominator",
                                                                    "FourMomentum",
                                                                    "FourVector",
                                                                    "MetricTensor",
                                                                    "ScalarProduct",
                                                                    "DiracSlash",
                                                                    "DiracMatrix",
                                                                    "ChiralityProjector",
                                                                    "DiracSpinor",
                                                                    "MajoranaSpinor",
                                                                    "PolarizationVector",
                                                                    "RelativeCF",
                                                                    "FermionSign",
                                                                    "SumOver",
                                                                    "IndexSum",
                                                                    "IndexDelta",
                                                                    "Index",
                                                                    "Mass",
                                                                    "G",
                                                                    "F",
                                                                    "S",
                                                                    "U",
                                                                    "V",
                                                                    "SUNT",
                                                                    "SUNF",
                                                                    "SUNTSum",
                                                                    "Pi"});

/// What else stands in an amplitude: labels, and the arithmetic of Mathematica.
constexpr auto amplitude_words = std::to_array<std::string_view>(
    {"Incoming",  "Outgoing", "Internal", "External", "Loop",     "Lorentz", "Generic",
     "GaugeXi",   "GraphID",  "Topology", "Equal",    "Plus",     "Times",   "Power",
     "Conjugate", "List",     "I",        "Integer",  "Rational", "Symbol"});

constexpr auto steering_symbols = std::to_array<std::string_view>({"M$GenericPropagators",
                                                                   "M$GenericCouplings",
                                                                   "M$FlippingRules",
                                                                   "M$TruncationRules",
                                                                   "M$LastGenericRules",
                                                                   "$FermionLines",
                                                                   "P$NonCommuting",
                                                                   "P$ChainBuildOrder",
                                                                   "P$Generic",
                                                                   "P$InsertionObjects",
                                                                   "KinematicIndices",
                                                                   "KinematicVector",
                                                                   "AnalyticalPropagator",
                                                                   "AnalyticalCoupling",
                                                                   "SpinorType",
                                                                   "SelfConjugate",
                                                                   "Indices",
                                                                   "AntiParticle",
                                                                   "Mixture",
                                                                   "MixingPartners",
                                                                   "Compatibles",
                                                                   "CheckFieldPoint",
                                                                   "PossibleFields",
                                                                   "CouplingDeltas",
                                                                   "TheC",
                                                                   "MassShift",
                                                                   "Options",
                                                                   "$ExcludedFPs",
                                                                   "$ExcludedParticleFPs"});

bool is_among(Value form, std::span<const std::string_view> names) {
  return form->is_symbol() && std::ranges::count(names, form->text) != 0;
}

void collect_rules(Heap& heap, Value form, std::string_view name, Values& rules) {
  if (form->is_rule()) {
    rules.push_back(form);
    return;
  }
  if (!form->is("List")) {
    heap.fail(form, std::string(name) + " must be a list of rules, not " + to_text(form));
  }
  for (const Value entry : form->args) {
    collect_rules(heap, entry, name, rules);
  }
}

} // namespace

bool is_amplitude_symbol(Value form) { return is_among(form, amplitude_symbols); }

bool may_match_generic_amplitude(Value pattern) {
  if (!pattern->is_call()) {
    return pattern->is_number() || is_amplitude_symbol(pattern) ||
           is_among(pattern, amplitude_words);
  }
  if (pattern->is("Pattern", 2)) {
    return may_match_generic_amplitude(pattern->args[1]);
  }
  if (pattern->is("Condition", 2) || pattern->is("PatternTest", 2) ||
      pattern->is("HoldPattern", 1) || pattern->is("Repeated", 1) || pattern->is("Blank", 1) ||
      pattern->is("BlankSequence", 1)) {
    return may_match_generic_amplitude(pattern->args[0]);
  }
  if (pattern->is("Alternatives")) {
    return std::ranges::any_of(pattern->args, may_match_generic_amplitude);
  }
  if (pattern->is("Blank") || pattern->is("BlankSequence") || pattern->is("BlankNullSequence") ||
      pattern->is("RepeatedNull") || pattern->is("Optional") || pattern->is("Except")) {
    return true;
  }
  return may_match_generic_amplitude(pattern->head) &&
         std::ranges::all_of(pattern->args, may_match_generic_amplitude);
}

Values rules_named(Interpreter& interpreter, std::string_view name) {
  Values rules;
  if (const Value value = interpreter.value_of(name)) {
    collect_rules(interpreter.heap, value, name, rules);
  }
  return rules;
}

Value first_definition(Interpreter& interpreter, Value symbol) {
  const Meaning& meaning = interpreter.meaning(symbol);
  for (const Rules* rules : {&meaning.down, &meaning.up}) {
    for (const Rule& rule : rules->all()) {
      // The reader's own definitions stand in no file.
      if (rule.lhs->position != 0) {
        return rule.lhs;
      }
    }
  }
  return meaning.value;
}

void report_redefinitions(Interpreter& interpreter,
                          std::initializer_list<std::string_view> modelled, Findings& findings) {
  Heap& heap = interpreter.heap;
  for (const auto names : {std::span<const std::string_view>(amplitude_symbols),
                           std::span<const std::string_view>(steering_symbols)}) {
    for (const std::string_view name : names) {
      if (!heap.has_symbol(name) || std::ranges::count(modelled, name) != 0) {
        continue;
      }
      if (const Value definition = first_definition(interpreter, heap.symbol(name))) {
        findings.not_modelled(heap.place(definition->position),
                              "this definition of " + std::string(name) +
                                  " acts on FeynArts' amplitudes, and is not modelled");
      }
    }
  }
}

} // namespace nlgf::wolfram
