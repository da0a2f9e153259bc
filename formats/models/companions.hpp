// Which files make up an explicit model.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace mobvi::formats {

/// The files of one reward structure; at least one is there.
struct RewardPaths {
  /// What the paths say of its name. A file's own header comes first.
  std::string name;
  std::optional<std::string> states;
  std::optional<std::string> transitions;
};

struct Companions {
  std::optional<std::string> labels;
  std::optional<std::string> states;
  std::optional<std::string> names;
  std::vector<RewardPaths> rewards;
  /// Those files, and the missing ones that would be read if they appeared.
  std::vector<std::string> watched;
};

/// The files beside that of the transitions, which need not exist.
Companions find_companions(const std::string& transitions);

/// Any of a model's explicit files stands for all of them, and so does PRISM's "X.all". Other paths stay as
/// they are. Throws InputError if there is no .tra file to go with it.
std::string main_file(const std::string& path);

/// In lower case, with its dot.
std::string ending_of(const std::string& path);

}  // namespace mobvi::formats
