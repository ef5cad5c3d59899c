#pragma once

#include "nlgf/expand/constants.h"

namespace nlgf {

/// The bare fields as series in the renormalisation constants: sqrt(1 + dZ) x, with dZ/2 off the
/// diagonal, and (1 + dU) c for a ghost. Antighosts stay as they are.
class FieldRescaling {
public:
  /// Reads the `rescale` statements, and declares the constants of all fields.
  FieldRescaling(Theory& theory, Constants& constants);
  FieldRescaling(const FieldRescaling&) = delete;
  FieldRescaling& operator=(const FieldRescaling&) = delete;

  FieldPolynomial bare(const FieldPolynomial& polynomial) {
    return to_bare_.substitute(polynomial);
  }
  /// A renormalised field in terms of the bare ones, which stand in it as the fields themselves.
  FieldPolynomial inverse(Field field);

private:
  /// Fields that mix, and the name or the start of the names of their constants.
  struct Block {
    std::vector<Field> fields;
    std::string name;
    bool flavours_mix = false;
  };

  [[nodiscard]] Block read_block(const Declaration& declaration) const;
  void rescale_bosons(const Block& block);
  void rescale_ghosts(Field to, Field from, const std::string& vector_constant);
  void rescale_fermion(const Block& block);
  /// Adds the terms in `from` to the bare field `to`. `prefix` holds the leading indices of `name`.
  void add_series(Field to, Field from, const std::string& name, const Indices& prefix,
                  bool flavours_mix, const std::function<FieldPolynomial(const Expr&)>& weight);
  /// Declares a constant with a flavour index for each of two fields, and gives it a condition.
  void declare(const std::string& name, Field to, Field from, const Indices& prefix, bool complex,
               const std::function<Expr(const Indices&)>& condition_for);

  Theory* theory_;
  Constants* constants_;
  /// What each bare field has beyond the field itself.
  std::map<Field, FieldPolynomial> corrections_;
  FieldMap to_bare_;
};

} // namespace nlgf
