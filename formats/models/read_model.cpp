#include "mobvi/formats/models/read_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <optional>

#include "mobvi/formats/models/explicit_reader.hpp"
#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

namespace fs = std::filesystem;

enum class Syntax { json, explicit_files, prism };

std::string extension(const std::string& path) { return lower_case(fs::path(path).extension().string()); }

Syntax syntax_of(const Source& source) {
  const std::string_view text = trimmed(source.text);
  if (text.empty()) throw InputError(source.name + ": the file is empty");
  const std::string ending = extension(source.name);
  if (ending == ".json") return Syntax::json;
  if (ending == ".tra") return Syntax::explicit_files;
  for (const std::string_view known : {".prism", ".nm", ".pm", ".smg"}) {
    if (ending == known) return Syntax::prism;
  }
  if (text[0] == '{' || text[0] == '[') return Syntax::json;
  return text[0] == '#' || is_digit(text[0]) ? Syntax::explicit_files : Syntax::prism;
}

/// The file beside `path` with this extension, in lower case, in upper case or with a capital.
std::optional<std::string> companion(const std::string& path, std::string ending) {
  if (path == "-") return std::nullopt;
  for (std::size_t capitals = 1; capitals <= ending.size(); ++capitals) {
    const fs::path candidate = fs::path(path).replace_extension(ending);
    if (std::error_code error; fs::exists(candidate, error)) return candidate.string();
    if (capitals < ending.size()) ending[capitals] = static_cast<char>(ending[capitals] - 'a' + 'A');
  }
  return std::nullopt;
}

/// Any of a model's explicit files stands for all of them, and so does PRISM's "X.all".
std::string main_file(const std::string& path) {
  const std::string ending = extension(path);
  if (ending != ".lab" && ending != ".sta" && ending != ".all") return path;
  if (const auto transitions = companion(path, ".tra")) return *transitions;
  throw InputError(fmt::format("cannot read '{}': there is no .tra file beside it", path));
}

Model read_with_companions(const Source& source, const std::string& path, const ReadOptions& options) {
  std::optional<Source> labels;
  std::optional<Source> states;
  if (const auto file = companion(path, ".lab")) labels = read_source(*file);
  if (const auto file = companion(path, ".sta")) states = read_source(*file);
  return read_explicit({&source, labels ? &*labels : nullptr, states ? &*states : nullptr}, options);
}

void refuse_constants(const Source& source, const ReadOptions& options) {
  for (const auto& [name, value] : options.constants) {
    if (std::ranges::count(options.property_constants, name) > 0) continue;
    throw InputError(fmt::format("--const: unknown constant {}, as {} is not in the PRISM language{}",
                                 in_quotes(name), source.name, suggestion(name, options.property_constants)));
  }
}

std::size_t find_player(const Model& model, const std::string& name) {
  const auto named = std::ranges::find(model.players, name);
  if (named != model.players.end()) return named - model.players.begin();
  for (std::size_t i = 0; i < model.players.size(); ++i) {
    if (name == std::to_string(i)) return i;
  }
  const bool is_index = std::ranges::all_of(name, is_digit);
  throw InputError(fmt::format("{}: unknown player {}; the players are {}{}", model.name, in_quotes(name),
                               listed(model.players), is_index ? "" : suggestion(name, model.players)));
}

void limit_objectives(const Model& model, std::size_t count, const Limits& limits) {
  if (count <= limits.max_objectives) return;
  throw InputError(fmt::format("{}: {} objectives are more than {}; --max-objectives sets this limit",
                               model.name, count, limits.max_objectives));
}

Objective find_objective(const Model& model, const std::string& target, const Limits& limits) {
  const std::string_view text = trimmed(target);
  const bool is_quoted = text.starts_with('"') && text.size() > 1 && text.find('"', 1) == text.size() - 1;
  const std::string_view bare = is_quoted ? text.substr(1, text.size() - 2) : text;
  std::vector<std::string> known;
  for (const std::string_view name : {std::string_view(target), bare}) {
    for (const std::vector<Objective>* list : {&model.game.objectives(), &model.labels}) {
      for (const Objective& label : *list) {
        if (label.name == name) return label;
        if (std::ranges::find(known, label.name) == known.end()) known.push_back(label.name);
      }
    }
  }
  const bool could_be_expression =
      model.scope || text.find('"') != text.npos || text == "true" || text == "false";
  if (is_quoted || !could_be_expression) {
    throw InputError(
        fmt::format("{}: unknown target {}; {}{}", model.name, in_quotes(bare),
                    known.empty() ? "the model has no labels" : "the labels are " + listed(known),
                    suggestion(bare, known)));
  }
  const Source expression = decode_source("--target", target);
  try {
    return {expression.text, prism::states_satisfying(model, expression, limits)};
  } catch (const InputError& error) {
    // A misspelt label without its quotes is read as an unknown variable.
    const std::string hint = suggestion(text, known);
    if (hint.empty() || std::string_view(error.what()).find("did you mean") != std::string_view::npos) throw;
    throw InputError(fmt::format("{}: unknown target {}{}", model.name, in_quotes(text), hint));
  }
}

}  // namespace

std::vector<std::string> model_files(const std::string& path) {
  std::vector<std::string> files{main_file(path)};
  for (const char* ending : {".lab", ".sta"}) {
    const auto file = companion(files[0], ending);
    if (file && extension(files[0]) == ".tra") files.push_back(*file);
  }
  return files;
}

Model read_model(const std::string& path, const ReadOptions& options) {
  const std::string file = main_file(path);
  const Source source = read_source(file);
  const Syntax syntax = syntax_of(source);
  if (syntax != Syntax::prism) refuse_constants(source, options);
  if (syntax == Syntax::json) return read_json_game(source, options);
  if (syntax == Syntax::prism) return with_names(prism::read_model(source, options), source, options.limits);
  return with_names(read_with_companions(source, file, options), source, options.limits);
}

Game make_game(const Model& model, const std::vector<std::string>& maximizers,
               std::vector<Objective> objectives, const Limits& limits) {
  limit_objectives(model, objectives.size(), limits);
  Game game = model.game.with_objectives(std::move(objectives));
  if (maximizers.empty()) {
    if (model.has_sides || model.players.size() <= 1) return game;
    throw InputError(fmt::format("{}: say with --maximizer which players maximize; the players are {}",
                                 model.name, listed(model.players)));
  }
  std::vector<Player> sides(model.players.size(), Player::minimizer);
  for (const std::string& name : maximizers) sides[find_player(model, name)] = Player::maximizer;
  std::vector<Player> players;
  players.reserve(model.owners.size());
  for (const std::uint32_t owner : model.owners) players.push_back(sides[owner]);
  return game.with_players(std::move(players));
}

std::vector<Objective> find_objectives(const Model& model, const std::vector<std::string>& targets,
                                       const Limits& limits) {
  if (targets.empty()) return model.game.objectives();
  limit_objectives(model, targets.size(), limits);
  std::vector<Objective> objectives;
  objectives.reserve(targets.size());
  for (const std::string& target : targets) objectives.push_back(find_objective(model, target, limits));
  return objectives;
}

}  // namespace mobvi::formats
