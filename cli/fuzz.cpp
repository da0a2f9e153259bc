#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <limits>
#include <thread>

#include "mobvi/cli/commands.hpp"
#include "mobvi/cli/fuzz_output.hpp"
#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/fuzz/against.hpp"
#include "mobvi/fuzz/engines.hpp"
#include "mobvi/fuzz/generators.hpp"
#include "mobvi/fuzz/mixed_generators.hpp"
#include "mobvi/fuzz/program.hpp"
#include "mobvi/fuzz/report.hpp"

namespace mobvi::cli {
namespace {

using formats::InputError;
using fuzz::Verdict;

struct Seeds {
  std::uint64_t first;
  std::uint64_t last;
};

Seeds parse_seeds(const std::string& text) {
  const auto number = [&](const std::string& part) {
    std::uint64_t seed = 0;
    const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), seed);
    if (error != std::errc() || end != part.data() + part.size()) {
      throw InputError(fmt::format("'{}' is neither a seed below 2^64 nor a range such as 1..1000", text));
    }
    return seed;
  };
  const std::size_t dots = text.find("..");
  const Seeds seeds{number(text.substr(0, dots)),
                    number(dots == std::string::npos ? text : text.substr(dots + 2))};
  if (seeds.first > seeds.last) throw InputError(fmt::format("the range {} is empty", text));
  return seeds;
}

void require(bool condition, const char* problem) {
  if (!condition) throw InputError(problem);
}

/// Findings must not be lost at the end of a long campaign for want of a place to put them.
void require_writable(const std::string& folder) {
  require(!folder.empty(), "--out: the name is empty");
  std::error_code ignored;
  std::filesystem::path existing = std::filesystem::absolute(folder);
  while (!std::filesystem::exists(existing, ignored)) existing = existing.parent_path();
  if (!std::filesystem::is_directory(existing) || access(existing.c_str(), W_OK | X_OK) != 0) {
    throw InputError(fmt::format("--out: {} is not a folder that can be written to", existing.string()));
  }
}

class Fuzz : public Command {
 public:
  Description describe() const override {
    return {"fuzz",
            "Test the engines, or another solver, on random games, and shrink what fails",
            {"mobvi fuzz --seeds 1..20", "mobvi fuzz --suite mixed --seeds 1..20",
             "mobvi fuzz --without-repair outside-mecs --out findings  # exits 1",
             "mobvi fuzz --against 'python3 examples/naive_solver.py {game}' --objectives 2 --seeds 25  # "
             "exits 1"}};
  }

  void declare(Arguments& arguments) override {
    arguments.option({"--seeds", "A..B", "One game per seed (default 1..1000, or from 1 until --time-limit)"},
                     [this](const std::string& text) { seeds_ = parse_seeds(text); });
    arguments.choice({"--suite", "NAME",
                      "classic (default); reachability, which adds queries and lingering "
                      "games; or mixed, with all kinds of objective"},
                     {"classic", "reachability", "mixed"}, suite_);
    arguments.count({"--objectives", "N", "From 1 to 4 (default: the seed chooses)"}, objectives_);
    arguments.flag("--mdp", "Only MDPs, which --against gets as such", mdp_);
    arguments.count({"--jobs", "N", "Cases to run at once (default: one per core)"}, jobs_);
    arguments.seconds({"--time-limit", "SECONDS", "Stop the whole campaign after this long"}, time_limit_);
    arguments.count({"--max-findings", "N", "Stop after N findings, or never with 0 (default 3)"},
                    max_findings_);
    arguments.seconds({"--shrink-time", "SECONDS", "Stop shrinking a finding after this long"}, shrink_time_);
    arguments.text({"--out", "DIR", "Where findings are saved (default findings)"}, out_);
    arguments.choice({"--engine", "NAME", "Test reference, fast or both (default both)"},
                     {"reference", "fast", "both"}, engine_);
    arguments.repeated(
        {"--without-repair", "NAME", "Turn off outside-mecs, whole-best-exit or zero-objectives"}, without_);
    arguments.flag("--as-printed", "Turn off all repairs", as_printed_);
    arguments.number({"--epsilon", "E", "The gap that a case must reach (default 1/1000)"}, epsilon_);
    arguments.flag("--must-close", "A case with a property that stays open is a finding", must_close_);
    arguments.seconds({"--case-time", "SECONDS", "The time that one case may take (default 10)"}, case_time_);
    arguments.count({"--case-memory", "MB", "The memory that one case may take (default 2048)"},
                    case_memory_);
    arguments.text({"--against", "'COMMAND {game}'", "Test this program instead of the engines"}, against_);
    arguments.choice({"--as", "FORMAT", "Give it json (default), explicit, prism or prism-games-rewards"},
                     formats::model_format_names(), as_);
    arguments.choice({"--for", "TOOL", "With --suite, ask only what prism or prism-games answers"},
                     {"prism", "prism-games"}, for_);
    arguments.number(
        {"--tolerance", "T", "By how much its answer may be off in each coordinate (default 1/1000)"},
        program_.tolerance);
    arguments.flag("--lower-bound", "Its points claim to be achievable, not to be the whole frontier",
                   program_.claim.lower_bound);
    arguments.text({"--replay", "GAME", "Test this saved game instead of random ones"}, replay_);
    arguments.text({"--property", "TEXT", "The property of the saved game, if it has one"}, property_);
    arguments.choice({"--missed-goal", "READING", "For that property: infinite (default) or so-far"},
                     {"infinite", "so-far"}, missed_goal_);
  }

