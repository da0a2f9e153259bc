#include "mobvi/checks/proofs/search/promises.hpp"

#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/checks/proofs/search/covering.hpp"

namespace mobvi::checks::search {

/// A column is an action with a vertex at each successor, and costs 1. So they are the corners of the
/// Minkowski sums, of which only the few that the simplex method asks for are ever made.
class PromiseFinder::Choices {
 public:
  Choices(const PromiseFinder& finder, IdRange<Action> actions, const RowsAt& vertices)
      : finder_(finder), game_(finder.game_), axes_(finder.axes_), actions_(actions), vertices_(vertices) {
    pool_.reserve(64);
  }

  /// For an action with one successor, a vertex there that seems to be at least the goal.
  std::optional<std::uint32_t> direct(Action a) {
    if (game_.transitions(a).size() > 1) return std::nullopt;
    const Rows& rows = vertices_(game_.transitions(a)[0].target);
    for (std::uint32_t k = 0; k < rows.size(); ++k) {
      if (!std::ranges::all_of(axes_,
                               [&](std::size_t i) { return rows.row<double>(k)[i] >= finder_.rough_[i]; }))
        continue;
      pool_.insert(pool_.end(), {static_cast<std::uint32_t>(a), k});
      return pool_.size() - 2;
    }
    return std::nullopt;
  }

  std::uint32_t first(std::size_t row) {
    std::vector<double> rough(axes_.size());
    rough[row] = 1;
    const std::uint32_t column = best(std::span<const double>(rough));
    std::vector<double> entries(axes_.size() + 1);
    fill(column, std::span(entries));
    if (entries[row] > 0) return column;
    // The numbers may be too small for floating point.
    const std::vector<Exact> exact(rough.begin(), rough.end());
    return best(std::span(exact));
  }

  template <typename Number>
  std::uint32_t best(std::span<const Number> prices) {
    const std::size_t column = pool_.size();
    std::optional<Number> most;
    for (const Action a : actions_) {
      const std::size_t begin = pool_.size();
      pool_.push_back(static_cast<std::uint32_t>(a));
      Number worth = 0;
      for (const Transition t : game_.transitions(a))
        worth += probability<Number>(t) * add_best(t.target, prices);
      if (most && worth <= *most) {
        pool_.resize(begin);
      } else {
        pool_.erase(pool_.begin() + static_cast<long>(column), pool_.begin() + static_cast<long>(begin));
        most = worth;
      }
    }
    return static_cast<std::uint32_t>(column);
  }

  template <typename Number>
  void fill(std::uint32_t column, std::span<Number> into) const {
    for (const Transition t : game_.transitions(Action{pool_[column]})) {
      const std::span<const Number> x = vertices_(t.target).row<Number>(pool_[++column]);
      for (std::size_t r = 0; r < axes_.size(); ++r) into[r] += probability<Number>(t) * x[axes_[r]];
    }
    into.back() = 1;
  }

  Choice choice(std::uint32_t column, Exact share) const {
    Choice found{Action{pool_[column]}, std::move(share), {}};
    for (const Transition t : game_.transitions(found.action)) {
      const Vertex next{t.target, &vertices_(t.target), pool_[++column]};
      const auto is_of_use = [&](std::size_t i) { return next.rows->row(next.row)[i].sign() > 0; };
      if (std::ranges::any_of(axes_, is_of_use)) found.next.push_back(next);
    }
    return found;
  }

 private:
  template <typename Number>
  const Number& probability(Transition t) const {
    return finder_.probabilities_.row<Number>(index(t.probability))[0];
  }

  /// Puts the state's best vertex into the pool, and gives its worth.
  template <typename Number>
  Number add_best(State s, std::span<const Number> prices) {
    const Rows& rows = vertices_(s);
    std::uint32_t& chosen = pool_.emplace_back();
    Number most = 0;
    for (std::uint32_t k = 0; k < rows.size(); ++k) {
      Number worth = 0;
      for (std::size_t r = 0; r < axes_.size(); ++r) worth += prices[r] * rows.row<Number>(k)[axes_[r]];
      if (worth > most) {
        most = worth;
        chosen = k;
      }
    }
    return most;
  }

