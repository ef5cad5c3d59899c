#include "nlgf/cli/amplitude_command.h"

#include "nlgf/base/strings.h"
#include "nlgf/cli/amplitude_drawing.h"
#include "nlgf/cli/console.h"
#include "nlgf/cli/files.h"
#include "nlgf/cli/load.h"
#include "nlgf/formats/display/page.h"
#include "nlgf/verify/amplitude.h"
#include "nlgf/verify/gauge_dependence.h"
#include "nlgf/verify/loop_check.h"
#include "nlgf/verify/renormalisation.h"
#include "nlgf/verify/symmetry.h"

#include <cmath>
#include <fmt/format.h>

namespace nlgf::cli {
namespace {

constexpr const char* amplitude_examples = R"(Examples:
  nlgf-rules amplitude sm-nlg.lag "A A -> Wp Wm"
  nlgf-rules amplitude sm-nlg.lag "A A -> Wp Wm" --sqrt-s 500 --cos-theta 0.3 --set Galpha=1
  nlgf-rules amplitude sm-nlg.lag "h -> A A" --loops 1 -o diagrams.html)";

struct AmplitudeRequest {
  std::string model;
  std::string process;
  std::string sqrt_s;
  std::string cos_theta;
  std::string helicities;
  std::string output;
  int loops = 0;
  bool force = false;
  LoadOptions load;
};

/// The diagrams of a process, and what is said of each.
struct DiagramListing {
  verify::Diagrams diagrams;
  std::string heading;
  std::vector<std::vector<std::string>> gauge_parameters;
  std::vector<std::string> values;
  std::vector<std::string> footer;
};

double real_argument(const std::string& option, const std::string& text) {
  const std::optional<Rational> number = Rational::parse(text);
  if (!number) {
    throw Error(option + " takes a number, not '" + text + "'");
  }
  return number->to_double();
}

std::optional<verify::Collision> requested_collision(const AmplitudeRequest& request,
                                                     const verify::Process& process) {
  if (request.sqrt_s.empty() && request.cos_theta.empty() && request.helicities.empty()) {
    return std::nullopt;
  }
  if (request.loops > 0) {
    throw Error("numbers are given at tree level only");
  }
  const bool decay = process.incoming == 1;
  if (request.cos_theta.empty() || request.sqrt_s.empty() != decay) {
    throw Error(decay ? "numbers for a decay need --cos-theta, and no --sqrt-s"
                      : "numbers need both --sqrt-s and --cos-theta");
  }
  verify::Collision collision{decay ? 0 : real_argument("--sqrt-s", request.sqrt_s),
                              real_argument("--cos-theta", request.cos_theta)};
  if (std::abs(collision.cos_theta) > 1 || collision.sqrt_s > 1e30) {
    throw Error("--cos-theta lies between -1 and 1, and --sqrt-s below 1e30");
  }
  for (const char sign : request.helicities) {
    if (sign != '+' && sign != '0' && sign != '-') {
      throw Error("--helicities takes one of +, 0 and - for each particle, as in +-00");
    }
    collision.helicities.push_back(sign == '+' ? 1 : sign == '-' ? -1 : 0);
  }
  return collision;
}

/// With no more digits than the error leaves.
std::string real_text(double value, double error, double most_digits) {
  const double digits = std::floor(std::log10(std::abs(value))) - std::ceil(std::log10(error)) + 1;
  return fmt::format("{:.{}g}", value, static_cast<int>(std::clamp(digits, 1.0, most_digits)));
}

/// Leaves out a part that is only rounding.
std::string complex_text(const verify::Rounded& z) {
  const auto part = [&](double value) {
    const bool noise = std::abs(value) <= std::max(z.error, 1e-12 * std::abs(z.value));
    return noise ? "" : real_text(value, z.error, 9);
  };
  const std::string real = part(z.value.real());
  const std::string imaginary = part(z.value.imag());
  if (imaginary.empty()) {
    return real.empty() ? "0" : real;
  }
  return (real.empty() ? "" : real + (z.value.imag() > 0 ? " +" : " ")) + imaginary + " i";
}

void add_numbers(DiagramListing& listing, const verify::NumericAmplitude& numbers, bool coloured) {
  for (const verify::Rounded& value : numbers.values) {
    listing.values.push_back(complex_text(value));
  }
  std::string states = "helicities ";
  for (const int helicity : numbers.helicities) {
    states += helicity > 0 ? '+' : helicity < 0 ? '-' : '0';
  }
  states += coloured ? fmt::format(" and colours {}", fmt::join(numbers.colours, ",")) : "";
  const std::string squared =
      numbers.squared == 0 ? "0" : real_text(numbers.squared, numbers.squared_error, 10);
  listing.footer = {"M = " + complex_text(numbers.sum) + " for " + states,
                    "|M|^2 = " + squared + ", summed over final and averaged over initial states"};
  if (numbers.sum.error > 1e-9 * std::abs(numbers.sum.value) ||
      numbers.squared_error > 1e-9 * numbers.squared) {
    listing.footer.push_back(fmt::format("Rounding errors: up to {:.1g} in M, and {:.1g} in |M|^2",
                                         numbers.sum.error, numbers.squared_error));
  }
}

void require_symmetric_vertices(const verify::Theory& theory, const verify::Diagrams& diagrams,
                                ExactPoint& point) {
  std::set<verify::VertexId> vertices;
  for (const verify::Diagram& diagram : diagrams.all) {
    std::ranges::copy(diagrams.vertices(diagram), std::inserter(vertices, vertices.end()));
  }
  for (const verify::VertexId vertex : vertices) {
    if (!verify::is_symmetric(theory.vertex(vertex), theory.table().spectrum, point)) {
      throw Error("the vertex " + theory.vertex_name(vertex) +
                  " is not symmetric in its equal legs, so it has no one value");
    }
  }
}

DiagramListing list_diagrams(const verify::Theory& theory, const verify::Process& process,
                             const AmplitudeRequest& request) {
  const std::optional<verify::Collision> collision = requested_collision(request, process);
  verify::Gauges gauges(theory, 1);
  verify::ExactCouplings& couplings = gauges.base().couplings;
  DiagramListing listing;
  const auto count = [&](const char* what, bool counterterms) {
    const auto number = std::ranges::count_if(listing.diagrams.all, [&](const auto& diagram) {
      return (diagram.kind == verify::Diagram::Kind::counterterm) == counterterms;
    });
    return fmt::format("{} {} diagram{}", number, what, number == 1 ? "" : "s");
  };
  if (request.loops > 0) {
    if (process.legs.size() > verify::most_loop_legs) {
      throw Error("loops are listed for up to six particles");
    }
    verify::Renormalisation<ExactComplex> constants(couplings, couplings,
                                                    verify::random_regulator(1));
    listing.diagrams = one_loop_diagrams(process.legs, couplings, constants.shifted_scalars());
    std::erase_if(listing.diagrams.all, [](const auto& diagram) { return diagram.on_leg; });
    listing.gauge_parameters = gauge_parameters_held(theory, listing.diagrams);
    listing.heading = count("loop", false) + " and " + count("counterterm", true);
    return listing;
  }
  listing.diagrams = tree_diagrams(process.legs, couplings);
  listing.gauge_parameters = gauge_dependence(process, listing.diagrams, gauges);
  listing.heading = count("tree", false);
  if (collision) {
    require_symmetric_vertices(theory, listing.diagrams, gauges.base().point);
    add_numbers(
        listing, numeric_amplitude(theory, process, listing.diagrams, *collision),
        std::ranges::any_of(process.legs, [&](auto leg) { return theory[leg].colours > 1; }));
  }
  return listing;
}

std::string listing_as_text(const verify::Theory& theory, const verify::Process& process,
                            const DiagramListing& listing) {
  std::vector<std::array<std::string, 3>> rows{
      {"diagram", "gauge parameters", listing.values.empty() ? "" : "value"}};
  std::array<std::size_t, 2> widths{rows[0][0].size(), rows[0][1].size()};
  for (std::size_t k = 0; k < listing.diagrams.all.size(); ++k) {
    rows.push_back({describe_diagram(theory, listing.diagrams, listing.diagrams.all[k]),
                    joined(listing.gauge_parameters[k], " "),
                    listing.values.empty() ? "" : listing.values[k]});
    widths = {std::max(widths[0], rows.back()[0].size()),
              std::max(widths[1], rows.back()[1].size())};
  }
  std::string text = on_one_line(process_name(theory, process)) + ": " + listing.heading + "\n";
  for (std::size_t k = 0; k < rows.size() && rows.size() > 1; ++k) {
    const std::string row =
        fmt::format("{:>5}  {:<{}}  {:<{}}  {}", k == 0 ? "" : std::to_string(k), rows[k][0],
                    widths[0], rows[k][1], widths[1], rows[k][2]);
    text += on_one_line(row.substr(0, row.find_last_not_of(' ') + 1)) + "\n";
  }
  return text + joined(listing.footer, "\n") + (listing.footer.empty() ? "" : "\n");
}

std::string listing_as_html(const verify::Theory& theory, const verify::Process& process,
                            const DiagramListing& listing) {
  std::string body = "<p>" + html_escape(listing.heading + " of " + theory.table().name) + "</p>\n";
  for (const std::string& line : listing.footer) {
    body += "<p>" + html_escape(line) + "</p>\n";
  }
  body += "<div class=\"cards\">\n";
  for (std::size_t k = 0; k < listing.diagrams.all.size(); ++k) {
    const verify::Diagram& diagram = listing.diagrams.all[k];
    body += fmt::format("<article><h3>{} <small>{}</small></h3>{}<p>", k + 1,
                        html_escape(describe_diagram(theory, listing.diagrams, diagram)),
                        draw_diagram(theory, process, listing.diagrams, diagram));
    for (const std::string& name : listing.gauge_parameters[k]) {
      body += "<span class=\"gaugeterm\">" + html_escape(name) + "</span> ";
    }
    body += (listing.values.empty() ? "" : listing.values[k]) + "</p></article>\n";
  }
  return html_page({process_name(theory, process), body + "</div>\n",
                    "svg { display: block; margin: .6rem auto; }\n"
                    "svg text.leg { font: 9px system-ui, sans-serif; opacity: .6; }\n"});
}

} // namespace

