#include "mobvi/reference/sets/gap.hpp"

#include <mpfr.h>

#include <algorithm>
#include <deque>
#include <queue>

#include "mobvi/reference/runs/stop.hpp"
#include "mobvi/reference/sets/triangulation.hpp"

// With g the gauge of L, the gap is the supremum of |x|·(1 − 1/g(x)) over x in U. It need not peak at a
// corner, so simplices are bisected until a bound on each is close to a value that some point attains.
// proofs-notes/ proves the bound. MPFR only rounds, and always outward; every comparison is rational.

namespace mobvi {
namespace {

/// x, or its square root, rounded to 64 bits.
Rational rounded(const Rational& x, bool root, mpfr_rnd_t direction) {
  MPFR_DECL_INIT(value, 64);
  mpfr_set_q(value, x.get_mpq_t(), direction);
  if (root) mpfr_sqrt(value, value, direction);
  Rational result;
  mpfr_get_q(result.get_mpq_t(), value);
  return result;
}

struct Enclosure {
  Rational low;
  Rational high;
};

bool is_short(const Rational& x, std::size_t bits) {
  return mpz_sizeinbase(x.get_num_mpz_t(), 2) <= bits && mpz_sizeinbase(x.get_den_mpz_t(), 2) <= bits;
}

Enclosure shortened(const Rational& x) {
  if (is_short(x, 64)) return {x, x};
  return {rounded(x, false, MPFR_RNDD), rounded(x, false, MPFR_RNDU)};
}

Enclosure norm(const Point& x) {
  const Rational square = dot(x, x);
  if (mpz_perfect_square_p(square.get_num_mpz_t()) != 0 &&
      mpz_perfect_square_p(square.get_den_mpz_t()) != 0) {
    return shortened(ratio(sqrt(square.get_num()), sqrt(square.get_den())));
  }
  return {rounded(square, true, MPFR_RNDD), rounded(square, true, MPFR_RNDU)};
}

/// x if it is a short fraction, else x rounded up to seven or eight significant decimal digits.
Rational readable(const Rational& x) {
  if (is_short(x, 24)) return x;
  Integer scale = 1;
  Integer digits;
  while (x.get_num() * scale < x.get_den() * 1'000'000) scale *= 100;
  mpz_cdiv_q(digits.get_mpz_t(), Integer(x.get_num() * scale).get_mpz_t(), x.get_den_mpz_t());
  return ratio(digits, scale);
}

class Search {
 public:
  explicit Search(Set lower) : lower_(std::move(lower)) {}

  /// Adds a convex part of U, whose farthest points are among `outermost`.
  template <typename Part>
  void add(const Part& part, const std::vector<Point>& outermost) {
    const auto leaves_span = [&](const Point& x) { return !is_origin(x) && sgn(lower_.along(x)) == 0; };
    if (std::ranges::none_of(outermost, leaves_span)) return add(triangulate_far_side(part));
    // L is flat where this part is not. So L[d] = 0 for directions arbitrarily near each of its points.
    for (const Point& x : outermost) {
      const Enclosure length = norm(x);
      attained_ = std::max(attained_, length.low);
      settled_ = std::max(settled_, length.high);
    }
  }

  void add(const Triangulation& part) {
    std::vector<const Corner*> corners;
    corners.reserve(part.points.size());
    for (const Point& x : part.points) corners.push_back(measure(x));
    for (const std::vector<std::size_t>& simplex : part.simplices) {
      std::vector<const Corner*> own(simplex.size());
      std::ranges::transform(simplex, own.begin(), [&](std::size_t v) { return corners[v]; });
      push(std::move(own), 0);
    }
  }

  Gap narrow(const Rational& threshold) {
    while (true) {
      const Rational bound = cells_.empty() ? settled_ : std::max(settled_, cells_.top().bound);
      Gap found{readable(std::max(bound, attained_)), attained_};
      const bool straddles = found.at_least < threshold && threshold <= found.at_most;
      const Rational slack = straddles ? Rational(1, 100'000) : Rational(1, 100);
      if (found.at_most <= found.at_least * (1 + slack)) return found;
      bisect_worst();
    }
  }

 private:
  struct Corner {
    Point point;
    /// Upper bounds on |x| and on max(0, g(x) − 1).
    Rational norm;
    Rational excess;
  };

  struct Cell {
    Rational bound;
    std::vector<const Corner*> corners;
    /// The edge to bisect.
    std::size_t from;
    std::size_t to;
    std::size_t depth;
    bool operator<(const Cell& other) const { return bound < other.bound; }
  };

  static bool is_origin(const Point& x) { return x == Point(x.size()); }

  const Corner* measure(const Point& x) {
    const Rational gauge = is_origin(x) ? Rational(0) : Rational(1 / lower_.along(x));
    const Enclosure excess = shortened(gauge > 1 ? Rational(gauge - 1) : Rational(0));
    const Enclosure length = norm(x);
    attained_ = std::max<Rational>(attained_, length.low * excess.low / (1 + excess.low));
    return &corners_.emplace_back(Corner{x, length.high, excess.high});
  }

  void push(std::vector<const Corner*> corners, std::size_t depth) {
    throw_if_stopped();
    Cell cell{0, std::move(corners), 0, 0, depth};
    // The edge that gives the bound is the one worth bisecting. Every fourth time the longest one goes
    // first, so that cells shrink in all directions.
    Rational best_score = -1;
    for (std::size_t i = 0; i < cell.corners.size(); ++i) {
      for (std::size_t j = i; j < cell.corners.size(); ++j) {
        const Corner& a = *cell.corners[i];
        const Corner& b = *cell.corners[j];
        Rational score = (a.norm * b.excess + b.norm * a.excess) / (2 + a.excess + b.excess);
        cell.bound = std::max(cell.bound, score);
        if (i == j) continue;
        if (depth % 4 == 3) {
          const Point edge = plus(a.point, times(-1, b.point));
          score = dot(edge, edge);
        }
        if (score <= best_score) continue;
        best_score = score;
        cell.from = i;
        cell.to = j;
      }
    }
    if (cell.bound > attained_) cells_.push(std::move(cell));
  }

  void bisect_worst() {
    const Cell cell = cells_.top();
    cells_.pop();
    const Corner* middle =
        measure(times(Rational(1, 2), plus(cell.corners[cell.from]->point, cell.corners[cell.to]->point)));
    for (const std::size_t replaced : {cell.from, cell.to}) {
      std::vector<const Corner*> half = cell.corners;
      half[replaced] = middle;
      push(std::move(half), cell.depth + 1);
    }
  }

  Set lower_;
  std::deque<Corner> corners_;
  /// The cells whose bound was above `attained_`.
  std::priority_queue<Cell> cells_;
  /// A lower bound on the gap.
  Rational attained_;
  /// An upper bound for the parts that need no search.
  Rational settled_;
};

}  // namespace

Gap gap(const Set& lower, const Set& upper, const Rational& threshold) {
  if (is_subset(upper, lower)) return {0, 0};
  Search search(lower);
  if (upper.is_regular()) {
    search.add(upper, upper.vertices());
  } else {
    for (const Polyhedron& piece : upper.pieces()) search.add(piece, piece.corners());
  }
  return search.narrow(threshold);
}

bool is_closed_to(const Rational& gap, const Rational& epsilon) { return gap < epsilon || sgn(gap) == 0; }

}  // namespace mobvi
