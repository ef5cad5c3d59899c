#include "nlgf/verify/tree_check.h"

#include "nlgf/verify/currents.h"
#include "nlgf/verify/kinematics.h"
#include "nlgf/verify/process_search.h"
#include "nlgf/verify/symmetry.h"

#include <set>

namespace nlgf::verify {
namespace {

constexpr int most_idle_rounds = 6;
constexpr std::size_t suspects_per_process = 3;
constexpr int questioning_rounds = 8;
constexpr std::size_t suspects_per_round = 8;

class TreeChecker {
public:
  TreeChecker(const Theory& theory, const CheckOptions& options)
      : theory_(theory), options_(options), gauges_(theory, options.seed), random_(options.seed),
        evidence_(theory.term_count()) {}

  TreeReport run() {
    std::ranges::copy_if(gauges_.parameters(), std::back_inserter(report_.gauge_parameters),
                         [&](const std::string& name) { return matters(name); });
    if (options_.processes.empty()) {
      find_asymmetric(false);
      ProcessSearch search(gauges_.base().couplings);
      check_all(options_.max_legs < 4 ? std::vector<Process>() : search.two_to_two());
      radiate_from_flavours(search);
      reach_all_vertices(search);
      look_for_missing_vertices(search);
      question_suspects(search);
    } else {
      check_all(options_.processes);
      find_asymmetric(true);
    }
    for (const VertexId vertex : tree_vertices()) {
      (is_tested(vertex) ? report_.tested : report_.untested).push_back(vertex);
    }
    name_suspects();
    return std::move(report_);
  }

private:
  /// What the processes say of one term.
  struct Evidence {
    /// Whether a process holds it, and whether one would notice a change of it.
    bool met = false;
    bool tested = false;
    /// The passed processes that would notice, and the failed ones that hold it.
    std::size_t passed = 0;
    std::size_t failed = 0;
  };

  void progress(std::string_view stage, std::size_t done, std::size_t total) const {
    if (options_.progress) {
      options_.progress(stage, done, total);
    }
  }

  [[nodiscard]] bool stopped() const {
    return options_.stop_at_failure && !(failures_.empty() && report_.asymmetric.empty());
  }

  [[nodiscard]] std::vector<VertexId> tree_vertices() const {
    std::vector<VertexId> vertices;
    for (VertexId id = 0; id < theory_.table().vertices.size(); ++id) {
      if (!theory_.has_ghosts(id) && !theory_.vertex(id).order(0).empty()) {
        vertices.push_back(id);
      }
    }
    return vertices;
  }

  void find_asymmetric(bool only_if_met) {
    for (VertexId id = 0; id < theory_.table().vertices.size(); ++id) {
      if ((!only_if_met || std::ranges::any_of(evidence_of(id), &Evidence::met)) &&
          !is_symmetric(theory_.vertex(id), theory_.table().spectrum, gauges_.base().point)) {
        report_.asymmetric.push_back(id);
      }
    }
  }

  /// False for a gauge parameter that only ghosts have, as in a table for one fixed gauge.
  [[nodiscard]] bool matters(const std::string& name) const {
    const VertexTable& table = theory_.table();
    const auto holds = [&](const Expr& expr) {
      return table.parameters.dependencies(expr).contains(name);
    };
    const auto in_propagator = [&](const Particle& particle) {
      return particle.kind != ParticleKind::ghost && (holds(particle.xi) || holds(particle.mass));
    };
    const auto in_vertex = [&](VertexId vertex) {
      return std::ranges::any_of(theory_.vertex(vertex).order(0),
                                 [&](const auto& term) { return holds(term.second); });
    };
    return name == polarisation_gauge ||
           std::ranges::any_of(table.spectrum.particles, in_propagator) ||
           std::ranges::any_of(tree_vertices(), in_vertex);
  }

  [[nodiscard]] std::span<const Evidence> evidence_of(VertexId vertex) const {
    const std::size_t first = theory_.first_term(vertex);
    return std::span(evidence_).subspan(first, theory_.first_term(vertex + 1) - first);
  }

