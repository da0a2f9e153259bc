#include "mobvi/formats/models/convert.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "mobvi/formats/models/companions.hpp"
#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/writers.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

std::string stem_of(const std::string& path) {
  const std::string lowered = lower_case(path);
  return lowered.ends_with(".tra") || lowered.ends_with(".all") ? path.substr(0, path.size() - 4) : path;
}

Conversion convert_usable(const Model& model, ModelFormat format, const std::string& path,
                          const Limits& limits) {
  if (format == ModelFormat::json) return {{{path, write_json_game(model)}}, {}};
  if (format == ModelFormat::prism) return {{{path, write_prism(model)}}, {}};
  const std::string stem = stem_of(path);
  Conversion conversion = format == ModelFormat::explicit_files ? write_explicit(model, stem)
                                                                : write_reward_encoding(model, stem, limits);
  if (lower_case(path).ends_with(".tra")) conversion.files.front().path = path;
  return conversion;
}

/// The reward files that the conversion now at this place wrote, by its own account.
std::vector<std::string> earlier_reward_files(const std::string& transitions) {
  const std::optional<std::string> file = find_companions(transitions).names;
  std::optional<Names> names;
  try {
    if (file && std::filesystem::is_regular_file(*file)) names = read_names(read_source(*file), {});
  } catch (const InputError&) {
    // It is about to be replaced.
    return {};
  }
  std::vector<std::string> files;
  for (std::size_t i = 1; names && i <= names->rewards.size(); ++i) {
    for (const char* ending : {"srew", "trew"})
      files.push_back(fmt::format("{}{}.{}", stem_of(transitions), i, ending));
  }
  return files;
}

}  // namespace

std::vector<std::string> model_format_names() { return {"json", "explicit", "prism", "prism-games-rewards"}; }

ModelFormat model_format(std::string_view name) {
  const std::vector<std::string> names = model_format_names();
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<ModelFormat>(found - names.begin());
  throw InputError(fmt::format("unknown format {}; the formats are {}", in_quotes(name), listed(names)));
}

std::string extension(ModelFormat format) {
  return format == ModelFormat::json ? ".json" : format == ModelFormat::prism ? ".prism" : ".tra";
}

Model model_of(const Game& game) {
  std::vector<std::uint32_t> owners;
  owners.reserve(game.state_count());
  for (const State s : game.states()) owners.push_back(game.player(s) == Player::maximizer ? 0 : 1);
  return {
      "the game", ModelType::game, game, {"max", "min"}, std::move(owners), game.objectives(), nullptr, {},
      true};
}

Model model_of(const Game& game, ModelType type) {
  if (type == ModelType::game) return model_of(game);
  if (type == ModelType::chain && game.action_count() != game.state_count()) {
    throw std::invalid_argument("each state of a chain has one action");
  }
  const std::size_t states = game.state_count();
  return {"the game",
          type,
          game.with_players(std::vector(states, Player::maximizer)),
          {"0"},
          std::vector<std::uint32_t>(states),
          game.objectives(),
          nullptr,
          {}};
}

Conversion convert(const Model& model, ModelFormat format, const std::string& path, const Limits& limits) {
  const auto has_fault = [](const RewardStructure& rewards) { return rewards.fault.has_value(); };
  if (std::ranges::none_of(model.rewards, has_fault)) return convert_usable(model, format, path, limits);
  Model usable = model;
  std::erase_if(usable.rewards, has_fault);
  Conversion conversion = convert_usable(usable, format, path, limits);
  for (const RewardStructure& rewards : model.rewards) {
    if (!rewards.fault) continue;
    conversion.warnings.push_back(
        fmt::format("the reward structure {} is left out, so later ones change their numbers: {}",
                    in_quotes(rewards.name), *rewards.fault));
  }
  return conversion;
}

std::vector<std::string> write_conversion(const Conversion& conversion) {
  const std::string& first = conversion.files.at(0).path;
  if (conversion.files.size() == 1 || first == "-") {
    write_files(conversion.files);
    return {};
  }
  const auto is_new = [&](const std::string& path) {
    return std::ranges::find(conversion.files, path, &FileText::path) != conversion.files.end();
  };
  const std::vector<std::string> earlier = earlier_reward_files(first);
  write_files(conversion.files);
  for (const std::string& path : earlier) {
    if (std::error_code error; !is_new(path)) std::filesystem::remove(path, error);
  }
  std::vector<std::string> warnings;
  for (const RewardPaths& rewards : find_companions(first).rewards) {
    for (const auto& path : {rewards.states, rewards.transitions}) {
      if (path && !is_new(*path)) {
        warnings.push_back(
            fmt::format("'{}' was there before, and will be read as rewards of '{}'", *path, first));
      }
    }
  }
  return warnings;
}

}  // namespace mobvi::formats
