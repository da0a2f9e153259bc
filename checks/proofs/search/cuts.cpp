#include "mobvi/checks/proofs/search/cuts.hpp"

#include <utility>

#include "mobvi/checks/proofs/kernel.hpp"

namespace mobvi::checks::search {

/// A column is a facet of one state, in some coordinates, and costs its bound.
class CutFinder::Facets {
 public:
  Facets(const CutFinder& finder, State s, const std::vector<std::size_t>& axes)
      : finder_(finder), rows_(finder.facets_(s)), axes_(axes) {}

  std::uint32_t size() const { return static_cast<std::uint32_t>(finder_.n_) + rows_.size(); }
  std::uint32_t first(std::size_t row) const { return static_cast<std::uint32_t>(axes_[row]); }

  template <typename Number>
  Bargain<Number> bargain(std::span<const Number> prices) const {
    Bargain<Number> found;
    for (std::uint32_t k = 0; k < size(); ++k) {
      const std::span<const Number> facet = finder_.row<Number>(rows_, k);
      Number worth = 0;
      for (std::size_t r = 0; r < axes_.size(); ++r) worth += prices[r] * facet[axes_[r]];
      found.offer(k, facet.back(), worth);
    }
    return found;
  }

  template <typename Number>
  std::uint32_t best(std::span<const Number> prices) const {
    return bargain(prices).column;
  }

  template <typename Number>
  void fill(std::uint32_t column, std::span<Number> into) const {
    const std::span<const Number> facet = finder_.row<Number>(rows_, column);
    for (std::size_t r = 0; r < axes_.size(); ++r) into[r] = facet[axes_[r]];
    into.back() = facet.back();
  }

  /// One whose normal seems to be the goal itself.
  std::optional<std::uint32_t> alike(std::span<const double> goal) const {
    for (std::uint32_t k = size(); k-- > 0;) {
      if (std::ranges::equal(finder_.row<double>(rows_, k).first(goal.size()), goal)) return k;
    }
    return std::nullopt;
  }

  /// Nothing unless the shares cover the goal.
  std::optional<Support> support(std::vector<Share> shares, std::span<const Exact> goal) const {
    const auto sum = [&](std::size_t i) {
      Exact total;
      for (const Share& share : shares) total += share.amount * finder_.row(rows_, share.column)[i];
      return total;
    };
    for (std::size_t r = 0; r < axes_.size(); ++r) {
      if (sum(axes_[r]) < goal[r]) return std::nullopt;
    }
    Exact bound = sum(finder_.n_);
    return Support{std::move(shares), std::move(bound)};
  }

 private:
  const CutFinder& finder_;
  const Rows& rows_;
  const std::vector<std::size_t>& axes_;
};

/// Bounds one weight after each action of a state.
class CutFinder::Weighing {
 public:
  Weighing(const CutFinder& finder, State s, std::span<const Exact> weight)
      : finder_(finder), rough_(finder.n_) {
    axes.reserve(finder.n_);
    goal.reserve(finder.n_);
    for (std::size_t i = 0; i < finder.n_; ++i) {
      if (finder.game_.is_target(s, i)) {
        earned += weight[i];
      } else if (weight[i].sign() > 0) {
        axes.push_back(i);
        goal.push_back(weight[i]);
        rough_[i] = weight[i].approximately();
      }
    }
  }

  Part part(Action a, Effort effort) {
    Part found{a, {}, {}, earned};
    for (const Transition t : finder_.game_.transitions(a)) {
      const Support& next = found.supports.emplace_back(remembered(t.target, effort));
      found.bound += finder_.probabilities_.row(index(t.probability))[0] * next.bound;
    }
    return found;
  }

  /// What the state's own targets give, and what is left for the successors.
  Exact earned;
  std::vector<std::size_t> axes;
  std::vector<Exact> goal;

 private:
  /// The actions of a state tend to share their successors.
  const Support& remembered(State t, Effort effort) {
    const std::pair key(t, effort);
    const auto known = std::ranges::find(known_, key, &decltype(known_)::value_type::first);
    if (known != known_.end()) return known->second;
    if (known_.size() == 32) known_.clear();
    return known_.emplace_back(key, support(t, effort)).second;
  }

  Support support(State t, Effort effort) const {
    if (axes.empty()) return {};
    Facets facets(finder_, t, axes);
    // Inside an end component there is no slack for rounding, but there the witness is the very same cut.
    if (const auto same = effort == Effort::rough ? facets.alike(rough_) : std::nullopt) {
      if (auto found = facets.support({{*same, 1}}, goal)) return std::move(*found);
    }
    if (auto shares = cheapest_cover(facets, goal, effort)) {
      if (auto found = facets.support(std::move(*shares), goal)) return std::move(*found);
    }
    // The exact efforts always cover the goal, with the unit box at worst.
    return support(t, Effort::hinted);
  }

