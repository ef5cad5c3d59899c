#include "nlgf/verify/amplitude.h"

#include "nlgf/verify/kinematics.h"

namespace nlgf::verify {
namespace {

template <class Number>
std::vector<Number> diagram_values(const Diagrams& diagrams, Couplings<Number>& couplings,
                                   const Externals<Number>& externals) {
  BranchValues<Number> branches(diagrams, couplings, externals);
  std::vector<Number> values;
  for (const Diagram& diagram : diagrams.all) {
    values.push_back(-times_i(branches.value(diagram, couplings)));
  }
  return values;
}

} // namespace

std::vector<std::vector<std::string>> gauge_dependence(const Process& process,
                                                       const Diagrams& diagrams, Gauges& gauges) {
  const auto values_in = [&](Gauge& gauge) {
    return diagram_values(diagrams, gauge.couplings, random_externals(process, gauge, 1));
  };
  std::vector<std::vector<std::string>> result(diagrams.all.size());
  const std::vector<ExactComplex> base = values_in(gauges.base());
  for (std::size_t parameter = 0; parameter < gauges.parameters().size(); ++parameter) {
    const std::string& name = gauges.parameters()[parameter];
    const auto varied = name == polarisation_gauge ? base : values_in(gauges.one_varied(parameter));
    for (std::size_t k = 0; k < base.size(); ++k) {
      if (varied[k] != base[k]) {
        result[k].push_back(name);
      }
    }
  }
  return result;
}

std::vector<std::vector<std::string>> gauge_parameters_held(const Theory& theory,
                                                            const Diagrams& diagrams) {
  const VertexTable& table = theory.table();
  std::map<std::pair<VertexId, std::size_t>, std::set<std::string>> known;
  std::vector<std::vector<std::string>> result;
  for (const Diagram& diagram : diagrams.all) {
    std::set<std::string> held;
    const auto add_vertex = [&](VertexId vertex, std::size_t order) {
      const auto [entry, fresh] = known.try_emplace({vertex, order});
      if (fresh) {
        for (const auto& [structure, coefficient] : theory.vertex(vertex).order(order)) {
          entry->second.merge(table.parameters.dependencies(coefficient));
        }
      }
      held.insert(entry->second.begin(), entry->second.end());
    };
    for (const VertexId vertex : diagrams.vertices(diagram)) {
      add_vertex(vertex, 0);
    }
    if (diagram.kind == Diagram::Kind::counterterm) {
      add_vertex(diagrams.junctions[diagram.junctions.front()].vertex, 1);
    }
    for (const FlavourId line : diagrams.lines(diagram)) {
      const Particle& particle = table.spectrum[theory[line].field];
      if (particle.kind == ParticleKind::vector || !particle.mass.is_zero()) {
        held.merge(table.parameters.dependencies(particle.xi));
      }
    }
    std::vector<std::string>& names = result.emplace_back();
    for (const Parameter& parameter : table.parameters.all()) {
      if (parameter.gauge && held.contains(parameter.name)) {
        names.push_back(parameter.name);
      }
    }
  }
  return result;
}

NumericAmplitude numeric_amplitude(const Theory& theory, const Process& process,
                                   const Diagrams& diagrams, const Collision& collision) {
  Couplings<Complex> couplings(theory, evaluate_at(NumericPoint(theory.table().parameters)));
  const auto momenta = physical_momenta(process, couplings, collision.sqrt_s, collision.cos_theta);
  const std::size_t count = process.legs.size();
  if (!collision.helicities.empty() && collision.helicities.size() != count) {
    throw Error("the process needs " + std::to_string(count) + " helicities");
  }
  std::vector<std::vector<int>> helicities;
  double initial_states = 1;
  for (std::size_t k = 0; k < count; ++k) {
    const Flavour& leg = theory[process.legs[k]];
    helicities.push_back(helicities_of(leg.kind, vanishes(couplings.mass(process.legs[k]))));
    if (!collision.helicities.empty() &&
        std::ranges::count(helicities[k], collision.helicities[k]) == 0) {
      throw Error("particle " + std::to_string(k + 1) + " cannot have this helicity");
    }
    initial_states *=
        k < process.incoming ? static_cast<double>(helicities[k].size() * leg.colours) : 1;
  }

  NumericAmplitude result;
  double largest = -1;
  std::vector<std::size_t> choice(count);
  do {
    NumericAmplitude one;
    Externals<Complex> externals;
    for (std::size_t k = 0; k < count; ++k) {
      const Flavour& leg = theory[process.legs[k]];
      std::vector<Complex> colours(leg.colours);
      colours[choice[k] % leg.colours] = 1;
      one.colours.push_back(static_cast<int>(choice[k] % leg.colours) + 1);
      one.helicities.push_back(helicities[k][choice[k] / leg.colours]);
      const double mass = couplings.mass(process.legs[k]).real();
      externals.add_leg(theory, process.legs[k], momenta[k],
                        helicity_wave(leg.kind, mass, momenta[k], one.helicities[k]), colours);
    }
    const double squared = std::norm(Currents<Complex>(couplings, externals).total());
    result.squared += squared / initial_states;
    // The margin keeps rounding from deciding between amplitudes that a symmetry makes equal.
    if (squared > largest * (1 + 1e-6) &&
        (collision.helicities.empty() || collision.helicities == one.helicities)) {
      largest = squared;
      result.helicities = one.helicities;
      result.colours = one.colours;
      result.values = diagram_values(diagrams, couplings, externals);
    }
  } while (next_choice(choice, [&](std::size_t k) {
    return helicities[k].size() * theory[process.legs[k]].colours;
  }));
  return result;
}

} // namespace nlgf::verify
