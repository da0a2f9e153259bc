// What the oracles find out about a property, each within its budget.
#include <algorithm>
#include <array>
#include <set>

#include "mobvi/checks/oracles/mixed.hpp"

namespace mobvi::checks::oracle {
namespace {

Property alone(const Property& property, std::size_t i) {
  return {{property.formulas[i]}, property.rewards, property.keeps_so_far};
}

Amount in_units_of(const Formula& formula, const Amount& sum) {
  return is_complement(formula) ? Amount{1 - sum.finite} : sum;
}

/// At most `most` of the player's memoryless strategies, spread over all of them.
std::vector<Strategy> some_strategies(const Game& game, Player player, std::size_t most) {
  const Integer count = strategy_count(game, player);
  std::set<Integer> numbers;
  for (std::size_t k = 0; k < most; ++k) numbers.insert((count - 1) * k / std::max<std::size_t>(most - 1, 1));
  std::vector<Strategy> strategies;
  strategies.reserve(numbers.size());
  for (const Integer& number : numbers) strategies.push_back(nth_strategy(game, player, number));
  return strategies;
}

bool minimizer_chooses(const Arena& arena) {
  return std::ranges::any_of(arena.positions, [](const Position& position) {
    return position.player == Player::minimizer && position.choices.size() > 1;
  });
}

template <typename Allowed>
bool can_stay(const Arena& arena, const Allowed& allowed) {
  const std::vector<bool> inside = haven(arena, [&](const Position& position, const Choice& choice) {
    return allowed(position, choice) && !choice.may_end();
  });
  return std::find(inside.begin(), inside.end(), true) != inside.end();
}

class Study {
 public:
  Study(const Game& game, const Property& property, const Budget& budget)
      : game_(game),
        property_(property),
        budget_(budget),
        n_(property.formulas.size()),
        play_(free_play(game)) {
    for (const Formula& formula : property.formulas) senses_.push_back(formula.sense);
  }

  Knowledge run() && {
    study_axes();
    if (const auto arena = unroll(game_, play_, property_, budget_.positions)) study_exactly(*arena);
    if (!known_.is_exact && n_ > 1) {
      fix_maximizer();
      fix_minimizer();
    }
    study_thresholds();
    return std::move(known_);
  }

 private:
  /// A formula's own value bounds A. Its optimal strategy is no worse in the others than they can be at all.
  void study_axes() {
    std::vector<Amount> worst;
    Hull box;
    for (std::size_t i = 0; i < n_; ++i) {
      const Formula& formula = property_.formulas[i];
      const auto arena = unroll(game_, play_, alone(property_, i), budget_.positions);
      const auto sum = arena ? value_of(*arena, 0, budget_.enumerated) : std::nullopt;
      known_.values.push_back(sum ? std::optional(in_units_of(formula, *sum)) : std::nullopt);
      const Amount most = formula.is_probability() ? Amount{1}
                          : arena                  ? highest(*arena, 0)
                                                   : Amount::infinity();
      known_.can_be_infinite.push_back(most.is_infinite);
      worst.push_back(formula.sense == Sense::max ? Amount() : most);
      if (!sum) continue;
      const int sign = formula.sense == Sense::max ? 1 : -1;
      if (!sum->is_infinite) {
        box.constraints.push_back(
            {times(sign, unit_vector(n_, i)), Relation::at_most, sign * known_.values[i]->finite});
      } else if (formula.sense == Sense::min) {
        box.constraints.push_back({Point(n_), Relation::at_most, -1});
      }
    }
    std::vector<Point> points;
    for (std::size_t i = 0; i < n_; ++i) {
      if (!known_.values[i]) continue;
      std::vector<Amount> ensured = worst;
      ensured[i] = *known_.values[i];
      add_point(points, ensured);
    }
    known_.outer.push_back({"oracle/axis", box});
    known_.inner.push_back({"oracle/axis", hull_of(senses_, points)});
    known_.is_exact = n_ == 1 && known_.values[0];
  }

  /// An infinite cost gives no point of A, and an infinite reward gives any number.
  void add_point(std::vector<Point>& points, const std::vector<Amount>& ensured) const {
    Point point;
    for (std::size_t i = 0; i < n_; ++i) {
      if (ensured[i].is_infinite && senses_[i] == Sense::min) return;
      point.push_back(ensured[i].is_infinite ? Rational(Integer(1) << 128) : ensured[i].finite);
    }
    points.push_back(std::move(point));
  }

