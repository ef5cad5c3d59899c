#include "print/amplitude_drawing.h"

#include "base/strings.h"
#include "print/page.h"
#include "print/svg.h"

#include <cmath>
#include <numeric>

namespace nlgf {
namespace {

using amplitudes::Diagram;
using amplitudes::Diagrams;
using amplitudes::FlavourId;

std::vector<std::string> describe_branches(const amplitudes::UnfoldedModel& model,
                                           const Diagrams& diagrams,
                                           const std::vector<std::size_t>& branches) {
  std::vector<std::string> parts;
  for (const std::size_t number : branches) {
    const amplitudes::Branch& branch = diagrams.branches[number];
    parts.push_back(branch.branches.empty()
                        ? std::to_string(std::countr_zero(branch.legs) + 1)
                        : model[branch.flavour].name + "(" +
                              joined(describe_branches(model, diagrams, branch.branches), ",") +
                              ")");
  }
  return parts;
}

/// A diagram as points and lines. The first points are the ends of the external legs.
class DiagramPicture {
public:
  DiagramPicture(const amplitudes::UnfoldedModel& model, const amplitudes::Process& process,
                 const Diagrams& diagrams, const Diagram& diagram)
      : model_(model), process_(process), diagrams_(diagrams), kind_(diagram.kind),
        legs_(process.legs.size()), points_(legs_ + diagram.junctions.size()) {
    const std::size_t count = diagram.junctions.size();
    for (std::size_t k = 0; k < count; ++k) {
      const amplitudes::Junction& junction = diagrams.junctions[diagram.junctions[k]];
      attach(junction.branches, legs_ + k);
      if (kind_ == Diagram::Kind::loop) {
        const double bend = count == 1 ? 34 : count == 2 ? 19 : 0;
        edges_.push_back({legs_ + k, legs_ + (k + 1) % count, junction.out, true, bend});
      } else if (kind_ == Diagram::Kind::tadpole) {
        tadpole_ = junction.in;
      }
    }
    arrange();
  }

  [[nodiscard]] std::string svg(const std::string& description) const {
    std::string elements;
    for (const Edge& edge : edges_) {
      const Line line = line_of(model_[edge.flavour].field, model_.table().spectrum);
      elements += svg_line(points_[edge.from], points_[edge.to], line, edge.bend);
      // An arrow points where the particle goes, so that is the one to name.
      const FlavourId named = line.arrow < 0 ? model_[edge.flavour].conjugate : edge.flavour;
      elements += edge.from < legs_ ? leg_label(edge.from) : label(beside(edge), named);
    }
    for (std::size_t k = legs_; k < points_.size(); ++k) {
      elements += svg_vertex(points_[k], k == legs_ && kind_ == Diagram::Kind::counterterm);
    }
    if (tadpole_) {
      const Position end{points_[legs_].x, points_[legs_].y - 36};
      elements += svg_line(end, points_[legs_], {LineStyle::dashed}) + svg_vertex(end, true) +
                  label({end.x + 16, end.y}, *tadpole_);
    }
    return svg_picture(width, height, description, elements);
  }

private:
  static constexpr double width = 240;
  static constexpr double height = 160;
  static constexpr double margin = 34;

  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    FlavourId flavour = 0;
    bool in_loop = false;
    double bend = 0;

    /// Slack lines let a loop open up.
    [[nodiscard]] double tension() const { return !in_loop ? 1 : bend == 0 ? 0.5 : 0.45; }
  };

  void attach(const std::vector<std::size_t>& branches, std::size_t point) {
    for (const std::size_t number : branches) {
      const amplitudes::Branch& branch = diagrams_.branches[number];
      auto start = static_cast<std::size_t>(std::countr_zero(branch.legs));
      if (!branch.branches.empty()) {
        start = points_.size();
        points_.emplace_back();
        attach(branch.branches, start);
      }
      edges_.push_back({start, point, branch.flavour});
    }
  }

