// Threads, with oneTBB kept behind this class.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace mobvi::fast::detail {

/// Starts no thread until there is work for one.
class Workers {
 public:
  /// 0 means one per core, which is also the most.
  explicit Workers(unsigned threads);
  ~Workers();

  /// Calls work(first, last) on ranges of about `grain` numbers or more that together cover [0, count).
  void share(std::size_t count, std::size_t grain, const std::function<void(std::size_t, std::size_t)>& work);

 private:
  struct Pool;
  unsigned threads_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace mobvi::fast::detail
