#include "mobvi/paper/reproduce.hpp"

#include <stdexcept>

#include "mobvi/paper/figures.hpp"
#include "mobvi/paper/rows.hpp"

namespace mobvi::paper {

std::string to_string(Verdict verdict) {
  if (verdict == Verdict::agrees) return "agrees";
  return verdict == Verdict::corrected ? "corrected" : "unexpected";
}

Reproduction reproduce(const Repairs& repairs) {
  Reproduction out;
  // A faulty solver may break what a figure takes for granted. That is a finding, and the others still run.
  const auto attempt = [&](const std::string& place, const auto& part) {
    try {
      part();
    } catch (const std::logic_error& error) {
      out.rows.push_back(
          stated({place, "the computation"}, "succeeds", std::string("fails: ") + error.what()));
    }
  };
  attempt("Fig. 1", [&] { evaluation(out); });
  attempt("Fig. 2", [&] { one_objective(out, repairs); });
  attempt("Figs. 3, 4", [&] { running_example(out, repairs); });
  attempt("Figs. 5, 6", [&] { tetrahedron_and_boxes(out); });
  attempt("Fig. 7", [&] { flat_sets(out); });
  attempt("Sec. 4.3", [&] { gap_at_corners(out); });
  attempt("Fig. 8", [&] { nested_components(out, repairs); });
  return out;
}

}  // namespace mobvi::paper
