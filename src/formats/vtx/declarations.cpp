#include "formats/vtx/declarations.h"

#include "formats/reading/checks.h"
#include "formats/reading/expression.h"
#include "formats/reading/stored_notation.h"
#include "formats/vtx/attributes.h"
#include "language/particles.h"

#include <algorithm>

namespace nlgf {
namespace {

using namespace vtx_syntax;

const std::vector<std::string> declaration_keywords{
    "format", "title",  "counterterms", "index",   "parameter",   "define",
    "vector", "scalar", "ghost",        "fermion", "diagonalise", "feynarts"};

const Node& head_of(const Statement& statement) {
  const Node& head =
      required(statement.head, statement.place, "a name after '" + statement.keyword + "'");
  if (head.kind != Node::Kind::name || !head.children.empty()) {
    throw Error("expected a name", head.place);
  }
  return head;
}

class DeclarationReader {
public:
  /// What gives names: formulas may use them in any order.
  void declare(const Statement& statement, AskedAttributes& attributes) {
    const std::string& keyword = statement.keyword;
    if (keyword == "index") {
      declare_index(statement, attributes);
    } else if (keyword == "parameter") {
      declare_parameter(statement, attributes);
    } else if (keyword == "format" || keyword == "title" || keyword == "counterterms") {
      const Node& value =
          required(statement.head, statement.place, "a value after '" + keyword + "'");
      if (keyword == "title") {
        table.title = text_of(value);
      } else if (keyword == "counterterms") {
        table.counterterm_order = integer_in(value, 0, limits::counterterm_order);
      } else if (integer_in(value, 1, 1000) > latest_format_version) {
        throw Error("this file has a later format than " + std::to_string(latest_format_version),
                    value.place, "a later nlgf-rules reads it");
      }
    }
  }

  /// The values of the parameters, afresh.
  void define(const std::vector<Statement>& statements) {
    for (const std::string& name : table.parameters.names()) {
      table.parameters.find(name)->definitions.clear();
    }
    for (const Statement& statement : statements) {
      at_place(statement.place, [&] {
        if (statement.keyword == "parameter" && statement.value) {
          define_parameter(statement);
        } else if (statement.keyword == "define") {
          add_definition(statement);
        }
      });
    }
    if (const auto name = circular_parameter(table.parameters)) {
      throw Error("the definition of " + *name + " refers to itself", places_.at(*name));
    }
  }

  /// What uses the parameters.
  void complete(const Statement& statement, AskedAttributes& attributes) {
    const std::string& keyword = statement.keyword;
    const bool takes_value = keyword == "parameter" || keyword == "define" ||
                             keyword == "diagonalise" || keyword == "index" ||
                             keyword == "feynarts";
    if (statement.adds || (statement.value && !takes_value)) {
      throw Error("'" + keyword + "' takes no " + (statement.adds ? "+=" : "= value"));
    }
    if (keyword == "diagonalise") {
      add_diagonalisation(statement, attributes);
    } else if (std::ranges::count(particle_kind_words, keyword) != 0) {
      add_particle(statement, attributes);
    }
    attributes.finish();
  }

  /// Once they have their values, and before any formula could use them.
  void set_helpers_aside() {
    for (const std::string& name : helpers_) {
      at_place(places_.at(name), [&] { table.feynarts.adopt_helper(table.parameters, name); });
    }
  }

  /// A `feynarts` statement, which needs all particles.
  void add_to_style(const Statement& statement) {
    const std::string& word = head_of(statement).text;
    if (word == "explicitflavour" && !statement.value) {
      table.feynarts.explicit_flavour = true;
      return;
    }
    if ((word != "vertex" && word != "order") || !statement.value) {
      throw Error("expected vertex = (legs), order = (fields) or explicitflavour after 'feynarts'");
    }
    LegOrder order{{}, word == "vertex"};
    for (const Node& leg : entries_of(*statement.value)) {
      name_in(leg);
      order.fields.push_back(field_in(leg, table.spectrum));
    }
    table.feynarts.leg_orders.push_back(std::move(order));
  }

  VertexTable table;
  std::vector<Place> particle_places;

private:
  [[nodiscard]] ExpressionReader formulas() const { return {table.parameters, true}; }