  const CutFinder& finder_;
  /// The goal in all coordinates.
  std::vector<double> rough_;
  std::vector<std::pair<std::pair<State, Effort>, Support>> known_;
};

/// Minimizer's split of a weight among her actions. A first block of rows is for the weight, and one more for
/// each transition. The first columns pay the unit box for a coordinate. The next hand a coordinate to an
/// action, which then owes it in its transitions' blocks. The rest are the facets at those transitions.
class CutFinder::Splits {
 public:
  Splits(const CutFinder& finder, State s, const std::vector<std::size_t>& axes)
      : width_(axes.size()), actions_(finder.game_.actions(s).size()), probabilities_(finder.probabilities_) {
    auto column = static_cast<std::uint32_t>((1 + actions_) * width_);
    for (std::size_t k = 0; k < actions_; ++k) {
      for (const Transition t : finder.game_.transitions(finder.game_.actions(s)[k])) {
        blocks_.push_back(
            {k, index(t.probability), (1 + blocks_.size()) * width_, column, {finder, t.target, axes}});
        column += blocks_.back().facets.size();
      }
    }
  }

  std::size_t rows() const { return (1 + blocks_.size()) * width_; }

  /// The action to which the column hands a coordinate, if it does.
  std::optional<std::size_t> receiver(std::uint32_t column) const {
    if (column < width_ || column >= blocks_[0].first_column) return std::nullopt;
    return column / width_ - 1;
  }

  std::uint32_t first(std::size_t row) const {
    if (row < width_) return static_cast<std::uint32_t>(row);
    const Block& block = blocks_[row / width_ - 1];
    return block.first_column + block.facets.first(row % width_);
  }

  template <typename Number>
  std::uint32_t best(std::span<const Number> prices) const {
    Bargain<Number> found;
    std::vector<Number> owed(actions_ * width_);
    for (const Block& block : blocks_) {
      const Bargain<Number> own = block.facets.bargain(prices.subspan(block.first_row, width_));
      found.offer(block.first_column + own.column,
                  probabilities_.row<Number>(block.probability)[0] * own.cost, own.worth);
      for (std::size_t r = 0; r < width_; ++r) owed[block.action * width_ + r] += prices[block.first_row + r];
    }
    for (std::size_t k = 0; k < owed.size(); ++k) {
      found.offer(static_cast<std::uint32_t>(width_ + k), owed[k], prices[k % width_]);
    }
    return found.column;
  }

  template <typename Number>
  void fill(std::uint32_t column, std::span<Number> into) const {
    if (column >= blocks_[0].first_column) {
      const Block& block = *std::prev(std::ranges::upper_bound(blocks_, column, {}, &Block::first_column));
      const std::span<Number> own = into.subspan(block.first_row, width_ + 1);
      block.facets.fill(column - block.first_column, own);
      Number cost = probabilities_.row<Number>(block.probability)[0] * std::exchange(own.back(), 0);
      into.back() = std::move(cost);
      return;
    }
    into[column % width_] = 1;
    if (column < width_) into.back() = 1;
    for (const Block& block : blocks_) {
      if (block.action == receiver(column)) into[block.first_row + column % width_] = -1;
    }
  }

 private:
  struct Block {
    std::size_t action;
    std::size_t probability;
    std::size_t first_row;
    std::uint32_t first_column;
    Facets facets;
  };