  Hull in_users_units(Hull hull) const {
    for (std::size_t i = 0; i < n_; ++i) {
      if (!is_complement(property_.formulas[i])) continue;
      for (Point& x : hull.vertices) x[i] = 1 - x[i];
      for (Constraint& constraint : hull.constraints) {
        constraint.bound -= constraint.normal[i];
        constraint.normal[i] = -constraint.normal[i];
      }
    }
    std::ranges::sort(hull.vertices);
    return hull;
  }

  void study_exactly(const Arena& arena) {
    const std::optional<Hull> exact = backward_induction(arena, budget_.vertices);
    known_.shape = exact ? Shape::acyclic : shape_of_cycles(arena);
    if (known_.is_exact) return;
    if (exact) return hear("oracle/acyclic", {*exact, *exact, true});
    if (minimizer_chooses(arena)) return;
    if (const auto enclosure = linear_program(arena, budget_.work)) hear("oracle/mdp", *enclosure);
  }

  void hear(const char* oracle, const Enclosure& enclosure) {
    known_.inner.push_back({oracle, in_users_units(enclosure.inner)});
    known_.outer.push_back({oracle, in_users_units(enclosure.outer)});
    known_.is_exact = enclosure.is_exact;
  }

  Shape shape_of_cycles(const Arena& arena) const {
    for (std::size_t i = 0; i < n_; ++i) {
      const auto is_free = [&](const Position& position, const Choice& choice) {
        return position.owes[i] && choice.rewards[i] == 0;
      };
      if (senses_[i] == Sense::min && can_stay(arena, is_free)) return Shape::free_loop;
    }
    if (!minimizer_chooses(arena)) return Shape::mdp;
    if (!can_stay(arena, [](const Position&, const Choice&) { return true; })) return Shape::stopping;
    return std::ranges::all_of(property_.formulas, &Formula::is_probability) ? Shape::probabilities
                                                                             : Shape::general;
  }

  void fix_maximizer() {
    std::vector<Point> points;
    for (const Strategy& strategy : some_strategies(game_, Player::maximizer, budget_.maximizer_strategies)) {
      const Controller controller = bound_to(game_, Player::maximizer, strategy);
      if (const auto ensured = ensured_by(game_, controller, property_, budget_.positions))
        add_point(points, *ensured);
    }
    known_.inner.push_back({"oracle/fixed-maximizer", hull_of(senses_, points)});
  }

  void fix_minimizer() {
    const auto strategies = some_strategies(game_, Player::minimizer, budget_.minimizer_strategies);
    if (strategies.size() < 2) return;
    for (const Strategy& strategy : strategies) {
      const auto arena =
          unroll(game_, bound_to(game_, Player::minimizer, strategy), property_, budget_.positions);
      if (const auto enclosure =
              arena ? linear_program(*arena, budget_.work / strategies.size()) : std::nullopt)
        known_.outer.push_back({"oracle/fixed-minimizer", in_users_units(enclosure->outer)});
    }
  }

  void study_thresholds() {
    Property rest{{}, property_.rewards, property_.keeps_so_far};
    bool asks_for_endless_cost = false;
    for (std::size_t i = 0; i < n_; ++i) {
      if (property_.formulas[i].threshold) {
        rest.formulas.push_back(property_.formulas[i]);
      } else {
        asks_for_endless_cost = senses_[i] == Sense::min && known_.can_be_infinite[i];
      }
    }
    if (asks_for_endless_cost && !rest.formulas.empty())
      known_.of_thresholds = std::make_shared<Knowledge>(learn(game_, rest, budget_));
  }

  const Game& game_;
  const Property& property_;
  const Budget& budget_;
  std::size_t n_;
  Controller play_;
  std::vector<Sense> senses_;
  Knowledge known_;
};

}  // namespace

std::string to_string(Shape shape) {
  constexpr std::array names{"acyclic", "free-loop", "mdp", "stopping", "probabilities", "general"};
  return names.at(static_cast<std::size_t>(shape));
}

Knowledge learn(const Game& game, const Property& property, const Budget& budget) {
  return Study(game, property, budget).run();
}

std::optional<std::vector<Amount>> ensured_by(const Game& game, const Controller& controller,
                                              const Property& property, std::size_t most) {
  std::vector<Amount> ensured;
  for (std::size_t i = 0; i < property.formulas.size(); ++i) {
    const auto arena = unroll(game, controller, alone(property, i), most);
    if (!arena) return std::nullopt;
    ensured.push_back(in_units_of(property.formulas[i], value_of(*arena, 0, 1).value()));
  }
  return ensured;
}

}  // namespace mobvi::checks::oracle
