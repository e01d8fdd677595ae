#include "io/lists/name_finder.hpp"

#include <fmt/core.h>

#include <utility>

#include "engine/model/error_codes.hpp"
#include "io/inp/text/spelling.hpp"
#include "io/results/words.hpp"
#include "io/text.hpp"

namespace loopflow {

std::string did_you_mean(std::string_view suggestion) {
  return suggestion.empty() ? std::string() : fmt::format("; did you mean {}?", to_utf8(suggestion));
}

Index NameFinder::count() const {
  if (kind_ == ElementKind::pattern) return static_cast<Index>(network_->patterns.size());
  return kind_ == ElementKind::node ? network_->node_count() : network_->link_count();
}

const std::string& NameFinder::id(Index element) const {
  if (kind_ == ElementKind::pattern) return network_->patterns[element].id;
  return kind_ == ElementKind::node ? network_->nodes[element].id : network_->links[element].id;
}

std::string_view NameFinder::tag_of(Index element) const {
  const Boxed<Notes>& notes =
      kind_ == ElementKind::node ? network_->nodes[element].notes : network_->links[element].notes;
  return notes ? std::string_view(notes->tag) : std::string_view();
}

std::string NameFinder::utf8(std::string_view text) const { return to_utf8(text, network_->encoding); }

Index NameFinder::find_exactly(std::string_view name) const {
  if (kind_ == ElementKind::pattern) return network_->find_pattern(name);
  return kind_ == ElementKind::node ? network_->find_node(name) : network_->find_link(name);
}

Index NameFinder::find(std::string_view name) {
  if (const Index element = find_exactly(name); element != no_index) return element;
  if (name.starts_with('\'')) name.remove_prefix(1);
  if (const Index element = find_exactly(name); element != no_index) return element;
  if (!std::exchange(has_recoded_, true)) {
    for (Index element = 0; element < count(); ++element) {
      if (std::string recoded = utf8(id(element)); recoded != id(element))
        recoded_.emplace(std::move(recoded), element);
    }
  }
  if (!is_utf8(name)) return find_exactly(to_utf8(name));
  const auto found = recoded_.find(name);
  return found == recoded_.end() ? no_index : found->second;
}

std::string_view NameFinder::near_miss(std::string_view name) const {
  inp::NearMiss miss(name);
  for (Index element = 0; element < count(); ++element) {
    // A spreadsheet drops the zeros before a number.
    const std::string& candidate = id(element);
    if (candidate.ends_with(name) && candidate.find_first_not_of('0') == candidate.size() - name.size())
      return candidate;
    miss.offer(candidate);
  }
  return miss.best();
}

std::string NameFinder::complaint(std::string_view name) const {
  const std::string_view noun = kind_ == ElementKind::pattern ? "pattern"
                                : kind_ == ElementKind::node  ? "node"
                                                              : "link";
  if (name.empty()) return fmt::format("the ID of a {} is missing", noun);
  return fmt::format("the model has no {} {}{}", noun, is_utf8(name) ? std::string(name) : utf8(name),
                     did_you_mean(utf8(near_miss(name))));
}

Index NameFinder::find_in(const CsvList& list, std::size_t column) {
  Index element = find(list.cell(column));
  if (element == no_index) element = find(list.utf8(list.cell(column), *network_));
  if (element != no_index) return element;
  const int code = kind_ == ElementKind::pattern ? errc::undefined_pattern
                   : kind_ == ElementKind::node  ? errc::undefined_node
                                                 : errc::undefined_link;
  list.fail(code, complaint(list.cell(column)));
}

std::vector<Index> NameFinder::tagged(std::string_view tag) const {
  std::vector<Index> elements;
  const std::string wanted = to_utf8(tag);
  for (Index element = 0; element < count(); ++element) {
    if (!tag_of(element).empty() && same_letters(utf8(tag_of(element)), wanted)) elements.push_back(element);
  }
  return elements;
}

std::string NameFinder::tag_complaint(std::string_view tag, std::string_view noun) const {
  inp::NearMiss miss(tag);
  for (Index element = 0; element < count(); ++element) {
    if (!tag_of(element).empty() && !same_letters(tag_of(element), tag)) miss.offer(tag_of(element));
  }
  return fmt::format("no {} has the tag {}{}", noun, to_utf8(tag), did_you_mean(utf8(miss.best())));
}

}  // namespace loopflow
