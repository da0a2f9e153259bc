// Cutting the upper sets of end components down to their best exits.
#pragma once

#include <unordered_set>

#include "mobvi/fast/detail/directions.hpp"
#include "mobvi/fast/detail/steps.hpp"

namespace mobvi::fast::detail {

/// The candidates of one stage. A candidate is an end component in which Minimizer is content to stay, going
/// by the lower sets, for some normal. Its best exit is sound however badly the normal was chosen.
template <typename Space>
class Deflation {
 public:
  using Sets = Steps<Space>;
  using Grid = typename Space::Grid;
  using Wide = typename Grid::Wide;

  Deflation(Sets& sets, const Stage& stage) : sets_(&sets), stage_(&stage) {}

  /// Forgets the candidates that cut nothing in the last round, and fits the others to the new lower sets.
  void start_round() {
    std::erase_if(candidates_, [](const Candidate& candidate) { return !candidate.has_cut; });
    known_.clear();
    tried_.clear();
    for (Candidate& candidate : candidates_) {
      known_.insert(hash(candidate.members));
      prepare(candidate);
    }
  }

  /// Applies the best exits of all candidates, or only of those that cut something lately.
  /// Calls changed(node) for each upper set that shrinks, and says whether one did.
  template <typename Changed>
  bool deflate(bool all, const Changed& changed) {
    bool any = false;
    for (Candidate& candidate : candidates_) {
      if (!all && ++candidate.waited < candidate.pause) continue;
      const bool has_cut = apply(candidate, changed);
      candidate.waited = 0;
      candidate.pause = has_cut ? 1 : std::min<std::size_t>(2 * candidate.pause, longest_pause);
      candidate.has_cut = candidate.has_cut || has_cut;
      any = any || has_cut;
    }
    return any;
  }

  /// Tries more normals, and says whether they gave a new candidate.
  bool search(std::size_t effort, ComponentFinder& find_components) {
    const std::size_t before = candidates_.size();
    for (const Nodes& mec : stage_->mecs) {
      for (const Cut<Grid>& facet :
           choose_facets(mec, effort * std::max<std::size_t>(8, 2048 / mec.size()))) {
        std::vector<Member> members = restriction(mec, facet);
        std::uint64_t signature = 0;
        for (const Member& member : members) signature = mixed(mixed(signature, member.node), member.forced);
        if (!tried_.insert(signature).second) continue;
        for (Nodes& component : find_components(std::move(members))) {
          if (known_.insert(hash(component)).second) add_candidate(std::move(component));
        }
      }
    }
    return candidates_.size() > before;
  }

 private:
  static constexpr std::size_t longest_pause = 64;

  struct Candidate {
    Nodes members;
    /// The objectives that are met at some member, and those that are zero at all.
    Label label;
    /// Maximizer's choices that may leave, given that they do.
    Lists<typename Sets::Move> exits;
    /// The best exit by the lower sets, which supplies the normals, and by the upper sets.
    typename Space::Lower lower;
    typename Space::Upper upper;
    bool has_cut = false;
    std::size_t pause = 1;
    std::size_t waited = 0;

    typename Sets::Menu menu() const { return {exits, {0, exits.size()}}; }
  };

  static std::uint64_t hash(const Nodes& nodes) {
    std::uint64_t result = 0;
    for (const Node node : nodes) result = mixed(result, node);
    return result;
  }

  /// Some facets of the lower sets in the MEC that the upper sets are still far from.
  typename Sets::Cuts choose_facets(const Nodes& mec, std::size_t budget) {
    const Grid& grid = sets_->grid;
    const auto sketch = [](const Wide& part, const Wide& whole) {
      return static_cast<std::uint32_t>(to_integer(quotient<Round::up>(part, whole, sketch_bits)).get_ui());
    };
    typename Sets::Cuts open;
    typename Sets::Cuts facets;
    Sketches sketches;
    for (const Node node : mec) {
      throw_if_stopped();
      sets_->lower[node].facets(grid, facets);
      sets_->keep_open(facets, sets_->arena.labels[node]);
      sets_->upper[node].furthest(facets, [&](std::size_t j, const Vec<Grid>& x) {
        const Vec<Grid>& normal = facets[j].normal;
        const Wide reach = inner(normal, x);
        const Wide allowed = product(sets_->relaxed_bound(facets[j]), grid.one());
        if (reach <= allowed) return;
        const Wide tolerance = inner(normal, sets_->slack());
        for (std::size_t i = 0; i < normal.size(); ++i) {
          sketches.normals.items.push_back(sketch(product(normal[i], sets_->slack()[i]), tolerance));
        }
        sketches.normals.close();
        sketches.gaps.push_back(sketch(reach - allowed, reach + (tolerance << sets_->relative())));
        open.push_back(facets[j]);
      });
    }
    facets.clear();
    for (const std::size_t f : spread_sample(sketches, budget, ++searches_)) facets.push_back(open[f]);
    return facets;
  }

