// A witness is replaced only by one that is better by the slack, and it keeps that lead. So the new loops all
// hold with room to spare, and have ranks.
#include "mobvi/fast/layers/relinking.hpp"

#include "mobvi/fast/layers/agenda.hpp"
#include "mobvi/fast/values/descent.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

using Entry = Ref<double>;
using Shares = std::vector<Share<double>>;

class Relinking {
 public:
  Relinking(const Ground<double>& ground, const Precision& precision, const Stock<double>& stock,
            Workers& workers)
      : ground_(ground),
        arena_(ground.arena),
        precision_(precision),
        stock_(stock),
        workers_(workers),
        n_(arena_.dimension) {}

  std::uint32_t cut_number(Entry cut) { return cuts_.agenda.number(cut, cut.layer->nodes.size()); }
  std::uint32_t promise_number(Entry promise) {
    return promises_.agenda.number(promise, promise.layer->promised.size());
  }
  Entry new_cut(Entry cut) { return cuts_.successors[cut_number(cut)]; }
  Entry new_promise(Entry promise) { return promises_.successors[promise_number(promise)]; }

  std::size_t size() const { return cuts_.order.size() + promises_.order.size(); }

  /// Renews all that has been numbered, and all that it rests on.
  std::vector<std::unique_ptr<Layer<double>>> run(double threshold) {
    gather(
        cuts_, [&](Entry cut) { return better_shares(cut); },
        [&](Entry cut, const Shares& shares) { add_cut(cut, shares); });
    gather(
        promises_, [&](Entry promise) { return better_covers(promise); },
        [&](Entry promise, const Shares& covers) { add_promise(promise, covers); });
    cuts_.sort([](Entry cut) { return cut.layer->nodes[cut.place]; });
    promises_.sort([](Entry promise) { return promise.layer->promised[promise.place]; });

    std::vector<double> slacks = precision_.scales;
    for (double& slack : slacks) slack *= precision_.slack;
    const double patience = threshold / precision_.slack;
    workers_.share(2, 1, [&](std::size_t first, std::size_t last) {
      if (first == 0) descend(cuts_.system, cuts_.order, {precision_.slack}, patience);
      if (last == 2) descend(promises_.system, promises_.order, slacks, patience);
    });
    write_cuts();
    write_promises();
    return std::move(layers_);
  }

 private:
  /// The cuts or the promises. Node k of the system is entry k of the agenda.
  struct Side {
    Agenda<double> agenda;
    Inequalities system;
    std::vector<Node> order;
    std::vector<Entry> successors;

    template <typename NodeOf>
    void sort(const NodeOf& node_of) {
      std::vector<std::pair<Node, Node>> keys;
      keys.reserve(agenda.entries.size());
      for (const Entry entry : agenda.entries) keys.emplace_back(node_of(entry), keys.size());
      std::ranges::sort(keys);
      for (const auto& key : keys) order.push_back(key.second);
      successors.resize(order.size());
    }
    void add_edge(std::uint32_t to, double factor) {
      system.web.to.push_back(to);
      system.factors.push_back(factor);
    }
  };

  template <typename Improve, typename Add>
  void gather(Side& side, const Improve& improve, const Add& add) {
    for (std::size_t done = 0; done < side.agenda.entries.size();) {
      std::vector<Shares> found(std::min<std::size_t>(side.agenda.entries.size() - done, 1 << 15));
      workers_.share(found.size(), 256, [&](std::size_t first, std::size_t last) {
        throw_if_stopped();
        for (std::size_t k = first; k < last; ++k) found[k] = improve(side.agenda.entries[done + k]);
      });
      for (const Shares& shares : found) {
        add(side.agenda.entries[done++], shares);
        side.system.web.end_node();
      }
    }
  }

  bool has_shares(Entry cut) const {
    const Node v = cut.layer->nodes[cut.place];
    return cut.layer->is_rim[cut.place] || arena_.is_minimizer[v];
  }

