#include "formats/formcalc/assignments.h"

#include "algebra/index_values.h"
#include "formats/error_at_name.h"
#include "formats/formcalc/notation.h"
#include "formats/reading/stored_notation.h"
#include "table/transform.h"

#include <algorithm>

namespace nlgf::formcalc {
namespace {

/// A `Diagonalisation` for one value of its formal indices.
struct MassMatrix {
  Diagonalisation::Kind kind = Diagonalisation::Kind::hermitian;
  std::vector<std::vector<Expr>> rows;
  /// The entries that it defines, and where nlgf_diagonalise leaves each.
  std::vector<std::pair<AtomId, std::string>> results;
};

std::string element(const char* array, std::size_t row, std::size_t column) {
  return std::string(array) + "(" + std::to_string(row + 1) + "," + std::to_string(column + 1) +
         ")";
}

MassMatrix mass_matrix(const Diagonalisation& problem, const std::vector<Index>& labels,
                       const std::vector<int>& values) {
  const auto fixed = [&](const Expr& expr, std::size_t row, std::size_t column) {
    return relabel(expr, [&](Index index) {
      if (index.role != Index::Role::leg) {
        return index;
      }
      if (index.position() == 1) {
        return Index::value(static_cast<int>(index.slot() == 0 ? row : column) + 1);
      }
      const auto label = std::ranges::find(labels, index.id, &Index::id);
      return Index::value(values.at(static_cast<std::size_t>(label - labels.begin())));
    });
  };
  MassMatrix matrix{problem.kind};
  const auto add_result = [&](const Expr& target, std::string place) {
    if (const auto id = target.to_atom()) {
      matrix.results.emplace_back(*id, std::move(place));
    }
  };
  const std::size_t size = problem.matrix.size();
  for (std::size_t row = 0; row < size; ++row) {
    matrix.rows.emplace_back();
    for (const Expr& entry : problem.matrix[row]) {
      matrix.rows.back().push_back(expand_sums(fixed(entry, 0, 0)));
    }
    add_result(fixed(problem.mass, row, 0), "nlgf_mass(" + std::to_string(row + 1) + ")");
  }
  for (std::size_t k = 0; k < problem.mixings.size(); ++k) {
    for (std::size_t entry = 0; entry < size * size; ++entry) {
      add_result(fixed(problem.mixings[k], entry / size, entry % size),
                 element(k == 0 ? "nlgf_u" : "nlgf_v", entry / size, entry % size));
    }
  }
  return matrix;
}

std::vector<MassMatrix> mass_matrices(const ParameterTable& parameters) {
  std::vector<MassMatrix> matrices;
  for (const Diagonalisation& problem : parameters.diagonalisations) {
    std::vector<Index> labels;
    for (const Index index : formal_indices(problem)) {
      if (index.position() == 0) {
        labels.push_back(index);
      }
    }
    count_index_values(labels);
    std::vector<int> values(labels.size(), 1);
    do {
      matrices.push_back(mass_matrix(problem, labels, values));
    } while (next_index_values(labels, values));
  }
  return matrices;
}

/// The entries of parameters in `expr`, in an order by content.
std::vector<AtomId> entries_in(const Expr& expr) {
  std::vector<AtomId> entries;
  for_each_atom(expr, [&](const Atom& used) {
    if (used.kind == AtomKind::parameter && used.name != "Pi") {
      entries.push_back(intern({.name = used.name, .indices = used.indices}));
    }
  });
  std::ranges::sort(entries, [](AtomId a, AtomId b) { return std::is_lt(compare_atoms(a, b)); });
  return entries;
}

/// Statements. After those that belong to a switch X come the values for when NO_X is defined.
class Block {
public:
  void add(const std::string& text, const std::string& switch_name = "",
           const std::string& when_off = "") {
    if (switch_name != switch_name_) {
      text_ = all();
      when_off_.clear();
      switch_name_ = switch_name;
    }
    text_ += text;
    when_off_ += when_off;
  }

  [[nodiscard]] std::string all() const {
    return when_off_.empty() ? text_
                             : text_ + "#ifdef NO_" + feynarts::symbol_for(switch_name_) + "\n" +
                                   when_off_ + "#endif\n";
  }

private:
  std::string text_;
  std::string switch_name_;
  std::string when_off_;
};

/// Writes each entry of each variable after those that it depends on.
class AssignmentWriter {
public:
  explicit AssignmentWriter(const Variables& variables)
      : variables_(variables), parameters_(variables.parameters()),
        matrices_(mass_matrices(parameters_)) {
    for (const MassMatrix& matrix : matrices_) {
      for (const auto& [id, place] : matrix.results) {
        defined_by_.emplace(id, &matrix);
      }
    }
  }

