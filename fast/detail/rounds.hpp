// The engine for one kind of set: sweeps over each stage in turn, first for L and then for U.
#pragma once

#include <atomic>
#include <map>

#include "mobvi/fast/detail/best_exit.hpp"
#include "mobvi/fast/detail/worst_exit.hpp"

namespace mobvi::fast::detail {

template <typename Space>
class Rounds final : public Engine {
 public:
  using Grid = typename Space::Grid;

  Rounds(const Plan& plan, const Grid& grid)
      : plan_(plan), sets_(plan.arena, grid), is_due_(plan.arena.size()), survey_(plan, sets_) {}

  int bits() const override { return sets_.grid.bits(); }

  Outline outline(Node node) const override {
    Outline result;
    sets_.lower[node].for_each_point(
        [&](const Vec<Grid>& x) { result.points.emplace_back(x.begin(), x.end()); });
    sets_.upper[node].for_each_cut([&](const Cut<Grid>& cut) {
      if ((support(cut.normal) & sets_.flat(plan_.arena.labels[node])) != 0) return;
      result.cuts.emplace_back(cut.normal.begin(), cut.normal.end()).emplace_back(cut.bound);
    });
    return result;
  }

  void adopt(const Engine& coarser) override {
    const Grid& grid = sets_.grid;
    const auto finer = [&](const Integer& x) { return Grid::coord(x << (bits() - coarser.bits())); };
    const auto head = [&](const std::vector<Integer>& row) {
      Vec<Grid> x = grid.template zeros<typename Grid::Coord>();
      for (std::size_t i = 0; i < x.size(); ++i) x[i] = finer(row[i]);
      return x;
    };
    for (Node node = 0; node < plan_.arena.size(); ++node) {
      throw_if_stopped();
      const Outline old = coarser.outline(node);
      for (const auto& point : old.points) sets_.lower[node].insert(grid, head(point));
      for (const auto& cut : old.cuts) sets_.upper[node].insert(grid, {head(cut), finer(cut.back())});
    }
  }

  int refine(const Tolerance& tolerance, std::size_t effort, Workers& workers) override {
    sets_.set_tolerance(tolerance);
    missing_bits_ = 0;
    for (const Stage& stage : plan_.stages) {
      raise(stage, effort, workers);
      tighten(stage, effort, workers);
    }
    return missing_bits_;
  }

 private:
  void raise(const Stage& stage, std::size_t effort, Workers& workers) {
    const auto changed = [&](Node node) {
      wake_dependents(node);
      // The new facets have not been tried yet.
      if (!plan_.arena.labels[node].minimizer) wake(node);
    };
    const auto update = [&](Node node) {
      if (sets_.raise(node)) changed(node);
    };
    settle(stage, effort, workers, worst_exits_, update, changed, [&](auto& found, bool is_slow) {
      if (!is_slow) return;
      const int missing = WorstExit<Space>::find_slow_loops(sets_, survey_, stage, effort, found);
      missing_bits_ = std::max(missing_bits_, missing);
    });
  }

  void tighten(const Stage& stage, std::size_t effort, Workers& workers) {
    const auto changed = [&](Node node) { wake_dependents(node); };
    const auto update = [&](Node node) {
      if (sets_.tighten(node)) changed(node);
    };
    settle(stage, effort, workers, best_exits_, update, changed, [&](auto& found, bool is_slow) {
      BestExit<Space>::find_components(sets_, survey_, stage, effort, found);
      if (is_slow) BestExit<Space>::find_slow_loops(sets_, survey_, stage, effort, found);
    });
  }

  /// Sweeps and takes shortcuts until nothing gains. It searches for more shortcuts then, and whenever the
  /// sweeps have gone on for twice as long as before.
  template <typename Shortcut, typename Update, typename Changed, typename Search>
  void settle(const Stage& stage, std::size_t effort, Workers& workers,
              std::map<Node, Shortcuts<Shortcut>>& kept, const Update& update, const Changed& changed,
              const Search& search) {
    wake_all(stage);
    if (!stage.is_cyclic()) {
      while (sweep(stage, workers, update) > 0) {
      }
      return;
    }
    Shortcuts<Shortcut>& shortcuts = kept[stage.begin()];
    shortcuts.start_round();
    std::size_t updates = 0;
    std::size_t patience = std::size_t{256} * (stage.end() - stage.begin());
    std::size_t searches = 0;
    while (true) {
      shortcuts.apply(false, changed);
      const std::size_t swept = sweep(stage, workers, update);
      updates += swept;
      if (updates > patience) {
        patience *= 2;
        search(shortcuts, true);
      }
      if (swept > 0 || shortcuts.apply(true, changed)) continue;
      const std::size_t known = shortcuts.size();
      if (searches++ <= effort) search(shortcuts, effort > 1);
      if (shortcuts.size() == known) break;
    }
    if (shortcuts.size() == 0) kept.erase(stage.begin());
  }

  /// Updates the nodes that are due, and counts them.
  template <typename Update>
  std::size_t sweep(const Stage& stage, Workers& workers, const Update& update) {
    const auto work = [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        throw_if_stopped();
        update(batch_[i]);
      }
    };
    std::size_t count = 0;
    for (std::size_t wave = 0; wave + 1 < stage.waves.size(); ++wave) {
      batch_.clear();
      for (Node node = stage.waves[wave], end = stage.waves[wave + 1]; node < end; ++node) {
        if (!is_due_[node].load(std::memory_order_relaxed)) continue;
        is_due_[node].store(false, std::memory_order_relaxed);
        batch_.push_back(node);
      }
      count += batch_.size();
      if (batch_.size() > Space::grain) {
        workers.share(batch_.size(), Space::grain, work);
      } else {
        work(0, batch_.size());
      }
    }
    return count;
  }

  void wake(Node node) { is_due_[node].store(true, std::memory_order_relaxed); }

  void wake_dependents(Node node) {
    for (const Node dependent : plan_.dependents[node]) wake(dependent);
  }

  void wake_all(const Stage& stage) {
    for (Node node = stage.begin(); node < stage.end(); ++node) {
      if (plan_.arena.choices_of(node).size() > 0) wake(node);
    }
  }

  const Plan& plan_;
  Steps<Space> sets_;
  std::vector<std::atomic<bool>> is_due_;
  std::vector<Node> batch_;
  Survey<Space> survey_;
  /// By the first node of their stage.
  std::map<Node, Shortcuts<WorstExit<Space>>> worst_exits_;
  std::map<Node, Shortcuts<BestExit<Space>>> best_exits_;
  int missing_bits_ = 0;
};

}  // namespace mobvi::fast::detail