  [[nodiscard]] std::size_t index_type(const Node& node) const {
    const std::vector<IndexType>& types = table.spectrum.index_types;
    const auto found = std::ranges::find(types, node.text, &IndexType::name);
    if (!node.is_plain_name() || found == types.end()) {
      throw Error("expected the name of an index", node.place,
                  "declare it first, as in: index Generation = 1..3");
    }
    return static_cast<std::size_t>(found - types.begin());
  }

  void declare_index(const Statement& statement, AskedAttributes& attributes) {
    const Node& range = required(statement.value, statement.place, "a range such as = 1..3");
    if (range.kind != Node::Kind::range) {
      throw Error("expected a range such as 1..3", range.place);
    }
    integer_in(range.children[0], 1, 1);
    const IndexType type{
        text_of(head_of(statement)), integer_in(range.children[1], 1, limits::index_range),
        attributes.flag("degenerate"),
        static_cast<IndexType::Colour>(attributes.choice(colour_words).value_or(0))};
    check_range(type);
    if (std::ranges::count(table.spectrum.index_types, type.name, &IndexType::name) != 0) {
      throw Error("the index " + type.name + " is declared twice");
    }
    table.spectrum.index_types.push_back(type);
  }

  void declare_parameter(const Statement& statement, AskedAttributes& attributes) {
    const Node& head = head_of(statement);
    Parameter parameter{head.text};
    for (const Node& index : head.indices) {
      parameter.ranges.push_back(index.is_plain_name()
                                     ? table.spectrum.index_types[index_type(index)].range
                                     : integer_in(index, 0, limits::index_range));
    }
    if (const auto role = attributes.choice(role_words)) {
      parameter.role = static_cast<ParameterRole>(*role);
      with_role_.insert(parameter.name);
    }
    if (attributes.flag("helper")) {
      helpers_.push_back(parameter.name);
    }
    parameter.matrix = static_cast<MatrixKind>(attributes.choice(matrix_words).value_or(0));
    parameter.complex = attributes.flag("complex") || parameter.matrix == MatrixKind::unitary;
    parameter.gauge = attributes.flag("gauge");
    parameter.order = std::max(attributes.number("order", limits::counterterm_order),
                               parameter.role == ParameterRole::counterterm ? 1 : 0);
    parameter.switch_name = attributes.text("switch");
    if (const std::string order = attributes.text("counts"); !order.empty()) {
      parameter.named_order = {order,
                               std::max(attributes.number("power", limits::series_order), 1)};
      if (attributes.value("max") != nullptr) {
        parameter.named_order->max = attributes.number("max", limits::series_order);
      }
    }
    parameter.tex = attributes.text("tex");
    parameter.description = attributes.text("description");
    parameter.feynarts_split = attributes.number("split", most_parameter_indices);
    if (const Node* name = attributes.value("feynarts")) {
      parameter.feynarts_name = name->indices.size() == 1
                                    ? name->text + "[" + text_of(name->indices[0]) + "]"
                                    : text_of(*name);
    }
    parameter.block = attributes.text("block");
    for (const Node& entry : attributes.list("entry")) {
      parameter.block_entry.push_back(integer_in(entry, -most_code, most_code));
    }
    check_parameter(parameter);
    check_named_order(parameter, table.parameters);
    if (!places_.emplace(parameter.name, head.place).second || parameter.name == "I" ||
        parameter.name == "Pi") {
      throw Error("the name " + parameter.name + " is taken already", head.place);
    }
    table.parameters.add(std::move(parameter));
  }

  /// A number is the default of an input, and a formula a relation, unless the role is given.
  void add_value(const std::string& name, const Indices& pattern, const Expr& value) {
    Parameter& parameter = *table.parameters.find(name);
    parameter.definitions.push_back({pattern, value});
    for_each_atom(value, [&](const Atom& atom) {
      if (atom.kind == AtomKind::parameter && atom.name != "Pi" && !with_role_.contains(name)) {
        parameter.role = ParameterRole::derived;
      }
    });
  }

  void define_parameter(const Statement& statement) {
    const std::string& name = statement.head->text;
    const std::vector<int> ranges = table.parameters.find(name)->ranges;
    const auto values = entries_of(*statement.value);
    if (ranges.size() > 1 || std::ssize(values) != (ranges.empty() ? 1 : ranges[0])) {
      throw Error("expected one value for each value of one index", statement.value->place,
                  "for more indices write: define " + name + "[1,2] = ...");
    }
    for (std::size_t k = 0; k < values.size(); ++k) {
      add_value(name, ranges.empty() ? Indices{} : Indices{Index::value(static_cast<int>(k) + 1)},
                formulas().scalar(values[k]));
    }
  }

