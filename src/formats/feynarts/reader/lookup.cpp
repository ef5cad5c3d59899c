// FindVertex, KinRule, GtoC and SignResolve in FeynArts' Analytic.m. For each entry of the
// kinematic vector, FeynArts renames the momenta and indices to those of the written order, applies
// M$FlippingRules if the fermions change places, and looks for the result among the entries,
// literally. Under G[-1] it then tries the negative.
#include "formats/feynarts/reader/lookup.h"

#include "algebra/simplifier.h"
#include "base/strings.h"
#include "formats/feynarts/basis.h"
#include "formats/feynarts/reader/amplitude_symbols.h"
#include "formats/feynarts/reader/generic_checks.h"
#include "formats/reading/tensor.h"

#include <algorithm>
#include <numeric>

namespace nlgf::wolfram {
namespace {

using Legs = std::vector<Field>;
using Kinds = std::vector<ParticleKind>;
using Positions = std::vector<std::size_t>;

/// All orders of five different legs.
constexpr std::size_t most_orders = 120;

/// The row that an entry of the kinematic vector is found to be.
struct FoundRow {
  /// Empty if neither the entry nor its negative is there.
  std::optional<std::size_t> row;
  bool negated = false;
};

/// Written leg j is the leg `result[j]` of the diagram. Equal legs keep their order.
Positions positions_in(const Legs& diagram, const Legs& written) {
  Positions positions;
  for (const Field leg : written) {
    std::size_t k = 0;
    while (diagram[k] != leg || std::ranges::count(positions, k) != 0) {
      ++k;
    }
    positions.push_back(k);
  }
  return positions;
}

/// Extends `start` in all ways by the legs of `rest`, so that the kinds are `kinds`. It stops soon
/// after `most_orders`.
void collect_orders(Legs& start, const Legs& rest, const Kinds& kinds, const Spectrum& spectrum,
                    std::vector<Legs>& orders) {
  if (rest.empty()) {
    orders.push_back(start);
  }
  for (std::size_t k = 0; k < rest.size() && orders.size() <= most_orders; ++k) {
    if (spectrum[rest[k]].kind == kinds[start.size()] && (k == 0 || rest[k] != rest[k - 1])) {
      Legs others = rest;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
      start.push_back(rest[k]);
      collect_orders(start, others, kinds, spectrum, orders);
      start.pop_back();
    }
  }
}

class LookupChecker {
public:
  LookupChecker(GenericModel& generic, const VertexTable& table, bool sparse, Findings& findings)
      : generic_(generic), interpreter_(generic.interpreter()), heap_(interpreter_.heap),
        table_(table), spectrum_(table.spectrum), sparse_(sparse), findings_(findings),
        flipping_rules_(heap_.call("List", rules_named(interpreter_, "M$FlippingRules"))) {
    for (const Vertex& vertex : table.vertices) {
      const Legs fermions = fermions_of(vertex.legs);
      keeps_arrows_ = keeps_arrows_ && (fermions.empty() || fermions[0].anti != fermions[1].anti);
    }
  }

  /// `entries` are the written orders of one set of legs, which is `sorted`.
  void check(const Legs& sorted, const std::vector<const StoredCouplings::value_type*>& entries) {
    const Kinds kinds = generic_.reference_order(kinds_of(sorted, spectrum_));
    const Place place = heap_.place(generic_.coupling(kinds).definition->position);
    if (!closes_.contains(kinds)) {
      check_generic_coupling(heap_, generic_.coupling(kinds), findings_);
    }
    const auto is_safe = [&](const auto* entry) {
      return kinds_of(entry->first, spectrum_) == kinds && closes(entry->first);
    };
    if (reported_.contains(kinds) || std::ranges::all_of(entries, is_safe)) {
      return;
    }
    Legs start;
    std::vector<Legs> orders;
    collect_orders(start, sorted, kinds, spectrum_, orders);
    for (const Legs& diagram : orders) {
      if (const std::string fault = fault_for(diagram, entries); !fault.empty()) {
        findings_.fault(place, fault);
        reported_.insert(kinds);
        return;
      }
    }
    if (orders.size() > most_orders) {
      findings_.not_modelled(place, "this kinematic vector does not close under permutations, and "
                                    "only " +
                                        std::to_string(most_orders) +
                                        " orders of the legs were tried");
    }
  }

private:
  [[nodiscard]] Legs fermions_of(Legs legs) const {
    std::erase_if(legs, [&](Field leg) { return spectrum_[leg].kind != ParticleKind::fermion; });
    return legs;
  }

  [[nodiscard]] std::string coupling_name(const Legs& legs) const {
    std::vector<std::string> names;
    names.reserve(legs.size());
    for (const Field leg : legs) {
      names.push_back(spectrum_.feynarts_name(leg));
    }
    return "C[" + joined(names, ", ") + "]";
  }

