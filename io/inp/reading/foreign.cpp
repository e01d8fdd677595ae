#include "io/inp/reading/foreign.hpp"

#include <algorithm>
#include <initializer_list>

#include "io/inp/text/line.hpp"
#include "io/inp/text/values.hpp"

namespace loopflow::inp {
namespace {

struct Signature {
  std::string_view bytes;
  std::size_t max_offset = 0;
  std::string_view description;
};

constexpr Signature binary_signatures[] = {
    {"\x09<EPANET2>", 4,
     "EPANET's binary project file (.net); open it in EPANET and use File > Export > Network to "
     "save an .inp file"},
    {"\x59\x48\xC3\x1E", 0, "one of EPANET's binary results files; give the model's .inp file"},
    {"PK\x03\x04", 0, "a ZIP archive or an Office document; extract the .inp file, or save the model as plain text"},
    {"\x1F\x8B", 0, "compressed with gzip; unpack it first"},
    {"\xD0\xCF\x11\xE0", 0, "an Office document; save the model as plain text"},
    {"SQLite format 3", 0, "a database; export the model from its program as an EPANET .inp file"},
    {"%PDF-", 0, "a PDF document; give the model's .inp file"},
    {"{\\rtf", 0, "rich text (RTF); save the model as plain text"},
};

/// These could stand in a model's comments, so they count only in a file without sections.
constexpr Signature text_signatures[] = {
    {"<EPANET2>", 32, binary_signatures[0].description},
    {"version https://git-lfs", 0, "a Git LFS pointer; fetch the model with `git lfs pull`"},
    {"<!DOCTYPE html", 64, "a web page; download the raw .inp file"},
    {"<html", 64, "a web page; download the raw .inp file"},
    {"<?xml", 0, "XML; export the model from its program as an EPANET .inp file"},
    {"E P A N E T", 400, "EPANET's report; give the model's .inp file"},
};

std::string match_signature(std::string_view bytes, std::span<const Signature> signatures) {
  for (const Signature& signature : signatures) {
    if (bytes.substr(0, signature.max_offset + signature.bytes.size()).find(signature.bytes) != std::string::npos) {
      return "the file is " + std::string(signature.description);
    }
  }
  return {};
}

bool has_heading(std::span<const Block> blocks, std::initializer_list<std::string_view> names) {
  return std::any_of(blocks.begin(), blocks.end(), [&](const Block& block) {
    return std::any_of(names.begin(), names.end(), [&](std::string_view name) { return has_prefix(block.name, name); });
  });
}

}  // namespace

std::string describe_foreign_format(std::string_view bytes) { return match_signature(bytes, binary_signatures); }

std::string describe_foreign_text(std::string_view text, std::span<const Block> blocks) {
  if (has_heading(blocks, {"[CONDUITS]", "[SUBCATCHMENTS]", "[OUTFALLS]", "[XSECTIONS]", "[RAINGAGES]"}) &&
      !has_heading(blocks, {"[PIPE"})) {
    return "the file is a SWMM drainage model, not an EPANET water network; run it with SWMM";
  }
  if (has_heading(blocks, {"[SPECIES]"}) && !has_heading(blocks, {"[JUNC"})) {
    return "the file is an EPANET-MSX reaction file; give the network's .inp file";
  }
  const auto is_known = [](const Block& block) { return block.section != Section::unknown; };
  if (std::any_of(blocks.begin(), blocks.end(), is_known) || !has_data(text)) return {};
  if (std::string known = match_signature(text, text_signatures); !known.empty()) return known;
  if (text.find('\0') != std::string::npos) return "the file is binary, not text; give the model's .inp file";
  return "the file has none of a model's sections, such as [JUNCTIONS] and [PIPES]; give an EPANET .inp file";
}

}  // namespace loopflow::inp
