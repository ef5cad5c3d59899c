#include "formats/vtx/reader.h"

#include "base/source.h"
#include "formats/reading/checks.h"
#include "formats/reading/expression.h"
#include "formats/vtx/declarations.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr std::string_view plus_minus = "±";
constexpr std::string_view minus_plus = "∓";

/// A `vertex` or `counterterm` statement, as offsets into the source.
struct VertexLine {
  std::size_t begin = 0;
  std::size_t after_keyword = 0;
  std::size_t end = 0;
  bool counterterm = false;
};

/// Where the letters, digits and "_" that start at `offset` end.
std::size_t end_of_word(std::string_view text, std::size_t offset) {
  for (Character c = character_at(text, offset);
       is_letter(c.code) || c.code == '_' || (c.code >= '0' && c.code <= '9');
       c = character_at(text, offset)) {
    offset += c.bytes;
  }
  return offset;
}

/// Skips spaces, line ends and comments.
std::size_t end_of_space(std::string_view text, std::size_t offset) {
  for (Character c = character_at(text, offset);
       c.code == ' ' || c.code == '\t' || c.code == '\n' || c.code == '#';
       c = character_at(text, offset)) {
    offset = c.code == '#' ? std::min(text.find('\n', offset), text.size()) : offset + c.bytes;
  }
  return offset;
}

std::vector<VertexLine> vertex_lines(std::string_view text) {
  std::vector<VertexLine> lines;
  bool in_vertex = false;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t after = end_of_word(text, begin);
    const std::string_view word = text.substr(begin, after - begin);
    if (word == "vertex" || word == "counterterm") {
      lines.push_back({begin, after, after, word == "counterterm"});
      in_vertex = true;
    } else if (is_declaration_keyword(word)) {
      in_vertex = false;
    }
    begin = std::min(text.find('\n', begin), text.size() - 1) + 1;
    if (in_vertex) {
      lines.back().end = begin;
    }
  }
  return lines;
}

/// The text with its upper or its lower signs. Among the legs a sign is the p or m of a name.
/// All offsets stay as they are.
void choose_signs(std::string& text, const VertexLine& line, bool upper) {
  bool among_legs = true;
  for (std::size_t k = line.after_keyword; (k = end_of_space(text, k)) < line.end; ++k) {
    among_legs = among_legs && text[k] != '=';
    const std::string_view rest = std::string_view(text).substr(k);
    const std::size_t bytes = rest.starts_with(plus_minus)   ? plus_minus.size()
                              : rest.starts_with(minus_plus) ? minus_plus.size()
                                                             : 0;
    if (bytes != 0) {
      const bool plus = upper == (bytes == plus_minus.size());
      text.replace(k, bytes, bytes, ' ');
      text[k] = among_legs ? (plus ? 'p' : 'm') : (plus ? '+' : '-');
    }
  }
}

class VertexReader {
public:
  VertexReader(const VertexTable& table, std::shared_ptr<const Source> source,
               const VertexLine& line)
      : spectrum_(table.spectrum), source_(std::move(source)),
        text_(std::string_view(source_->text).substr(0, line.end)), offset_(line.after_keyword),
        formulas_(table.parameters, true) {
    order = line.counterterm ? 1 : 0;
    if (line.counterterm && next() >= '1' && next() <= '9') {
      order = static_cast<std::size_t>(text_[offset_++] - '0');
    }
    while (next() != '=') {
      read_leg();
    }
    check_legs(vertex.legs, order, spectrum_);
    join_unnamed_indices();
    const Node value = parse_expression(source_, offset_ + 1, line.end);
    const WrittenTensor tensor = WrittenTensor(deltas_) * formulas_.tensor(value);
    vertex.orders.resize(order + 1);
    vertex.orders[order] = tensor.to_coupling(kinds_of(vertex.legs, spectrum_));
  }

  Vertex vertex;
  std::size_t order = 0;

private:
  char next() {
    offset_ = end_of_space(text_, offset_);
    return offset_ < text_.size() ? text_[offset_] : '\0';
  }
  bool take(char c) {
    const bool found = next() == c;
    offset_ += found ? 1 : 0;
    return found;
  }

  Node word(const char* expected) {
    const std::size_t after_last = offset_;
    next();
    const std::size_t begin = std::exchange(offset_, end_of_word(text_, offset_));
    if (begin == offset_) {
      throw Error(std::string("expected ") + expected,
                  {source_, begin < text_.size() ? begin : after_last});
    }
    return {Node::Kind::name,
            {source_, begin, offset_ - begin},
            std::string(text_.substr(begin, offset_ - begin))};
  }

