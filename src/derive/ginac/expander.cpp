// The expander that defines the Feynman rules: substitute, expand, and collect by field content,
// all with GiNaC. packed_expander.cpp is an optimisation of it, and `verify` compares the two.

#include "derive/expander.h"
#include "algebra/calculus.h"
#include "algebra/colour.h"
#include "derive/ginac/feynman_rule.h"
#include "fields/vertices.h"

#include <ginac/ginac.h>

namespace nlgf {
namespace {

using GiNaC::ex;
using Image = std::optional<ex>;

/// The positions of a ghost term: antighost, ghost, and then the fields of the gauge-fixing
/// function.
constexpr std::size_t ghost_position = 1;

class GinacExpander : public Expander {
public:
  GinacExpander(const std::vector<LagrangianTerm>& terms, Derivation& derivation,
                std::size_t max_legs)
      : terms_(terms), derivation_(derivation), lagrangian_(derivation.lagrangian),
        fields_(lagrangian_.fields), max_legs_(max_legs), symbols_(lagrangian_) {}

  std::vector<Vertex> quadratic_vertices() override {
    std::vector<Vertex> all = tree_vertices();
    std::erase_if(all, [](const Vertex& vertex) { return vertex.legs.size() > 2; });
    return all;
  }

  std::vector<Vertex> tree_vertices() override {
    if (!tree_) {
      tree_ = expand({});
    }
    return *tree_;
  }

  std::vector<Vertex> bare_vertices(BareQuantities& bare, const FieldPolynomial& added) override {
    bare_ = &bare;
    std::vector<Vertex> all = expand(added);
    bare_ = nullptr;
    return all;
  }

private:
  /// L = L_invariant(bare) + L_fixing + L_ghost.
  std::vector<Vertex> expand(const FieldPolynomial& added) {
    for (const LagrangianTerm& term : terms_) {
      at_place(term.place, [&] { add_invariant_terms(term.value); });
    }
    add_invariant_terms(added);
    for (const GaugeFixing& fixing : lagrangian_.fixings) {
      add_gauge_fixing(fixing);
      add_ghost_terms(fixing, false);
      if (!fields_[fixing.vector].self_conjugate) {
        add_ghost_terms(fixing, true);
      }
    }
    std::vector<Vertex> all;
    for (auto& [legs, vertex] : std::exchange(vertices_, {})) {
      drop_topological_terms(vertex);
      all.push_back(std::move(vertex));
    }
    return all;
  }

  void add_invariant_terms(const FieldPolynomial& polynomial) {
    for (const FieldTerm& term : polynomial) {
      if (expanded_size(term, lagrangian_) > limits::terms) {
        throw Unsupported("this term is too large for --expander ginac");
      }
      symbols_.reuse_labels();
      OrderedProduct product;
      symbols_.append(product, term);
      product.value = bare(in_particles(product.value));
      add(product);
    }
  }

  /// -G^2/(2 xi), or -|G|^2/xi.
  void add_gauge_fixing(const GaugeFixing& fixing) {
    const bool real = fields_[fixing.vector].self_conjugate;
    for (const FieldTerm& left : fixing.function) {
      for (const FieldTerm& right : fixing.function) {
        OrderedProduct product;
        const ProductSymbols::Renaming labels = start_sum_over_indices(fixing, product);
        product.value *= symbols_.coefficient(fixing.xi.inverse()) / (real ? -2 : -1);
        symbols_.append(product, left, labels, !real);
        symbols_.append(product, right, labels);
        add(product);
      }
    }
  }

