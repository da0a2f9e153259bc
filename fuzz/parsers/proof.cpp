// Proofs, and the kernel on whatever the reader lets through.
#include <cstdlib>

#include "harness.hpp"
#include "mobvi/checks/proofs/kernel.hpp"
#include "mobvi/formats/results/proof_text.hpp"

namespace {

using namespace mobvi;

/// The text of the sections that the kernel accepts.
std::string accepted_part(const std::string& text, const formats::Limits& limits) {
  formats::InputFile file("input", text);
  formats::ProofReader reader(file, limits);
  checks::Proof proof;
  while (const auto section = reader.next()) {
    try {
      checks::Conclusion conclusion;
      checks::check(reader.game(), *section, conclusion);
      proof.emplace_back([section] { return *section; });
    } catch (const checks::ProofRefused&) {
      continue;
    }
  }
  std::string written;
  formats::write_proof(reader.game(), proof, [&](std::string_view block) { written += block; });
  return written;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::string written;
  try {
    written = accepted_part(std::string(data, data + size), fuzz::small_limits().limits);
  } catch (const formats::InputError&) {
    return 0;
  }
  if (accepted_part(written, {}) != written) std::abort();
  return 0;
}
