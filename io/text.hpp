#pragma once

// A model's IDs, titles and comments keep the bytes of its file, as in EPANET, so they may be in any code page.

#include <cstddef>
#include <string>
#include <string_view>

namespace loopflow {

/// The longest ID, in bytes, that EPANET's binary file and toolkit can hold.
constexpr std::size_t max_short_id = 31;

/// An ID as the binary file and the toolkit give it. A longer one than they can hold becomes its first 22 bytes (less
/// a split UTF-8 character), `~`, and 8 hexadecimal digits of the whole ID's 32-bit FNV-1a hash.
std::string short_id(std::string_view id);

/// At most `size` bytes of `text`. UTF-8 is cut between characters.
std::string_view truncated(std::string_view text, std::size_t size);

bool is_utf8(std::string_view text);

/// Whether the bytes above 127 pair up as they do in Chinese text in the GBK code page.
bool looks_like_gbk(std::string_view text);

/// Valid UTF-8, for JSON, HTML, CSV and the terminal. Text that is not UTF-8 already is taken as GBK if it has the
/// shape of Chinese, as Windows-1251 if it has that of Cyrillic, and otherwise as Windows-1252, which includes Latin-1.
std::string to_utf8(std::string_view text);

/// The same guess for a whole file: "UTF-8", "GBK", "CP1251" or "CP1252".
std::string encoding_of(std::string_view text);

}  // namespace loopflow