  [[nodiscard]] bool is_tested(VertexId vertex) const {
    return std::ranges::all_of(evidence_of(vertex), &Evidence::tested);
  }

  void check_all(const std::vector<Process>& processes) {
    for (std::size_t k = 0; k < processes.size() && !stopped(); ++k) {
      progress("tree amplitudes", k, processes.size());
      check(processes[k]);
    }
  }

  /// One Lorentz structure of a vertex with many flavours holds terms that transform differently,
  /// so it takes each gauge boson to see them all. With two such legs a charged one does, if
  /// it also comes from a leg without flavours: those with flavours may hold singlets of its group.
  void radiate_from_flavours(ProcessSearch& search) {
    const std::vector<VertexId> vertices = tree_vertices();
    for (std::size_t k = 0; k < vertices.size() && !stopped(); ++k) {
      progress("flavours", k, vertices.size());
      const auto has_flavours = [&](Field leg) { return theory_.flavours_of(leg).size() > 1; };
      const std::vector<Field>& legs = theory_.vertex(vertices[k]).legs;
      const auto flavoured = std::ranges::count_if(legs, has_flavours);
      if (legs.size() < 4 || flavoured < 2) {
        continue;
      }
      for (const Flavour& boson : theory_.flavours()) {
        if (boson.kind == ParticleKind::vector && (flavoured > 2 || boson.field.anti)) {
          for (const bool from_flavours : {true, false}) {
            check_if_new(search.radiating(vertices[k], boson.conjugate, from_flavours,
                                          options_.max_legs, random_));
          }
        }
      }
    }
  }

  void reach_all_vertices(ProcessSearch& search) {
    std::vector<VertexId> vertices = tree_vertices();
    std::ranges::stable_sort(vertices, {},
                             [&](VertexId vertex) { return theory_.vertex(vertex).legs.size(); });
    int idle_rounds = 0;
    for (int attempt = 0; idle_rounds < most_idle_rounds && !gauges_.parameters().empty();
         ++attempt) {
      const std::size_t newly_tested =
          std::erase_if(vertices, [&](VertexId vertex) { return is_tested(vertex); });
      idle_rounds = newly_tested == 0 ? idle_rounds + 1 : 0;
      for (std::size_t k = 0; k < vertices.size() && !stopped(); ++k) {
        progress("larger processes", k, vertices.size());
        if (is_tested(vertices[k])) {
          continue;
        }
        const int emissions = attempt == 0 ? 0 : attempt % 4 == 3 ? 2 : 1;
        check_around(search, vertices[k], emissions);
      }
    }
  }

  void look_for_missing_vertices(ProcessSearch& search) {
    if (stopped()) {
      return;
    }
    const std::vector<Process> processes = search.around_absent(options_.max_legs, random_);
    for (std::size_t k = 0; k < processes.size() && !stopped(); ++k) {
      progress("absent vertices", k, processes.size());
      check_if_new(processes[k]);
    }
  }

  void check_around(ProcessSearch& search, VertexId vertex, int emissions) {
    check_if_new(search.around(vertex, emissions, options_.max_legs, random_));
  }

  void check_if_new(const std::optional<Process>& process) {
    if (process && process->legs.size() > 4 && tried_.insert(*process).second) {
      check(*process);
    }
  }

  /// More processes around the suspects clear those that merely kept bad company.
  void question_suspects(ProcessSearch& search) {
    search.vary_more();
    for (int round = 0; round < questioning_rounds && !failures_.empty() && !stopped(); ++round) {
      progress("tracing the failures", static_cast<std::size_t>(round), questioning_rounds);
      name_suspects();
      std::vector<VertexId> suspects;
      for (const std::vector<VertexId>& group : report_.suspects) {
        suspects.insert(suspects.end(), group.begin(), group.end());
      }
      suspects.resize(std::min(suspects.size(), suspects_per_round));
      for (const VertexId vertex : suspects) {
        check_around(search, vertex, round % 2);
      }
    }
  }

