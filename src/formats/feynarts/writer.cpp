#include "nlgf/formats/feynarts/writer.h"

#include "nlgf/base/version.h"
#include "nlgf/formats/feynarts/notation.h"
#include "nlgf/formats/feynarts/sections.h"

namespace nlgf {
namespace {

std::string heading(const std::string& role) {
  return feynarts::comment(std::string(generated_mark) + ": change the model, not this file.") +
         "\n" + feynarts::comment(role) + "\n\n";
}

std::string basis_text(GenericBasis basis, FeynArtsDialect dialect) {
  if (dialect == FeynArtsDialect::version_3_2) {
    return "the conventions of FeynArts 3.2 and arXiv:0710.1999";
  }
  return basis == GenericBasis::lorentz       ? "the kinematic vectors of FeynArts' Lorentz.gen"
         : basis == GenericBasis::lorentz_bgf ? "the kinematic vectors of FeynArts' Lorentzbgf.gen"
                                              : "kinematic vectors of its own";
}

} // namespace

FeynArtsFiles write_feynarts(const VertexTable& table, const FeynArtsOptions& options) {
  using namespace feynarts;
  const Names names(table);
  const Projection projection = project(table, names, options.dialect);
  const std::string basis = basis_text(projection.basis, options.dialect);
  std::string classes = heading("A classes model file for FeynArts, with " + basis + ".");
  classes += table.title.empty() ? "" : comment(table.title) + "\n\n";
  classes += switch_section(table, names, options.switches_on);
  classes += classes_section(table, names);
  classes += parameter_section(table, names);
  classes += coupling_section(table, names, projection, options.dialect);
  classes += restriction_section(table, names);
  classes += constant_section(table, names);
  classes += annotation_section(table, names);
  classes.pop_back();
  return {std::move(classes),
          heading("A generic model file for FeynArts, with " + basis + ".") +
              generic_section(projection, options.dialect),
          projection.basis};
}

} // namespace nlgf
