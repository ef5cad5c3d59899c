#pragma once

#include "formats/ufo/particles.h"

namespace nlgf::ufo {

/// What the cards of a model are made from.
struct CardSources {
  const VertexTable& table;
  const SpeciesTable& species;
  const CardInputs& inputs;
  const Poles& poles;
};

/// The inputs, with what showers look for: the masses and widths that the model computes, at
/// `point`, and the quantum numbers of new particles.
Card complete_card(const CardSources& model, const CardInputs& inputs, NumericPoint& point);

/// The name and text of the files that let MadGraph import the model as MODEL-no_b_mass and the
/// like.
std::vector<std::pair<std::string, std::string>> restriction_files(const CardSources& model,
                                                                   ParameterBook& book);

} // namespace nlgf::ufo
