// ProofReader of proof_text.hpp.
#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <unordered_map>
#include <utility>

#include "mobvi/formats/results/exact_text.hpp"
#include "mobvi/formats/results/proof_text.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

using checks::Exact;
using checks::Section;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
constexpr std::uint32_t largest_index = std::numeric_limits<std::uint32_t>::max();

constexpr bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

/// Walks through a file's words, with little more than one line of it in memory.
class Words {
 public:
  Words(InputFile& file, const Limits& limits) : file_(file), limits_(limits) {
    while (file_.bytes().size() < byte_order_mark.size() && file_.read_more()) {
    }
    if (file_.bytes().starts_with(byte_order_mark)) next_line_ = byte_order_mark.size();
  }

  /// The first word of the line; empty at the end of the file.
  std::string_view keyword() const { return keyword_; }
  bool at_line_end() const { return at_ == end_; }

  /// Goes to the next line that has content. Nothing may be left of this one.
  void advance() {
    if (!at_line_end()) fail_to_find("the end of the line", word());
    do {
      const bool has_line = load_line();
      keyword_ = word();
      if (!has_line) return;
    } while (keyword_.empty() || keyword_[0] == '#');
  }

  std::string_view word() {
    const char* first = at_;
    while (at_ != end_ && !is_blank(*at_)) ++at_;
    const std::string_view found(first, at_);
    skip_blanks();
    return found;
  }

  std::uint32_t index(std::string_view text, const char* what) const {
    std::uint64_t value = 0;
    for (const char c : text) {
      value = 10 * value + (c - '0');
      if (!is_digit(c)) fail_to_find(what, text);
      if (value > largest_index) fail(text, in_quotes(text) + " is not below 2^32");
    }
    if (text.empty()) fail_to_find(what, text);
    return static_cast<std::uint32_t>(value);
  }
  std::uint32_t index(const char* what) { return index(word(), what); }

  Exact number(std::string_view text, const char* what) const {
    try {
      if (std::optional<Exact> x = parse_exact(text, limits_)) return std::move(*x);
    } catch (const InputError& cause) {
      fail(text, cause.what());
    }
    fail_to_find(fmt::format("{} such as 3, 7/10 or 5/2^40", what), text);
  }
  Exact number(const char* what) { return number(word(), what); }

  /// `where` is a part of the line.
  [[noreturn]] void fail(std::string_view where, std::string_view cause) const {
    throw InputError(fmt::format("{}:{}:{}: {}", file_.name(), line_, where.data() - begin_ + 1, cause));
  }

  [[noreturn]] void fail_to_find(std::string_view expected, std::string_view found) const {
    const bool is_last = next_line_ > file_.bytes().size();
    const std::string instead = !found.empty() ? in_quotes(found)
                                : is_last      ? "the end of the file"
                                               : "the end of the line";
    fail(found, fmt::format("expected {}, found {}{}", expected, instead,
                            is_last && at_line_end() && !is_past_end_ ? "; is it truncated?" : ""));
  }

  void pass_the_end() { is_past_end_ = true; }

 private:
  void skip_blanks() {
    while (at_ != end_ && is_blank(*at_)) ++at_;
  }

  bool load_line() {
    std::string& bytes = file_.bytes();
    if (next_line_ > bytes.size()) {
      at_ = end_;
      return false;
    }
    ++line_;
    std::size_t last = bytes.find('\n', next_line_);
    while (last == std::string::npos) {
      bytes.erase(0, std::exchange(next_line_, 0));
      const std::size_t searched = bytes.size();
      last = file_.read_more() ? bytes.find('\n', searched) : searched;
      // A device may never end its line.
      if (last == std::string::npos && bytes.back() == '\0' && bytes[0] != '#') last = bytes.size();
    }
    begin_ = at_ = bytes.data() + next_line_;
    end_ = bytes.data() + last;
    next_line_ = last + 1;
    skip_blanks();
    return true;
  }

  InputFile& file_;
  Limits limits_;
  /// Places in the file's bytes.
  const char* begin_ = nullptr;
  const char* at_ = nullptr;
  const char* end_ = nullptr;
  std::size_t next_line_ = 0;
  std::size_t line_ = 0;
  std::string_view keyword_;
  bool is_past_end_ = false;
};

/// Reads the lines before the first section.
class GameReader {
 public:
  GameReader(Words& words, const Limits& limits) : words_(words), limits_(limits) {}

