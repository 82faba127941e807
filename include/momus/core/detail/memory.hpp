#pragma once

// How much memory there is, so that a request can be refused before it is tried.

#include <momus/core/error.hpp>

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <limits>
#include <string>
#include <string_view>

#if __has_include(<sys/resource.h>) && __has_include(<unistd.h>)
#include <sys/resource.h>
#include <unistd.h>
#define MOMUS_HAS_POSIX 1
#endif

namespace momus::detail {

/// The least quota of the process's control group and of the groups above it, in version 1 or 2.
inline double cgroup_memory(const std::string& membership = "/proc/self/cgroup",
                            const std::string& mount = "/sys/fs/cgroup") {
    double bytes = std::numeric_limits<double>::infinity();
    const auto obey = [&](std::string group, const std::string& hierarchy, const std::string& file) {
        for (;; group.resize(group.rfind('/'))) {
            if (double quota = 0; std::ifstream(text(hierarchy, group, '/', file)) >> quota)
                bytes = std::min(bytes, quota);
            if (group.find('/') == std::string::npos)
                return;
        }
    };
    std::string unified, memory; // a line is number:controllers:group
    std::ifstream in(membership);
    for (std::string line; std::getline(in, line);) {
        const std::size_t first = line.find(':'), second = line.find(':', first + 1);
        if (second == first + 1)
            unified = line.substr(second + 1);
        else if (second != std::string::npos && line.find("memory", first) < second)
            memory = line.substr(second + 1);
    }
    obey(unified, mount, "memory.max");
    obey(memory, mount + "/memory", "memory.limit_in_bytes");
    return bytes;
}

/// The bytes that all processes here share: physical memory, or a container's quota.
inline double machine_memory() {
    double bytes = std::numeric_limits<double>::infinity();
#ifdef MOMUS_HAS_POSIX
    bytes = static_cast<double>(sysconf(_SC_PAGESIZE)) * static_cast<double>(sysconf(_SC_PHYS_PAGES));
    bytes = std::min(bytes, cgroup_memory());
#endif
    return bytes;
}

/// What `ulimit -v` still allows this process to map.
inline double address_space_at_hand() {
#ifdef MOMUS_HAS_POSIX
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        double mapped_pages = 0;
        std::ifstream("/proc/self/statm") >> mapped_pages;
        return static_cast<double>(limit.rlim_cur) -
               mapped_pages * static_cast<double>(sysconf(_SC_PAGESIZE));
    }
#endif
    return std::numeric_limits<double>::infinity();
}

/// The bytes that this process can still hope to get, `ulimit` included.
inline double memory_at_hand() {
    double bytes = machine_memory();
#ifdef MOMUS_HAS_POSIX
    double mapped_pages = 0;
    double resident_pages = 0;
    std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
    bytes -= resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
    return std::max(0.0, std::min(bytes, address_space_at_hand()));
}

/// Call before allocating. Sizes are doubles, so that a product of counts cannot overflow.
inline void require_memory(double bytes, std::string_view what) {
    constexpr double not_worth_asking = 16e6;
    if (bytes < not_worth_asking)
        return;
    if (const double at_hand = memory_at_hand(); !(bytes <= at_hand))
        throw limit_error(text(std::setprecision(3), what, " needs ", bytes / 1e9, " GB of memory, and ",
                               at_hand / 1e9, " GB is available"));
}

} // namespace momus::detail
