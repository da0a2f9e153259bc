#include "mobvi/fast/detail/components.hpp"

#include <algorithm>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::fast::detail {

Graph ComponentFinder::staying_moves(const std::vector<Member>& members) {
  const auto count = static_cast<std::uint32_t>(members.size());
  for (std::uint32_t i = 0; i < count; ++i) position_[members[i].node] = i;
  // The first vertices of this graph are the members, and the later ones their choices that stay.
  Graph moves{std::vector<std::uint32_t>(count + 1), {}};
  std::vector<std::uint32_t> owners;
  std::vector<std::uint32_t> remaining(count);
  std::vector<std::uint32_t> lost;
  for (std::uint32_t i = 0; i < count; ++i) {
    for (const std::uint32_t choice : arena_->choices_of(members[i].node)) {
      const std::span<const Edge> edges = arena_->choices[choice];
      if (members[i].forced != no_node && edges[0].to != members[i].forced) continue;
      if (std::ranges::any_of(edges, [&](Edge edge) { return position_[edge.to] == no_node; })) continue;
      for (const Edge edge : edges) moves.items.push_back(position_[edge.to]);
      moves.close();
      owners.push_back(i);
      ++remaining[i];
    }
    if (remaining[i] == 0) lost.push_back(i);
  }
  for (const Member& member : members) position_[member.node] = no_node;

  std::vector<bool> leaves(owners.size());
  const Graph users = lost.empty() ? Graph{} : reversed(moves);
  while (!lost.empty()) {
    const std::uint32_t member = lost.back();
    lost.pop_back();
    for (const std::uint32_t vertex : users[member]) {
      const std::uint32_t choice = vertex - count;
      if (!leaves[choice] && --remaining[owners[choice]] == 0) lost.push_back(owners[choice]);
      leaves[choice] = true;
    }
  }

  Graph staying;
  for (std::uint32_t i = 0, choice = 0; i < count; ++i) {
    for (; choice < owners.size() && owners[choice] == i; ++choice) {
      if (leaves[choice]) continue;
      for (const std::uint32_t to : moves[count + choice]) staying.items.push_back(to);
    }
    staying.close();
  }
  return staying;
}

std::vector<Nodes> ComponentFinder::operator()(std::vector<Member> members) {
  std::vector<Nodes> found;
  std::vector<std::vector<Member>> open;
  open.push_back(std::move(members));
  while (!open.empty()) {
    throw_if_stopped();
    const std::vector<Member> current = std::move(open.back());
    open.pop_back();
    const Lists<Node> parts = strong_components(staying_moves(current));
    for (std::size_t part = 0; part < parts.size(); ++part) {
      // An arena has no self-loops, so one node alone is no end component.
      if (parts[part].size() < 2) continue;
      if (parts.size() == 1) {
        found.emplace_back();
        for (const Member& member : current) found.back().push_back(member.node);
      } else {
        open.emplace_back();
        for (const std::uint32_t i : parts[part]) open.back().push_back(current[i]);
        std::ranges::sort(open.back(), {}, &Member::node);
      }
    }
  }
  return found;
}

}  // namespace mobvi::fast::detail
