#include "formats/vtx/writer.h"

#include "base/strings.h"
#include "base/version.h"
#include "formats/reading/stored_notation.h"
#include "print/coupling.h"
#include "table/transform.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr std::size_t line_width = 96;

std::string in_quotes(const std::string& text) {
  std::string result = "\"";
  for (const char c : on_one_line(text)) {
    result += c == '"' ? "\"\"" : std::string(1, c);
  }
  return result + '"';
}

template <class Items, class Print> std::string tuple_of(const Items& items, Print print) {
  std::vector<std::string> parts;
  parts.reserve(items.size());
  for (const auto& item : items) {
    parts.push_back(print(item));
  }
  return parts.size() > 1 ? "(" + joined(parts, ", ") + ")" : joined(parts, "");
}

std::string number_text(int number) { return std::to_string(number); }

class Braces {
public:
  void flag(const std::string& key, bool present) {
    if (present) {
      entries_.push_back(key);
    }
  }
  void value(const std::string& key, const std::string& value, bool present = true) {
    flag(key + " " + value, present && !value.empty());
  }
  void text(const std::string& key, const std::string& text) {
    value(key, in_quotes(text), !text.empty());
  }
  /// Ends the statement.
  [[nodiscard]] std::string line_end() const {
    return entries_.empty() ? "\n" : "  { " + joined(entries_, ", ") + " }\n";
  }

private:
  std::vector<std::string> entries_;
};

class VtxWriter {
public:
  explicit VtxWriter(const VertexTable& table) : table_(table), notation_(table) {}

  std::string write() {
    text_ = "# " + std::string(generated_mark) + ".\nformat " +
            std::to_string(format_version(table_, table_.feynarts)) + "\n";
    text_ += table_.title.empty() ? "" : "title " + in_quotes(table_.title) + "\n";
    text_ += "counterterms " + std::to_string(table_.counterterm_order) + "\n\n";
    for (const IndexType& type : table_.spectrum.index_types) {
      Braces braces;
      braces.flag("degenerate", type.degenerate);
      braces.flag(word_for(type.colour, colour_words), type.colour != IndexType::Colour::none);
      text_ += "index " + type.name + " = 1.." + std::to_string(type.range) + braces.line_end();
    }
    for (const Parameter& parameter : table_.parameters.all()) {
      write_parameter(parameter, false);
    }
    for (const Diagonalisation& problem : table_.parameters.diagonalisations) {
      write_diagonalisation(problem);
    }
    text_ += "\n";
    for (const Particle& particle : table_.spectrum.particles) {
      write_particle(particle);
    }
    for (int order = 0; order <= table_.counterterm_order; ++order) {
      write_vertices(static_cast<std::size_t>(order));
    }
    write_feynarts_style();
    return std::move(text_);
  }

private:
  [[nodiscard]] std::string formula(const Expr& expr) const {
    const auto number = expr.to_rational();
    const auto decimal = number && number->denominator() > 9 ? number->to_decimal() : std::nullopt;
    return decimal ? *decimal : notation_.print(expr);
  }

  void write_parameter(const Parameter& parameter, bool helper) {
    if (parameter.name == "PL" || parameter.name == "PR" || parameter.name == "gamma5") {
      throw Unsupported("a .vtx file cannot hold a parameter named " + parameter.name, {},
                        "rename it, or write .json");
    }
    Braces braces;
    const bool plain = parameter.role == ParameterRole::input &&
                       std::ranges::all_of(parameter.definitions, [](const Definition& d) {
                         return d.value.to_rational().has_value();
                       });
    braces.flag(helper ? "helper" : word_for(parameter.role, role_words), !plain);
    braces.value("order", std::to_string(parameter.order),
                 parameter.order > (parameter.role == ParameterRole::counterterm ? 1 : 0));
    braces.flag("complex", parameter.complex && parameter.matrix != MatrixKind::unitary);
    braces.flag(word_for(parameter.matrix, matrix_words), parameter.matrix != MatrixKind::general);
    braces.flag("gauge", parameter.gauge);
    braces.value("switch", parameter.switch_name);
    if (const std::optional<NamedOrder>& order = parameter.named_order) {
      braces.value("counts", order->name);
      braces.value("power", std::to_string(order->power), order->power != 1);
      braces.value("max", std::to_string(order->max.value_or(0)), order->max.has_value());
    }
    braces.text("feynarts", parameter.feynarts_name);
    braces.value("split", std::to_string(parameter.feynarts_split), parameter.feynarts_split != 0);
    braces.text("block", parameter.block);
    braces.value("entry", tuple_of(parameter.block_entry, number_text));
    braces.text("tex", parameter.tex);
    braces.text("description", parameter.description);
    std::vector<std::string> ranges;
    std::ranges::transform(parameter.ranges, std::back_inserter(ranges), number_text);
    const bool in_line = ranges.empty() && parameter.definitions.size() == 1;
    text_ += "parameter " + parameter.name +
             (ranges.empty() ? "" : "[" + joined(ranges, ",") + "]") +
             (in_line ? " = " + formula(parameter.definitions[0].value) : "") + braces.line_end();
    for (const Definition& definition : std::span(parameter.definitions).subspan(in_line ? 1 : 0)) {
      write_statement("define " + parameter.name + notation_.index_list(definition.pattern),
                      formula(definition.value));
    }
  }

