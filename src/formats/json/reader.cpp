#include "formats/json/reader.h"

#include "formats/json/document.h"
#include "formats/reading/checks.h"
#include "formats/reading/expression.h"
#include "formats/reading/stored_notation.h"

#include <algorithm>

namespace nlgf {
namespace {

using json::Entry;

constexpr int largest_code = 1000000000;

template <class Enum> Enum enumerator(const Entry& entry, std::span<const std::string_view> words) {
  if (entry.kind == Entry::Kind::null) {
    return Enum{};
  }
  return static_cast<Enum>(
      at_place(entry.place, [&] { return position_of_word(entry.text(), words); }));
}

std::vector<int> read_numbers(const Entry& entry, int lowest, int highest) {
  std::vector<int> numbers;
  for (const Entry& item : entry.items()) {
    numbers.push_back(item.number(lowest, highest));
  }
  return numbers;
}

Rational read_fraction(const Entry& entry) {
  const auto value = entry.kind == Entry::Kind::null ? Rational() : Rational::parse(entry.text());
  if (!value) {
    entry.fail("expected a fraction such as \"-1/3\"");
  }
  return *value;
}

FourVector read_four_vector(const Entry& entry) {
  for (std::size_t leg = 0; leg < limits::legs; ++leg) {
    const std::string number = std::to_string(leg + 1);
    if (entry.text() == "x" + number) {
      return WrittenTensor::summed_index(leg);
    }
    if (entry.text() == "p" + number || entry.text() == "e" + number) {
      return entry.text()[0] == 'p' ? FourVector::momentum(leg) : FourVector::polarisation(leg);
    }
  }
  entry.fail(R"(expected a momentum such as "p1", or a polarisation such as "e1")");
}

class JsonReader {
public:
  VertexTable read(const Entry& root) {
    if (root.kind != Entry::Kind::object || root["format"].text() != "nlgf-rules vertex table") {
      root.fail("this JSON is not a vertex table",
                R"(it needs "format": "nlgf-rules vertex table")");
    }
    if (root["version"].number(1, largest_code) > latest_format_version) {
      root["version"].fail("this table has a later version than " +
                               std::to_string(latest_format_version),
                           "a later nlgf-rules reads it");
    }
    root["comment"].read = true;
    table_.name = root["name"].text();
    table_.title = root["title"].text();
    table_.counterterm_order = root["counterterm_order"].number(0, limits::counterterm_order);
    each(root["indices"], &JsonReader::read_index);
    each(root["parameters"], &JsonReader::read_parameter);
    do {
      each(root["parameters"], &JsonReader::read_definitions);
      if (const auto name = circular_parameter(table_.parameters)) {
        root["parameters"].fail("the definition of " + *name + " refers to itself");
      }
    } while (mark_complex_parameters(table_.parameters));
    each(root["diagonalisations"], &JsonReader::read_diagonalisation);
    each(root["particles"], &JsonReader::read_particle);
    for (const Particle& particle : table_.spectrum.particles) {
      at_place(root["particles"].place, [&] { check_gauge_boson(particle, table_.spectrum); });
    }
    each(root["restrictions"], &JsonReader::read_restriction);
    each(root["vertices"], &JsonReader::read_vertex);
    each(root["feynarts_leg_orders"], &JsonReader::read_leg_order);
    each(root["feynarts_labels"], &JsonReader::read_label);
    each(root["feynarts_helpers"], &JsonReader::read_helper);
    table_.feynarts.explicit_flavour = root["feynarts_explicit_flavour"].flag();
    root.check_all_read();
    sort_vertices(table_);
    return std::move(table_);
  }

private:
  void each(const Entry& list, void (JsonReader::*action)(const Entry&)) {
    for (const Entry& item : list.items()) {
      at_place(item.place, [&] { (this->*action)(item); });
    }
  }

  [[nodiscard]] ExpressionReader formulas() const { return {table_.parameters, false}; }

