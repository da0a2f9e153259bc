// Points and weights are in units of the scales here, and lie one after the other in arrays.
#include "mobvi/fast/layers/drafting.hpp"

#include <numeric>

#include "mobvi/fast/layers/appraisal.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

using Row = std::span<const double>;
using Rows = std::vector<double>;

constexpr int sweeps = 8;
/// Added to each live entry of a weight, so that a draft wastes nothing of any payoff.
constexpr double tilt = 1e-5;
/// Weights that are closer than this count as one.
constexpr double nearby = 1.0 / 256;

class Drafting {
 public:
  Drafting(const Ground<double>& ground, const Precision& precision, double threshold, Stock<double>& stock,
           Layer<double>& layer)
      : ground_(ground),
        arena_(ground.arena),
        precision_(precision),
        threshold_(threshold),
        stock_(stock),
        layer_(layer),
        n_(arena_.dimension),
        sheets_(arena_.web.size()) {
    sheets_[finished].points.resize(n_);
  }

  /// The blocks before it must have had their turn.
  void draft(Block block) {
    for (const Node v : block) restock(v);
    for (const Node v : block) start_from_cuts(v);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (const Node v : block) update(v);
    }
    // A mixture can cover a point that has since moved, but Maximizer's step has one promise at each
    // successor.
    for (const Node v : block) {
      if (!arena_.is_minimizer[v]) update(v);
    }

