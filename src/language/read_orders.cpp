// The `order` statement, and the attribute of that name.

#include "language/read_orders.h"

#include <algorithm>

namespace nlgf {
namespace {

std::optional<int> highest_power(const Declaration& declaration, const ModelReader& reader) {
  expect_no_value(declaration);
  name_in(declaration.head());
  const Node* written = Attributes(declaration, {"max"}).value("max");
  const std::optional<int> own = written != nullptr
                                     ? std::optional(integer_in(*written, 0, limits::series_order))
                                     : std::nullopt;
  const auto chosen = reader.options.orders.find(declaration.name);
  return chosen != reader.options.orders.end() ? chosen->second : own;
}

std::vector<std::string> order_names(const ModelFile& file) {
  std::vector<std::string> names;
  for (const Declaration* declaration : file.all({"order"})) {
    names.push_back(declaration->name);
  }
  return names;
}

} // namespace

void check_orders(const ModelReader& reader) {
  const Declaration* series = nullptr;
  for (const Declaration* declaration : reader.file.all({"order"})) {
    if (declaration->name == "QCD" || declaration->name == "QED") {
      throw Error("the orders QCD and QED are counted by the program", declaration->head().place);
    }
    if (highest_power(*declaration, reader) && std::exchange(series, declaration) != nullptr) {
      throw Unsupported("only one order can have a highest power", declaration->head().place,
                        "let parameters count twice with { order NP^2 }");
    }
  }
  const std::vector<std::string> names = order_names(reader.file);
  for (const auto& [name, power] : reader.options.orders) {
    if (std::ranges::count(names, name) == 0) {
      throw Error("--order: the model has no order '" + name + "'", {}, did_you_mean(name, names));
    }
  }
}

NamedOrder order_in(const Node& node, const ModelReader& reader) {
  const bool is_power = node.kind == Node::Kind::power;
  const Node& name = is_power ? node.children.front() : node;
  for (const Declaration* declaration : reader.file.all({"order"})) {
    if (declaration->name == name_in(name)) {
      return {name.text, is_power ? integer_in(node.children.back(), 1, limits::series_order) : 1,
              highest_power(*declaration, reader)};
    }
  }
  const std::string guess = did_you_mean(name_in(name), order_names(reader.file));
  throw Error("unknown order '" + name.text + "'", name.place,
              guess.empty() ? "declare it: order " + name.text + " { max 1 }" : guess);
}

} // namespace nlgf
