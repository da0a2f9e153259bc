#include "mobvi/paper/reproduce.hpp"

#include "mobvi/paper/figures.hpp"

namespace mobvi::paper {

std::string to_string(Verdict verdict) {
  if (verdict == Verdict::agrees) return "agrees";
  return verdict == Verdict::corrected ? "corrected" : "unexpected";
}

Reproduction reproduce(const Repairs& repairs) {
  Reproduction out;
  evaluation(out);
  one_objective(out, repairs);
  running_example(out, repairs);
  tetrahedron_and_boxes(out);
  flat_sets(out);
  gap_at_corners(out);
  nested_components(out, repairs);
  return out;
}

}  // namespace mobvi::paper
