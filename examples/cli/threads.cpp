#include "threads.hpp"

#include <momus/core/detail/parallel.hpp>

#include <latch>
#include <thread>
#include <vector>

namespace cli {

void start_threads(int threads) {
    const auto count = static_cast<std::size_t>(momus::detail::thread_count({threads}));
    {
        // Threads that can report a failure go first, and leave their room to OpenMP's.
        std::latch all_tried(1);
        std::vector<std::thread> trial; // libc++ 19 has no jthread
        const auto release = [&] {
            all_tried.count_down();
            for (std::thread& each : trial)
                each.join();
        };
        trial.reserve(count);
        try {
            while (trial.size() + 1 < count)
                trial.emplace_back([&all_tried] { all_tried.wait(); });
        } catch (const std::exception& failure) {
            release();
            throw momus::limit_error(momus::detail::text("only ", trial.size() + 1, " of ", count,
                                                         " threads can be started (", failure.what(),
                                                         "): lower --threads"));
        }
        release();
    }
    momus::detail::parallel_for(count, {threads}, [](std::size_t, std::size_t) {});
}

} // namespace cli