  void check(const Process& process) {
    Gauge& base = gauges_.base();
    Gauge& varied = gauges_.all_varied();
    const auto base_legs = random_externals(process, base, options_.seed);
    const auto varied_legs = random_externals(process, varied, options_.seed);
    Currents<ExactComplex> first(base.couplings, base_legs);
    Currents<ExactComplex> second(varied.couplings, varied_legs);
    const ExactComplex amplitude = first.total();
    const bool passed = amplitude == second.total();
    TreeResult result{process, passed, passed && amplitude.is_zero(), !passed};

    std::vector<std::size_t> terms;
    auto in_varied = second.derivatives(base.couplings);
    for (const auto& [term, derivative] : first.derivatives(base.couplings)) {
      Evidence& evidence = evidence_[term];
      const bool noticed = derivative != in_varied[term];
      result.sensitive = result.sensitive || noticed;
      evidence.met = true;
      evidence.tested = evidence.tested || noticed;
      evidence.passed += passed && noticed ? 1 : 0;
      if (!passed) {
        ++evidence.failed;
        terms.push_back(term);
      }
    }
    if (!passed) {
      failures_.emplace(report_.results.size(), std::move(terms));
      for (std::size_t k = 0; k < gauges_.parameters().size() && !stopped(); ++k) {
        Gauge& gauge = gauges_.one_varied(k);
        const auto legs = random_externals(process, gauge, options_.seed);
        if (Currents<ExactComplex>(gauge.couplings, legs).total() != amplitude) {
          result.survivors.push_back(gauges_.parameters()[k]);
        }
      }
    }
    report_.results.push_back(std::move(result));
  }

  /// High for a term that is in many failures, and that few passed processes vouch for.
  [[nodiscard]] double suspicion(std::size_t term, std::size_t failures) const {
    const auto failed = static_cast<double>(evidence_[term].failed);
    const double share = failed / (failed + static_cast<double>(evidence_[term].passed));
    return static_cast<double>(failures) * share * share * share;
  }

  void name_suspects() {
    report_.suspects.clear();
    for (auto& [number, terms] : failures_) {
      std::ranges::stable_sort(terms, std::greater(), [&](std::size_t term) {
        return suspicion(term, evidence_[term].failed);
      });
      std::vector<VertexId>& suspects = report_.results[number].suspects;
      suspects.clear();
      for (const std::size_t term : terms) {
        const VertexId vertex = theory_.vertex_of_term(term);
        if (suspects.size() < suspects_per_process && std::ranges::count(suspects, vertex) == 0) {
          suspects.push_back(vertex);
        }
      }
    }
    for (auto open = failures_;;) {
      std::map<std::size_t, std::size_t> counts;
      for (const auto& [number, terms] : open) {
        for (const std::size_t term : terms) {
          ++counts[term];
        }
      }
      if (counts.empty()) {
        return;
      }
      const auto score = [&](const auto& entry) {
        return std::pair(suspicion(entry.first, entry.second), evidence_[entry.first].failed);
      };
      const auto worst = std::ranges::max_element(counts, {}, score);
      const VertexId vertex = theory_.vertex_of_term(worst->first);
      // Gauge invariance relates vertices, and may not tell which of them is the wrong one.
      std::vector<VertexId>& group = report_.suspects.emplace_back();
      for (const auto& entry : counts) {
        const VertexId other = theory_.vertex_of_term(entry.first);
        if (score(entry) == score(*worst) && (group.empty() || group.back() != other)) {
          group.push_back(other);
        }
      }
      std::erase_if(open, [&](const auto& failure) {
        return std::ranges::any_of(failure.second, [&](std::size_t term) {
          return theory_.vertex_of_term(term) == vertex;
        });
      });
    }
  }

  const Theory& theory_;
  const CheckOptions& options_;
  Gauges gauges_;
  Random random_;
  std::set<Process> tried_;
  std::vector<Evidence> evidence_;
  /// The terms in each failed process, by its place in the report.
  std::map<std::size_t, std::vector<std::size_t>> failures_;
  TreeReport report_;
};

} // namespace

TreeReport check_trees(const Theory& theory, const CheckOptions& options) {
  return TreeChecker(theory, options).run();
}

} // namespace nlgf::verify
