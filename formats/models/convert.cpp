#include "mobvi/formats/models/convert.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/formats/models/writers.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

std::string stem_of(const std::string& path) {
  const std::string lowered = lower_case(path);
  return lowered.ends_with(".tra") || lowered.ends_with(".all") ? path.substr(0, path.size() - 4) : path;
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

Conversion convert(const Model& model, ModelFormat format, const std::string& path, const Limits& limits) {
  if (format == ModelFormat::json) return {{{path, write_json_game(model.game)}}, {}};
  if (format == ModelFormat::prism) return {{{path, write_prism(model)}}, {}};
  const std::string stem = stem_of(path);
  Conversion conversion = format == ModelFormat::explicit_files
                              ? write_explicit(model, stem, Precision::exact)
                              : write_reward_encoding(model.game, stem, limits);
  if (lower_case(path).ends_with(".tra")) conversion.files.front().path = path;
  return conversion;
}

}  // namespace mobvi::formats
