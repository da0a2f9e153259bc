// write_proof of proof_text.hpp.
#include <algorithm>

#include "mobvi/formats/results/exact_text.hpp"
#include "mobvi/formats/results/proof_text.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats {
namespace {

using checks::Exact;
using checks::Section;

std::vector<std::string> as_words(const std::vector<Rational>& numbers) {
  std::vector<std::string> words;
  words.reserve(numbers.size());
  for (const Rational& x : numbers) append_exact(words.emplace_back(" "), Exact(x));
  return words;
}

class ProofWriter {
 public:
  ProofWriter(const checks::PayoffGame& game, const std::function<void(std::string_view)>& write)
      : game_(game.game), payoffs_(game.payoffs), write_(write) {}

  void write_all(const checks::Proof& proof) {
    write_game();
    for (const auto& make : proof) write_section(make());
    begin_line("end\n");
    write_(text_);
  }

 private:
  void begin_line(std::string_view keyword) {
    if (text_.size() >= 1 << 16) {
      throw_if_stopped();
      write_(text_);
      text_.clear();
    }
    text_ += '\n';
    text_ += keyword;
  }

  template <typename Index>
  void add_index(Index place) {
    text_ += ' ';
    append_integer(text_, static_cast<std::uint32_t>(place));
  }

  void add_number(const Exact& x) {
    text_ += ' ';
    append_exact(text_, x);
  }

  void write_game() {
    const std::vector<std::string> probabilities = as_words(game_.probabilities());
    std::vector<std::vector<std::string>> rewards;
    begin_line("game");
    add_index(game_.state_count());
    add_index(game_.initial());
    for (const checks::Payoff& payoff : payoffs_) {
      text_ += " " + to_string(payoff.sense);
      rewards.push_back(as_words(payoff.rewards.table));
    }
    for (const State s : game_.states()) {
      begin_line(game_.player(s) == Player::maximizer ? "state max " : "state min ");
      for (const checks::Payoff& payoff : payoffs_) text_ += payoff.stops[index(s)] ? '1' : '0';
      for (const Action a : game_.actions(s)) {
        begin_line("action");
        for (std::size_t i = 0; i < payoffs_.size(); ++i)
          text_ += rewards[i][payoffs_[i].rewards.places[index(a)]];
        for (const Transition t : game_.transitions(a)) {
          add_index(t.target);
          text_ += probabilities[index(t.probability)];
        }
      }
    }
  }

  void write_section(const Section& section) {
    const std::size_t n = payoffs_.size();
    begin_line("section");
    for (const checks::Weight& weight : section.weights) {
      begin_line("weight");
      const bool has_guard = std::ranges::any_of(std::span(weight).subspan(n), &Exact::sign);
      for (const Exact& entry : std::span(weight).first(has_guard ? 2 * n : n)) add_number(entry);
    }
    for (std::size_t k = 0; k < section.promises.size(); ++k) {
      begin_line("promise");
      add_index(section.promises[k]);
      const auto pledges = std::span(section.pledges).subspan(k * n, n);
      for (const checks::Pledge& pledge : pledges) {
        if (pledge.value) {
          add_number(*pledge.value);
        } else {
          text_ += " inf";
        }
      }
      for (const checks::Pledge& pledge : pledges) add_index(pledge.rank);
      write_witness(section, section.moves, k, section.promises[k]);
    }
    for (std::size_t k = 0; k < section.cuts.size(); ++k) {
      const checks::Cut& cut = section.cuts[k];
      begin_line("cut");
      add_index(cut.state);
      add_index(cut.weight);
      add_number(cut.bound);
      add_index(cut.rank);
      write_witness(section, section.parts, k, cut.state);
    }
  }

  void write_witness(const Section& section, const checks::Witnesses& all, std::size_t place, State s) {
    const std::size_t first_action = index(s) < game_.state_count() ? index(game_.actions(s)[0]) : 0;
    for (const checks::Step& step : all.steps_of(place)) {
      begin_line("+");
      add_index(index(step.action) - first_action);
      add_number(section[step.factor]);
      if (&all == &section.parts) add_index(step.weight);
      for (const checks::Term term : all.terms_of(step)) {
        add_index(term.place);
        if (term.factor == checks::FactorId::one) continue;
        text_ += '*';
        append_exact(text_, section[term.factor]);
      }
    }
  }

  const Game& game_;
  const std::vector<checks::Payoff>& payoffs_;
  const std::function<void(std::string_view)>& write_;
  std::string text_ = "mobvi-proof/1";
};

}  // namespace

void write_proof(const checks::PayoffGame& game, const checks::Proof& proof,
                 const std::function<void(std::string_view)>& write) {
  ProofWriter(game, write).write_all(proof);
}

}  // namespace mobvi::formats
