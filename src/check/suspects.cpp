#include "check/suspects.h"

namespace nlgf::amplitudes {

std::set<Suspects::Candidate> Suspects::candidates(const std::vector<Occurrence>& occurrences,
                                                   bool only_noticed) {
  std::set<Candidate> found;
  for (const auto& [vertex, structure, noticed] : occurrences) {
    if (noticed || !only_noticed) {
      found.emplace(vertex, structure);
      found.emplace(FlavouredVertex{vertex.vertex}, structure);
    }
  }
  return found;
}

void Suspects::add_passed(const std::vector<Occurrence>& occurrences) {
  for (const Candidate& candidate : candidates(occurrences, true)) {
    ++evidence_[candidate].passed;
  }
}

void Suspects::add_failed(std::size_t process, const std::vector<Occurrence>& occurrences) {
  failures_[process] = candidates(occurrences, false);
  for (const Candidate& candidate : failures_[process]) {
    ++evidence_[candidate].failed;
  }
}

double Suspects::suspicion(const Candidate& candidate, std::size_t failures) const {
  const Evidence& evidence = evidence_.at(candidate);
  const auto failed = static_cast<double>(evidence.failed);
  const double share = failed / (failed + static_cast<double>(evidence.passed));
  // One passed process clears it, unless the fault is in several structures or vertices at once.
  constexpr double once_cleared = 0.2;
  return static_cast<double>(failures) * share * share * share *
         (evidence.passed > 0 ? once_cleared : 1);
}

bool Suspects::is_only_in_failures(const FlavouredVertex& vertex) const {
  for (auto entry = evidence_.lower_bound({vertex, 0});
       entry != evidence_.end() && entry->first.first == vertex; ++entry) {
    if (entry->second.passed == 0) {
      return true;
    }
  }
  return false;
}

std::vector<VertexId> Suspects::of_process(std::size_t process) const {
  constexpr std::size_t most = 3;
  std::vector<std::pair<double, VertexId>> ranked;
  for (const Candidate& candidate : failures_.at(process)) {
    ranked.emplace_back(-suspicion(candidate, evidence_.at(candidate).failed),
                        candidate.first.vertex);
  }
  std::ranges::sort(ranked);
  std::vector<VertexId> vertices;
  for (const auto& [rank, vertex] : ranked) {
    if (vertices.size() < most && std::ranges::count(vertices, vertex) == 0) {
      vertices.push_back(vertex);
    }
  }
  return vertices;
}

std::vector<std::vector<VertexId>> Suspects::groups() const {
  std::vector<std::vector<VertexId>> result;
  for (auto open = failures_;;) {
    std::map<Candidate, std::size_t> counts;
    for (const auto& [process, held] : open) {
      for (const Candidate& candidate : held) {
        ++counts[candidate];
      }
    }
    if (counts.empty()) {
      return result;
    }
    const auto score = [&](const auto& entry) {
      return std::pair(suspicion(entry.first, entry.second), evidence_.at(entry.first).failed);
    };
    const auto worst = std::ranges::max_element(counts, {}, score);
    // Gauge invariance relates vertices, and may not tell which of them is the wrong one.
    std::vector<VertexId>& group = result.emplace_back();
    for (const auto& entry : counts) {
      const VertexId vertex = entry.first.first.vertex;
      if (score(entry) == score(*worst) && (group.empty() || group.back() != vertex)) {
        group.push_back(vertex);
      }
    }
    std::erase_if(open, [&](const auto& failure) {
      return std::ranges::any_of(failure.second, [&](const Candidate& candidate) {
        return candidate.first.vertex == worst->first.first.vertex;
      });
    });
  }
}

} // namespace nlgf::amplitudes