  Shares better_shares(Entry cut) const {
    if (!has_shares(cut)) return {};
    Relay<double> relay = stock_.upper(cut.layer->nodes[cut.place], cut.layer->weight);
    if (relay.bound < cut.layer->bounds[cut.place] - precision_.slack && !is_ruinous(relay.bound))
      return std::move(relay.shares);
    return {cut.layer->shares[cut.place].begin(), cut.layer->shares[cut.place].end()};
  }

  void add_cut(Entry cut, const Shares& shares) {
    const Layer<double>& layer = *cut.layer;
    Inequalities& system = cuts_.system;
    system.values.push_back(layer.bounds[cut.place]);
    if (has_shares(cut)) {
      for (const auto& [of, factor] : shares) cuts_.add_edge(cut_number(of), factor);
      system.web.end_choice();
      system.rewards.push_back(0);
      return;
    }
    for (const Choice c : arena_.web.choices(layer.nodes[cut.place])) {
      for (const Edge e : arena_.web.edges(c)) {
        if (arena_.web.to[e] != finished)
          cuts_.add_edge(cut_number({&layer, layer.place_of(arena_.web.to[e])}), ground_.probability(e));
      }
      system.web.end_choice();
      system.rewards.push_back(ground_.gain(c, layer.weight));
    }
  }

  static Node node_of(const Share<double>& share) { return share.of.layer->promised[share.of.place]; }

  Shares better_covers(Entry promise) const {
    const Layer<double>& layer = *promise.layer;
    if (layer.choices[promise.place] != none)
      return {layer.sequels[promise.place].begin(), layer.sequels[promise.place].end()};
    Shares covers;
    for (const Choice c : arena_.web.choices(layer.promised[promise.place])) {
      const Node u = arena_.web.successors(c)[0];
      const Shares better = stock_.outdo(u, point_of(promise), weight_of(promise));
      covers.insert(covers.end(), better.begin(), better.end());
      for (const Share<double>& share : layer.sequels[promise.place]) {
        if (better.empty() && node_of(share) == u) covers.push_back(share);
      }
    }
    return covers;
  }

  /// The system holds the negated points, which are upper bounds on what Minimizer takes.
  void add_promise(Entry promise, const Shares& covers) {
    Inequalities& system = promises_.system;
    for (const double x : point_of(promise)) system.values.push_back(-x);
    const Choice c = promise.layer->choices[promise.place];
    const auto end_choice = [&](double leak) {
      system.web.end_choice();
      system.leaks.push_back(leak);
      for (std::size_t i = 0; i < n_; ++i) system.rewards.push_back(c == none ? 0 : ground_.loss(c, i));
    };
    for (std::size_t k = 0; c == none && k < covers.size(); ++k) {
      promises_.add_edge(promise_number(covers[k].of), covers[k].factor);
      if (k + 1 == covers.size() || node_of(covers[k + 1]) != node_of(covers[k])) end_choice(0);
    }
    if (c == none) return;
    double leak = precision_.is_discounted ? precision_.slack : 0;
    const double discount = 1 - leak;
    for (std::size_t k = 0; k < covers.size(); ++k) {
      const double p = ground_.probability(arena_.web.edges(c)[k]) * discount;
      if (covers[k].of) promises_.add_edge(promise_number(covers[k].of), p);
      leak += covers[k].of ? 0 : p;
    }
    end_choice(leak);
  }

  Layer<double>& successor_of(const Layer<double>* old) {
    Layer<double>*& layer = successors_[old];
    if (layer == nullptr) {
      layer = layers_.emplace_back(std::make_unique<Layer<double>>()).get();
      layer->weight = old->weight;
      layer->nodes = {finished};
      layer->bounds = {0};
      layer->is_rim = {false};
      layer->shares.close();
    }
    return *layer;
  }

  /// The entry's edges, as shares of the new entries.
  static void append_shares(const Side& side, Node k, std::vector<Share<double>>& shares) {
    for (const Choice c : side.system.web.choices(k)) {
      for (const Edge e : side.system.web.edges(c))
        shares.push_back({side.successors[side.system.web.to[e]], side.system.factors[e]});
    }
  }

