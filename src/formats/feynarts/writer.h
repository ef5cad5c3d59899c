#pragma once

#include "table/table.h"

#include <set>

namespace nlgf {

enum class FeynArtsDialect : std::uint8_t {
  current,
  /// The kinematic vectors, field orders and ghost normalisation of arXiv:0710.1999, Appendix C.
  version_3_2,
};

struct FeynArtsOptions {
  FeynArtsDialect dialect = FeynArtsDialect::current;
  /// The file holds both cases of each switch x behind $x. These are on unless the user says no.
  std::set<std::string> switches_on;
  /// For the copy of FeynArts that FeynCalc has patched.
  bool feyncalc = false;
};

/// The narrowest set of generic couplings that holds the model.
enum class GenericBasis : std::uint8_t { lorentz, lorentz_bgf, own };

struct FeynArtsFiles {
  std::string classes;
  std::string generic;
  GenericBasis basis = GenericBasis::lorentz;
  /// What the user should know about the names.
  std::vector<std::string> notes;
};

/// `table` is in the model's own convention, with its switches not applied.
FeynArtsFiles write_feynarts(const VertexTable& table, const FeynArtsOptions& options = {});

} // namespace nlgf
