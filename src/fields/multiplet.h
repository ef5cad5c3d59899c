#pragma once

#include "base/error.h"
#include "fields/polynomial.h"

namespace nlgf {

/// What a flavour or colour index runs over.
struct IndexDomain {
  /// A position among the index types; none for a bare range.
  std::optional<std::size_t> type;
  int range = 0;
};

/// A gauge index whose components are written out.
struct Slot {
  enum class Variance : std::uint8_t { column, row, real };
  /// Empty while it is implicit.
  std::string name;
  Place place;
  std::size_t size = 0;
  /// Empty if any group will do.
  std::string group;
  Variance variance = Variance::column;
  /// It stands within `dag` or `bar`, as on a row.
  bool daggered = false;
  /// It is contracted by its position, as in a product of matrices. Then it is the right index if
  /// it is `daggered`, and else the left one.
  bool of_matrix = false;
};

/// The term (del chi + M A)^2/2 of a U(1), which is invariant with delta chi = -M alpha.
struct StueckelbergMass {
  /// The component chi.
  Field scalar;
  Expr mass;
};

/// A gauge group, or a global one.
struct Group {
  std::string name;
  /// The N of SU(N); 1 for U(1).
  int n = 1;
  /// The g of D = del - i g A.t.
  Expr coupling;
  /// That is the declared coupling times -sign.
  int sign = -1;
  /// The index type of the fundamental representation, if the generators stay symbolic.
  std::optional<std::size_t> colour;
  /// That of the symmetric product of two fundamentals, if the model has one.
  std::optional<std::size_t> sextet;
  /// The gauge fields and the parameters of a transformation, one for each generator that is
  /// written out, or one with an adjoint index. None for a global group.
  std::vector<Field> potentials;
  std::vector<Field> parameters;
  IndexDomain adjoint;
  std::optional<StueckelbergMass> stueckelberg;

  [[nodiscard]] std::size_t written_generators() const {
    return colour || n == 1 ? 1 : static_cast<std::size_t>(n * n - 1);
  }
};

/// How a group whose generators are written out acts on a multiplet.
struct Representation {
  std::string group;
  /// The slot that it acts on; none for a U(1).
  std::optional<std::size_t> slot;
  /// T^a_ij as [a][i][j]. The charge of a U(1) is its one entry.
  std::vector<std::vector<std::vector<Expr>>> generators;
};

/// Fields that transform into each other, each a sum of particles.
struct Multiplet {
  std::vector<Slot> slots;
  std::vector<Representation> representations;
  /// Its components are the fields from `first` on.
  std::uint16_t first = 0;
  std::size_t size = 1;
  /// How many of their indices the declaration names. The others are implicit.
  std::size_t named_indices = 0;
  /// Whether it is the gauge fields, the parameters or the Stueckelberg scalar of a group.
  bool of_group = false;
  /// Whether formulas see its adjoint representation as a traceless matrix.
  bool is_traceless_matrix = false;
  Place place;
};

/// A component of a multiplet or of a gauge field. Terms are evaluated in these fields, in which
/// they are short, and only then written in particles.
struct Component {
  /// In particles, with `formal_indices` and `formal_lorentz`.
  FieldPolynomial definition;
  /// A position in the list of multiplets.
  std::size_t multiplet = 0;
  /// What all of its fermions have in common.
  Chirality chirality = Chirality::none;
  /// Whether its colour index is that of antiparticles.
  bool anticolour = false;
};

} // namespace nlgf