  void write_diagonalisation(const Diagonalisation& problem) {
    const auto print = [&](const Expr& entry) { return formula(entry); };
    std::vector<std::string> labels;
    for (const Index index : formal_indices(problem)) {
      labels.push_back(notation_.index(index) + ": " + std::to_string(index.range));
    }
    Braces braces;
    braces.value("mass", formula(problem.mass));
    braces.value("mixing", tuple_of(problem.mixings, print));
    text_ +=
        "diagonalise " + word_for(problem.kind, diagonalisation_words) + "[" +
        joined(labels, ", ") + "] = " +
        tuple_of(problem.matrix, [&](const auto& row) { return "\n    " + tuple_of(row, print); }) +
        braces.line_end();
  }

  void write_particle(const Particle& particle) {
    const bool boson =
        particle.kind == ParticleKind::scalar || particle.kind == ParticleKind::vector;
    Braces braces;
    braces.flag("complex", boson && !particle.self_conjugate && particle.anti_name.empty());
    braces.flag("majorana", !boson && particle.self_conjugate);
    braces.value("mass", formula(particle.mass), !particle.mass.is_zero());
    braces.value("xi", formula(particle.xi), particle.xi != Expr(1));
    braces.flag("unitary", particle.unitary);
    if (const auto lines = stored_insertions(particle, table_.spectrum)) {
      braces.value("only", lines->empty() ? "none" : tuple_of(*lines, std::identity()));
    }
    braces.value("of", particle.gauge_boson);
    braces.value("charge", particle.charge.to_string(), !particle.charge.is_zero());
    braces.value("feynarts",
                 kind_letter(particle.kind) + ("[" + std::to_string(particle.feynarts_class) + "]"),
                 particle.feynarts_class != 0);
    braces.value("phase", formula(particle.phase), particle.phase != Expr(1));
    std::vector<std::string> numbers;
    for (const auto& [name, value] : particle.numbers) {
      numbers.push_back(name + ", " + value.to_string());
    }
    braces.value("numbers", "(" + joined(numbers, ", ") + ")", !numbers.empty());
    braces.value("members", tuple_of(particle.members, [](const Member& m) { return m.name; }));
    braces.value("pdg", tuple_of(particle.pdg, number_text));
    braces.value("width",
                 tuple_of(particle.widths, [&](const Expr& width) { return formula(width); }));
    braces.text("tex", particle.tex);
    braces.text("antitex", particle.anti_tex);
    braces.value(
        "membertex", tuple_of(particle.members, [](const Member& m) { return in_quotes(m.tex); }),
        std::ranges::any_of(particle.members, [](const Member& m) { return !m.tex.empty(); }));
    if (const ClassLabel* label = table_.feynarts.label_of(
            static_cast<std::size_t>(&particle - table_.spectrum.particles.data()))) {
      std::vector<std::string> texts = label->members;
      texts.insert(texts.begin(), label->tex);
      braces.value("label", tuple_of(texts, in_quotes));
    }
    braces.text("description", particle.description);
    std::vector<std::string> indices;
    indices.reserve(particle.indices.size());
    for (const std::size_t type : particle.indices) {
      indices.push_back(table_.spectrum.index_types[type].name);
    }
    text_ += word_for(particle.kind, particle_kind_words) + " " + particle.name +
             (particle.anti_name.empty() ? "" : "/" + particle.anti_name) +
             (indices.empty() ? "" : "[" + joined(indices, ", ") + "]") + braces.line_end();
  }

  void write_vertices(std::size_t order) {
    const std::string keyword = order == 0   ? "vertex "
                                : order == 1 ? "counterterm "
                                             : "counterterm " + std::to_string(order) + " ";
    std::string heading;
    for (const Vertex& vertex : table_.vertices) {
      if (vertex.order(order).empty()) {
        continue;
      }
      if (const std::string type = vertex_type(vertex, table_.spectrum); type != heading) {
        heading = type;
        text_ += "\n# " + type + "\n";
      }
      write_statement(keyword + joined(print_legs(vertex.legs, notation_), " "),
                      print_coupling(vertex.order(order), vertex.legs, notation_));
    }
  }

  void write_feynarts_style() {
    const FeynArtsStyle& style = table_.feynarts;
    if (style.leg_orders.empty() && style.helpers.empty() && !style.explicit_flavour) {
      return;
    }
    text_ += "\n# For FeynArts files only\n";
    for (const LegOrder& order : style.leg_orders) {
      text_ += (order.exact ? "feynarts vertex = " : "feynarts order = ") +
               tuple_of(order.fields, [&](Field leg) { return table_.spectrum.name(leg); }) + "\n";
    }
    text_ += style.explicit_flavour ? "feynarts explicitflavour\n" : "";
    for (const Parameter& helper : style.helpers) {
      write_parameter(helper, true);
    }
  }

  void write_statement(const std::string& head, const std::string& value) {
    const bool fits = head.size() + value.size() < line_width;
    text_ +=
        head +
        (fits ? " = " + value : " =\n    " + joined(broken_at_signs(value, line_width), "\n    ")) +
        "\n";
  }

  const VertexTable& table_;
  StoredNotation notation_;
  std::string text_;
};

} // namespace

std::string write_vtx(const VertexTable& table) {
  // The reader wants every name declared, so that a slip of the pen is an error.
  VertexTable complete = table;
  complete.feynarts.keep_helpers_of(table.parameters);
  std::map<std::string, std::size_t> undeclared;
  transform_expressions(complete, [&](const Expr& expr) {
    for_each_atom(expr, [&](const Atom& atom) {
      if (atom.kind == AtomKind::parameter && atom.name != "Pi" &&
          table.parameters.find(atom.name) == nullptr) {
        undeclared[atom.name] = atom.indices.size();
      }
    });
    return expr;
  });
  for (const auto& [name, indices] : undeclared) {
    complete.parameters.add({.name = name, .ranges = std::vector<int>(indices)});
  }
  return VtxWriter(complete).write();
}

} // namespace nlgf
