#include <momus/io/detail/number_text.hpp>

#include <doctest/doctest.h>

#include <limits>

TEST_CASE("numbers are read as C, Fortran and a decimal comma spell them") {
    using momus::detail::parse_real;
    for (const char* word :
         {"0.0015", "+1.5e-3", "1.5D-03", "1.5q-3", "1.5-3", ".15-002", "15.-4", "0,0015", "1,5E-3"})
        CHECK_MESSAGE(parse_real(word) == 0.0015, std::string(word));
    for (const char* word : {"", "+", "+-1", "1-3", "1.5e", "1.2.3", "1,234.5", "0x10", "1.5 ", "*****"})
        CHECK_MESSAGE(!parse_real(word), std::string(word));
    CHECK(parse_real("1e-999") == 0.0);
    CHECK(parse_real("-1D+999") == -std::numeric_limits<double>::infinity());
    CHECK(parse_real(std::string(400, '9') + "e-1") == std::numeric_limits<double>::infinity());
    CHECK(!momus::detail::parse_integer("99999999999999999999"));
}

TEST_CASE("significant digits run from the first that is not zero") {
    using momus::detail::significant_digits;
    CHECK(significant_digits("-0.001250") == 4);
    CHECK(significant_digits("1.2500E+10") == 5);
    CHECK(significant_digits("0.000e+12") == 0);
}

TEST_CASE("strtod stands in for from_chars where that takes no reals") {
    using momus::detail::parse_with_strtod;
    CHECK(parse_with_strtod("-0.1") == -0.1);
    CHECK(parse_with_strtod("12.50E+2") == 1250.0);
    CHECK(parse_with_strtod(".5e-1") == 0.05);
    CHECK(parse_with_strtod("7.") == 7.0);
    CHECK(parse_with_strtod("1e-99999999999999999999") == 0.0);
    for (const char* word : {"1e999", "inf", "Infinity"})
        CHECK(parse_with_strtod(word) == std::numeric_limits<double>::infinity());
    for (const char* word :
         {"", "-", ".", "+1", " 1", "1 ", "1e", "1e+", "1e+-2", "1.2.3", "0x10", "1,5", "in"})
        CHECK_MESSAGE(!parse_with_strtod(word), std::string(word));
}
