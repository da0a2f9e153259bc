// Real values as small integers, so that building states seldom calls GMP.
#pragma once

#include <cstdint>
#include <deque>
#include <memory_resource>
#include <unordered_map>
#include <vector>

#include "mobvi/formats/models/prism/enclosure.hpp"

namespace mobvi::formats::prism {

/// An integer, a truth value as 0 or 1, or a real as its place in Reals.
using Value = std::int64_t;

enum class RealOp : std::uint8_t {
  add,
  multiply,
  divide,
  power,
  logarithm,
  minimum,
  maximum,
  /// From two integers, a numerator and a denominator.
  fraction,
  /// To an integer: the sign of x - y, x itself if it is whole, and the floor of x + y.
  compare,
  whole,
  floor_of_sum
};

/// Keeps each distinct real once, and remembers recent operations. A model has few distinct probabilities,
/// and combines them in the same few ways in state after state.
class Reals {
 public:
  static constexpr Value zero = 0;
  static constexpr Value one = 1;

  explicit Reals(std::size_t max_digits);
  Reals(const Reals&) = delete;
  Reals& operator=(const Reals&) = delete;

  /// These two throw ArithmeticError.
  Value intern(Enclosure x);
  Value apply(RealOp op, Value x, Value y) {
    const std::uint64_t key =
        (static_cast<std::uint64_t>(x) * 0x2545f491 + static_cast<std::uint64_t>(y)) * 16 +
        static_cast<std::uint64_t>(op);
    Memo& memo = memos_[(key * 0x9e3779b97f4a7c15) >> (64 - memo_bits)];
    if (memo.op != op || memo.x != x || memo.y != y) memo = {op, x, y, compute(op, x, y)};
    return memo.result;
  }

  const Enclosure& operator[](Value x) const { return *entries_[static_cast<std::size_t>(x)].value; }
  /// Whether x is exact and not negative.
  bool is_weight(Value x) const { return entries_[static_cast<std::size_t>(x)].is_weight; }
  /// About how much memory the numbers take, here and in a game.
  std::size_t bytes() const { return bytes_; }

 private:
  static constexpr int memo_bits = 12;
  /// It starts as a true one: 0 + 0 = 0.
  struct Memo {
    RealOp op = RealOp::add;
    Value x = zero;
    Value y = zero;
    Value result = zero;
  };
  struct Entry {
    const Enclosure* value;
    bool is_weight;
  };
  struct Hash {
    std::size_t operator()(const Enclosure* x) const;
  };
  struct Same {
    bool operator()(const Enclosure* x, const Enclosure* y) const {
      return x->low == y->low && x->high == y->high;
    }
  };

  Value compute(RealOp op, Value x, Value y);

  std::size_t max_digits_;
  std::size_t bytes_ = 0;
  /// Freeing a million numbers in the order of their hashes would delay a stop by a second.
  std::deque<Enclosure> numbers_;
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<const Enclosure*, Value, Hash, Same> places_{&memory_};
  std::vector<Entry> entries_;
  std::vector<Memo> memos_;
};

}  // namespace mobvi::formats::prism
