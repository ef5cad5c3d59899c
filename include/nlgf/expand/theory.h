#pragma once

#include "nlgf/expand/field_map.h"
#include "nlgf/expand/tensor.h"
#include "nlgf/model/particles.h"

#include <memory>
#include <set>

namespace nlgf {

class GaugeAction;

/// A parameter as formulas use it.
struct Signature {
  std::string name;
  std::vector<IndexDomain> indices;
};

/// The value of a `let`, with the names of its formal indices.
struct Abbreviation {
  std::vector<std::string> formal;
  Tensor value;
};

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
  /// The gauge fields and the parameters of a transformation, one for each generator that is
  /// written out, or one with an adjoint index. None for a global group.
  std::vector<Field> potentials;
  std::vector<Field> parameters;
  IndexDomain adjoint;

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

struct Multiplet {
  std::vector<Slot> slots;
  std::vector<Representation> representations;
  /// Its components are the fields from `first` on.
  std::uint16_t first = 0;
  std::size_t size = 1;
  /// How many of their indices the declaration names. The others are implicit.
  std::size_t named_indices = 0;
  Place place;
};

/// A component of a multiplet or of a gauge field. Terms are evaluated in these fields, in which
/// they are short, and only then written in particles.
struct Component {
  /// In particles, with `formal_indices` and `formal_lorentz`.
  FieldPolynomial definition;
  const Multiplet* multiplet = nullptr;
  /// What all of its fermions have in common.
  Chirality chirality = Chirality::none;
  /// Whether its colour index is that of antiparticles.
  bool anticolour = false;
};

/// A `relation`: two formulas that the numerical inputs must make equal.
struct Relation {
  Expr difference;
  Place place;
};

struct TheoryOptions {
  std::vector<std::string> include_directories;
  /// These parameters are inputs with these defaults, whatever the model says.
  std::map<std::string, Expr> defaults;
  /// Receives the likely mistakes, if it is set.
  std::function<void(const Warning&)> warn;
};

/// The declarations of a model, evaluated. Each is evaluated when it is first needed, so their
/// order does not matter.
class Theory {
public:
  Theory(const std::shared_ptr<const Source>& source, TheoryOptions chosen);
  Theory(const Theory&) = delete;
  Theory& operator=(const Theory&) = delete;
  ~Theory();

  TheoryOptions options;
  ModelFile file;
  ParameterTable parameters;
  /// The particles and ghosts, then the components.
  Spectrum fields;
  FieldAlgebra algebra;
  std::vector<Relation> relations;
  /// The parameters that are 0 at tree level.
  std::vector<AtomId> tadpoles;
  /// The names of the renormalisation constants, once a scheme has declared them.
  std::map<std::string, Signature> constants;

  void warn(const Warning& warning) const;
  const Signature& parameter(const Declaration& declaration);
  const Abbreviation& abbreviation(const Declaration& declaration);
  const Group& group(const Declaration& declaration);
  const Multiplet& multiplet(const Declaration& declaration);
  const std::vector<const Group*>& groups();
  /// The group that a node names.
  const Group& group_in(const Node& node);
  GaugeAction& gauge() { return *gauge_; }

  [[nodiscard]] std::size_t particle_count() const { return particle_count_; }
  /// The particle or antiparticle that a node names, whatever its indices.
  [[nodiscard]] Field particle_in(const Node& node) const;
  /// Null for a particle.
  [[nodiscard]] const Component* component(Field field) const;
  /// The particles alone.
  [[nodiscard]] Spectrum spectrum() const;
  [[nodiscard]] IndexDomain domain_of(std::size_t type) const;
  /// Replaces components by particles, but leaves the parameters of gauge transformations.
  FieldPolynomial in_particles(const FieldPolynomial& polynomial);

  /// How deep evaluations are nested at the moment.
  int depth = 0;

private:
  /// The entry of `known` for a declaration, made by `evaluate` the first time.
  template <class Value, class Evaluate>
  const Value& once(std::map<const Declaration*, Value>& known, const Declaration& declaration,
                    Evaluate&& evaluate) {
    if (const auto found = known.find(&declaration); found != known.end()) {
      return found->second;
    }
    if (!under_way_.insert(&declaration).second) {
      throw Error("'" + declaration.name + "' is defined through itself", declaration.head().place);
    }
    Value value = at_place(declaration.head().place, evaluate);
    under_way_.erase(&declaration);
    return known[&declaration] = std::move(value);
  }

  void read_particle_formulas(std::size_t position);
  Multiplet& add_multiplet(const std::string& name, Multiplet shape,
                           std::vector<FieldPolynomial> definitions, Particle pattern);
  Multiplet* read_multiplet(const Declaration& declaration);
  Group read_group(const Declaration& declaration);
  void add_gauge_fields(Group& group, const Node& node);

  std::size_t particle_count_ = 0;
  std::map<std::string, Field> particles_by_name_;
  std::deque<Component> components_;
  std::deque<Multiplet> multiplet_store_;
  std::set<const Declaration*> under_way_;
  std::map<const Declaration*, Signature> signatures_;
  std::map<const Declaration*, Abbreviation> abbreviations_;
  std::map<const Declaration*, Group> groups_;
  std::map<const Declaration*, Multiplet*> multiplets_;
  std::optional<std::vector<const Group*>> all_groups_;
  FieldMap to_particles_;
  std::unique_ptr<GaugeAction> gauge_;
};

} // namespace nlgf
