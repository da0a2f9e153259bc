// The rounded Bellman step at one node. docs/fast-engine.md says why each rounding is safe.
#pragma once

#include "mobvi/fast/detail/engine.hpp"
#include "mobvi/fast/detail/grid.hpp"
#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {

/// The sets of all nodes, and the steps that improve one set from those of its successors.
template <typename Space>
class Steps {
 public:
  using Grid = typename Space::Grid;
  using Coord = typename Grid::Coord;
  using Wide = typename Grid::Wide;
  using Lower = typename Space::Lower;
  using Upper = typename Space::Upper;
  using Cuts = std::vector<Cut<Grid>>;

  /// An edge with its probability rounded both ways. The lower value includes the discount.
  struct Move {
    Node to;
    Coord at_least;
    Coord at_most;
  };

  /// Some consecutive lists of moves, among which Maximizer picks.
  struct Menu {
    const Lists<Move>& moves;
    IdRange<std::uint32_t> choices;
  };

  Steps(const Arena& whole, const Grid& numbers) : arena(whole), grid(numbers), box_(grid) {
    std::vector<Move> rounded;
    rounded.reserve(arena.probabilities.size());
    for (const Rational& probability : arena.probabilities) rounded.push_back(make_move(0, probability));
    for (std::size_t choice = 0; choice < arena.choices.size(); ++choice) {
      for (const Edge edge : arena.choices[choice]) {
        if (is_worthless(edge.to)) continue;
        moves_.items.push_back(rounded[edge.probability]);
        moves_.items.back().to = edge.to;
      }
      moves_.close();
    }
    lower.reserve(arena.size());
    upper.reserve(arena.size());
    for (const Label& label : arena.labels) {
      throw_if_stopped();
      lower.push_back(first_lower(label));
      upper.push_back(first_upper(label));
    }
  }

  Move make_move(Node to, const Rational& p) const {
    const Integer one = Integer(1) << grid.bits();
    const int bits = grid.probability_bits();
    return {to, Grid::coord(quotient<Round::down>(p.get_num() * (one - 1), p.get_den() * one, bits)),
            Grid::coord(quotient<Round::up>(p.get_num(), p.get_den(), bits))};
  }

  /// Adds a list for the choice, given that it leaves the nodes, unless that leads to nothing.
  void add_exit(Lists<Move>& exits, std::uint32_t choice, const Nodes& nodes) const {
    const std::span<const Edge> edges = arena.choices[choice];
    const auto leaves = [&](Edge edge) { return !std::ranges::binary_search(nodes, edge.to); };
    const auto counts = [&](Edge edge) { return leaves(edge) && !is_worthless(edge.to); };
    if (std::ranges::none_of(edges, counts)) return;
    Rational departure = 0;
    for (const Edge edge : edges) {
      if (leaves(edge)) departure += arena.probabilities[edge.probability];
    }
    for (const Edge edge : edges) {
      if (counts(edge))
        exits.items.push_back(make_move(edge.to, arena.probabilities[edge.probability] / departure));
    }
    exits.close();
  }

  /// Whether both sets of the node are {0}.
  bool is_worthless(Node node) const { return arena.labels[node].zeros == (Mask{1} << arena.dimension) - 1; }

  /// The zero objectives, and the one that pads a single objective to two.
  Mask flat(const Label& label) const { return label.zeros | (arena.dimension < grid.dimension() ? 2 : 0); }

  Lower first_lower(const Label& label) const {
    Lower set(grid);
    Vec<Grid> corner = grid.template zeros<Coord>();
    fill(corner, label.targets, grid.one());
    if (label.targets != 0) set.insert(grid, corner);
    return set;
  }

  Upper first_upper(const Label& label) const {
    Upper set = box_;
    set.flatten(flat(label));
    return set;
  }

