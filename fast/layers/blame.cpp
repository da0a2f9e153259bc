#include "mobvi/fast/layers/blame.hpp"

#include <map>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

constexpr int most_passes = 100;
/// The play is followed on past a split into weights that are closer than this, as shares of the scales.
constexpr double nearby = 0.05;

template <typename Real>
class Blame {
 public:
  Blame(const Site<Real>& site, const Layer<Real>& layer, const std::vector<Offer<Real>>& best)
      : site_(site),
        puzzle_(site.weighing.puzzle),
        layer_(layer),
        best_(best),
        waiting_(puzzle_.web.size()) {}

  std::vector<Demand<Real>> run() && {
    const double threshold = site_.demand.threshold;
    waiting_[layer_.place_of(site_.demand.node)] = site_.demand.mass;
    bool moved = true;
    for (int pass = 0; moved && pass < most_passes; ++pass) {
      throw_if_stopped();
      moved = false;
      for (std::uint32_t k = puzzle_.web.size(); k-- > 1;) {
        if (waiting_[k] == 0 || waiting_[k] * gap(k) <= threshold / 8) continue;
        pass_on(k, std::exchange(waiting_[k], 0));
        moved = true;
      }
    }
    std::vector<Demand<Real>> demands;
    for (auto& [k, fork] : forks_) {
      for (Branch& branch : fork.branches) {
        const double mass = std::min(fork.mass, site_.demand.mass) * branch.share;
        if (mass * branch.own_gap <= threshold) continue;
        demands.push_back({site_.region.nodes[branch.place], std::move(branch.weight), mass, threshold,
                           fork.mass * branch.share * branch.own_gap});
      }
    }
    return demands;
  }

 private:
  struct Branch {
    std::uint32_t place;
    std::vector<Real> weight;
    double share;
    /// The gap for that weight.
    double own_gap;
    bool stays_in_layer;
  };
  struct Fork {
    std::vector<Branch> branches;
    double mass = 0;
  };

  double gap(std::uint32_t k) const { return gap_between(best_[k].value, layer_.bounds[k]); }

  void pass_on(std::uint32_t k, double mass) {
    if (site_.is_open(k) && !puzzle_.is_minimizer[k]) {
      for (const Edge e : puzzle_.web.edges(site_.weighing.policy[k])) {
        waiting_[puzzle_.web.to[e]] += mass * approximate(puzzle_.probabilities[e]);
      }
      return;
    }
    const auto [at, is_new] = forks_.try_emplace(k);
    Fork& fork = at->second;
    if (is_new && site_.is_open(k)) fork.branches = branches(k);
    if (is_new && !site_.is_open(k)) fork.branches = {{k, layer_.weight, 1, gap(k), false}};
    fork.mass += mass;
    for (const Branch& branch : fork.branches) {
      if (branch.stays_in_layer) waiting_[branch.place] += mass * branch.share;
    }
  }

  std::vector<Branch> branches(std::uint32_t k) const {
    const Mask live = site_.ground.arena.live[site_.region.nodes[k]];
    const std::vector<std::uint32_t> options = site_.options(k);
    auto split = site_.split(options, best_, live);
    std::vector<Branch> result;
    const double whole = size(layer_.weight, live);
    for (std::size_t a = 0; split && whole > 0 && a < options.size(); ++a) {
      std::vector<Real>& weight = split->parts[a];
      const double part = size(weight, live);
      if (part <= 1e-9 * whole) continue;
      if (part >= (1 - 1e-9) * whole) return {{options[a], {}, 1, 0, true}};
      double distance = 0;
      for (std::size_t i = 0; i < weight.size(); ++i) {
        const double difference = approximate(weight[i]) / part - approximate(layer_.weight[i]) / whole;
        distance += has(live, i) ? std::abs(difference) * site_.precision.scales[i] : 0;
      }
      const double share = normalize(weight, site_.precision);
      const Node u = site_.region.nodes[options[a]];
      const double own_gap =
          gap_between(site_.stock->lower(u, weight).value, site_.stock->upper(u, weight).bound);
      if (distance < nearby && site_.is_open(options[a]))
        result.push_back({options[a], {}, part / whole, 0, true});
      result.push_back({options[a], std::move(weight), share, own_gap, false});
    }
    return result;
  }

  double size(const std::vector<Real>& weight, Mask live) const {
    double sum = 0;
    for (std::size_t i = 0; i < weight.size(); ++i)
      sum += has(live, i) ? approximate(weight[i]) * site_.precision.scales[i] : 0;
    return sum;
  }

  const Site<Real>& site_;
  const Puzzle<Real>& puzzle_;
  const Layer<Real>& layer_;
  const std::vector<Offer<Real>>& best_;
  /// The mass that has reached each place and not yet left it.
  std::vector<double> waiting_;
  std::map<std::uint32_t, Fork> forks_;
};

}  // namespace

template <typename Real>
std::vector<Demand<Real>> blame(const Site<Real>& site, const Layer<Real>& layer,
                                const std::vector<Offer<Real>>& best) {
  return Blame(site, layer, best).run();
}

template <typename Real>
double normalize(std::vector<Real>& weight, const Precision& precision) {
  Real norm = 0;
  for (std::size_t i = 0; i < weight.size(); ++i) norm += weight[i] * Real(precision.scales[i]);
  if (norm == 0) return 0;
  for (Real& x : weight) {
    x /= norm;
    if constexpr (!is_exact<Real>) {
      const double step = x > 0 ? power_below(x) * std::clamp(precision.slack * 64, 0x1p-52, 0x1p-24) : 1;
      x = std::round(x / step) * step;
    }
  }
  return approximate(norm);
}

template std::vector<Demand<double>> blame(const Site<double>&, const Layer<double>&,
                                           const std::vector<Offer<double>>&);
template std::vector<Demand<Exact>> blame(const Site<Exact>&, const Layer<Exact>&,
                                          const std::vector<Offer<Exact>>&);
template double normalize(std::vector<double>&, const Precision&);
template double normalize(std::vector<Exact>&, const Precision&);

}  // namespace mobvi::fast::detail
