#include "base/strings.h"
#include "formats/feynarts/labels.h"
#include "formats/feynarts/notation.h"
#include "formats/feynarts/proca.h"
#include "formats/feynarts/sections.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace nlgf::feynarts {
namespace {

std::string amount_of(const Rational& amount, const std::string& name) {
  return amount == 1 ? name : amount == -1 ? "-" + name : amount.to_string() + " " + name;
}

/// The quadratic Casimir of a particle whose one colour index is Colour or Gluon; else 0. FormCalc
/// takes its root for the ColorCharge in soft-gluon factors.
Rational colour_casimir(const Particle& particle, const Spectrum& spectrum, const Names& names) {
  Rational casimir;
  int count = 0;
  for (const std::size_t type : particle.indices) {
    const int range = spectrum.index_types[type].range;
    if (names.index_type(type) == "Index[Colour]") {
      casimir = Rational(range * range - 1, 2 * range);
      ++count;
    } else if (names.index_type(type) == "Index[Gluon]") {
      casimir = static_cast<int>(std::lround(std::sqrt(range + 1)));
      ++count;
    }
  }
  return count == 1 ? casimir : 0;
}

/// Nothing for the default.
std::string insert_only(const Insertions& insertions) {
  std::vector<std::string> lines;
  for (const auto& [allowed, line] :
       {std::pair(insertions.incoming, "External"), std::pair(insertions.internal, "Internal"),
        std::pair(insertions.loop, "Loop")}) {
    if (allowed) {
      lines.emplace_back(line);
    }
  }
  return insertions == Insertions() ? "" : "{" + joined(lines, ", ") + "}";
}

class ClassWriter {
public:
  ClassWriter(const VertexTable& table, const Names& names, Field field)
      : table_(table), spectrum_(table.spectrum), names_(names), field_(field),
        particle_(spectrum_[field]), indices_(spectrum_.leg_indices(field, 0)),
        notation_(table, names, {&field_, 1}) {}
  ClassWriter(const ClassWriter&) = delete;
  ClassWriter& operator=(const ClassWriter&) = delete;
  ~ClassWriter() = default;

  [[nodiscard]] std::string description() const {
    std::vector<std::string> indices;
    bool gluon = false;
    for (const std::size_t type : particle_.indices) {
      indices.push_back(names_.index_type(type));
      const IndexType& index = spectrum_.index_types[type];
      gluon = gluon || index.colour == IndexType::Colour::adjoint;
    }
    constexpr std::array lines{"Straight", "GhostDash", "ScalarDash", "Sine"};
    std::vector<std::string> properties{std::string("SelfConjugate -> ") +
                                            (particle_.self_conjugate ? "True" : "False"),
                                        "Indices -> {" + joined(indices, ", ") + "}"};
    for (const auto& [key, value] : std::to_array<std::pair<const char*, std::string>>(
             {{"Mass", class_mass()},
              {proca_property, particle_.unitary ? "True" : ""},
              {"QuantumNumbers", quantum_numbers()},
              {"InsertOnly", insert_only(particle_.insertions)},
              {"PropagatorLabel", class_label(table_, names_, field_)},
              {"PropagatorType", gluon && particle_.kind == ParticleKind::vector
                                     ? "Cycles"
                                     : lines.at(static_cast<std::size_t>(particle_.kind))},
              {"PropagatorArrow", particle_.self_conjugate ? "None" : "Forward"}})) {
      if (!value.empty()) {
        properties.push_back(key + (" -> " + value));
      }
    }
    return "\n  " +
           comment(particle_.name + (particle_.description.empty() ? "" : ": ") +
                   particle_.description) +
           "\n  " + names_.field(field_) + " == {\n    " + joined(properties, ",\n    ") + " }";
  }

