#include "derive/unitary_gauge.h"

#include "table/unitary_gauge.h"

namespace nlgf {

void fix_unitary_gauge(Lagrangian& lagrangian) {
  mark_massive_vectors_unitary(lagrangian.fields);
  std::erase_if(lagrangian.fixings, [&](const GaugeFixing& fixing) {
    return lagrangian.fields[fixing.vector].unitary;
  });
  lagrangian.fixings = divergences_of(std::move(lagrangian.fixings), lagrangian.fields);
}

FieldPolynomial without_absent_partners(FieldPolynomial polynomial, const Spectrum& fields) {
  polynomial.erase_if([&](const FieldTerm& term) {
    return std::ranges::any_of(term.first.factors, [&](const FieldFactor& factor) {
      return is_absent_partner(fields[factor.field], fields);
    });
  });
  return polynomial;
}

std::vector<GaugeFixing> divergences_of(std::vector<GaugeFixing> fixings, const Spectrum& fields) {
  for (GaugeFixing& fixing : fixings) {
    fixing.function.erase_if([&](const FieldTerm& term) {
      return term.first.field_count() != 1 ||
             fields[term.first.factors.front().field].kind != ParticleKind::vector;
    });
  }
  return fixings;
}

} // namespace nlgf
