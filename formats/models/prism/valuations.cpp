#include "mobvi/formats/models/prism/valuations.hpp"

#include <fmt/core.h>

#include <bit>
#include <charconv>

#include "mobvi/reference/runs/stop.hpp"

namespace mobvi::formats::prism {
namespace {

constexpr int word_bits = 64;
constexpr int most_direct_bits = 26;
constexpr std::size_t direct_entries_per_slot = 16;
/// Of a 64-bit integer with its sign.
constexpr std::size_t longest_value = 20;

std::uint32_t hash_of(std::span<const Word> packed) {
  Word hash = 0;
  for (const Word word : packed) {
    hash = (hash ^ word ^ (word >> 32)) * 0x9e3779b97f4a7c15;
    hash = (hash ^ (hash >> 29)) * 0xbf58476d1ce4e5b9;
  }
  return static_cast<std::uint32_t>(hash >> 32);
}

}  // namespace

Valuations::Valuations(std::vector<Variable> variables) : variables_(std::move(variables)) {
  int used = 0;
  for (Variable& variable : variables_) {
    longest_name_ += variable.name.size() + longest_value + 2;
    const Word span = static_cast<Word>(variable.range.high) - static_cast<Word>(variable.range.low);
    const int bits = word_bits - std::countl_zero(span);
    if (bits == 0) continue;
    if (used + bits > word_bits) {
      ++width_;
      used = 0;
    }
    variable.word = width_ - 1;
    variable.shift = used;
    variable.mask = (~Word{0} >> (word_bits - bits)) << used;
    used += bits;
  }
  last_bits_ = used;
}

std::vector<Word> Valuations::pack(std::span<const Value> values) const {
  std::vector<Word> packed(width_);
  for (std::size_t i = 0; i < values.size(); ++i) packed[variables_[i].word] |= variables_[i].pack(values[i]);
  return packed;
}

void Valuations::unpack(State s, std::vector<Value>& values) const {
  values.resize(variables_.size());
  if (values.empty()) return;
  const Word* packed = words_.data() + index(s) * width_;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Variable& variable = variables_[i];
    const Word offset = (packed[variable.word] & variable.mask) >> variable.shift;
    values[i] = static_cast<Value>(offset + static_cast<Word>(variable.range.low));
  }
}

std::string Valuations::name(std::span<const Value> values) const {
  // Written in a scratch buffer so that the name, which may be kept for every state, has no spare capacity.
  thread_local std::vector<char> buffer;
  buffer.resize(longest_name_);
  char* end = buffer.data();
  *end++ = '(';
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i > 0) *end++ = ',';
    for (const char c : variables_[i].name) *end++ = c;
    *end++ = '=';
    if (variables_[i].type == Type::boolean) {
      for (const char c : Text(values[i] != 0 ? "true" : "false")) *end++ = c;
    } else {
      end = std::to_chars(end, end + longest_value, values[i]).ptr;
    }
  }
  *end++ = ')';
  return {buffer.data(), end};
}

std::string Valuations::name(State s) const {
  std::vector<Value> values;
  unpack(s, values);
  return name(values);
}

State StateNumbering::number(std::span<const Word> packed) {
  if (!direct_.empty()) {
    std::uint32_t& entry = direct_[packed[0]];
    if (entry == 0) {
      valuations_->append(packed);
      entry = static_cast<std::uint32_t>(valuations_->size());
    }
    return State{entry - 1};
  }
  const std::uint32_t hash = hash_of(packed);
  const std::size_t last = slots_.size() - 1;
  std::size_t place = hash & last;
  for (; slots_[place].entry != 0; place = (place + 1) & last) {
    const State known{slots_[place].entry - 1};
    if (slots_[place].hash == hash && std::ranges::equal((*valuations_)[known], packed)) return known;
  }
  valuations_->append(packed);
  const auto count = static_cast<std::uint32_t>(valuations_->size());
  slots_[place] = {hash, count};
  if (count > slots_.size() / 2) grow();
  return State{count - 1};
}

void StateNumbering::grow() {
  const int bits = valuations_->last_bits();
  if (valuations_->width() == 1 && bits <= most_direct_bits &&
      std::size_t{1} << bits <= direct_entries_per_slot * slots_.size()) {
    slots_ = std::vector<Slot>();
    direct_.resize(std::size_t{1} << bits);
    for (std::uint32_t s = 0; s < valuations_->size(); ++s) direct_[(*valuations_)[State{s}][0]] = s + 1;
    return;
  }
  std::vector<Slot> larger(slots_.size() * 2);
  const std::size_t last = larger.size() - 1;
  for (const Slot slot : slots_) {
    if (slot.entry == 0) continue;
    std::size_t place = slot.hash & last;
    while (larger[place].entry != 0) place = (place + 1) & last;
    larger[place] = slot;
  }
  slots_ = std::move(larger);
}

Fault in_state(const Fault& fault, const std::string& state) {
  return {fault.place, fmt::format("{}, in state {}", fault.what(), state)};
}

std::vector<StateMask> satisfying(Program& program, std::span<const NodeId> conditions, const Game& game,
                                  const Valuations& valuations) {
  std::vector<StateMask> masks(conditions.size(), StateMask(game.state_count()));
  if (conditions.empty()) return masks;
  std::vector<Value> values;
  for (const State s : game.states()) {
    throw_if_stopped();
    valuations.unpack(s, values);
    program.enter(values, s);
    try {
      for (std::size_t i = 0; i < conditions.size(); ++i)
        masks[i][index(s)] = program.evaluate(conditions[i]) != 0;
    } catch (const Fault& fault) {
      throw in_state(fault, game.name(s));
    }
  }
  return masks;
}

}  // namespace mobvi::formats::prism