  /// FeynArts takes the mass of a member to be that of the class with all its indices.
  [[nodiscard]] std::string member_mass() const {
    if (indices_.empty() || particle_.mass.to_rational()) {
      return "";
    }
    const Atom* mass = mass_parameter();
    if (mass == nullptr || mass->indices.empty() || mass->indices.size() > indices_.size() ||
        !std::equal(mass->indices.begin(), mass->indices.end(), indices_.begin()) ||
        notation_.atom(*mass).find("][") != std::string::npos) {
      return "TheMass[ " + names_.field(field_, patterns_for(particle_.mass)) +
             " ] := " + notation_.print(particle_.mass) + "\n";
    }
    if (mass->indices.size() == indices_.size()) {
      return "";
    }
    std::string call = notation_.parameter(mass->name, mass->indices, "_");
    call.pop_back();
    for (std::size_t k = mass->indices.size(); k < indices_.size(); ++k) {
      call += ", _";
    }
    return call + "] := " + notation_.atom(*mass) + "\n";
  }

  [[nodiscard]] std::string gauge_parameter() const {
    if (particle_.kind == ParticleKind::fermion) {
      return "";
    }
    std::string field = names_.field(field_);
    if (particle_.xi.has_indices()) {
      field = names_.field(field_, patterns_for(particle_.xi));
    } else if (!indices_.empty()) {
      field.insert(field.size() - 1, ", ___");
    }
    return "GaugeXi[ " + field + " ] = " + notation_.print(particle_.xi) + "\n";
  }

private:
  [[nodiscard]] const Atom* mass_parameter() const {
    const auto id = particle_.mass.to_atom();
    return id && atom(*id).kind == AtomKind::parameter && !atom(*id).conjugated ? &atom(*id)
                                                                                : nullptr;
  }

  [[nodiscard]] std::string class_mass() const {
    if (!particle_.mass.has_indices()) {
      return notation_.print(particle_.mass);
    }
    return mass_parameter() != nullptr ? names_.parameter(mass_parameter()->name) : "";
  }

  /// Names the indices up to the last one that `value` holds.
  [[nodiscard]] std::string patterns_for(const Expr& value) const {
    std::size_t named = 0;
    for_each_atom(value, [&](const Atom& factor) {
      for (const Index index : factor.indices) {
        named = std::max(named, index.role == Index::Role::leg ? index.slot() + 1 : 0);
      }
    });
    return notation_.index_list({indices_.begin(), named}, "_") + (named == 0 ? "___" : ", ___");
  }

  [[nodiscard]] std::string quantum_numbers() const {
    std::vector<std::string> numbers;
    if (!particle_.charge.is_zero()) {
      numbers.push_back(amount_of(particle_.charge, "Charge"));
    }
    for (const auto& [name, amount] : particle_.numbers) {
      numbers.push_back(amount_of(amount, names_.quantum_number(name)));
    }
    if (const Rational casimir = colour_casimir(particle_, spectrum_, names_); !casimir.is_zero()) {
      numbers.push_back("Sqrt[" + casimir.to_string() + "] ColorCharge");
    }
    if (particle_.kind == ParticleKind::ghost) {
      numbers.emplace_back("GhostNumber");
    }
    return numbers.empty() ? "" : "{" + joined(numbers, ", ") + "}";
  }

