// The parts of reproduce(). Each appends its rows and pictures, and has a file of its name.
#pragma once

#include "mobvi/paper/reproduce.hpp"

namespace mobvi::paper {

/// Section 2.4 and Figure 1.
void evaluation(Reproduction& out);
/// Sections 3.1 and 3.2, and Figure 2.
void one_objective(Reproduction& out, const Repairs& repairs);
/// Figures 3 and 4.
void running_example(Reproduction& out, const Repairs& repairs);
/// Figures 5 and 6.
void tetrahedron_and_boxes(Reproduction& out);
/// Figure 7.
void flat_sets(Reproduction& out);
/// The end of Section 4.3.
void gap_at_corners(Reproduction& out);
/// Figure 8.
void nested_components(Reproduction& out, const Repairs& repairs);

}  // namespace mobvi::paper
