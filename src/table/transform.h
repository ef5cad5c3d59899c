#pragma once

#include "table/table.h"

#include <set>

namespace nlgf {

/// Applies `change` to every coefficient, mass, width and definition.
void transform_expressions(VertexTable& table, const std::function<Expr(const Expr&)>& change);

/// Simplifies all vertices and drops those that vanish.
void simplify(VertexTable& table);

/// Replaces parameters by values everywhere, as --set does. The values may hold other parameters.
/// A unitary matrix becomes the value times the unit matrix; any other has it in each entry. A
/// parameter of a named order keeps its name, unless the value is 0.
void set_parameters(VertexTable& table, const std::map<std::string, Expr>& values);

/// Turns off every switch that is not in `on`. Throws for a name in `on` that is no switch.
void apply_switches(VertexTable& table, const std::set<std::string>& on);

/// What stands for `parameter[indices]` while its switch is off.
Expr value_when_off(const Parameter& parameter, const Indices& indices);

/// Drops the counterterms above `order`.
void truncate_counterterms(VertexTable& table, int order);

/// The factor that takes a vertex to FeynArts' fields.
Expr phase_of_legs(const std::vector<Field>& legs, const VertexTable& table);

/// The table in FeynArts' fields (all phases 1) and with FeynArts' names for the parameters, so
/// that an atom may be named "GaugeXi[W]". Particles keep their names.
VertexTable in_feynarts_convention(VertexTable table);

} // namespace nlgf