  /// -antighost delta(G), for G or for its conjugate.
  void add_ghost_terms(const GaugeFixing& fixing, bool conjugated) {
    const Field vector = conjugated ? fields_.conjugate(fixing.vector) : fixing.vector;
    for (const FieldTerm& term : fixing.function) {
      OrderedProduct product{std::vector<LorentzIndices>(ghost_position + 1)};
      const ProductSymbols::Renaming labels = start_sum_over_indices(fixing, product);
      PlacedField antighost{{ghost_of(vector, fields_).particle, true}};
      for (const auto& [index, label] : labels) {
        antighost.indices.push_back(label);
      }
      product.value *= -symbols_.field(antighost);
      symbols_.append(product, term, labels, conjugated);
      // The product rule for delta: each field varies in turn.
      for (std::size_t k = ghost_position + 1; k < product.positions.size(); ++k) {
        OrderedProduct varied = product;
        varied.value = symbols_.substitute_fields(product.value, [&](const PlacedField& x) {
          return x.position == k ? Image(variation_of_renormalised(x)) : std::nullopt;
        });
        // The product rule for del: each derivative acts on the ghost or on the field.
        const std::vector<int>& derivatives = product.positions[k].derivatives;
        for (unsigned on_ghost = 0; on_ghost < 1U << derivatives.size(); ++on_ghost) {
          varied.positions[ghost_position].derivatives = varied.positions[k].derivatives = {};
          for (std::size_t n = 0; n < derivatives.size(); ++n) {
            const std::size_t position = (on_ghost >> n) % 2 != 0 ? ghost_position : k;
            varied.positions[position].derivatives.push_back(derivatives[n]);
          }
          add(varied);
        }
      }
    }
  }

  ProductSymbols::Renaming start_sum_over_indices(const GaugeFixing& fixing,
                                                  OrderedProduct& product) {
    symbols_.reuse_labels();
    ProductSymbols::Renaming labels;
    for (const Index index : fixing_indices(fixing.vector, fields_)) {
      product.value *= symbols_.sum_over(labels[index] = symbols_.new_label(index.range));
    }
    return labels;
  }

  void add(const OrderedProduct& product) {
    for (const auto& [content, coefficient] : symbols_.collect(truncated(product.value))) {
      if (max_legs_ == 0 || content.fields.size() <= max_legs_) {
        add_feynman_rule(vertices_, product, content, lagrangian_.without_tadpoles(coefficient),
                         fields_);
      }
    }
  }

  /// Components become particles and vevs, and the parameters of the groups become ghosts.
  ex in_particles(const ex& expr) {
    return symbols_.substitute_fields(expr, [&](const PlacedField& x) -> Image {
      const Component* component = lagrangian_.component(x.field);
      if (component == nullptr) {
        return std::nullopt;
      }
      const ex sum = symbols_.in_place_of(x, component->definition);
      if (fields_[x.field].kind != ParticleKind::ghost) {
        return sum;
      }
      return symbols_.substitute_fields(sum, [&](const PlacedField& vector) {
        return Image(symbols_.field({ghost_of(vector.field, fields_), x.position, vector.indices}));
      });
    });
  }

  /// delta Phi = i g alpha^a T^a Phi for the generators that are written out, plus del alpha for a
  /// gauge field.
  ex variation_of_component(const PlacedField& phi) {
    const Multiplet& multiplet = lagrangian_.multiplet_of(phi.field);
    ex sum = 0;
    for (const Group& group : lagrangian_.groups) {
      const auto acting =
          std::ranges::find(multiplet.representations, group.name, &Representation::group);
      for (std::size_t a = 0; a < group.parameters.size(); ++a) {
        if (group.potentials[a] == phi.field) {
          sum += symbols_.field({group.parameters[a], phi.position, phi.indices});
        }
        if (group.stueckelberg && group.stueckelberg->scalar == phi.field) {
          sum -= symbols_.coefficient(group.stueckelberg->mass) *
                 symbols_.field({group.parameters[a], ghost_position});
        }
        if (acting != multiplet.representations.end()) {
          const ex alpha = symbols_.field({group.parameters[a], ghost_position});
          sum += alpha * rotated(phi, multiplet, *acting, a, group.coupling);
        }
      }
    }
    return sum;
  }

