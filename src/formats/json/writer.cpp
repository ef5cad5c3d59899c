#include "formats/json/writer.h"

#include "base/version.h"
#include "formats/json/text.h"
#include "formats/reading/stored_notation.h"

namespace nlgf {
namespace {

std::string whole_numbers(const std::vector<int>& numbers) {
  return json::array(json::each(numbers, [](int number) { return std::to_string(number); }));
}

std::string four_vector(FourVector vector) {
  return json::string(std::string_view("epx")[static_cast<std::size_t>(vector.kind)] +
                      std::to_string(vector.leg + 1));
}

class JsonWriter {
public:
  explicit JsonWriter(const VertexTable& table) : table_(table), notation_(table) {}

  [[nodiscard]] std::string write() const {
    FeynArtsStyle style = table_.feynarts;
    style.keep_helpers_of(table_.parameters);
    const bool styled = style != FeynArtsStyle();
    json::Object document;
    document.add_text("comment", generated_mark)
        .add_text("format", "nlgf-rules vertex table")
        .add_number("version", format_version(table_, style))
        .add_text("name", table_.name)
        .add_text("title", table_.title)
        .add_number("counterterm_order", table_.counterterm_order)
        .add("indices", lines(table_.spectrum.index_types))
        .add("parameters", lines(table_.parameters.all()))
        .add("diagonalisations", lines(table_.parameters.diagonalisations))
        .add("particles", lines(table_.spectrum.particles))
        .add("restrictions", lines(table_.restrictions))
        .add("vertices", lines(table_.vertices));
    if (styled) {
      document.add("feynarts_leg_orders", lines(style.leg_orders))
          .add("feynarts_labels", lines(style.labels))
          .add("feynarts_helpers", lines(style.helpers))
          .add_flag("feynarts_explicit_flavour", style.explicit_flavour);
    }
    return document.document();
  }

private:
  template <class Item> [[nodiscard]] std::string lines(const std::vector<Item>& items) const {
    return json::tall_array(json::each(items, [&](const Item& item) { return text(item); }));
  }
  template <class Item> [[nodiscard]] std::string text(const std::vector<Item>& items) const {
    return json::array(json::each(items, [&](const Item& item) { return text(item); }));
  }

  [[nodiscard]] std::string text(const Expr& expr) const {
    return json::string(notation_.print(expr));
  }
  [[nodiscard]] std::string text(Field field) const {
    return json::string(table_.spectrum.name(field));
  }

  [[nodiscard]] static std::string text(const IndexType& type) {
    return json::Object()
        .add_text("name", type.name)
        .add_number("range", type.range)
        .add_flag("degenerate", type.degenerate)
        .add_text("colour", word_for(type.colour, colour_words))
        .line();
  }

  [[nodiscard]] std::string text(const Definition& definition) const {
    const auto index = [&](Index k) {
      return k.is_value() ? notation_.index(k) : json::string(notation_.index(k));
    };
    return json::Object()
        .add("indices", json::array(json::each(definition.pattern, index)))
        .add("value", text(definition.value))
        .line();
  }

  [[nodiscard]] std::string text(const Parameter& parameter) const {
    json::Object object;
    object.add_text("name", parameter.name)
        .add_text("role", word_for(parameter.role, role_words))
        .add("ranges", whole_numbers(parameter.ranges))
        .add("definitions", text(parameter.definitions))
        .add_flag("complex", parameter.complex)
        .add_text("matrix", word_for(parameter.matrix, matrix_words))
        .add_flag("gauge", parameter.gauge)
        .add_number("order", parameter.order)
        .add_text("switch", parameter.switch_name)
        .add_text("feynarts_name", parameter.feynarts_name)
        .add_number("feynarts_split", parameter.feynarts_split)
        .add_text("block", parameter.block)
        .add("block_entry", whole_numbers(parameter.block_entry))
        .add_text("tex", parameter.tex)
        .add_text("description", parameter.description);
    if (const std::optional<NamedOrder>& order = parameter.named_order) {
      object.add_text("counts", order->name).add_number("power", order->power);
      if (order->max) {
        object.add_number("max", *order->max);
      }
    }
    return object.line();
  }

  [[nodiscard]] std::string text(const Diagonalisation& problem) const {
    json::Object ranges;
    for (const Index index : formal_indices(problem)) {
      ranges.add_number(notation_.index(index), index.range);
    }
    return json::Object()
        .add_text("kind", word_for(problem.kind, diagonalisation_words))
        .add("ranges", ranges.line())
        .add("matrix", text(problem.matrix))
        .add("mass", text(problem.mass))
        .add("mixings", text(problem.mixings))
        .line();
  }

  [[nodiscard]] static std::string text(const Member& member) {
    return json::Object().add_text("name", member.name).add_text("tex", member.tex).line();
  }

