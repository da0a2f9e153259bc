#include "tests/support/games.hpp"

#include <algorithm>
#include <random>
#include <sstream>
#include <stdexcept>

namespace mobvi {

std::ostream& operator<<(std::ostream& out, const Set& set) {
  if (!set.is_regular()) return out << "a union of " << set.pieces().size() << " pieces";
  out << "below";
  for (const Point& vertex : set.vertices()) out << ' ' << to_string(vertex);
  return out;
}

}  // namespace mobvi

namespace mobvi::test {
namespace {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream in(text);
  for (std::string part; std::getline(in, part, separator);) {
    if (part.find_first_not_of(' ') != std::string::npos) parts.push_back(part);
  }
  return parts;
}

Rational number(const std::string& text) {
  Rational x(text, 10);
  x.canonicalize();
  return x;
}

}  // namespace

Point point(const std::string& text) {
  Point x;
  for (const std::string& word : split(text, ' ')) x.push_back(number(word));
  return x;
}

Set below(const std::string& text) {
  std::vector<Point> points;
  for (const std::string& part : split(text, ',')) points.push_back(point(part));
  return Set::below(points);
}

Game game(const std::string& text) {
  const std::vector<std::string> states = split(text, ';');
  std::map<std::string, State> ids;
  for (const std::string& line : states) ids.emplace(split(line, ' ').at(0), static_cast<State>(ids.size()));
  GameBuilder builder;
  std::vector<Objective> objectives;
  for (const std::string& line : states) {
    const std::vector<std::string> parts = split(line, '|');
    const std::vector<std::string> head = split(parts[0], ' ');
    builder.add_state(head.at(0), head.at(1) == "max" ? Player::maximizer : Player::minimizer);
    objectives.resize(head.at(2).size());
    for (std::size_t i = 0; i < objectives.size(); ++i) {
      objectives[i].name = std::string("t").append(std::to_string(i + 1));
      objectives[i].targets.push_back(head[2][i] == '1');
    }
    for (std::size_t a = 1; a < parts.size(); ++a) {
      builder.add_action(std::string("a").append(std::to_string(a)));
      for (const std::string& word : split(parts[a], ' ')) {
        const std::vector<std::string> step = split(word, ':');
        builder.add_transition(ids.at(step[0]), step.size() > 1 ? number(step[1]) : Rational(1));
      }
    }
  }
  return std::move(builder).build(State{0}, objectives);
}

State state(const Game& game, const std::string& name) {
  for (const State s : game.states()) {
    if (game.name(s) == name) return s;
  }
  throw std::invalid_argument("no state " + name);
}

Game running_example() {
  return game(
      "p min 00 | q | r | gamma;  q max 00 | p | alpha;  r max 00 | p | beta;"
      "alpha max 00 | alpha | both:1/2 second:2/5 neither:1/10;"
      "beta max 00 | beta | both:1/2 first:2/5 neither:1/10;"
      "gamma max 00 | gamma | second | both:1/2 second:2/5 neither:1/10"
      "             | both:1/2 first:2/5 neither:1/10 | first;"
      "both max 11 | both;  first max 10 | first;  second max 01 | second;  neither max 00 | neither");
}

Game random_game(std::uint64_t seed, std::size_t objectives, std::size_t inner_states) {
  std::mt19937_64 random(seed);
  const auto pick = [&](std::size_t n) { return static_cast<std::size_t>(random() % n); };
  // After the inner states come one absorbing target per objective and a sink.
  const std::size_t count = inner_states + objectives + 1;
  std::vector<Objective> goals;
  for (std::size_t i = 0; i < objectives; ++i) {
    goals.push_back({std::string("t").append(std::to_string(i + 1)), StateMask(count)});
    goals[i].targets[inner_states + i] = true;
    if (pick(3) == 0) goals[i].targets[pick(count - 1)] = true;
  }
  GameBuilder builder;
  for (std::size_t s = 0; s < count; ++s) {
    const bool minimizes = s < inner_states && pick(5) < 2;
    builder.add_state(std::to_string(s), minimizes ? Player::minimizer : Player::maximizer);
    builder.add_action("first");
    if (s >= inner_states) {
      builder.add_transition(static_cast<State>(s), 1);
      continue;
    }
    // The ring makes the inner states one end component.
    builder.add_transition(static_cast<State>((s + 1) % inner_states), 1);
    for (std::size_t more = 1 + pick(2); more > 0; --more) {
      builder.add_action(std::to_string(more));
      if (minimizes && pick(3) > 0) {
        builder.add_transition(static_cast<State>((s + 1 + pick(inner_states)) % inner_states), 1);
        continue;
      }
      const Rational share = ratio(1 + pick(3), 4);
      builder.add_transition(static_cast<State>(inner_states + pick(objectives + 1)), share);
      builder.add_transition(static_cast<State>(pick(count)), 1 - share);
    }
  }
  return std::move(builder).build(State{0}, goals);
}

}  // namespace mobvi::test
