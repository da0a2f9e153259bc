#include "mobvi/fast/search/prober.hpp"

#include "mobvi/fast/layers/blame.hpp"
#include "mobvi/fast/layers/drafting.hpp"
#include "mobvi/fast/layers/promising.hpp"
#include "mobvi/fast/layers/relinking.hpp"
#include "mobvi/fast/layers/sections.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

/// So many solves see the same stock, and can run at once.
constexpr std::size_t batch_size = 16;
/// Relinking so many cuts and promises takes too little time to ration.
constexpr std::size_t few_entries = 20'000;

template <typename Real>
class LayeredProber final : public Prober {
 public:
  explicit LayeredProber(std::shared_ptr<const Terrain> terrain) : ground_(*terrain), arena_(terrain->arena) {
    archive_->terrain = std::move(terrain);
    if (ground_.terrain.has_splits) stock_.emplace(arena_, precision_);
  }

  // Demands give rise to demands, wave after wave. On the way back, each is solved again with their gains.
  void probe(std::span<const Probe> probes, const Precision& precision, Workers& workers,
             const std::function<void(Finding)>& report) override {
    precision_ = precision;
    std::vector<std::vector<Demand<Real>>> waves(1);
    std::size_t budget = 0;
    for (const Probe& probe : probes) {
      budget += is_stocked_ ? probe.budget : 0;
      auto& demand = waves[0].emplace_back(Demand<Real>{arena_.initial, {}, 1, probe.threshold});
      for (const Rational& x : probe.weight) demand.weight.push_back(at_least<Real>(x));
      normalize(demand.weight, precision_);
    }
    // On cycles, demands would never run out, and each solve is large. So only the most urgent are met,
    // in narrow waves that reach deep.
    const bool is_limited = !arena_.is_acyclic || !is_stocked_;

    while (!waves.back().empty()) {
      auto next =
          solve_wave(waves.back(), waves.size() == 1 ? &report : nullptr, !is_limited || budget > 0, workers);
      if (is_limited) {
        std::ranges::stable_sort(next, std::greater(), &Demand<Real>::urgency);
        next.resize(std::min({next.size(), probes.size(), budget}));
        budget -= next.size();
      }
      waves.push_back(std::move(next));
    }
    for (std::size_t k = waves.size(); k-- > 0;)
      solve_wave(waves[k], k == 0 ? &report : nullptr, false, workers);
    is_stocked_ = stock_.has_value();
  }

  std::optional<std::vector<Finding>> relink(const std::vector<std::size_t>& points,
                                             const std::vector<std::size_t>& bounds, Effort effort,
                                             Workers& workers) override {
    if constexpr (!is_exact<Real>) {
      if (!is_stocked_ || arena_.is_acyclic || std::max(2 * work_, few_entries) < relinked_)
        return std::nullopt;

      Generation old;
      for (const std::size_t id : points) old.promises.push_back(roots_[id].promise);
      for (const std::size_t id : bounds) old.cuts.push_back(roots_[id].cut);
      if (relinked_ <= effort.most_redrafted) {
        Layer<Real>& drafts = *archive_->layers.emplace_back(std::make_unique<Layer<Real>>());
        redraft(ground_, precision_, effort.threshold, *stock_, drafts);
        std::ranges::copy_if(stock_->promises(arena_.initial), std::back_inserter(old.promises),
                             [&](Ref<Real> promise) { return promise.layer == &drafts; });
      }
      Generation next = relinked(ground_, precision_, *stock_, old, effort.threshold, workers);
      archive_ = std::make_shared<Archive>(Archive{archive_->terrain, std::move(next.layers)});
      relinked_ = next.size;
      work_ = 0;
      roots_.clear();
      std::vector<Finding> findings;
      findings.reserve(next.promises.size() + next.cuts.size());
      for (const Ref<Real> promise : next.promises) findings.push_back(add_root({{}, promise, {}}, 0));
      for (const Ref<Real> cut : next.cuts) findings.push_back(add_root({cut, {}, {}}, 0));
      return findings;
    }
    return std::nullopt;
  }