  /// i g T^a Phi.
  ex rotated(const PlacedField& phi, const Multiplet& multiplet, const Representation& acting,
             std::size_t a, const Expr& g) {
    // The components are listed with the last slot running fastest.
    std::size_t stride = 1;
    for (std::size_t k = acting.slot.value_or(multiplet.slots.size()) + 1;
         k < multiplet.slots.size(); ++k) {
      stride *= multiplet.slots[k].size;
    }
    const auto& matrix = acting.generators[a];
    const std::size_t row =
        (std::size_t{phi.field.particle} - multiplet.first) / stride % matrix.size();
    ex sum = 0;
    for (std::size_t column = 0; column < matrix.size(); ++column) {
      PlacedField partner = phi;
      partner.field.particle =
          static_cast<std::uint16_t>(phi.field.particle + (column - row) * stride);
      const ex entry = conjugated_if(phi.field.anti, matrix[row][column]);
      sum += entry * symbols_.field(partner);
    }
    return (phi.field.anti ? -GiNaC::I : GiNaC::I) * conjugated_if(phi.field.anti, g) * sum;
  }

  /// g alpha^a times i T^a x, -i x T^a or f^abc x^c, for the groups with symbolic generators.
  ex colour_variation(const PlacedField& x) {
    ex sum = 0;
    for (const Group& group : lagrangian_.groups) {
      for (std::size_t k = 0; k < x.indices.size() && !group.parameters.empty(); ++k) {
        const std::size_t type = fields_[x.field].indices[k];
        if (type != group.colour && type != group.sextet && type != group.adjoint.type) {
          continue;
        }
        PlacedField partner = x;
        const Index a = symbols_.new_label(group.adjoint.range);
        const Index i = x.indices[k];
        const Index j = partner.indices[k] = symbols_.new_label(i.range);
        const InvariantTensor t =
            type == group.sextet ? InvariantTensor::sextet_generator : InvariantTensor::generator;
        const ex entry =
            type == group.adjoint.type ? symbols_.coefficient(structure_constant(group.n, a, i, j))
            : x.field.anti ? -GiNaC::I * symbols_.coefficient(invariant_tensor(t, group.n, a, j, i))
                           : GiNaC::I * symbols_.coefficient(invariant_tensor(t, group.n, a, i, j));
        sum += GiNaC::mul(GiNaC::exvector{
            symbols_.sum_over(a), symbols_.sum_over(j), entry, symbols_.coefficient(group.coupling),
            symbols_.field({group.parameters.front(), ghost_position, {a}}),
            symbols_.field(partner)});
      }
    }
    return sum;
  }

  /// The gauge variation of a particle, in particles and ghosts.
  ex variation(const PlacedField& x) {
    ex sum = colour_variation(x);
    const auto& inverse = derivation_.in_components;
    if (const auto form = inverse.find({x.field.particle}); form != inverse.end()) {
      sum += symbols_.substitute_fields(
          symbols_.in_place_of(x, form->second),
          [&](const PlacedField& phi) { return Image(variation_of_component(phi)); });
    }
    return in_particles(sum);
  }

  /// The gauge transformations act on the bare fields, so x is first written in those.
  ex variation_of_renormalised(const PlacedField& x) {
    ex in_bare_fields = symbols_.field(x);
    for (int order = 0; order < highest_order(); ++order) {
      in_bare_fields =
          truncated(in_bare_fields + symbols_.field(x) - with_bare_fields(in_bare_fields));
    }
    return symbols_.substitute_fields(
        in_bare_fields, [&](const PlacedField& y) { return Image(bare(variation(y))); });
  }

  /// The bare parameters obey the same relations, so those are applied first. The shift of a
  /// unitary V then leaves no V^dagger dV + dV^dagger V.
  ex bare(const ex& expr) {
    if (bare_ == nullptr) {
      return expr;
    }
    ex simplified = 0;
    for (const auto& [content, coefficient] : symbols_.collect(expr)) {
      simplified += symbols_.product_of(content) *
                    symbols_.coefficient(derivation_.simplifier.simplify(coefficient));
    }
    return with_bare_fields(with_bare_parameters(simplified));
  }

  /// x -> x + corrections. Antighosts stay as they are.
  ex with_bare_fields(const ex& expr) {
    return symbols_.substitute_fields(expr, [&](const PlacedField& x) -> Image {
      const auto& corrections = bare_->fields.corrections();
      const auto found = corrections.find({x.field.particle});
      if (found == corrections.end() ||
          (x.field.anti && fields_[x.field].kind == ParticleKind::ghost)) {
        return std::nullopt;
      }
      const ex own = symbols_.field(x);
      return own + symbols_.in_place_of(x, found->second);
    });
  }

