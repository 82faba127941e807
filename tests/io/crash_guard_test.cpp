#include <crash_guard.hpp>

#include <support/files.hpp>

#include <sys/wait.h>

TEST_CASE("a crash in a library that reads a file becomes one line and status 2") {
    const support::scratch_directory directory;
    const pid_t child = fork();
    if (child == 0) {
        dup2(open((directory / "errors").c_str(), O_WRONLY | O_CREAT, 0600), STDERR_FILENO);
        const cli::crash_guard guard("run.mat: damaged");
        std::fputs("the library's last words\n", stderr);
        std::abort();
    }
    int outcome = 0;
    REQUIRE(waitpid(child, &outcome, 0) == child);
    CHECK(WIFEXITED(outcome));
    CHECK(WEXITSTATUS(outcome) == 2);
    CHECK(support::contents_of(directory / "errors") == "momus: run.mat: damaged\n");
}
