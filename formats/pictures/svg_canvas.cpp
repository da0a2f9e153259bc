#include "mobvi/formats/pictures/svg_canvas.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace mobvi::formats::svg {
namespace {

/// The length of the printable UTF-8 character that `text` starts with, or 0.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  const std::size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length) return 0;
  unsigned code = lead & (0x7fU >> length);
  for (const char c : text.substr(1, length - 1)) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xc0U) != 0x80) return 0;
    code = code << 6U | (byte & 0x3fU);
  }
  constexpr std::array<unsigned, 3> least{0xa0, 0x800, 0x10000};
  const bool excluded = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
  return code >= least[length - 2] && code <= 0x10ffff && !excluded ? length : 0;
}

std::string escaped(std::string_view text) {
  std::string out;
  for (const char c : legible(text, text.size())) {
    if (c == '&') {
      out += "&amp;";
    } else if (c == '<') {
      out += "&lt;";
    } else if (c == '>') {
      out += "&gt;";
    } else {
      out += c;
    }
  }
  return out;
}

std::string hex(Colour c) { return fmt::format("#{:02x}{:02x}{:02x}", c.red, c.green, c.blue); }

std::string stroke(const Pen& pen) {
  return fmt::format(R"(stroke="{}" stroke-width="{}"{})", hex(pen.colour), pen.width,
                     pen.dashed ? R"( stroke-dasharray="5 4" stroke-linecap="butt")" : "");
}

std::string steps(const Path& path) {
  std::string out;
  for (const Xy p : path) out += fmt::format("{}{:.2f} {:.2f}", out.empty() ? 'M' : 'L', p.x, p.y);
  return out;
}

}  // namespace

std::vector<std::size_t> hull_order(const Path& points) {
  std::vector<std::size_t> sorted(points.size());
  std::iota(sorted.begin(), sorted.end(), 0);
  std::ranges::sort(sorted, {}, [&](std::size_t i) { return std::pair(points[i].x, points[i].y); });
  sorted.erase(std::ranges::unique(sorted, {}, [&](std::size_t i) { return points[i]; }).begin(),
               sorted.end());
  if (sorted.size() < 3) return sorted;

  // Andrew's monotone chain.
  std::vector<std::size_t> corners;
  for (int half = 0; half < 2; ++half) {
    const std::size_t start = corners.size();
    for (const std::size_t i : sorted) {
      while (corners.size() >= start + 2) {
        const Xy a = points[corners.back()] - points[corners[corners.size() - 2]];
        const Xy b = points[i] - points[corners.back()];
        if (a.x * b.y - a.y * b.x > 0) break;
        corners.pop_back();
      }
      corners.push_back(i);
    }
    corners.pop_back();
    std::ranges::reverse(sorted);
  }
  return corners;
}

Path hull(const Path& points) {
  Path corners;
  for (const std::size_t i : hull_order(points)) corners.push_back(points[i]);
  return corners;
}

Colour mix(Colour a, Colour b, double share) {
  const auto between = [share](int x, int y) { return static_cast<int>(std::lround(x + share * (y - x))); };
  return {between(a.red, b.red), between(a.green, b.green), between(a.blue, b.blue)};
}

std::string legible(std::string_view text, std::size_t length) {
  std::string out;
  for (std::size_t count = 1; !text.empty(); ++count) {
    const std::size_t bytes = printable_length(text);
    const std::string_view character = bytes > 0 ? text.substr(0, bytes) : "\uFFFD";
    text.remove_prefix(std::max<std::size_t>(bytes, 1));
    if (count >= length && !text.empty()) return out + "…";
    out += character;
  }
  return out;
}

double text_width(std::string_view text, double size) {
  const auto starts_character = [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; };
  return 0.58 * size * static_cast<double>(std::ranges::count_if(text, starts_character));
}

Path rectangle(Xy corner, Xy opposite) {
  return {corner, {opposite.x, corner.y}, opposite, {corner.x, opposite.y}};
}

void Canvas::fill(const std::vector<Path>& polygons, Colour colour, double opacity) {
  std::string data;
  for (const Path& polygon : polygons) {
    if (polygon.size() > 2) data += steps(polygon) + "Z";
  }
  if (data.empty()) return;
  body_ += fmt::format("<path d=\"{}\" fill=\"{}\"{}/>\n", data, hex(colour),
                       opacity < 1 ? fmt::format(" fill-opacity=\"{:.2f}\"", opacity) : "");
}

void Canvas::line(const Path& path, const Pen& pen) {
  if (path.size() > 1) body_ += fmt::format("<path d=\"{}\" fill=\"none\" {}/>\n", steps(path), stroke(pen));
}

void Canvas::outline(const Path& polygon, const Pen& pen) {
  if (polygon.size() == 1) dot(polygon[0], pen.width + 2, pen.colour);
  Path closed = polygon;
  if (polygon.size() > 2) closed.push_back(polygon[0]);
  line(closed, pen);
}

void Canvas::arrow(Path path, const Pen& pen) {
  const Xy tip = path.back();
  const Xy last = tip - path[path.size() - 2];
  const Xy along = (1 / std::hypot(last.x, last.y)) * last;
  const Xy across{-along.y, along.x};
  path.back() = tip - 2 * along;
  line(path, pen);
  fill({{tip, tip - 9 * along + 3.5 * across, tip - 9 * along - 3.5 * across}}, pen.colour);
}

void Canvas::circle(Xy centre, double radius, Colour inside, const Pen& pen) {
  body_ += fmt::format("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"{}\" fill=\"{}\" {}/>\n", centre.x, centre.y,
                       radius, hex(inside), stroke(pen));
}

void Canvas::dot(Xy centre, double radius, Colour colour) { circle(centre, radius, colour, {colour, 0}); }

void Canvas::text(Xy at, std::string_view text, const Font& font) {
  constexpr std::array anchors{"start", "middle", "end"};
  const std::string turn =
      font.angle == 0 ? ""
                      : fmt::format(" transform=\"rotate({:.1f} {:.2f} {:.2f})\"", font.angle, at.x, at.y);
  body_ += fmt::format(
      "<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\"{}\" text-anchor=\"{}\" fill=\"{}\"{}>{}</text>\n", at.x,
      at.y + 0.35 * font.size, font.size, anchors[static_cast<std::size_t>(font.anchor)], hex(font.colour),
      turn, escaped(text));
}

std::string Canvas::document(Xy size, std::string_view title) const {
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}"
 font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" stroke-linecap="round">
<title>{2}</title>
<rect width="100%" height="100%" fill="#ffffff"/>
{3}</svg>
)",
                     size.x, size.y, escaped(title), body_);
}

}  // namespace mobvi::formats::svg
