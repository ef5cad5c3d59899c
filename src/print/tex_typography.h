#pragma once

#include "print/tex_names.h"
#include "print/typography.h"

namespace nlgf {

/// Writes TeX that `parse_tex` accepts. Long sums stay outside all braces, so that lines can break,
/// and terms with a gauge parameter stand in \gaugeterm{...}.
class TexTypography : public Typography {
public:
  using Typography::Typography;

  [[nodiscard]] std::string index(Index index) const override;
  [[nodiscard]] std::string atom(const Atom& atom) const override;
  [[nodiscard]] std::string bracket(const std::string& inside) const override;
  [[nodiscard]] std::string power(const std::string& base, int exponent) const override;
  [[nodiscard]] std::string fraction(const std::vector<std::string>& numerator,
                                     const std::vector<std::string>& denominator) const override;
  [[nodiscard]] std::string index_sum(const Formula& body,
                                      const std::vector<Index>& indices) const override;

  [[nodiscard]] std::string times(const std::vector<std::string>& factors) const override;
  [[nodiscard]] std::string beside(const std::vector<std::string>& legs) const override;
  [[nodiscard]] std::string field(Field field, const FieldMarks& marks) const override;
  [[nodiscard]] std::string spinor(Field field, const FieldMarks& marks, bool bra) const override;
  [[nodiscard]] std::string derivative(LorentzIndex index, const std::string& of) const override;
  [[nodiscard]] std::string variation(const std::string& of) const override;
  [[nodiscard]] std::string momentum(std::optional<std::size_t> leg) const override;
  [[nodiscard]] std::string component(const std::string& vector, LorentzIndex index) const override;
  [[nodiscard]] std::string dot(const std::string& a, const std::string& b) const override;
  [[nodiscard]] std::string metric(LorentzIndex a, LorentzIndex b) const override;
  [[nodiscard]] std::string gamma(LorentzIndex index) const override;
  [[nodiscard]] std::string gamma5() const override;
  [[nodiscard]] std::string slash(const std::string& vector) const override;
  [[nodiscard]] std::string projector(Chirality chirality) const override;
  [[nodiscard]] std::string chain(std::size_t barred, std::size_t ket,
                                  const std::vector<std::string>& matrices) const override;
  [[nodiscard]] std::string index_of_epsilon(LorentzIndex index) const override;
  [[nodiscard]] std::string epsilon(const std::vector<std::string>& arguments) const override;

private:
  [[nodiscard]] std::string index_list(const Indices& indices) const;
  [[nodiscard]] std::string parameter(const Atom& atom) const;
  [[nodiscard]] std::string function(const Atom& atom) const;
  [[nodiscard]] std::string marked(std::string name, const FieldMarks& marks) const;
  static std::string lorentz(LorentzIndex index);

  mutable std::map<std::string, std::string> parameter_names_;
  /// The factors printed so far that are gauge parameters or their powers.
  mutable std::set<std::string> gauge_factors_;
};

} // namespace nlgf
