#include "amplitude/amplitude.h"
#include "amplitude/closed_form.h"
#include "amplitude/gauges.h"
#include "verify/fixtures.h"

#include <cstdlib>

namespace nlgf::amplitudes {
namespace {

/// At the default numbers, in the centre-of-mass frame.
double value_of_closed_form(const ClosedForm& form, const std::vector<double>& masses,
                            const Collision& collision, ParameterTable parameters) {
  for (const Parameter& coupling : form.abbreviations) {
    parameters.add(coupling);
  }
  NumericPoint point(parameters);
  const auto square = [&](std::size_t leg) { return masses[leg] * masses[leg]; };
  const double s = collision.sqrt_s * collision.sqrt_s;
  const double e1 = (s + square(0) - square(1)) / (2 * collision.sqrt_s);
  const double e3 = (s + square(2) - square(3)) / (2 * collision.sqrt_s);
  const double t =
      square(0) + square(2) - 2 * e1 * e3 +
      2 * std::sqrt((e1 * e1 - square(0)) * (e3 * e3 - square(2))) * collision.cos_theta;
  point.set(symbol(form.invariants[0]), s);
  point.set(symbol(form.invariants[1]), t);
  point.set(symbol(form.invariants[2]), square(0) + square(1) + square(2) + square(3) - s - t);
  Complex sum;
  for (const Factorisation& part : form.squared) {
    Complex value = point.evaluate(part.monomial);
    for (const auto& [factor, exponent] : part.factors) {
      value *= std::pow(point.evaluate(factor), exponent);
    }
    sum += value;
  }
  return sum.real();
}

// NLGF_SEED chooses other processes.
TEST_CASE("closed forms of random processes equal the sums over helicities") {
  const std::string name = GENERATE("sm-nlg-qcd.lag", "mssm-nlg-qcd.lag", "smeft-example-qcd.lag");
  Context context;
  const Context::Scope scope(context);
  const VertexTable table =
      load_table(test::source_path("models/" + name), {.no_counterterms = true});
  const UnfoldedModel model(table);
  Gauges gauges(model, 1);
  const NumericPoint defaults(model.table().parameters);
  const Couplings<Complex> numbers(model, evaluate_at(defaults));
  const char* seed = std::getenv("NLGF_SEED");
  Random random(seed != nullptr ? std::stoul(seed) : 2);
  for (int done = 0; done < 5;) {
    Process process{{}, 2};
    std::vector<double> masses;
    while (process.legs.size() < 4) {
      if (const auto leg = static_cast<FlavourId>(random.below(model.flavours().size()));
          model[leg].physical) {
        process.legs.push_back(leg);
        masses.push_back(std::abs(numbers.mass(leg)));
      }
    }
    const Diagrams diagrams = tree_diagrams(process.legs, gauges.base().couplings);
    if (diagrams.all.size() < 2) {
      continue;
    }
    ++done;
    CAPTURE(name, process_name(model, process));
    const Collision collision{1.5 * std::max({masses[0] + masses[1], masses[2] + masses[3], 100.0}),
                              0.3};
    const ClosedForm form = closed_form(model, process, diagrams);
    CHECK(form.gauge_parameters.empty());
    CHECK(value_of_closed_form(form, masses, collision, model.table().parameters) ==
          Approx(numeric_amplitude(model, process, diagrams, collision).squared).epsilon(1e-6));
  }
}

} // namespace

} // namespace nlgf::amplitudes
