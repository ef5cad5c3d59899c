#include "formats/feynarts/labels.h"

#include "base/strings.h"
#include "base/tex.h"
#include "formats/feynarts/notation.h"
#include "print/members.h"
#include "print/tex_typography.h"

#include <algorithm>
#include <array>

namespace nlgf::feynarts {
namespace {

/// The parts of ComposedChar[symbol, subscript, superscript, accent].
using LabelParts = std::array<std::string, 4>;

void add_to_label(const TexNode& node, LabelParts& parts, std::size_t part) {
  if (node.kind == TexNode::Kind::scripts) {
    for (std::size_t k = 0; k < 3; ++k) {
      add_to_label(node.children[k], parts, part == 0 ? k : part);
    }
    return;
  }
  if (node.kind == TexNode::Kind::accent) {
    constexpr auto accents = std::to_array<std::pair<std::string_view, const char*>>({
        {"˜", "\\tilde"},
        {"ˆ", "\\hat"},
        {"¯", "\\bar"},
    });
    for (const auto& [character, command] : accents) {
      if (part == 0 && node.text == character) {
        parts[3] = command;
      }
    }
  } else if (node.children.empty() && !node.text.empty()) {
    const bool ascii = static_cast<unsigned char>(node.text[0]) < 0x80;
    const std::string command(ascii ? "" : tex_command(node.text));
    std::string& text = parts.at(part);
    // A command ends at a space.
    text += text.find('\\') != std::string::npos && ascii ? " " : "";
    text += ascii              ? node.text
            : node.text == "−" ? "-"
            : node.text == "′" ? "'"
            : command.empty()  ? ""
                               : "\\" + command;
  }
  for (const TexNode& child : node.children) {
    add_to_label(child, parts, part);
  }
}

LabelParts parts_of(const Particle& particle) {
  LabelParts parts;
  add_to_label(parse_tex(tex_name({}, {{}, {particle}})), parts, 0);
  // The label serves particle and antiparticle; the arrow tells them apart.
  if (particle.kind != ParticleKind::ghost && (parts[2] == "-" || parts[2] == "+")) {
    parts[2].clear();
  }
  return parts;
}

/// `indices` fill the subscript and the superscript, where those are empty.
std::string label_text(const LabelParts& parts, const LabelParts& indices = {}) {
  std::vector<std::string> arguments;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (k == 0 || !parts[k].empty()) {
      arguments.push_back(string_literal(parts[k]));
    } else {
      arguments.push_back(indices[k].empty() ? "Null" : indices[k]);
    }
  }
  while (arguments.back() == "Null") {
    arguments.pop_back();
  }
  return arguments.size() == 1 ? arguments[0] : "ComposedChar[" + joined(arguments, ", ") + "]";
}

std::vector<std::size_t> flavour_types(const Particle& particle, const Spectrum& spectrum) {
  std::vector<std::size_t> types = particle.indices;
  std::erase_if(types, [&](std::size_t type) { return spectrum.index_types[type].degenerate; });
  return types;
}

LabelParts parts_with_tex(Particle particle, const std::string& tex) {
  particle.tex = tex;
  return parts_of(particle);
}

/// The label that the model gives the class, unless an extension has another class of that name.
const ClassLabel* own_label(const VertexTable& table, Field field) {
  const ClassLabel* label = table.feynarts.label_of(field.particle);
  if (label == nullptr) {
    return nullptr;
  }
  const LabelParts parts = parts_with_tex(table.spectrum[field], label->tex);
  for (std::size_t k = 0; k < table.spectrum.particles.size(); ++k) {
    const Particle& other = table.spectrum.particles[k];
    if (other.kind == table.spectrum[field].kind && table.feynarts.label_of(k) == nullptr &&
        parts_of(other) == parts) {
      return nullptr;
    }
  }
  return label;
}

} // namespace

std::string class_label(const VertexTable& table, const Names& names, Field field) {
  const Particle& particle = table.spectrum[field];
  // As for sfermions: the last flavour index below, and the one before it above.
  const std::vector<std::size_t> types = flavour_types(particle, table.spectrum);
  LabelParts indices;
  for (std::size_t k = 1; k <= std::min<std::size_t>(types.size(), 2); ++k) {
    indices.at(k) = names.index_type(types[types.size() - k]);
  }
  const ClassLabel* label = own_label(table, field);
  return label_text(label != nullptr ? parts_with_tex(particle, label->tex) : parts_of(particle),
                    indices);
}

std::string member_labels(const VertexTable& table, const Names& names, Field field) {
  const Particle& particle = table.spectrum[field];
  const ClassLabel* label = own_label(table, field);
  const std::size_t count = label != nullptr
                                ? std::min(label->members.size(), particle.members.size())
                                : particle.members.size();
  std::string text;
  for (std::size_t k = 0; k < count && !particle.indices.empty(); ++k) {
    std::vector<std::string> values;
    for (const Index index : member_indices(table.spectrum, field, k, 0)) {
      values.push_back(index.is_value() ? std::to_string(index.id) : "___");
    }
    const Particle member{.name = particle.members[k].name,
                          .kind = particle.kind,
                          .tex = label != nullptr ? label->members[k] : particle.members[k].tex};
    text += "TheLabel[ " + names.field(field, joined(values, ", ")) +
            " ] = " + label_text(parts_of(member)) + "\n";
  }
  return text;
}

std::string index_styles(const Spectrum& spectrum, const Names& names) {
  std::set<std::size_t> superscripts;
  for (const Particle& particle : spectrum.particles) {
    if (const auto types = flavour_types(particle, spectrum); types.size() > 1) {
      superscripts.insert(types[types.size() - 2]);
    }
  }
  std::string text;
  for (std::size_t k = 0; k < spectrum.index_types.size(); ++k) {
    // Letters from i on, and in a superscript from s on.
    if (std::string index = names.index_type(k); !spectrum.index_types[k].degenerate) {
      text += "IndexStyle[ " + index.insert(index.size() - 1, ", i_Integer") + " ] := Alph[i + " +
              (superscripts.contains(k) ? "18" : "8") + "]\n";
    }
  }
  return text;
}

} // namespace nlgf::feynarts
