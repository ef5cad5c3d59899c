#include "loop/integrands.h"

namespace nlgf::amplitudes {
namespace {

/// About 50 MB.
constexpr std::size_t most_entries_known = 2000000;

std::size_t loop_components(ParticleKind kind) {
  return kind == ParticleKind::fermion ? 8 : kind == ParticleKind::vector ? 6 : 1;
}

/// The sorted entries from the place of `first` up to that of `last`.
template <class Entry>
std::span<const Entry> between(const std::vector<Entry>& entries, const Entry& first,
                               const Entry& last) {
  const auto before = [](const Entry& a, const Entry& b) { return a.key < b.key; };
  const auto begin = std::lower_bound(entries.begin(), entries.end(), first, before);
  return {begin, std::find_if_not(begin, entries.end(),
                                  [&](const Entry& entry) { return before(entry, last); })};
}

} // namespace

template <class Number>
Integrands<Number>::Integrands(const Diagrams& diagrams, Couplings<Number>& couplings,
                               const Externals<Number>& externals)
    : diagrams_(&diagrams), couplings_(&couplings), externals_(&externals),
      branches_(diagrams, couplings, externals) {}

template <class Number>
typename Integrands<Number>::Matrix Integrands<Number>::product(const Matrix& a, const Matrix& b) {
  Matrix result;
  for (const Entry& x : a) {
    for (const Entry& y :
         between(b, Entry::at(x.column(), 0, 0, {}), Entry::at(x.column() + 1, 0, 0, {}))) {
      result.push_back(Entry::at(x.row(), y.column(), monomial_product(x.monomial(), y.monomial()),
                                 x.value * y.value));
    }
  }
  collect(result);
  return result;
}

/// `factor` tr(a b), without the odd powers of component 4, whose integrals vanish.
template <class Number>
LoopPolynomial<Number> Integrands<Number>::trace(const Matrix& a, const Matrix& b,
                                                 const Number& factor, bool gamma5) {
  const MonomialOrder& order = MonomialOrder::get();
  std::vector<std::pair<LoopMonomial, std::size_t>> touched;
  for (const Entry& x : a) {
    for (const Entry& y : between(b, Entry::at(x.column(), x.row(), 0, {}),
                                  Entry::at(x.column(), x.row() + 1, 0, {}))) {
      const LoopMonomial monomial = monomial_product(x.monomial(), y.monomial());
      const auto extra = static_cast<std::size_t>(exponent_of(monomial, 4));
      if (extra % 2 == 1) {
        continue;
      }
      const std::size_t slot = order.number(monomial) * 8 + extra / 2;
      scratch_.resize(std::max(scratch_.size(), slot + 1));
      if (vanishes(scratch_[slot])) {
        touched.emplace_back(monomial, slot);
      }
      // The two halves of a spinor in six dimensions have opposite gamma5.
      scratch_[slot] += gamma5 && x.row() % 8 >= 4 ? -x.value * y.value : x.value * y.value;
    }
  }
  LoopPolynomial<Number> result;
  for (const auto& [monomial, slot] : touched) {
    if (!vanishes(scratch_[slot])) {
      result.terms.push_back({monomial, factor * std::exchange(scratch_[slot], Number())});
    }
  }
  return result;
}

template <class Number>
LegSet Integrands<Number>::offset_after(std::size_t junction, LegSet offset) const {
  const LegSet after = offset | diagrams_->junctions[junction].legs;
  return after == externals_->all() ? 0 : after;
}

/// Adds the map from the line that enters the junction to the one that leaves it.
template <class Number>
void Integrands<Number>::add_vertex(Matrix& sum, const Junction& junction, LegSet offset,
                                    const Parts<Number>& parts) {
  using Polynomial = LoopPolynomial<Number>;
  const UnfoldedModel& model = couplings_->model();
  std::vector<FlavourId> flavours{junction.in, model[junction.out].conjugate};
  for (const Part<Number>* part : parts) {
    flavours.push_back(part->state.flavour);
  }
  const auto places = model.places(junction.vertex, flavours);
  const std::size_t in = places[0];
  const std::size_t out = places[1];
  std::vector<State> states(flavours.size());
  std::vector<LoopWave<Number>> waves(flavours.size());
  std::vector<LoopWave<Number>> momenta(flavours.size());
  std::vector<LegSet> legs(flavours.size());
  Number factor(1);
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const std::size_t place = places[k + 2];
    states[place] = parts[k]->state;
    legs[place] = parts[k]->legs;
    waves[place] = constant_wave(parts[k]->wave);
    momenta[place] = constant_wave(externals_->momenta[parts[k]->legs]);
    if (loop_components(model[states[place].flavour].kind) == 1) {
      factor = factor * parts[k]->wave[0];
    }
  }
  states[in].flavour = flavours[0];
  states[out].flavour = flavours[1];
  momenta[in] = loop_momentum(externals_->momenta[offset]);
  momenta[out] =
      scaled(Polynomial(Number(-1)), loop_momentum(externals_->momenta[offset | junction.legs]));

