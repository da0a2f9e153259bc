#include "mobvi/fast/layers/promising.hpp"

#include "mobvi/fast/layers/appraisal.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {
namespace {

template <typename Real>
class Promiser {
 public:
  Promiser(const Site<Real>& site, Layer<Real>& layer)
      : site_(site),
        arena_(site.ground.arena),
        puzzle_(site.weighing.puzzle),
        policy_(site.weighing.policy),
        layer_(layer),
        best_(site.region.lower),
        twins_(puzzle_.web.size(), none) {
    best_.resize(puzzle_.web.size());
    best_[finished].value = 0;
  }

  std::vector<Offer<Real>> run() && {
    const std::vector<bool> wanted = wanted_places();
    std::vector<std::uint32_t> places;
    Node begin = 0;
    for (const Node end : site_.weighing.block_ends) {
      if (is_exact<Real> || end % 64 == 0) throw_if_stopped();
      places.clear();
      for (const std::uint32_t k : Block(std::exchange(begin, end), end)) {
        if (wanted[k] && site_.is_open(k) && !site_.ground.terrain.is_doomed(node(k))) places.push_back(k);
      }
      if (places.empty()) continue;
      if (site_.stock == nullptr) {
        close_loops(places, {});
      } else if (places.size() == 1 && !puzzle_.is_minimizer[places[0]] && loops_back(places[0])) {
        close_loops(places, {});
        step(places[0]);
      } else if (places.size() == 1) {
        step(places[0]);
      } else {
        improve_block(places);
      }
    }
    return std::move(best_);
  }

 private:
  using Cover = std::vector<Share<Real>>;
  /// For some places at Minimizer's choices, what to promise there. The others get their own loop's promise.
  using Covers = std::vector<std::pair<std::uint32_t, Cover>>;

  Node node(std::uint32_t place) const { return site_.region.nodes[place]; }
  bool loops_back(std::uint32_t k) const {
    return std::ranges::count(puzzle_.web.successors(policy_[k]), k) > 0;
  }
  bool is_ready(std::uint32_t k) const { return k == finished || best_[k].promise; }

  std::vector<bool> wanted_places() const {
    std::vector<bool> wanted(puzzle_.web.size(),
                             site_.ground.terrain.has_splits || site_.precision.everywhere);
    std::vector<std::uint32_t> pending;
    const auto want = [&](std::uint32_t k) {
      if (!wanted[k]) pending.push_back(k);
      wanted[k] = true;
    };
    want(layer_.place_of(site_.demand.node));
    while (!pending.empty()) {
      const std::uint32_t k = pending.back();
      pending.pop_back();
      if (puzzle_.is_minimizer[k]) {
        std::ranges::for_each(site_.options(k), want);
      } else {
        std::ranges::for_each(puzzle_.web.successors(policy_[k]), want);
      }
    }
    return wanted;
  }

  /// A memoryless strategy is often best. Where Minimizer profits from answering the payoffs apart, a step
  /// is sure to gain, and loops through the mixtures that it found may gain much more.
  void improve_block(const std::vector<std::uint32_t>& places) {
    close_loops(places, covers_for(places, true));
    if (const Covers exits = haven_covers(places); !exits.empty()) close_loops(places, exits);
    for (const std::uint32_t k : places) step(k);
    if (std::ranges::any_of(places, [&](std::uint32_t k) { return puzzle_.is_minimizer[k]; })) {
      close_loops(places, covers_for(places, false));
    }
  }

  Covers covers_for(const std::vector<std::uint32_t>& places, bool only_rim) const {
    Covers covers;
    for (const std::uint32_t k : places) {
      if (!puzzle_.is_minimizer[k]) continue;
      const std::vector<std::uint32_t> options = site_.options(k);
      const auto is_fixed = [&](std::uint32_t u) { return !std::ranges::binary_search(places, u); };
      if (only_rim && std::ranges::none_of(options, is_fixed)) continue;
      auto split = site_.split(options, best_, arena_.live[node(k)]);
      for (std::size_t a = 0; split && a < options.size(); ++a) {
        if (!only_rim || is_fixed(options[a])) covers.emplace_back(options[a], std::move(split->covers[a]));
      }
    }
    return covers;
  }