  Assignments write() {
    for (const Variable& variable : variables_.all()) {
      for (const Indices& indices : variable.all_indices()) {
        const AtomId id = intern({.name = variable.parameter, .indices = indices});
        const auto value = parameters_.definition_of(atom(id));
        const auto is_written = [&](AtomId used) { return written_.contains(used); };
        // An entry may be unused and have no value, as the second mass of a sneutrino.
        if (variable.abbreviation
                ? value && std::ranges::all_of(entries_in(*value), is_written)
                : value || defined_by_.contains(id) || variables_.is_in_amplitudes(id)) {
          require(id);
        }
      }
    }
    result_.inputs = inputs_.all();
    result_.derived = derived_.all();
    // A missing input is the cause of any other missing value, so it is checked first.
    std::stable_partition(
        result_.assigned.begin(), result_.assigned.end(),
        [&](const Variable* variable) { return result_.with_inputs.contains(variable); });
    return std::move(result_);
  }

private:
  void require(AtomId id) {
    if (written_.contains(id)) {
      return;
    }
    const Atom& entry = atom(id);
    const Variable& variable = variables_.of(entry.name);
    if (!started_.insert(id).second) {
      throw ErrorAtName(entry.name, "the definition of '" + entry.name + "' refers to itself");
    }
    if (const auto matrix = defined_by_.find(id); matrix != defined_by_.end()) {
      diagonalise(*matrix->second, entry.name);
      return;
    }
    const bool input = parameters_.find(entry.name)->role == ParameterRole::input;
    const auto definition = parameters_.definition_of(entry);
    if (input && variable.symbol.starts_with("GaugeXi[")) {
      // As in FeynArts' amplitudes, whatever the model's default.
      assign(inputs_, id, "1D0");
    } else if (!definition) {
      result_.without_value.push_back(variable.entry(entry.indices));
      assign(inputs_, id, "nlgf_none");
    } else {
      const Expr value = expand_sums(*definition);
      const bool number = !require_all_in(value, entry.name);
      assign(input && number ? inputs_ : derived_, id,
             formula(value, variable.complex, entry.name));
    }
  }

  /// Returns whether `value`, which defines `parameter`, contains any parameter.
  bool require_all_in(const Expr& value, const std::string& parameter) {
    const std::vector<AtomId> entries = entries_in(value);
    for (const AtomId used : entries) {
      require(used);
      const std::string& switch_name = parameters_.find(atom(used).name)->switch_name;
      if (!switch_name.empty() && switch_name != parameters_.find(parameter)->switch_name &&
          !variables_.of(parameter).abbreviation) {
        result_.deciding_switches.insert(feynarts::symbol_for(switch_name));
      }
    }
    return !entries.empty();
  }

  [[nodiscard]] std::string formula(const Expr& value, bool complex,
                                    const std::string& parameter) const {
    try {
      return fortran_formula(value, complex, variables_);
    } catch (const Error& error) {
      throw ErrorAtName(parameter, error.what(), error.hint());
    }
  }

  void assign(Block& block, AtomId id, const std::string& value) {
    const Atom& entry = atom(id);
    const Parameter& parameter = *parameters_.find(entry.name);
    const Variable& variable = variables_.of(entry.name);
    const std::string left = variable.entry(entry.indices) + " = ";
    block.add(statement(left + value), parameter.switch_name,
              parameter.switch_name.empty()
                  ? ""
                  : statement(left + to_string(value_when_off(parameter, entry.indices))));
    written_.insert(id);
    if (&block == &inputs_) {
      result_.with_inputs.insert(&variable);
    }
    if (std::ranges::count(result_.assigned, &variable) == 0) {
      result_.assigned.push_back(&variable);
    }
  }

  void diagonalise(const MassMatrix& matrix, const std::string& asked) {
    const std::size_t size = matrix.rows.size();
    std::string text = "\n";
    for (std::size_t entry = 0; entry < size * size; ++entry) {
      const Expr& value = matrix.rows[entry / size][entry % size];
      require_all_in(value, asked);
      text += statement(element("nlgf_m", entry / size, entry % size) + " = " +
                        formula(value, true, asked));
    }
    text += statement("call nlgf_diagonalise(\"" + word_for(matrix.kind, diagonalisation_words) +
                      "\", " + std::to_string(size) +
                      ", nlgf_size, nlgf_m, nlgf_mass, nlgf_u, nlgf_v)");
    derived_.add(text);
    result_.largest_matrix = std::max(result_.largest_matrix, size);
    for (const auto& [id, place] : matrix.results) {
      if (defined_by_.at(id) == &matrix && !written_.contains(id)) {
        const bool as_it_is =
            place.starts_with("nlgf_mass") || variables_.of(atom(id).name).complex;
        assign(derived_, id, as_it_is ? place : "nlgf_real(" + place + ")");
      }
    }
  }

  const Variables& variables_;
  const ParameterTable& parameters_;
  std::vector<MassMatrix> matrices_;
  std::map<AtomId, const MassMatrix*> defined_by_;
  std::set<AtomId> started_;
  std::set<AtomId> written_;
  Block inputs_;
  Block derived_;
  Assignments result_;
};

} // namespace

Assignments write_assignments(const Variables& variables) {
  return AssignmentWriter(variables).write();
}

} // namespace nlgf::formcalc
