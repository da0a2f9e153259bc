// Shapes and text in an SVG document. Internal: plot.hpp is the interface.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace mobvi::formats::svg {

/// A position in pixels, from the top left.
struct Xy {
  double x = 0;
  double y = 0;
  bool operator==(const Xy&) const = default;
};

inline Xy operator+(Xy a, Xy b) { return {a.x + b.x, a.y + b.y}; }
inline Xy operator-(Xy a, Xy b) { return {a.x - b.x, a.y - b.y}; }
inline Xy operator*(double c, Xy a) { return {c * a.x, c * a.y}; }

using Path = std::vector<Xy>;

/// The positions in `points` of the corners of their convex hull, always in the same sense of rotation.
std::vector<std::size_t> hull_order(const Path& points);
Path hull(const Path& points);

struct Colour {
  int red = 0;
  int green = 0;
  int blue = 0;
};

/// `a` for a share of 0, `b` for a share of 1.
Colour mix(Colour a, Colour b, double share);

// The hues are Okabe and Ito's, which stay apart under the common kinds of colour blindness.
constexpr Colour white{255, 255, 255};
constexpr Colour ink{34, 34, 34};
constexpr Colour grey{130, 130, 130};
constexpr Colour faint{224, 224, 224};
constexpr Colour blue{0, 114, 178};
constexpr Colour orange{230, 159, 0};
constexpr Colour vermilion{213, 94, 0};
constexpr Colour green{0, 158, 115};
constexpr Colour purple{170, 51, 119};

inline Colour pale(Colour colour) { return mix(white, colour, 0.3); }

struct Pen {
  Colour colour = ink;
  double width = 1;
  bool dashed = false;
};

enum class Anchor { start, middle, end };

struct Font {
  double size = 13;
  Anchor anchor = Anchor::middle;
  Colour colour = ink;
  /// Clockwise, in degrees.
  double angle = 0;
};

/// At most `length` characters of valid UTF-8: a longer text ends in an ellipsis, and control characters and
/// broken bytes, which neither XML nor Graphviz can hold, become U+FFFD.
std::string legible(std::string_view text, std::size_t length);

/// An estimate on the wide side, since the viewer picks the font.
double text_width(std::string_view text, double size);

/// What is drawn later lies on top.
class Canvas {
 public:
  /// Fills the union of polygons that share a sense of rotation, with no seams between them.
  void fill(const std::vector<Path>& polygons, Colour colour, double opacity = 1);
  void line(const Path& path, const Pen& pen);
  /// A closed line; for a single point, a dot.
  void outline(const Path& polygon, const Pen& pen);
  /// A line with a head at its last point.
  void arrow(Path path, const Pen& pen);
  void circle(Xy centre, double radius, Colour inside, const Pen& pen);
  void dot(Xy centre, double radius, Colour colour);
  /// `at` is half-way up the text.
  void text(Xy at, std::string_view text, const Font& font = {});

  /// The drawing on a white page.
  std::string document(Xy size, std::string_view title) const;

 private:
  std::string body_;
};

Path rectangle(Xy corner, Xy opposite);

}  // namespace mobvi::formats::svg