  /// The kinematic vector, with Mom[j] and KI1[j] for the momentum and index of leg `positions[j]`.
  Value renamed_vector(const GenericCoupling& coupling, const Positions& positions) {
    Bindings names;
    for (std::size_t j = 0; j < positions.size(); ++j) {
      const Value field = generic_field(heap_, coupling.legs->args[positions[j]]);
      const Value number = heap_.number(static_cast<int>(j) + 1);
      names.emplace_back(field->args[1], heap_.call("Mom", {number}));
      if (field->args.size() > 2 && field->args[2]->is("List", 1)) {
        names.emplace_back(field->args[2]->args[0], heap_.call("KI1", {number}));
      }
    }
    return interpreter_.evaluate(substitute(heap_, coupling.vector, names));
  }

  /// The first row of each entry, by its hash.
  const std::map<std::uint64_t, std::size_t>& rows_by_entry(const Kinds& kinds) {
    const auto [known, fresh] = rows_by_entry_.try_emplace(kinds);
    if (fresh) {
      Positions identity(kinds.size());
      std::iota(identity.begin(), identity.end(), 0);
      const auto entries = renamed_vector(generic_.coupling(kinds), identity)->args;
      for (std::size_t row = 0; row < entries.size(); ++row) {
        known->second.emplace(entries[row]->hash, row);
      }
    }
    return known->second;
  }

  const std::vector<FoundRow>& found_rows(const Kinds& diagram, const Kinds& written,
                                          const Positions& positions, bool flipped) {
    const auto [known, fresh] = found_.try_emplace({diagram, written, positions, flipped});
    if (!fresh) {
      return known->second;
    }
    const auto& rows = rows_by_entry(written);
    for (Value entry : renamed_vector(generic_.coupling(diagram), positions)->args) {
      if (flipped) {
        entry = interpreter_.evaluate(heap_.call("ReplaceAll", {entry, flipping_rules_}));
      }
      const bool negated = !rows.contains(entry->hash);
      if (negated) {
        entry = interpreter_.evaluate(heap_.call("Times", {heap_.number(-1), entry}));
      }
      const auto row = rows.find(entry->hash);
      known->second.push_back(
          {row == rows.end() ? std::nullopt : std::optional(row->second), negated});
    }
    return known->second;
  }

  /// An entry of the kinematic vector of `diagram`, as it truly is in the written order.
  Coupling true_entry(const Legs& diagram, std::size_t entry, const Positions& positions) {
    const Coupling& structures = generic_.kinematic_vector(kinds_of(diagram, spectrum_))[entry];
    return feynarts::with_sorted_epsilons(
        permuted({diagram, {structures}}, positions, spectrum_).order(0));
  }

  /// Whether each exchange of two legs of a kind maps the entries rightly, one to one. All other
  /// permutations are products of these, so the lookup is then right whatever the rows are.
  bool closes(const Legs& legs) {
    const Kinds kinds = kinds_of(legs, spectrum_);
    const auto [known, fresh] = closes_.try_emplace(kinds, false);
    if (!fresh || sparse_) {
      return known->second;
    }
    const std::vector<Coupling>& vector = generic_.kinematic_vector(kinds);
    bool right = rows_by_entry(kinds).size() == vector.size();
    for (std::size_t first = 0; first < legs.size() && right; ++first) {
      const auto next = std::find(kinds.begin() + static_cast<std::ptrdiff_t>(first) + 1,
                                  kinds.end(), kinds[first]);
      if (next == kinds.end()) {
        continue;
      }
      Positions swap(legs.size());
      std::iota(swap.begin(), swap.end(), 0);
      std::swap(swap[first], swap[static_cast<std::size_t>(next - kinds.begin())]);
      const auto& found = found_rows(kinds, kinds, swap, kinds[first] == ParticleKind::fermion);
      std::set<std::size_t> reached;
      for (std::size_t k = 0; k < found.size() && right; ++k) {
        Coupling entry = true_entry(legs, k, swap);
        for (auto& [structure, weight] : entry) {
          weight *= found[k].negated ? -1 : 1;
        }
        right = is_resolved(found[k], kinds) && entry == vector[*found[k].row] &&
                reached.insert(*found[k].row).second;
      }
    }
    return known->second = right;
  }

  [[nodiscard]] bool is_resolved(const FoundRow& found, const Kinds& kinds) const {
    return found.row && (!found.negated || generic_.coupling(kinds).signed_lookup);
  }

  /// FeynArts reads an open chain of Dirac fermions against their arrow, and a closed one either
  /// way. A counterterm stands in a closed chain only from two loops on.
  [[nodiscard]] bool never_occurs(const Legs& diagram, const CouplingRows& rows) const {
    const Legs fermions = fermions_of(diagram);
    const auto lacks_tree_level = [](const auto& row) { return row.empty() || row[0].is_zero(); };
    return keeps_arrows_ && !fermions.empty() && !fermions[0].anti &&
           table_.counterterm_order < 2 && std::ranges::all_of(rows, lacks_tree_level);
  }

