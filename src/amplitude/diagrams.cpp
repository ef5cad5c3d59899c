#include "amplitude/diagrams.h"

namespace nlgf::amplitudes {
namespace {

constexpr std::size_t most_diagrams = 200000;

/// A diagram is a core (a vertex, a counterterm or a loop) and branches that share out the legs.
class Generator {
public:
  Generator(const std::vector<FlavourId>& legs, ExactCouplings& couplings)
      : model_(couplings.model()), couplings_(couplings), all_((LegSet{1} << legs.size()) - 1),
        branches_(all_ + 1), passages_(all_ + 1) {
    for (std::size_t k = 0; k < legs.size(); ++k) {
      branches_[LegSet{1} << k] = {{k}};
      result_.branches.push_back({legs[k], LegSet{1} << k});
    }
  }

  Diagrams trees() {
    const std::size_t last = result_.branches.size() - 1;
    const Branch root = result_.branches[last];
    if (const LegPattern* start = model_.with_leg(model_.no_legs(), root.flavour)) {
      std::vector<std::size_t> chosen{last};
      partition(all_ ^ root.legs, all_ ^ root.legs, *start, chosen, [&](const LegPattern& pattern) {
        if (pattern.vertex && couples(*pattern.vertex, 0, chosen, {})) {
          add(Diagram::Kind::tree, {add_junction({*pattern.vertex, all_, chosen})});
        }
      });
    }
    return std::move(result_);
  }

  Diagrams one_loop(const std::vector<FlavourId>& tadpoles) {
    std::vector<std::size_t> loop;
    extend_loop(all_, loop);
    for_each_sharing(all_, [&](const LegPattern& pattern, const std::vector<std::size_t>& chosen) {
      if (pattern.vertex && couples(*pattern.vertex, 1, chosen, {})) {
        add(Diagram::Kind::counterterm, {add_junction({*pattern.vertex, all_, chosen})});
      }
      for (const FlavourId scalar : tadpoles) {
        const LegPattern* whole = model_.with_leg(pattern, scalar);
        if (whole != nullptr && whole->vertex && couples(*whole->vertex, 0, chosen, {scalar})) {
          add(Diagram::Kind::tadpole, {add_junction({*whole->vertex, all_, chosen, scalar})});
        }
      }
    });
    std::ranges::stable_sort(result_.all, std::greater(), [](const Diagram& diagram) {
      return std::pair(diagram.kind, -static_cast<int>(diagram.junctions.size()));
    });
    return std::move(result_);
  }

private:
  using Visit = std::function<void(const LegPattern&)>;

  bool couples(VertexId vertex, std::size_t order, const std::vector<std::size_t>& branches,
               std::vector<FlavourId> flavours) {
    for (const std::size_t branch : branches) {
      flavours.push_back(result_.branches[branch].flavour);
    }
    return couplings_.couples(vertex, order, flavours);
  }

  /// Shares `rest` among branches, of which none holds exactly `excluded`.
  void partition(LegSet rest, LegSet excluded, const LegPattern& pattern,
                 std::vector<std::size_t>& chosen, const Visit& visit) {
    if (rest == 0) {
      visit(pattern);
      return;
    }
    const LegSet others = rest ^ first_leg(rest);
    LegSet more = 0;
    do {
      const LegSet block = first_leg(rest) | more;
      for (const std::size_t branch : block == excluded ? none_ : branches(block)) {
        if (const LegPattern* next = model_.with_leg(pattern, result_.branches[branch].flavour)) {
          chosen.push_back(branch);
          partition(rest ^ block, excluded, *next, chosen, visit);
          chosen.pop_back();
        }
      }
      more = (more - others) & others;
    } while (more != 0);
  }

  template <class Action> void for_each_sharing(LegSet legs, Action action) {
    std::vector<std::size_t> chosen;
    partition(legs, all_ == 1 ? 0 : all_, model_.no_legs(), chosen,
              [&](const LegPattern& pattern) { action(pattern, chosen); });
  }

  const std::vector<std::size_t>& branches(LegSet legs) {
    if (!branches_[legs]) {
      std::vector<std::size_t> found;
      std::vector<std::size_t> chosen;
      partition(legs, legs, model_.no_legs(), chosen, [&](const LegPattern& pattern) {
        for (const auto& [field, vertex] : pattern.openings) {
          for (const FlavourId flavour : model_.flavours_of(field)) {
            if (model_[flavour].internal && couples(vertex, 0, chosen, {flavour})) {
              check_size(result_.branches.size());
              found.push_back(result_.branches.size());
              result_.branches.push_back({model_[flavour].conjugate, legs, vertex, chosen});
            }
          }
        }
      });
      branches_[legs] = std::move(found);
    }
    return *branches_[legs];
  }

  /// The junctions by which a loop can pass these legs.
  const std::vector<std::size_t>& passages(LegSet legs) {
    if (!passages_[legs]) {
      std::vector<std::size_t> found;
      for_each_sharing(legs, [&](const LegPattern& outer, const std::vector<std::size_t>& chosen) {
        for (std::size_t id = 0; id < model_.flavours().size(); ++id) {
          add_passages({0, legs, chosen, static_cast<FlavourId>(id)}, outer, found);
        }
      });
      passages_[legs] = std::move(found);
    }
    return *passages_[legs];
  }