  void add_definition(const Statement& statement) {
    const Node& head = head_of(statement);
    const Parameter* parameter = table.parameters.find(head.text);
    if (parameter == nullptr || parameter->ranges.size() != head.indices.size()) {
      throw Error("no parameter " + head.text + " with these indices is declared", head.place);
    }
    ExpressionReader reader = formulas();
    Indices pattern;
    for (const Node& index : head.indices) {
      if (const int range = parameter->ranges[pattern.size()];
          index.is_plain_name() && range != 0) {
        reader.labels.try_emplace(index.text, Index::leg(0, pattern.size(), range));
      }
      pattern.push_back(reader.index(index));
    }
    add_value(head.text, pattern, reader.scalar(required(statement.value, head.place, "= value")));
  }

  void add_diagonalisation(const Statement& statement, AskedAttributes& attributes) {
    const Node& head = head_of(statement);
    ExpressionReader reader = formulas();
    for (const Node& label : head.indices) {
      const auto index =
          label.kind != Node::Kind::typed_index
              ? std::nullopt
              : leg_index_named(label.text, integer_in(label.children[0], 1, limits::index_range));
      if (!index) {
        throw Error("expected an index with its range, such as i2: 2", label.place);
      }
      reader.labels[label.text] = *index;
    }
    Diagonalisation problem{
        static_cast<Diagonalisation::Kind>(position_of_word(head.text, diagonalisation_words))};
    for (const Node& row : entries_of(required(statement.value, head.place, "= matrix"))) {
      problem.matrix.emplace_back();
      for (const Node& entry : entries_of(row)) {
        problem.matrix.back().push_back(reader.scalar(entry));
      }
    }
    for (const Node& mass : attributes.list("mass")) {
      problem.mass = reader.scalar(mass);
    }
    for (const Node& mixing : attributes.list("mixing")) {
      problem.mixings.push_back(reader.scalar(mixing));
    }
    check_diagonalisation(problem);
    table.parameters.diagonalisations.push_back(std::move(problem));
  }

  /// name[indices] or name/antiname[indices].
  Particle named_particle(const Statement& statement) {
    const Node& head = required(statement.head, statement.place, "the name of a particle");
    const bool paired = head.kind == Node::Kind::product && head.children.size() == 2 &&
                        head.children[1].kind == Node::Kind::reciprocal;
    const Node& own = paired ? head.children[0] : head;
    const Node& last = paired ? head.children[1].children[0] : head;
    if (own.kind != Node::Kind::name || last.kind != Node::Kind::name || !own.children.empty() ||
        !last.children.empty()) {
      throw Error("expected a name, or particle/antiparticle", head.place);
    }
    Particle particle{
        own.text, paired ? last.text : "",
        static_cast<ParticleKind>(position_of_word(statement.keyword, particle_kind_words))};
    for (const Node& index : last.indices.empty() ? own.indices : last.indices) {
      particle.indices.push_back(index_type(index));
    }
    if (particle.indices.size() > limits::indices_per_field) {
      throw Error("a particle has at most " + std::to_string(limits::indices_per_field) +
                  " indices");
    }
    return particle;
  }

  /// A formula of a particle. A bare indexed parameter takes the particle's leading indices.
  [[nodiscard]] Expr property(const Node& node, const Indices& own) const {
    const Parameter* parameter = node.is_plain_name() ? table.parameters.find(node.text) : nullptr;
    Node written = node;
    for (std::size_t k = 0;
         parameter != nullptr && k < std::min(parameter->ranges.size(), own.size()); ++k) {
      written.indices.push_back({Node::Kind::name, node.place, index_label(own[k])});
    }
    ExpressionReader reader = formulas();
    reader.add_labels(own);
    return reader.scalar(written);
  }

  [[nodiscard]] Rational fraction(const Node& node) const {
    const auto value = formulas().scalar(node).to_rational();
    if (!value) {
      throw Error("expected a number", node.place);
    }
    return *value;
  }

  static Insertions insertions_in(std::span<const Node> lines) {
    Insertions insertions{false, false, false, false};
    for (const Node& line : lines) {
      if (const std::string word = text_of(line); word != "none") {
        insertions.*insertion_members.at(position_of_word(word, insertion_words)) = true;
      }
    }
    return insertions;
  }

