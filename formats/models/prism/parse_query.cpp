// Operators such as F are no keywords here, and a bracket may open a path or an expression. So this walks the
// tokens, and hands each expression to the grammar that models use.
#include "mobvi/formats/models/prism/parse_query.hpp"

#include <fmt/core.h>

#include "mobvi/formats/models/prism/reader.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats::prism {
namespace {

[[noreturn]] void unsupported(Text place, std::string_view feature) {
  throw Fault(place, fmt::format("{} not supported", feature));
}

bool is_relation(Text token) { return among(token, {"<", "<=", ">", ">="}); }

class QueryParser {
 public:
  QueryParser(Tokens tokens, const Limits& limits, PropertySyntax& property)
      : text_(text_of(tokens)), tokens_(tokens), limits_(limits), property_(property) {}

  void run() {
    open_groups();
    const std::size_t outside = groups_;
    const Text coalition = next() == "<<" ? read_coalition() : Text();
    open_groups();
    if (accept("multi")) {
      read_multi();
    } else {
      read_conjunction(coalition, outside);
    }
    refuse_operator();
    if (groups_ > 0) expected("')'");
    if (position_ < tokens_.size()) expected("nothing more");
  }

 private:
  Text next(std::size_t ahead = 0) const {
    return position_ + ahead < tokens_.size() ? tokens_[position_ + ahead] : text_.substr(text_.size());
  }
  Text take() { return tokens_[position_++]; }
  bool accept(Text token) {
    if (next() != token) return false;
    ++position_;
    return true;
  }
  [[noreturn]] void expected(std::string_view what) const {
    Reader(text_, limits_).expected(next().data(), what);
  }
  void expect(Text token) {
    if (!accept(token)) expected(fmt::format("'{}'", token));
  }
  Text text_from(std::size_t first) const { return text_of(tokens_.subspan(first, position_ - first)); }

  Expression read_expression(bool bound = false) {
    if (next().empty()) expected("an expression");
    Expression expression = parse_leading_expression(text_of(tokens_.subspan(position_)), bound, limits_);
    const char* end = expression.text.data() + expression.text.size();
    while (position_ < tokens_.size() && next().data() < end) ++position_;
    return expression;
  }

  void open_groups() {
    while (accept("(")) ++groups_;
  }
  void close_groups() {
    while (groups_ > 0 && accept(")")) --groups_;
  }

  Text read_coalition() {
    const std::size_t first = position_++;
    std::vector<Text>& members = property_.coalition.emplace();
    if (next() != ">>") {
      do {
        const bool is_number = !next().empty() && std::ranges::all_of(next(), is_digit);
        if (!is_number && !is_identifier(next()) && next() != "*") expected("a player");
        members.push_back(take());
      } while (accept(","));
    }
    if (next() == ":") unsupported(next(), "an equilibrium between several coalitions is");
    expect(">>");
    return text_from(first);
  }

  void read_multi() {
    property_.multi = true;
    expect("(");
    do {
      read_objective();
    } while (accept(","));
    refuse_operator();
    expect(")");
    close_groups();
  }

  /// `outside` counts the brackets that were open before the coalition.
  void read_conjunction(Text coalition, std::size_t outside) {
    while (true) {
      open_groups();
      read_objective();
      close_groups();
      if (!accept("&")) return;
      if (coalition.empty() || groups_ > outside || next() == "<<") continue;
      throw Fault(next(),
                  fmt::format("an operator outside its coalition's brackets is not supported: {0} binds only "
                              "what comes next, so to ask one strategy for all, write {0} (... & ...)",
                              coalition));
    }
  }

  void refuse_operator() const {
    const Text token = next();
    if (token == "|") unsupported(token, "a disjunction of P or R operators is");
    if (among(token, {"=>", "<=>"})) unsupported(token, "an implication between P or R operators is");
    if (is_relation(token) || among(token, {"+", "-", "*", "/", "^", "%", "=", "!=", "?"})) {
      unsupported(token, "arithmetic on the results of P or R operators is");
    }
  }

  void read_objective() {
    if (next() == "!") unsupported(next(), "the negation of a property is");
    if (next() == "<<") {
      unsupported(next(), property_.coalition || !property_.multi
                              ? "more than one coalition in a property is"
                              : "a coalition inside multi(...), and not before it, is");
    }
    if (!is_operator(next(), 'P') && !is_operator(next(), 'R') && !is_operator(next(), 'T')) {
      expected("a P operator such as Pmax=? [F \"goal\"], or an R operator");
    }
    ObjectiveSyntax& objective = property_.objectives.emplace_back();
    objective.place = take();
    objective.is_probability = objective.place[0] == 'P';
    Text extremum = objective.place.substr(1);
    // Storm's echo of a property says that it asks for the expectation.
    if (!objective.is_probability && next() == "[" && next(1) == "exp" && next(2) == "]") position_ += 3;
    if (objective.place[0] == 'R') objective.rewards = read_rewards();
    if (next() == "/") unsupported(next(), "ratios of rewards are");
    if (extremum.empty() && (next().starts_with("min") || next().starts_with("max"))) extremum = take();
    if (!among(extremum, {"", "min", "max"})) unsupported(extremum, "Pmaxmin, Pminmax and their like are");
    if (!extremum.empty()) objective.extremum = extremum == "max" ? checks::Sense::max : checks::Sense::min;
    if (is_relation(next())) {
      objective.threshold = read_comparison(false);
    } else if (!accept("=")) {
      expected(fmt::format("'max=?', 'min=?' or a threshold such as '>=0.4' after {}", objective.place[0]));
    } else if (!accept("?")) {
      expected("'?' (a threshold is written as in P>=0.4)");
    }
    expect("[");
    read_path(objective);
    expect("]");
  }