  void read_leg() {
    const Node name = word("a particle, or = and the value of the vertex");
    const auto field = spectrum_.find(name.text + (take('~') ? "~" : ""));
    if (!field) {
      throw Error("unknown particle '" + name.text + "'", name.place,
                  did_you_mean(name.text, spectrum_.names()));
    }
    std::vector<Node> labels;
    if (take('[')) {
      do {
        labels.push_back(word("an index"));
      } while (take(','));
      if (!take(']')) {
        throw Error("expected ']'", {source_, offset_});
      }
    }
    const std::size_t position = vertex.legs.size();
    if (position == limits::legs) {
      throw Error("a vertex has at most " + std::to_string(limits::legs) + " legs", name.place);
    }
    vertex.legs.push_back(*field);
    if (spectrum_[*field].kind == ParticleKind::vector) {
      if (labels.empty() ||
          !formulas_.lorentz_labels.emplace(labels[0].text, FourVector::polarisation(position))
               .second) {
        throw Error("a vector needs a Lorentz index of its own, as in " + name.text + "[mu]",
                    name.place);
      }
      labels.erase(labels.begin());
    }
    name_indices(*field, labels);
  }

  void name_indices(Field field, const std::vector<Node>& labels) {
    const Indices indices = spectrum_.leg_indices(field, vertex.legs.size() - 1);
    if (labels.size() > indices.size()) {
      throw Error(spectrum_.name(field) + " has no such index", labels[indices.size()].place);
    }
    for (std::size_t slot = 0; slot < indices.size(); ++slot) {
      if (slot >= labels.size()) {
        unnamed_[spectrum_[field].indices[slot]].push_back(indices[slot]);
        continue;
      }
      if (!is_plain_name(labels[slot].text)) {
        throw Error("an index of a leg must be a name", labels[slot].place,
                    "delta[i,2] in the value picks one member");
      }
      const auto [known, fresh] = formulas_.labels.try_emplace(labels[slot].text, indices[slot]);
      if (known->second.range != indices[slot].range) {
        throw Error("another leg has this index with another range", labels[slot].place);
      }
      deltas_ *= fresh ? 1 : delta(known->second, indices[slot]);
    }
  }

  void join_unnamed_indices() {
    for (const auto& [type, indices] : unnamed_) {
      if (indices.size() != 2) {
        throw Error("the " + spectrum_.index_types[type].name +
                        " indices of this vertex need names",
                    {}, "an index may be left out only if it runs from one leg to one other");
      }
      deltas_ *= delta(indices[0], indices[1]);
    }
  }

  const Spectrum& spectrum_;
  std::shared_ptr<const Source> source_;
  std::string_view text_;
  std::size_t offset_;
  ExpressionReader formulas_;
  Expr deltas_ = 1;
  std::map<std::size_t, std::vector<Index>> unnamed_;
};

VertexTable read_table(const std::shared_ptr<const Source>& source) {
  const std::vector<VertexLine> lines = vertex_lines(source->text);
  const auto declarations = std::make_shared<Source>(*source);
  const auto upper = std::make_shared<Source>(*source);
  const auto lower = std::make_shared<Source>(*source);
  for (const VertexLine& line : lines) {
    std::fill(&declarations->text[line.begin], &declarations->text[line.end - 1], ' ');
    declarations->text[line.end - 1] = '\n';
    choose_signs(upper->text, line, true);
    choose_signs(lower->text, line, false);
  }
  VertexTable table = read_declarations(declarations);
  table.name = stem_of(source->name);

  std::map<std::vector<Field>, Vertex> vertices;
  std::map<std::pair<std::vector<Field>, std::size_t>, const VertexLine*> origins;
  const auto add = [&](const std::shared_ptr<const Source>& signs, const VertexLine& line) {
    const VertexReader reader(table, signs, line);
    const Vertex vertex = with_standard_leg_order(reader.vertex, table.spectrum);
    Vertex& known = vertices.try_emplace(vertex.legs, Vertex{vertex.legs}).first->second;
    const auto [origin, fresh] = origins.try_emplace({vertex.legs, reader.order}, &line);
    // Both signs may give the same vertex.
    if (!fresh &&
        (origin->second != &line || known.order(reader.order) != vertex.order(reader.order))) {
      throw Error("the vertex " + leg_names(vertex.legs, table.spectrum) + " is given twice", {},
                  "it stands in line " +
                      std::to_string(Place{source, origin->second->begin}.line()) + " too");
    }
    known.orders.resize(std::max(known.orders.size(), reader.order + 1));
    known.orders[reader.order] = vertex.order(reader.order);
    table.counterterm_order = std::max(table.counterterm_order, static_cast<int>(reader.order));
  };
  for (const VertexLine& line : lines) {
    const std::size_t length = line.end - line.begin;
    at_place({source, line.begin, line.after_keyword - line.begin}, [&] {
      add(upper, line);
      if (upper->text.compare(line.begin, length, lower->text, line.begin, length) != 0) {
        add(lower, line);
      }
    });
  }
  for (auto& [legs, vertex] : vertices) {
    if (!vertex.is_zero()) {
      table.vertices.push_back(std::move(vertex));
    }
  }
  sort_vertices(table);
  return table;
}

} // namespace

VertexTable read_vtx(const std::shared_ptr<const Source>& source) {
  try {
    return read_table(source);
  } catch (const Error& error) {
    // The parser saw edited copies.
    throw Error(error.what(), {source, error.place().offset, error.place().length}, error.hint());
  }
}

} // namespace nlgf
