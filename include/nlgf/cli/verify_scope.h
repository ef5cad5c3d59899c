#pragma once

#include "nlgf/cli/load.h"
#include "nlgf/verify/tree_check.h"

namespace nlgf::cli {

struct Switch {
  std::string name;
  bool on = false;
};

/// A parameter that --set has replaced.
struct FixedParameter {
  std::string name;
  /// Whether a fault could hide behind its value. That holds for a gauge parameter, and for a value
  /// that removes terms or makes them equal: zero, a formula, or anything for a derived parameter.
  bool may_hide_fault = false;
};

/// What the options leave of the model in the file.
struct Scope {
  std::vector<Switch> switches;
  std::vector<FixedParameter> fixed;
  /// Why the switches are not known, if so.
  std::string problem;
};

/// `table` is the source as loaded with `options`.
Scope scope_of(const std::shared_ptr<const Source>& source, const LoadOptions& options,
               const VertexTable& table);

/// The tree level with all switches on, or with all off.
struct SwitchRun {
  /// The switches that it turned.
  std::vector<std::string> turned;
  bool on = false;
  /// Why there is no report, if so.
  std::string problem;
  std::unique_ptr<const VertexTable> table;
  std::unique_ptr<const verify::Theory> theory;
  verify::TreeReport trees;

  /// "with CKM on".
  [[nodiscard]] std::string name() const;
};

/// The runs that try each switch the other way, on the vertices that it changes in `table`.
/// `processes` are those that the user chose.
std::vector<SwitchRun> turn_switches(const std::shared_ptr<const Source>& source,
                                     const LoadOptions& options, const Scope& scope,
                                     const VertexTable& table, verify::CheckOptions check,
                                     const std::vector<std::string>& processes);

} // namespace nlgf::cli
