#include "print/svg.h"

#include "base/tex.h"
#include "print/page.h"
#include "print/tex_names.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

namespace nlgf {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// A straight line, a parabola or a circle, with points given along and across it.
class Track {
public:
  Track(Position from, Position to, double bend)
      : from_(from), step_{to.x - from.x, to.y - from.y}, chord_(std::hypot(step_.x, step_.y)),
        bend_(bend) {}

  [[nodiscard]] double length() const {
    return chord_ < 1 ? std::abs(bend_) * std::numbers::pi : std::hypot(chord_, 2.3 * bend_);
  }

  /// From the point at `part` of the way, `along` pixels ahead and `across` pixels to the left.
  [[nodiscard]] std::string point(double part, double along = 0, double across = 0) const {
    const Position here = centre(part);
    const Position next = centre(part + 1e-4);
    const double size = std::max(1e-12, std::hypot(next.x - here.x, next.y - here.y));
    const Position ahead{(next.x - here.x) / size, (next.y - here.y) / size};
    return tenths(here.x + along * ahead.x + across * ahead.y) + "," +
           tenths(here.y + along * ahead.y - across * ahead.x);
  }

private:
  static std::string tenths(double value) { return coordinate(std::round(value * 10) / 10); }

  [[nodiscard]] Position centre(double part) const {
    if (chord_ < 1) {
      return {from_.x + bend_ / 2 * std::sin(full_turn * part),
              from_.y - bend_ / 2 * (1 - std::cos(full_turn * part))};
    }
    const double lift = 4 * part * (1 - part) * bend_ / chord_;
    return {from_.x + part * step_.x + lift * step_.y, from_.y + part * step_.y - lift * step_.x};
  }

  Position from_;
  Position step_;
  double chord_;
  double bend_;
};

std::string wavy_path(const Track& track) {
  const int half_waves = std::max(2, static_cast<int>(std::lround(track.length() / 5.5)));
  std::string path = "Q";
  for (int k = 0; k < half_waves; ++k) {
    path += " " + track.point((k + 0.5) / half_waves, 0, k % 2 == 0 ? 6 : -6) + " " +
            track.point((k + 1.0) / half_waves);
  }
  return path;
}

std::string curly_path(const Track& track) {
  const int curls = std::max(2, static_cast<int>(std::lround(track.length() / 8)));
  std::string path = "C";
  for (int k = 0; k < curls; ++k) {
    const double middle = (k + 0.5) / curls;
    path += " " + track.point(middle, 11, 9) + " " + track.point(middle, -11, 9) + " " +
            track.point((k + 1.0) / curls);
  }
  return path;
}

std::string plain_path(const Track& track, int steps) {
  std::string path = "L";
  for (int k = 1; k <= steps; ++k) {
    path += " " + track.point(static_cast<double>(k) / steps);
  }
  return path;
}

std::string combining_mark(const std::string& accent) {
  static const std::map<std::string, int> codes{
      {"˜", 771}, {"ˇ", 780}, {"˙", 775}, {"¨", 776}, {"→", 8407}};
  constexpr int hat = 770;
  return "&#" + std::to_string(codes.contains(accent) ? codes.at(accent) : hat) + ";";
}

/// SVG has no scripts or accents of its own: they become shifted spans and combining marks.
std::string svg_text(const TexNode& node) {
  if (node.kind == TexNode::Kind::scripts) {
    std::string text = svg_text(node.children[0]);
    for (const std::size_t k : {1U, 2U}) {
      if (!node.children[k].is_empty()) {
        text += std::string(R"(<tspan font-size="70%" dy=")") + (k == 1 ? "3" : "-5") + "\">" +
                svg_text(node.children[k]) + "</tspan><tspan dy=\"" + (k == 1 ? "-3" : "5") +
                "\">&#8203;</tspan>";
      }
    }
    return text;
  }
  std::string text = node.children.empty() ? node.text : "";
  for (const TexNode& child : node.children) {
    text += svg_text(child);
  }
  if (node.kind == TexNode::Kind::accent) {
    return node.text == "¯" ? R"(<tspan text-decoration="overline">)" + text + "</tspan>"
                            : text + combining_mark(node.text);
  }
  return text;
}

} // namespace