  VertexLegs<Polynomial, 8> attached{.open = out};
  LegSet before = 0;
  for (std::size_t place = 0; place < states.size(); ++place) {
    attached.waves[place] = &waves[place];
    attached.momenta[place] = &momenta[place];
    if (model[states[place].flavour].kind == ParticleKind::fermion) {
      (attached.barred == attached.none ? attached.barred : attached.ket) = place;
    }
    if (externals_->is_odd(before, legs[place])) {
      factor = -factor;
    }
    before |= legs[place];
  }
  // The fermion flow runs along the loop.
  if (attached.ket == out || attached.barred == in) {
    std::swap(attached.ket, attached.barred);
  }

  const Coupling& coupling = model.vertex(junction.vertex).order(0);
  std::vector<Matrix> structures;
  const auto work_out_structures = [&] {
    for (const auto& [structure, coefficient] : coupling) {
      Matrix& matrix = structures.emplace_back();
      for (std::size_t column = 0; column < loop_components(model[junction.in].kind); ++column) {
        waves[in] = {};
        waves[in][column] = Polynomial(Number(1));
        LoopWave<Number> image;
        attached.add(image, Polynomial(factor), structure);
        for (std::size_t row = 0; row < image.size(); ++row) {
          for (const auto& [monomial, value] : image[row].terms) {
            matrix.push_back(Entry::at(row, column, monomial, value));
          }
        }
      }
    }
  };
  for (states[in].colour = 0; states[in].colour < model[junction.in].colours; ++states[in].colour) {
    for (states[out].colour = 0; states[out].colour < model[junction.out].colours;
         ++states[out].colour) {
      const std::vector<Number>& coefficients =
          couplings_->coefficients(junction.vertex, 0, states);
      if (!coefficients.empty() && structures.empty()) {
        work_out_structures();
      }
      for (std::size_t term = 0; term < coefficients.size(); ++term) {
        for (const Entry& entry : structures[term]) {
          sum.push_back(Entry::at(entry.row() + std::size_t{8} * states[out].colour,
                                  entry.column() + std::size_t{8} * states[in].colour,
                                  entry.monomial(), coefficients[term] * entry.value));
        }
      }
    }
  }
}

template <class Number>
const typename Integrands<Number>::Matrix& Integrands<Number>::vertex(std::size_t number,
                                                                      LegSet offset) {
  const auto [found, fresh] = vertices_.try_emplace({number, offset});
  Matrix& matrix = found->second;
  if (fresh) {
    const Junction& junction = diagrams_->junctions[number];
    branches_.for_each_choice(junction.branches, [&](const Parts<Number>& parts) {
      add_vertex(matrix, junction, offset, parts);
    });
    collect(matrix);
    matrix.shrink_to_fit();
    entries_known_ += matrix.size();
  }
  return matrix;
}

