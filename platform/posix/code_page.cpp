#include "platform/code_page.hpp"

#include <iconv.h>

#include <cstdint>

namespace loopflow {

std::string system_code_page() { return {}; }

bool has_code_page(const char* code_page) {
  iconv_t converter = iconv_open("UTF-8", code_page);
  return reinterpret_cast<std::intptr_t>(converter) != -1 && iconv_close(converter) == 0;
}

std::string convert_to_utf8(std::string_view text, const char* code_page) {
  constexpr std::string_view replacement = "\xEF\xBF\xBD";
  std::string source(text);
  std::string result(replacement.size() * text.size(), '\0');
  char* in = source.data();
  char* out = result.data();
  std::size_t in_left = source.size();
  std::size_t out_left = result.size();
  iconv_t converter = iconv_open("UTF-8", code_page);
  const bool available = reinterpret_cast<std::intptr_t>(converter) != -1;
  while (in_left > 0) {
    if (available) iconv(converter, &in, &in_left, &out, &out_left);
    // Some code pages hold a letter back, in case an accent follows.
    if (available) iconv(converter, nullptr, nullptr, &out, &out_left);
    if (in_left == 0) break;
    const std::string_view stand_in = static_cast<unsigned char>(*in) < 0x80 ? std::string_view(in, 1) : replacement;
    out += stand_in.copy(out, out_left);
    out_left -= stand_in.size();
    ++in;
    --in_left;
  }
  if (available) iconv_close(converter);
  result.resize(result.size() - out_left);
  return result;
}

}  // namespace loopflow
