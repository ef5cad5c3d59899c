#pragma once

#include <string_view>

/// How the generated files give single classes the propagator of the unitary gauge. A GaugeXi of
/// Infinity would not do, since CreateFeynAmp applies its GaugeRules before it inserts the classes.
namespace nlgf::feynarts {

/// The property of such a class.
inline constexpr const char* proca_property = "NLGF$Proca";

/// What the generic file needs for that. The reader accepts just this text.
inline constexpr std::string_view proca_definitions =
    R"((* 1/m^2 for a class with the propagator of the unitary gauge, and 0 for any other. FeynArts
   inserts it like a mass, and GaugeRules do not change it. *)

NLGF$ProcaPart[ -field_ ] := NLGF$ProcaPart[field]

NLGF$ProcaPart[ field:V[class_Integer, ___] ] :=
  If[ MemberQ[M$ClassesDescription, V[class] == {___, NLGF$Proca -> True, ___}],
    1/TheMass[field]^2, 0 ]

If[ ValueQ[$FeynArts] && FreeQ[P$InsertionObjects, NLGF$ProcaPart],
  P$InsertionObjects = P$InsertionObjects | _NLGF$ProcaPart ]

)";

/// For the classes file. Any other generic model would give these classes a wrong propagator.
inline constexpr std::string_view proca_guard =
    R"(If[ ValueQ[$FeynArts] && !FreeQ[OwnValues[M$GenericPropagators], AnalyticalPropagator] &&
      FreeQ[OwnValues[M$GenericPropagators], NLGF$ProcaPart],
  Print["This model has unitary propagators. Give GenericModel the file that was generated with it."];
  Abort[] ]

)";

} // namespace nlgf::feynarts
