// Tests and branches.
#include "nlgf/formats/wolfram/evaluator.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

std::optional<bool> truth(Value form) {
  if (form->is_symbol("True") || form->is_symbol("False")) {
    return form->is_symbol("True");
  }
  return std::nullopt;
}

Value branch(Evaluator& evaluator, Value call) {
  const auto holds = truth(call->args[0]);
  const std::size_t taken = holds ? (*holds ? 1 : 2) : 3;
  if (taken < call->args.size()) {
    return call->args[taken];
  }
  return holds ? evaluator.heap.symbol("Null") : nullptr;
}

Value which(Evaluator& evaluator, Value call) {
  for (std::size_t k = 0; k + 1 < call->args.size(); k += 2) {
    const auto holds = truth(evaluator.evaluate(call->args[k]));
    if (holds != false) {
      return holds ? call->args[k + 1] : nullptr;
    }
  }
  return evaluator.heap.symbol("Null");
}

Value select_case(Evaluator& evaluator, Value call) {
  for (std::size_t k = 1; k + 1 < call->args.size(); k += 2) {
    if (matches(evaluator, evaluator.evaluate(call->args[k]), call->args[0])) {
      return call->args[k + 1];
    }
  }
  return nullptr;
}

/// And, if `decisive` is false; else Or.
Builtin connective(bool decisive) {
  const auto run = [decisive](Evaluator& evaluator, Value call) -> Value {
    bool decided = true;
    for (const Value arg : call->args) {
      const auto holds = truth(evaluator.evaluate(arg));
      if (holds == decisive) {
        return evaluator.heap.boolean(decisive);
      }
      decided = decided && holds;
    }
    return decided ? evaluator.heap.boolean(!decisive) : nullptr;
  };
  return {0, any_number, run, Hold::all};
}

Builtin equality(bool wanted, bool literal) {
  const auto run = [=](Evaluator& evaluator, Value call) -> Value {
    const auto constant = [](Value form) {
      return form->is_number() || form->is_string() || truth(form);
    };
    const bool same = evaluator.heap.same(call->args[0], call->args[1]);
    if (literal || same || (constant(call->args[0]) && constant(call->args[1]))) {
      return evaluator.heap.boolean(same == wanted);
    }
    return nullptr;
  };
  return {2, 2, run};
}

/// Holds if the sign of each step from one number to the next lies in [lowest, highest].
Builtin ordering(int lowest, int highest) {
  const auto run = [=](Evaluator& evaluator, Value call) -> Value {
    bool holds = true;
    for (std::size_t k = 1; k < call->args.size(); ++k) {
      if (!call->args[k - 1]->is_number() || !call->args[k]->is_number()) {
        return nullptr;
      }
      const int sign = (call->args[k]->number - call->args[k - 1]->number).sign();
      holds = holds && sign >= lowest && sign <= highest;
    }
    return evaluator.heap.boolean(holds);
  };
  return {2, any_number, run};
}

Builtin predicate(bool (*test)(Value)) {
  return {1, 1, [test](Evaluator& e, Value call) { return e.heap.boolean(test(call->args[0])); }};
}

bool occurs(Evaluator& evaluator, Value pattern, Value form) {
  return matches(evaluator, pattern, form) ||
         (form->is_call() && (occurs(evaluator, pattern, form->head) ||
                              std::any_of(form->args.begin(), form->args.end(), [&](Value arg) {
                                return occurs(evaluator, pattern, arg);
                              })));
}

Value free_of(Evaluator& evaluator, Value call) {
  return evaluator.heap.boolean(!occurs(evaluator, call->args[1], call->args[0]));
}

Value has_member(Evaluator& evaluator, Value call) {
  const auto entries = call->args[0]->args;
  return evaluator.heap.boolean(std::any_of(entries.begin(), entries.end(), [&](Value entry) {
    return matches(evaluator, call->args[1], entry);
  }));
}

