// What CreateAmpGraph and ResolvePropagator in FeynArts' Analytic.m take from a .gen file.
#include "formats/feynarts/reader/generic_checks.h"

#include "formats/feynarts/reader/amplitude_symbols.h"
#include "wolfram/parser.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

/// The s of s X[j, mom], without which the pattern matches no antiparticle.
Value sign_symbol(Value leg) {
  const bool has_sign =
      leg->is("Times", 2) && (leg->args[0]->is_symbol() || leg->args[1]->is_symbol());
  return !has_sign ? nullptr : leg->args[leg->args[0]->is_symbol() ? 0 : 1];
}

/// The greatest number of separate Dirac factors in a term. One outside NonCommutative counts
/// twice.
int dirac_factors(Value form) {
  if (form->is("NonCommutative")) {
    return 1;
  }
  if (form->is("DiracMatrix") || form->is("DiracSlash") || form->is("ChiralityProjector")) {
    return 2;
  }
  int count = 0;
  for (const Value arg : form->args) {
    count = form->is("Times") ? count + dirac_factors(arg) : std::max(count, dirac_factors(arg));
  }
  return count;
}

/// Whether `pattern` can only match a wave function.
bool is_for_wave_function(Value pattern) {
  if (pattern->is("Pattern", 2)) {
    return is_for_wave_function(pattern->args[1]);
  }
  if (pattern->is("Alternatives")) {
    return std::ranges::all_of(pattern->args, is_for_wave_function);
  }
  const Value head = pattern->is("Blank", 1) ? pattern->args[0] : pattern->root();
  return head->is_symbol("PolarizationVector") || head->is_symbol("DiracSpinor") ||
         head->is_symbol("MajoranaSpinor");
}

class GenericChecker {
public:
  GenericChecker(GenericModel& generic, Findings& findings)
      : generic_(generic), interpreter_(generic.interpreter()), heap_(interpreter_.heap),
        findings_(findings) {}

  void check_definitions() {
    report_redefinitions(interpreter_,
                         {"M$GenericPropagators", "M$GenericCouplings", "M$FlippingRules",
                          "M$TruncationRules", "M$LastGenericRules", "$FermionLines",
                          "P$NonCommuting", "P$ChainBuildOrder", "KinematicIndices", "SpinorType",
                          "FourVector"},
                         findings_);
    check_four_vector();
    for (const char* name : {"NonCommutative", "FermionChain", "MatrixTrace"}) {
      if (interpreter_.is_orderless(heap_.symbol(name))) {
        findings_.fault(place_of(nullptr), std::string(name) + " is Orderless, so Dirac matrices "
                                                               "lose their order");
      }
    }
    for (const char* list : {"M$TruncationRules", "M$LastGenericRules"}) {
      for (const Value rule : rules_named(interpreter_, list)) {
        if (may_match_generic_amplitude(rule->args[0]) && !is_for_wave_function(rule->args[0])) {
          findings_.not_modelled(place_of(rule), "this rule of " + std::string(list) +
                                                     " acts on amplitudes, and is not modelled");
        }
      }
    }
  }

  void check_lines(const Particle& particle) {
    const std::string letter(1, kind_letter(particle.kind));
    check_indices_of(letter, particle.kind == ParticleKind::vector);
    check_anticommuting(letter, particle.kind == ParticleKind::fermion ||
                                    particle.kind == ParticleKind::ghost);
    check_propagator(particle.kind, letter);
    const Value external = generic_.propagator(particle.kind, PropagatorType::external);
    if (external == nullptr) {
      findings_.fault(place_of(variable("M$GenericPropagators")),
                      "FeynArts has no wave function for an external " + letter);
    } else if (!particle.self_conjugate && sign_symbol(external->args[0]->args[0]) == nullptr) {
      findings_.fault(place_of(external),
                      "without a symbol for its sign, this matches no external -" + letter);
    } else {
      check_wave_function(external, particle);
    }
  }

private:
  /// The start of the file for what is missing from it.
  [[nodiscard]] Place place_of(Value form) const {
    return form != nullptr && form->position != 0 ? heap_.place(form->position)
                                                  : Place{generic_.source(), 0};
  }
  Value variable(const char* name) { return interpreter_.meaning(heap_.symbol(name)).value; }

  /// The symbols of `text` that stand for something of ours have a backquote, which no file has.
  Value form(const std::string& text) {
    const Value parsed = parse(heap_, std::make_shared<Source>(Source{"FeynArts", text}))[0];
    return transformed(heap_, parsed, [&](Value part) {
      const bool ours = part->is_symbol() && part->text.size() <= 2 && part->text[0] >= 'a';
      return ours ? heap_.symbol("Probe`" + std::string(part->text)) : nullptr;
    });
  }

