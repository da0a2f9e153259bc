// States as the values of variables, packed into as few bits as their ranges allow.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "mobvi/formats/models/prism/program.hpp"

namespace mobvi::formats::prism {

using Word = std::uint64_t;

struct Variable {
  Text name;
  Type type;
  Range range;
  /// Its place in a packed state, which Valuations assigns.
  std::size_t word = 0;
  int shift = 0;
  Word mask = 0;

  /// The value must lie in the range.
  Word pack(Value value) const { return (static_cast<Word>(value) - static_cast<Word>(range.low)) << shift; }
};

/// Every state's values, by state number.
class Valuations {
 public:
  Valuations() = default;
  explicit Valuations(std::vector<Variable> variables);

  const std::vector<Variable>& variables() const { return variables_; }
  /// Words per state.
  std::size_t width() const { return width_; }
  /// How many bits of the last word are in use.
  int last_bits() const { return last_bits_; }
  std::size_t size() const { return words_.size() / width_; }
  std::span<const Word> operator[](State s) const { return {words_.data() + index(s) * width_, width_}; }
  void append(std::span<const Word> packed) { words_.insert(words_.end(), packed.begin(), packed.end()); }

  std::vector<Word> pack(std::span<const Value> values) const;
  void unpack(State s, std::vector<Value>& values) const;
  /// "(x=1,b=true)".
  std::string name(std::span<const Value> values) const;
  std::string name(State s) const;

 private:
  std::vector<Variable> variables_;
  std::size_t width_ = 1;
  int last_bits_ = 0;
  std::size_t longest_name_ = 2;
  std::vector<Word> words_;
};

/// Numbers states in the order in which they are first seen. The standard hash tables would take several
/// times the memory of the states themselves.
class StateNumbering {
 public:
  explicit StateNumbering(Valuations& valuations) : valuations_(&valuations), slots_(1024) {}

  /// Appends the state to the valuations if it is new.
  State number(std::span<const Word> packed);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    /// The state's number plus one, or 0 in a free slot.
    std::uint32_t entry = 0;
  };
  void grow();

  Valuations* valuations_;
  std::vector<Slot> slots_;
  /// Takes the place of `slots_` once the states fill enough of all valuations: an entry for each of those.
  /// It needs no search, and similar states lie close together.
  std::vector<std::uint32_t> direct_;
};

/// The fault, with the state in which it arose.
Fault in_state(const Fault& fault, const std::string& state);

/// The states that satisfy each condition. Throws Fault or Stopped.
std::vector<StateMask> satisfying(Program& program, std::span<const NodeId> conditions, const Game& game,
                                  const Valuations& valuations);

}  // namespace mobvi::formats::prism
