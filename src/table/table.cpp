#include "table/table.h"

#include "algebra/simplifier.h"
#include "table/components.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

namespace nlgf {
namespace {

constexpr auto appendix_types =
    std::to_array<std::string_view>({"VVVV", "VVV", "SSVV", "SVV", "SSV", "SSSS", "SSS", "FFV",
                                     "FFS", "UUV", "UUS", "UUVV", "UUSS"});
constexpr auto counterterm_types = std::to_array<std::string_view>({"VV", "SV", "SS", "UU", "FF"});

/// The types of the appendix, any other interaction, two legs, one leg.
std::pair<int, std::ptrdiff_t> rank_of_type(const std::string& type) {
  if (type.size() <= 2) {
    return {1, std::ranges::find(counterterm_types, type) - counterterm_types.begin()};
  }
  const auto* const known = std::ranges::find(appendix_types, type);
  return {0,
          known - appendix_types.begin() + (known == appendix_types.end() ? std::ssize(type) : 0)};
}

auto leg_rank(Field field, const Spectrum& spectrum) {
  return std::tuple(spectrum[field].kind, !field.anti, field.particle);
}

bool has_standard_leg_order(const Vertex& vertex, const Spectrum& spectrum) {
  return std::ranges::is_sorted(vertex.legs, {},
                                [&](Field leg) { return leg_rank(leg, spectrum); });
}

void add_to_coupling(Coupling& coupling, const Structure& structure, const Expr& coefficient) {
  const auto entry = coupling.try_emplace(structure).first;
  if ((entry->second += coefficient).is_zero()) {
    coupling.erase(entry);
  }
}

/// Structures are independent unless they hold all momenta, or are related by Dirac algebra.
bool may_cancel(const Coupling& coupling, std::size_t legs) {
  std::uint32_t momenta = 0;
  const auto note = [&](FourVector vector) {
    momenta |= vector.kind == FourVector::Kind::momentum ? 1U << vector.leg : 0U;
  };
  for (const auto& [structure, coefficient] : coupling) {
    if (!structure.is_elementary() || structure.only_chain().gammas.size() > 1) {
      return true;
    }
    for (const auto& [a, b] : structure.products) {
      note(a);
      note(b);
    }
    std::ranges::for_each(structure.only_chain().gammas, note);
  }
  return momenta + 1 == 1U << legs;
}

} // namespace

void Vertex::add(std::size_t order, const Structure& structure, const Expr& coefficient) {
  orders.resize(std::max(orders.size(), order + 1));
  add_to_coupling(orders[order], structure, coefficient);
}

const Coupling& Vertex::order(std::size_t order) const {
  static const Coupling zero;
  return order < orders.size() ? orders[order] : zero;
}

bool Vertex::is_zero() const {
  return std::ranges::all_of(orders, [](const Coupling& coupling) { return coupling.empty(); });
}

Vertex permuted(const Vertex& vertex, const std::vector<std::size_t>& old_position,
                const Spectrum& spectrum) {
  if (std::ranges::is_sorted(old_position)) {
    return vertex;
  }
  Vertex result;
  std::vector<std::size_t> new_position(old_position.size());
  std::vector<std::size_t> fermions;
  bool moves_indices = false;
  for (std::size_t k = 0; k < old_position.size(); ++k) {
    const Field leg = result.legs.emplace_back(vertex.legs[old_position[k]]);
    new_position[old_position[k]] = k;
    moves_indices = moves_indices || (old_position[k] != k && !spectrum[leg].indices.empty());
    if (spectrum[leg].kind == ParticleKind::fermion) {
      fermions.push_back(old_position[k]);
    }
  }
  // The place of each fermion among the fermions, by its old place among them.
  std::vector<std::size_t> new_number(fermions.size());
  std::iota(new_number.begin(), new_number.end(), 0);
  std::ranges::sort(new_number, {}, [&](std::size_t number) { return fermions[number]; });
  const auto move_index = [&](Index index) {
    return index.role == Index::Role::leg && index.position() < new_position.size()
               ? Index::leg(new_position[index.position()], index.slot(), index.range)
               : index;
  };
  for (const Coupling& coupling : vertex.orders) {
    Coupling& moved = result.orders.emplace_back();
    for (const auto& [structure, coefficient] : coupling) {
      Structure renamed = with_legs_renamed(structure, new_position);
      const int sign = renumber_fermions(renamed, new_number);
      Expr value = moves_indices ? relabel(coefficient, move_index) : coefficient;
      moved.emplace(std::move(renamed), sign < 0 ? -value : std::move(value));
    }
  }
  return result;
}

Vertex with_standard_leg_order(const Vertex& vertex, const Spectrum& spectrum) {
  std::vector<std::size_t> order(vertex.legs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(
      order, {}, [&](std::size_t k) { return std::pair(leg_rank(vertex.legs[k], spectrum), k); });
  return permuted(vertex, order, spectrum);
}

Coupling without_momentum(const Coupling& coupling, std::size_t eliminated, std::size_t legs) {
  Coupling result;
  for (const auto& [structure, coefficient] : coupling) {
    for (const auto& [term, count] : without_momentum(structure, eliminated, legs)) {
      add_to_coupling(result, term, count == 1 ? coefficient : coefficient * count);
    }
  }
  return result;
}

std::string vertex_type(const Vertex& vertex, const Spectrum& spectrum) {
  std::string type;
  for (const ParticleKind kind :
       {ParticleKind::fermion, ParticleKind::ghost, ParticleKind::scalar, ParticleKind::vector}) {
    for (const Field leg : vertex.legs) {
      if (spectrum[leg].kind == kind) {
        type += kind_letter(kind);
      }
    }
  }
  return type;
}

const Vertex* general_vertex(const VertexTable& table) {
  for (const Vertex& vertex : table.vertices) {
    for (const Coupling& coupling : vertex.orders) {
      if (!std::ranges::all_of(coupling, &Structure::is_elementary, &Coupling::value_type::first)) {
        return &vertex;
      }
    }
  }
  return nullptr;
}

std::string leg_names(const std::vector<Field>& legs, const Spectrum& spectrum) {
  std::string names;
  for (const Field leg : legs) {
    names += (names.empty() ? "" : " ") + spectrum.name(leg);
  }
  return names;
}

void simplify(Vertex& vertex, Simplifier& simplifier) {
  const std::size_t legs = vertex.legs.size();
  for (Coupling& coupling : vertex.orders) {
    for (auto& [structure, coefficient] : coupling) {
      coefficient = simplifier.simplify(coefficient);
    }
    std::erase_if(coupling, [](const auto& entry) { return entry.second.is_zero(); });
    if (may_cancel(coupling, legs) &&
        std::ranges::all_of(independent_coefficients(coupling, legs),
                            [&](const Expr& value) { return simplifier.is_zero(value); })) {
      coupling.clear();
    }
  }
  while (!vertex.orders.empty() && vertex.orders.back().empty()) {
    vertex.orders.pop_back();
  }
}

void sort_vertices(VertexTable& table) {
  using Key =
      std::tuple<std::pair<int, std::ptrdiff_t>, std::string, std::vector<Field>, std::size_t>;
  std::vector<Key> keys;
  keys.reserve(table.vertices.size());
  for (Vertex& vertex : table.vertices) {
    if (!has_standard_leg_order(vertex, table.spectrum)) {
      vertex = with_standard_leg_order(vertex, table.spectrum);
    }
    const std::string type = vertex_type(vertex, table.spectrum);
    keys.emplace_back(rank_of_type(type), type, vertex.legs, keys.size());
  }
  std::ranges::sort(keys);
  std::vector<Vertex> sorted;
  sorted.reserve(keys.size());
  for (const Key& key : keys) {
    sorted.push_back(std::move(table.vertices[std::get<3>(key)]));
  }
  table.vertices = std::move(sorted);
}

} // namespace nlgf