  Value replaced(const char* how, Value subject, const char* rules) {
    return interpreter_.evaluate(
        heap_.call(how, {subject, heap_.call("List", rules_named(interpreter_, rules))}));
  }

  /// The stock definitions move a sign into the momentum. None may change the value.
  void check_four_vector() {
    const Value definition = first_definition(interpreter_, heap_.symbol("FourVector"));
    if (definition == nullptr) {
      return;
    }
    for (const Value sample : form("{FourVector[p, mu], FourVector[-p, mu], FourVector[0, mu], "
                                   "FourVector[p - 2 q, mu], -FourVector[p - q, mu], "
                                   "-x FourVector[p, mu]}")
                                  ->args) {
      if (as_polynomial(heap_, interpreter_.evaluate(sample)) != as_polynomial(heap_, sample)) {
        findings_.fault(place_of(definition), "the definitions of FourVector change its value");
      }
    }
  }

  void check_indices_of(const std::string& letter, bool vector) {
    const Value indices = interpreter_.evaluate(form("KinematicIndices[" + letter + "]"));
    const bool defined = !indices->is("KinematicIndices");
    if (vector ? !heap_.same(indices, form("{Lorentz}")) : defined && !indices->is("List", 0)) {
      findings_.fault(place_of(defined ? indices : nullptr),
                      "KinematicIndices[" + letter + "] must be " + (vector ? "{Lorentz}" : "{}"));
    }
  }

  void check_anticommuting(const std::string& letter, bool anticommutes) {
    const Value field = heap_.symbol(letter);
    const Value pattern = interpreter_.value_of("P$NonCommuting");
    const Value chains = interpreter_.value_of("P$ChainBuildOrder");
    Value culprit = nullptr;
    if (chains != nullptr && contains_symbol(chains, letter) != anticommutes) {
      culprit = chains;
    } else if (anticommutes && pattern != nullptr && !matches(interpreter_, pattern, field)) {
      culprit = pattern;
    } else if (anticommutes && !variable_is_true(interpreter_, "$FermionLines")) {
      culprit = variable("$FermionLines");
    }
    if (culprit != nullptr) {
      findings_.fault(place_of(culprit),
                      anticommutes
                          ? "with this, FeynArts neither orders the lines of " + letter +
                                " nor gives their loops a sign"
                          : "with this, FeynArts gives the loops of " + letter + " a sign");
    }
  }

  void check_propagator(ParticleKind kind, const std::string& letter) {
    if (generic_.propagator(kind, PropagatorType::internal) == nullptr) {
      findings_.fault(place_of(variable("M$GenericPropagators")),
                      "FeynArts has no propagator for an internal " + letter);
      return;
    }
    if (generic_.differs_in_loops(kind)) {
      findings_.not_modelled(place_of(generic_.propagator(kind, PropagatorType::loop)),
                             "another gauge in loops than on other lines is not modelled");
    }
    for (const PropagatorType type : {PropagatorType::internal, PropagatorType::loop}) {
      const Value definition = generic_.propagator(kind, type);
      if (definition == nullptr) {
        continue;
      }
      if (dirac_factors(definition->args[1]) > 1) {
        findings_.fault(place_of(definition), "a Dirac matrix must stand in NonCommutative");
      }
      // A chain is read in either direction.
      if ((kind == ParticleKind::fermion || kind == ParticleKind::ghost) &&
          sign_symbol(definition->args[0]->args[0]) == nullptr) {
        findings_.fault(place_of(definition),
                        "without a symbol for its sign, this matches no line of -" + letter);
      }
    }
  }

  /// The wave function of class 1 with this sign and momentum.
  Value wave_function(Value definition, int sign, Value momentum) {
    const Value leg = definition->args[0]->args[0];
    const Value field = generic_field(heap_, leg);
    Bindings bindings{{field->args[0], form("Sequence[1, External]")}, {field->args[1], momentum}};
    if (field->args.size() == 3 && field->args[2]->is("List", 1)) {
      bindings.emplace_back(field->args[2]->args[0], form("mu"));
    }
    if (const Value symbol = sign_symbol(leg)) {
      bindings.emplace_back(symbol, heap_.number(sign));
    }
    return interpreter_.evaluate(substitute(heap_, definition->args[1], bindings));
  }