    const auto first = static_cast<std::uint32_t>(layer_.promised.size());
    for (const Node v : block) {
      sheets_[v].first_place = static_cast<std::uint32_t>(layer_.promised.size());
      layer_.promised.insert(layer_.promised.end(), sheets_[v].origins.size(), v);
    }
    for (const Node v : block) write_witnesses(v);
    appraise(ground_, precision_, 0, layer_);
    for (std::uint32_t place = first; place < layer_.promised.size(); ++place) offer({&layer_, place});
    for (const Node v : block) restock(v);
  }

 private:
  struct Sheet {
    Rows weights;
    /// Those of the stock, and then the drafts.
    Rows points;
    std::size_t stocked = 0;
    /// For each draft, the number of its weight.
    std::vector<std::size_t> origins;
    /// The place of the first draft in the layer.
    std::uint32_t first_place = 0;
  };

  struct Step {
    Choice choice = none;
    Rows point;
  };

  Row row(const Rows& rows, std::size_t k) const { return Row(rows).subspan(k * n_, n_); }
  Row best_point(Node v, Row weight) const {
    return row(sheets_[v].points, best_row<double>(sheets_[v].points, weight));
  }
  Node option(Choice c) const { return arena_.web.successors(c)[0]; }
  bool has_points(Choice c) const {
    return std::ranges::none_of(arena_.web.successors(c), [&](Node u) { return sheets_[u].points.empty(); });
  }

  /// Leaves just the stock's points on the sheet.
  void restock(Node v) {
    sheets_[v] = {};
    sheets_[v].stocked = stock_.promises(v).size();
    for (const Ref<double> promise : stock_.promises(v)) {
      for (std::size_t i = 0; i < n_; ++i)
        sheets_[v].points.push_back(point_of(promise)[i] / precision_.scales[i]);
    }
  }

  /// Returns the live part of a weight with the sum 1, and the factor by which it was larger.
  std::pair<Rows, double> normalized(Node v, Row weight, double more) const {
    Rows scaled(n_);
    for (std::size_t i = 0; i < n_; ++i)
      scaled[i] = has(arena_.live[v], i) ? weight[i] * precision_.scales[i] + more : 0;
    const double sum = std::accumulate(scaled.begin(), scaled.end(), 0.0);
    for (double& x : scaled) x = sum > 0 ? x / sum : 0;
    return {scaled, sum};
  }

  void start_from_cuts(Node v) {
    throw_if_stopped();
    Sheet& sheet = sheets_[v];
    const auto is_ready = [&](Choice c) { return has_points(c); };
    const IdRange<Choice> choices = arena_.web.choices(v);
    if (sheet.stocked == 0 ||
        (arena_.is_minimizer[v] && !std::all_of(choices.begin(), choices.end(), is_ready)))
      return;

    std::vector<Row> weights;
    for (const Ref<double> promise : stock_.promises(v)) weights.push_back(weight_of(promise));
    Rows cuts;
    stock_.for_each_holder_of_cuts(v, [&](Node u) {
      for (const Ref<double> cut : stock_.cuts(u)) {
        const auto [weight, size] = normalized(v, cut.layer->weight, 0);
        if (size == 0) continue;
        weights.emplace_back(cut.layer->weight);
        cuts.insert(cuts.end(), weight.begin(), weight.end());
        cuts.push_back(cut.layer->bounds[cut.place] / size);
      }
    });

    std::vector<int> leeway;
    for (std::size_t i = 0; i < n_; ++i) leeway.push_back(has(arena_.maximized & arena_.live[v], i) ? 1 : -1);
    Rows corners;
    for (const Row own : weights) {
      const Rows weight = normalized(v, own, tilt).first;
      if (has_nearby(sheet.weights, weight)) continue;
      const auto corner = combine<double>(cuts, weight, leeway);
      if (corner && corner->bound - inner<double>(best_point(v, weight), weight) <= threshold_) continue;
      sheet.weights.insert(sheet.weights.end(), weight.begin(), weight.end());
      if (corner) corners.insert(corners.end(), corner->point.begin(), corner->point.end());
    }
    sheet.points.insert(sheet.points.end(), corners.begin(), corners.end());
  }

  bool has_nearby(const Rows& weights, Row weight) const {
    for (std::size_t at = 0; at < weights.size(); at += n_) {
      double distance = 0;
      for (std::size_t i = 0; i < n_; ++i) distance += std::abs(weights[at + i] - weight[i]);
      if (distance < nearby) return true;
    }
    return false;
  }

  Step best_step(Node v, Row weight) const {
    Step best;
    Rows point(n_);
    for (const Choice c : arena_.web.choices(v)) {
      if (!has_points(c)) continue;
      for (std::size_t i = 0; i < n_; ++i) point[i] = -ground_.loss(c, i) / precision_.scales[i];
      for (const Edge e : arena_.web.edges(c)) {
        const Row next = best_point(arena_.web.to[e], weight);
        for (std::size_t i = 0; i < n_; ++i) point[i] += ground_.probability(e) * next[i];
      }
      if (best.choice == none || inner<double>(point, weight) > inner<double>(best.point, weight))
        best = {c, point};
    }
    return best;
  }

  Rows best_meeting(const std::vector<Rows>& options, Row weight) const {
    const Meeting<double> meeting = meet<double>(options, weight, precision_.slack);
    Rows point(n_, unbounded);
    for (std::size_t a = 0; a < options.size(); ++a) {
      for (std::size_t i = 0; i < n_; ++i) {
        double mean = 0;
        for (const auto& [k, share] : meeting.covers[a]) mean += share * row(options[a], k)[i];
        point[i] = std::min(point[i], mean);
      }
    }
    return point;
  }

  /// Puts the best point for each weight in the place of the drafts, unless another point is as good.
  void update(Node v) {
    Sheet& sheet = sheets_[v];
    if (sheet.weights.empty()) return;
    throw_if_stopped();
    std::vector<Rows> options;
    for (const Choice c : arena_.web.choices(v)) {
      if (arena_.is_minimizer[v]) options.push_back(sheets_[option(c)].points);
    }
    Rows points = sheet.points;
    points.resize(sheet.stocked * n_);
    sheet.origins.clear();
    for (std::size_t k = 0; k < sheet.weights.size() / n_; ++k) {
      const Row weight = row(sheet.weights, k);
      const Rows point = options.empty() ? best_step(v, weight).point : best_meeting(options, weight);
      const auto is_as_good = [&](std::size_t j) {
        return std::ranges::equal(row(points, j), point,
                                  [&](double x, double y) { return x > y - precision_.slack; });
      };
      const IdRange<std::size_t> others(0, points.size() / n_);
      if (point.empty() || std::any_of(others.begin(), others.end(), is_as_good)) continue;
      points.insert(points.end(), point.begin(), point.end());
      sheet.origins.push_back(k);
    }
    sheet.points = std::move(points);
  }

  Ref<double> promise_at(Node v, std::size_t k) const {
    if (v == finished) return {};
    const Sheet& sheet = sheets_[v];
    if (k < sheet.stocked) return stock_.promises(v)[k];
    return {&layer_, sheet.first_place + static_cast<std::uint32_t>(k - sheet.stocked)};
  }

  void write_witnesses(Node v) {
    throw_if_stopped();
    const Sheet& sheet = sheets_[v];
    for (std::size_t k = 0; k < sheet.origins.size(); ++k) {
      const Row weight = row(sheet.weights, sheet.origins[k]);
      for (std::size_t i = 0; i < n_; ++i) layer_.own_weights.push_back(weight[i] / precision_.scales[i]);
      if (arena_.is_minimizer[v]) {
        layer_.choices.push_back(none);
        for (const Choice c : arena_.web.choices(v))
          write_cover(option(c), row(sheet.points, sheet.stocked + k), weight);
      } else {
        layer_.choices.push_back(best_step(v, weight).choice);
        for (const Node u : arena_.web.successors(layer_.choices.back()))
          layer_.sequels.items.push_back({promise_at(u, best_row<double>(sheets_[u].points, weight)), 1});
      }
      layer_.sequels.close();
    }
  }

  /// The mixture at the node that falls least short of the point in any live coordinate.
  void write_cover(Node u, Row point, Row weight) {
    Rows direction;
    for (std::size_t i = 0; i < n_; ++i) direction.push_back(has(arena_.live[u], i) ? 1 : 0);
    const auto nearest = reach<double>(sheets_[u].points, point, direction);
    Mixture<double> cover{{best_row<double>(sheets_[u].points, weight), 1}};
    if (nearest && !nearest->points.empty()) cover = nearest->points;
    make_distribution(cover, precision_.slack);
    for (const auto& [k, share] : cover) layer_.sequels.items.push_back({promise_at(u, k), share});
  }

  void offer(Ref<double> promise) {
    const Node v = layer_.promised[promise.place];
    const Rows weight(weight_of(promise).begin(), weight_of(promise).end());
    if (is_kept(promise) &&
        inner<double>(point_of(promise), weight) > stock_.lower(v, weight).value + precision_.slack)
      stock_.add_promise(v, promise);
  }

  const Ground<double>& ground_;
  const Arena& arena_;
  const Precision& precision_;
  double threshold_;
  Stock<double>& stock_;
  Layer<double>& layer_;
  std::size_t n_;
  std::vector<Sheet> sheets_;
};

}  // namespace

void redraft(const Ground<double>& ground, const Precision& precision, double threshold, Stock<double>& stock,
             Layer<double>& layer) {
  const Arena& arena = ground.arena;
  layer.weight.resize(arena.dimension);
  Drafting drafting(ground, precision, threshold, stock, layer);
  for (Node begin = finished + 1, end = begin; begin < arena.web.size(); begin = end) {
    while (end < arena.web.size() && arena.block[end] == arena.block[begin]) ++end;
    drafting.draft({begin, end});
  }
}

}  // namespace mobvi::fast::detail