  ExitStatus run(OutputFormat format) override {
    fuzz::Campaign campaign;
    configure(campaign);
    against_ ? choose_program(campaign) : choose_engines(campaign);
    return replay_ ? replay(campaign, format) : search(campaign, format);
  }

 private:
  bool has_properties() const { return property_ || !(suite_.empty() || suite_ == "classic"); }

  void configure(fuzz::Campaign& campaign) {
    require(objectives_.value_or(1) >= 1 && objectives_.value_or(1) <= fuzz::most_objectives,
            "--objectives: the generators make games with 1 to 4 objectives");
    require(jobs_ >= 1 && jobs_ <= 1000, "--jobs: choose from 1 to 1000");
    require(case_time_ != Seconds::zero(), "--case-time: it must be positive");
    require(case_memory_ != 0, "--case-memory: it must be positive");
    require(!replay_ || !(seeds_ || objectives_ || out_), "--replay takes no --seeds, --objectives or --out");
    require(!replay_ || suite_.empty(), "--replay takes no --suite");
    require(replay_ || !property_, "--property needs --replay");
    require(property_ || missed_goal_.empty(), "--missed-goal needs --property");
    const Seeds seeds =
        seeds_.value_or(Seeds{1, time_limit_ ? std::numeric_limits<std::uint64_t>::max() : 1000});
    campaign.first_seed = seeds.first;
    campaign.last_seed = seeds.last;
    campaign.game_of = [this](std::uint64_t seed) {
      const Game game = fuzz::generate(seed, objectives_);
      return mdp_ ? game.with_players(std::vector(game.state_count(), Player::maximizer)) : game;
    };
    if (has_properties()) {
      wishes_.objectives = objectives_;
      wishes_.only_mdps = mdp_;
      wishes_.only_reachability = suite_ == "reachability";
      campaign.case_of = [this](std::uint64_t seed) { return fuzz::generate_mixed(seed, wishes_); };
      campaign.family_of = fuzz::mixed_family_of;
    }
    campaign.jobs = jobs_;
    campaign.time_limit = time_limit_;
    campaign.max_findings = max_findings_;
    campaign.shrink_time = shrink_time_;
    campaign.limits.cpu = case_time_.value_or(campaign.limits.cpu);
    campaign.limits.megabytes = case_memory_.value_or(campaign.limits.megabytes);
    if (case_time_) replay_needs("--case-time", fmt::format("{}", case_time_->count()));
    if (case_memory_) replay_needs("--case-memory", std::to_string(*case_memory_));
  }

