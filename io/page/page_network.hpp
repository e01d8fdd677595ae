#pragma once

// What the page of a run and that of a study share. web/data.js describes the data.

#include <string>
#include <string_view>
#include <vector>

#include "engine/model/network.hpp"
#include "io/export/json.hpp"

namespace loopflow {

/// An array with a value for each element.
template <class Element, class Getter>
Json page_column(const std::vector<Element>& elements, const Getter& value_of) {
  Json column = Json::array();
  for (const Element& element : elements) column.push_back(value_of(element));
  return column;
}

/// The model's names and map. `path` is the file that the page is about.
Json page_network(const Network& network, const std::string& path);

/// A template with the data at its mark.
std::string filled_page(std::string_view page_template, const Json& data);

}  // namespace loopflow
