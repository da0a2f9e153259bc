#include "mobvi/cli/strategy_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/cli/bounds_table.hpp"
#include "mobvi/cli/terminal.hpp"

namespace mobvi::cli {
namespace {

using queries::Strategy;
using Table = std::vector<std::vector<std::string>>;

constexpr std::size_t most_rows = 30;

std::string chance(const checks::Exact& p) {
  const std::string fraction = to_string(p.rational());
  return fraction.size() <= 12 ? fraction : "~" + formats::to_decimal(p.rational());
}

/// Its name, with its number if the name does not tell it from the state's others.
std::string action_text(const Game& game, State s, Action a) {
  const auto has_the_name = [&](Action other) { return game.name(other) == game.name(a); };
  if (!game.name(a).empty() && std::ranges::count_if(game.actions(s), has_the_name) == 1) return game.name(a);
  return fmt::format("{}[{}]", game.name(a), index(a) - index(game.actions(s)[0]));
}

/// The rows say only what the state leaves open: Maximizer's choices, and the memory at states that have
/// several.
class StrategyTable {
 public:
  StrategyTable(const Game& game, const Strategy& strategy)
      : game_(game), strategy_(strategy), counts_(game.state_count()) {
    for (const Strategy::Node& node : strategy.nodes) memories_.push_back(counts_[index(node.state)]++);
  }

  /// Such as "s#0 (1/3), s#1 (2/3)".
  std::string draws_text(const std::vector<Strategy::Draw>& draws) const {
    std::string text;
    for (const Strategy::Draw& draw : draws) {
      if (counts_[index(strategy_.nodes[draw.node].state)] == 1) continue;
      text += (text.empty() ? "" : ", ") + node_text(draw.node);
      if (draw.probability != 1) text += fmt::format(" ({})", chance(draw.probability));
    }
    return text;
  }

  /// Once there are too many to show, it leaves out the rest.
  Table rows() const {
    Table table;
    for (std::uint32_t k = 0; k < strategy_.nodes.size() && table.size() <= most_rows; ++k) {
      const State s = strategy_.nodes[k].state;
      const bool is_own = game_.player(s) == Player::maximizer;
      for (const Strategy::Move& move : strategy_.nodes[k].moves) {
        const std::string next = draws_text(move.next);
        if (next.empty() && (!is_own || game_.actions(s).size() == 1)) continue;
        table.push_back({node_text(k), action_text(game_, s, move.action),
                         is_own ? chance(move.probability) : "Minimizer's", next});
      }
    }
    return table;
  }

 private:
  std::string node_text(std::uint32_t node) const {
    const State s = strategy_.nodes[node].state;
    return counts_[index(s)] == 1 ? game_.name(s) : fmt::format("{}#{}", game_.name(s), memories_[node]);
  }

  const Game& game_;
  const Strategy& strategy_;
  /// The number of each state's nodes, and each node's place among them.
  std::vector<std::uint32_t> counts_;
  std::vector<std::uint32_t> memories_;
};

}  // namespace

void print_strategy(const queries::Task& task, const Strategy& strategy) {
  std::string ensures;
  for (std::size_t i = 0; i < task.measures.size(); ++i) {
    const bool is_max = task.measures[i].sense == checks::Sense::max;
    ensures += fmt::format(
        "{}{} {} {}", i == 0 ? "" : " and ", task.measures[i].name, is_max ? ">=" : "<=",
        fraction_and_decimal(strategy.ensures[i], is_max ? formats::Rounding::down : formats::Rounding::up));
  }
  const bool is_plain = is_memoryless(strategy);
  const std::size_t size = strategy.nodes.size();
  fmt::print("the strategy ensures {}; it {}, with {} node{}\n", printable(ensures),
             is_plain ? "is memoryless" : "has memory", size, size == 1 ? "" : "s");

  const StrategyTable table(task.game, strategy);
  Table rows = table.rows();
  if (rows.empty() || rows.size() > most_rows) return;
  const std::string start = table.draws_text(strategy.start);
  if (!start.empty()) rows.insert(rows.begin(), {"(start)", "", "", start});
  rows.insert(rows.begin(), {"state", "action", "probability", "next memory"});
  for (std::vector<std::string>& row : rows) {
    if (is_plain || row.back().empty()) row.pop_back();
  }
  fmt::print("\n");
  print_table(rows);
}

}  // namespace mobvi::cli
