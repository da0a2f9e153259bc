// Numbers cuts, or promises, in the order of their first mention.
#pragma once

#include <unordered_map>

#include "mobvi/fast/layers/layer.hpp"

namespace mobvi::fast::detail {

template <typename Real>
class Agenda {
 public:
  std::vector<Ref<Real>> entries;

  /// `places` is how many the reference's layer has.
  std::uint32_t number(Ref<Real> ref, std::size_t places) {
    if (numbers_ == nullptr || ref.layer != last_) {
      last_ = ref.layer;
      numbers_ = &by_layer_[ref.layer];
      numbers_->resize(places, none);
    }
    std::uint32_t& number = (*numbers_)[ref.place];
    if (number == none) {
      number = static_cast<std::uint32_t>(entries.size());
      entries.push_back(ref);
    }
    return number;
  }

 private:
  std::unordered_map<const Layer<Real>*, std::vector<std::uint32_t>> by_layer_;
  const Layer<Real>* last_ = nullptr;
  std::vector<std::uint32_t>* numbers_ = nullptr;
};

}  // namespace mobvi::fast::detail