  static Expr formula(ExpressionReader& reader, const Entry& entry, int fallback = 0) {
    const std::string& text = entry.text();
    try {
      return entry.kind == Entry::Kind::null ? fallback : reader.scalar("formula", text);
    } catch (const Error& error) {
      entry.fail(error.what(), error.hint());
    }
  }

  static std::vector<Expr> formula_list(ExpressionReader& reader, const Entry& list) {
    std::vector<Expr> values;
    for (const Entry& item : list.items()) {
      values.push_back(formula(reader, item));
    }
    return values;
  }

  [[nodiscard]] Field field(const Entry& entry) const {
    const auto found = table_.spectrum.find(entry.text());
    if (!found) {
      entry.fail("unknown particle", did_you_mean(entry.text(), table_.spectrum.names()));
    }
    return *found;
  }

  void read_index(const Entry& entry) {
    const IndexType type{entry["name"].text(), entry["range"].number(1, limits::index_range),
                         entry["degenerate"].flag(),
                         enumerator<IndexType::Colour>(entry["colour"], colour_words)};
    check_range(type);
    if (std::ranges::count(table_.spectrum.index_types, type.name, &IndexType::name) != 0) {
      entry.fail("the index " + type.name + " is given twice");
    }
    table_.spectrum.index_types.push_back(type);
  }

  void read_parameter(const Entry& entry) {
    Parameter parameter{.name = entry["name"].text(),
                        .role = enumerator<ParameterRole>(entry["role"], role_words),
                        .ranges = read_numbers(entry["ranges"], 0, limits::index_range),
                        .complex = entry["complex"].flag(),
                        .matrix = enumerator<MatrixKind>(entry["matrix"], matrix_words),
                        .gauge = entry["gauge"].flag(),
                        .order = entry["order"].number(0, limits::counterterm_order),
                        .switch_name = entry["switch"].text(),
                        .tex = entry["tex"].text(),
                        .description = entry["description"].text(),
                        .feynarts_name = entry["feynarts_name"].text(),
                        .feynarts_split = entry["feynarts_split"].number(0, most_parameter_indices),
                        .block = entry["block"].text(),
                        .block_entry =
                            read_numbers(entry["block_entry"], -largest_code, largest_code)};
    if (const std::string order = entry["counts"].text(); !order.empty()) {
      parameter.named_order = {order, std::max(entry["power"].number(0, limits::series_order), 1)};
      if (entry["max"].kind != Entry::Kind::null) {
        parameter.named_order->max = entry["max"].number(0, limits::series_order);
      }
    }
    check_parameter(parameter);
    check_named_order(parameter, table_.parameters);
    if (table_.parameters.find(parameter.name) != nullptr) {
      entry.fail("the parameter " + parameter.name + " is given twice");
    }
    table_.parameters.add(std::move(parameter));
  }

  void read_definitions(const Entry& entry) {
    Parameter& parameter = *table_.parameters.find(entry["name"].text());
    parameter.definitions.clear();
    for (const Entry& definition : entry["definitions"].items()) {
      if (definition["indices"].items().size() != parameter.ranges.size()) {
        definition.fail(parameter.name + " has " + std::to_string(parameter.ranges.size()) +
                        " indices");
      }
      Indices pattern;
      for (const Entry& index : definition["indices"].items()) {
        const int range = parameter.ranges[pattern.size()];
        const auto formal = index.kind == Entry::Kind::text
                                ? leg_index_named(index.text(), range)
                                : Index::value(index.number(0, limits::index_range));
        if (!formal || (!formal->is_value() && (range == 0 || formal->id > pattern.size()))) {
          index.fail(R"(expected a number, or the label of this index: "i1", "j1" and so on)");
        }
        pattern.push_back(*formal);
      }
      ExpressionReader reader = formulas();
      reader.add_labels(pattern);
      parameter.definitions.push_back({pattern, formula(reader, definition["value"])});
    }
  }

