#include "mobvi/fast/state_bounds.hpp"

#include <algorithm>

namespace mobvi::fast {
namespace {

/// The sections, and where each state's entries lie in them.
class Index {
 public:
  Index(const Game& game, const checks::Proof& proof)
      : n_(game.dimension()), promises_(game.state_count()), cuts_(game.state_count()) {
    for (const auto& make : proof) {
      checks::Section& section = sections_.emplace_back(make());
      section.moves = section.parts = {};
      const auto number = static_cast<std::uint32_t>(sections_.size() - 1);
      for (std::uint32_t k = 0; k < section.promises.size(); ++k)
        promises_[index(section.promises[k])].push_back({number, k});
      for (std::uint32_t k = 0; k < section.cuts.size(); ++k)
        cuts_[index(section.cuts[k].state)].push_back({number, k});
    }
  }

  Bounds at(State s) const {
    checks::Conclusion known;
    for (const auto [section, k] : promises_.at(index(s))) {
      Point& x = known.points.emplace_back();
      for (std::size_t i = 0; i < n_; ++i)
        x.push_back(sections_[section].pledges[k * n_ + i].value->rational());
    }
    for (const auto [section, k] : cuts_[index(s)]) {
      const checks::Cut& cut = sections_[section].cuts[k];
      checks::HalfSpace& half = known.half_spaces.emplace_back(checks::HalfSpace{{}, cut.bound.rational()});
      for (std::size_t i = 0; i < n_; ++i)
        half.normal.push_back(sections_[section][cut.weight][i].rational());
    }
    return bounds_of(known, n_);
  }

 private:
  struct Place {
    std::uint32_t section;
    std::uint32_t entry;
  };

  std::size_t n_;
  std::vector<checks::Section> sections_;
  std::vector<std::vector<Place>> promises_;
  std::vector<std::vector<Place>> cuts_;
};

}  // namespace

Bounds bounds_of(const checks::Conclusion& conclusion, std::size_t dimension) {
  std::vector<Facet> facets;
  for (const checks::HalfSpace& half : conclusion.half_spaces) {
    if (half.normal != Point(dimension)) facets.push_back({half.normal, half.bound});
  }
  return {conclusion.points.empty() ? Set::origin(dimension) : Set::below(conclusion.points),
          facets.empty() ? Set::unit_box(dimension) : Set::within(dimension, facets)};
}

std::function<Bounds(State)> state_bounds(const Game& game, checks::Proof proof) {
  return [game, proof = std::move(proof), index = std::make_shared<std::optional<Index>>()](State s) {
    if (!*index) index->emplace(game, proof);
    return (*index)->at(s);
  };
}

}  // namespace mobvi::fast
