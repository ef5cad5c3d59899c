#include "amplitude/gauge_dependence.h"

#include "amplitude/kinematics.h"

namespace nlgf::amplitudes {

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

std::vector<std::vector<std::string>> gauge_parameters_held(const UnfoldedModel& model,
                                                            const Diagrams& diagrams) {
  const VertexTable& table = model.table();
  std::map<std::pair<VertexId, std::size_t>, std::set<std::string>> known;
  std::vector<std::vector<std::string>> result;
  for (const Diagram& diagram : diagrams.all) {
    std::set<std::string> held;
    const auto add_vertex = [&](VertexId vertex, std::size_t order) {
      const auto [entry, fresh] = known.try_emplace({vertex, order});
      if (fresh) {
        for (const auto& [structure, coefficient] : model.vertex(vertex).order(order)) {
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
      const Particle& particle = table.spectrum[model[line].field];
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

} // namespace nlgf::amplitudes