  void read_diagonalisation(const Entry& entry) {
    ExpressionReader reader = formulas();
    for (const Entry& range : entry["ranges"].members()) {
      const auto index = leg_index_named(range.key, range.number(1, limits::index_range));
      range.read = index.has_value();
      reader.add_labels({index.value_or(Index::value(1))});
    }
    Diagonalisation problem{
        enumerator<Diagonalisation::Kind>(entry["kind"], diagonalisation_words)};
    for (const Entry& row : entry["matrix"].items()) {
      problem.matrix.push_back(formula_list(reader, row));
    }
    problem.mass = formula(reader, entry["mass"]);
    problem.mixings = formula_list(reader, entry["mixings"]);
    check_diagonalisation(problem);
    table_.parameters.diagonalisations.push_back(std::move(problem));
  }

  void read_particle(const Entry& entry) {
    Spectrum& spectrum = table_.spectrum;
    Particle& particle = spectrum.particles.emplace_back(Particle{
        .name = entry["name"].text(),
        .anti_name = entry["anti_name"].text(),
        .kind =
            static_cast<ParticleKind>(position_of_word(entry["kind"].text(), particle_kind_words)),
        .self_conjugate = entry["self_conjugate"].flag(),
        .gauge_boson = entry["gauge_boson"].text(),
        .charge = read_fraction(entry["charge"]),
        .feynarts_class = entry["feynarts_class"].number(0, largest_code),
        .tex = entry["tex"].text(),
        .anti_tex = entry["anti_tex"].text(),
        .description = entry["description"].text(),
        .pdg = read_numbers(entry["pdg"], -largest_code, largest_code)});
    for (const Entry& index : entry["indices"].items()) {
      const auto type = std::ranges::find(spectrum.index_types, index.text(), &IndexType::name);
      if (type == spectrum.index_types.end()) {
        index.fail("unknown index");
      }
      particle.indices.push_back(static_cast<std::size_t>(type - spectrum.index_types.begin()));
    }
    for (const Entry& number : entry["numbers"].items()) {
      particle.numbers.emplace_back(number["name"].text(), read_fraction(number["value"]));
    }
    for (const Entry& member : entry["members"].items()) {
      particle.members.push_back({member["name"].text(), member["tex"].text()});
    }
    ExpressionReader reader = formulas();
    particle.phase = formula(reader, entry["phase"], 1);
    particle.widths = formula_list(reader, entry["widths"]);
    check_last_particle(spectrum);
    reader.add_labels(
        spectrum.leg_indices({static_cast<std::uint16_t>(spectrum.particles.size() - 1)}, 0));
    particle.mass = formula(reader, entry["mass"]);
    particle.xi = formula(reader, entry["xi"], 1);
    particle.unitary = entry["unitary"].flag();
    check_propagator(particle);
    if (entry["only"].kind != Entry::Kind::null) {
      particle.insertions = {false, false, false, false};
      for (const Entry& line : entry["only"].items()) {
        particle.insertions.*insertion_members.at(position_of_word(line.text(), insertion_words)) =
            true;
      }
    }
  }

  [[nodiscard]] std::vector<FieldPattern> field_patterns(const Entry& list) const {
    std::vector<FieldPattern> patterns;
    for (const Entry& entry : list.items()) {
      patterns.push_back(
          {enumerator<ParticleKind>(entry["kind"], particle_kind_words),
           entry["field"].text().empty() ? std::nullopt : std::optional(field(entry["field"])),
           read_numbers(entry["indices"], 0, limits::index_range)});
    }
    return patterns;
  }

  void read_restriction(const Entry& entry) {
    Restriction restriction{entry["name"].text(), field_patterns(entry["particles"])};
    check_name(restriction.name);
    for (const Entry& vertex : entry["vertices"].items()) {
      restriction.vertices.push_back(field_patterns(vertex));
    }
    table_.restrictions.push_back(std::move(restriction));
  }