  checks::PayoffGame read() {
    words_.advance();
    if (words_.keyword().find('\0') != std::string_view::npos || words_.keyword().starts_with("\xFF\xFE")) {
      words_.fail(words_.keyword(), "a proof is ASCII text, and this is UTF-16 or binary data");
    }
    if (words_.keyword() != "mobvi-proof/1") words_.fail_to_find("'mobvi-proof/1'", words_.keyword());
    words_.advance();
    const State initial = read_header();
    for (std::uint32_t s = 0; s < states_; ++s) read_state(s);
    for (checks::Payoff& payoff : payoffs_) payoff.rewards.table = rewards_;
    return {std::move(builder_).build(initial), std::move(payoffs_)};
  }

 private:
  void require_within(std::size_t count, std::size_t limit, const char* things) const {
    if (count <= limit) return;
    words_.fail(words_.keyword(),
                fmt::format("there are more than {0} {1}; --max-{1} sets this limit", limit, things));
  }

  bool is_max(std::string_view word) const {
    if (word != "max" && word != "min") words_.fail_to_find("'max' or 'min'", word);
    return word == "max";
  }

  State state_in(std::string_view word, const char* what) const {
    const std::uint32_t s = words_.index(word, what);
    if (s >= states_)
      words_.fail(word, fmt::format("there is no state {} among {}, which count from 0", s, states_));
    return State{s};
  }

  State read_header() {
    if (words_.keyword() != "game") words_.fail_to_find("'game'", words_.keyword());
    states_ = words_.index("the number of states");
    require_within(states_, limits_.max_states, "states");
    const State initial = state_in(words_.word(), "the initial state");
    do {
      payoffs_.push_back({is_max(words_.word()) ? checks::Sense::max : checks::Sense::min, {}, {}});
      // Each objective may bring a side condition.
      require_within((payoffs_.size() + 1) / 2, limits_.max_objectives, "objectives");
    } while (!words_.at_line_end());
    words_.advance();
    return initial;
  }

  void read_state(std::uint32_t s) {
    if (words_.keyword() != "state") {
      words_.fail_to_find(fmt::format("'state', since only {} of {} have come", s, states_),
                          words_.keyword());
    }
    builder_.add_state(std::to_string(s), is_max(words_.word()) ? Player::maximizer : Player::minimizer);
    const std::string_view stops = words_.word();
    if (stops.size() != payoffs_.size() || stops.find_first_not_of("01") != std::string_view::npos) {
      words_.fail_to_find(fmt::format("a word of {} digits, each 0 or 1", payoffs_.size()), stops);
    }
    for (std::size_t i = 0; i < payoffs_.size(); ++i) payoffs_[i].stops.push_back(stops[i] == '1');
    words_.advance();
    if (words_.keyword() != "action") words_.fail_to_find("'action'", words_.keyword());
    for (; words_.keyword() == "action"; words_.advance()) read_action();
  }

  void read_action() {
    builder_.add_action("");
    for (checks::Payoff& payoff : payoffs_) payoff.rewards.places.push_back(read_reward());
    Exact total;
    std::optional<State> previous;
    do {
      const std::string_view word = words_.word();
      const State target = state_in(word, "a successor");
      if (previous >= target) words_.fail(word, "the successors do not increase");
      previous = target;
      const auto& [id, probability] = read_probability();
      require_within(++transitions_, std::min<std::size_t>(limits_.max_transitions, largest_index - 1),
                     "transitions");
      builder_.add_transition(target, id);
      total += probability;
    } while (!words_.at_line_end());
    if (total != 1) {
      words_.fail(words_.keyword(), "the probabilities sum to " + in_quotes(to_string(total.rational())));
    }
  }

  std::uint32_t read_reward() {
    const std::string_view word = words_.word();
    const auto [entry, is_new] = reward_places_.try_emplace(std::string(word), rewards_.size());
    if (is_new) {
      rewards_.push_back(words_.number(word, "a reward").rational());
      if (sgn(rewards_.back()) < 0) words_.fail(word, "a reward is negative");
    }
    return entry->second;
  }

  const std::pair<ProbabilityId, Exact>& read_probability() {
    const std::string_view word = words_.word();
    const auto [entry, is_new] = probabilities_.try_emplace(std::string(word));
    if (is_new) {
      const Exact probability = words_.number(word, "a probability");
      if (probability.sign() <= 0) words_.fail(word, "a probability is not positive");
      entry->second = {builder_.intern(probability.rational()), probability};
    }
    return entry->second;
  }

  Words& words_;
  const Limits& limits_;
  std::uint32_t states_ = 0;
  std::size_t transitions_ = 0;
  GameBuilder builder_;
  std::vector<checks::Payoff> payoffs_;
  std::vector<Rational> rewards_;
  std::unordered_map<std::string, std::uint32_t> reward_places_;
  std::unordered_map<std::string, std::pair<ProbabilityId, Exact>> probabilities_;
};

}  // namespace

class ProofReader::Parser {
 public:
  Parser(InputFile& file, const Limits& limits)
      : words_(file, limits), game_(GameReader(words_, limits).read()) {}