  /// Lets the lines pull each vertex into place. Returns the energy that is left in them.
  double relax() {
    for (int round = 0; round < 60; ++round) {
      for (std::size_t point = legs_; point < points_.size(); ++point) {
        Position sum;
        double total = 0;
        for (const Edge& edge : edges_) {
          if ((edge.from == point) != (edge.to == point)) {
            const Position other = points_[edge.from + edge.to - point];
            sum = {sum.x + edge.tension() * other.x, sum.y + edge.tension() * other.y};
            total += edge.tension();
          }
        }
        points_[point] = {sum.x / total, sum.y / total};
      }
    }
    double energy = 0;
    for (const Edge& edge : edges_) {
      const Position a = points_[edge.from];
      const Position b = points_[edge.to];
      energy += edge.tension() * ((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
    }
    return energy;
  }

  /// Tries orders of the outgoing legs, so that few lines cross.
  void arrange() {
    const auto place = [&](std::size_t leg, std::size_t row, std::size_t rows, double x) {
      const double part =
          rows == 1 ? 0.5 : static_cast<double>(row) / static_cast<double>(rows - 1);
      points_[leg] = {x, 14 + part * (height - 28)};
    };
    for (std::size_t k = 0; k < process_.incoming; ++k) {
      place(k, k, process_.incoming, margin);
    }
    std::vector<std::size_t> order(legs_ - process_.incoming);
    std::iota(order.begin(), order.end(), process_.incoming);
    std::vector<Position> best;
    double lowest = 0;
    int tries = 24;
    do {
      for (std::size_t k = 0; k < order.size(); ++k) {
        place(order[k], k, order.size(), width - margin);
      }
      if (const double energy = relax(); best.empty() || energy < lowest - 1) {
        lowest = energy;
        best = points_;
      }
    } while (--tries > 0 && std::ranges::next_permutation(order).found);
    points_ = best;
  }

  [[nodiscard]] Position beside(const Edge& edge) const {
    const Position a = points_[edge.from];
    const Position b = points_[edge.to];
    const double length = std::hypot(b.x - a.x, b.y - a.y);
    if (length < 1) {
      return {a.x, a.y - edge.bend - 11};
    }
    Position middle{(a.x + b.x) / 2, (a.y + b.y) / 2};
    const Position left{(b.y - a.y) / length, (a.x - b.x) / length};
    Position centre{width / 2, height / 2 + 1};
    if (edge.in_loop) {
      const auto loop = static_cast<std::size_t>(std::ranges::count_if(edges_, &Edge::in_loop));
      centre = {};
      for (std::size_t k = legs_; k < legs_ + loop; ++k) {
        centre.x += points_[k].x / static_cast<double>(loop);
        centre.y += points_[k].y / static_cast<double>(loop);
      }
    }
    if (edge.in_loop && edge.bend == 0 &&
        std::hypot(middle.x - centre.x, middle.y - centre.y) < 4) {
      // The lines of a crossed box meet in their middles.
      middle = a.y < b.y ? Position{(3 * a.x + b.x) / 4, (3 * a.y + b.y) / 4}
                         : Position{(a.x + 3 * b.x) / 4, (a.y + 3 * b.y) / 4};
      centre.y -= 20;
    }
    const bool outward =
        edge.bend > 0 || (middle.x - centre.x) * left.x + (middle.y - centre.y) * left.y >= 0;
    const double distance = (outward ? 1 : -1) * (edge.bend + 12 + 5 * std::abs(left.x));
    return {middle.x + distance * left.x, middle.y + distance * left.y};
  }

  [[nodiscard]] std::string label(Position at, FlavourId id) const {
    const Spectrum& spectrum = model_.table().spectrum;
    const amplitudes::Flavour& flavour = model_[id];
    if (flavour.name == spectrum.name(flavour.field)) {
      return svg_label(at, flavour.field, spectrum);
    }
    return "<text x=\"" + coordinate(at.x) + "\" y=\"" + coordinate(at.y + 5) + "\">" +
           html_escape(flavour.name) + "</text>";
  }

  [[nodiscard]] std::string leg_label(std::size_t leg) const {
    const bool incoming = leg < process_.incoming;
    const FlavourId flavour = process_.legs[leg];
    const Position at{points_[leg].x + (incoming ? -17 : 17), points_[leg].y};
    return label(at, incoming ? flavour : model_[flavour].conjugate) + R"(<text class="leg" x=")" +
           coordinate(at.x) + "\" y=\"" + coordinate(at.y + 17) + "\">" + std::to_string(leg + 1) +
           "</text>";
  }

  const amplitudes::UnfoldedModel& model_;
  const amplitudes::Process& process_;
  const Diagrams& diagrams_;
  Diagram::Kind kind_;
  std::size_t legs_;
  std::vector<Position> points_;
  std::vector<Edge> edges_;
  std::optional<FlavourId> tadpole_;
};

} // namespace

std::string describe_diagram(const amplitudes::UnfoldedModel& model, const Diagrams& diagrams,
                             const Diagram& diagram) {
  std::string text;
  for (const std::size_t number : diagram.junctions) {
    const amplitudes::Junction& junction = diagrams.junctions[number];
    std::vector<std::string> parts = describe_branches(model, diagrams, junction.branches);
    if (diagram.kind == Diagram::Kind::tree) {
      std::erase_if(parts, [](const std::string& part) { return !part.ends_with(')'); });
      return parts.empty() ? "contact" : joined(parts, " ");
    }
    text += " [" + joined(parts, " ") + "]";
    if (diagram.kind != Diagram::Kind::counterterm) {
      text += " " + model[diagram.kind == Diagram::Kind::loop ? junction.out : junction.in].name;
    }
  }
  const char* kind = diagram.kind == Diagram::Kind::loop      ? "loop"
                     : diagram.kind == Diagram::Kind::tadpole ? "tadpole"
                                                              : "counterterm";
  return kind + text + (diagram.symmetry == 1 ? "" : " x 1/" + std::to_string(diagram.symmetry));
}

std::string draw_diagram(const amplitudes::UnfoldedModel& model, const amplitudes::Process& process,
                         const Diagrams& diagrams, const Diagram& diagram) {
  return DiagramPicture(model, process, diagrams, diagram)
      .svg(describe_diagram(model, diagrams, diagram));
}

} // namespace nlgf
