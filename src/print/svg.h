#pragma once

#include "table/particle.h"

#include <string>

namespace nlgf {

struct Position {
  double x = 0;
  double y = 0;
};

enum class LineStyle : std::uint8_t { solid, dashed, dotted, wavy, curly };

/// How a field is drawn on its way from where it starts to where it is absorbed.
struct Line {
  LineStyle style = LineStyle::solid;
  /// 1 along that way, -1 against it, 0 for no arrow.
  int arrow = 0;
  friend auto operator<=>(const Line&, const Line&) = default;
};

Line line_of(Field field, const Spectrum& spectrum);

/// The direction in which leg number `leg` of `legs` leaves its vertex, with y upwards.
Position leg_direction(std::size_t leg, std::size_t legs);

/// A number with at most two decimals, the same in every locale.
std::string coordinate(double value);

/// SVG elements in pixels, styled by `html_page`. The middle of the line lies `bend` pixels to the
/// left of the straight one; with equal ends it is a circle of that diameter above them.
std::string svg_line(Position from, Position to, Line line, double bend = 0);

/// A dot, or the cross of a counterterm.
std::string svg_vertex(Position at, bool counterterm = false);

/// The name of a field, centred on `at`.
std::string svg_label(Position at, Field field, const Spectrum& spectrum);

/// An <svg> element of that size.
std::string svg_picture(double width, double height, const std::string& description,
                        const std::string& elements);

} // namespace nlgf
