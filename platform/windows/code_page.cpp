#include "platform/code_page.hpp"

#include <cstdlib>

#include "platform/windows/win32.hpp"

namespace loopflow {
namespace {

constexpr UINT gbk_number = 936;

/// 0 for a name that Windows has no number for.
UINT code_page_number(std::string_view name) {
  constexpr UINT before_iso_8859 = 28590;
  constexpr std::pair<std::string_view, UINT> named[] = {
      {"GBK", gbk_number}, {"GB18030", 54936}, {"KOI8-R", 20866}, {"KOI8-U", 21866}, {"EUC-JP", 20932}};
  for (const auto& [known, number] : named) {
    if (name == known) return number;
  }
  const auto number_after = [&](std::string_view prefix) -> UINT {
    return name.starts_with(prefix) ? std::atoi(std::string(name.substr(prefix.size())).c_str()) : 0;
  };
  return number_after("ISO-8859-") > 0 ? before_iso_8859 + number_after("ISO-8859-") : number_after("CP");
}

}  // namespace

std::string system_code_page() { return GetACP() == gbk_number ? "GBK" : "CP" + std::to_string(GetACP()); }

bool has_code_page(const char* code_page) { return IsValidCodePage(code_page_number(code_page)) != 0; }

std::string convert_to_utf8(std::string_view text, const char* code_page) {
  const UINT number = code_page_number(code_page);
  if (const std::optional<std::wstring> whole = win32::decode(text, number)) return win32::utf8(*whole);
  std::wstring wide;
  while (!text.empty()) {
    const std::size_t size = text.size() > 1 && IsDBCSLeadByteEx(number, text.front()) != 0 ? 2 : 1;
    const std::optional<std::wstring> character = win32::decode(text.substr(0, size), number);
    wide += character.value_or(L"\uFFFD");
    text.remove_prefix(character ? size : 1);
  }
  return win32::utf8(wide);
}

}  // namespace loopflow
