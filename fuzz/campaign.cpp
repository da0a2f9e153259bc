#include "mobvi/fuzz/campaign.hpp"

#include <algorithm>

namespace mobvi::fuzz {
namespace {

Finding shrink_finding(const Campaign& campaign, std::uint64_t seed, const Outcome& first,
                       std::optional<Seconds> time_left, const Listener& listener) {
  // A smaller game that takes much longer is no better example, and waiting for it slows the search.
  ProcessLimits limits = campaign.limits;
  limits.cpu = std::min(limits.cpu, std::max(Seconds(1), 4 * first.cpu_time));
  if (campaign.shrink_time)
    time_left = std::min(*campaign.shrink_time, time_left.value_or(*campaign.shrink_time));
  ProcessPool pool(time_left);
  Outcome last = first;
  const auto fails_alike = [&](const Case& c) {
    const auto task = [&](const Checkpoint& checkpoint) { return campaign.run(c, checkpoint); };
    pool.start(seed, task, limits);
    const Outcome outcome = pool.wait().outcome;
    if (outcome.verdict != first.verdict || outcome.subject != first.subject ||
        outcome.cause != first.cause) {
      return false;
    }
    last = outcome;
    listener.on_shrink(seed, c.game);
    return true;
  };
  const Case c = campaign.make(seed);
  listener.on_shrink(seed, c.game);
  const Shrunk shrunk = shrink_case(c, fails_alike, campaign.objectives);
  return {seed, c.game.state_count(), shrunk, last, campaign.family_of ? campaign.family_of(seed) : ""};
}

std::optional<std::uint64_t> first_with_same_case(const Finding& finding,
                                                  const std::vector<Finding>& earlier) {
  // A finding is reported even after Ctrl-C.
  const StopShield shield;
  const auto text_of = [](const Shrunk& shrunk) {
    const Case c{shrunk.game, shrunk.mix};
    return game_json(c) + (c.is_mixed() ? property_text(c) : "") + (c.mix.keeps_so_far ? " so far" : "");
  };
  const std::string text = text_of(finding.shrunk);
  const auto same = std::ranges::find_if(earlier, [&](const Finding& other) {
    return !other.same_as && other.outcome.cause == finding.outcome.cause && text_of(other.shrunk) == text;
  });
  return same == earlier.end() ? std::nullopt : std::optional(same->seed);
}

void count(const Campaign& campaign, const Outcome& outcome, std::optional<Seconds> time_left,
           const Listener& listener, Summary& summary) {
  const std::uint64_t seed = campaign.first_seed + summary.cases++;
  summary.cpu_time += outcome.cpu_time;
  for (const auto& [name, times] : outcome.checked) summary.checked[name] += times;
  if (is_finding(outcome.verdict)) {
    Finding finding = shrink_finding(campaign, seed, outcome, time_left, listener);
    finding.same_as = first_with_same_case(finding, summary.findings);
    if (!finding.same_as) listener.on_finding(finding);
    summary.findings.push_back(std::move(finding));
  } else if (outcome.verdict == Verdict::out_of_budget) {
    summary.out_of_budget.push_back({seed, outcome});
  } else if (outcome.verdict == Verdict::open) {
    summary.open.push_back({seed, outcome});
    ++summary.open_by_shape[outcome.cause];
  } else if (outcome.verdict == Verdict::refused) {
    ++summary.refused;
  } else {
    ++summary.passed;
    ++summary.passed_by_objectives[outcome.objectives];
    if (!outcome.cause.empty()) ++summary.passed_by_shape[outcome.cause];
    summary.deflated += outcome.deflated ? 1 : 0;
    summary.several_regions += outcome.several_regions ? 1 : 0;
  }
  listener.on_case(summary);
}

}  // namespace

Summary run_campaign(const Campaign& campaign, const Listener& listener) {
  // Cases are numbered from 0, so that the largest seed needs no special care.
  const std::uint64_t last_case = campaign.last_seed - campaign.first_seed;
  Summary summary;
  ProcessPool pool(campaign.time_limit);
  std::uint64_t started = 0;
  std::map<std::uint64_t, Outcome> finished;
  try {
    while (summary.cases <= last_case) {
      if (campaign.max_findings > 0 && summary.findings.size() >= campaign.max_findings) {
        summary.ending = Ending::findings_limit;
        break;
      }
      if (const auto next = finished.extract(summary.cases)) {
        count(campaign, next.mapped(), pool.time_left(), listener, summary);
        continue;
      }
      for (; pool.running() < campaign.jobs && started <= last_case; ++started) {
        const auto task = [&](const Checkpoint& checkpoint) {
          const Case c = campaign.make(campaign.first_seed + started);
          Outcome outcome = campaign.run(c, checkpoint);
          outcome.objectives = c.dimension();
          return outcome;
        };
        pool.start(started, task, campaign.limits);
      }
      ProcessPool::Finished done = pool.wait();
      finished.emplace(done.id, std::move(done.outcome));
    }
  } catch (const Stopped&) {
    summary.ending = stop_requested() == StopReason::interrupted ? Ending::interrupted : Ending::time_limit;
  }
  return summary;
}

}  // namespace mobvi::fuzz
