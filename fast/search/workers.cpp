#include "mobvi/fast/search/workers.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace mobvi::fast::detail {

struct Workers::Pool {
  tbb::task_arena arena;
};

Workers::Workers(unsigned threads) : threads_(threads) {}

Workers::~Workers() = default;

void Workers::share(std::size_t count, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t)>& work) {
  if (threads_ == 1 || count <= grain) {
    work(0, count);
    return;
  }
  if (!pool_) {
    const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
    threads_ = threads_ == 0 ? cores : std::min(threads_, cores);
    pool_ = std::make_unique<Pool>();
    pool_->arena.initialize(static_cast<int>(threads_));
  }
  using Range = tbb::blocked_range<std::size_t>;
  pool_->arena.execute([&] {
    tbb::parallel_for(Range(0, count, grain), [&](const Range& range) { work(range.begin(), range.end()); });
  });
}

}  // namespace mobvi::fast::detail
