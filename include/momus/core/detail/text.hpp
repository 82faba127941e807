#pragma once

#include <momus/core/detail/windows_macros.hpp>

#include <locale>
#include <sstream>
#include <string>

namespace momus::detail {

/// A string stream that ignores the host's locale. Its members stay out of line, or each of the hundreds of
/// messages would compile a copy of them.
class text_stream {
public:
    [[gnu::noinline]] text_stream() { out_.imbue(std::locale::classic()); }
    [[gnu::noinline]] ~text_stream() = default;

    std::ostream& out() { return out_; }
    [[gnu::noinline]] [[nodiscard]] std::string str() const { return out_.str(); }

private:
    std::ostringstream out_;
};

/// Joins its arguments as a stream would.
template <class... Parts>
std::string text(const Parts&... parts) {
    text_stream stream;
    (stream.out() << ... << parts);
    return stream.str();
}

} // namespace momus::detail
