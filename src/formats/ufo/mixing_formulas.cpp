// Let H = ((a, b), (b*, d)) be the hermitian matrix, or M^dagger M. With r = sqrt((a - d)^2 +
// 4|b|^2) its larger eigenvalue is (a + d + r)/2, and the conjugate of the eigenvector is
//
//     (1, t)/sqrt(1 + |t|^2) if a >= d,   (t*, 1)/sqrt(1 + |t|^2) otherwise,   t = 2b/(|a - d| +
//     r).
//
// The light mass and the phases of the light state follow from the determinant. a - d and the
// determinant are expanded symbolically, so no step subtracts large numbers, even in a seesaw.

#include "formats/ufo/mixing_formulas.h"

#include "algebra/simplifier.h"
#include "formats/ufo/python.h"

#include <algorithm>
#include <array>

namespace nlgf::ufo {
namespace {

using Row = std::array<std::string, 2>;

std::string conjugate_of(const std::string& formula) { return "complexconjugate(" + formula + ")"; }

std::string length_of(const Row& row) {
  return "cmath.sqrt(" + python_norm(row[0]) + " + " + python_norm(row[1]) + ")";
}

/// The root of a phase, with sqrt(-1) = +i in every language.
std::string root_of_phase(const std::string& phase) {
  return "cmath.sqrt(" + phase + " + " + tiny + "*complex(0,1))";
}

/// The unitary matrix with this second row and this determinant.
Matrix<std::string> completed(const Row& second, const std::string& determinant) {
  return {{determinant + "*" + conjugate_of(second[1]),
           "-" + determinant + "*" + conjugate_of(second[0])},
          {second[0], second[1]}};
}

void take_real_parts(Matrix<std::string>& mixing) {
  for (std::vector<std::string>& row : mixing) {
    for (std::string& entry : row) {
      if (entry != "1.") {
        entry.insert(0, "re(").append(")");
      }
    }
  }
}

class MixingSolver {
public:
  using Kind = Diagonalisation::Kind;

  MixingSolver(const MassMatrix& matrix, const ParameterTable& parameters,
               FunctionRef<std::string(const Expr&)> python, ParameterFile& file)
      : matrix_(matrix), parameters_(parameters), python_(python), file_(file) {}

  MassBasis<std::string> solve() {
    MassBasis<std::string> basis = matrix_.entries.size() == 1 ? solve_single() : solve_pair();
    if (!drift_.empty()) {
      guards_ += file_.require(matrix_.stem + "_fits_the_model", "1e-12" + drift_);
    }
    for (std::string& mass : basis.masses) {
      mass += guards_;
    }
    if (matrix_.real_mixing) {
      std::ranges::for_each(basis.mixings, take_real_parts);
    }
    return basis;
  }

private:
  std::string real(const std::string& suffix, const std::string& formula) {
    return file_.define(matrix_.stem + "_" + suffix, formula, false);
  }

  std::string complex(const std::string& suffix, const std::string& formula) {
    return file_.define(matrix_.stem + "_" + suffix, formula, true);
  }

  std::string real_value(const std::string& suffix, const Expr& value) {
    return real(suffix, python_real(python_(value)));
  }

  void require_positive(const std::string& name) {
    guards_ += file_.require(name + "_is_positive", name + " + " + tiny);
  }

  /// (1 + z/|z|)/2, which is 0 or 1 for a real z. A restriction of MadGraph freezes such a value
  /// and all that follows from it, so the card is rejected if it would have to change.
  std::string step(const std::string& z, bool is_complex) {
    const std::string shifted = z + " + " + tiny;
    const std::string formula =
        "(1. + (" + shifted + ")/" + python_modulus(shifted, is_complex) + ")/2.";
    std::string name = file_.define(z + "_step", formula, is_complex);
    drift_ += " - " + python_norm(name + " - " + formula, is_complex);
    return name;
  }

  std::string phase_of(const std::string& z) { return "(2.*" + step(z, true) + " - 1.)"; }

  /// A negative eigenvalue of a symmetric matrix would need an imaginary row.
  void require_real_if_declared(const std::string& name) {
    if (matrix_.real_mixing) {
      drift_ += " - im(" + name + ")**2";
    }
  }

  MassBasis<std::string> solve_single() {
    const Expr& entry = matrix_.entries[0][0];
    if (matrix_.kind == Kind::hermitian) {
      const std::string square = real_value("square", entry);
      require_positive(square);
      return {{"cmath.sqrt(" + square + ")"}, {{{"1."}}}};
    }
    const std::string value = complex("value", python_(entry));
    const std::string mass = python_modulus(value);
    if (matrix_.kind == Kind::general) {
      return {{mass}, {{{phase_of(value)}}, {{"1."}}}};
    }
    const std::string root = complex("root", root_of_phase(phase_of(value)));
    require_real_if_declared(root);
    return {{mass}, {{{root}}}};
  }

  [[nodiscard]] Expr hermitian_entry(std::size_t row, std::size_t column) const {
    const Matrix<Expr>& m = matrix_.entries;
    if (matrix_.kind == Kind::hermitian) {
      return m[row][column];
    }
    return parameters_.conjugate(m[0][row]) * m[0][column] +
           parameters_.conjugate(m[1][row]) * m[1][column];
  }

