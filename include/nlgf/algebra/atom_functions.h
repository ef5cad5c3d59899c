#pragma once

// The members of `AtomValues` for roots and elementary functions. Only atom_values.cpp needs them.

#include "nlgf/algebra/atom_values.h"
#include "nlgf/algebra/eigen.h"
#include "nlgf/algebra/formula.h"
#include "nlgf/base/hash.h"

namespace nlgf {

// How often to draw again for one root.
inline constexpr int patience_for_root = 120;

inline std::uint64_t hash_of_value(std::uint64_t seed, ExactComplex z) {
  return hash_combine(hash_combine(seed, z.re.residue()), z.im.residue());
}

inline Complex elementary_function(const std::string& name, Complex x) {
  static const std::map<std::string, Complex (*)(const Complex&)> functions = {
      {"sqrt", [](const Complex& z) { return std::sqrt(z + Complex(0, 0)); }},
      {"sin", [](const Complex& z) { return std::sin(z); }},
      {"cos", [](const Complex& z) { return std::cos(z); }},
      {"tan", [](const Complex& z) { return std::tan(z); }},
      {"asin", [](const Complex& z) { return std::asin(z); }},
      {"acos", [](const Complex& z) { return std::acos(z); }},
      {"atan", [](const Complex& z) { return std::atan(z); }},
      {"exp", [](const Complex& z) { return std::exp(z); }},
      {"log", [](const Complex& z) { return std::log(z + Complex(0, 0)); }}};
  const auto found = functions.find(name);
  if (found == functions.end()) {
    throw Error("'" + name + "' has no numerical value");
  }
  return found->second(x);
}

template <class Number> Number AtomValues<Number>::root_of(Number x, AtomId at) {
  if constexpr (exact) {
    const auto root = x.sqrt();
    if (!root || (x.im.is_zero() && !root->im.is_zero())) {
      fail(at, patience_for_root);
    }
    if (!root && !failure_) {
      throw Error("found no exact value for '" + to_string(Expr(at)) + "'");
    }
    return root.value_or(1);
  } else {
    return elementary_function("sqrt", x);
  }
}

template <class Number> Number AtomValues<Number>::phase_of_inverse(AtomId id, bool halved) {
  const Number i(0, 1);
  const Number one = 1;
  const Number x = evaluate(atom(id).argument);
  const bool tangent = atom(id).name == "atan";
  const Number root = root_of(tangent ? one + x * x : one - x * x, id);
  Number phase = atom(id).name == "asin" ? root + i * x : x + i * root;
  phase = tangent ? (one + i * x) / root : phase;
  return halved ? (one + phase) / root_of(Number(2) + phase + one / phase, id) : phase;
}

template <class Number> Number AtomValues<Number>::phase_of(const Expr& angle) {
  Number phase = 1;
  if constexpr (exact) {
    for (const Term& term : angle.terms()) {
      const Expr unit(Term{term.monomial, 1});
      const auto id = unit.to_atom();
      const std::string name = id ? atom(*id).name : "";
      const Parameter* parameter = parameters_->find(name);
      const auto multiple = [&](int parts) { return (term.coefficient * parts).to_integer(); };
      const auto definition = parameter != nullptr && parameter->role == ParameterRole::derived
                                  ? parameters_->definition_of(atom(*id))
                                  : std::nullopt;
      if (definition && !fixed_.contains(*id) && depth_ < limits::nesting) {
        ++depth_;
        phase *= phase_of(*definition * term.coefficient);
        --depth_;
      } else if (name == "Pi" && multiple(12)) {
        const Expr i = imaginary_unit();
        phase *= whole_power(evaluate((sqrt(Expr(6)) * (i + 1) + sqrt(Expr(2)) * (-i + 1)) / 4),
                             *multiple(12));
      } else if ((name == "atan" || name == "asin" || name == "acos") && multiple(2)) {
        phase *=
            whole_power(phase_of_inverse(*id, !multiple(1)), multiple(1).value_or(*multiple(2)));
      } else if (const Number value = evaluate(unit); !value.is_zero()) {
        // Any other angle is free: a random phase stands for a 24th of it.
        const std::uint64_t seed = hash_of_value(options_.seed, value);
        const Number part =
            random_phase(multiple(24) ? seed : hash_combine(seed, term.coefficient.abs().hash()));
        phase *= whole_power(part, multiple(24).value_or(term.coefficient.sign()));
      }
    }
  }
  return phase;
}

template <class Number> Number AtomValues<Number>::function_value(AtomId id) {
  const std::string& name = atom(id).name;
  const Expr& argument = atom(id).argument;
  if (name == "sum") {
    return evaluate(argument);
  }
  if (name == "sqrt") {
    return root_of(evaluate(argument), id);
  }
  if constexpr (exact) {
    if (name == "sin" || name == "cos" || name == "tan") {
      const Number phase = phase_of(argument);
      const Number cosine = (phase + phase.inverse()) / 2;
      const Number sine = (phase - cosine) * Number(0, -1);
      return name == "cos" ? cosine : sine / (name == "tan" ? cosine : 1);
    }
    if (name == "exp" && parameters_->conjugate(argument) == -argument) {
      return phase_of(-argument * imaginary_unit());
    }
    return Modular::from_bits(hash_of_value(hash_text(options_.seed, name), evaluate(argument)));
  } else {
    return elementary_function(name, evaluate(argument));
  }
}

} // namespace nlgf
