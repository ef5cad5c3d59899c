// The interactions that supersymmetry fixes: F terms, D terms, Yukawa and gaugino couplings.

#include "fields/gauge_action.h"
#include "language/evaluator.h"
#include "language/read_terms.h"

#include <algorithm>

namespace nlgf {
namespace {

constexpr int superfield_set = 3;
constexpr int auxiliary_set = 4;

/// The left-handed fermion of each chiral scalar, with the formal indices of the scalar.
using Partners = std::map<Field, FieldPolynomial>;

const Multiplet& multiplet_in(const Node& node, ParticleKind kind, ModelReader& reader) {
  const Declaration* declaration = reader.file.find(name_in(node));
  if (declaration == nullptr || declaration->keyword() != "multiplet" ||
      reader.lagrangian.fields[{reader.multiplet(*declaration).first}].kind != kind) {
    throw Error(std::string("expected a multiplet of ") +
                    (kind == ParticleKind::scalar ? "scalars" : "fermions"),
                node.place,
                declaration != nullptr ? "" : did_you_mean(node.text, reader.file.names()));
  }
  return reader.multiplet(*declaration);
}

/// A component as a left-handed spinor: a right-handed one is conjugated.
FieldPolynomial left_handed(Field field, const Indices& indices, const Node& node,
                            ModelReader& reader) {
  const Chirality chirality = reader.lagrangian.component(field)->chirality;
  if (chirality == Chirality::none) {
    throw Error("these fermions must be left-handed, or right-handed", node.place);
  }
  const FieldPolynomial spinor =
      reader.algebra.product(dirac_matrix({}, chirality), reader.algebra.field(field, indices, 0));
  return chirality == Chirality::left ? spinor : reader.algebra.conjugate(spinor);
}

Partners read_superfields(ModelReader& reader) {
  Partners partners;
  for (const Declaration* declaration : reader.file.all({"superfield"})) {
    const Attributes none(*declaration, {});
    const Multiplet& scalars = multiplet_in(declaration->head(), ParticleKind::scalar, reader);
    const Multiplet& fermions = multiplet_in(declaration->value(), ParticleKind::fermion, reader);
    if (scalars.size != fermions.size || reader.lagrangian.fields[{scalars.first}].indices !=
                                             reader.lagrangian.fields[{fermions.first}].indices) {
      throw Error("the two multiplets differ in their size or indices", declaration->value().place);
    }
    for (std::size_t k = 0; k < scalars.size; ++k) {
      const Field fermion{static_cast<std::uint16_t>(fermions.first + k)};
      const Field scalar{static_cast<std::uint16_t>(scalars.first + k),
                         reader.lagrangian.component(fermion)->chirality == Chirality::right};
      partners[scalar] = left_handed(fermion, formal_indices(fermion, reader.lagrangian.fields),
                                     declaration->value(), reader);
    }
  }
  return partners;
}

/// The map from each chiral scalar to its fermion, as a ket or as a bra.
FieldMap to_partners(const Partners& partners, bool bra, const FieldAlgebra& algebra) {
  return {algebra,
          [&partners, &algebra, bra](Field field) -> std::optional<FieldPolynomial> {
            const auto found = partners.find(field);
            if (found == partners.end()) {
              return std::nullopt;
            }
            return bra ? algebra.adjoint(algebra.conjugate(found->second)) : found->second;
          },
          FieldMap::Conjugates::separate};
}

FieldPolynomial read_superpotential(const Partners& partners, ModelReader& reader) {
  FieldPolynomial sum;
  for (const Declaration* declaration : reader.file.all({"superpotential"})) {
    const Attributes none(*declaration, {});
    for (const Statement& part : declaration->parts) {
      const FieldPolynomial value = Evaluator(reader).polynomial(value_of(part));
      for (const auto& [monomial, coefficient] : value) {
        if (monomial.ket || monomial.bra || !monomial.epsilons.empty() ||
            !std::ranges::all_of(monomial.factors, [&](const FieldFactor& factor) {
              return partners.contains(factor.field) && factor.derivatives.empty();
            })) {
          throw Error("a superpotential may hold only the scalars of superfields", part.head->place,
                      "those with right-handed partners stand in dag(...), the others plain");
        }
      }
      sum += value;
    }
  }
  return sum;
}

/// -|dW/dphi|^2.
FieldPolynomial f_terms(const FieldPolynomial& superpotential, const Partners& partners,
                        ModelReader& reader) {
  FieldPolynomial result;
  for (const auto& entry : partners) {
    const Field scalar = entry.first;
    const Indices own = formal_indices(scalar, reader.lagrangian.fields, superfield_set);
    const Expr unit = delta_product(formal_indices(scalar, reader.lagrangian.fields), own);
    FieldMap gradient(
        reader.algebra,
        [&](Field field) {
          return field == scalar ? std::optional(constant_polynomial(unit)) : std::nullopt;
        },
        FieldMap::Conjugates::separate);
    const FieldPolynomial f = gradient.derive(superpotential);
    result += summed_over(reader.algebra.product(-reader.algebra.adjoint(f), f), own);
  }
  return result;
}

/// g sum dag(phi) T^a phi, with the declared g.
FieldPolynomial moment(const Group& group, std::size_t a, Index adjoint, const Partners& partners,
                       ModelReader& reader) {
  FieldPolynomial sum;
  for (const auto& entry : partners) {
    const Indices own = formal_indices(entry.first, reader.lagrangian.fields, superfield_set);
    const FieldPolynomial scalar = reader.algebra.field(entry.first, own, 0);
    sum += summed_over(reader.algebra.product(reader.algebra.adjoint(scalar),
                                              reader.gauge().rotated(scalar, group, a, adjoint)),
                       own);
  }
  return imaginary_unit() * group.sign * group.coupling * std::move(sum);
}

/// -(moment)^2/2, and -sqrt(2) g (dag(phi) T^a psi) lambda^a + hc.
LagrangianTerm gauge_terms(const Group& group, const Declaration* gaugino, const Partners& partners,
                           ModelReader& reader) {
  const FieldAlgebra& algebra = reader.algebra;
  const Index label = formal_index(auxiliary_set, 0, group.adjoint.range);
  const Indices adjoint = group.colour ? Indices{label} : Indices();
  const Multiplet* gauginos =
      gaugino == nullptr ? nullptr : &multiplet_in(gaugino->value(), ParticleKind::fermion, reader);
  if (gauginos != nullptr &&
      (gauginos->size != group.written_generators() ||
       reader.lagrangian.fields[{gauginos->first}].indices.size() != adjoint.size())) {
    throw Error("gauginos are in the adjoint representation", gaugino->value().place);
  }
  LagrangianTerm term{"D and gaugino terms of " + group.name,
                      (gaugino != nullptr ? gaugino : reader.file.find(group.name))->head().place};
  FieldMap to_kets = to_partners(partners, false, algebra);
  for (std::size_t a = 0; a < group.written_generators(); ++a) {
    const FieldPolynomial p = moment(group, a, label, partners, reader);
    term.value += summed_over(algebra.product(Expr(Rational(-1, 2)) * p, p), adjoint);
    if (gauginos != nullptr) {
      const FieldPolynomial lambda = left_handed({static_cast<std::uint16_t>(gauginos->first + a)},
                                                 adjoint, gaugino->value(), reader);
      const FieldPolynomial coupling =
          summed_over(algebra.product(-sqrt(Expr(2)) * algebra.adjoint(algebra.conjugate(lambda)),
                                      to_kets.derive(p)),
                      adjoint);
      term.value += coupling + algebra.adjoint(coupling);
    }
  }
  return term;
}

} // namespace

std::vector<LagrangianTerm> supersymmetric_terms(ModelReader& reader) {
  const Partners partners = read_superfields(reader);
  const FieldPolynomial superpotential = read_superpotential(partners, reader);
  std::map<std::string, const Declaration*> gauginos;
  for (const Declaration* declaration : reader.file.all({"gaugino"})) {
    const Attributes none(*declaration, {});
    gauginos[reader.group_in(declaration->head()).name] = declaration;
  }
  std::vector<LagrangianTerm> terms;
  if (!superpotential.empty()) {
    // -W_ij psi_i psi_j / 2 + hc.
    const FieldPolynomial yukawa =
        Expr(Rational(-1, 2)) *
        to_partners(partners, true, reader.algebra)
            .derive(to_partners(partners, false, reader.algebra).derive(superpotential));
    terms.push_back(
        {"superpotential", reader.file.all({"superpotential"}).front()->head().place,
         yukawa + reader.algebra.adjoint(yukawa) + f_terms(superpotential, partners, reader)});
  }
  for (const Group& group : reader.groups()) {
    if (!partners.empty() && !group.coupling.is_zero()) {
      terms.push_back(gauge_terms(group, gauginos[group.name], partners, reader));
    }
  }
  return terms;
}

} // namespace nlgf