Exit run_amplitude(const Arguments& arguments) {
  AmplitudeRequest request;
  OptionParser parser("nlgf-rules amplitude",
                      "Lists, evaluates and draws the diagrams of a process.", amplitude_examples);
  parser.positional("MODEL", request.model, "A .lag, .vtx, .json or .mod file, or a bundled model");
  parser.positional("PROCESS", request.process, "Such as \"e~ e -> Wp Wm\"");
  parser.option("--sqrt-s", request.sqrt_s, "ENERGY", "The centre-of-mass energy");
  parser.option("--cos-theta", request.cos_theta, "COSINE",
                "Of the angle between the first incoming and the first outgoing particle");
  parser.option("--helicities", request.helicities, "SIGNS",
                "For the values of the diagrams, such as +-00; by default the dominant ones");
  parser.option("--loops", request.loops, 0, 1, "1 lists the loops and counterterms");
  parser.option("-o,--output", request.output, "FILE.html", "Draw the diagrams");
  parser.flag("--force", request.force, "Overwrite a file that nlgf-rules did not generate");
  declare_load_options(parser, request.load);
  Arguments words = arguments;
  for (std::string& word : words) {
    // "-V[3] V[3] -> ..." is no option.
    if (word.starts_with('-') && word.find("->") != std::string::npos) {
      word.insert(0, " ");
    }
  }
  if (!parser.parse(words)) {
    return Exit::fine;
  }
  if (request.process.empty()) {
    throw Error("amplitude needs a model and a process", {},
                "try 'nlgf-rules amplitude sm-nlg.lag \"A A -> Wp Wm\"'");
  }
  if (!request.output.empty() && request.output != "-" && extension_of(request.output) != ".html") {
    throw Error("the diagrams are drawn in HTML, so the name after -o must end in .html");
  }

  request.load.uses_insertions = true;
  const VertexTable table = load_table(request.model, request.load);
  expect_no_warnings(request.load);
  const verify::Theory theory(table);
  const verify::Process process = parse_process(theory, request.process);
  const DiagramListing listing = list_diagrams(theory, process, request);
  if (request.output.empty()) {
    print(listing_as_text(theory, process, listing));
  } else {
    write_files({{request.output, listing_as_html(theory, process, listing)}}, request.force);
  }
  return Exit::fine;
}

} // namespace nlgf::cli
