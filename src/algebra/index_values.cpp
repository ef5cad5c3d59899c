#include "algebra/index_values.h"

#include "algebra/store.h"

#include <algorithm>

namespace nlgf {

bool next_index_values(std::span<const Index> labels, std::span<int> values) {
  for (std::size_t k = labels.size(); k-- > 0;) {
    if (++values[k] <= labels[k].range) {
      return true;
    }
    values[k] = 1;
  }
  return false;
}

std::size_t count_index_values(std::span<const Index> labels) {
  std::size_t count = 1;
  for (const Index index : labels) {
    count *= std::max<std::size_t>(index.range, 1);
    if (count > limits::terms) {
      throw Error("the indices of one term have more than " + std::to_string(limits::terms) +
                  " combinations of values");
    }
  }
  return count;
}

void for_each_entry(AtomId id, const std::function<void(AtomId)>& visit) {
  const std::span<const Index> free = store::labels_of(id);
  count_index_values(free);
  std::vector<int> values(free.size(), 1);
  do {
    Indices indices = atom(id).indices;
    for (Index& index : indices) {
      const auto position = static_cast<std::size_t>(std::ranges::find(free, index) - free.begin());
      if (!index.is_value()) {
        index = Index::value(values[position]);
      }
    }
    visit(store::with_indices(id, indices));
  } while (next_index_values(free, values));
}

std::optional<std::vector<int>> formal_values_for(const Expr& target, const Atom& asked) {
  const auto id = target.to_atom();
  if (!id || atom(*id).name != asked.name || atom(*id).indices.size() > asked.indices.size()) {
    return std::nullopt;
  }
  std::vector<int> values(2 * limits::indices_per_field, 1);
  for (std::size_t k = 0; k < atom(*id).indices.size(); ++k) {
    const Index index = atom(*id).indices[k];
    if (index.is_value() ? index != asked.indices[k] : asked.indices[k].id > index.range) {
      return std::nullopt;
    }
    if (!index.is_value()) {
      values.at(index.id) = asked.indices[k].id;
    }
  }
  return values;
}

} // namespace nlgf
