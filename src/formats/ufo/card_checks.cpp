#include "formats/ufo/card_checks.h"

#include "base/strings.h"
#include "formats/ufo/mixing_formulas.h"
#include "formats/ufo/python.h"

#include <algorithm>
#include <utility>

namespace nlgf::ufo {
namespace {

/// Enough for a matrix that was typed with five digits.
constexpr double unitarity_tolerance = 1e-4;

/// MadGraph rounds a card to 7 digits, so each entry may be off by a part in a million.
std::string check_fixed_entries(ParameterFile& file) {
  std::string changes;
  int count = 0;
  for (const auto& [entry, input] : file.inputs()) {
    if (input.kind == Input::Kind::fixed) {
      ++count;
      changes += input.value == 0
                     ? " - (1e20*" + input.name + ")**2"
                     : " - (5e5*(" + input.name + "/" + python_constant(input.value) + " - 1.))**2";
    }
  }
  return count == 0
             ? ""
             : file.require("fixed_entries_are_unchanged", std::to_string(count) + ".5" + changes);
}

struct MatrixElement {
  std::string formula;
  Complex value;
  bool complex = false;
};

/// A row or a column. The card has only the elements that the vertices use.
using MatrixLine = std::map<int, MatrixElement>;

struct CardMatrix {
  std::size_t size = 0;
  std::map<int, MatrixLine> rows;
  std::map<int, MatrixLine> columns;
};

/// By name and leading indices.
std::map<std::string, CardMatrix> unitary_matrices(const CardInputs& inputs) {
  std::map<std::string, CardMatrix> matrices;
  for (const auto& [entry, input] : inputs) {
    if (input.kind != Input::Kind::unitary || !input.source) {
      continue;
    }
    std::vector<int> indices = index_values(atom(*input.source));
    const int row = indices[indices.size() - 2];
    const int column = indices.back();
    indices.resize(indices.size() - 2);
    CardMatrix& matrix = matrices[atom(*input.source).name + joined_codes(indices, "x")];
    matrix.size = input.matrix_size;
    MatrixElement& element = matrix.rows[row][column];
    element.formula += (element.formula.empty() ? "" : " + ") +
                       (input.imaginary_part ? "complex(0,1)*" + input.name : input.name);
    element.value += input.imaginary_part ? Complex(0, input.value) : input.value;
    element.complex = element.complex || input.imaginary_part;
    matrix.columns[column][row] = element;
  }
  return matrices;
}

/// The squared distance of the complete lines from being orthonormal.
struct Deviation {
  std::string formula;
  double value = 0;
  double allowed = 0;

  void add(const std::map<int, MatrixLine>& lines, std::size_t size) {
    for (const auto& [i, first] : lines) {
      for (const auto& [j, second] : lines) {
        if (i <= j && first.size() == size && second.size() == size) {
          add_product(first, second, i == j);
        }
      }
    }
  }

private:
  void add_product(const MatrixLine& first, const MatrixLine& second, bool same) {
    std::vector<std::string> terms;
    Complex product = same ? -1 : 0;
    for (const auto& [k, element] : first) {
      terms.push_back("(" + element.formula + (element.complex ? ")*complexconjugate(" : ")*(") +
                      second.at(k).formula + ")");
      product += element.value * std::conj(second.at(k).value);
    }
    formula += " - " + python_norm(joined(terms, " + ") + (same ? " - 1." : ""),
                                   first.begin()->second.complex);
    value += std::norm(product);
    allowed += unitarity_tolerance * unitarity_tolerance;
  }
};

std::string check_unitarity(ParameterFile& file) {
  std::string guards;
  for (const auto& [name, matrix] : unitary_matrices(file.inputs())) {
    Deviation deviation;
    deviation.add(matrix.rows, matrix.size);
    const auto is_complete = [size = matrix.size](const auto& row) {
      return row.second.size() == size;
    };
    if (std::cmp_less(std::ranges::count_if(matrix.rows, is_complete), matrix.size)) {
      deviation.add(matrix.columns, matrix.size);
    }
    // Defaults that are not unitary are reported when the model is read.
    if (deviation.value < deviation.allowed) {
      guards += file.require(name + "_is_unitary",
                             python_constant(deviation.allowed) + deviation.formula);
    }
  }
  return guards;
}

std::string check_signs(ParameterFile& file, const std::set<std::string>& positive_inputs) {
  std::string guards;
  for (const auto& [entry, input] : file.inputs()) {
    if (input.kind == Input::Kind::free && input.source &&
        positive_inputs.contains(atom(*input.source).name)) {
      guards += file.require(input.name + "_is_positive", input.name + " + " + tiny);
    }
  }
  return guards;
}

} // namespace

std::set<std::string> fixed_parameters(const ParameterTable& parameters) {
  std::set<std::string> names;
  for (const auto& [relation, place] : parameters.relations) {
    names.merge(parameters.dependencies(relation));
  }
  for (const Diagonalisation& problem : parameters.diagonalisations) {
    if (problem.matrix.size() <= largest_matrix_in_closed_form) {
      continue;
    }
    for (const std::vector<Expr>& row : problem.matrix) {
      for (const Expr& entry : row) {
        names.merge(parameters.dependencies(entry));
      }
    }
  }
  return names;
}

std::string declare_card_checks(ParameterFile& file, const std::set<std::string>& positive_inputs) {
  std::string guards = check_fixed_entries(file);
  guards += check_unitarity(file);
  return guards + check_signs(file, positive_inputs);
}

} // namespace nlgf::ufo
