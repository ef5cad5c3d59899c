// Tests and branches.
#include "wolfram/interpreter.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

std::optional<bool> truth(Value form) {
  if (form->is_symbol("True") || form->is_symbol("False")) {
    return form->is_symbol("True");
  }
  return std::nullopt;
}

Value branch(Interpreter& interpreter, Value call) {
  const auto holds = truth(call->args[0]);
  const std::size_t taken = holds ? (*holds ? 1 : 2) : 3;
  if (taken < call->args.size()) {
    return call->args[taken];
  }
  return holds ? interpreter.heap.symbol("Null") : nullptr;
}

Value which(Interpreter& interpreter, Value call) {
  for (std::size_t k = 0; k + 1 < call->args.size(); k += 2) {
    const auto holds = truth(interpreter.evaluate(call->args[k]));
    if (holds != false) {
      return holds ? call->args[k + 1] : nullptr;
    }
  }
  return interpreter.heap.symbol("Null");
}

Value select_case(Interpreter& interpreter, Value call) {
  for (std::size_t k = 1; k + 1 < call->args.size(); k += 2) {
    if (matches(interpreter, interpreter.evaluate(call->args[k]), call->args[0])) {
      return call->args[k + 1];
    }
  }
  return nullptr;
}

/// And, if `decisive` is false; else Or.
Builtin connective(bool decisive) {
  const auto run = [decisive](Interpreter& interpreter, Value call) -> Value {
    bool decided = true;
    for (const Value arg : call->args) {
      const auto holds = truth(interpreter.evaluate(arg));
      if (holds == decisive) {
        return interpreter.heap.boolean(decisive);
      }
      decided = decided && holds;
    }
    return decided ? interpreter.heap.boolean(!decisive) : nullptr;
  };
  return {0, any_number, run, Hold::all};
}

Builtin equality(bool wanted, bool literal) {
  const auto run = [=](Interpreter& interpreter, Value call) -> Value {
    const auto constant = [](Value form) {
      return form->is_number() || form->is_string() || truth(form);
    };
    const bool same = interpreter.heap.same(call->args[0], call->args[1]);
    if (literal || same || (constant(call->args[0]) && constant(call->args[1]))) {
      return interpreter.heap.boolean(same == wanted);
    }
    return nullptr;
  };
  return {2, 2, run};
}

/// Holds if the sign of each step from one number to the next lies in [lowest, highest].
Builtin ordering(int lowest, int highest) {
  const auto run = [=](Interpreter& interpreter, Value call) -> Value {
    bool holds = true;
    for (std::size_t k = 1; k < call->args.size(); ++k) {
      if (!call->args[k - 1]->is_number() || !call->args[k]->is_number()) {
        return nullptr;
      }
      const int sign = (call->args[k]->number - call->args[k - 1]->number).sign();
      holds = holds && sign >= lowest && sign <= highest;
    }
    return interpreter.heap.boolean(holds);
  };
  return {2, any_number, run};
}

Builtin predicate(bool (*test)(Value)) {
  return {1, 1, [test](Interpreter& e, Value call) { return e.heap.boolean(test(call->args[0])); }};
}

bool occurs(Interpreter& interpreter, Value pattern, Value form) {
  return matches(interpreter, pattern, form) ||
         (form->is_call() && (occurs(interpreter, pattern, form->head) ||
                              std::any_of(form->args.begin(), form->args.end(), [&](Value arg) {
                                return occurs(interpreter, pattern, arg);
                              })));
}

Value free_of(Interpreter& interpreter, Value call) {
  return interpreter.heap.boolean(!occurs(interpreter, call->args[1], call->args[0]));
}

Value has_member(Interpreter& interpreter, Value call) {
  const auto entries = call->args[0]->args;
  return interpreter.heap.boolean(std::any_of(entries.begin(), entries.end(), [&](Value entry) {
    return matches(interpreter, call->args[1], entry);
  }));
}

