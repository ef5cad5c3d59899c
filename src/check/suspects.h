#pragma once

#include "check/coverage.h"

namespace nlgf::amplitudes {

/// Traces failed processes to vertices. A Lorentz structure is suspect if it is in many failed
/// processes and few passed ones would have noticed its change, for one flavour or for all.
class Suspects {
public:
  /// In place of a structure: all of them together, as for a wrong overall factor.
  static constexpr std::size_t whole_vertex = ~std::size_t{0};

  /// A structure of a vertex in a process.
  struct Occurrence {
    FlavouredVertex vertex;
    std::size_t structure = 0;
    /// Whether the process would notice a change of it.
    bool noticed = false;
  };

  void add_passed(const std::vector<Occurrence>& occurrences);
  void add_failed(std::size_t process, const std::vector<Occurrence>& occurrences);

  /// Whether a structure of it is in a failed process, and no passed one vouches for it.
  [[nodiscard]] bool is_only_in_failures(const FlavouredVertex& vertex) const;
  /// The few vertices of a failed process that are most likely at fault, the likeliest first.
  [[nodiscard]] std::vector<VertexId> of_process(std::size_t process) const;
  /// A fault in one vertex of each group would account for all failures.
  [[nodiscard]] std::vector<std::vector<VertexId>> groups() const;

private:
  using Candidate = std::pair<FlavouredVertex, std::size_t>;
  struct Evidence {
    std::size_t passed = 0;
    std::size_t failed = 0;
  };

  static std::set<Candidate> candidates(const std::vector<Occurrence>& occurrences,
                                        bool only_noticed);
  [[nodiscard]] double suspicion(const Candidate& candidate, std::size_t failures) const;

  std::map<Candidate, Evidence> evidence_;
  std::map<std::size_t, std::set<Candidate>> failures_;
};

} // namespace nlgf::amplitudes
