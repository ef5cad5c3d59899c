#include "nlgf/verify/process_search.h"

#include <set>

namespace nlgf::verify {
namespace {

constexpr int unphysical_cost = 100;
constexpr int unfit = 1000;

} // namespace

ProcessSearch::ProcessSearch(ExactCouplings& couplings)
    : couplings_(&couplings), theory_(&couplings.theory()), sources_(theory_->flavours().size()) {
  for (VertexId vertex = 0; vertex < theory_->table().vertices.size(); ++vertex) {
    if (theory_->vertex(vertex).legs.size() == 3 && !theory_->has_ghosts(vertex)) {
      for_each_coupled(vertex, [&](const std::vector<FlavourId>& legs) {
        for (std::size_t k = 0; k < 3; ++k) {
          const auto [a, b] = std::minmax(legs[(k + 1) % 3], legs[(k + 2) % 3]);
          std::vector<Pair>& pairs = sources_[(*theory_)[legs[k]].conjugate];
          if (std::ranges::count(pairs, Pair{a, b}) == 0) {
            pairs.push_back({a, b});
          }
        }
      });
    }
  }
}

void ProcessSearch::for_each_coupled(
    VertexId vertex, const std::function<void(const std::vector<FlavourId>&)>& visit) {
  const std::vector<Field>& fields = theory_->vertex(vertex).legs;
  std::vector<std::size_t> members(fields.size());
  std::vector<FlavourId> legs(fields.size());
  do {
    bool sorted = true;
    for (std::size_t k = 0; k < fields.size(); ++k) {
      legs[k] = theory_->flavours_of(fields[k])[members[k]];
      sorted = sorted && (k == 0 || fields[k] != fields[k - 1] || members[k - 1] <= members[k]);
    }
    if (sorted && couplings_->couples(vertex, 0, legs)) {
      visit(legs);
    }
  } while (
      next_choice(members, [&](std::size_t k) { return theory_->flavours_of(fields[k]).size(); }));
}

std::vector<Process> ProcessSearch::two_to_two() {
  const Theory& theory = *theory_;
  std::set<Process> found;
  const auto add = [&](const std::vector<FlavourId>& legs) {
    if (std::ranges::all_of(legs, [&](FlavourId leg) { return theory[leg].physical; })) {
      found.insert(crossed_process(legs));
    }
  };
  for (std::size_t line = 0; line < sources_.size(); ++line) {
    for (const Pair& a : sources_[line]) {
      for (const Pair& b : sources_[theory.flavours()[line].conjugate]) {
        add({a[0], a[1], b[0], b[1]});
      }
    }
  }
  for (VertexId vertex = 0; vertex < theory.table().vertices.size(); ++vertex) {
    const std::vector<Field>& legs = theory.vertex(vertex).legs;
    if (legs.size() == 4 && std::ranges::all_of(legs, [&](Field leg) {
          return theory[theory.flavours_of(leg).front()].physical;
        })) {
      for_each_coupled(vertex, add);
    }
  }
  return {found.begin(), found.end()};
}

bool ProcessSearch::indices_match(const std::vector<FlavourId>& legs) const {
  std::map<std::size_t, int> values;
  for (const FlavourId leg : legs) {
    const Flavour& flavour = (*theory_)[leg];
    for (std::size_t slot = 0; slot < flavour.indices.size(); ++slot) {
      const std::size_t type = theory_->table().spectrum[flavour.field].indices[slot];
      if (values.emplace(type, flavour.indices[slot]).first->second != flavour.indices[slot]) {
        return false;
      }
    }
  }
  return true;
}

/// Legs that the vertex joins, after `emissions` gauge bosons were radiated from them.
std::optional<std::vector<FlavourId>> ProcessSearch::random_coupled(VertexId vertex,
                                                                    std::size_t order,
                                                                    int emissions, Random& random,
                                                                    bool equal_indices) {
  const auto radiates = [&](const Pair& pair) {
    return std::ranges::any_of(
               pair, [&](FlavourId leg) { return (*theory_)[leg].kind == ParticleKind::vector; })
               ? 0
               : unfit;
  };
  for (int attempt = 0; attempt < 5000; ++attempt) {
    std::vector<FlavourId> legs;
    for (const Field field : theory_->vertex(vertex).legs) {
      const std::vector<FlavourId>& members = theory_->flavours_of(field);
      legs.push_back(members[random.below(members.size())]);
    }
    if ((!equal_indices || indices_match(legs)) && couplings_->couples(vertex, order, legs)) {
      for (int k = 0; k < emissions; ++k) {
        split(legs, random.below(legs.size()), random, radiates);
      }
      return legs;
    }
  }
  return std::nullopt;
}

/// Colourless fermions of new flavours make the fewest diagrams.
int ProcessSearch::cost_of(const Pair& pair, const std::vector<FlavourId>& legs) const {
  int sum = 0;
  for (const FlavourId leg : pair) {
    const Flavour& flavour = (*theory_)[leg];
    const auto repeats =
        std::ranges::count(legs, leg) + std::ranges::count(legs, flavour.conjugate);
    sum += (flavour.physical ? 0 : unphysical_cost) +
           (flavour.kind == ParticleKind::fermion ? 0 : 8) +
           (flavour.colours > 1 ? colour_cost_ : 0) + 2 * static_cast<int>(repeats);
  }
  return sum;
}

/// Replaces a leg by one of the cheapest pairs that fuse into it.
bool ProcessSearch::split(std::vector<FlavourId>& legs, std::size_t leg, Random& random,
                          const std::function<int(const Pair&)>& cost) const {
  std::vector<Pair> cheapest;
  int lowest = unfit - 1;
  for (const Pair& pair : sources_[legs[leg]]) {
    const int own = cost(pair);
    if (own < lowest) {
      cheapest.clear();
      lowest = own;
    }
    if (own == lowest) {
      cheapest.push_back(pair);
    }
  }
  if (cheapest.empty()) {
    return false;
  }
  const Pair pair = cheapest[random.below(cheapest.size())];
  legs[leg] = pair[0];
  legs.push_back(pair[1]);
  return true;
}

/// Splits legs until all are `wanted`. False if that takes more than `max_legs`.
bool ProcessSearch::split_until(std::vector<FlavourId>& legs, std::size_t max_legs, Random& random,
                                const std::function<bool(const Flavour&)>& wanted) const {
  for (std::size_t k = 0; k < legs.size(); ++k) {
    while (legs.size() <= max_legs && !wanted((*theory_)[legs[k]])) {
      if (!split(legs, k, random, [&](const Pair& pair) { return cost_of(pair, legs); })) {
        return false;
      }
    }
  }
  return legs.size() <= max_legs;
}

/// Takes the Goldstone bosons among `inner` off shell, and as many vectors as fit.
std::optional<Process> ProcessSearch::dressed(const std::vector<FlavourId>& inner,
                                              std::size_t max_legs, Random& random) const {
  std::vector<FlavourId> legs = inner;
  if (!split_until(legs, max_legs, random, &Flavour::physical)) {
    return std::nullopt;
  }
  const std::size_t start = random.below(inner.size());
  for (std::size_t step = 0; step < inner.size() && legs.size() < max_legs; ++step) {
    const std::size_t k = (start + step) % inner.size();
    if ((*theory_)[inner[k]].kind == ParticleKind::vector) {
      split(legs, k, random, [&](const Pair& pair) {
        const int cost = cost_of(pair, legs);
        return cost < unphysical_cost ? cost : unfit;
      });
    }
  }
  return legs.size() < 4 ? std::nullopt : std::optional(crossed_process(legs));
}

std::optional<Process> ProcessSearch::around(VertexId vertex, int emissions, std::size_t max_legs,
                                             Random& random) {
  const std::optional<std::vector<FlavourId>> inner = random_coupled(vertex, 0, emissions, random);
  return inner ? dressed(*inner, max_legs, random) : std::nullopt;
}

std::optional<Process> ProcessSearch::radiating(VertexId vertex, FlavourId boson,
                                                bool from_flavours, std::size_t max_legs,
                                                Random& random) {
  std::optional<std::vector<FlavourId>> legs = random_coupled(vertex, 0, 0, random, true);
  for (std::size_t k = 0; legs && k < legs->size(); ++k) {
    const auto cost = [&](const Pair& pair) {
      return std::ranges::count(pair, boson) == 0 ? unfit : cost_of(pair, {});
    };
    const bool has_flavours = theory_->flavours_of((*theory_)[(*legs)[k]].field).size() > 1;
    if (has_flavours == from_flavours && split(*legs, k, random, cost)) {
      return dressed(*legs, max_legs, random);
    }
  }
  return std::nullopt;
}

std::vector<Process> ProcessSearch::around_absent(std::size_t max_legs, Random& random) {
  AbsentVertices absent(*couplings_, sources_);
  std::vector<Process> processes;
  for (VertexId vertex = 0; vertex < theory_->table().vertices.size(); ++vertex) {
    if (theory_->has_ghosts(vertex) || theory_->vertex(vertex).order(0).empty()) {
      continue;
    }
    auto coupled = random_coupled(vertex, 0, 0, random, true);
    coupled = coupled ? coupled : random_coupled(vertex, 0, 0, random);
    if (!coupled) {
      continue;
    }
    for (std::vector<FlavourId>& legs : absent.identities_of(*coupled)) {
      if (split_until(legs, max_legs, random, &Flavour::physical)) {
        processes.push_back(crossed_process(legs));
      }
    }
  }
  return processes;
}

std::vector<Process> ProcessSearch::around_ghosts(VertexId vertex, std::size_t max_legs,
                                                  Random& random) {
  const Theory& theory = *theory_;
  const auto ghosts_of = [&](VertexId id, bool conjugated) {
    std::set<Field> ghosts;
    for (const Field leg : theory.vertex(id).legs) {
      if (theory.table().spectrum[leg].kind == ParticleKind::ghost) {
        ghosts.insert(conjugated ? theory.table().spectrum.conjugate(leg) : leg);
      }
    }
    return ghosts;
  };
  std::vector<Process> processes;
  for (VertexId other = 0; other < theory.table().vertices.size(); ++other) {
    if (ghosts_of(other, false) != ghosts_of(vertex, true)) {
      continue;
    }
    auto legs = random_coupled(vertex, 0, 0, random);
    const auto more = random_coupled(other, 0, 0, random);
    if (legs && more) {
      legs->insert(legs->end(), more->begin(), more->end());
      std::erase_if(*legs, [&](FlavourId leg) { return theory[leg].kind == ParticleKind::ghost; });
      if (const std::optional<Process> process = dressed(*legs, max_legs, random)) {
        processes.push_back(*process);
      }
    }
  }
  std::ranges::stable_sort(processes, {}, [&](const Process& process) {
    return process.legs.size() +
           static_cast<std::size_t>(std::ranges::count_if(process.legs, [&](FlavourId leg) {
             return theory[leg].kind == ParticleKind::vector;
           }));
  });
  return processes;
}

std::optional<Process> ProcessSearch::around_counterterm(VertexId vertex, int emissions,
                                                         std::size_t max_legs, Random& random) {
  std::optional<std::vector<FlavourId>> legs = random_coupled(vertex, 1, emissions, random);
  const auto is_fermion = [](const Flavour& leg) { return leg.kind == ParticleKind::fermion; };
  if (!legs || !split_until(*legs, max_legs, random, is_fermion) || legs->size() < 4) {
    return std::nullopt;
  }
  return crossed_process(*legs);
}

} // namespace nlgf::verify
