#include "mobvi/cli/model_arguments.hpp"

#include <fmt/core.h>

#include "mobvi/cli/terminal.hpp"
#include "mobvi/formats/models/read_model.hpp"
#include "mobvi/formats/text/text.hpp"

namespace mobvi::cli {

using formats::in_quotes;
using formats::InputError;

/// GMP aborts on a number of some 4·10^10 digits, whatever memory there is, and products must fit too.
constexpr std::size_t most_digits = 1'000'000'000;

void ModelArguments::declare(Arguments& arguments) {
  arguments.positional("MODEL", "A JSON game, a .tra file or a PRISM model; - is standard input", path_);
  arguments.repeated({"--target", "X", "An objective or label, or a PRISM expression; once per objective"},
                     targets_);
  arguments.repeated({"--maximizer", "P,Q", "The players who maximize, by name or 0-based index"},
                     maximizers_);
  arguments.repeated({"--const", "N=3,K=2", "Values for undefined constants"}, constants_);
  arguments.flag("--strict", "Refuse probabilities that would need rescaling to sum to 1", strict_);
  const auto limit = [&](const char* name, const char* what, std::size_t& into) {
    arguments.count({name, "N", fmt::format("Refuse input with more {} (default {})", what, into)}, into);
  };
  limit("--max-states", "states", limits_.max_states);
  limit("--max-transitions", "transitions", limits_.max_transitions);
  limit("--max-objectives", "objectives", limits_.max_objectives);
  limit("--max-nesting", "levels of brackets", limits_.max_nesting);
  limit("--max-digits", "digits in a number, at most 10^9", limits_.max_digits);
}

formats::ReadOptions ModelArguments::read_options() const {
  formats::ReadOptions options{{}, strict_, limits_, nullptr};
  options.limits.max_digits = std::min(limits_.max_digits, most_digits);
  for (const std::string& list : constants_) {
    for (const std::string& definition : split_list(list)) {
      if (definition.empty()) continue;
      const std::size_t sign = definition.find('=');
      const std::string name(formats::trimmed(definition.substr(0, sign)));
      if (sign == std::string::npos || name.empty() || sign + 1 == definition.size()) {
        throw InputError("--const: expected NAME=VALUE, found " + in_quotes(definition));
      }
      if (!options.constants.try_emplace(name, formats::trimmed(definition.substr(sign + 1))).second) {
        throw InputError(fmt::format("--const: {} is given twice", in_quotes(name)));
      }
    }
  }
  return options;
}

std::vector<std::string> ModelArguments::maximizers() const {
  std::vector<std::string> players;
  for (const std::string& list : maximizers_) {
    const std::size_t before = players.size();
    for (std::string& player : split_list(list)) {
      if (!player.empty()) players.push_back(std::move(player));
    }
    if (players.size() == before) throw InputError("--maximizer: expected a player");
  }
  return players;
}

formats::Model ModelArguments::read(std::vector<std::string> property_constants) const {
  formats::ReadOptions options = read_options();
  options.property_constants = std::move(property_constants);
  ProgressLine line;
  options.progress = [&](std::size_t states) { line.update(fmt::format("reading: {} states", states)); };
  formats::Model model = formats::read_model(path_, options);
  for (const std::string& warning : model.warnings) tell("warning", warning);
  return model;
}

}  // namespace mobvi::cli