  checks::Proof proof(const std::vector<std::size_t>& points,
                      const std::vector<std::size_t>& bounds) const override {
    // Without splits, no layer refers to another, so each is a section by itself.
    std::vector<std::vector<Ref<Real>>> promises;
    std::vector<std::vector<Ref<Real>>> cuts;
    const auto add = [&](auto& sections, Ref<Real> ref) {
      if (sections.empty() || !stock_) sections.emplace_back();
      sections.back().push_back(ref);
    };
    for (const std::size_t id : points) {
      add(promises, roots_[id].promise);
      if (precision_.everywhere) std::ranges::copy(roots_[id].elsewhere, std::back_inserter(promises.back()));
    }
    for (const std::size_t id : bounds) add(cuts, roots_[id].cut);
    for (Node v = 0; precision_.everywhere && stock_ && v < arena_.web.size(); ++v) {
      for (const Ref<Real> promise : stock_->promises(v)) add(promises, promise);
      for (const Ref<Real> cut : stock_->cuts(v)) add(cuts, cut);
    }
    checks::Proof sections;
    for (auto& refs : cuts) {
      sections.emplace_back(
          [all = archive_, refs = std::move(refs)] { return cut_section(all->terrain->arena, refs); });
    }
    for (auto& refs : promises) {
      sections.emplace_back(
          [all = archive_, refs = std::move(refs)] { return promise_section(all->terrain->arena, refs); });
    }
    return sections;
  }

 private:
  /// What a proof needs once the prober is gone.
  struct Archive {
    std::shared_ptr<const Terrain> terrain;
    std::vector<std::unique_ptr<Layer<Real>>> layers;
  };

  /// A solve at the initial node.
  struct Root {
    Ref<Real> cut;
    Ref<Real> promise;
    std::vector<Ref<Real>> elsewhere;
  };

  struct Solved {
    std::unique_ptr<Layer<Real>> layer;
    std::vector<std::uint32_t> better_cuts;
    std::vector<Ref<Real>> better_promises;
    std::vector<Demand<Real>> demands;
    Root root;
    Hint hint;
    double excess = 0;
  };

