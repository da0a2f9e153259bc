// The engine for one kind of set: sweeps over each stage in turn, first for L and then for U.
#pragma once

#include <atomic>
#include <map>

#include "mobvi/fast/detail/deflation.hpp"

namespace mobvi::fast::detail {

template <typename Space>
class Rounds final : public Engine {
 public:
  using Grid = typename Space::Grid;

  Rounds(const Plan& plan, const Grid& grid)
      : plan_(plan), sets_(plan.arena, grid), is_due_(plan.arena.size()), find_components_(plan.arena) {}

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

  void refine(const Tolerance& tolerance, std::size_t effort, Workers& workers) override {
    sets_.set_tolerance(tolerance);
    for (const Stage& stage : plan_.stages) {
      raise(stage, workers);
      tighten(stage, effort, workers);
    }
  }

 private:
  void raise(const Stage& stage, Workers& workers) {
    const auto update = [&](Node node) {
      if (!sets_.raise(node)) return;
      wake_dependents(node);
      // The new facets have not been tried yet.
      if (!plan_.arena.labels[node].minimizer) wake(node);
    };
    wake_all(stage);
    while (sweep(stage, workers, update)) {
    }
  }

  void tighten(const Stage& stage, std::size_t effort, Workers& workers) {
    const auto changed = [&](Node node) { wake_dependents(node); };
    const auto update = [&](Node node) {
      if (sets_.tighten(node)) changed(node);
    };
    wake_all(stage);
    if (stage.mecs.empty()) {
      while (sweep(stage, workers, update)) {
      }
      return;
    }
    Deflation<Space>& deflation = deflations_.try_emplace(stage.begin(), sets_, stage).first->second;
    deflation.start_round();
    for (std::size_t searches = 0;; ++searches) {
      do {
        do {
          deflation.deflate(false, changed);
        } while (sweep(stage, workers, update));
      } while (deflation.deflate(true, changed));
      if (searches > effort || !deflation.search(effort, find_components_)) return;
    }
  }

  /// Updates the nodes that are due, and says whether there were any.
  template <typename Update>
  bool sweep(const Stage& stage, Workers& workers, const Update& update) {
    const auto work = [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        throw_if_stopped();
        update(batch_[i]);
      }
    };
    bool any = false;
    for (std::size_t wave = 0; wave + 1 < stage.waves.size(); ++wave) {
      batch_.clear();
      for (Node node = stage.waves[wave], end = stage.waves[wave + 1]; node < end; ++node) {
        if (!is_due_[node].load(std::memory_order_relaxed)) continue;
        is_due_[node].store(false, std::memory_order_relaxed);
        batch_.push_back(node);
      }
      any = any || !batch_.empty();
      if (batch_.size() > Space::grain) {
        workers.share(batch_.size(), Space::grain, work);
      } else {
        work(0, batch_.size());
      }
    }
    return any;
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
  ComponentFinder find_components_;
  /// By the first node of their stage.
  std::map<Node, Deflation<Space>> deflations_;
};

}  // namespace mobvi::fast::detail
