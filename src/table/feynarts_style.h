#pragma once

#include "algebra/parameters.h"
#include "table/particle.h"

namespace nlgf {

/// An order for the legs of couplings. FeynArts' ReplaceCouplings matches legs literally, so an
/// add-on model file depends on it.
struct LegOrder {
  std::vector<Field> fields;
  /// If true, these are the legs of one coupling. If false, they rank the legs of each coupling
  /// that has at least three, all of them in this list.
  bool exact = true;
  friend bool operator==(const LegOrder&, const LegOrder&) = default;
};

/// The TeX that FeynArts draws at the lines of a class, in place of its usual name.
struct ClassLabel {
  /// A position in the spectrum.
  std::size_t particle = 0;
  std::string tex;
  /// None, or one for each member.
  std::vector<std::string> members;
  friend bool operator==(const ClassLabel&, const ClassLabel&) = default;
};

/// What makes a FeynArts file a drop-in for another one. No Feynman rule depends on it.
struct FeynArtsStyle {
  /// An exact order overrides a ranking, and a later one an earlier one.
  std::vector<LegOrder> leg_orders;
  /// In the order of the spectrum.
  std::vector<ClassLabel> labels;
  /// Abbreviations for users' scripts, such as gL[2]. They are derived parameters, defined in
  /// those of the model, on which nothing else depends.
  std::vector<Parameter> helpers;
  /// Whether couplings have Mass[F[2, {j1}]] in place of MLE[j1], and next to it the mixing
  /// matrices of scalars in place of a delta.
  bool explicit_flavour = false;

  /// Applies `change` to the definitions of the helpers.
  void transform(const std::function<Expr(const Expr&)>& change);
  /// Drops each helper that needs a parameter which is not in `parameters`, or has the name of one.
  void keep_helpers_of(const ParameterTable& parameters);
  /// Moves the parameter `name` from `parameters` to the helpers. Throws if another depends on it.
  void adopt_helper(ParameterTable& parameters, const std::string& name);
  /// Adds the order of one coupling, unless it is the default one.
  void keep_leg_order(const std::vector<Field>& legs, const Spectrum& spectrum);
  /// Null if the class has none.
  [[nodiscard]] const ClassLabel* label_of(std::size_t particle) const;

  friend bool operator==(const FeynArtsStyle&, const FeynArtsStyle&) = default;
};

/// The positions of `legs` in the order that a FeynArts file lists them. Kinds go by the alphabet,
/// as in Lorentz.gen. Within a kind `orders` decide. The default is charged bosons before neutral
/// ones, antiparticles first, then by class.
std::vector<std::size_t> feynarts_leg_order(const std::vector<Field>& legs,
                                            const Spectrum& spectrum,
                                            const std::vector<LegOrder>& orders);

} // namespace nlgf