  RewardsReference read_rewards() {
    RewardsReference reference{tokens_[position_ - 1]};
    if (!accept("{")) return reference;
    reference.place = next();
    if (next().size() > 1 && next().starts_with('"') && next().ends_with('"')) {
      reference.name = take().substr(1, reference.place.size() - 2);
    } else {
      reference.number = read_expression();
    }
    expect("}");
    return reference;
  }

  Comparison read_comparison(bool bound) {
    const Text relation = take();
    return {read_expression(bound), relation[0] == '<', relation.size() == 1};
  }

  /// How many of the next tokens are brackets that enclose the whole path.
  std::size_t brackets_around_path() const {
    std::size_t leading = 0;
    while (next(leading) == "(") ++leading;
    // The least depth that is followed by more than closing brackets.
    std::size_t around = leading;
    std::size_t depth = leading;
    std::size_t squares = 0;
    for (std::size_t i = leading; around > 0 && !next(i).empty() && (next(i) != "]" || squares > 0); ++i) {
      if (next(i) == ")") {
        depth -= depth > 0 ? 1 : 0;
        continue;
      }
      around = std::min(around, depth);
      if (next(i) == "(") ++depth;
      if (next(i) == "[") ++squares;
      if (next(i) == "]") --squares;
    }
    return around;
  }

  void read_path(ObjectiveSyntax& objective) {
    const std::size_t brackets = brackets_around_path();
    position_ += brackets;
    const std::size_t first = position_;
    if (objective.is_probability) {
      read_event(objective);
    } else {
      read_reward_path(objective);
    }
    objective.path_text = text_from(first);
    for (std::size_t i = 0; i < brackets; ++i) expect(")");
  }

  void read_event(ObjectiveSyntax& objective) {
    if (accept("G")) {
      objective.path = Path::globally;
    } else if (!accept("F")) {
      objective.left = read_expression();
      if (!among(next(), {"U", "W"})) expected("'U' or 'W', or else 'F' or 'G' at the start of the path");
      objective.path = take() == "U" ? Path::until : Path::weak_until;
    }
    read_windows(objective.windows);
    objective.right = read_expression();
  }

  void read_reward_path(ObjectiveSyntax& objective) {
    const Text word = next();
    if (among(word, {"S", "LRA"})) unsupported(word, "long-run averages (S, LRA) are");
    if (word == "I") unsupported(word, "instantaneous rewards (I) are");
    if (word == "F0") unsupported(word, "F0, which counts a play that misses its goal as 0, is");
    if (objective.rewards && accept("C")) {
      objective.path = Path::cumulative;
      read_windows(objective.windows);
      for (const WindowSyntax& window : objective.windows) {
        if (window.limits.size() > 1 || !window.limits[0].is_upper)
          unsupported(window.place, "a lower bound on C is");
      }
      return;
    }
    if (!accept("F") && !accept("Fc")) expected(objective.rewards ? "'C', 'F' or 'Fc'" : "'F' or 'Fc'");
    if (word == "Fc") objective.path = Path::eventually_so_far;
    if (starts_window()) unsupported(next(), "a bound on F in an R or T operator is");
    objective.right = read_expression();
  }

  bool starts_window() const {
    return is_relation(next()) || among(next(), {"=", "[", "{", "^"}) || (next() == "rew" && next(1) == "{");
  }

  void read_windows(std::vector<WindowSyntax>& windows) {
    if (!starts_window()) return;
    const bool braced = accept("^");
    if (braced) expect("{");
    do {
      windows.push_back(read_window());
    } while (accept(","));
    if (braced) expect("}");
  }

  WindowSyntax read_window() {
    WindowSyntax window{next(), std::nullopt, {}};
    if (accept("rew") || next() == "{") {
      window.rewards = read_rewards();
    } else if (among(next(), {"steps", "time"})) {
      ++position_;
    }
    if (is_relation(next())) {
      window.limits = {read_comparison(true)};
    } else if (accept("=")) {
      const Expression value = read_expression(true);
      window.limits = {{value, false}, {value, true}};
    } else {
      if (!accept("[")) expected("a bound such as '<=5' or '[2,5]'");
      window.limits.push_back({read_expression(), false});
      expect(",");
      window.limits.push_back({read_expression(), true});
      expect("]");
    }
    return window;
  }

  Text text_;
  Tokens tokens_;
  const Limits& limits_;
  PropertySyntax& property_;
  std::size_t position_ = 0;
  /// The brackets that are open around operators.
  std::size_t groups_ = 0;
};

}  // namespace

void parse_query(Tokens tokens, const Limits& limits, PropertySyntax& property) {
  QueryParser(tokens, limits, property).run();
}

}  // namespace mobvi::formats::prism