  const PromiseFinder& finder_;
  const Game& game_;
  const std::vector<std::size_t>& axes_;
  IdRange<Action> actions_;
  const RowsAt& vertices_;
  /// A column is the place of its action here, which the rows of its vertices follow.
  std::vector<std::uint32_t> pool_;
};

PromiseFinder::PromiseFinder(const Game& game, RowsAt vertices, const Rational& discount, Earlier earlier)
    : game_(game),
      vertices_(std::move(vertices)),
      discount_(discount),
      earlier_(std::move(earlier)),
      probabilities_(probabilities_of(game)) {}

/// Whether in some coordinate the mixture only hands the same value on. Among promises that have no rank,
/// those with the largest value do so. So there are ranks if no witness is idle, and also if those that are
/// lead to earlier iterates.
bool PromiseFinder::is_idle(const Mixture& choices) const {
  for (std::size_t r = 0; r < axes_.size(); ++r) {
    const auto has_the_same = [&](const Vertex& next) {
      return next.rows->row(next.row)[axes_[r]] == goal_[r];
    };
    const auto hands_on = [&](const Choice& choice) {
      return choice.next.size() == game_.transitions(choice.action).size() &&
             std::ranges::all_of(choice.next, has_the_same);
    };
    if (std::ranges::all_of(choices, hands_on)) return true;
  }
  return false;
}

std::optional<PromiseFinder::Mixture> PromiseFinder::mixture(IdRange<Action> actions, const RowsAt& vertices,
                                                             bool may_idle) {
  const std::size_t rows = axes_.size();
  if (rows == 0) return Mixture{{actions[0], 1, {}}};
  Choices choices(*this, actions, vertices);
  std::vector<Exact> column(rows + 1);
  const auto alone = [&](std::uint32_t id) -> std::optional<Mixture> {
    std::ranges::fill(column, 0);
    choices.fill(id, std::span(column));
    const auto suffices = [&](const Exact& x, const Exact& goal) { return discount_ * x >= goal; };
    if (!std::ranges::equal(std::span(column).first(rows), goal_, suffices)) return std::nullopt;
    Mixture pure;
    pure.push_back(choices.choice(id, 1));
    return may_idle || !is_idle(pure) ? std::optional(std::move(pure)) : std::nullopt;
  };
  for (const Action a : actions) {
    const std::optional<std::uint32_t> id = choices.direct(a);
    if (auto pure = id ? alone(*id) : std::nullopt) return pure;
  }

  for (const Effort effort : efforts) {
    // The iterates are exact, and their strategies read better with 1/3 than with a rounded third.
    if (earlier_ && effort == Effort::rough) continue;
    std::optional<std::vector<Share>> shares = cheapest_cover(choices, goal_, effort);
    if (!shares || shares->empty()) continue;
    std::ranges::sort(*shares, std::greater(), &Share::amount);

    // The amounts and then their sum.
    std::vector<Exact> total(rows + 1);
    for (const Share& share : *shares) {
      if (auto pure = alone(share.column)) return pure;
      for (std::size_t r = 0; r <= rows; ++r) total[r] += share.amount * column[r];
    }
    if (total[rows] > discount_ ||
        !std::ranges::equal(std::span(total).first(rows), goal_, std::greater_equal()))
      continue;

    shares->front().amount += 1 - total[rows];
    Mixture mixed;
    for (Share& share : *shares) mixed.push_back(choices.choice(share.column, std::move(share.amount)));
    if (may_idle || !is_idle(mixed)) return mixed;
  }
  return std::nullopt;
}

/// One mixture at Maximizer's state, and one for each action at Minimizer's.
std::optional<std::vector<PromiseFinder::Mixture>> PromiseFinder::witness(const Vertex& vertex) {
  throw_if_stopped();
  const std::span<const Exact> x = vertex.rows->row(vertex.row);
  rough_ = vertex.rows->row<double>(vertex.row);
  axes_.clear();
  goal_.clear();
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (x[i] > 1) return std::nullopt;
    if (x[i].sign() == 0 || game_.is_target(vertex.state, i)) continue;
    axes_.push_back(i);
    goal_.push_back(x[i]);
  }

  std::vector<Mixture> mixtures;
  const IdRange<Action> all = game_.actions(vertex.state);
  const std::size_t together = game_.player(vertex.state) == Player::maximizer ? all.size() : 1;
  for (std::size_t k = 0; k < all.size(); k += together) {
    const IdRange<Action> actions(index(all[k]), index(all[k]) + together);
    std::optional<Mixture> found = mixture(actions, vertices_, false);
    if (!found && earlier_) found = mixture(actions, earlier_(vertex.state, x), true);
    if (!found) return std::nullopt;
    mixtures.push_back(std::move(*found));
  }
  return mixtures;
}

std::uint32_t PromiseFinder::place_of(const Vertex& vertex) {
  std::uint32_t& place = vertex.rows->place(vertex.row);
  if (place == unplaced) {
    place = static_cast<std::uint32_t>(section_.promises.size());
    section_.promises.push_back(vertex.state);
    for (const Exact& value : vertex.rows->row(vertex.row)) section_.pledges.push_back({value});
    waiting_.push_back(vertex);
  }
  return place;
}

/// Maximizer draws a move. At Minimizer's state the action is given, so the draw is among the next promises.
void PromiseFinder::add_moves(Player player, const Mixture& choices) {
  Witnesses& moves = section_.moves;
  const auto first_term = static_cast<long>(moves.terms.size());
  for (const Choice& choice : choices) {
    const FactorId share = section_.add_factor(choice.probability);
    for (const Vertex& next : choice.next) {
      moves.terms.push_back({place_of(next), player == Player::maximizer ? FactorId::one : share});
    }
    if (player == Player::maximizer) moves.end_step(choice.action, share);
  }
  if (player == Player::maximizer) return;
  std::ranges::sort(moves.terms.begin() + first_term, moves.terms.end(), {}, [&](Term term) {
    return std::tuple(section_.promises[term.place], term.place, term.factor);
  });
  moves.end_step(choices[0].action);
}

Section PromiseFinder::prove() {
  Rows& first = vertices_(game_.initial());
  for (std::uint32_t k = 0; k < first.size(); ++k) place_of({game_.initial(), &first, k});
  for (; !waiting_.empty(); waiting_.pop_front(), ++proved_) {
    const Vertex vertex = waiting_.front();
    const auto mixtures = witness(vertex);
    if (!mixtures)
      throw ProofRefused("witness/lower", proved_, vertex.state, "a vertex of L has no witness", "promise");
    for (const Mixture& choices : *mixtures) add_moves(game_.player(vertex.state), choices);
    section_.moves.end_witness();
  }
  return std::move(section_);
}

bool PromiseFinder::holds_at(State s) {
  Rows& rows = vertices_(s);
  for (std::uint32_t k = 0; k < rows.size(); ++k) {
    if (rows.place(k) >= proved_ && !witness({s, &rows, k})) return false;
  }
  return true;
}

}  // namespace mobvi::checks::search
