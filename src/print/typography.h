#pragma once

#include "algebra/formula.h"
#include "table/table.h"

namespace nlgf {

/// A Lorentz index in print: number 0 is mu, 1 is nu, and so on.
struct LorentzIndex {
  std::size_t number = 0;
  bool upper = true;
};

/// What is written around the name of a field.
struct FieldMarks {
  std::optional<LorentzIndex> lorentz;
  Indices indices;
};

/// Prints fields and Lorentz tensors as well as formulas. As it stands it writes plain text in the
/// manner of the model language. The tables must outlive it.
class Typography : public Notation {
public:
  Typography(const ParameterTable& parameters, const Spectrum& spectrum)
      : parameters_(&parameters), spectrum_(&spectrum) {}
  explicit Typography(const VertexTable& table) : Typography(table.parameters, table.spectrum) {}

  [[nodiscard]] const ParameterTable& parameters() const { return *parameters_; }
  [[nodiscard]] const Spectrum& spectrum() const { return *spectrum_; }

  /// `factors` side by side; "1" if there are none.
  [[nodiscard]] virtual std::string times(const std::vector<std::string>& factors) const;
  /// The legs of a vertex, with space between them.
  [[nodiscard]] virtual std::string beside(const std::vector<std::string>& legs) const;
  [[nodiscard]] virtual std::string field(Field field, const FieldMarks& marks) const;
  /// A fermion field in a bilinear, as `MonomialOf` has it.
  [[nodiscard]] virtual std::string spinor(Field field, const FieldMarks& marks, bool bra) const;
  [[nodiscard]] virtual std::string derivative(LorentzIndex index, const std::string& of) const;
  [[nodiscard]] virtual std::string variation(const std::string& of) const;

  /// The momentum of a leg, counted from 0, or that of a propagator.
  [[nodiscard]] virtual std::string momentum(std::optional<std::size_t> leg) const;
  [[nodiscard]] virtual std::string component(const std::string& vector, LorentzIndex index) const;
  [[nodiscard]] virtual std::string dot(const std::string& a, const std::string& b) const;
  [[nodiscard]] virtual std::string metric(LorentzIndex a, LorentzIndex b) const;
  [[nodiscard]] virtual std::string gamma(LorentzIndex index) const;
  [[nodiscard]] virtual std::string gamma5() const;
  [[nodiscard]] virtual std::string slash(const std::string& vector) const;
  [[nodiscard]] virtual std::string projector(Chirality chirality) const;
  /// Dirac matrices between the spinors of two legs, which are counted from 0.
  [[nodiscard]] virtual std::string chain(std::size_t barred, std::size_t ket,
                                          const std::vector<std::string>& matrices) const;
  /// A Lorentz index by itself.
  [[nodiscard]] virtual std::string index_of_epsilon(LorentzIndex index) const;
  /// Each argument is such an index, or a momentum.
  [[nodiscard]] virtual std::string epsilon(const std::vector<std::string>& arguments) const;

protected:
  /// "mu", "nu", ..., and from the ninth on "mu9".
  static std::string lorentz_name(LorentzIndex index);

private:
  const ParameterTable* parameters_;
  const Spectrum* spectrum_;
};

} // namespace nlgf
