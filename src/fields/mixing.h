#pragma once

#include "base/error.h"
#include "table/particle.h"

namespace nlgf {

/// A mass, an angle or a matrix in a `mix` statement. With neither part, it is derived and the
/// program names it.
struct MixingQuantity {
  /// If it is an input, and so a condition. A mass holds the indices of leg 0.
  std::optional<Expr> value;
  /// Otherwise the parameter that is to be derived. That of a matrix is always here.
  std::string name;
  Place place;
};

/// One place in the two lists of a `mix` statement. The field and the particle there are the same
/// `Field`: the statement changes what it means.
struct MixingPlace {
  Field field;
  /// The values of the leading indices, for one member of a class.
  std::vector<int> member;
  /// As the left side has it.
  std::string field_name;
  MixingQuantity mass;
};

/// Fields that are linear combinations of as many particles.
struct Mixing {
  std::vector<MixingPlace> places;
  /// None, one, or the left and the right one of Dirac fermions.
  std::vector<MixingQuantity> angles;
  std::vector<MixingQuantity> matrices;
  Place place;
};

/// The result of a `mix`, as the renormalisation needs it.
struct MixedParticles {
  std::vector<Field> particles;
  /// Whether fewer fields had a tadpole than there are particles that need one.
  bool lacks_tadpole = false;
  Place place;
};

/// One step on the way to the spectrum, as --spectrum lists it.
struct SpectrumStep {
  /// The entries of conditions are formulas that vanish.
  enum class Kind : std::uint8_t { values, conditions };
  struct Entry {
    /// What a condition is about, or the name of a matrix.
    std::string label;
    Expr value;
    /// The fields or particles of the row and the column of a matrix.
    std::string row;
    std::string column;
  };
  std::string heading;
  std::vector<Entry> entries;
  Kind kind = Kind::values;
};

} // namespace nlgf
