#pragma once

#include "wolfram/form.h"

#include <functional>

namespace nlgf::wolfram {

class Interpreter;

/// Symbols and what they stand for. Several values are a Sequence[...].
using Bindings = std::vector<std::pair<Value, Value>>;

/// lhs :> rhs. The right side may be `body /; test`.
struct Rule {
  Value lhs = nullptr;
  Value rhs = nullptr;
  /// Set by `Interpreter::add_rule`. Of two definitions that share it, the later one holds.
  std::uint64_t signature = 0;
};

/// `form` with the bound symbols replaced, not evaluated.
Value substitute(Heap& heap, Value form, const Bindings& bindings);

/// `form` with each outermost part replaced for which `change` gives a value.
Value transformed(Heap& heap, Value form, const std::function<Value(Value)>& change);

bool matches(Interpreter& interpreter, Value pattern, Value form);

/// What the rule makes of `form`, not evaluated; null if it does not apply.
Value apply_rule(Interpreter& interpreter, const Rule& rule, Value form);

/// Whether `general` covers all that `special` does, as far as their shapes tell.
bool covers(Interpreter& interpreter, Value general, Value special);

} // namespace nlgf::wolfram
