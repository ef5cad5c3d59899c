#include "algebra/store.h"

#include "base/hash.h"
#include "base/id_table.h"

#include <algorithm>
#include <memory>

namespace nlgf {
namespace {

using store::AtomRecord;
using store::Labels;
using store::MonomialRecord;
using store::Tables;
using store::tables;

const AtomRecord& record_of(AtomId id) { return *tables().atoms[store::number_of(id)]; }

void insert_uniquely(Labels& sorted, Index label) {
  const Index* place = sorted.end();
  while (place != sorted.begin() && label < place[-1]) {
    --place;
  }
  if (place == sorted.begin() || place[-1] != label) {
    sorted.insert(place, label);
  }
}

std::uint64_t sort_key_of(const Atom& atom) {
  auto key = static_cast<std::uint64_t>(atom.kind);
  for (std::size_t k = 0; k + 1 < sizeof(key); ++k) {
    key = key * 256 + (k < atom.name.size() ? static_cast<unsigned char>(atom.name[k]) : 0U);
  }
  return key;
}

std::uint32_t add_atom(const Atom& added, std::optional<AtomId> skeleton) {
  const auto id = static_cast<std::uint32_t>(tables().atoms.size());
  auto record = std::make_unique<AtomRecord>(AtomRecord{added, skeleton.value_or(AtomId{id})});
  record->sort_key = sort_key_of(added);
  record->special = added.kind != AtomKind::parameter && added.kind != AtomKind::condition;
  for (const Index index : added.indices) {
    if (!index.is_value()) {
      insert_uniquely(record->labels, index);
    }
    record->special |= index.role == Index::Role::summed;
  }
  for (const Term& term : added.argument.terms()) {
    for (const Index index : labels(term.monomial)) {
      if (index.role != Index::Role::summed) {
        insert_uniquely(record->labels, index);
      }
    }
  }
  tables().atoms.push_back(std::move(record));
  return id;
}

std::strong_ordering compare_arguments(const Expr& a, const Expr& b) {
  const auto compare = [](const Term& x, const Term& y) {
    const auto order = compare_monomials(x.monomial, y.monomial);
    return order != 0 ? order : x.coefficient <=> y.coefficient;
  };
  const Terms left = terms_by_content(a);
  const Terms right = terms_by_content(b);
  return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(),
                                                right.end(), compare);
}

} // namespace

const Atom& atom(AtomId id) { return record_of(id).atom; }

AtomId intern(const Atom& atom) {
  std::uint64_t hash = hash_name(atom.name) + atom.argument.hash() +
                       static_cast<std::uint64_t>(atom.number) * 16 +
                       static_cast<std::uint64_t>(atom.kind) * 2 + (atom.conjugated ? 1 : 0);
  for (const std::string& particle : atom.particles) {
    hash = hash_text(hash, particle);
  }
  const AtomId skeleton{tables().skeleton_ids.find_or_add(
      hash,
      [&](std::uint32_t id) {
        const Atom& known = record_of(AtomId{id}).atom;
        return known.kind == atom.kind && known.name == atom.name &&
               known.conjugated == atom.conjugated && known.number == atom.number &&
               known.argument == atom.argument && known.particles == atom.particles &&
               known.tensor == atom.tensor;
      },
      [&] {
        Atom bare = atom;
        bare.indices.clear();
        return add_atom(bare, std::nullopt);
      })};
  return store::with_indices(skeleton, atom.indices);
}

std::span<const Power> powers(MonomialId monomial) {
  const MonomialRecord& record = tables().monomials[store::number_of(monomial)];
  return {record.powers, record.power_count};
}

int exponent_of(MonomialId monomial, AtomId id) {
  const std::span<const Power> factors = powers(monomial);
  const auto found = std::ranges::find(factors, id, &Power::atom);
  return found == factors.end() ? 0 : found->exponent;
}

std::span<const Index> labels(MonomialId monomial) {
  const MonomialRecord& record = tables().monomials[store::number_of(monomial)];
  return {record.labels, record.label_count};
}

std::strong_ordering compare_atoms(AtomId a, AtomId b) {
  if (record_of(a).sort_key != record_of(b).sort_key) {
    return record_of(a).sort_key <=> record_of(b).sort_key;
  }
  const Atom& x = atom(a);
  const Atom& y = atom(b);
  if (record_of(a).skeleton == record_of(b).skeleton) {
    return x.indices <=> y.indices;
  }
  const auto order = std::tie(x.kind, x.tensor, x.name, x.number, x.particles, x.conjugated) <=>
                     std::tie(y.kind, y.tensor, y.name, y.number, y.particles, y.conjugated);
  return order != 0 ? order : compare_arguments(x.argument, y.argument);
}