  void add_particle(const Statement& statement, AskedAttributes& attributes) {
    Particle& particle = table.spectrum.particles.emplace_back(named_particle(statement));
    const bool boson =
        particle.kind == ParticleKind::scalar || particle.kind == ParticleKind::vector;
    particle.self_conjugate = boson ? !attributes.flag("complex") && particle.anti_name.empty()
                                    : attributes.flag("majorana");
    const Indices own =
        table.spectrum.leg_indices({static_cast<std::uint16_t>(particle_places.size())}, 0);
    for (const auto& [key, target] :
         {std::pair("mass", &particle.mass), std::pair("xi", &particle.xi),
          std::pair("phase", &particle.phase)}) {
      if (const Node* value = attributes.value(key)) {
        *target = property(*value, own);
      }
    }
    if (const Node* name = attributes.value("feynarts")) {
      if (name->text != std::string(1, kind_letter(particle.kind)) || name->indices.size() != 1) {
        throw Error(std::string("expected a class such as ") + kind_letter(particle.kind) + "[1]",
                    name->place);
      }
      particle.feynarts_class = integer_in(name->indices[0], 0, most_code);
    }
    if (const Node* charge = attributes.value("charge")) {
      particle.charge = fraction(*charge);
    }
    for (auto numbers = attributes.list("numbers"); !numbers.empty();
         numbers = numbers.subspan(2)) {
      if (numbers.size() < 2) {
        throw Error("expected names and values in turn, as in (LeptonNumber, 1)", numbers[0].place);
      }
      particle.numbers.emplace_back(text_of(numbers[0]), fraction(numbers[1]));
    }
    particle.unitary = attributes.flag("unitary");
    check_propagator(particle);
    if (const auto lines = attributes.list("only"); !lines.empty()) {
      particle.insertions = insertions_in(lines);
    }
    particle.gauge_boson = attributes.text("of");
    particle.tex = attributes.text("tex");
    particle.anti_tex = attributes.text("antitex");
    particle.description = attributes.text("description");
    const auto member_tex = attributes.list("membertex");
    for (const Node& member : attributes.list("members")) {
      const std::size_t k = particle.members.size();
      particle.members.push_back(
          {text_of(member), k < member_tex.size() ? text_of(member_tex[k]) : ""});
    }
    for (const Node& code : attributes.list("pdg")) {
      particle.pdg.push_back(integer_in(code, -most_code, most_code));
    }
    for (const Node& width : attributes.list("width")) {
      particle.widths.push_back(formulas().scalar(width));
    }
    if (const auto texts = attributes.list("label"); !texts.empty()) {
      ClassLabel label{particle_places.size(), text_of(texts[0])};
      std::ranges::transform(texts.subspan(1), std::back_inserter(label.members), text_of);
      table.feynarts.labels.push_back(std::move(label));
    }
    check_last_particle(table.spectrum);
    particle_places.push_back(statement.place);
  }

  static constexpr int most_code = 1000000000;
  std::set<std::string> with_role_;
  std::vector<std::string> helpers_;
  std::map<std::string, Place> places_;
};

} // namespace

bool is_declaration_keyword(std::string_view word) {
  return std::ranges::count(declaration_keywords, word) != 0;
}

VertexTable read_declarations(const std::shared_ptr<const Source>& source) {
  const std::vector<Statement> statements = parse_statements(source, declaration_keywords);
  DeclarationReader reader;
  std::vector<AskedAttributes> attributes(statements.begin(), statements.end());
  for (std::size_t k = 0; k < statements.size(); ++k) {
    at_place(statements[k].place, [&] { reader.declare(statements[k], attributes[k]); });
  }
  do {
    reader.define(statements);
  } while (mark_complex_parameters(reader.table.parameters));
  reader.set_helpers_aside();
  for (std::size_t k = 0; k < statements.size(); ++k) {
    at_place(statements[k].place, [&] { reader.complete(statements[k], attributes[k]); });
  }
  const Spectrum& spectrum = reader.table.spectrum;
  if (spectrum.particles.empty()) {
    throw Error("this table declares no particles", {source, 0});
  }
  for (std::size_t k = 0; k < spectrum.particles.size(); ++k) {
    at_place(reader.particle_places[k],
             [&] { check_gauge_boson(spectrum.particles[k], spectrum); });
  }
  for (const Statement& statement : statements) {
    if (statement.keyword == "feynarts") {
      at_place(statement.place, [&] { reader.add_to_style(statement); });
    }
  }
  return std::move(reader.table);
}

} // namespace nlgf
