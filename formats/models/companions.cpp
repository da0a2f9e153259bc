#include "mobvi/formats/models/companions.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "mobvi/formats/text/source.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

namespace fs = std::filesystem;

/// Looks for files whose names start with one stem, and remembers where it looked.
class Search {
 public:
  explicit Search(const std::string& path) : stem_(fs::path(path).replace_extension()) {}

  /// The extension may be in lower case, have a capital, or be in upper case.
  std::optional<std::string> find(const std::string& infix, std::string ending) {
    for (const std::size_t capitals : {std::size_t{0}, std::size_t{1}, ending.size()}) {
      for (std::size_t i = 0; i < capitals; ++i) {
        if (ending[i] >= 'a') ending[i] = static_cast<char>(ending[i] - 'a' + 'A');
      }
      tried.push_back(fmt::format("{}{}.{}", stem_, infix, ending));
      if (std::error_code error; fs::exists(tried.back(), error)) return tried.back();
    }
    return std::nullopt;
  }

  /// PRISM's names: X.srew, or else X1.srew, X2.srew, ...
  std::vector<std::string> find_series(const std::string& ending) {
    if (const auto only = find("", ending)) return {*only};
    std::vector<std::string> series;
    while (!is_another_model(std::to_string(series.size() + 1))) {
      const auto next = find(std::to_string(series.size() + 1), ending);
      if (!next) break;
      series.push_back(*next);
    }
    return series;
  }

  /// The names in Storm's examples: X.state.rew and X.trans.rew, or X.NAME.state.rew and X.NAME.trans.rew.
  std::vector<RewardPaths> find_named() {
    const fs::path stem(stem_);
    const std::string start = stem.filename().string() + ".";
    std::map<std::string, std::string> infixes{{"", ""}};
    std::error_code error;
    for (const auto& entry :
         fs::directory_iterator(stem.has_parent_path() ? stem.parent_path() : ".", error)) {
      const std::string file = entry.path().filename();
      if (!file.starts_with(start) || ending_of(file) != ".rew") continue;
      const std::vector<std::string_view> parts = split(std::string_view(file).substr(start.size()), ".");
      if (parts.size() == 3) infixes.emplace(parts[0], fmt::format(".{}", parts[0]));
    }
    std::vector<RewardPaths> found;
    for (const auto& [name, infix] : infixes) {
      if (!name.empty() && is_another_model(infix)) continue;
      RewardPaths paths{name, find(infix + ".state", "rew"), find(infix + ".trans", "rew")};
      if (paths.states || paths.transitions) found.push_back(std::move(paths));
    }
    return found;
  }

  std::vector<std::string> tried;

 private:
  /// X1.srew goes with X1.tra, if there is one.
  bool is_another_model(const std::string& infix) const {
    return Search(stem_ + infix + ".tra").find("", "tra").has_value();
  }

  std::string stem_;
};

}  // namespace

std::string ending_of(const std::string& path) { return lower_case(fs::path(path).extension().string()); }

Companions find_companions(const std::string& transitions) {
  if (transitions == "-" || ending_of(transitions) == ".pexp") return {};
  Search search(transitions);
  Companions found{search.find("", "lab"), search.find("", "sta"), search.find("", "names"), {}, {}};
  const std::vector<std::string> of_states = search.find_series("srew");
  const std::vector<std::string> of_transitions = search.find_series("trew");
  found.rewards.resize(std::max(of_states.size(), of_transitions.size()));
  for (std::size_t i = 0; i < of_states.size(); ++i) found.rewards[i].states = of_states[i];
  for (std::size_t i = 0; i < of_transitions.size(); ++i) found.rewards[i].transitions = of_transitions[i];
  for (RewardPaths& paths : search.find_named()) found.rewards.push_back(std::move(paths));
  found.watched = std::move(search.tried);
  return found;
}

std::string main_file(const std::string& path) {
  for (const std::string_view part : {".lab", ".sta", ".names", ".srew", ".trew", ".all"}) {
    if (ending_of(path) != part) continue;
    if (const auto transitions = Search(path).find("", "tra")) return *transitions;
    throw InputError(fmt::format("cannot read '{}': there is no .tra file of that name beside it", path));
  }
  return path;
}

}  // namespace mobvi::formats
