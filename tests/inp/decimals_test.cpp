#include "io/decimals.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <string>

namespace loopflow::testing {

TEST_CASE("the stand-in for from_chars reads what it reads") {
  for (const std::string text : {"0",
                                 "-0.0",
                                 "12.5x",
                                 ".5",
                                 "5.",
                                 "-.25e+2",
                                 "1e",
                                 "1e-",
                                 "1E400",
                                 "1e-400",
                                 "0e999999999999",
                                 "0.1234567890123456789012345",
                                 "0x10",
                                 "1,5",
                                 "inf",
                                 "-Infinity",
                                 "nan",
                                 "no",
                                 "+1",
                                 ".",
                                 "-",
                                 "",
                                 " 1"}) {
    CAPTURE(text);
    double wanted = 7;
    double found = 7;
    const std::from_chars_result standard = read_double(text, wanted);
    const std::from_chars_result own = read_double_with_strtod(text, found);
    CHECK(own.ptr - text.data() == standard.ptr - text.data());
    CHECK((own.ec == standard.ec));
    CHECK((found == wanted || (std::isnan(found) && std::isnan(wanted))));
  }
}

}  // namespace loopflow::testing