  const checks::PayoffGame& game() const { return game_; }

  std::optional<Section> next() {
    if (is_done_) return std::nullopt;
    if (words_.keyword() == "end") {
      words_.pass_the_end();
      words_.advance();
      if (!words_.keyword().empty()) words_.fail_to_find("nothing after 'end'", words_.keyword());
      is_done_ = true;
      return std::nullopt;
    }
    if (words_.keyword() != "section") words_.fail_to_find("'section' or 'end'", words_.keyword());
    Section section;
    for (words_.advance(); words_.keyword() == "weight"; words_.advance()) read_weight(section);
    while (words_.keyword() == "promise") read_promise(section);
    while (words_.keyword() == "cut") read_cut(section);
    if (words_.keyword() != "section" && words_.keyword() != "end") {
      words_.fail_to_find("'weight', 'promise' and 'cut' in that order, and then 'section' or 'end'",
                          words_.keyword());
    }
    return section;
  }

 private:
  void read_weight(Section& section) {
    const std::size_t n = game_.payoffs.size();
    checks::Weight& weight = section.weights.emplace_back(2 * n);
    for (std::size_t i = 0; i < n; ++i) weight[i] = words_.number("a coefficient");
    if (words_.at_line_end()) return;
    for (std::size_t i = 0; i < n; ++i) weight[n + i] = words_.number("a guard");
  }

  void read_promise(Section& section) {
    const std::size_t n = game_.payoffs.size();
    const State s{words_.index("a state")};
    section.promises.push_back(s);
    for (std::size_t i = 0; i < n; ++i) {
      const std::string_view word = words_.word();
      checks::Pledge& pledge = section.pledges.emplace_back();
      if (word != "inf") pledge.value = words_.number(word, "a value");
    }
    for (checks::Pledge& pledge : std::span(section.pledges).last(n)) pledge.rank = words_.index("a rank");
    read_witness(section, section.moves, s);
  }

  void read_cut(Section& section) {
    const State s{words_.index("a state")};
    section.cuts.push_back({s, checks::WeightId{words_.index("a weight's place")}, words_.number("a bound"),
                            words_.index("a rank")});
    read_witness(section, section.parts, s);
  }

  void read_witness(Section& section, checks::Witnesses& all, State s) {
    for (words_.advance(); words_.keyword() == "+"; words_.advance()) {
      const Action action = action_of(s, words_.index("an action"));
      const checks::FactorId factor = factor_in(section, words_.word());
      const checks::WeightId weight{&all == &section.parts ? words_.index("a weight's place") : 0};
      while (!words_.at_line_end()) {
        const std::string_view word = words_.word();
        const auto star = static_cast<std::size_t>(std::ranges::find(word, '*') - word.begin());
        all.terms.push_back(
            {words_.index(word.substr(0, star), "a term such as 4 or 4*1/2"),
             star == word.size() ? checks::FactorId::one : factor_in(section, word.substr(star + 1))});
      }
      if (all.steps.size() + all.terms.size() + section.factors.size() >= largest_index) {
        words_.fail(words_.keyword(), "the section has more than 2^32 steps, terms and factors");
      }
      all.end_step(action, factor, weight);
    }
    all.end_witness();
  }

  checks::FactorId factor_in(Section& section, std::string_view word) const {
    return word == "1" ? checks::FactorId::one : section.add_factor(words_.number(word, "a factor"));
  }

  /// If there is no such action, one that no state has, for the kernel to refuse.
  Action action_of(State s, std::uint32_t place) const {
    const bool exists = index(s) < game_.game.state_count() && place < game_.game.actions(s).size();
    return exists ? game_.game.actions(s)[place] : Action{largest_index};
  }

  Words words_;
  checks::PayoffGame game_;
  bool is_done_ = false;
};

bool looks_like_proof(InputFile& file) {
  // Zero bytes and the marks of UTF-16 are passed over too, so that the reader can say what is wrong.
  constexpr std::string_view padding(" \t\r\n\0\xEF\xBB\xBF\xFE\xFF", 10);
  std::size_t first = 0;
  while ((first = file.bytes().find_first_not_of(padding)) == std::string::npos) {
    if (file.bytes().size() > 1 << 20 || !file.read_more()) return false;
  }
  return file.bytes()[first] == 'm' || file.bytes()[first] == '#';
}

ProofReader::ProofReader(InputFile& file, const Limits& limits)
    : parser_(std::make_unique<Parser>(file, limits)) {}

ProofReader::~ProofReader() = default;

const checks::PayoffGame& ProofReader::game() const { return parser_->game(); }

std::optional<checks::Section> ProofReader::next() { return parser_->next(); }

}  // namespace mobvi::formats