  /// The MEC without the targets of the objectives that the normal weighs, and with Minimizer held to the
  /// successor whose lower set reaches least far along it.
  std::vector<Member> restriction(const Nodes& mec, const Cut<Grid>& facet) const {
    throw_if_stopped();
    const Arena& arena = sets_->arena;
    const Mask weighed = support(facet.normal);
    std::vector<Member> members;
    for (const Node node : mec) {
      if ((arena.labels[node].targets & weighed) != 0) continue;
      Member& member = members.emplace_back(Member{node});
      if (!arena.labels[node].minimizer) continue;
      Wide least = 0;
      for (const Edge edge : arena.edges_of(node)) {
        sets_->lower[edge.to].furthest({&facet, 1}, [&](std::size_t, const Vec<Grid>& x) {
          const Wide reach = inner(facet.normal, x);
          if (member.forced != no_node && reach >= least) return;
          least = reach;
          member.forced = edge.to;
        });
      }
    }
    return members;
  }

  void add_candidate(Nodes members) {
    const Arena& arena = sets_->arena;
    const auto leaves = [&](Edge edge) { return !std::ranges::binary_search(members, edge.to); };
    Label label{.zeros = ~Mask{0}};
    Lists<typename Sets::Move> exits;
    for (const Node node : members) {
      throw_if_stopped();
      label.targets |= arena.labels[node].targets;
      label.zeros &= arena.labels[node].zeros;
      if (arena.labels[node].minimizer) continue;
      for (const std::uint32_t choice : arena.choices_of(node)) {
        const std::span<const Edge> edges = arena.choices[choice];
        const auto counts = [&](Edge edge) { return leaves(edge) && !sets_->is_worthless(edge.to); };
        if (std::ranges::none_of(edges, counts)) continue;
        Rational departure = 0;
        for (const Edge edge : edges) {
          if (leaves(edge)) departure += arena.probabilities[edge.probability];
        }
        for (const Edge edge : edges) {
          if (!counts(edge)) continue;
          exits.items.push_back(sets_->make_move(edge.to, arena.probabilities[edge.probability] / departure));
        }
        exits.close();
      }
    }
    candidates_.push_back(
        {std::move(members), label, std::move(exits), sets_->first_lower(label), sets_->first_upper(label)});
    prepare(candidates_.back());
  }

  void prepare(Candidate& candidate) const {
    while (sets_->raise(candidate.lower, candidate.label, candidate.menu())) throw_if_stopped();
    candidate.upper = sets_->first_upper(candidate.label);
    candidate.has_cut = false;
    candidate.pause = 1;
  }

  template <typename Changed>
  bool apply(Candidate& candidate, const Changed& changed) {
    throw_if_stopped();
    bool any = false;
    const auto share = [&](const Cut<Grid>& cut) {
      const auto cut_at = [&](Node node) {
        Cut<Grid> own = cut;
        fill(own.normal, sets_->arena.labels[node].zeros, 0);
        return own;
      };
      const auto gains = [&](Node node) { return sets_->gains(sets_->upper[node], cut_at(node)); };
      if (std::ranges::none_of(candidate.members, gains)) return;
      // A choice that stays has no room for rounding, so B(U) ⊆ U needs this very cut at every member.
      // Nothing in the loop throws Stopped.
      for (const Node node : candidate.members) {
        if (sets_->upper[node].insert(sets_->grid, cut_at(node))) changed(node);
      }
      any = true;
    };
    sets_->tighten(candidate.upper, candidate.lower, candidate.label, candidate.menu(), share);
    return any;
  }

  Sets* sets_;
  const Stage* stage_;
  std::vector<Candidate> candidates_;
  /// Hashes of the candidates, and of this round's restrictions. A collision can only cost progress.
  std::unordered_set<std::uint64_t> known_;
  std::unordered_set<std::uint64_t> tried_;
  std::uint64_t searches_ = 0;
};

}  // namespace mobvi::fast::detail
