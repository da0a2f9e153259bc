// Proofs as text, for tests.
#pragma once

#include <fstream>
#include <sstream>
#include <string>

#include "mobvi/checks/proofs/check_proof.hpp"
#include "mobvi/formats/results/proof_text.hpp"

namespace mobvi::test {

struct StoredProof {
  checks::PayoffGame game;
  checks::Proof proof;
};

inline checks::Proof proof_of(const checks::Section& section) {
  return {[section] { return section; }};
}

inline StoredProof parse_proof(const std::string& text, const formats::Limits& limits = {}) {
  formats::InputFile file("p", text);
  formats::ProofReader reader(file, limits);
  StoredProof stored{reader.game(), {}};
  while (const auto section = reader.next()) stored.proof.push_back(proof_of(*section)[0]);
  return stored;
}

inline std::string proof_text(const checks::PayoffGame& game, const checks::Proof& proof) {
  std::string text;
  formats::write_proof(game, proof, [&](std::string_view block) { text += block; });
  return text;
}

/// One of tests/proofs/cases/.
inline std::string case_text(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream("tests/proofs/cases/" + name + ".proof").rdbuf();
  return text.str();
}

/// "accepted", or the rule that is broken.
inline std::string verdict(const checks::PayoffGame& game, const checks::Proof& proof) {
  try {
    checks::check(game, proof, 1);
    return "accepted";
  } catch (const checks::ProofRefused& refusal) {
    return refusal.rule;
  }
}

}  // namespace mobvi::test
