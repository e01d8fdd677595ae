#pragma once

// Which code page a file is in. It is decided once, from all of the file, since a short ID fits many.

#include <optional>
#include <string>
#include <string_view>

#include "engine/model/text_encoding.hpp"

namespace loopflow {

/// Whether this build has uchardet. Without it a guess is the system's own, GBK, Windows-1251 or Windows-1252.
bool detects_code_pages();

TextEncoding guess_encoding(std::string_view text);

/// For a name that a user gives, such as utf-8, windows-1251, 932 or latin1. Nothing if the system lacks it, or if
/// ASCII is not the same in it.
std::optional<TextEncoding> encoding_named(std::string_view name);

/// For a summary: "CP1251, guessed; --encoding names another". Empty for plain UTF-8.
std::string encoding_label(const TextEncoding& encoding);

}  // namespace loopflow
