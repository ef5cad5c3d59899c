#pragma once

#include "derive/constants.h"

namespace nlgf {

/// The bare fields as series in the renormalisation constants: sqrt(1 + dZ) x, with dZ/2 off the
/// diagonal, and (1 + dU) c for a ghost. Antighosts stay as they are.
class FieldRescaling {
public:
  /// Declares the constants of all fields.
  FieldRescaling(const Lagrangian& lagrangian, Scheme& scheme, Constants& constants);
  FieldRescaling(const FieldRescaling&) = delete;
  FieldRescaling& operator=(const FieldRescaling&) = delete;

  /// What each bare field has beyond the field itself, with its formal indices.
  [[nodiscard]] const std::map<Field, FieldPolynomial>& corrections() const { return corrections_; }
  FieldPolynomial bare(const FieldPolynomial& polynomial) {
    return to_bare_.substitute(polynomial);
  }
  /// A renormalised field in terms of the bare ones, which stand in it as the fields themselves.
  FieldPolynomial inverse(Field field);

private:
  using Block = Scheme::Rescaling;

  void rescale_bosons(const Block& block);
  void rescale_ghosts(Field to, Field from, const std::string& vector_constant);
  void rescale_fermion(const Block& block, Field to, Field from);
  /// Adds the terms in `from` to the bare field `to`. `prefix` holds the leading indices of `name`.
  void add_series(Field to, Field from, const std::string& name, const Indices& prefix,
                  bool flavours_mix, const std::function<FieldPolynomial(const Expr&)>& weight);
  /// Declares a constant with a flavour index for each of two fields, and gives it a condition.
  void declare(const std::string& name, Field to, Field from, const Indices& prefix, bool complex,
               const std::function<Expr(const Indices&)>& condition_for);

  const Lagrangian* lagrangian_;
  Constants* constants_;
  std::map<Field, FieldPolynomial> corrections_;
  FieldMap to_bare_;
};

} // namespace nlgf
