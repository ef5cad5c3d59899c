#include "formats/feynarts/reader/restrictions.h"

#include "formats/reading/checks.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

using Patterns = std::vector<FieldPattern>;

bool is_exclusion(Value form) {
  return form->is_rule() && (form->args[0]->is_symbol("ExcludeParticles") ||
                             form->args[0]->is_symbol("ExcludeFieldPoints"));
}

/// The entries of nested lists; anything else is its own.
Values leaves_of(Heap& heap, Value form) {
  Values leaves;
  transformed(heap, form, [&](Value part) -> Value {
    if (part->is("List")) {
      return nullptr;
    }
    if (!part->is_symbol("List")) {
      leaves.push_back(part);
    }
    return part;
  });
  return leaves;
}

/// Each function returns false for what a `Restriction` cannot express.
class RestrictionReader {
public:
  RestrictionReader(Interpreter& interpreter, const Spectrum& spectrum, bool counterterms)
      : interpreter_(interpreter), spectrum_(spectrum), counterterms_(counterterms) {}

  bool add_option(Value option, Restriction& restriction) {
    if (!is_exclusion(option)) {
      return false;
    }
    const bool particles = option->args[0]->is_symbol("ExcludeParticles");
    const Values entries = leaves_of(interpreter_.heap, option->args[1]);
    return std::ranges::all_of(entries, [&](Value entry) {
      return particles ? add_fields(entry, restriction.particles) : add_point(entry, restriction);
    });
  }

private:
  /// FeynArts lets any indices follow those that are written.
  static bool read_indices(Value list, std::vector<int>& indices) {
    for (const Value index : list->args) {
      const int value = index->to_int().value_or(0);
      if (index->is("Blank", 0) || (value >= 1 && value <= limits::index_range)) {
        indices.push_back(value);
      } else if (!index->is("BlankNullSequence", 0) || index != list->args.back()) {
        return false;
      }
    }
    return list->is("List") && !indices.empty();
  }

  /// Adds one pattern for each class that `form` names.
  bool add_fields(Value form, Patterns& found) {
    const bool anti = form->is("Times", 2) && form->args[0]->to_int() == -1;
    const Value plain = anti ? form->args[1] : form;
    const auto kind = kind_of(plain->is_call() ? plain->head : plain);
    if (!kind) {
      // A table has no mixed propagators to exclude.
      return plain->root()->is_symbol("SV") || plain->root()->is_symbol("Mix");
    }
    FieldPattern pattern{*kind};
    if (plain->args.size() > 2 ||
        (plain->args.size() == 2 && !read_indices(plain->args[1], pattern.indices))) {
      return false;
    }
    if (plain->args.empty() || (plain->args[0]->is("Blank", 0) && !pattern.indices.empty())) {
      found.push_back(pattern);
      return true;
    }
    for (std::size_t k = 0; k < spectrum_.particles.size(); ++k) {
      const Particle& particle = spectrum_.particles[k];
      if (particle.kind == *kind && matches(interpreter_, plain->args[0],
                                            interpreter_.heap.number(particle.feynarts_class))) {
        pattern.field = Field{static_cast<std::uint16_t>(k), anti && !particle.self_conjugate};
        found.push_back(pattern);
      }
    }
    return true;
  }

  bool add_point(Value point, Restriction& restriction) {
    const Value order =
        point->is_call() && point->head->is("FieldPoint", 1) ? point->head->args[0] : nullptr;
    if (point->args.empty() ||
        (order == nullptr ? !point->is("FieldPoint")
                          : !order->is("Blank", 0) && (order->to_int() != 0 || counterterms_))) {
      return false;
    }
    std::vector<Patterns> vertices(1);
    for (const Value leg : point->args) {
      Patterns choices;
      if (!add_fields(leg, choices)) {
        return false;
      }
      std::vector<Patterns> longer;
      for (const Patterns& start : vertices) {
        for (const FieldPattern& choice : choices) {
          interpreter_.heap.spend(10 * (start.size() + 1));
          longer.emplace_back(start).push_back(choice);
        }
      }
      vertices = std::move(longer);
    }
    restriction.vertices.insert(restriction.vertices.end(), vertices.begin(), vertices.end());
    return true;
  }

  Interpreter& interpreter_;
  const Spectrum& spectrum_;
  bool counterterms_;
};

} // namespace

Restrictions read_restrictions(Interpreter& interpreter, const Spectrum& spectrum,
                               bool counterterms) {
  Heap& heap = interpreter.heap;
  RestrictionReader reader(interpreter, spectrum, counterterms);
  Restrictions result;
  for (const std::string_view name : heap.symbol_names()) {
    const Value value = interpreter.meaning(heap.symbol(name)).value;
    if (value == nullptr || std::ranges::none_of(leaves_of(heap, value), is_exclusion)) {
      continue;
    }
    Restriction restriction{std::string(name)};
    const auto add = [&](Value option) { return reader.add_option(option, restriction); };
    if (is_plain_name(name) &&
        std::ranges::all_of(leaves_of(heap, interpreter.evaluate(value)), add)) {
      result.kept.push_back(std::move(restriction));
    } else {
      result.not_kept.emplace_back(name);
    }
  }
  return result;
}

} // namespace nlgf::wolfram