  /// Where Maximizer stays for free to avoid costs, one point must suit all of Minimizer's ways out.
  Covers haven_covers(const std::vector<std::uint32_t>& places) const {
    const Mask costs = arena_.live[node(places[0])] & arena_.minimized();
    if (costs == 0) return {};
    Web web;
    std::vector<bool> inside;
    for (const std::uint32_t k : places) {
      for (const Choice c :
           puzzle_.is_minimizer[k] ? puzzle_.web.choices(k) : Block(policy_[k], policy_[k] + 1)) {
        bool stays = puzzle_.may_stay[k] && !puzzle_.habits[c].loses && puzzle_.web.edges(c).size() > 0;
        for (const std::uint32_t u : puzzle_.web.successors(c)) {
          const auto at = std::ranges::lower_bound(places, u);
          stays = stays && at != places.end() && *at == u;
          if (stays) web.to.push_back(static_cast<Node>(at - places.begin()));
        }
        web.end_choice();
        inside.push_back(stays);
      }
      web.end_node();
    }
    const std::vector<std::uint32_t> haven = end_components(web, inside);
    std::vector<std::vector<std::uint32_t>> exits(places.size());
    for (Node j = 0; j < places.size(); ++j) {
      if (haven[j] == none || !puzzle_.is_minimizer[places[j]]) continue;
      const std::vector<std::uint32_t> options = site_.options(places[j]);
      for (std::size_t a = 0; a < options.size(); ++a) {
        if (!inside[web.first_choice[j] + a]) exits[haven[j]].push_back(options[a]);
      }
    }
    Covers covers;
    for (const std::vector<std::uint32_t>& ways : exits) {
      auto split = ways.empty() ? std::nullopt : site_.split(ways, best_, costs);
      for (std::size_t a = 0; split && a < ways.size(); ++a)
        covers.emplace_back(ways[a], std::move(split->covers[a]));
    }
    return covers;
  }

  /// One promise that rests on the best ones known.
  void step(std::uint32_t k) {
    if (puzzle_.is_minimizer[k]) {
      const auto split = site_.split(site_.options(k), best_, arena_.live[node(k)]);
      if (!split) return;
      for (const Cover& cover : split->covers)
        std::ranges::copy(cover, std::back_inserter(layer_.sequels.items));
      add_promise(k, none);
    } else {
      Choice winner = none;
      Real most = best_[k].value;
      for (std::size_t a = 0; a < arena_.web.choices(node(k)).size(); ++a) {
        const Choice c = puzzle_.web.choices(k)[a];
        if (!std::ranges::all_of(puzzle_.web.successors(c), [&](std::uint32_t u) { return is_ready(u); }))
          continue;
        Real value = puzzle_.rewards[c];
        for (const Edge e : puzzle_.web.edges(c))
          value += puzzle_.probabilities[e] * best_[puzzle_.web.to[e]].value;
        if (value <= most + noise<Real>(site_.precision.slack)) continue;
        most = value;
        winner = c;
      }
      if (winner == none) return;
      for (const std::uint32_t u : puzzle_.web.successors(winner))
        layer_.sequels.items.push_back({best_[u].promise, 1});
      add_promise(k, arena_.web.first_choice[node(k)] + winner - puzzle_.web.first_choice[k]);
    }
    appraise(site_.ground, site_.precision, site_.forgone(), layer_);
    if (!adopt(k, static_cast<std::uint32_t>(layer_.promised.size() - 1))) forget_last(1);
  }