  const VertexTable& table_;
  const Spectrum& spectrum_;
  const Names& names_;
  Field field_;
  const Particle& particle_;
  Indices indices_;
  WolframNotation notation_;
};

std::string index_ranges(const Spectrum& spectrum, const Names& names) {
  std::string text;
  for (std::size_t k = 0; k < spectrum.index_types.size(); ++k) {
    const IndexType& type = spectrum.index_types[k];
    const std::string range = "Range[" + std::to_string(type.range) + "]";
    text += "IndexRange[ " + names.index_type(k) +
            " ] = " + (type.degenerate ? "NoUnfold[" + range + "]" : range) + "\n";
  }
  return text;
}

std::string pattern_text(const FieldPattern& pattern, const Names& names) {
  std::string indices;
  for (const int value : pattern.indices) {
    indices += (value == 0 ? "_" : std::to_string(value)) + ", ";
  }
  indices += indices.empty() ? "" : "___";
  if (pattern.field) {
    return names.field(*pattern.field, indices);
  }
  return kind_letter(pattern.kind) + (indices.empty() ? "" : "[_, {" + indices + "}]");
}

/// FeynArts drops what violates a quantum number, so those that a vertex violates are not counted.
std::string violation_test(const VertexTable& table, const Names& names) {
  std::set<std::string> violated;
  for (const Vertex& vertex : table.vertices) {
    Rational charge;
    std::map<std::string_view, Rational> totals;
    std::map<Rational, int> colours;
    for (const Field leg : vertex.legs) {
      const Particle& particle = table.spectrum[leg];
      charge += leg.anti ? -particle.charge : particle.charge;
      colours[colour_casimir(particle, table.spectrum, names)] += leg.anti ? -1 : 1;
      for (const auto& [name, amount] : particle.numbers) {
        totals[name] += leg.anti ? -amount : amount;
      }
    }
    if (!charge.is_zero()) {
      violated.insert("Charge -> 0");
    }
    for (const auto& [casimir, total] : colours) {
      if (!casimir.is_zero() && total != 0) {
        violated.insert("ColorCharge -> 0");
      }
    }
    for (const auto& [name, total] : totals) {
      if (!total.is_zero()) {
        violated.insert(names.quantum_number(std::string(name)) + " -> 0");
      }
    }
  }
  return "ViolatesQ[ q__ ] := " +
         (violated.empty()
              ? "Plus[q]"
              : "(Plus[q] /. {" + joined({violated.begin(), violated.end()}, ", ") + "})") +
         " =!= 0\n";
}

} // namespace

std::string classes_section(const VertexTable& table, const Names& names) {
  std::vector<std::string> descriptions;
  std::string masses;
  std::string labels;
  std::string gauge_parameters;
  for (std::size_t k = 0; k < table.spectrum.particles.size(); ++k) {
    const ClassWriter writer(table, names, {static_cast<std::uint16_t>(k)});
    descriptions.push_back(writer.description());
    masses += writer.member_mass();
    labels += member_labels(table, names, {static_cast<std::uint16_t>(k)});
    gauge_parameters += writer.gauge_parameter();
  }
  std::string text;
  for (const std::string& block :
       {index_ranges(table.spectrum, names) + index_styles(table.spectrum, names),
        violation_test(table, names),
        "M$ClassesDescription = {\n" + joined(descriptions, ",\n") + "\n}\n", masses, labels,
        gauge_parameters.empty() ? ""
                                 : "(* CreateFeynAmp sets each GaugeXi to 1 unless it is given "
                                   "GaugeRules -> {}. *)\n\n" +
                                       gauge_parameters}) {
    text += block.empty() ? "" : block + "\n";
  }
  return text;
}

std::string restriction_section(const VertexTable& table, const Names& names) {
  const auto texts = [&](const std::vector<FieldPattern>& patterns) {
    std::vector<std::string> all(patterns.size());
    std::ranges::transform(patterns, all.begin(), [&](const FieldPattern& pattern) {
      return pattern_text(pattern, names);
    });
    return all;
  };
  std::string text =
      table.restrictions.empty() ? "" : "(* For the option Restrictions of InsertFields. *)\n\n";
  for (std::size_t k = 0; k < table.restrictions.size(); ++k) {
    const Restriction& restriction = table.restrictions[k];
    std::vector<std::string> options;
    if (!restriction.particles.empty()) {
      options.push_back("ExcludeParticles -> {" + joined(texts(restriction.particles), ", ") + "}");
    }
    std::vector<std::string> points;
    for (const std::vector<FieldPattern>& legs : restriction.vertices) {
      points.push_back("\n  FieldPoint[_][" + joined(texts(legs), ", ") + "]");
    }
    if (!points.empty()) {
      options.push_back("ExcludeFieldPoints -> {" + joined(points, ",") + " }");
    }
    text += names.restriction(k) + " = " +
            (options.size() == 1 ? options[0] : "{" + joined(options, ", ") + "}") + "\n\n";
  }
  return text;
}

} // namespace nlgf::feynarts
