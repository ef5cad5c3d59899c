#include "nlgf/formats/ufo/writer.h"

#include "nlgf/base/version.h"
#include "nlgf/formats/ufo/gauge.h"
#include "nlgf/formats/ufo/particles.h"
#include "nlgf/formats/ufo/python.h"
#include "nlgf/formats/ufo/support_files.h"
#include "nlgf/formats/ufo/vertices.h"
#include "nlgf/rules/transform.h"
#include "nlgf/syntax/source.h"

namespace nlgf {
namespace ufo {
namespace {

std::string package_file(const VertexTable& table) {
  return "from . import object_library, function_library, parameters, propagators, particles\n"
         "from . import couplings, coupling_orders, lorentz, vertices\n"
         "from .object_library import (all_couplings, all_functions, all_lorentz, all_orders,\n"
         "                             all_parameters, all_particles, all_propagators,\n"
         "                             all_vertices)\n\n"
         "title = " +
         python_string(table.title.empty() ? table.name : table.title) +
         "\n\n# 0 is the unitary gauge, 1 the gauge of the model file.\ngauge = " +
         (allows_unitary_gauge(table) ? "[0, 1]\n" : "[1]\n");
}

} // namespace
} // namespace ufo

UfoFiles write_ufo(const VertexTable& given, bool xi_in_card, const VertexTable* before_set) {
  VertexTable table = given;
  std::string fixed;
  if (!xi_in_card) {
    const std::map<std::string, Expr> xis = ufo::default_xis(given);
    set_parameters(table, xis);
    for (const auto& [name, value] : xis) {
      fixed += "# " + ascii_name(name) + " = " + ascii_name(to_string(value)) +
               " is built in; --xi-in-card lets it vary.\n";
    }
  }
  ParameterTable numbered = (before_set != nullptr ? *before_set : given).parameters;
  if (!xi_in_card) {
    for (const auto& [name, value] :
         ufo::default_xis(before_set != nullptr ? *before_set : given)) {
      numbered.remove(name);
    }
  }
  UfoFiles result;
  const ufo::SpeciesTable species = ufo::list_species(table, result.notes);
  ufo::ParameterBook book(table.parameters, numbered, result.notes);
  const std::string strong = ufo::strong_coupling(table, species);
  book.use_standard_input(ufo::electric_coupling(table, species), false);
  book.use_standard_input(strong, true);
  const ufo::ParticleFiles particles = ufo::write_particles(table, species, book);
  const ufo::VertexFiles vertices = ufo::write_vertices(table, species, strong, book);
  book.finish();
  result.files = ufo::support_files();
  result.files.insert(result.files.end(), {{"__init__.py", ufo::package_file(given)},
                                           {"parameters.py", book.parameters_file()},
                                           {"particles.py", particles.particles},
                                           {"propagators.py", particles.propagators},
                                           {"vertices.py", vertices.vertices},
                                           {"couplings.py", vertices.couplings},
                                           {"lorentz.py", vertices.lorentz},
                                           {"coupling_orders.py", vertices.orders},
                                           {"param_card.dat", fixed + book.card()}});
  for (auto& [name, text] : result.files) {
    text.erase(text.find_last_not_of('\n') + 1);
    text = "# " + std::string(generated_mark) + " " + std::string(version()) + ".\n" + text + "\n";
  }
  return result;
}

} // namespace nlgf
