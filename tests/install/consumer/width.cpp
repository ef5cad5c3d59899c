#include <nlgf/model.h>

// h -> b b~ has |M|^2 = 3 e^2 mb^2 (MH^2 - 4 mb^2)/(2 SW^2 MW^2).
int main() {
  const nlgf::Model model(MODELS "/sm-nlg.lag");
  const auto square = [&](const char* name) { return GiNaC::pow(model.symbol(name), 2); };
  const GiNaC::ex textbook = 3 * square("EL") * square("MB") * (square("MH") - 4 * square("MB")) /
                             (2 * square("SW") * square("MW"));
  return (model.squared_amplitude("h -> b b~") - textbook).normal().is_zero() ? 0 : 1;
}