  ex with_bare_parameters(const ex& expr) {
    return symbols_.substitute_atoms(expr, [&](const Atom& found) -> Image {
      if (found.kind == AtomKind::function) {
        return bare_function(found);
      }
      return found.kind == AtomKind::parameter ? bare_parameter(found) : std::nullopt;
    });
  }

  /// p^n -> p^n + change, so p -> p (1 + change/p^n)^(1/n).
  Image bare_parameter(Atom parameter) {
    const ex p = symbols_.atom_symbol(parameter);
    const bool conjugated = std::exchange(parameter.conjugated, false);
    const auto series = bare_->parameters.series_of(parameter);
    if (!series) {
      return std::nullopt;
    }
    ex change = 0;
    for (int order = 1; const Expr& part : series->changes) {
      // The second order has its square, whose two sums would share a label.
      const ex own = conjugated_if(conjugated, highest_order() > 1 ? expand_sums(part) : part);
      change += GiNaC::pow(symbols_.order(), order++) * own;
    }
    const int n = series->power;
    return n == 1 ? p + change
                  : p * GiNaC::pow(1 + change / GiNaC::pow(p, n), GiNaC::numeric(1, n));
  }

  /// f(x + d) = f(x) + f'(x) d + f''(x) d^2/2.
  ex bare_function(const Atom& f) {
    const ex x = symbols_.coefficient(expand_sums(f.argument));
    const ex d = (truncated(with_bare_parameters(x)) - x).expand();
    ex sum = symbols_.atom_symbol(f);
    for (int n = 1; n <= highest_order() && !d.is_zero(); ++n) {
      sum += symbols_.coefficient(expand_sums(derivative_of_function(f, n))) * GiNaC::pow(d, n) /
             GiNaC::factorial(n);
    }
    return sum;
  }

  /// The Taylor series in the order of the counterterms.
  ex truncated(const ex& expr) {
    const GiNaC::symbol& order = symbols_.order();
    ex sum = 0;
    for (int n = 0; n <= highest_order(); ++n) {
      const ex derivative = expr.diff(order, static_cast<unsigned>(n));
      sum += derivative.subs(order == 0, GiNaC::subs_options::no_pattern) * GiNaC::pow(order, n) /
             GiNaC::factorial(n);
    }
    return sum;
  }

  ex conjugated_if(bool conjugated, const Expr& value) {
    return symbols_.coefficient(conjugated ? lagrangian_.parameters.conjugate(value) : value);
  }

  [[nodiscard]] int highest_order() const {
    return bare_ == nullptr ? 0 : lagrangian_.counterterm_order;
  }

  const std::vector<LagrangianTerm>& terms_;
  Derivation& derivation_;
  const Lagrangian& lagrangian_;
  const Spectrum& fields_;
  std::size_t max_legs_;
  ProductSymbols symbols_;
  /// Null at tree level.
  const BareQuantities* bare_ = nullptr;
  VerticesByLegs vertices_;
  std::optional<std::vector<Vertex>> tree_;
};

} // namespace

std::size_t expanded_size(const FieldTerm& term, const Lagrangian& lagrangian) {
  std::size_t size = term.second.terms().size();
  for_each_factor(term.first, [&](const FieldFactor& factor, std::size_t) {
    std::size_t choices = 0;
    if (const Component* component = lagrangian.component(factor.field)) {
      for (const auto& [monomial, coefficient] : component->definition) {
        choices += coefficient.terms().size();
      }
    }
    size = std::min(size * std::max<std::size_t>(choices, 1), limits::terms + 1);
  });
  return size;
}

std::unique_ptr<Expander> ginac_expander(const std::vector<LagrangianTerm>& terms,
                                         Derivation& derivation, std::size_t max_legs) {
  return std::make_unique<GinacExpander>(terms, derivation, max_legs);
}

} // namespace nlgf
