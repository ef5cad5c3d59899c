#pragma once

#include "nlgf/formats/wolfram/evaluator.h"
#include "nlgf/formats/wolfram/reader.h"

namespace nlgf::wolfram {

/// Defines LoadModel, ReplaceCouplings and the other functions that FeynArts gives to model files.
/// `options` must outlive the evaluator.
void define_feynarts_functions(Evaluator& evaluator, const ModelFileOptions& options);

/// Runs a model file, with $Input set.
void run_file(Evaluator& evaluator, const std::shared_ptr<const Source>& source);

/// The entries of the list that is the value of `name`; none if it has no value.
std::span<const Value> list_named(Evaluator& evaluator, std::string_view name);

/// The same for a list that `source` must define.
std::span<const Value> required_list(Evaluator& evaluator, std::string_view name,
                                     const std::shared_ptr<const Source>& source);

/// Whether the variable `name` has the value True.
bool variable_is_true(Evaluator& evaluator, std::string_view name);

/// Whether `form` or a part of it is the symbol `name`.
bool contains_symbol(Value form, std::string_view name);

/// The kind that F, U, S or V stands for.
std::optional<ParticleKind> kind_of(Value head);

} // namespace nlgf::wolfram