  /// A promise at each place, all of which rest on each other.
  void close_loops(const std::vector<std::uint32_t>& places, Covers covers) {
    std::ranges::sort(covers, {}, &Covers::value_type::first);
    const std::vector<std::uint32_t> members = choose_members(places);
    const auto twin = [&](std::uint32_t u) {
      return twins_[u] == none ? best_[u].promise : Ref<Real>{&layer_, twins_[u]};
    };
    for (const std::uint32_t k : members) {
      if (!puzzle_.is_minimizer[k]) {
        for (const std::uint32_t u : puzzle_.web.successors(policy_[k]))
          layer_.sequels.items.push_back({twin(u), 1});
        add_promise(k, site_.weighing.arena_choice(arena_, node(k), k));
        continue;
      }
      for (const std::uint32_t u : site_.options(k)) {
        const auto cover = std::ranges::lower_bound(covers, u, {}, &Covers::value_type::first);
        if (cover == covers.end() || cover->first != u) {
          layer_.sequels.items.push_back({twin(u), 1});
          continue;
        }
        for (const auto& [of, factor] : cover->second) {
          layer_.sequels.items.push_back({of == best_[u].promise ? twin(u) : of, factor});
        }
      }
      add_promise(k, none);
    }
    appraise(site_.ground, site_.precision, site_.forgone(), layer_);
    bool any = false;
    for (const std::uint32_t k : members) any = adopt(k, std::exchange(twins_[k], none)) || any;
    if (!any) forget_last(members.size());
  }

  /// Those that do not settle, and that have a promise or a member at each successor. Numbers their promises.
  std::vector<std::uint32_t> choose_members(std::vector<std::uint32_t> members) {
    for (const std::uint32_t k : members) twins_[k] = 0;
    const auto is_missing = [&](std::uint32_t u) { return twins_[u] == none && !is_ready(u); };
    const auto drops_out = [&](std::uint32_t k) {
      const std::span<const Node> next = puzzle_.web.successors(policy_[k]);
      const bool drops = puzzle_.is_minimizer[k] ? std::ranges::any_of(site_.options(k), is_missing)
                                                 : next.empty() || std::ranges::any_of(next, is_missing);
      if (drops) twins_[k] = none;
      return drops;
    };
    while (std::erase_if(members, drops_out) > 0) {
    }
    for (std::uint32_t j = 0; j < members.size(); ++j)
      twins_[members[j]] = static_cast<std::uint32_t>(layer_.promised.size()) + j;
    return members;
  }

  void add_promise(std::uint32_t k, Choice choice) {
    layer_.promised.push_back(node(k));
    layer_.choices.push_back(choice);
    layer_.sequels.close();
  }

  void forget_last(std::size_t count) {
    const std::size_t left = layer_.promised.size() - count;
    layer_.promised.resize(left);
    layer_.choices.resize(left);
    layer_.points.resize(left * arena_.dimension);
    layer_.sequels.first.resize(left + 1);
    layer_.sequels.items.resize(layer_.sequels.first.back());
  }

  bool adopt(std::uint32_t k, std::uint32_t promise) {
    const Ref<Real> ref{&layer_, promise};
    if (!is_kept(ref)) return false;
    Real value = inner<Real>(point_of(ref), layer_.weight);
    if (value <= best_[k].value) return false;

    best_[k] = {ref, std::move(value)};
    return true;
  }

  const Site<Real>& site_;
  const Arena& arena_;
  const Puzzle<Real>& puzzle_;
  const std::vector<Choice>& policy_;
  Layer<Real>& layer_;
  std::vector<Offer<Real>> best_;
  /// While loops are closed, each member's new promise.
  std::vector<std::uint32_t> twins_;
};

}  // namespace

template <typename Real>
std::vector<Offer<Real>> make_promises(const Site<Real>& site, Layer<Real>& layer) {
  return Promiser(site, layer).run();
}

template std::vector<Offer<double>> make_promises(const Site<double>&, Layer<double>&);
template std::vector<Offer<Exact>> make_promises(const Site<Exact>&, Layer<Exact>&);

}  // namespace mobvi::fast::detail
