#pragma once

#include <string_view>

/// The Fortran routines that are the same for every model.
namespace nlgf::formcalc {

/// nlgf_check and nlgf_watch, which make the initialisation fail for a variable without a value,
/// and for a derived one that the user has set.
std::string_view checking_routines();

/// nlgf_diagonalise and what it needs. FormCalc's own routines work in double precision, which
/// loses the light masses of a seesaw, and leave the phases open.
std::string_view diagonalising_routines();

} // namespace nlgf::formcalc