Value does_match(Interpreter& interpreter, Value call) {
  return interpreter.heap.boolean(matches(interpreter, call->args[1], call->args[0]));
}

Value has_value(Interpreter& interpreter, Value call) {
  return interpreter.heap.boolean(
      !interpreter.heap.same(interpreter.evaluate(call->args[0]), call->args[0]));
}

Value logical_not(Interpreter& interpreter, Value call) {
  const auto holds = truth(call->args[0]);
  return holds ? interpreter.heap.boolean(!*holds) : nullptr;
}

/// Whether it is made of numbers alone, as Sqrt[2] and I Pi are.
bool is_numeric(Value form) {
  if (form->is("Plus") || form->is("Times") || form->is("Power")) {
    return std::all_of(form->args.begin(), form->args.end(), is_numeric);
  }
  return form->is_number() || form->is_symbol("I") || form->is_symbol("Pi") || form->is_symbol("E");
}

/// Throws unless Mathematica too would leave this value of a test undecided.
void check_undecided(Interpreter& interpreter, Value value) {
  if (value->is("And") || value->is("Or") || value->is("Not")) {
    for (const Value part : value->args) {
      check_undecided(interpreter, interpreter.evaluate(part));
    }
  } else if (value->is_call() && value->root()->is_symbol()) {
    interpreter.heap.spend(value->size);
    const Meaning& meaning = interpreter.meaning(value->root());
    if (meaning.builtin.run ? std::all_of(value->args.begin(), value->args.end(), is_numeric)
                            : meaning.down.empty()) {
      interpreter.heap.fail(value, "this test is not understood: " + to_text(value),
                            "docs/formats.md lists what a model file may use");
    }
  }
}

Value is_true(Interpreter& interpreter, Value call) {
  return interpreter.heap.boolean(test_holds(interpreter, call->args[0]));
}

/// To Mathematica 2 I is one number.
bool is_complex_number(Value form) {
  if (form->is("Plus") || form->is("Times")) {
    return std::all_of(form->args.begin(), form->args.end(), is_complex_number);
  }
  return form->is_number() || form->is_symbol("I");
}

} // namespace

bool test_holds(Interpreter& interpreter, Value test) {
  const Value value = interpreter.evaluate(test);
  check_undecided(interpreter, value);
  return value->is_symbol("True");
}

void define_logic(Interpreter& interpreter) {
  interpreter.define("If", {2, 4, branch, Hold::rest});
  interpreter.define("Which", {0, any_number, which, Hold::all});
  interpreter.define("Switch", {3, any_number, select_case, Hold::rest});
  interpreter.define("Not", {1, 1, logical_not});
  interpreter.define("And", connective(false));
  interpreter.define("Or", connective(true));
  interpreter.define("SameQ", equality(true, true));
  interpreter.define("UnsameQ", equality(false, true));
  interpreter.define("Equal", equality(true, false));
  interpreter.define("Unequal", equality(false, false));
  interpreter.define("Less", ordering(1, 1));
  interpreter.define("LessEqual", ordering(0, 1));
  interpreter.define("Greater", ordering(-1, -1));
  interpreter.define("GreaterEqual", ordering(-1, 0));
  interpreter.define("TrueQ", {1, 1, is_true});
  interpreter.define("NumberQ", predicate(is_complex_number));
  interpreter.define("IntegerQ", predicate([](Value v) { return v->to_int().has_value(); }));
  interpreter.define("ListQ", predicate([](Value v) { return v->is("List"); }));
  interpreter.define("OddQ", predicate([](Value v) { return v->to_int().value_or(0) % 2 != 0; }));
  interpreter.define("EvenQ", predicate([](Value v) { return v->to_int().value_or(1) % 2 == 0; }));
  interpreter.define("FreeQ", {2, 2, free_of});
  interpreter.define("MemberQ", {2, 2, has_member});
  interpreter.define("MatchQ", {2, 2, does_match});
  interpreter.define("ValueQ", {1, 1, has_value, Hold::all});
}

} // namespace nlgf::wolfram
