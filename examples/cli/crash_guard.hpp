#pragma once

#include "command.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <string>
#include <tuple>
#include <vector>

#if __has_include(<sys/wait.h>)
#include <fcntl.h>
#include <unistd.h>
#endif

namespace cli {

#if __has_include(<sys/wait.h>)
/// While it lives, a crash ends the program as bad input does: with this one line, and no other.
class crash_guard {
public:
    explicit crash_guard(const std::string& complaint) : line_("momus: " + complaint + '\n') {
        active = this;
        const int nowhere = open("/dev/null", O_WRONLY); // for what the C library says before it aborts
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
        stack_t spare{};
        spare.ss_sp = spare_stack_.data();
        spare.ss_size = spare_stack_.size();
        sigaltstack(&spare, &earlier_stack_);
        struct sigaction action {};
        action.sa_handler = give_up;
        action.sa_flags = SA_ONSTACK;
        for (std::size_t i = 0; i < crashes.size(); ++i)
            sigaction(crashes[i], &action, &earlier_[i]);
    }

    crash_guard(const crash_guard&) = delete;
    crash_guard& operator=(const crash_guard&) = delete;

    ~crash_guard() {
        for (std::size_t i = 0; i < crashes.size(); ++i)
            sigaction(crashes[i], &earlier_[i], nullptr);
        sigaltstack(&earlier_stack_, nullptr);
        dup2(errors_, STDERR_FILENO);
        close(errors_);
        active = nullptr;
    }

private:
    static void give_up(int /*signal*/) {
        std::ignore = write(active->errors_, active->line_.data(), active->line_.size());
        std::_Exit(static_cast<int>(status::bad_input));
    }

    static constexpr std::array crashes{SIGSEGV, SIGBUS, SIGFPE, SIGABRT};
    static inline const crash_guard* volatile active = nullptr;

    std::string line_;
    int errors_ = dup(STDERR_FILENO);
    std::vector<char> spare_stack_ = std::vector<char>(std::size_t{1} << 17U); ///< if the real one overflows
    stack_t earlier_stack_{};
    std::array<struct sigaction, crashes.size()> earlier_{};
};
#else
struct crash_guard {
    explicit crash_guard(const std::string& /*complaint*/) {}
};
#endif

} // namespace cli