/// The numerator of a propagator is `entering` times `leaving`, but for a number.
template <class Number>
typename Integrands<Number>::Matrix Integrands<Number>::leaving(FlavourId flavour, LegSet offset,
                                                                Mode mode) const {
  const Flavour& line = couplings_->model()[flavour];
  const LoopWave<Number> k = loop_momentum(externals_->momenta[offset]);
  Matrix matrix;
  for (std::size_t column = 0; column < loop_components(line.kind); ++column) {
    LoopWave<Number> unit;
    unit[column] = LoopPolynomial<Number>(Number(1));
    LoopWave<Number> image;
    if (line.kind == ParticleKind::fermion) {
      image = slash(k, unit);
      image[column] += LoopPolynomial<Number>(couplings_->mass(flavour));
    } else if (mode == Mode::longitudinal) {
      image[0] = dot(k, unit);
    } else if ((mode == Mode::extra_dimension) == (column == 5)) {
      image = unit;
    }
    for (std::size_t row = 0; row < image.size(); ++row) {
      for (const auto& [monomial, value] : image[row].terms) {
        for (std::size_t colour = 0; colour < line.colours; ++colour) {
          matrix.push_back(Entry::at(row + 8 * colour, column + 8 * colour, monomial, value));
        }
      }
    }
  }
  collect(matrix);
  return matrix;
}

template <class Number>
typename Integrands<Number>::Matrix Integrands<Number>::entering(FlavourId flavour, LegSet offset,
                                                                 Mode mode) const {
  Matrix matrix;
  for (const Entry& entry : leaving(flavour, offset, mode)) {
    const bool lowered = mode == Mode::longitudinal && entry.column() % 8 != 0;
    matrix.push_back(Entry::at(entry.column(), entry.row(), entry.monomial(),
                               lowered ? -entry.value : entry.value));
  }
  collect(matrix);
  return matrix;
}

template <class Number>
const typename Integrands<Number>::Matrix&
Integrands<Number>::step(std::size_t number, LegSet offset, Mode in, Mode out) {
  const auto [found, fresh] = steps_.try_emplace({number, offset, in, out});
  if (fresh) {
    const Junction& junction = diagrams_->junctions[number];
    Matrix matrix = vertex(number, offset);
    if (couplings_->model()[junction.in].kind == ParticleKind::vector) {
      matrix = product(matrix, entering(junction.in, offset, in));
    }
    found->second = product(leaving(junction.out, offset_after(number, offset), out), matrix);
    found->second.shrink_to_fit();
    entries_known_ += found->second.size();
  }
  return found->second;
}