  std::size_t width_;
  std::size_t actions_;
  const Rows& probabilities_;
  std::vector<Block> blocks_;
};

CutFinder::CutFinder(const Game& game, RowsAt facets)
    : game_(game),
      n_(game.dimension()),
      facets_(std::move(facets)),
      probabilities_(probabilities_of(game)),
      box_places_(game.state_count() * n_, unplaced) {
  std::vector<Exact> box(n_ * (n_ + 1));
  for (std::size_t i = 0; i < n_; ++i) box[i * (n_ + 1) + i] = box[i * (n_ + 1) + n_] = 1;
  box_ = Rows(n_ + 1, std::move(box));
  for (std::size_t i = 0; i < n_; ++i) add_weight(box_.row(i));
}

std::optional<std::vector<CutFinder::Part>> CutFinder::split(State s, std::span<const Exact> facet,
                                                             Effort effort) {
  const Weighing whole(*this, s, facet);
  if (whole.axes.empty()) return std::nullopt;
  Splits splits(*this, s, whole.axes);
  std::vector<Exact> goal = whole.goal;
  goal.resize(splits.rows());
  const auto shares = cheapest_cover(splits, goal, effort);
  if (!shares) return std::nullopt;

  // The first action takes what the others leave, which costs no more than the unit box.
  const IdRange<Action> actions = game_.actions(s);
  std::vector weights(actions.size(), std::vector<Exact>(n_));
  std::ranges::copy(facet.first(n_), weights[0].begin());
  for (const Share& share : *shares) {
    const std::size_t k = splits.receiver(share.column).value_or(0);
    const std::size_t i = whole.axes[share.column % whole.axes.size()];
    if (k == 0) continue;
    const Exact amount = std::min(share.amount, weights[0][i]);
    weights[k][i] += amount;
    weights[0][i] -= amount;
  }

  std::vector<Part> parts;
  Exact bound;
  for (std::size_t k = 0; k < actions.size(); ++k) {
    if (std::ranges::none_of(weights[k], &Exact::sign)) continue;
    Part& part = parts.emplace_back(Weighing(*this, s, weights[k]).part(actions[k], effort));
    part.weight = std::move(weights[k]);
    bound += part.bound;
  }
  if (bound > facet.back()) return std::nullopt;
  return parts;
}

/// The unit box proves itself.
std::vector<CutFinder::Part> CutFinder::box_witness(Facet facet) const {
  Support same;
  if (!game_.is_target(facet.state, facet.number)) same.shares.push_back({facet.number, 1});
  std::vector<Part> parts;
  for (const Action a : game_.actions(facet.state)) {
    parts.push_back({a, {}, std::vector(game_.transitions(a).size(), same), 1});
    if (game_.player(facet.state) == Player::minimizer) break;
  }
  return parts;
}

std::optional<std::vector<CutFinder::Part>> CutFinder::witness(Facet facet) {
  throw_if_stopped();
  if (facet.number < n_) return box_witness(facet);
  const State s = facet.state;
  const std::span<const Exact> numbers = row(facets_(s), facet.number);
  const Exact& bound = numbers.back();
  Weighing weighing(*this, s, numbers);
  std::vector<Part> parts;
  if (game_.player(s) == Player::maximizer) {
    for (const Action a : game_.actions(s)) {
      Part& part = parts.emplace_back(weighing.part(a, Effort::rough));
      if (part.bound > bound) part = weighing.part(a, Effort::hinted);
      if (part.bound > bound) part = weighing.part(a, Effort::exact);
      if (part.bound > bound) return std::nullopt;
    }
    return parts;
  }

  // Most often one action will do.
  for (const Action a : game_.actions(s)) {
    Part part = weighing.part(a, Effort::rough);
    if (part.bound > bound && part.bound.approximately() < bound.approximately() * (1 + 0x1p-30)) {
      part = weighing.part(a, Effort::hinted);
    }
    if (part.bound > bound) continue;
    parts.push_back(std::move(part));
    return parts;
  }
  for (const Effort effort : efforts) {
    if (auto found = split(s, numbers, effort)) return found;
  }
  return std::nullopt;
}

WeightId CutFinder::add_weight(std::span<const Exact> normal) {
  Weight weight(2 * n_);
  std::ranges::copy(normal.first(n_), weight.begin());
  return section_.add_weight(std::move(weight));
}

std::uint32_t CutFinder::place_of(Facet facet) {
  const bool is_box = facet.number < n_;
  std::uint32_t& place = is_box ? box_places_[index(facet.state) * n_ + facet.number]
                                : facets_(facet.state).place(facet.number - n_);
  if (place == unplaced) {
    place = static_cast<std::uint32_t>(section_.cuts.size());
    const std::span<const Exact> numbers = row(is_box ? box_ : facets_(facet.state), facet.number);
    section_.cuts.push_back(
        {facet.state, is_box ? WeightId{facet.number} : add_weight(numbers), numbers.back()});
    waiting_.push_back(facet);
  }
  return place;
}

Section CutFinder::prove() {
  const State initial = game_.initial();
  for (std::uint32_t k = 0; k < n_ + facets_(initial).size(); ++k) place_of({initial, k});
  for (; !waiting_.empty(); waiting_.pop_front(), ++proved_) {
    const Facet facet = waiting_.front();
    std::optional<std::vector<Part>> parts = witness(facet);
    if (!parts)
      throw ProofRefused("witness/upper", proved_, facet.state, "a facet of U has no witness", "cut");
    for (Part& part : *parts) {
      const std::span<const Transition> transitions = game_.transitions(part.action);
      for (std::size_t k = 0; k < transitions.size(); ++k) {
        for (Share& share : part.supports[k].shares) {
          section_.parts.terms.push_back({place_of({transitions[k].target, share.column}),
                                          section_.add_factor(std::move(share.amount))});
        }
      }
      section_.parts.end_step(part.action, FactorId::one,
                              part.weight.empty() ? section_.cuts[proved_].weight : add_weight(part.weight));
    }
    section_.parts.end_witness();
  }
  return std::move(section_);
}

bool CutFinder::holds_at(State s) {
  Rows& rows = facets_(s);
  for (std::uint32_t k = 0; k < rows.size(); ++k) {
    if (rows.place(k) >= proved_ && !witness({s, static_cast<std::uint32_t>(n_ + k)})) return false;
  }
  return true;
}

}  // namespace mobvi::checks::search