  void read_leg_order(const Entry& entry) {
    LegOrder order{{}, entry["exact"].flag()};
    for (const Entry& leg : entry["fields"].items()) {
      order.fields.push_back(field(leg));
    }
    if (order.fields.empty()) {
      entry.fail("an order of legs needs fields");
    }
    table_.feynarts.leg_orders.push_back(std::move(order));
  }

  void read_label(const Entry& entry) {
    ClassLabel label{field(entry["particle"]).particle, entry["tex"].text()};
    for (const Entry& member : entry["members"].items()) {
      label.members.push_back(member.text());
    }
    table_.feynarts.labels.push_back(std::move(label));
  }

  void read_helper(const Entry& entry) {
    read_parameter(entry);
    read_definitions(entry);
    table_.feynarts.adopt_helper(table_.parameters, entry["name"].text());
  }

  static WrittenTensor read_matrices(const Entry& entry) {
    WrittenTensor tensor(1);
    for (const Entry& gamma : entry["gammas"].items()) {
      tensor = tensor * WrittenTensor::slash(read_four_vector(gamma));
    }
    return tensor *
           WrittenTensor::projector(enumerator<Chirality>(entry["chirality"], chirality_words));
  }

  static WrittenTensor read_term(ExpressionReader& reader, const Entry& term) {
    WrittenTensor tensor(1);
    for (const Entry& product : term["products"].items()) {
      if (product.items().size() != 2) {
        product.fail("expected two four-vectors");
      }
      tensor = tensor * WrittenTensor::dot(read_four_vector(product.items()[0]),
                                           read_four_vector(product.items()[1]));
    }
    for (const Entry& epsilon : term["epsilons"].items()) {
      Epsilon vectors;
      if (epsilon.items().size() != vectors.size()) {
        epsilon.fail("expected four four-vectors");
      }
      std::ranges::transform(epsilon.items(), vectors.begin(), read_four_vector);
      tensor = tensor * WrittenTensor::epsilon(vectors);
    }
    for (const Entry& chain : term["chains"].items()) {
      const std::vector<int> legs = read_numbers(chain["legs"], 1, static_cast<int>(limits::legs));
      if (legs.size() != 2) {
        chain.fail("a chain needs the numbers of two legs");
      }
      tensor = tensor * read_matrices(chain).between(static_cast<std::size_t>(legs[0] - 1),
                                                     static_cast<std::size_t>(legs[1] - 1));
    }
    return tensor * read_matrices(term) * WrittenTensor(formula(reader, term["coefficient"], 1));
  }

  void read_vertex(const Entry& entry) {
    const Spectrum& spectrum = table_.spectrum;
    Vertex vertex;
    for (const Entry& leg : entry["legs"].items()) {
      vertex.legs.push_back(field(leg));
    }
    check_legs(vertex.legs, 1, spectrum);
    ExpressionReader reader = formulas();
    for (std::size_t k = 0; k < vertex.legs.size(); ++k) {
      reader.add_labels(spectrum.leg_indices(vertex.legs[k], k));
    }
    for (const Entry& term : entry["terms"].items()) {
      at_place(term.place, [&] {
        const auto order =
            static_cast<std::size_t>(term["order"].number(0, table_.counterterm_order));
        check_legs(vertex.legs, order, spectrum);
        for (const auto& [structure, coefficient] :
             read_term(reader, term).to_coupling(kinds_of(vertex.legs, spectrum))) {
          vertex.add(order, structure, coefficient);
        }
      });
    }
    if (!known_legs_.insert(with_standard_leg_order({vertex.legs}, spectrum).legs).second) {
      entry.fail("the vertex " + leg_names(vertex.legs, spectrum) + " is given twice");
    }
    if (!vertex.is_zero()) {
      table_.vertices.push_back(std::move(vertex));
    }
  }

  VertexTable table_;
  std::set<std::vector<Field>> known_legs_;
};

} // namespace

VertexTable read_json(const std::shared_ptr<const Source>& source) {
  const Entry root = json::parse_document(source);
  return at_place(root.place, [&] { return JsonReader().read(root); });
}

} // namespace nlgf
