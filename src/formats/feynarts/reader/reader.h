#pragma once

#include "table/table.h"

#include <functional>
#include <set>

namespace nlgf {

struct ModelFileOptions {
  /// Reads a file that the model needs, named as seen from the model's directory; null if it is
  /// not there.
  std::function<std::shared_ptr<const Source>(const std::string& name)> open;
  /// The .gen file. Without one, the first of X.gen, Lorentz.gen and Lorentzbgf.gen that fits.
  /// A model with a rule for GaugePart tries UnitaryLorentz.gen after X.gen.
  std::shared_ptr<const Source> generic;
  /// For each x, $x is True before the file is read.
  std::set<std::string> switches;
  /// For writing the model as a .mod again: turns on each switch that the file declares by
  /// `$x = $x === True`, and gives a note of what the table has no room for.
  bool all_switches = false;
  /// Statements to run first, such as "$HKSign = -1".
  std::vector<std::string> presets;
  /// Receives what the user should know but is no error.
  std::function<void(const std::string&)> note;
  /// Receives each of the table's `findings`, for a caller that does not report them itself.
  std::function<void(const Warning&)> warn;
  /// Whether the caller acts on `Particle::insertions`. If not, `warn` hears of each InsertOnly.
  bool uses_insertions = false;
};

struct FeynArtsModel {
  VertexTable table;
  /// The relations that were taken from FeynArts' stock models, as the file does not state its own.
  std::vector<std::string> assumed_relations;
  /// Whether the file states its relations and which parameters are complex.
  bool states_relations = false;
  /// Counterterms above this order are given for a few vertices only.
  int complete_order = 0;
  /// The names x for which the file asks about $x.
  std::set<std::string> switches;
  /// The x that the file declares by `$x = $x === True` or the like, and that were off.
  std::set<std::string> switches_off;
};

/// Reads a FeynArts classes model file. It runs nothing, and throws for what it does not
/// understand.
FeynArtsModel read_model_file(const std::shared_ptr<const Source>& source,
                              const ModelFileOptions& options);

} // namespace nlgf
