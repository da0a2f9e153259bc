// The paper's worked examples and figures, computed by the reference and compared with what it states.
#pragma once

#include <string>
#include <vector>

#include "mobvi/reference/repairs.hpp"

namespace mobvi::paper {

enum class Verdict {
  agrees,
  /// The paper is wrong, and the computed value is the one that we document.
  corrected,
  unexpected
};

/// "agrees", "corrected" or "unexpected".
std::string to_string(Verdict verdict);

struct Row {
  /// Such as "Fig. 4" or "Sec. 3.2".
  std::string place;
  std::string subject;
  /// What the paper states or draws.
  std::string stated;
  /// The same, unless the paper is wrong.
  std::string expected;
  std::string computed;
  Verdict verdict;
};

struct Picture {
  std::string file_name;
  std::string svg;
};

struct Reproduction {
  std::vector<Row> rows;
  std::vector<Picture> pictures;
};

/// The rows that ask the solver for a value use these repairs, so without one they come out unexpected.
/// May throw Stopped.
Reproduction reproduce(const Repairs& repairs = {});

}  // namespace mobvi::paper