  void add_passages(Junction junction, const LegPattern& outer, std::vector<std::size_t>& found) {
    const LegPattern* entered = model_.with_leg(outer, junction.in);
    if (entered == nullptr || !model_[junction.in].in_loops) {
      return;
    }
    for (const auto& [field, vertex] : entered->openings) {
      for (const FlavourId flavour : model_.flavours_of(field)) {
        if (model_[flavour].in_loops &&
            couples(vertex, 0, junction.branches, {junction.in, flavour})) {
          junction.vertex = vertex;
          junction.out = model_[flavour].conjugate;
          found.push_back(add_junction(junction));
        }
      }
    }
  }

  /// The loop starts at the junction that holds the first leg.
  void extend_loop(LegSet rest, std::vector<std::size_t>& loop) {
    if (rest == 0) {
      close_loop(loop);
      return;
    }
    for (LegSet block = rest; block != 0; block = (block - 1) & rest) {
      for (const std::size_t next : loop.empty() && (block & 1U) == 0 ? none_ : passages(block)) {
        if (loop.empty() || result_.junctions[next].in == result_.junctions[loop.back()].out) {
          loop.push_back(next);
          extend_loop(rest ^ block, loop);
          loop.pop_back();
        }
      }
    }
  }

  /// Keeps one of a loop and its mirror image. One that is its own has the symmetry factor 2.
  void close_loop(const std::vector<std::size_t>& loop) {
    const Junction& first = result_.junctions[loop.front()];
    const Junction& last = result_.junctions[loop.back()];
    if (first.in != last.out) {
      return;
    }
    if (loop.size() > 2) {
      if (first_leg(result_.junctions[loop[1]].legs) < first_leg(last.legs)) {
        add(Diagram::Kind::loop, loop);
      }
    } else if (const FlavourId mirrored = model_[first.out].conjugate; first.in <= mirrored) {
      add(Diagram::Kind::loop, loop, first.in == mirrored ? 2 : 1);
    }
  }

  std::size_t add_junction(Junction junction) {
    result_.junctions.push_back(std::move(junction));
    return result_.junctions.size() - 1;
  }

  void add(Diagram::Kind kind, const std::vector<std::size_t>& junctions, int symmetry = 1) {
    std::vector<const Branch*> ends;
    for (const std::size_t junction : junctions) {
      for (const std::size_t branch : result_.junctions[junction].branches) {
        ends.push_back(&result_.branches[branch]);
      }
    }
    const bool on_leg = ends.size() == 2 && ends[0]->branches.empty() != ends[1]->branches.empty();
    if (on_leg) {
      const ExactComplex& a = couplings_.mass(ends[0]->flavour);
      const ExactComplex& b = couplings_.mass(ends[1]->flavour);
      if (a * a == b * b) {
        return;
      }
    }
    check_size(result_.all.size());
    result_.all.push_back({kind, junctions, symmetry, on_leg});
  }

  static void check_size(std::size_t size) {
    if (size >= most_diagrams) {
      throw Error("the process has too many diagrams to list: the limit is " +
                  std::to_string(most_diagrams));
    }
  }

  const UnfoldedModel& model_;
  ExactCouplings& couplings_;
  LegSet all_;
  std::vector<std::optional<std::vector<std::size_t>>> branches_;
  std::vector<std::optional<std::vector<std::size_t>>> passages_;
  const std::vector<std::size_t> none_{};
  Diagrams result_;
};

void for_each_inner_branch(const Diagrams& diagrams, const std::vector<std::size_t>& branches,
                           const std::function<void(const Branch&)>& visit) {
  for (const std::size_t number : branches) {
    const Branch& branch = diagrams.branches[number];
    if (!branch.branches.empty()) {
      visit(branch);
      for_each_inner_branch(diagrams, branch.branches, visit);
    }
  }
}

} // namespace

std::vector<VertexId> Diagrams::vertices(const Diagram& diagram) const {
  std::vector<VertexId> result;
  for (const std::size_t junction : diagram.junctions) {
    if (diagram.kind != Diagram::Kind::counterterm) {
      result.push_back(junctions[junction].vertex);
    }
    for_each_inner_branch(*this, junctions[junction].branches,
                          [&](const Branch& branch) { result.push_back(branch.vertex); });
  }
  return result;
}

std::vector<FlavourId> Diagrams::lines(const Diagram& diagram) const {
  std::vector<FlavourId> result;
  for (const std::size_t junction : diagram.junctions) {
    if (diagram.kind == Diagram::Kind::loop || diagram.kind == Diagram::Kind::tadpole) {
      result.push_back(junctions[junction].in);
    }
    for_each_inner_branch(*this, junctions[junction].branches,
                          [&](const Branch& branch) { result.push_back(branch.flavour); });
  }
  return result;
}

Diagrams tree_diagrams(const std::vector<FlavourId>& legs, ExactCouplings& couplings) {
  return Generator(legs, couplings).trees();
}

Diagrams one_loop_diagrams(const std::vector<FlavourId>& legs, ExactCouplings& couplings,
                           const std::vector<FlavourId>& tadpoles) {
  return Generator(legs, couplings).one_loop(tadpoles);
}

} // namespace nlgf::amplitudes
