#pragma once

// A model's IDs, titles and comments keep the bytes of its file, as in EPANET, so they may be in any code page.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "engine/model/text_encoding.hpp"

namespace loopflow {

/// The longest ID, in bytes, that EPANET's binary file and toolkit can hold.
constexpr std::size_t max_short_id = 31;

/// An ID as the binary file and the toolkit give it. A longer one than they can hold becomes its first 22 bytes (less
/// a split UTF-8 character), `~`, and 8 hexadecimal digits of the whole ID's 32-bit FNV-1a hash.
std::string short_id(std::string_view id);

/// At most `size` bytes of `text`. UTF-8 is cut between characters.
std::string_view truncated(std::string_view text, std::size_t size);

/// Of a byte, in whatever type.
constexpr bool is_ascii_letter(unsigned byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

bool is_utf8(std::string_view text);

/// The same without a last character that is cut short, as EPANET cuts titles. Nothing if it is not UTF-8.
std::optional<std::string_view> whole_utf8(std::string_view text);

/// Whether the bytes above 127 pair up as they do in Chinese text in the GBK code page.
bool looks_like_gbk(std::string_view text);

/// Whether most of the bytes above 127 stand in words of their own, as in Cyrillic or Greek, and not among Latin
/// letters.
bool looks_like_other_alphabet(std::string_view text);

/// Valid UTF-8, for JSON, HTML, CSV and the terminal. Where `encoding` names no code page, as for a path, text that is
/// not UTF-8 gets one by its shape.
std::string to_utf8(std::string_view text, const TextEncoding& encoding = {});

}  // namespace loopflow
