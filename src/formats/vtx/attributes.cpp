#include "formats/vtx/attributes.h"

#include "language/attributes.h"

#include <algorithm>

namespace nlgf::vtx_syntax {

const Node& required(const std::optional<Node>& part, const Place& place, const std::string& what) {
  if (!part) {
    throw Error("expected " + what, place);
  }
  return *part;
}

std::string text_of(const Node& node) {
  if (node.kind != Node::Kind::string && !node.is_plain_name()) {
    throw Error("expected a name or a \"text\"", node.place);
  }
  return node.text;
}

std::span<const Node> entries_of(const Node& node) {
  return node.kind == Node::Kind::tuple ? std::span(node.children) : std::span(&node, 1);
}

bool AskedAttributes::flag(const std::string& key) {
  const Attribute* found = find(key);
  if (found != nullptr && found->value) {
    throw Error("'" + key + "' takes no value", found->value->place);
  }
  return found != nullptr;
}

const Node* AskedAttributes::value(const std::string& key) {
  const Attribute* found = find(key);
  return found == nullptr ? nullptr
                          : &required(found->value, found->place, "a value after '" + key + "'");
}

std::span<const Node> AskedAttributes::list(const std::string& key) {
  const Node* node = value(key);
  return node == nullptr ? std::span<const Node>() : entries_of(*node);
}

std::string AskedAttributes::text(const std::string& key) {
  const Node* node = value(key);
  return node == nullptr ? "" : text_of(*node);
}

int AskedAttributes::number(const std::string& key, int highest) {
  const Node* node = value(key);
  return node == nullptr ? 0 : integer_in(*node, 0, highest);
}

std::optional<std::size_t> AskedAttributes::choice(std::span<const std::string_view> words) {
  std::optional<std::size_t> chosen;
  for (std::size_t k = 0; k < words.size(); ++k) {
    if (flag(std::string(words[k]))) {
      chosen = k;
    }
  }
  return chosen;
}

void AskedAttributes::finish() const {
  for (const Attribute& attribute : statement_.attributes) {
    if (std::ranges::count(asked_, attribute.key) == 0) {
      throw Error("unknown attribute '" + attribute.key + "'", attribute.place,
                  did_you_mean(attribute.key, asked_));
    }
  }
}

const Attribute* AskedAttributes::find(const std::string& key) {
  asked_.push_back(key);
  const Attribute* found = nullptr;
  for (const Attribute& attribute : statement_.attributes) {
    if (attribute.key == key && found != nullptr) {
      throw Error("'" + key + "' is given twice", attribute.place);
    }
    if (attribute.key == key) {
      found = &attribute;
    }
  }
  return found;
}

} // namespace nlgf::vtx_syntax
