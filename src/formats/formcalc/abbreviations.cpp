// The symbols that the rules in ModelSpecific.m of FormCalc 9.10 bring into an amplitude.
#include "formats/formcalc/variables.h"

#include <algorithm>
#include <array>

namespace nlgf::formcalc {
namespace {

/// FormCalc writes x2 for the square of these.
constexpr auto squared = std::to_array<const char*>(
    {"Alfa", "Alfas",  "SW",         "CW",      "MZ",      "MW",      "MH",     "ME",
     "MM",   "ML",     "MU",         "MC",      "MT",      "MD",      "MS",     "MB",
     "Mf",   "SA",     "CA",         "TB",      "SB",      "CB",      "CBA",    "SBA",
     "MGl",  "MSf",    "MASf",       "MCha",    "MNeu",    "Mh0",     "MHH",    "MA0",
     "MHp",  "MHiggs", "MHiggstree", "Mh0tree", "MHHtree", "MA0tree", "MHptree"});

/// FormCalc writes xC for the conjugate of these.
constexpr auto conjugated =
    std::to_array<const char*>({"CKM", "USf", "UASf", "UCha", "VCha", "ZNeu", "UHiggs", "ZHiggs",
                                "Af", "MUE", "Mino3", "SqrtEGl"});

/// Mf(2,g), Mf(3,g) and Mf(4,g) stand for these lists, and each of their entries has a name.
struct MassList {
  const char* list;
  std::array<const char*, 3> members;
};

constexpr auto mass_lists = std::to_array<MassList>(
    {{"MLE", {"ME", "MM", "ML"}}, {"MQU", {"MU", "MC", "MT"}}, {"MQD", {"MD", "MS", "MB"}}});

using Relation = std::function<Expr(const Expr&, const Expr&)>;

/// Adds `name` = relation(first, second) if the model has these two, without indices.
void relate(Variables& variables, const char* name, const char* first, const char* second,
            const Relation& relation) {
  const Variable* a = variables.with_symbol(first);
  const Variable* b = variables.with_symbol(second);
  if (a != nullptr && b != nullptr && a->bounds.empty() && b->bounds.empty()) {
    variables.abbreviate({.symbol = name, .complex = a->complex || b->complex},
                         {{{}, relation(symbol(a->parameter), symbol(b->parameter))}});
  }
}

/// Adds a variable of the shape of `base`, if the model has that.
void add_entrywise(Variables& variables, const std::string& base, const char* suffix,
                   const std::function<Expr(const Expr&)>& value) {
  const Variable* found = variables.with_symbol(base);
  if (found == nullptr || found->split > 0) {
    return;
  }
  Variable variable = *found;
  variable.symbol += suffix;
  std::vector<Definition> definitions;
  for (const Indices& indices : variable.all_indices()) {
    definitions.push_back({indices, value(symbol(variable.parameter, indices))});
  }
  variables.abbreviate(std::move(variable), std::move(definitions));
}

void add_fermion_masses(Variables& variables) {
  Variable all{.symbol = "Mf", .bounds = {{1, 4}, {1, 1}}};
  std::vector<Definition> definitions;
  int type = 1;
  for (const MassList& masses : mass_lists) {
    ++type;
    const Variable* found = variables.with_symbol(masses.list);
    if (found == nullptr || found->bounds.size() != 1) {
      continue;
    }
    const Variable list = *found;
    all.complex = all.complex || list.complex;
    all.bounds[1].second = std::max(all.bounds[1].second, list.bounds[0].second);
    for (int generation = 1; generation <= list.bounds[0].second; ++generation) {
      const Expr mass = symbol(list.parameter, {Index::value(generation)});
      definitions.push_back({{Index::value(type), Index::value(generation)}, mass});
      if (generation <= std::ssize(masses.members)) {
        variables.abbreviate({.symbol = masses.members.at(static_cast<std::size_t>(generation - 1)),
                              .complex = list.complex},
                             {{{}, mass}});
      }
    }
  }
  if (!definitions.empty()) {
    variables.abbreviate(std::move(all), std::move(definitions));
  }
}

} // namespace

void add_abbreviations(Variables& variables) {
  const Relation product = [](const Expr& a, const Expr& b) { return a * b; };
  const Relation strength = [](const Expr& g, const Expr&) { return g * g / (4 * symbol("Pi")); };
  const Relation double_sine = [](const Expr& s, const Expr& c) { return 2 * s * c; };
  const Relation double_cosine = [](const Expr& s, const Expr& c) { return c * c - s * s; };
  const Relation complement = [](const Expr& square, const Expr&) { return 1 - square; };
  relate(variables, "Alfa", "EL", "EL", strength);
  relate(variables, "Alfas", "GS", "GS", strength);
  add_fermion_masses(variables);
  relate(variables, "SB", "CB", "TB", product);
  relate(variables, "TB", "SB", "CB", [](const Expr& s, const Expr& c) { return s / c; });
  relate(variables, "CB", "SB", "TB", [](const Expr& s, const Expr& t) { return s / t; });
  relate(variables, "S2B", "SB", "CB", double_sine);
  relate(variables, "C2B", "SB", "CB", double_cosine);
  relate(variables, "S2A", "SA", "CA", double_sine);
  relate(variables, "C2A", "SA", "CA", double_cosine);
  relate(variables, "Mino3", "SqrtEGl", "MGl",
         [](const Expr& root, const Expr& mass) { return root * root * mass; });
  for (const char* base : squared) {
    add_entrywise(variables, base, "2", [](const Expr& x) { return x * x; });
  }
  for (const auto& [sine, cosine] : {std::pair("SW2", "CW2"), std::pair("SB2", "CB2")}) {
    relate(variables, sine, cosine, cosine, complement);
    relate(variables, cosine, sine, sine, complement);
  }
  for (const char* base : conjugated) {
    add_entrywise(variables, base, "C",
                  [&](const Expr& x) { return variables.parameters().conjugate(x); });
  }
}

} // namespace nlgf::formcalc