  /// What FormCalc and FeynCalc expect in an amplitude, as a pattern.
  Value expected_wave_function(ParticleKind kind, Value momentum, bool outgoing) {
    std::string text = "1";
    if (kind == ParticleKind::fermion) {
      text = "NonCommutative[(DiracSpinor | MajoranaSpinor)[-p, Mass[F[1, External]], ___]]";
    } else if (kind == ParticleKind::vector) {
      text = outgoing
                 ? "Conjugate[PolarizationVector][V[1, External], FourMomentum[Outgoing, 1], mu]"
                 : "PolarizationVector[V[1, External], p, mu]";
    }
    return interpreter_.evaluate(substitute(heap_, form(text), {{form("p"), momentum}}));
  }

  void check_wave_function(Value definition, const Particle& particle) {
    const std::string letter(1, kind_letter(particle.kind));
    Rules& conjugation = interpreter_.meaning(heap_.symbol("SelfConjugate")).down;
    conjugation = {};
    interpreter_.add_rule(conjugation,
                          {form("SelfConjugate[_]"), heap_.boolean(particle.self_conjugate)});
    for (int choice = 0; choice < (particle.self_conjugate ? 4 : 8); ++choice) {
      const bool outgoing = choice % 2 == 1;
      const Value momentum =
          interpreter_.evaluate(form(std::string(choice / 2 % 2 == 0 ? "" : "-") + "FourMomentum[" +
                                     (outgoing ? "Outgoing" : "Incoming") + ", 1]"));
      const Value given = wave_function(definition, choice < 4 ? 1 : -1, momentum);
      if (!matches(interpreter_, expected_wave_function(particle.kind, momentum, outgoing),
                   replaced("ReplaceRepeated", given, "M$LastGenericRules"))) {
        report_wave_function(
            definition, particle.kind,
            matches(interpreter_, expected_wave_function(particle.kind, momentum, false), given));
        return;
      }
      const Value truncated = replaced("ReplaceAll", given, "M$TruncationRules");
      if ((truncated->is("NonCommutative", 1) ? truncated->args[0] : truncated)->to_int() != 1) {
        findings_.fault(place_of(variable("M$TruncationRules")),
                        "M$TruncationRules do not turn the wave function of " + letter +
                            " into 1, so truncated amplitudes and self-energies are wrong");
        return;
      }
    }
  }

  void report_wave_function(Value definition, ParticleKind kind, bool spoilt_by_rules) {
    const std::string letter(1, kind_letter(kind));
    if (spoilt_by_rules) {
      findings_.fault(place_of(variable("M$LastGenericRules")),
                      kind == ParticleKind::vector
                          ? "M$LastGenericRules must conjugate the polarisation of an outgoing V, "
                            "and change nothing else"
                          : "M$LastGenericRules change the wave function of " + letter);
      return;
    }
    const char* usual = kind == ParticleKind::fermion
                            ? "NonCommutative[DiracSpinor[-mom, Mass[F[j]]]]"
                        : kind == ParticleKind::vector ? "PolarizationVector[V[j], mom, li]"
                                                       : "1";
    findings_.fault(place_of(definition),
                    "FeynArts gives each external " + letter + " the wave function " +
                        to_text(definition->args[1], 80) + " in place of " + usual);
  }

  GenericModel& generic_;
  Interpreter& interpreter_;
  Heap& heap_;
  Findings& findings_;
};

} // namespace

void check_generic_model(GenericModel& generic, const VertexTable& table, Findings& findings) {
  GenericChecker checker(generic, findings);
  checker.check_definitions();
  std::set<std::pair<ParticleKind, bool>> checked;
  for (const Particle& particle : table.spectrum.particles) {
    if (checked.emplace(particle.kind, particle.self_conjugate).second) {
      checker.check_lines(particle);
    }
  }
}

void check_generic_coupling(Heap& heap, const GenericCoupling& coupling, Findings& findings) {
  std::set<std::uint64_t> symbols;
  bool distinct = true;
  for (const Value leg : coupling.legs->args) {
    const Value field = generic_field(heap, leg);
    Values names{sign_symbol(leg), field->args[0], field->args[1]};
    if (field->args.size() > 2) {
      names.insert(names.end(), field->args[2]->args.begin(), field->args[2]->args.end());
    }
    for (const Value name : names) {
      distinct =
          distinct && name != nullptr && name->is_symbol() && symbols.insert(name->hash).second;
    }
  }
  if (!distinct) {
    findings.fault(
        heap.place(coupling.definition->position),
        "FeynArts matches this with a vertex only if each leg has symbols of its own for "
        "its sign, class, momentum and index");
  }
  if (dirac_factors(coupling.vector) > 1) {
    findings.fault(heap.place(coupling.definition->position),
                   "the Dirac matrices of a term must stand in one NonCommutative");
  }
}

} // namespace nlgf::wolfram
