#include "formats/ufo/parameter_file.h"

#include "formats/error_at_name.h"
#include "formats/ufo/python.h"

namespace nlgf::ufo {
namespace {

constexpr std::string_view madgraph_parameters =
    "aewm1 mu_r g gf zero cmath complex complexi complexconjugate re im pi sqrt sin cos tan sec "
    "csc "
    "asin acos atan exp log abs bool float int min max locals parameter all_parameters";

std::string internal_parameter(const std::string& name, const std::string& formula, bool complex,
                               const std::string& tex) {
  return python_object(name, "Parameter",
                       {{"name", python_string(name)},
                        {"nature", "'internal'"},
                        {"type", complex ? "'complex'" : "'real'"},
                        {"value", python_string(formula)},
                        {"texname", python_string(tex)}});
}

} // namespace

ParameterFile::ParameterFile() : names(madgraph_parameters) {}

void ParameterFile::declare_external(const Input& input, const CardEntry& entry,
                                     const std::string& tex, const std::string& owner) {
  if (const auto [other, added] = inputs_.emplace(entry, input); !added) {
    throw ErrorAtName(owner.empty() ? other->second.name : owner,
                      other->second.name + " and " + input.name + " both stand at " + entry.block +
                          " " + joined_codes(entry.code, " ") + " in the parameter card",
                      "give one of them another block or entry");
  }
  externals_.emplace_back(entry, tex);
}

void ParameterFile::declare_internal(const std::string& name, const std::string& formula,
                                     bool complex, const std::string& tex) {
  internals_ += internal_parameter(name, formula, complex, tex);
}

std::string ParameterFile::define(const std::string& wanted, const std::string& formula,
                                  bool complex) {
  std::string name = names.take_long(wanted);
  declare_internal(name, formula, complex, name);
  return name;
}

std::string ParameterFile::require(const std::string& wanted, const std::string& margin) {
  // The value is 2 because a restriction replaces each parameter that equals 0 or 1 by a constant.
  const std::string x = define(wanted + "_margin", margin, false);
  return " + 0./" + define(wanted, "2. + 0./(" + x + " + " + python_modulus(x, false) + ")", false);
}

std::string ParameterFile::text() const {
  std::string text = "from .object_library import all_parameters, Parameter\n\n" +
                     internal_parameter("ZERO", "0.0", false, "0");
  for (const auto& [entry, tex] : externals_) {
    const Input& input = inputs_.at(entry);
    text += python_object(input.name, "Parameter",
                          {{"name", python_string(input.name)},
                           {"nature", "'external'"},
                           {"type", "'real'"},
                           {"value", python_number(input.value)},
                           {"texname", python_string(tex)},
                           {"lhablock", python_string(entry.block)},
                           {"lhacode", "[" + joined_codes(entry.code, ", ") + "]"}});
  }
  return text + internals_;
}

} // namespace nlgf::ufo
