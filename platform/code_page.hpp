#pragma once

#include <string>
#include <string_view>

namespace loopflow {

/// That in which this system's older programs save text, such as "CP1250"; empty if there is none.
std::string system_code_page();

bool has_code_page(const char* code_page);

/// `code_page` is a name such as "CP1252" or "GBK". A byte that it lacks becomes U+FFFD.
std::string convert_to_utf8(std::string_view text, const char* code_page);

}  // namespace loopflow