Value does_match(Evaluator& evaluator, Value call) {
  return evaluator.heap.boolean(matches(evaluator, call->args[1], call->args[0]));
}

Value has_value(Evaluator& evaluator, Value call) {
  return evaluator.heap.boolean(
      !evaluator.heap.same(evaluator.evaluate(call->args[0]), call->args[0]));
}

Value logical_not(Evaluator& evaluator, Value call) {
  const auto holds = truth(call->args[0]);
  return holds ? evaluator.heap.boolean(!*holds) : nullptr;
}

/// Whether it is made of numbers alone, as Sqrt[2] and I Pi are.
bool is_numeric(Value form) {
  if (form->is("Plus") || form->is("Times") || form->is("Power")) {
    return std::all_of(form->args.begin(), form->args.end(), is_numeric);
  }
  return form->is_number() || form->is_symbol("I") || form->is_symbol("Pi") || form->is_symbol("E");
}

/// Throws unless Mathematica too would leave this value of a test undecided.
void check_undecided(Evaluator& evaluator, Value value) {
  if (value->is("And") || value->is("Or") || value->is("Not")) {
    for (const Value part : value->args) {
      check_undecided(evaluator, evaluator.evaluate(part));
    }
  } else if (value->is_call() && value->root()->is_symbol()) {
    evaluator.heap.spend(value->size);
    const Meaning& meaning = evaluator.meaning(value->root());
    if (meaning.builtin.run ? std::all_of(value->args.begin(), value->args.end(), is_numeric)
                            : meaning.down.empty()) {
      evaluator.heap.fail(value, "this test is not understood: " + to_text(value),
                          "docs/formats.md lists what a model file may use");
    }
  }
}

Value is_true(Evaluator& evaluator, Value call) {
  return evaluator.heap.boolean(test_holds(evaluator, call->args[0]));
}

/// To Mathematica 2 I is one number.
bool is_complex_number(Value form) {
  if (form->is("Plus") || form->is("Times")) {
    return std::all_of(form->args.begin(), form->args.end(), is_complex_number);
  }
  return form->is_number() || form->is_symbol("I");
}

} // namespace

bool test_holds(Evaluator& evaluator, Value test) {
  const Value value = evaluator.evaluate(test);
  check_undecided(evaluator, value);
  return value->is_symbol("True");
}

void define_logic(Evaluator& evaluator) {
  evaluator.define("If", {2, 4, branch, Hold::rest});
  evaluator.define("Which", {0, any_number, which, Hold::all});
  evaluator.define("Switch", {3, any_number, select_case, Hold::rest});
  evaluator.define("Not", {1, 1, logical_not});
  evaluator.define("And", connective(false));
  evaluator.define("Or", connective(true));
  evaluator.define("SameQ", equality(true, true));
  evaluator.define("UnsameQ", equality(false, true));
  evaluator.define("Equal", equality(true, false));
  evaluator.define("Unequal", equality(false, false));
  evaluator.define("Less", ordering(1, 1));
  evaluator.define("LessEqual", ordering(0, 1));
  evaluator.define("Greater", ordering(-1, -1));
  evaluator.define("GreaterEqual", ordering(-1, 0));
  evaluator.define("TrueQ", {1, 1, is_true});
  evaluator.define("NumberQ", predicate(is_complex_number));
  evaluator.define("IntegerQ", predicate([](Value v) { return v->to_int().has_value(); }));
  evaluator.define("ListQ", predicate([](Value v) { return v->is("List"); }));
  evaluator.define("OddQ", predicate([](Value v) { return v->to_int().value_or(0) % 2 != 0; }));
  evaluator.define("EvenQ", predicate([](Value v) { return v->to_int().value_or(1) % 2 == 0; }));
  evaluator.define("FreeQ", {2, 2, free_of});
  evaluator.define("MemberQ", {2, 2, has_member});
  evaluator.define("MatchQ", {2, 2, does_match});
  evaluator.define("ValueQ", {1, 1, has_value, Hold::all});
}

} // namespace nlgf::wolfram
