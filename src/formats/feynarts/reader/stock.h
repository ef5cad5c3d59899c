#pragma once

#include "table/table.h"

/// What FeynArts' stock models take for granted and do not state. This is the only code that knows
/// particular particles or parameters, and it serves only files that do not state their own.
namespace nlgf::wolfram {

/// Defines the lists NLGF$Inputs, NLGF$Relations and so on, as a generated file does.
std::string_view stock_parameters();

/// The renormalisation constants whose RenConst is a relation among the others.
bool is_stock_relation(std::string_view constant);

/// Names `particle` if its class and the name of its mass ("" for none) are those of a stock one.
void give_stock_name(Particle& particle, std::string_view mass);

IndexType::Colour stock_colour(std::string_view index);

/// FormCalc evaluates a RenConst, and there MW2 is MW^2. Writes that out, unless anything else in
/// the file has an MW2 too.
void write_out_formcalc_squares(VertexTable& table);

} // namespace nlgf::wolfram
