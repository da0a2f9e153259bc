#include "mobvi/fast/layers/region.hpp"

#include <deque>
#include <numeric>
#include <queue>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// Visits the nodes by their influence: the probability of the likeliest way to them among good choices.
template <typename Real>
class Exploration {
 public:
  Exploration(const Ground<Real>& ground, const Stock<Real>& stock, const Demand<Real>& demand)
      : ground_(ground), web_(ground.arena.web), stock_(stock), demand_(demand) {
    places().resize(std::max<std::size_t>(places().size(), web_.size()), none);
  }
  ~Exploration() {
    for (const Entry& entry : entries_) places()[entry.node] = none;
  }

  Region<Real> run() {
    Entry& end = at(finished);
    end.upper.bound = end.lower.value = 0;
    end.gap = 0;
    // A demand is worth its own node whatever the threshold.
    at(demand_.node).influence = 1;
    expand(at(demand_.node), demand_.mass);
    while (!queue_.empty()) {
      const auto [influence, v] = queue_.top();
      queue_.pop();
      if (at(v).is_rim) expand(at(v), influence);
    }

    Region<Real> region;
    for (const Entry& entry : entries_) region.nodes.push_back(entry.node);
    std::ranges::sort(region.nodes);
    for (const Node v : region.nodes) {
      region.is_rim.push_back(at(v).is_rim);
      region.upper.push_back(std::move(at(v).upper));
      region.lower.push_back(std::move(at(v).lower));
    }
    return region;
  }

 private:
  struct Entry {
    Node node;
    Relay<Real> upper;
    Offer<Real> lower;
    double gap = 0;
    double influence = 0;
    bool is_rim = true;
  };

  /// Each node's place among the entries. It outlives the exploration, which may be far smaller than the
  /// arena.
  static std::vector<std::uint32_t>& places() {
    thread_local std::vector<std::uint32_t> all;
    return all;
  }

  Entry& at(Node v) {
    if (places()[v] != none) return entries_[places()[v]];
    Entry& entry =
        entries_.emplace_back(Entry{v, stock_.upper(v, demand_.weight), stock_.lower(v, demand_.weight)});
    places()[v] = static_cast<std::uint32_t>(entries_.size() - 1);
    entry.gap = gap_between(entry.lower.value, entry.upper.bound);
    return entry;
  }

  void consider(Node v, double influence) {
    Entry& entry = at(v);
    if (!entry.is_rim || influence <= entry.influence || entry.gap * influence <= demand_.threshold) return;
    entry.influence = influence;
    queue_.emplace(influence, v);
  }

  void expand(Entry& entry, double influence) {
    if (is_exact<Real> || entries_.size() % 16 == 0) throw_if_stopped();
    entry.is_rim = false;
    const Node v = entry.node;
    if (ground_.arena.is_minimizer[v]) {
      for (const Choice c : web_.choices(v)) {
        const Node u = web_.successors(c)[0];
        if (at(u).lower.value <= entry.upper.bound) consider(u, influence);
      }
      return;
    }
    hopes_.clear();
    for (const Choice c : web_.choices(v)) {
      Tally<Real> tally;
      for (const Edge e : web_.edges(c)) tally.add(ground_.probability(e), at(web_.to[e]).upper.bound);
      hopes_.push_back(gap_between(entry.lower.value, tally.total(ground_.gain(c, demand_.weight), {})));
    }
    const double best = std::min(std::ranges::max(hopes_), entry.gap);
    for (const Choice c : web_.choices(v)) {
      if (hopes_[c - web_.first_choice[v]] < best / 2) continue;
      // Many unlikely ways may meet again, so each counts for more than its probability.
      for (const Edge e : web_.edges(c)) {
        consider(web_.to[e], std::max(influence * std::sqrt(approximate(ground_.probability(e))), 0x1p-100));
      }
    }
  }

  const Ground<Real>& ground_;
  const Web& web_;
  const Stock<Real>& stock_;
  const Demand<Real>& demand_;
  std::deque<Entry> entries_;
  std::priority_queue<std::pair<double, Node>> queue_;
  std::vector<double> hopes_;
};

}  // namespace

template <typename Real>
Region<Real> whole_region(const Arena& arena) {
  Region<Real> region{std::vector<Node>(arena.web.size()), std::vector<bool>(arena.web.size()), {}, {}};
  std::iota(region.nodes.begin(), region.nodes.end(), 0);
  return region;
}

template <typename Real>
Region<Real> explore(const Ground<Real>& ground, const Stock<Real>& stock, const Demand<Real>& demand) {
  return Exploration(ground, stock, demand).run();
}

template Region<double> whole_region(const Arena&);
template Region<Exact> whole_region(const Arena&);
template Region<double> explore(const Ground<double>&, const Stock<double>&, const Demand<double>&);
template Region<Exact> explore(const Ground<Exact>&, const Stock<Exact>&, const Demand<Exact>&);

}  // namespace mobvi::fast::detail
