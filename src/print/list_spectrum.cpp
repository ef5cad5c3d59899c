// The way from the fields to the particles, as --spectrum lists it.

#include "algebra/index_values.h"
#include "algebra/point.h"
#include "print/listing.h"

#include <fmt/format.h>

#include <algorithm>

namespace nlgf {
namespace {

class SpectrumLister {
public:
  SpectrumLister(const Expansion& expansion, const Typography& typography)
      : parameters_(expansion.parameters), typography_(typography), point_(parameters_) {}

  /// The number goes into the description, which is plain text in every format.
  ListingEntry entry(const std::string& head, const Expr& formula, const Expr& value,
                     const std::string& description = "") {
    ListingRow row{0, typography_.print(formula)};
    for_each_atom(formula, [&](const Atom& found) {
      if (found.kind == AtomKind::parameter) {
        row.parameters.insert(found.name);
      }
    });
    const std::string number = value.to_rational() ? "" : number_of(value);
    return {{},
            head,
            {row},
            number + (number.empty() || description.empty() ? "" : ", ") + description};
  }

  void add_parameter(const Parameter& parameter, ListingSection& section) {
    for_each_entry(parameter.with_labels(), [&](AtomId id) {
      const Expr own(id);
      const std::optional<Expr> definition = parameters_.definition_of(atom(id));
      const bool is_first =
          std::ranges::all_of(atom(id).indices, [](Index k) { return k.id == 1; });
      section.entries.push_back(entry(typography_.print(own), definition.value_or(own), own,
                                      is_first ? parameter.description : ""));
    });
  }

  void add_masses(Field field, ListingSection& section) {
    const Spectrum& spectrum = typography_.spectrum();
    const Particle& particle = spectrum[field];
    std::vector<Index> labels;
    for (const Index index : spectrum.leg_indices(field, 0)) {
      if (!spectrum.index_types[particle.indices[index.slot()]].degenerate) {
        labels.push_back(index);
      }
    }
    std::vector<int> values(labels.size(), 1);
    do {
      FieldMarks marks;
      for (const int value : values) {
        marks.indices.push_back(Index::value(value));
      }
      const Expr mass = relabel(particle.mass, [&](Index index) {
        const auto label = std::ranges::find(labels, index);
        return Index::value(
            label == labels.end() ? 1 : values[static_cast<std::size_t>(label - labels.begin())]);
      });
      section.entries.push_back(
          entry(typography_.field(field, marks), mass, mass,
                particle.is_physical() ? "" : "the Goldstone boson of " + particle.gauge_boson));
    } while (next_index_values(labels, values));
  }

private:
  std::string number_of(const Expr& value) {
    if (!parameters_.has_defaults(value)) {
      return "";
    }
    try {
      const Complex number = point_.evaluate(value);
      if (number.imag() == 0) {
        return fmt::format("{:.10g}", number.real());
      }
      return number.real() == 0
                 ? fmt::format("{:.10g} i", number.imag())
                 : fmt::format("{:.10g} {} {:.10g} i", number.real(), number.imag() < 0 ? '-' : '+',
                               std::abs(number.imag()));
    } catch (const Error& error) {
      return std::string("no number: ") + error.what();
    }
  }

  const ParameterTable& parameters_;
  const Typography& typography_;
  NumericPoint point_;
};

} // namespace

Listing list_spectrum(const Expansion& expansion, const Typography& typography) {
  Listing listing{"Spectrum of " + expansion.name,
                  {"At tree level. The numbers are those of the default inputs."}};
  SpectrumLister lister(expansion, typography);
  const auto matrix_entry = [&](const std::string& matrix, const std::string& row,
                                const std::string& column) {
    const auto name = [&](const std::string& text) { return typography.print(symbol(text)); };
    return name(matrix) + typography.bracket(name(row) + ", " + name(column));
  };
  for (const SpectrumStep& step : expansion.spectrum_steps) {
    ListingSection section{ListingSection::Kind::equations, step.heading};
    for (const auto& [label, value, row, column] : step.entries) {
      section.entries.push_back(step.kind == SpectrumStep::Kind::conditions
                                    ? lister.entry(typography.print(Expr()), value, 0, label)
                                    : lister.entry(matrix_entry(label, row, column), value, value));
    }
    listing.sections.push_back(std::move(section));
  }
  ListingSection derived{ListingSection::Kind::equations, "Derived parameters"};
  for (const std::string& name : expansion.spectrum_parameters) {
    if (const Parameter* parameter = expansion.parameters.find(name)) {
      lister.add_parameter(*parameter, derived);
    }
  }
  ListingSection masses{ListingSection::Kind::equations, "Masses"};
  for (Field field; field.particle < expansion.spectrum.particles.size(); ++field.particle) {
    if (expansion.spectrum[field].kind != ParticleKind::ghost) {
      lister.add_masses(field, masses);
    }
  }
  listing.sections.push_back(std::move(derived));
  listing.sections.push_back(std::move(masses));
  std::erase_if(listing.sections, [](const ListingSection& one) { return one.entries.empty(); });
  return listing;
}

} // namespace nlgf
