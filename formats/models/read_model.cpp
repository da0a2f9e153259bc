#include "mobvi/formats/models/read_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <list>
#include <optional>

#include "mobvi/formats/models/companions.hpp"
#include "mobvi/formats/models/explicit_reader.hpp"
#include "mobvi/formats/models/json_game.hpp"
#include "mobvi/formats/models/names.hpp"
#include "mobvi/formats/models/prism/language.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::formats {
namespace {

namespace fs = std::filesystem;

enum class Syntax { json, explicit_files, prism };

/// Formats that only other tools read. `import` is Storm's option for it.
[[noreturn]] void refuse_foreign(const std::string& path, std::string_view format, std::string_view import) {
  const std::string umb = import.empty() ? shell_word(path) : "model.umb";
  const std::string first = import.empty() ? ""
                                           : fmt::format("\n  storm {} {} --buildfull --exportbuild {}",
                                                         import, shell_word(path), umb);
  throw InputError(fmt::format(
      "{}: this is a {} file, which mobvi does not read; export it as explicit files, and give model.tra:{}\n"
      "  prism -importmodel {} -exportmodel model.all",
      path, format, first, umb));
}

/// UMB is an archive, often packed, so it is refused by its name before it is read.
void refuse_umb(const std::string& path) {
  if (ending_of(path) == ".umb" || ending_of(fs::path(path).stem()) == ".umb")
    refuse_foreign(path, "UMB", "");
}

std::optional<Syntax> syntax_by_name(const std::string& path) {
  const std::string ending = ending_of(path);
  if (ending == ".json") return Syntax::json;
  if (ending == ".tra" || ending == ".pexp") return Syntax::explicit_files;
  for (const std::string_view known : {".prism", ".nm", ".pm", ".smg"}) {
    if (ending == known) return Syntax::prism;
  }
  return std::nullopt;
}

Syntax syntax_of(const Source& source) {
  const std::string_view text = trimmed(source.text);
  if (text.empty()) throw InputError(source.name + ": the file is empty");
  const bool is_json = text[0] == '{' || text[0] == '[';
  if (ending_of(source.name) == ".jani" ||
      (is_json && text.find("\"mobvi-game/") == text.npos && text.find("\"jani-version\"") != text.npos)) {
    refuse_foreign(source.name, "JANI", "--jani");
  }
  if (ending_of(source.name) == ".drn" || find_line(text, "@type:")) {
    refuse_foreign(source.name, "DRN", "--explicit-drn");
  }
  if (const auto named = syntax_by_name(source.name)) return *named;
  return is_json ? Syntax::json : looks_explicit(source) ? Syntax::explicit_files : Syntax::prism;
}

bool may_be_explicit(const std::string& path) {
  if (const auto named = syntax_by_name(path)) return named == Syntax::explicit_files;
  // A pipe can be read only once.
  if (std::error_code error; path == "-" || !fs::is_regular_file(path, error)) return true;
  refuse_umb(path);
  return looks_explicit(read_source(path));
}

Model read_with_companions(const Source& source, const std::string& path, const ReadOptions& options) {
  std::list<Source> texts;
  const auto read = [&](const std::optional<std::string>& file) {
    return file ? &texts.emplace_back(read_source(*file)) : nullptr;
  };
  const Companions files = find_companions(path);
  ExplicitSources sources{&source, read(files.labels), read(files.states)};
  for (const RewardPaths& rewards : files.rewards) {
    sources.rewards.push_back({rewards.name, read(rewards.states), read(rewards.transitions)});
  }
  sources.names = read(files.names);
  return read_explicit(sources, options);
}

Model read_language(const Source& source, ReadOptions options) {
  const std::optional<Names> names = read_names(source, options.limits);
  if (!names) return prism::read_model(source, options);
  // These two would see the identifiers in the file, not the names that they stand for.
  options.wants_rewards = nullptr;
  options.preview = nullptr;
  Model model = prism::read_model(source, options);
  apply_names(*names, source, model);
  return model;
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
  const std::string file = main_file(path);
  std::vector<std::string> files =
      may_be_explicit(file) ? find_companions(file).watched : std::vector<std::string>();
  files.insert(files.begin(), file);
  return files;
}

Model read_model(const std::string& path, const ReadOptions& options) {
  refuse_umb(path);
  const std::string file = main_file(path);
  const Source source = read_source(file);
  const Syntax syntax = syntax_of(source);
  if (syntax == Syntax::prism) return read_language(source, options);
  refuse_constants(source, options);
  return syntax == Syntax::json ? read_json_game(source, options)
                                : read_with_companions(source, file, options);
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
