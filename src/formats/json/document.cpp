#include "formats/json/document.h"

#include "base/limits.h"
#include "base/source.h"
#include "base/strings.h"

#include <nlohmann/json.hpp>

namespace nlgf::json {
namespace {

constexpr std::size_t most_entries = 1500000;

/// Hands out the bytes of a text, and tells the listener how far the parser has come.
struct WatchedIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  WatchedIterator& operator++() {
    *progress = at++;
    return *this;
  }
  friend bool operator==(const WatchedIterator& a, const WatchedIterator& b) {
    return a.at == b.at;
  }

  const char* at;
  const char** progress;
};

/// The listener that nlohmann::json::sax_parse wants.
class EntryBuilder {
public:
  EntryBuilder(std::shared_ptr<const Source> source, const char* begin)
      : progress(begin), begin_(begin), source_(std::move(source)) {}

  bool null() { return add(Entry::Kind::null) != nullptr; }
  bool boolean(bool value) { return add(Entry::Kind::flag, value ? 1 : 0) != nullptr; }
  bool number_integer(std::int64_t value) {
    return add(Entry::Kind::whole_number, value) != nullptr;
  }
  bool number_unsigned(std::uint64_t value) {
    return number_integer(static_cast<std::int64_t>(std::min<std::uint64_t>(value, INT64_MAX)));
  }
  bool number_float(double /*value*/, const std::string& /*text*/) {
    return add(Entry::Kind::other_number) != nullptr;
  }
  bool string(std::string& text) {
    add(Entry::Kind::text)->content = text;
    return true;
  }
  static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
  bool key(std::string& name) {
    key_ = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) { return open(Entry::Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Entry::Kind::array); }
  bool end_object() { return end_array(); }
  bool end_array() {
    open_.pop_back();
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const std::exception& error) {
    const std::string_view message = error.what();
    const std::size_t dash = message.find(" - ");
    const std::string_view cause = message.substr(dash == std::string::npos ? 0 : dash + 3);
    throw Error(
        "this is not valid JSON: " +
            std::string(cause.substr(0, std::min(cause.find("; last read"), cause.find(" '1")))),
        here());
  }

  Entry root;
  const char* progress;

private:
  [[nodiscard]] Place here() const {
    return {source_, static_cast<std::size_t>(progress - begin_)};
  }

  Entry* add(Entry::Kind kind, std::int64_t integer = 0) {
    if (++entries_ > most_entries) {
      throw Error("more than " + std::to_string(most_entries) + " JSON values", here());
    }
    Entry& entry = open_.empty() ? root : open_.back()->children.emplace_back();
    entry.kind = kind;
    entry.integer = integer;
    entry.key = std::exchange(key_, {});
    entry.place = here();
    return &entry;
  }

  bool open(Entry::Kind kind) {
    if (open_.size() >= limits::nesting) {
      throw Error("this is nested more than " + std::to_string(limits::nesting) + " levels deep",
                  here());
    }
    open_.push_back(add(kind));
    return true;
  }

  const char* begin_;
  std::shared_ptr<const Source> source_;
  std::vector<Entry*> open_;
  std::string key_;
  std::size_t entries_ = 0;
};

/// `text` with plain spaces for the odd ones between values. All offsets stay as they are.
std::string with_plain_spaces(std::string text) {
  bool in_string = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (in_string) {
      in_string = text[k] != '"';
      k += text[k] == '\\' ? 1U : 0U;
    } else if (const Character c = character_at(text, k); c.code == ' ') {
      std::fill_n(&text[k], c.bytes, ' ');
    } else {
      in_string = c.code == '"';
    }
  }
  return text;
}

} // namespace

void Entry::fail(const std::string& message, const std::string& hint) const {
  throw Error(message, place, hint);
}

void Entry::expect(Kind wanted, const char* name) const {
  if (kind != wanted && kind != Kind::null) {
    fail(std::string("expected ") + name + (key.empty() ? "" : " as \"" + on_one_line(key) + "\""));
  }
}

bool Entry::flag() const {
  expect(Kind::flag, "true or false");
  return integer != 0;
}

int Entry::number(int lowest, int highest) const {
  expect(Kind::whole_number, "a whole number");
  if (integer < lowest || integer > highest) {
    fail("expected a number from " + std::to_string(lowest) + " to " + std::to_string(highest));
  }
  return static_cast<int>(integer);
}

const std::string& Entry::text() const {
  expect(Kind::text, "a string");
  return content;
}

const std::vector<Entry>& Entry::items() const {
  expect(Kind::array, "an array");
  return children;
}

const std::vector<Entry>& Entry::members() const {
  expect(Kind::object, "an object");
  return children;
}

const Entry& Entry::operator[](std::string_view name) const {
  static const Entry missing;
  for (const Entry& member : members()) {
    if (member.key == name) {
      member.read = true;
      return member;
    }
  }
  return missing;
}

void Entry::check_all_read() const {
  for (const Entry& child : children) {
    if (kind == Kind::object && !child.read) {
      child.fail("the member \"" + on_one_line(child.key) + "\" is unknown, or given twice");
    }
    child.check_all_read();
  }
}

Entry parse_document(const std::shared_ptr<const Source>& source) {
  const std::string text = with_plain_spaces(source->text);
  EntryBuilder builder(source, text.data());
  nlohmann::json::sax_parse(WatchedIterator{text.data(), &builder.progress},
                            WatchedIterator{text.data() + text.size(), &builder.progress},
                            &builder);
  return std::move(builder.root);
}

} // namespace nlgf::json