  void choose_engines(fuzz::Campaign& campaign) {
    require(as_.empty() && for_.empty() && program_.tolerance == fuzz::ProgramTest().tolerance &&
                !program_.claim.lower_bound,
            "--as, --for, --tolerance and --lower-bound need --against");
    require(epsilon_ > 0, "--epsilon: it must be positive, since most games never reach a gap of 0");
    const Repairs named = Repairs::without(without_);
    const fuzz::EngineTest test{engine_ != "fast", engine_ != "reference",
                                as_printed_ ? Repairs::as_printed() : named, epsilon_, must_close_};
    require(test.reference || test.repairs == Repairs(),
            "only the reference engine can run without a repair");
    require(!has_properties() || (test.fast && test.repairs == Repairs()),
            "--engine reference and the repairs are for the classic suite, whose cases have no property");
    require(has_properties() || !must_close_,
            "--must-close is for cases with a property; the others always must");
    campaign.test_case = [test](const fuzz::Case& c, const fuzz::Checkpoint& checkpoint) {
      return test_case(c, test, checkpoint);
    };
    ran_reference_ = test.reference && !has_properties();
    if (must_close_) replay_options_.emplace_back("--must-close");
    for (const std::string& name : test.repairs.missing()) replay_needs("--without-repair", name);
    if (!test.reference || !test.fast) replay_needs("--engine", engine_);
    if (epsilon_ != fuzz::EngineTest().epsilon) replay_needs("--epsilon", to_string(epsilon_));
  }

  void choose_program(fuzz::Campaign& campaign) {
    require(
        engine_.empty() && without_.empty() && !as_printed_ && epsilon_ == fuzz::EngineTest().epsilon,
        "--engine, --epsilon and the repairs concern mobvi's own engines, so they cannot go with --against");
    require(!must_close_, "--must-close concerns mobvi's own engines, so it cannot go with --against");
    try {
      program_.command = fuzz::parse_command(*against_);
    } catch (const InputError& error) {
      throw InputError(fmt::format("--against: {}", error.what()));
    }
    choose_language();
    // Judging an answer keeps the usual budget, however little the program gets.
    program_.patience = campaign.limits.cpu;
    campaign.limits.cpu = std::max(campaign.limits.cpu, fuzz::ProcessLimits().cpu);
    if (objectives_) campaign.objectives = fuzz::Objectives::keep;
    scratch_.emplace();
    campaign.test_case = [this](const fuzz::Case& c, const fuzz::Checkpoint& checkpoint) {
      return test_program(c, program_, scratch_->path(), checkpoint);
    };
    replay_needs("--against", *against_);
    if (!as_.empty()) replay_needs("--as", as_);
    if (!for_.empty()) replay_needs("--for", for_);
    if (mdp_) replay_options_.emplace_back("--mdp");
    if (program_.tolerance != fuzz::ProgramTest().tolerance)
      replay_needs("--tolerance", to_string(program_.tolerance));
    if (program_.claim.lower_bound) replay_options_.emplace_back("--lower-bound");
  }

  void choose_language() {
    if (!as_.empty()) program_.format = formats::model_format(as_);
    if (mdp_) program_.type = formats::ModelType::mdp;
    require(
        program_.format != formats::ModelFormat::prism_games_rewards || !has_properties(),
        "--as prism-games-rewards is for the classic suite; with another, use --as prism --for prism-games");
    require(for_.empty() || has_properties(),
            "--for chooses among properties, so it needs --suite mixed or reachability");
    require(for_ != "prism" || mdp_, "--for prism needs --mdp, since PRISM solves no games");
    require(for_ != "prism-games" || !mdp_, "--for prism-games is for games; with --mdp, use --for prism");
    require(
        for_ != "prism-games" || suite_ != "reachability" || objectives_.value_or(1) == 1,
        "PRISM-games takes several probabilities only with --as prism-games-rewards, in the classic suite");
    if (!for_.empty()) program_.dialect = for_ == "prism" ? fuzz::Dialect::prism : fuzz::Dialect::prism_games;
    wishes_.admits = [this](const fuzz::Case& c) { return can_ask(program_.dialect, c); };
  }

  void replay_needs(const std::string& option, const std::string& value) {
    replay_options_.insert(replay_options_.end(), {option, value});
  }

