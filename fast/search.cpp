#include "mobvi/fast/search.hpp"

#include <bit>

#include "mobvi/fast/search/plan.hpp"

namespace mobvi::fast {

using namespace detail;

namespace {

/// So many weights are solved for at once. Later ones of a round are skipped if those closed their gap.
constexpr std::size_t weights_at_once = 8;
/// The slack starts this far below the gap that is wanted, which suits plays of up to about 100,000 steps.
constexpr double slack_share = 0x1p-20;
constexpr double least_slack = 0x1p-48;
/// A solve must promise a gain of the wanted gap over the fineness. Each poor round raises the fineness.
constexpr double first_fineness = 4;
constexpr double last_fineness = 0x1p22;

/// Exact numbers are tried first on an arena this small, if they are sure to end; and after doubles, up to
/// these sizes and this length of a number.
constexpr Node tiny = 40;
constexpr Node most_exact_acyclic = 100'000;
constexpr Node most_exact_mdp = 10'000;
constexpr Node most_exact_game = 300;
constexpr std::size_t most_exact_bits = 3000;

std::vector<std::size_t> ids_of(const std::vector<Knowledge::Entry>& entries, Numbers numbers) {
  std::vector<std::size_t> ids;
  for (const Knowledge::Entry& entry : entries) {
    if (entry.numbers == numbers) ids.push_back(entry.id);
  }
  return ids;
}

}  // namespace

class Search::Rounds {
 public:
  Rounds(const checks::PayoffGame& game, Wish asked, unsigned threads)
      : wish(std::move(asked)), terrain(std::make_shared<Terrain>(game)), known(game), workers_(threads) {
    plan.scales.assign(game.payoffs.size(), 1);
    if (is_finite() && terrain->arena.web.size() <= tiny && !wish.is_discounted) numbers_ = Numbers::exact;
    sharpen_to(wish.thresholds || sgn(wish.epsilon) == 0 ? 1e-3 : std::min(wish.epsilon.get_d(), 1e-3));
  }

  Progress advance() {
    is_tidy_ = false;
    std::unique_ptr<Prober>& prober = probers[static_cast<std::size_t>(numbers_)];
    if (!prober) {
      prober = make_prober(terrain, numbers_);
      // Earlier findings stay, but a stock must start from the bounds on each payoff alone.
      if (terrain->has_splits || known.cuts().empty()) {
        probe(first_probes());
        return replan();
      }
    }

    std::size_t solved = 0;
    double shortfalls = 0;
    for (std::size_t next = 0; next < plan.aims.size() && solved < round_length();) {
      std::vector<Probe> probes;
      std::vector<const Aim*> aims;
      for (; next < plan.aims.size() && probes.size() < weights_at_once; ++next) {
        const Aim& aim = plan.aims[next];
        if (next >= weights_at_once && is_outdated(aim)) continue;
        sharpen_to(target(aim));
        probes.push_back({aim.weight, std::max(target(aim) / fineness_, 0x1p-900), budget()});
        aims.push_back(&aim);
      }
      probe(probes);
      solved += aims.size();
      for (const Aim* aim : aims) shortfalls += shortfall_at(*aim);
    }

    const double shortfall = shortfalls / static_cast<double>(solved);
    if (shortfall > 0.1) relink();
    adapt(shortfall);
    return replan();
  }

  Progress replan() {
    plan = make_plan(known, wish, measuring(), emphasis());
    if (!wish.thresholds && wish.side_conditions == 0) {
      known.keep_points(plan.is_needed);
      plan.is_needed.assign(known.points().size(), true);
    }
    planned_points = known.points().size();
    if (plan.aims.empty()) return Progress::done;

    const bool ends = is_finite();
    const bool is_close =
        plan.is_undecided && plan.aims[0].gap < (ends ? 0x1p-44 : wish.epsilon.get_d() / 1000);
    // Slow progress is no stall.
    if (fineness_ > last_fineness && terrain->has_splits && plan.aims[0].gap < 0.9 * gap_at_reprieve_) {
      gap_at_reprieve_ = plan.aims[0].gap;
      fineness_ /= 512;
    }
    const bool is_stalled = fineness_ > last_fineness;
    if (numbers_ == Numbers::doubles ? !is_close && !is_stalled
                                     : !is_stalled && (ends || bits_ < most_exact_bits)) {
      return Progress::open;
    }
    const Node most = terrain->arena.is_acyclic ? most_exact_acyclic
                      : ends                    ? most_exact_mdp
                                                : most_exact_game;
    const bool cannot_help = is_close && wish.is_discounted;
    if (numbers_ == Numbers::exact || terrain->arena.web.size() > most || cannot_help) {
      return is_close ? Progress::too_close : Progress::stalled;
    }
    numbers_ = Numbers::exact;
    fineness_ = first_fineness;
    return replan();
  }

