#pragma once

#include "nlgf/formats/wolfram/feynarts_functions.h"

namespace nlgf::wolfram {

/// A .gen file: the Lorentz structures that the rows of a coupling matrix multiply.
class GenericModel {
public:
  /// Throws unless the propagators are those of `Particle`.
  GenericModel(const std::shared_ptr<const Source>& source, const ModelFileOptions& options);

  /// The length of the kinematic vector for legs of these kinds in this order, if there is one.
  [[nodiscard]] std::optional<std::size_t> rows(const std::vector<ParticleKind>& legs) const;
  const std::vector<Coupling>& kinematic_vector(const std::vector<ParticleKind>& legs);

  /// Whether the propagator of this kind depends on GaugeXi.
  [[nodiscard]] bool has_xi(ParticleKind kind) const { return !without_xi_.contains(kind); }
  /// Up to FeynArts 3.4 the ghost propagator has a factor sqrt(xi), and its vertices the inverse.
  [[nodiscard]] bool ghosts_carry_root_of_xi() const { return root_of_xi_; }

private:
  struct Entry {
    Value legs = nullptr;
    Value vector = nullptr;
    std::vector<Coupling> structures;
  };

  void read_propagator(Value definition);

  Evaluator evaluator_;
  std::map<std::vector<ParticleKind>, Entry> couplings_;
  std::set<ParticleKind> without_xi_;
  bool root_of_xi_ = false;
};

} // namespace nlgf::wolfram