std::strong_ordering compare_monomials(MonomialId a, MonomialId b) {
  if (a == b) {
    return std::strong_ordering::equal;
  }
  const Powers left = store::in_content_order(a);
  const Powers right = store::in_content_order(b);
  return std::lexicographical_compare_three_way(
      left.begin(), left.end(), right.begin(), right.end(), [](Power x, Power y) {
        const auto order = compare_atoms(x.atom, y.atom);
        return order != 0 ? order : x.exponent <=> y.exponent;
      });
}

Terms terms_by_content(const Expr& expr) {
  Terms terms = expr.terms();
  std::sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) {
    return compare_monomials(a.monomial, b.monomial) < 0;
  });
  return terms;
}

AtomId store::with_indices(AtomId id, const Indices& indices) {
  const AtomId skeleton = record_of(id).skeleton;
  if (indices.empty()) {
    return skeleton;
  }
  std::uint64_t hash = number_of(skeleton);
  for (const Index index : indices) {
    hash = hash * 0x9e3779b97f4a7c15ULL + index.bits();
  }
  return AtomId{tables().indexed_ids.find_or_add(
      hash_combine(hash, 0),
      [&](std::uint32_t known) {
        const AtomRecord& record = record_of(AtomId{known});
        return record.skeleton == skeleton && record.atom.indices == indices;
      },
      [&] {
        Atom indexed = atom(skeleton);
        indexed.indices = indices;
        return add_atom(indexed, skeleton);
      })};
}

std::span<const Index> store::labels_of(AtomId id) { return record_of(id).labels; }

bool store::is_special(AtomId id) { return record_of(id).special; }

Powers store::in_content_order(MonomialId monomial) {
  Powers sorted(powers(monomial).begin(), powers(monomial).end());
  std::sort(sorted.begin(), sorted.end(),
            [](Power a, Power b) { return compare_atoms(a.atom, b.atom) < 0; });
  return sorted;
}

int store::summed_count(MonomialId monomial) {
  return tables().monomials[number_of(monomial)].summed_count;
}

std::pair<MonomialId, MonomialId> store::split_at_labels(MonomialId monomial) {
  if (!has_labels(monomial)) {
    return {monomial, MonomialId::one};
  }
  if (tables().monomials[number_of(monomial)].indexed == MonomialId::one) {
    std::array<Powers, 2> parts;
    for (const Power power : powers(monomial)) {
      parts[labels_of(power.atom).empty() ? 0 : 1].push_back(power);
    }
    const std::pair split(monomial_of(parts[0]), monomial_of(parts[1]));
    MonomialRecord& record = tables().monomials[number_of(monomial)];
    std::tie(record.plain, record.indexed) = split;
  }
  const MonomialRecord& record = tables().monomials[number_of(monomial)];
  return {record.plain, record.indexed};
}

MonomialId store::monomial_of(std::span<const Power> factors) {
  if (factors.empty()) {
    return MonomialId::one;
  }
  std::uint64_t hash = 0;
  for (const Power power : factors) {
    hash = hash * 0x9e3779b97f4a7c15ULL + (number_of(power.atom) << 16U) +
           static_cast<std::uint16_t>(power.exponent);
  }
  Tables& all = tables();
  return MonomialId{all.monomial_ids.find_or_add(
      hash_combine(hash, 0),
      [&](std::uint32_t known) { return std::ranges::equal(powers(MonomialId{known}), factors); },
      [&] {
        if (factors.size() > limits::factors || all.monomials.size() > limits::monomials) {
          throw TooLarge("the expressions grow too large");
        }
        Labels found;
        for (const Power power : factors) {
          for (const Index label : record_of(power.atom).labels) {
            insert_uniquely(found, label);
          }
        }
        const auto summed = std::ranges::count(found, Index::Role::summed, &Index::role);
        all.monomials.push_back(
            {all.keep(factors), all.keep<Index>(found), static_cast<std::uint16_t>(factors.size()),
             static_cast<std::uint16_t>(found.size()), static_cast<std::uint16_t>(summed)});
        return static_cast<std::uint32_t>(2 * (all.monomials.size() - 1) + (found.empty() ? 0 : 1));
      })};
}

MonomialId store::monomial_of(AtomId id) {
  MonomialId& known = tables().atoms[number_of(id)]->monomial;
  const Power power{id, 1};
  return known != MonomialId::one ? known : known = monomial_of({&power, 1});
}

} // namespace nlgf