template <class Number>
void Integrands<Number>::visit_modes(const Diagram& diagram, const std::vector<Mode>& modes,
                                     const std::function<void(Integrand<Number>&)>& visit) {
  const UnfoldedModel& model = couplings_->model();
  const std::size_t count = diagram.junctions.size();
  Integrand<Number> integrand;
  Number factor = Number(1) / Number(diagram.symmetry);
  std::vector<const Matrix*> steps;
  std::size_t fermions = 0;
  std::size_t ghosts = 0;
  std::size_t start = 0;
  LegSet offset = 0;
  for (std::size_t k = 0; k < count; ++k) {
    steps.push_back(&step(diagram.junctions[k], offset, modes[k], modes[(k + 1) % count]));
    if (steps.back()->empty()) {
      return;
    }
    const FlavourId line = diagrams_->junctions[diagram.junctions[k]].in;
    const ParticleKind kind = model[line].kind;
    const Propagator<Number>& propagator = couplings_->propagator(line);
    factor = times_i(factor);
    integrand.denominators.push_back({offset, propagator.pole});
    if (modes[k] == Mode::longitudinal) {
      factor = factor * propagator.longitudinal;
      integrand.denominators.push_back({offset, propagator.gauge_pole});
    } else if (kind == ParticleKind::vector) {
      factor = -factor;
    }
    if (modes[k] == Mode::extra_dimension) {
      integrand.kind = IntegrandKind::extra_dimension;
    }
    fermions += kind == ParticleKind::fermion ? 1 : 0;
    ghosts += kind == ParticleKind::ghost ? 1 : 0;
    if (kind != ParticleKind::fermion) {
      start = k;
    }
    offset = offset_after(diagram.junctions[k], offset);
  }
  // The trace starts at a boson, so that it does not cut an open fermion chain.
  LegSet passed = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const LegSet legs = diagrams_->junctions[diagram.junctions[(start + k) % count]].legs;
    if (externals_->is_odd(legs, passed)) {
      factor = -factor;
    }
    passed |= legs;
  }
  std::rotate(steps.begin(), steps.begin() + static_cast<std::ptrdiff_t>(start), steps.end());
  if (fermions == count || ghosts == count) {
    factor = factor / Number(fermions == count ? -2 : -1);
  }

  const auto product_of = [&](std::size_t first, std::size_t last) {
    Matrix result = *steps[first];
    for (std::size_t k = first + 1; k < last; ++k) {
      result = product(*steps[k], result);
    }
    return result;
  };
  const Matrix later = product_of(count / 2, count);
  Matrix earlier = count > 1 ? product_of(0, count / 2) : Matrix();
  for (std::size_t row = 0; count == 1 && row <= later.back().row(); ++row) {
    earlier.push_back(Entry::at(row, row, 0, Number(1)));
  }
  integrand.numerator = trace(later, earlier, factor, false);
  visit(integrand);
  if (fermions == count && count > 2) {
    integrand.kind = IntegrandKind::gamma5;
    integrand.numerator = {};
    // This trace is not cyclic. Bose symmetry asks for the mean over the vertices as its start.
    for (std::size_t k = 0; k < count; ++k) {
      std::rotate(steps.begin(), steps.begin() + 1, steps.end());
      integrand.numerator += trace(product_of(count / 2, count), product_of(0, count / 2),
                                   factor / Number(static_cast<int>(count)), true);
    }
    collect(integrand.numerator.terms);
    if (!vanishes(integrand.numerator)) {
      visit(integrand);
    }
  }
}

template <class Number>
void Integrands<Number>::for_each(const Diagram& diagram,
                                  const std::function<void(Integrand<Number>&)>& visit) {
  if (entries_known_ > most_entries_known) {
    vertices_.clear();
    steps_.clear();
    entries_known_ = 0;
  }
  const std::size_t count = diagram.junctions.size();
  std::vector<int> choices(count, 1);
  std::vector<Mode> extra(count, Mode::whole);
  bool has_vector = false;
  bool has_scalar = false;
  for (std::size_t k = 0; k < count; ++k) {
    const FlavourId line = diagrams_->junctions[diagram.junctions[k]].in;
    const ParticleKind kind = couplings_->model()[line].kind;
    has_scalar = has_scalar || loop_components(kind) == 1;
    if (kind == ParticleKind::vector) {
      if (couplings_->propagator(line).unitary) {
        throw Unsupported("a loop with the unitary propagator of " +
                          couplings_->model()[line].name + " is not supported");
      }
      has_vector = true;
      extra[k] = Mode::extra_dimension;
      choices[k] = vanishes(couplings_->propagator(line).longitudinal) ? 1 : 2;
    }
  }
  std::vector<int> choice(count);
  do {
    std::vector<Mode> modes;
    modes.reserve(count);
    for (const int digit : choice) {
      modes.push_back(digit == 0 ? Mode::whole : Mode::longitudinal);
    }
    visit_modes(diagram, modes, visit);
  } while (next_choice(choice, [&](std::size_t k) { return choices[k]; }));
  // A direction that no momentum has can only run through all bosons of the loop, or through none.
  if (has_vector && !has_scalar) {
    visit_modes(diagram, extra, visit);
  }
}

template class Integrands<ExactComplex>;
template class Integrands<Expr>;

} // namespace nlgf::amplitudes