  /// Drops what adds nothing. The plan's view of the points holds only if no probe has followed it.
  const Knowledge& tidy() {
    if (is_tidy_) return tidy_.value();
    tidy_ = known;
    if (planned_points && wish.thresholds && known.senses().size() > 3) tidy_->keep_points(plan.is_needed);
    if (!wish.thresholds) tidy_->tidy_cuts(plan.scales, measuring());
    is_tidy_ = true;
    return *tidy_;
  }

  Wish wish;
  std::shared_ptr<const Terrain> terrain;
  Knowledge known;
  Plan plan;
  std::optional<std::size_t> planned_points;
  std::array<std::unique_ptr<Prober>, 2> probers;
  double slack = 1;

 private:
  /// Whether finitely many solves give the exact frontier.
  bool is_finite() const { return terrain->arena.is_acyclic || !terrain->has_splits; }

  /// Doubles measure a gap well enough, unless it must become tiny or vanish.
  Numbers measuring() const {
    if (slack <= least_slack) return Numbers::exact;
    return wish.thresholds || sgn(wish.epsilon) == 0 ? numbers_ : Numbers::doubles;
  }

  /// A round narrows a wide gap by a step only, since the weights that matter will change.
  double target(const Aim& aim) const {
    return terrain->has_splits ? std::max(aim.allowed, aim.gap / 8)
           : aim.allowed > 0   ? aim.allowed
                               : aim.gap / 8;
  }

  /// Once loops through splits have made a round poor, a relinking or a higher fineness gains more than the
  /// narrower aims. A round then takes one batch of the widest, or more if they are so many that a plan is
  /// costly, or a stall nears.
  std::size_t round_length() const {
    if (is_finite() || !has_been_poor_) return plan.aims.size();
    return std::max(plan.aims.size() / 32, static_cast<std::size_t>(std::ceil(fineness_ / 512)));
  }

  /// The cut for the least weight on a goal may be negative on a loop that Minimizer can wait in, where it
  /// has no rank. More weight makes it positive, but asks for finer numbers.
  double emphasis() const { return is_finite() ? 0 : std::min(std::floor(fineness_ / 256), 1024.0); }

  /// Exact numbers grow with each solve that rests on another.
  std::size_t budget() const {
    return static_cast<std::size_t>(std::min(fineness_ / 16, numbers_ == Numbers::exact ? 4.0 : 256.0));
  }

  void sharpen_to(double gap) {
    const double least = numbers_ == Numbers::exact ? 0x1p-1000 : least_slack;
    slack = std::min(slack, power_below(std::max(gap * slack_share, least)));
  }

  std::vector<Probe> first_probes() const {
    const std::size_t n = known.senses().size();
    if (terrain->is_doomed(terrain->arena.initial)) return {{Point(n), 1}};
    std::vector<Probe> probes;
    for (std::size_t i = 0; i < n; ++i)
      probes.push_back({unit_vector(n, i), slack / slack_share / first_fineness});
    return probes;
  }

  void probe(const std::vector<Probe>& probes) {
    planned_points.reset();
    const Precision precision{plan.scales, slack, wish.is_discounted, wish.everywhere};
    probers[static_cast<std::size_t>(numbers_)]->probe(
        probes, precision, workers_, [&](const Finding& finding) {
          known.add(finding, numbers_);
          excess_ = std::max(excess_, finding.excess);
          for (const Rational& x : finding.point.value_or(Point()))
            bits_ = std::max(bits_, mpz_sizeinbase(x.get_den_mpz_t(), 2));
        });
  }

  void relink() {
    if (numbers_ != Numbers::doubles || !terrain->has_splits) return;
    known.tidy_cuts(plan.scales, measuring());
    // Drafts are costly on a large arena, so there they wait until rounds have long been poor.
    const Effort effort{target(plan.aims[0]) / std::max(fineness_, 256.0),
                        static_cast<std::size_t>(64 * fineness_)};
    const auto findings = probers[0]->relink(ids_of(known.points(), numbers_), ids_of(known.cuts(), numbers_),
                                             effort, workers_);
    if (!findings) return;
    known = Knowledge(terrain->arena.game);
    for (const Finding& finding : *findings) known.add(finding, numbers_);
  }

