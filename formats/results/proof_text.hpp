// The format mobvi-proof/1; docs/proofs.md describes it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "mobvi/checks/proofs/proof.hpp"
#include "mobvi/formats/text/input_file.hpp"
#include "mobvi/formats/text/limits.hpp"

namespace mobvi::formats {

/// Passes the text to `write` in blocks, with one section in memory at a time. May throw Stopped.
void write_proof(const checks::PayoffGame& game, const checks::Proof& proof,
                 const std::function<void(std::string_view)>& write);

/// Whether the file is meant as a proof, rather than as JSON. It takes nothing from the file.
bool looks_like_proof(InputFile& file);

/// Reads a section at a time, and checks none of the rules. The file must outlive it. The constructor and
/// next() throw InputError or Stopped.
class ProofReader {
 public:
  explicit ProofReader(InputFile& file, const Limits& limits = {});
  ~ProofReader();

  /// Its states are named by their numbers.
  const checks::PayoffGame& game() const;
  /// Nothing once the whole file is read.
  std::optional<checks::Section> next();

 private:
  class Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace mobvi::formats
