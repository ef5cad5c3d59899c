// The NLGF$ lists repeat some of what a file tells FeynArts and FormCalc, and must not hide an
// edit.
#include "algebra/index_values.h"
#include "algebra/simplifier.h"
#include "formats/feynarts/reader/amplitude_symbols.h"
#include "formats/feynarts/reader/parameter_reader.h"

#include <algorithm>

namespace nlgf::wolfram {
namespace {

bool contains_condition(const std::vector<Definition>& definitions) {
  bool found = false;
  for (const Definition& definition : definitions) {
    for_each_atom(definition.value,
                  [&](const Atom& part) { found = found || part.kind == AtomKind::condition; });
  }
  return found;
}

/// Whether other definitions give each entry of a derived parameter the value that it has.
bool define_alike(const ParameterTable& table, const Parameter& parameter,
                  const std::vector<Definition>& others) {
  if (others == parameter.definitions) {
    return true;
  }
  ParameterTable rival;
  rival.add(parameter).definitions = others;
  Simplifier simplifier(table);
  bool alike = true;
  for (const auto* definitions : {&parameter.definitions, &others}) {
    for (const Definition& definition : *definitions) {
      for_each_entry(intern({.name = parameter.name, .indices = definition.pattern}),
                     [&](AtomId id) {
                       const auto value = rival.definition_of(atom(id));
                       alike = alike && value && simplifier.is_zero(Expr(id) - *value);
                     });
    }
  }
  return alike;
}

} // namespace

/// FormCalc evaluates a RenConst and knows nothing of NLGF$Relations, so the RenConst holds.
void ParameterReader::prefer_written_constants(ParameterTable& table) {
  std::vector<std::string> differing;
  for (const Parameter& parameter : table.all()) {
    const auto written = written_constants_.find(parameter.name);
    const ParameterUse& use = coefficients_.uses.at(parameter.name);
    if (written != written_constants_.end()) {
      if (!define_alike(table, parameter, written->second)) {
        differing.push_back(parameter.name);
      }
    } else if (!stock_ && !constants_.empty() && !relations_[parameter.name].empty()) {
      const auto is_constant = [&](const std::string& name) { return constants_.contains(name); };
      if (std::ranges::any_of(parameter.definitions, [&](const Definition& definition) {
            return std::ranges::any_of(table.dependencies(definition.value), is_constant);
          })) {
        findings_.fault(heap_.place(relations_[parameter.name].all()[0].lhs->position),
                        "only NLGF$Relations defines " + to_text(use.head) +
                            ", and FormCalc needs a RenConst for it");
      }
    }
  }
  for (const std::string& name : differing) {
    Parameter& parameter = *table.find(name);
    parameter.definitions = written_constants_.at(name);
    parameter.order = order_of_constant(name, coefficients_.uses.at(name));
    if (parameter.definitions.empty() || contains_condition(parameter.definitions)) {
      parameter.role = ParameterRole::counterterm;
    }
    if (!stock_) {
      findings_.fault(heap_.place(constants_.at(name).all()[0].lhs->position),
                      "the RenConst of " + to_text(coefficients_.uses.at(name).head) +
                          " and its entry in NLGF$Relations disagree; FormCalc uses the RenConst");
    }
  }
}

void ParameterReader::check_diagonalised(const ParameterTable& table) {
  for (const Diagonalisation& problem : table.diagonalisations) {
    std::vector<Expr> targets = problem.mixings;
    targets.push_back(problem.mass);
    for (const Expr& target : targets) {
      const Atom& wanted = atom(target.to_atom().value());
      const Value head = coefficients_.uses.at(wanted.name).head;
      if (table.find(wanted.name)->role != ParameterRole::derived) {
        continue;
      }
      ParameterTable own;
      define(own.add({.name = wanted.name}), definitions_of(head), Origin::definition);
      for_each_entry(intern(wanted), [&](AtomId id) {
        if (own.definition_of(atom(id))) {
          const Value definition = first_definition(interpreter_, head);
          findings_.fault(heap_.place((definition != nullptr ? definition : head)->position),
                          "the file defines entries of " + to_text(head) +
                              ", which NLGF$Diagonalisations defines too");
        }
      });
    }
  }
}

} // namespace nlgf::wolfram
