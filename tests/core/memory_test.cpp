#include <momus/core/detail/memory.hpp>

#include <support/files.hpp>

TEST_CASE("the memory at hand is the least quota of the control groups above the process") {
    const support::scratch_directory root;
    const auto quota = [&](const std::string& membership) {
        return momus::detail::cgroup_memory(root.holding("self", membership).string(), (root / "").string());
    };
    std::filesystem::create_directories(root / "jobs/one");
    std::filesystem::create_directories(root / "memory");
    std::ofstream(root / "jobs/one/memory.max") << "max\n";
    std::ofstream(root / "jobs/memory.max") << "3000\n";
    CHECK(quota("0::/jobs/one\n") == 3000);
    CHECK(quota("0::/\n") == std::numeric_limits<double>::infinity());

    // In version 1 a container sees its own group as the root, under whatever name it has outside.
    std::ofstream(root / "memory/memory.limit_in_bytes") << "2000\n";
    CHECK(quota("5:cpu,cpuacct:/other\n4:memory:/docker/abc\n0::/jobs/one\n") == 2000);
}
