#pragma once

#include "base/id_table.h"
#include "language/parser.h"

#include <deque>
#include <map>
#include <set>

namespace nlgf {

/// A statement that holds, followed by those that add to it with `+=`.
struct Declaration {
  std::string name;
  std::vector<Statement> parts;
  /// The head of the declaration that this one replaced, if any.
  Place replaced;
  /// Whether that one stands above the `include` through which this one came.
  bool replaced_from_below = false;

  [[nodiscard]] const Statement& statement() const { return parts.front(); }
  [[nodiscard]] const std::string& keyword() const { return parts.front().keyword; }
  /// Both throw if the statement lacks that part.
  [[nodiscard]] const Node& head() const;
  [[nodiscard]] const Node& value() const;
};

/// The statements of a .lag file and of all that it includes, less those that were replaced.
class ModelFile {
public:
  ModelFile(const std::shared_ptr<const Source>& source,
            const std::vector<std::string>& include_directories);
  ModelFile(const ModelFile&) = delete;
  ModelFile& operator=(const ModelFile&) = delete;

  /// In the order of the file; a replacement stands where the original did.
  [[nodiscard]] std::vector<const Declaration*>
  all(std::initializer_list<std::string_view> keywords) const;
  /// The parameter, `let`, particle, group, multiplet or constant of this name.
  [[nodiscard]] const Declaration* find(std::string_view name) const;
  /// Whether `find` would have found it before a `drop`, and does not now.
  [[nodiscard]] bool was_dropped(std::string_view name) const {
    return position_of({"", name}) && find(name) == nullptr;
  }
  /// Sorted.
  [[nodiscard]] std::vector<std::string> names() const;
  /// That of the particle which a `mix` puts in the place of the field, or else its own.
  [[nodiscard]] std::string particle_name(const std::string& field) const;
  /// The scalar of each group that has a Stueckelberg mass.
  [[nodiscard]] const std::map<std::string, std::string>& stueckelberg_scalars() const {
    return stueckelberg_scalars_;
  }
  [[nodiscard]] const Place& start() const { return start_; }
  /// One for each declaration that replaced another which its file did not include.
  [[nodiscard]] const std::vector<Warning>& warnings() const { return warnings_; }

private:
  /// The name space, and the name.
  using Key = std::pair<std::string_view, std::string_view>;
  struct Entry {
    std::string space;
    std::string name;
    /// Null once it is dropped.
    Declaration* declaration = nullptr;
  };

  /// A file that was read, or is being read.
  struct File {
    std::shared_ptr<const Source> source;
    std::string identity;
    /// All that it has included so far, directly or not.
    std::set<const Source*> included;
    bool has_terms = false;
  };

  [[nodiscard]] static std::vector<Key> keys_of(const Statement& statement);
  [[nodiscard]] std::optional<std::uint32_t> position_of(Key key) const;
  [[nodiscard]] Declaration* declared_as(Key key) const;
  void enter(Key key, Declaration* declaration);

  const File& read(const std::shared_ptr<const Source>& source);
  void include(const Statement& statement);
  void declare(Statement statement);
  void warn_if_unseen(const Statement& statement, const Declaration& replaced);
  void drop(const Statement& statement);
  void remove(Declaration* declaration);
  void declare_stueckelberg_scalars();
  /// Afterwards a field and the particle in its place have one declaration: the particle's.
  void name_mixed_particles();
  void put_particle_in_place(const Node& field, const Node& particle);

  std::vector<std::string> include_directories_;
  std::deque<File> files_;
  std::vector<File*> open_files_;
  std::vector<Warning> warnings_;
  std::deque<Declaration> declarations_;
  std::vector<Entry> entries_;
  IdTable positions_;
  Place start_;
  std::map<std::string, std::string> renamed_;
  std::map<std::string, std::string> stueckelberg_scalars_;
};

/// Throws if the statement has none.
const Node& value_of(const Statement& statement);

/// The names that the head `x` or `x/y` of a particle declares, each with its indices.
std::vector<const Node*> particle_names(const Node& head);

/// Each field of a `mix`, with the particle in its place.
std::vector<std::pair<const Node*, const Node*>> places_of_mix(const Declaration& declaration);

/// The members of a tuple; anything else counts as its only member.
std::vector<const Node*> members_of(const Node& node);

} // namespace nlgf
