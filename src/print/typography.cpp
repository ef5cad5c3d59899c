#include "print/typography.h"

#include "base/strings.h"

#include <array>

namespace nlgf {

std::string Typography::lorentz_name(LorentzIndex index) {
  constexpr std::array names{"mu", "nu", "rho", "sigma", "tau", "lambda", "eta", "zeta"};
  return index.number < names.size() ? names[index.number]
                                     : "mu" + std::to_string(index.number + 1);
}

std::string Typography::times(const std::vector<std::string>& factors) const {
  return factors.empty() ? "1" : joined(factors, "*");
}

std::string Typography::beside(const std::vector<std::string>& legs) const {
  return joined(legs, " ");
}

std::string Typography::field(Field field, const FieldMarks& marks) const {
  std::vector<std::string> labels;
  if (marks.lorentz) {
    labels.push_back(lorentz_name(*marks.lorentz));
  }
  for (const Index label : marks.indices) {
    labels.push_back(index(label));
  }
  return spectrum().name(field) + (labels.empty() ? "" : "[" + joined(labels, ",") + "]");
}

std::string Typography::spinor(Field field, const FieldMarks& marks, bool bra) const {
  std::string text = this->field({field.particle, false}, marks);
  if (field.anti != bra && !spectrum()[field].self_conjugate) {
    text = "cc(" + text + ")";
  }
  return bra ? "bar(" + text + ")" : text;
}

std::string Typography::derivative(LorentzIndex index, const std::string& of) const {
  return component("del", index) + "(" + of + ")";
}

std::string Typography::variation(const std::string& of) const { return "delta " + of; }

std::string Typography::momentum(std::optional<std::size_t> leg) const {
  return leg ? "p" + std::to_string(*leg + 1) : "p";
}

std::string Typography::component(const std::string& vector, LorentzIndex index) const {
  return vector + "[" + lorentz_name(index) + "]";
}

std::string Typography::dot(const std::string& a, const std::string& b) const {
  return a == b ? power(a, 2) : bracket(a + "." + b);
}

std::string Typography::metric(LorentzIndex a, LorentzIndex b) const {
  return "g[" + lorentz_name(a) + "," + lorentz_name(b) + "]";
}

std::string Typography::gamma(LorentzIndex index) const { return component("gamma", index); }

std::string Typography::gamma5() const { return "gamma5"; }

std::string Typography::slash(const std::string& vector) const {
  return "slash" + (vector.starts_with('(') ? vector : bracket(vector));
}

std::string Typography::chain(std::size_t barred, std::size_t ket,
                              const std::vector<std::string>& matrices) const {
  return "chain[" + std::to_string(barred + 1) + "," + std::to_string(ket + 1) + "]" +
         bracket(times(matrices));
}

std::string Typography::index_of_epsilon(LorentzIndex index) const { return lorentz_name(index); }

std::string Typography::epsilon(const std::vector<std::string>& arguments) const {
  return "epsilon[" + joined(arguments, ",") + "]";
}

std::string Typography::projector(Chirality chirality) const {
  return chirality == Chirality::left ? "PL" : "PR";
}

} // namespace nlgf
