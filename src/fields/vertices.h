#pragma once

#include "fields/polynomial.h"
#include "table/table.h"

namespace nlgf {

enum class Vanishing : std::uint8_t { pointwise, up_to_total_derivatives };

/// The Feynman rules of a Lagrangian, with the legs in the standard order. They are not simplified,
/// and include those of one and two legs. An open Lorentz index becomes the polarisation of one
/// further leg. `max_legs` is 0 for any number.
std::vector<Vertex> vertices_of(const FieldPolynomial& lagrangian, const Spectrum& spectrum,
                                std::size_t max_legs = 0,
                                Vanishing sense = Vanishing::up_to_total_derivatives);

/// Adds a term to a vertex, with its gamma matrices and epsilon tensors sorted.
void add_in_normal_form(Vertex& vertex, std::size_t order, const Structure& structure,
                        const Expr& value);
/// Takes out what a total derivative such as F Fdual gives to a vertex of up to three legs.
void drop_topological_terms(Vertex& vertex);
[[noreturn]] void refuse_contracted_gammas();

/// Whether it has fields, and no more than `max_legs` unless that is 0.
bool gives_vertex(const FieldMonomial& monomial, std::size_t max_legs);

/// Throws if equal fields would multiply the terms of the vertices beyond `slack` times the limit.
void expect_small_vertices(const FieldPolynomial& lagrangian, const Spectrum& spectrum,
                           std::size_t max_legs, double slack = 1);

/// Nothing if the polynomial vanishes. Otherwise its first vertex that does not, in words.
std::optional<std::string> remainder_of(const FieldPolynomial& polynomial, Vanishing sense,
                                        const Spectrum& spectrum, Simplifier& simplifier);

/// The Lagrangian's term behind one entry of a vertex, such as "(MW^2) * Wp Wm * (e1.e2)".
std::string describe_term(const std::vector<Field>& legs, const Structure& structure,
                          const Expr& coefficient, const Spectrum& spectrum);

} // namespace nlgf
