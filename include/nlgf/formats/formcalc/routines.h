#pragma once

#include <string_view>

/// The Fortran routines that are the same for every model.
namespace nlgf::formcalc {

/// nlgf_check, which makes the initialisation fail for a variable without a value.
std::string_view checking_routine();

/// nlgf_diagonalise and what it needs. FormCalc's own routines work in double precision, which
/// loses the light masses of a seesaw, and leave the phases open.
std::string_view diagonalising_routines();

} // namespace nlgf::formcalc
