// How `mobvi fuzz` prints for people.
#pragma once

#include "mobvi/fuzz/campaign.hpp"

namespace mobvi::cli {

void print_outcome(const fuzz::Outcome& outcome);
void print_finding(const fuzz::Finding& finding, const std::string& replay);
/// Only the reference tells of deflation and regions.
void print_summary(const fuzz::Campaign& campaign, const fuzz::Summary& summary, bool ran_reference);

}  // namespace mobvi::cli
