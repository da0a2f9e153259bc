// Minimizer maximizes the negated coordinate, so an upper bound on that is a point that can be promised.
#include "mobvi/fast/layers/appraisal.hpp"

namespace mobvi::fast::detail {
namespace {

template <typename Real>
class Appraisal {
 public:
  Appraisal(const Ground<Real>& ground, const Precision& precision, Mask forgone, Layer<Real>& layer)
      : ground_(ground),
        arena_(ground.arena),
        precision_(precision),
        layer_(layer),
        n_(arena_.dimension),
        first_(static_cast<std::uint32_t>(layer.points.size() / n_)),
        count_(static_cast<std::uint32_t>(layer.promised.size()) - first_),
        live_(arena_.live[layer.promised[first_]] & ~forgone) {}

  void run() {
    layer_.points.resize(layer_.promised.size() * n_);
    const auto is_new = [&](const Share<Real>& share) { return this->is_new(share.of); };
    if (count_ == 1 && std::ranges::none_of(layer_.sequels[first_], is_new)) return appraise_step();
    appraise_cycles();
  }

 private:
  bool is_new(Ref<Real> promise) const { return promise.layer == &layer_ && promise.place >= first_; }
  Real loss(Ref<Real> promise, std::size_t i) const { return promise ? -point_of(promise)[i] : Real(0); }
  Rounding rounding(std::size_t i) const { return {true, precision_.slack * precision_.scales[i]}; }

  void settle(std::uint32_t place, std::size_t i, const Real& loss) {
    const bool is_clipped = has(arena_.maximized, i) && loss > 0 && !is_unbounded(loss);
    layer_.points[place * n_ + i] = is_clipped ? Real(0) : -loss;
  }

  /// Calls edge(promise, probability) for the edges of each of Minimizer's options, and then end(choice).
  template <typename OnEdge, typename OnEnd>
  void for_each_option(std::uint32_t place, const OnEdge& edge, const OnEnd& end) const {
    const std::span<const Share<Real>> sequels = layer_.sequels[place];
    const Choice c = layer_.choices[place];
    if (c == none) {
      const auto node_of = [&](std::size_t k) { return sequels[k].of.layer->promised[sequels[k].of.place]; };
      for (std::size_t k = 0; k < sequels.size(); ++k) {
        edge(sequels[k].of, sequels[k].factor);
        if (k + 1 == sequels.size() || node_of(k + 1) != node_of(k)) end(none);
      }
      return;
    }
    const Real discount = precision_.is_discounted ? Real(1) - Real(precision_.slack) : Real(1);
    for (std::size_t k = 0; k < sequels.size(); ++k) {
      const Real& p = ground_.probability(arena_.web.edges(c)[k]);
      edge(sequels[k].of, precision_.is_discounted ? p * discount : p);
    }
    if (precision_.is_discounted) edge(Ref<Real>{}, Real(precision_.slack));
    end(c);
  }

  void appraise_step() {
    for (std::size_t i = 0; i < n_; ++i) {
      if (!has(live_, i)) continue;
      Real worst = Real(-unbounded);
      Tally<Real> tally;
      for_each_option(
          first_, [&](Ref<Real> next, const Real& p) { tally.add(p, loss(next, i)); },
          [&](Choice c) {
            const Real reward = c == none ? Real(0) : ground_.loss(c, i);
            worst = std::max(worst, std::exchange(tally, {}).total(reward, rounding(i)));
          });
      settle(first_, i, worst);
    }
  }

  /// The puzzle has a node for each mention of an older promise, and then the new ones.
  void appraise_cycles() {
    std::vector<Ref<Real>> older;
    for (std::uint32_t place = first_; place < first_ + count_; ++place) {
      const auto note = [&](Ref<Real> next, const Real&) {
        if (!is_new(next)) older.push_back(next);
      };
      for_each_option(place, note, [](Choice) {});
    }
    const auto outside = static_cast<Node>(older.size());
    Puzzle<Real> puzzle;
    std::vector<Choice> origins(outside, none);
    for (Node v = 0; v < outside; ++v) {
      puzzle.end_choice(0);
      puzzle.end_node();
    }
    Node mentioned = 0;
    for (std::uint32_t place = first_; place < first_ + count_; ++place) {
      for_each_option(
          place,
          [&](Ref<Real> next, const Real& p) {
            puzzle.add_edge(is_new(next) ? outside + next.place - first_ : mentioned++, p);
          },
          [&](Choice c) {
            puzzle.end_choice(0);
            origins.push_back(c);
          });
      puzzle.end_node(false, arena_.in_end_component[layer_.promised[place]]);
    }

    for (std::size_t i = 0; i < n_; ++i) {
      if (!has(live_, i)) continue;
      std::vector<Real> rewards;
      rewards.reserve(origins.size());
      for (const Choice c : origins) rewards.push_back(c == none ? Real(0) : ground_.loss(c, i));
      std::vector<Real> values(puzzle.web.size());
      for (Node v = 0; v < outside; ++v) values[v] = loss(older[v], i);
      // An endless gain may be promised at any size. This one leaves the linear programs well scaled.
      bound_total(puzzle, std::move(rewards), outside, rounding(i).slack, -0x1p12 * precision_.scales[i],
                  values);
      for (std::uint32_t k = 0; k < count_; ++k) settle(first_ + k, i, values[outside + k]);
    }
  }

  const Ground<Real>& ground_;
  const Arena& arena_;
  const Precision& precision_;
  Layer<Real>& layer_;
  std::size_t n_;
  std::uint32_t first_;
  std::uint32_t count_;
  /// The coordinates to work out. The promises lie in one block, so they share their live ones.
  Mask live_;
};

}  // namespace

template <typename Real>
void appraise(const Ground<Real>& ground, const Precision& precision, Mask forgone, Layer<Real>& layer) {
  if (layer.points.size() < layer.promised.size() * ground.arena.dimension)
    Appraisal(ground, precision, forgone, layer).run();
}

template void appraise(const Ground<double>&, const Precision&, Mask, Layer<double>&);
template void appraise(const Ground<Exact>&, const Precision&, Mask, Layer<Exact>&);

}  // namespace mobvi::fast::detail