  void set_tolerance(const Tolerance& tolerance) {
    relative_ = tolerance.relative;
    spare_bits_ = grid.bits() - std::ranges::max(tolerance.absolute);
    for (std::size_t i = 0; i < arena.dimension; ++i) slack_[i] = grid.one() >> tolerance.absolute[i];
  }

  /// The absolute tolerance in each objective.
  const Vec<Grid>& slack() const { return slack_; }
  int relative() const { return relative_; }
  /// The least tolerance is 2 to the power of this, in grid steps.
  int spare_bits() const { return spare_bits_; }

  /// A set gains from a cut if it does not even obey this bound.
  Coord relaxed_bound(const Cut<Grid>& cut) const {
    return cut.bound + (cut.bound >> relative_) + shifted<Round::up>(inner(cut.normal, slack_), grid.bits());
  }

  bool gains(const Upper& set, const Cut<Grid>& cut) const {
    return !set.obeys(grid, {cut.normal, relaxed_bound(cut)});
  }

  bool gains(const Lower& set, Vec<Grid> x) const {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] -= (x[i] >> relative_) + slack_[i];
    return !set.covers(grid, x);
  }

  /// To intersect lower sets, enclose each in a copy of the box, and take the inner points of that.
  const Upper& box() const { return box_; }

  void enclose(Upper& common, const Lower& set) const {
    thread_local Cuts facets;
    set.facets(grid, facets);
    for (const Cut<Grid>& facet : facets) {
      throw_if_stopped();
      common.insert(grid, facet);
    }
  }

  /// The margin undoes the rounding of facets and vertices, and pays for one discount.
  template <typename Visit>
  void for_each_inner_point(const Upper& common, const Visit& visit) const {
    const Coord margin = static_cast<int>(4 * grid.dimension() + 12);
    common.for_each_vertex([&](const Vec<Grid>& x) { visit(lowered(x, margin)); });
  }

  /// These improve one node's set, read only its successors' sets, and say whether it changed.
  bool raise(Node node) {
    const Label& label = arena.labels[node];
    return label.minimizer ? raise_minimizer(node) : raise(lower[node], label, menu(node));
  }

  bool tighten(Node node) {
    const Label& label = arena.labels[node];
    if (label.minimizer) return tighten_minimizer(node);
    return tighten(upper[node], lower[node], label, menu(node), [](const Cut<Grid>&) {});
  }

  /// Adds the best point that the menu offers beyond each facet.
  bool raise(Lower& set, const Label& label, const Menu& options) const {
    thread_local Cuts facets;
    thread_local std::vector<Best> best;
    set.facets(grid, facets);
    keep_open(facets, label);
    find_best<Round::down>(lower, options, facets, best);
    bool changed = false;
    for (std::size_t j = 0; j < facets.size(); ++j) {
      if (best[j].value <= product(relaxed_bound(facets[j]), grid.one())) continue;
      changed = offer(set, label, best[j].point) || changed;
    }
    return changed;
  }

  /// Cuts the set by what the menu offers along the normals of the guide, and reports each cut made.
  template <typename Report>
  bool tighten(Upper& set, const Lower& guide, const Label& label, const Menu& options,
               const Report& report) const {
    thread_local Cuts cuts;
    thread_local std::vector<Best> best;
    guide.facets(grid, cuts);
    keep_open(cuts, label);
    find_best<Round::up>(upper, options, cuts, best);
    for (std::size_t j = 0; j < cuts.size(); ++j) {
      cuts[j].bound = std::max<Coord>(shifted<Round::up>(best[j].value, grid.bits()), 1);
    }
    return offer(set, cuts, report);
  }

  /// Keeps the cuts that concern only objectives which are neither met nor zero. The sets of a node are
  /// exact in the others from the start.
  void keep_open(Cuts& cuts, const Label& label) const {
    const Mask closed = label.targets | flat(label);
    if (closed == 0) return;
    std::erase_if(cuts, [&](const Cut<Grid>& cut) { return (support(cut.normal) & closed) != 0; });
  }

  const Arena& arena;
  const Grid grid;
  std::vector<Lower> lower;
  std::vector<Upper> upper;

 private:
  struct Best {
    Vec<Grid> point;
    /// Its product with the normal.
    Wide value;
  };

  Menu menu(Node node) const { return {moves_, arena.choices_of(node)}; }

  /// For each normal, the furthest point of any choice's weighted sum of sets.
  template <Round round, typename Sets>
  void find_best(const Sets& sets, const Menu& options, const Cuts& cuts, std::vector<Best>& best) const {
    thread_local std::vector<typename Grid::template Array<Wide>> sums;
    Vec<Grid> point = grid.template zeros<Coord>();
    best.assign(cuts.size(), {point, 0});
    for (const std::uint32_t choice : options.choices) {
      sums.assign(cuts.size(), grid.template zeros<Wide>());
      for (const Move& move : options.moves[choice]) {
        const Coord& weight = round == Round::down ? move.at_least : move.at_most;
        sets[move.to].furthest(cuts, [&, sum = sums.data()](std::size_t j, const Vec<Grid>& x) {
          for (std::size_t i = 0; i < x.size(); ++i) add_product(sum[j][i], weight, x[i]);
        });
      }
      for (std::size_t j = 0; j < cuts.size(); ++j) {
        for (std::size_t i = 0; i < point.size(); ++i) {
          point[i] = shifted<round>(sums[j][i], grid.probability_bits());
        }
        Wide value = inner(cuts[j].normal, point);
        if (value > best[j].value) best[j] = {point, std::move(value)};
      }
    }
  }

  /// Adds the point, with the node's targets met, if it gains.
  bool offer(Lower& set, const Label& label, Vec<Grid> x) const {
    fill(x, label.targets, grid.one());
    if (!gains(set, x)) return false;
    throw_if_stopped();
    return set.insert(grid, x);
  }

  /// Adds the cuts that gain, and reports them. One pass over the set rules out most of the others.
  template <typename Report>
  bool offer(Upper& set, const Cuts& cuts, const Report& report) const {
    thread_local std::vector<std::size_t> promising;
    promising.clear();
    set.furthest(cuts, [&](std::size_t j, const Vec<Grid>& x) {
      if (inner(cuts[j].normal, x) > product(relaxed_bound(cuts[j]), grid.one())) promising.push_back(j);
    });
    bool changed = false;
    for (const std::size_t j : promising) {
      throw_if_stopped();
      if (!gains(set, cuts[j]) || !set.insert(grid, cuts[j])) continue;
      changed = true;
      report(cuts[j]);
    }
    return changed;
  }

  bool raise_minimizer(Node node) {
    Upper common = box_;
    for (const Edge edge : arena.edges_of(node)) enclose(common, lower[edge.to]);
    bool changed = false;
    for_each_inner_point(common, [&](Vec<Grid> x) {
      changed = offer(lower[node], arena.labels[node], std::move(x)) || changed;
    });
    return changed;
  }

  /// Each cut comes from a single successor. The self-loops that the arena leaves out rely on that.
  bool tighten_minimizer(Node node) {
    const Label& label = arena.labels[node];
    bool changed = false;
    thread_local Cuts cuts;
    for (const Edge edge : arena.edges_of(node)) {
      cuts.clear();
      upper[edge.to].for_each_cut(
          [&](const Cut<Grid>& cut) { fill(cuts.emplace_back(cut).normal, label.targets | flat(label), 0); });
      changed = offer(upper[node], cuts, [](const Cut<Grid>&) {}) || changed;
    }
    return changed;
  }

  const Upper box_;
  /// One list for each of the arena's choices.
  Lists<Move> moves_;
  int relative_ = 0;
  int spare_bits_ = 0;
  Vec<Grid> slack_ = grid.template zeros<Coord>();
};

}  // namespace mobvi::fast::detail
