#pragma once

// Checks and conversions between the C interface's arguments and the model's values.

#include <algorithm>
#include <cmath>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/editing/network_editor.hpp"
#include "engine/model/error_codes.hpp"
#include "epanet2_enums.h"
#include "io/text.hpp"

namespace loopflow::toolkit {

/// A null string counts as empty.
inline std::string_view text_of(const char* text) { return text == nullptr ? "" : text; }
inline std::string path_of(const char* path) { return std::string(text_of(path)); }

/// Text that will stand on one line of an .inp file.
inline std::string line_of(const char* text, std::size_t longest) {
  std::string line(truncated(text_of(text), longest));
  std::replace_if(
      line.begin(), line.end(), [](char byte) { return byte == '\n' || byte == '\r'; }, ' ');
  return line;
}

template <class Value>
Value& output(Value* pointer) {
  require(pointer != nullptr, errc::bad_parameter);
  return *pointer;
}

inline void output_text(char* buffer, std::string_view text) { buffer[text.copy(&output(buffer), text.size())] = '\0'; }

/// For a buffer whose size is given.
inline void output_text(char* buffer, int size, std::string_view text) {
  require(size > 0, errc::bad_parameter);
  output_text(buffer, truncated(text, size - 1));
}

/// Sets the outputs that are not null to 0, which is what they hold after an error.
template <class... Values>
void clear_outputs(Values*... pointers) {
  ((pointers != nullptr ? void(*pointers = 0) : void()), ...);
}

template <class... Numbers>
void require_finite(int code, Numbers... numbers) {
  require((std::isfinite(numbers) && ...), code);
}

/// A copy of an array that must not be empty.
inline std::vector<double> finite_numbers(const double* numbers, int count) {
  require(count > 0, errc::bad_number);
  std::for_each_n(numbers, count, [](double number) { require_finite(errc::bad_number, number); });
  return {numbers, numbers + count};
}

template <class Value>
std::span<Value> array_of(Value* values, std::int64_t count) {
  require(count >= 0 && (values != nullptr || count == 0), errc::bad_parameter);
  return {values, static_cast<std::size_t>(count)};
}

/// The nearest whole number; one that no index or code has, if it is out of range.
inline int rounded(double value) {
  constexpr double largest = 2e9;
  return std::abs(value) <= largest ? static_cast<int>(std::lround(value)) : -1;
}

/// The enumerator with this value, from 0 to `last`.
template <class Enum>
Enum enumerator(int value, Enum last, int code = errc::bad_parameter) {
  require(value >= 0 && value <= static_cast<int>(last), code);
  return static_cast<Enum>(value);
}

/// An enumerator's value, for a getter.
template <class Enum>
constexpr double number_of(Enum value) {
  return static_cast<int>(value);
}

inline Dependents dependents_of(int action) { return enumerator(action, Dependents::refuse); }

inline bool flag_of(int value, int code) {
  require(value == EN_FALSE || value == EN_TRUE, code);
  return value == EN_TRUE;
}

/// The item with a toolkit index.
template <class List>
auto& item_at(List& items, int index, int code) {
  require(index >= 1 && index <= std::ssize(items), code);
  return items[index - 1];
}

template <class Item>
void erase_at(std::vector<Item>& items, int index, int code) {
  item_at(items, index, code);
  items.erase(items.begin() + (index - 1));
}

/// The position for a toolkit index that may be 0.
template <class Item>
Index optional_position(const std::vector<Item>& items, int index, int code) {
  require(index >= 0 && index <= std::ssize(items), code);
  return index - 1;
}

/// Finds an element by its ID, or by the short form in which the toolkit gave out a long one.
template <class Element>
Index find_id(const std::vector<Element>& elements, const IdIndex& ids, const char* text) {
  constexpr std::size_t hash_length = 9;  // with its tilde
  const std::string_view id = text_of(text);
  const Index position = ids.find(elements, id);
  if (position != no_index || id.size() <= hash_length || id[id.size() - hash_length] != '~') return position;
  const auto found = std::find_if(elements.begin(), elements.end(), [&](const Element& element) {
    return element.id.size() > max_short_id && short_id(element.id) == id;
  });
  return found == elements.end() ? no_index : static_cast<Index>(found - elements.begin());
}

/// As `find_id`, where an empty ID means none and an unknown one is an error.
template <class Element>
Index optional_id(const std::vector<Element>& elements, const IdIndex& ids, const char* id, int code) {
  const Index position = find_id(elements, ids, id);
  require(position != no_index || text_of(id).empty(), code);
  return position;
}

/// Gives out the index of a search's result. Programs probe for IDs, so a miss does not pay for an exception.
inline int found_index(int index, int* found, int code) {
  output(found) = index;
  return index == 0 ? code : 0;
}

}  // namespace loopflow::toolkit