  ExitStatus replay(const fuzz::Campaign& campaign, OutputFormat format) const {
    const formats::Model model = formats::read_model(*replay_);
    if (!model.has_sides || (!property_ && model.game.dimension() == 0)) {
      throw InputError(
          fmt::format("{}: --replay needs a JSON game with objectives; see mobvi convert", *replay_));
    }
    const auto is_minimizers_choice = [&](State s) {
      return model.game.player(s) == Player::minimizer && model.game.actions(s).size() > 1;
    };
    require(
        !mdp_ || std::none_of(model.game.states().begin(), model.game.states().end(), is_minimizers_choice),
        "--mdp: Minimizer has a choice in the game to replay");
    const fuzz::Case c =
        property_ ? fuzz::read_case(model, *property_, missed_goal_ == "so-far") : fuzz::Case{model.game};
    fuzz::ProcessPool pool(time_limit_);
    const auto task = [&](const fuzz::Checkpoint& checkpoint) { return campaign.run(c, checkpoint); };
    pool.start(0, task, campaign.limits);
    const fuzz::Outcome outcome = pool.wait().outcome;
    if (format == OutputFormat::json) {
      fmt::print("{}\n", replay_json(outcome));
    } else {
      print_outcome(outcome);
    }
    if (is_finding(outcome.verdict)) return ExitStatus::failed;
    const bool is_answered = outcome.verdict == Verdict::passed || outcome.verdict == Verdict::refused;
    return is_answered ? ExitStatus::done : ExitStatus::undecided;
  }

  ExitStatus search(const fuzz::Campaign& campaign, OutputFormat format) const {
    const std::string folder = out_.value_or("findings");
    require_writable(folder);
    std::vector<fuzz::SavedFinding> saved;
    std::optional<ProgressLine> progress(std::in_place);
    fuzz::Listener listener;
    listener.on_case = [&](const fuzz::Summary& so_far) {
      progress->update(fmt::format("{} passed, {} failed, {} out of budget", so_far.passed,
                                   so_far.findings.size(), so_far.out_of_budget.size()));
    };
    listener.on_shrink = [&](std::uint64_t seed, const Game& game) {
      progress->update(fmt::format("shrinking seed {}: {} states", seed, game.state_count()));
    };
    listener.on_finding = [&](const fuzz::Finding& finding) {
      saved.push_back(save_finding(finding, folder, replay_options_));
      if (format == OutputFormat::json) return;
      progress.emplace();
      print_finding(finding, saved.back().replay);
    };
    const fuzz::Summary summary = run_campaign(campaign, listener);
    progress.reset();

    if (format == OutputFormat::json) {
      fmt::print("{}\n", summary_json(campaign, summary, saved));
    } else {
      print_summary(campaign, summary, ran_reference_);
    }
    if (!summary.findings.empty()) return ExitStatus::failed;
    return summary.ending == fuzz::Ending::complete && summary.passed > 0 ? ExitStatus::done
                                                                          : ExitStatus::undecided;
  }

  std::optional<Seeds> seeds_;
  std::optional<std::uint64_t> objectives_;
  std::uint64_t jobs_ = std::clamp(std::thread::hardware_concurrency(), 1U, 1000U);
  std::optional<Seconds> time_limit_;
  std::uint64_t max_findings_ = 3;
  std::optional<std::string> out_;
  std::string engine_;
  std::vector<std::string> without_;
  bool as_printed_ = false;
  Rational epsilon_ = fuzz::EngineTest().epsilon;
  std::optional<Seconds> case_time_;
  std::optional<std::uint64_t> case_memory_;
  std::optional<std::string> against_;
  std::string as_;
  std::string for_;
  bool mdp_ = false;
  std::optional<Seconds> shrink_time_;
  fuzz::ProgramTest program_;
  std::optional<std::string> replay_;
  std::string suite_;
  fuzz::Wishes wishes_;
  bool must_close_ = false;
  std::optional<std::string> property_;
  std::string missed_goal_;

  std::optional<fuzz::ScratchFolder> scratch_;
  bool ran_reference_ = false;
  std::vector<std::string> replay_options_;
};

}  // namespace

std::unique_ptr<Command> fuzz_command() { return std::make_unique<Fuzz>(); }

}  // namespace mobvi::cli
