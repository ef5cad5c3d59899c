#pragma once

#include "fields/field_map.h"
#include "fields/mixing.h"
#include "fields/multiplet.h"

#include <deque>
#include <map>
#include <set>

namespace nlgf {

/// A parameter as formulas use it.
struct Signature {
  std::string name;
  std::vector<IndexDomain> indices;
};

/// A part of the gauge-invariant Lagrangian, in the components of the multiplets.
struct LagrangianTerm {
  /// Such as "term yukawa".
  std::string name;
  Place place;
  FieldPolynomial value;
};

/// The gauge-fixing function G of a vector field. It adds -G^2/(2 xi), or -|G|^2/xi.
struct GaugeFixing {
  Field vector;
  Place place;
  /// With the formal indices of `vector` from `fixing_indices`. `fix_gauge` writes the components
  /// of multiplets in it in particles.
  FieldPolynomial function;
  Expr xi;
  /// What `fix_gauge` is still to add to the function.
  enum class Derived : std::uint8_t { nothing, rxi, nonlinear };
  Derived derived = Derived::nothing;
};

Indices fixing_indices(Field vector, const Spectrum& spectrum);

/// A real parameter that is to follow from the tadpoles, or from the masses.
struct Unknown {
  std::string name;
  bool from_masses = false;
};

/// Where a name is declared.
struct Declared {
  Place place;
  /// Whether it names a renormalisation constant.
  bool is_constant = false;
};

/// A model as a value: what was read from its file, and what the steps of `derive` add to that.
struct Lagrangian {
  std::string name;
  std::string title;
  ParameterTable parameters;
  std::map<std::string, Signature> signatures;
  /// The parameters that are 0 at tree level.
  std::vector<AtomId> tadpoles;
  /// That of each scalar which has one.
  std::map<Field, std::string> tadpole_of;
  /// The scalars that `solve` has given one.
  std::vector<Field> added_tadpoles;
  std::vector<Unknown> unknowns;
  std::vector<Mixing> mixings;
  /// Once fields have been mixed: each particle as a sum of components, with its formal indices.
  std::map<Field, FieldPolynomial> in_components;
  /// The particles of each mix, among which loops make transitions.
  std::vector<MixedParticles> mixed_particles;
  std::vector<SpectrumStep> spectrum_steps;
  /// The parameters that those steps have derived.
  std::vector<std::string> spectrum_parameters;
  /// The particles and ghosts, then the components of the multiplets.
  Spectrum fields;
  std::size_t particle_count = 0;
  /// The particles whose mass is declared. The others get theirs from the quadratic terms.
  std::set<std::size_t> declared_masses;
  std::deque<Component> components;
  std::deque<Multiplet> multiplets;
  std::vector<Group> groups;
  std::vector<LagrangianTerm> terms;
  /// One for each vector field.
  std::vector<GaugeFixing> fixings;
  /// The renormalisation constants by their names without the order, once they are declared.
  std::map<std::string, Signature> constants;
  /// Products leave out counterterms of a higher order.
  int counterterm_order = 0;
  std::map<std::string, Declared, std::less<>> declared;

  /// It refers to this Lagrangian, which must stay where it is.
  [[nodiscard]] FieldAlgebra algebra() const { return {fields, parameters, counterterm_order}; }
  /// Null for a particle.
  [[nodiscard]] const Component* component(Field field) const;
  [[nodiscard]] const Multiplet& multiplet_of(Field component) const;
  /// The particles and ghosts, without their antiparticles.
  [[nodiscard]] std::vector<Field> particles() const;
  [[nodiscard]] Spectrum spectrum() const;
  [[nodiscard]] IndexDomain domain_of(std::size_t type) const;
  /// Declares an input without indices that the model file does not have.
  void add_input(Parameter input, const Rational& value, const Place& place);
  /// The parameter for the one-point function of a real scalar, which is added if it has none.
  Expr tadpole_for(Field scalar);
  /// The field with its formal indices.
  [[nodiscard]] FieldPolynomial formal_field(Field field) const;
  [[nodiscard]] const Place& place_of(const std::string& declared_name) const;
  /// For a ghost, that of its vector field.
  [[nodiscard]] const Place& place_of(Field particle) const;
  /// The parameters that the coefficients contain, directly or through derived ones.
  [[nodiscard]] std::set<std::string> parameters_in(const FieldPolynomial& polynomial) const;
  /// With the tadpoles at their tree-level value, which is 0.
  [[nodiscard]] Expr without_tadpoles(const Expr& expr) const;
  [[nodiscard]] FieldPolynomial without_tadpoles(FieldPolynomial polynomial) const;
  /// Each gauge-fixing function, and the conjugate of each complex one.
  [[nodiscard]] std::vector<GaugeFixing> with_conjugates(std::vector<GaugeFixing> functions) const;
};

} // namespace nlgf