  /// FeynArts takes the entry with the diagram's order, or else the first in Mathematica's
  /// canonical order. Which that is does not matter if all are wrong.
  std::string fault_for(const Legs& diagram,
                        const std::vector<const StoredCouplings::value_type*>& entries) {
    std::string fault;
    const bool is_written =
        std::ranges::any_of(entries, [&](const auto* entry) { return entry->first == diagram; });
    for (const auto* entry : entries) {
      if (is_written && entry->first != diagram) {
        continue;
      }
      fault = never_occurs(diagram, entry->second)
                  ? ""
                  : fault_for(diagram, entry->first, entry->second);
      if (fault.empty()) {
        break;
      }
    }
    return fault;
  }

  std::string fault_for(const Legs& diagram, const Legs& written, const CouplingRows& rows) {
    const Kinds kinds = kinds_of(diagram, spectrum_);
    const Kinds written_kinds = kinds_of(written, spectrum_);
    const Positions positions = positions_in(diagram, written);
    const bool flipped = fermions_of(diagram) != fermions_of(written);
    const std::vector<FoundRow>& found = found_rows(kinds, written_kinds, positions, flipped);
    // Under $SparseCouplings, a matrix with a row of zeros is zero for all that is not listed.
    const bool zero_by_default =
        sparse_ && std::ranges::any_of(rows, [](const auto& row) { return row.empty(); });
    const std::string what =
        coupling_name(written) + (diagram == written ? "" : " as " + coupling_name(diagram));
    Vertex excess{written};
    for (std::size_t k = 0; k < found.size(); ++k) {
      if (zero_by_default && found[k].negated) {
        continue;
      }
      if (!is_resolved(found[k], kinds)) {
        return "FeynArts cannot resolve " + what + ": " +
               (flipped ? "after M$FlippingRules, entry " : "entry ") + std::to_string(k + 1) +
               " of the kinematic vector " +
               (found[k].row ? "becomes the negative of an entry, which needs G[-1]"
                             : "becomes none of its entries");
      }
      add(excess, true_entry(diagram, k, positions), rows[*found[k].row],
          found[k].negated ? -1 : 1);
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
      add(excess, generic_.kinematic_vector(written_kinds)[row], rows[row], -1);
    }
    if (vanishes(excess)) {
      return "";
    }
    return "FeynArts gets a wrong value for " + what + ": " +
           (zero_by_default
                ? "$SparseCouplings makes the entries zero that are not found as they are"
            : flipped ? "M$FlippingRules do not read the chain from its other end"
                      : "the entries of the kinematic vector are taken for each other");
  }

  static void add(Vertex& vertex, const Coupling& entry, const std::vector<Expr>& row, int sign) {
    for (std::size_t order = 0; order < row.size(); ++order) {
      for (const auto& [structure, weight] : entry) {
        vertex.add(order, structure, sign * weight * row[order]);
      }
    }
  }

  bool vanishes(const Vertex& vertex) {
    for (const Coupling& coupling : vertex.orders) {
      for (const auto& [structure, value] : without_momentum(coupling, 0, vertex.legs.size())) {
        if (!simplifier_) {
          simplifier_.emplace(table_.parameters);
        }
        if (!simplifier_->is_zero(value)) {
          return false;
        }
      }
    }
    return true;
  }

  GenericModel& generic_;
  Interpreter& interpreter_;
  Heap& heap_;
  const VertexTable& table_;
  const Spectrum& spectrum_;
  bool sparse_;
  Findings& findings_;
  Value flipping_rules_;
  /// Whether each vertex with fermions has one arrow in and one out.
  bool keeps_arrows_ = true;
  std::optional<Simplifier> simplifier_;
  std::map<Kinds, bool> closes_;
  std::set<Kinds> reported_;
  std::map<Kinds, std::map<std::uint64_t, std::size_t>> rows_by_entry_;
  std::map<std::tuple<Kinds, Kinds, Positions, bool>, std::vector<FoundRow>> found_;
};

} // namespace

void check_lookups(GenericModel& generic, const StoredCouplings& stored, const VertexTable& table,
                   bool sparse, Findings& findings) {
  std::map<Legs, std::vector<const StoredCouplings::value_type*>> by_legs;
  for (const auto& entry : stored) {
    // A matrix of zeros is no vertex.
    if (std::ranges::any_of(entry.second, [](const auto& row) { return !row.empty(); })) {
      Legs sorted = entry.first;
      std::ranges::sort(sorted);
      by_legs[sorted].push_back(&entry);
    }
  }
  LookupChecker checker(generic, table, sparse, findings);
  for (const auto& [sorted, entries] : by_legs) {
    checker.check(sorted, entries);
  }
}

} // namespace nlgf::wolfram