Line line_of(Field field, const Spectrum& spectrum) {
  const Particle& particle = spectrum[field];
  const int arrow = particle.self_conjugate ? 0 : field.anti ? -1 : 1;
  if (particle.kind == ParticleKind::vector) {
    const bool gluon = std::ranges::any_of(particle.indices, [&](std::size_t type) {
      return spectrum.index_types[type].colour == IndexType::Colour::adjoint;
    });
    return {gluon ? LineStyle::curly : LineStyle::wavy, 0};
  }
  if (particle.kind == ParticleKind::fermion) {
    return {LineStyle::solid, arrow};
  }
  return {particle.kind == ParticleKind::ghost ? LineStyle::dotted : LineStyle::dashed, arrow};
}

Position leg_direction(std::size_t leg, std::size_t legs) {
  // Anticlockwise from the upper left; two legs lie level.
  const auto count = static_cast<double>(legs);
  const double first = legs <= 2 ? 0.5 : 0.5 - 0.5 / count;
  const double angle = full_turn * (first + static_cast<double>(leg) / count);
  return {std::cos(angle), std::sin(angle)};
}

std::string coordinate(double value) {
  const long hundredths = std::lround(std::abs(value) * 100);
  std::string text = (value < 0 && hundredths != 0 ? "-" : "") + std::to_string(hundredths / 100);
  if (hundredths % 100 != 0) {
    text += "." + std::to_string(100 + hundredths % 100).substr(1, hundredths % 10 == 0 ? 1 : 2);
  }
  return text;
}

std::string svg_line(Position from, Position to, Line line, double bend) {
  const Track track(from, to, bend);
  std::string text = "<path";
  text += line.style == LineStyle::dashed ? R"( class="dashed")" : "";
  text += line.style == LineStyle::dotted ? R"( class="dotted")" : "";
  text += " d=\"M" + track.point(0);
  text += line.style == LineStyle::wavy    ? wavy_path(track)
          : line.style == LineStyle::curly ? curly_path(track)
                                           : plain_path(track, bend == 0 ? 1 : 24);
  text += "\"/>";
  if (line.arrow != 0) {
    const double ahead = 4.0 * line.arrow;
    text += "<polygon points=\"" + track.point(0.5, ahead) + " " + track.point(0.5, -ahead, 3.2) +
            " " + track.point(0.5, -ahead, -3.2) + "\"/>";
  }
  return text;
}

std::string svg_vertex(Position at, bool counterterm) {
  if (counterterm) {
    return "<path d=\"M" + coordinate(at.x - 6) + "," + coordinate(at.y - 6) +
           R"(l12,12m-12,0l12,-12" style="stroke-width:2.4"/>)";
  }
  return "<circle cx=\"" + coordinate(at.x) + "\" cy=\"" + coordinate(at.y) + R"(" r="2.6"/>)";
}

std::string svg_label(Position at, Field field, const Spectrum& spectrum) {
  return "<text x=\"" + coordinate(at.x) + "\" y=\"" + coordinate(at.y + 5) + "\">" +
         svg_text(parse_tex(tex_name(field, spectrum))) + "</text>";
}

std::string svg_picture(double width, double height, const std::string& description,
                        const std::string& elements) {
  const std::string w = coordinate(width);
  const std::string h = coordinate(height);
  return "<svg width=\"" + w + "\" height=\"" + h + "\" viewBox=\"0 0 " + w + " " + h +
         R"(" role="img" aria-label=")" + html_escape(description) + "\">" + elements + "</svg>";
}

} // namespace nlgf