  void write_cuts() {
    for (const Node k : cuts_.order) {
      const Entry old = cuts_.agenda.entries[k];
      Layer<double>& layer = successor_of(old.layer);
      cuts_.successors[k] = {&layer, static_cast<std::uint32_t>(layer.nodes.size())};
      layer.nodes.push_back(old.layer->nodes[old.place]);
      layer.bounds.push_back(cuts_.system.values[k]);
      layer.is_rim.push_back(old.layer->is_rim[old.place]);
    }
    for (const Node k : cuts_.order) {
      const Entry old = cuts_.agenda.entries[k];
      Layer<double>& layer = successor_of(old.layer);
      if (has_shares(old)) append_shares(cuts_, k, layer.shares.items);
      layer.shares.close();
    }
  }

  void write_promises() {
    for (const Node k : promises_.order) {
      const Entry old = promises_.agenda.entries[k];
      Layer<double>& layer = successor_of(old.layer);
      promises_.successors[k] = {&layer, static_cast<std::uint32_t>(layer.promised.size())};
      layer.promised.push_back(old.layer->promised[old.place]);
      layer.choices.push_back(old.layer->choices[old.place]);
      if (!old.layer->own_weights.empty())
        std::ranges::copy(weight_of(old), std::back_inserter(layer.own_weights));
      for (std::size_t i = 0; i < n_; ++i) layer.points.push_back(-promises_.system.values[k * n_ + i]);
    }
    for (const Node k : promises_.order) {
      const Entry old = promises_.agenda.entries[k];
      Layer<double>& layer = successor_of(old.layer);
      if (old.layer->choices[old.place] == none) {
        append_shares(promises_, k, layer.sequels.items);
      } else {
        for (const Share<double>& next : old.layer->sequels[old.place]) {
          layer.sequels.items.push_back({next.of ? new_promise(next.of) : Entry(), 1});
        }
      }
      layer.sequels.close();
    }
  }

  const Ground<double>& ground_;
  const Arena& arena_;
  const Precision& precision_;
  const Stock<double>& stock_;
  Workers& workers_;
  std::size_t n_;
  Side cuts_;
  Side promises_;
  std::unordered_map<const Layer<double>*, Layer<double>*> successors_;
  std::vector<std::unique_ptr<Layer<double>>> layers_;
};

}  // namespace

Generation relinked(const Ground<double>& ground, const Precision& precision, Stock<double>& stock,
                    const Generation& old, double threshold, Workers& workers) {
  const Node size = ground.arena.web.size();
  Relinking relinking(ground, precision, stock, workers);
  for (const Entry cut : old.cuts) relinking.cut_number(cut);
  for (const Entry promise : old.promises) relinking.promise_number(promise);
  for (Node v = 0; v < size; ++v) {
    for (const Entry cut : stock.cuts(v)) relinking.cut_number(cut);
    for (const Entry promise : stock.promises(v)) relinking.promise_number(promise);
  }
  Generation next{{}, {}, relinking.run(threshold), relinking.size()};
  for (const Entry cut : old.cuts) next.cuts.push_back(relinking.new_cut(cut));
  for (const Entry promise : old.promises) next.promises.push_back(relinking.new_promise(promise));
  std::vector<Generation> shelves(size);
  for (Node v = 0; v < size; ++v) {
    for (const Entry cut : stock.cuts(v)) shelves[v].cuts.push_back(relinking.new_cut(cut));
    for (const Entry promise : stock.promises(v))
      shelves[v].promises.push_back(relinking.new_promise(promise));
  }
  workers.share(size, 8, [&](std::size_t first, std::size_t last) {
    for (auto v = static_cast<Node>(first); v < last; ++v)
      stock.replace(v, shelves[v].cuts, shelves[v].promises);
  });

  return next;
}

}  // namespace mobvi::fast::detail