  /// Exactly zero if the relations among the parameters make a state massless.
  [[nodiscard]] Expr determinant() const {
    const Matrix<Expr>& m = matrix_.entries;
    const Expr value = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    return Simplifier(parameters_).is_zero(value) ? Expr() : value;
  }

  /// The heavy state of H.
  struct HeavyState {
    std::string mass;
    Row row;
    /// The determinant of the mixing matrix of H.
    std::string sign;
  };

  HeavyState heavy_state() {
    const Expr a = hermitian_entry(0, 0);
    const Expr d = hermitian_entry(1, 1);
    const std::string trace = real_value("trace", a + d);
    if (matrix_.kind == Kind::hermitian) {
      require_positive(trace);
    }
    const std::string gap = real_value("gap", a - d);
    const std::string b = complex("offdiagonal", python_(hermitian_entry(0, 1)));
    const std::string r =
        real("splitting", "cmath.sqrt(" + gap + "**2 + 4.*" + python_norm(b) + ")");
    const std::string t = complex("tangent", "2.*" + b + "/(" + python_modulus(gap, false) + " + " +
                                                 r + " + " + tiny + ")");
    const std::string s = step(gap, false);
    const std::string norm = "/cmath.sqrt(1. + " + python_norm(t) + ")";
    const Row row{
        complex("heavy1", "(" + s + " + (1. - " + s + ")*" + conjugate_of(t) + ")" + norm),
        complex("heavy2", "(1. - " + s + " + " + s + "*" + t + ")" + norm)};
    // A restriction also freezes a cosine that rounds to 1.
    drift_ += " - (" + python_norm(row[0]) + " + " + python_norm(row[1]) + " - 1.)**2";
    return {real("mass", "cmath.sqrt((" + trace + " + " + r + ")/2.)"), row, "(1. - 2.*" + s + ")"};
  }

  /// M v, for the eigenvector v of the heavy state.
  Row image_of(const HeavyState& heavy) {
    Row image;
    for (std::size_t k = 0; k < image.size(); ++k) {
      const std::string first = python_(matrix_.entries[k][0]);
      const std::string second = python_(matrix_.entries[k][1]);
      image.at(k) = complex("image" + std::to_string(k + 1),
                            "(" + first + ")*" + conjugate_of(heavy.row[0]) + " + (" + second +
                                ")*" + conjugate_of(heavy.row[1]));
    }
    return image;
  }

  /// U of a symmetric matrix. Once v has the phase that makes v^T M v positive, its heavy row is
  /// along M v + m v*. Unlike v* alone, this also holds if the masses are equal.
  Matrix<std::string> takagi_matrix(const HeavyState& heavy, const std::string& determinant_phase) {
    const Row image = image_of(heavy);
    const std::string phase =
        phase_of(complex("eigenvalue", conjugate_of(heavy.row[0]) + "*" + image[0] + " + " +
                                           conjugate_of(heavy.row[1]) + "*" + image[1]));
    const std::string root = complex("root", root_of_phase(phase));
    Row along;
    for (std::size_t k = 0; k < along.size(); ++k) {
      along.at(k) = complex("along" + std::to_string(k + 1),
                            conjugate_of(root) + "*" + image.at(k) + " + (" + heavy.mass + " + " +
                                tiny + ")*" + root + "*" + heavy.row.at(k));
    }
    const Row row{complex("row1", along[0] + "/" + length_of(along)),
                  complex("row2", along[1] + "/" + length_of(along))};
    const std::string overall =
        complex("phase", heavy.sign + "*" + root + "*" +
                             root_of_phase(determinant_phase + "*" + conjugate_of(phase)));
    for (const std::string& name : {row[0], row[1], overall}) {
      require_real_if_declared(name);
    }
    return completed(row, overall);
  }

  MassBasis<std::string> solve_pair() {
    const HeavyState heavy = heavy_state();
    const std::string over_heavy_mass = "/(" + heavy.mass + " + " + tiny + ")";
    const Matrix<std::string> mixing = completed(heavy.row, heavy.sign);
    if (matrix_.kind == Kind::hermitian) {
      const std::string product = real_value("det", determinant());
      require_positive(product);
      return {{"cmath.sqrt(" + product + ")" + over_heavy_mass, heavy.mass}, {mixing}};
    }
    const std::string product = complex("det", python_(determinant()));
    const std::vector<std::string> masses{python_modulus(product) + over_heavy_mass, heavy.mass};
    const std::string phase = phase_of(product);
    if (matrix_.kind == Kind::symmetric) {
      return {masses, {takagi_matrix(heavy, phase)}};
    }
    const Row image = image_of(heavy);
    const Row row{image[0] + over_heavy_mass, image[1] + over_heavy_mass};
    return {masses, {completed(row, heavy.sign + "*" + phase), mixing}};
  }

  const MassMatrix& matrix_;
  const ParameterTable& parameters_;
  FunctionRef<std::string(const Expr&)> python_;
  ParameterFile& file_;
  /// Terms to add to each mass; see `ParameterFile::require`.
  std::string guards_;
  /// Minus the sum of the squares of what must stay zero.
  std::string drift_;
};

} // namespace

MassBasis<std::string> mixing_formulas(const MassMatrix& matrix, const ParameterTable& parameters,
                                       FunctionRef<std::string(const Expr&)> python,
                                       ParameterFile& file) {
  return MixingSolver(matrix, parameters, python, file).solve();
}

} // namespace nlgf::ufo