  bool is_outdated(const Aim& aim) const {
    const auto inner = known.lower(aim.weight);
    const auto outer = known.upper(aim.weight, plan.scales, measuring());
    if (!inner || !outer || !aim.inner || wish.side_conditions > 0) return false;
    return Rational(*inner - *aim.inner).get_d() > aim.gap / 4 ||
           Rational(*outer - *aim.inner).get_d() <= aim.allowed;
  }

  /// The gap for the aim's own weight.
  double gap_at(const Aim& aim) const {
    const auto inner = known.lower(aim.weight);
    const auto outer = known.upper(aim.weight, plan.scales, measuring());
    return inner && outer ? std::max(Rational(*outer - *inner).get_d(), 0.0) : unbounded;
  }

  /// From 0, if the gap at the aim's own weight has reached its target, to 1, if it has not moved.
  double shortfall_at(const Aim& aim) const {
    const double gap = gap_at(aim);
    // An estimate can miss a gap that keeps thresholds undecided, so a round that ends nothing must count.
    if (aim.gap <= 0x1p-500) return 1;
    return std::clamp((gap - target(aim)) / (aim.gap - target(aim)), 0.0, 1.0);
  }

  void adapt(double shortfall) {
    has_been_poor_ = has_been_poor_ || shortfall > 0.5;
    const bool blames_rounding =
        !terrain->has_splits || std::exchange(excess_, 0) > target(plan.aims[0]) / 16 || shortfall > 0.99;
    if (shortfall > (terrain->has_splits ? 0.5 : 0.01) && blames_rounding)
      sharpen_to(slack / slack_share / 64);
    if (shortfall > 0.99) {
      fineness_ *= terrain->has_splits ? 8 : 64;
    } else if (shortfall > 0.5) {
      fineness_ *= 2;
    } else if (shortfall < 0.1) {
      fineness_ = std::max(fineness_ / 2, first_fineness);
    }
  }

  Workers workers_;
  Numbers numbers_ = Numbers::doubles;
  double fineness_ = first_fineness;
  bool has_been_poor_ = false;
  double gap_at_reprieve_ = unbounded;
  double excess_ = 0;
  std::size_t bits_ = 0;
  std::optional<Knowledge> tidy_;
  bool is_tidy_ = false;
};

Search::Search(const checks::PayoffGame& game, Wish wish, unsigned threads) {
  if (game.payoffs.empty() || game.payoffs.size() > most_payoffs) {
    throw std::invalid_argument("a search takes from 1 to 31 payoffs");
  }
  rounds_ = std::make_unique<Rounds>(game, std::move(wish), threads);
}

Search::~Search() = default;

std::optional<Endless> Search::endless_gain() const {
  const Terrain& terrain = *rounds_->terrain;
  for (std::size_t i = 0; i < terrain.gains.size(); ++i) {
    if (terrain.gains[i] && terrain.gains[i]->loop != none)
      return Endless{i, terrain.arena.state[terrain.gains[i]->loop]};
  }
  return std::nullopt;
}

std::optional<Endless> Search::endless_cost() const {
  const Terrain& terrain = *rounds_->terrain;
  if (!terrain.is_doomed(terrain.arena.initial)) return std::nullopt;
  const Node loop = terrain.costs->loop;
  const Mask paid = terrain.arena.paid[terrain.costs->choices[loop]] & terrain.arena.guarded();
  return Endless{static_cast<std::size_t>(std::countr_zero(paid != 0 ? paid : terrain.arena.guarded())),
                 terrain.arena.state[loop]};
}

Progress Search::advance() { return rounds_->advance(); }

Progress Search::insist() {
  for (int halvings = 0; halvings < 16; ++halvings) {
    rounds_->wish.epsilon /= 2;
    if (const Progress progress = rounds_->replan(); progress != Progress::done) return progress;
  }
  return Progress::stalled;
}

checks::Conclusion Search::conclusion() const { return rounds_->tidy().conclusion(); }

checks::Proof Search::proof() const {
  const Knowledge& known = rounds_->tidy();
  checks::Proof proof;
  for (const Numbers numbers : {Numbers::doubles, Numbers::exact}) {
    const auto& prober = rounds_->probers[static_cast<std::size_t>(numbers)];
    if (prober)
      std::ranges::move(prober->proof(ids_of(known.points(), numbers), ids_of(known.cuts(), numbers)),
                        std::back_inserter(proof));
  }
  return proof;
}

Rational Search::discount() const { return 1 - Rational(rounds_->slack); }

double Search::rough_gap() const { return rounds_->plan.aims.empty() ? 0 : rounds_->plan.aims[0].gap; }

}  // namespace mobvi::fast