  [[nodiscard]] static std::string text(const std::pair<std::string, Rational>& number) {
    return json::Object()
        .add_text("name", number.first)
        .add_text("value", number.second.to_string())
        .line();
  }

  [[nodiscard]] std::string text(const Particle& particle) const {
    const auto index_name = [&](std::size_t type) {
      return json::string(table_.spectrum.index_types[type].name);
    };
    json::Object object;
    object.add_text("name", particle.name)
        .add_text("anti_name", particle.anti_name)
        .add_text("kind", word_for(particle.kind, particle_kind_words))
        .add_flag("self_conjugate", particle.self_conjugate)
        .add("indices", json::array(json::each(particle.indices, index_name)))
        .add("mass", text(particle.mass))
        .add("xi", text(particle.xi))
        .add_text("gauge_boson", particle.gauge_boson)
        .add_text("charge", particle.charge.to_string())
        .add("numbers", text(particle.numbers))
        .add_number("feynarts_class", particle.feynarts_class)
        .add("phase", text(particle.phase))
        .add("members", text(particle.members))
        .add("pdg", whole_numbers(particle.pdg))
        .add("widths", text(particle.widths))
        .add_text("tex", particle.tex)
        .add_text("anti_tex", particle.anti_tex)
        .add_text("description", particle.description);
    if (particle.unitary) {
      object.add_flag("unitary", true);
    }
    if (const auto lines = stored_insertions(particle, table_.spectrum)) {
      object.add("only", json::array(json::each(*lines, json::string)));
    }
    return object.line();
  }

  [[nodiscard]] std::string text(const FieldPattern& pattern) const {
    return json::Object()
        .add_text("kind", word_for(pattern.kind, particle_kind_words))
        .add_text("field", pattern.field ? table_.spectrum.name(*pattern.field) : "")
        .add("indices", whole_numbers(pattern.indices))
        .line();
  }

  [[nodiscard]] std::string text(const Restriction& restriction) const {
    return json::Object()
        .add_text("name", restriction.name)
        .add("particles", text(restriction.particles))
        .add("vertices", text(restriction.vertices))
        .line();
  }

  [[nodiscard]] std::string text(const LegOrder& order) const {
    return json::Object().add("fields", text(order.fields)).add_flag("exact", order.exact).line();
  }

  [[nodiscard]] std::string text(const ClassLabel& label) const {
    return json::Object()
        .add_text("particle", table_.spectrum.particles[label.particle].name)
        .add_text("tex", label.tex)
        .add("members", json::array(json::each(label.members, json::string)))
        .line();
  }

  void add_chains_and_epsilons(json::Object& term, const Structure& structure,
                               const std::vector<Field>& legs) const {
    const auto add_matrices = [](json::Object& object, const Chain& chain) {
      object.add("gammas", json::array(json::each(chain.gammas, four_vector)));
      object.add_text("chirality", word_for(chain.chirality, chirality_words));
    };
    if (structure.chains.size() == 1) {
      add_matrices(term, structure.chains.front());
    } else if (!structure.chains.empty()) {
      std::vector<int> fermions;
      for (std::size_t leg = 0; leg < legs.size(); ++leg) {
        if (table_.spectrum[legs[leg]].kind == ParticleKind::fermion) {
          fermions.push_back(static_cast<int>(leg) + 1);
        }
      }
      term.add(
          "chains", json::array(json::each(structure.chains, [&](const Chain& chain) {
            json::Object object;
            object.add("legs", whole_numbers({fermions[chain.ends[0]], fermions[chain.ends[1]]}));
            add_matrices(object, chain);
            return object.line();
          })));
    }
    if (!structure.epsilons.empty()) {
      term.add("epsilons", json::array(json::each(structure.epsilons, [](const Epsilon& epsilon) {
                 return json::array(json::each(epsilon, four_vector));
               })));
    }
  }

  [[nodiscard]] std::string text(const Vertex& vertex) const {
    const auto product = [](const auto& pair) {
      return json::array({four_vector(pair.first), four_vector(pair.second)});
    };
    std::vector<std::string> terms;
    for (std::size_t order = 0; order < vertex.orders.size(); ++order) {
      for (const auto& [structure, coefficient] : vertex.orders[order]) {
        json::Object term;
        term.add_number("order", static_cast<long long>(order));
        term.add("products", json::array(json::each(structure.products, product)));
        add_chains_and_epsilons(term, structure, vertex.legs);
        terms.push_back("\n      " + term.add("coefficient", text(coefficient)).line());
      }
    }
    std::string list;
    for (const std::string& term : terms) {
      list += (list.empty() ? "" : ",") + term;
    }
    return json::Object().add("legs", text(vertex.legs)).add("terms", "[" + list + "]").line();
  }

  const VertexTable& table_;
  StoredNotation notation_;
};

} // namespace

std::string write_json(const VertexTable& table) { return JsonWriter(table).write(); }

} // namespace nlgf