  /// Returns the new demands, and leaves in the wave just those that gave rise to any.
  std::vector<Demand<Real>> solve_wave(std::vector<Demand<Real>>& wave,
                                       const std::function<void(Finding)>* report, bool goes_deeper,
                                       Workers& workers) {
    std::vector<Demand<Real>> parents;
    std::vector<Demand<Real>> children;
    if (report == nullptr) std::ranges::stable_sort(wave, {}, &Demand<Real>::node);
    for (std::size_t first = 0; first < wave.size(); first += batch_size) {
      std::vector<Solved> batch(std::min(batch_size, wave.size() - first));
      const std::size_t grain = arena_.web.size() < 100 && !is_stocked_ ? batch_size : 1;
      workers.share(batch.size(), grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t k = begin; k < end; ++k)
          batch[k] = solve(wave[first + k], report != nullptr, goes_deeper);
      });
      for (std::size_t k = 0; k < batch.size(); ++k) {
        if (!batch[k].demands.empty()) parents.push_back(std::move(wave[first + k]));
        std::ranges::move(batch[k].demands, std::back_inserter(children));
        commit(std::move(batch[k]), report);
      }
    }
    wave = std::move(parents);
    return children;
  }

  Solved solve(const Demand<Real>& demand, bool is_root, bool goes_deeper) const {
    throw_if_stopped();
    Solved solved;
    if (!is_root) {
      const double gap = gap_between(stock_->lower(demand.node, demand.weight).value,
                                     stock_->upper(demand.node, demand.weight).bound);
      if (gap * demand.mass <= demand.threshold) return solved;
    }
    const Region<Real> region = is_stocked_ ? explore(ground_, *stock_, demand) : whole_region<Real>(arena_);
    solved.layer = std::make_unique<Layer<Real>>();
    Layer<Real>& layer = *solved.layer;
    layer.weight = demand.weight;
    layer.nodes = region.nodes;
    layer.is_rim = region.is_rim;
    const Weighing<Real> weighing =
        weigh(ground_, precision_, demand, region, nearest_hint(demand.weight), layer);
    const Site<Real> site{ground_, precision_, is_stocked_ ? &*stock_ : nullptr, demand, region, weighing};
    const std::vector<Offer<Real>> best = make_promises(site, layer);
    if (goes_deeper) solved.demands = blame(site, layer, best);

    const std::uint32_t start = layer.place_of(demand.node);
    for (std::uint32_t k = 0; stock_ && k < layer.nodes.size(); ++k) {
      if (!site.is_open(k)) continue;
      const auto gains = [&](const Real& low, const Real& high) {
        return approximate(high - low) > demand.threshold / (k == start ? 64 : 8);
      };
      const bool has_cut = !arena_.is_minimizer[layer.nodes[k]] && !is_unbounded(layer.bounds[k]);
      if (has_cut && (!is_stocked_ || gains(layer.bounds[k], region.upper[k].bound)))
        solved.better_cuts.push_back(k);
      if (best[k].promise && (!is_stocked_ || gains(region.lower[k].value, best[k].value))) {
        solved.better_promises.push_back(best[k].promise);
      }
    }
    if (!is_root) return solved;

    solved.excess = weighing.excess;
    solved.root = {{&layer, start}, best[start].promise, {}};
    if (is_stocked_) solved.hint.nodes = layer.nodes;
    for (std::uint32_t k = 0; k < layer.nodes.size(); ++k) {
      const Choice c = weighing.arena_choice(arena_, layer.nodes[k], k);
      solved.hint.offsets.push_back(c == none ? none : c - arena_.web.first_choice[layer.nodes[k]]);
      if (precision_.everywhere && !stock_ && best[k].promise)
        solved.root.elsewhere.push_back(best[k].promise);
    }
    return solved;
  }

  /// Of the latest solve among those with the nearest weight.
  const Hint* nearest_hint(const std::vector<Real>& weight) const {
    const Hint* nearest = nullptr;
    double least = unbounded;
    std::vector<double> own;
    own.reserve(weight.size());
    for (const Real& x : weight) own.push_back(approximate(x));
    for (std::size_t k = 0; k < hints_.size(); ++k) {
      double distance = 0;
      for (std::size_t i = 0; i < own.size(); ++i) {
        distance += std::abs(own[i] - hint_weights_[k * own.size() + i]) * precision_.scales[i];
      }
      if (distance > least) continue;
      least = distance;
      nearest = &hints_[k];
    }
    return nearest;
  }

  Finding add_root(Root root, double excess) {
    const auto exactly = [](std::span<const Real> x) {
      Point point;
      for (const Real& coordinate : x) point.push_back(Exact(coordinate).rational());
      return point;
    };
    Finding finding{roots_.size(), {}, {}, {}, excess};
    if (root.cut && !is_unbounded(root.cut.layer->bounds[root.cut.place])) {
      finding.weight = exactly(root.cut.layer->weight);
      finding.bound = Exact(root.cut.layer->bounds[root.cut.place]).rational();
    }
    if (root.promise) finding.point = exactly(point_of(root.promise));
    if (arena_.initial == finished) finding.point.emplace(arena_.dimension);
    roots_.push_back(std::move(root));
    return finding;
  }

  void commit(Solved solved, const std::function<void(Finding)>* report) {
    if (solved.layer && is_stocked_) work_ += 2 * solved.layer->nodes.size();
    if (report == nullptr && solved.better_cuts.empty() && solved.better_promises.empty()) return;
    const Layer<Real>& layer = *archive_->layers.emplace_back(std::move(solved.layer));
    if (report != nullptr) {
      hints_.push_back(std::move(solved.hint));
      for (const Real& x : layer.weight) hint_weights_.push_back(approximate(x));
      (*report)(add_root(std::move(solved.root), solved.excess));
    }
    for (const std::uint32_t k : solved.better_cuts) stock_->add_cut(layer.nodes[k], {&layer, k});
    for (const Ref<Real> promise : solved.better_promises)
      stock_->add_promise(promise.layer->promised[promise.place], promise);
  }

  std::shared_ptr<Archive> archive_ = std::make_shared<Archive>();
  Ground<Real> ground_;
  const Arena& arena_;
  Precision precision_{};
  std::optional<Stock<Real>> stock_;
  /// Whether the stock bounds every node, so that a solve need not cover them all.
  bool is_stocked_ = false;
  /// Counted in cuts and promises: those made since the last relinking, and those that it renewed.
  std::size_t work_ = 0;
  std::size_t relinked_ = 2 * arena_.dimension * arena_.web.size();
  std::vector<Root> roots_;
  std::vector<Hint> hints_;
  std::vector<double> hint_weights_;
};

}  // namespace

std::unique_ptr<Prober> make_prober(std::shared_ptr<const Terrain> terrain, Numbers numbers) {
  if (numbers == Numbers::exact) return std::make_unique<LayeredProber<Exact>>(std::move(terrain));
  return std::make_unique<LayeredProber<double>>(std::move(terrain));
}

}  // namespace mobvi::fast::detail
