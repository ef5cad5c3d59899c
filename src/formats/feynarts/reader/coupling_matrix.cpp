#include "formats/feynarts/reader/coupling_matrix.h"

#include "algebra/index_values.h"
#include "formats/reading/checks.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

/// Why no line of a diagram has the form of this leg; empty if one does.
std::string leg_mismatch(const Classes& classes, Value leg) {
  const WrittenField written = classes.field(leg);
  const bool negated = leg->is("Times");
  if (negated && !written.field.anti) {
    return to_text(written.particle_class) + " is self-conjugate and must not have a sign";
  }
  const Value field = negated ? leg->args[1] : leg;
  if (field->args.size() == 2 && (written.indices.empty() || !field->args[1]->is("List"))) {
    return written.indices.empty() ? to_text(field) + " must not have a list of indices"
                                   : "the index of " + to_text(field) + " must stand in braces";
  }
  return "";
}

/// Whether, for all values of the indices, some entry has a pattern that matches them.
bool cover_all_members(const std::vector<const CouplingMatrix*>& entries) {
  Expr any;
  for (const CouplingMatrix* entry : entries) {
    any += entry->deltas;
  }
  std::set<Index> found;
  for (const Term& term : any.terms()) {
    found.insert(labels(term.monomial).begin(), labels(term.monomial).end());
  }
  const std::vector<Index> open(found.begin(), found.end());
  count_index_values(open);
  std::vector<int> values(open.size(), 1);
  const auto value_of = [&](Index index) {
    return Index::value(
        values.at(static_cast<std::size_t>(std::ranges::find(open, index) - open.begin())));
  };
  do {
    if (relabel(any, value_of).is_zero()) {
      return false;
    }
  } while (next_index_values(open, values));
  return true;
}

/// FeynArts turns the labels of an entry into patterns, and does not make deltas of them.
void check_patterns(Heap& heap, const std::vector<const CouplingMatrix*>& entries,
                    Findings& findings) {
  const auto special = std::ranges::find_if(
      entries, [](const CouplingMatrix* entry) { return entry->deltas != Expr(1); });
  if (special == entries.end()) {
    return;
  }
  const Place place = heap.place((*special)->written->position);
  const std::string start = to_text((*special)->written->args[0], 100) +
                            " has a number or a repeated label as an index, so FeynArts ";
  if (at_place(place, [&] { return cover_all_members(entries); })) {
    findings.not_modelled(place, start + "uses it only where all those indices are numbers");
  } else {
    findings.fault(place, start + "cannot resolve the coupling of the other members; "
                                  "write IndexDelta in its value");
  }
}

} // namespace

CouplingMatrix read_matrix(Heap& heap, const Classes& classes, Value entry) {
  if (!entry->is("Equal", 2) || !entry->args[0]->is("C")) {
    heap.fail(entry, "expected C[fields] == matrix, not " + to_text(entry),
              entry->is("Times") || entry->is("Equal") ? "is a comma missing?" : "");
  }
  CouplingMatrix matrix{entry};
  for (const Value leg : entry->args[0]->args) {
    const WrittenField written = classes.field(leg);
    const Indices indices = classes.spectrum.leg_indices(written.field, matrix.legs.size());
    if (written.indices.size() != indices.size()) {
      heap.fail(leg, to_text(leg) + " needs " + std::to_string(indices.size()) + " indices");
    }
    for (std::size_t slot = 0; slot < indices.size(); ++slot) {
      const Value label = written.indices[slot];
      const int value = label->to_int().value_or(0);
      if (!label->is_symbol() && (value < 1 || value > indices[slot].range)) {
        heap.fail(label, to_text(label) + " is not a value of this index");
      }
      const Index named = label->is_symbol()
                              ? matrix.names.try_emplace(label->id, indices[slot]).first->second
                              : Index::value(value);
      matrix.deltas *= named == indices[slot] ? 1 : delta(named, indices[slot]);
    }
    matrix.legs.push_back(written.field);
  }
  at_place(heap.place(entry->position), [&] { check_legs(matrix.legs, 1, classes.spectrum); });
  matrix.rows = entry->args[1]->args;
  const auto is_row = [&](Value row) { return row->is("List", matrix.rows[0]->args.size()); };
  if (!entry->args[1]->is("List") || matrix.rows.empty() ||
      !std::ranges::all_of(matrix.rows, is_row) ||
      matrix.rows[0]->args.size() > limits::counterterm_order + 1) {
    heap.fail(entry, "the value of " + to_text(entry->args[0]) + " is not a matrix {{...}, ...}");
  }
  return matrix;
}

void check_matrices(Heap& heap, const Classes& classes, const std::vector<CouplingMatrix>& matrices,
                    Findings& findings) {
  std::map<std::vector<Field>, std::vector<const CouplingMatrix*>> by_legs;
  for (const CouplingMatrix& matrix : matrices) {
    const Value legs = matrix.written->args[0];
    for (const Value leg : legs->args) {
      if (const std::string reason = leg_mismatch(classes, leg); !reason.empty()) {
        findings.fault(heap.place(matrix.written->position),
                       "FeynArts never uses " + to_text(legs, 100) + ": " + reason);
      }
    }
    std::vector<const CouplingMatrix*>& entries = by_legs[matrix.legs];
    entries.push_back(&matrix);
    if (entries[0]->rows[0]->args.size() != matrix.rows[0]->args.size()) {
      findings.fault(heap.place(matrix.written->position),
                     "FeynArts cannot add this " + to_text(legs, 100) +
                         " to the earlier one, which has another number of columns");
    }
  }
  for (const auto& [legs, entries] : by_legs) {
    check_patterns(heap, entries, findings);
  }
}

} // namespace nlgf::wolfram
