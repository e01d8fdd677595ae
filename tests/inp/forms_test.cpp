// Files as people save them give the network of a clean file.

#include <doctest/doctest.h>

#include <algorithm>

#include "io/inp/text/values.hpp"
#include "io/text.hpp"
#include "tests/inp/samples.hpp"
#include "tests/support/paths.hpp"

namespace loopflow::testing {
namespace {

const std::string no_break_space = "\xC2\xA0";

void check_reads_as(const std::string& text, const std::string& clean) {
  const ReadResult result = read_inp_text(text);
  CHECK(messages(result.diagnostics) == "");
  CHECK(first_difference(result.network, network_of(clean)) == "");
}

/// The model without the lines that are kept as they are written.
std::string data_only() {
  const std::string& text = everything();
  const std::size_t start = text.find("[JUNCTIONS]");
  return replaced(text.substr(start, text.find("[LABELS]") - start), ";ID  Elevation  Demand  Pattern\n", "");
}

std::string as_units(std::u32string_view units, std::size_t bytes, bool big_endian) {
  std::string text;
  for (const char32_t unit : units) {
    for (std::size_t i = 0; i < bytes; ++i) text += static_cast<char>(unit >> 8 * (big_endian ? bytes - 1 - i : i));
  }
  return text;
}

std::vector<std::string> sections_of(const std::string& text) {
  std::vector<std::string> sections;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find("\n[", at), text.size() - 1) + 1;
    sections.push_back(text.substr(at, end - at));
    at = end;
  }
  return sections;
}

}  // namespace

TEST_CASE("a byte-order mark does not hide the first heading") {
  check_reads_as("\xEF\xBB\xBF" + everything(), everything());
  check_reads_as("\xEF\xBB\xBF" + data_only(), data_only());
  CHECK_FALSE(read_inp_text("\xEF\xBB\xBF" + data_only(), {.strict = true}).ok());
}

TEST_CASE("UTF-16 and UTF-32 in either byte order, with or without a mark, become UTF-8") {
  const std::string ascii = replaced(everything(), "\n", "\r\n") + "[TAGS]\r\nNODE J1 ";
  const std::u32string start(ascii.begin(), ascii.end());
  const std::u32string pair{0xD83D, 0xDCA7};
  for (const std::size_t bytes : {2, 4}) {
    for (const bool big_endian : {false, true}) {
      for (const std::u32string mark : {U"", U"\uFEFF"}) {
        const std::string file =
            as_units(mark + start + U"é水" + (bytes == 2 ? pair : U"\U0001F4A7"), bytes, big_endian);
        check_reads_as(file, everything_and("[TAGS]|NODE J1 é水\U0001F4A7"));
        check_holds(messages(read_inp_text(file, {.strict = true}).diagnostics), "save the file as UTF-8");
      }
    }
  }
}

TEST_CASE("IDs in any script and code page keep their bytes") {
  struct Spelling {
    std::string_view bytes;
    std::string_view utf8;
  };
  const Spelling spellings[] = {
      {"Città", "Città"},
      {"水厂", "水厂"},
      {"بئر", "بئر"},
      {"Ch\xE2teau", "Château"},         // Latin-1
      {"\x8Cuvre\x80", "Œuvre€"},        // Windows-1252
      {"\xD3\xE7\xE5\xEB", "Узел"},      // Windows-1251
      {"\xCB\xAE\xB3\xA7", "水厂"},      // GBK
      {"\x82\xA0\x82\xA2\x82\xA0", ""},  // Shift JIS, in which 0xA0 is no space
  };
  for (const Spelling& spelling : spellings) {
    CAPTURE(std::string(spelling.utf8));
    const ReadResult result = read_inp_text(replaced(everything(), "J3", spelling.bytes));
    CHECK(messages(result.diagnostics) == "");
    CHECK(result.network.nodes[2].id == std::string(spelling.bytes));
    if (!spelling.utf8.empty()) CHECK(to_utf8(spelling.bytes) == std::string(spelling.utf8));
  }
}

TEST_CASE("one Latin-1 byte in a UTF-8 file does not break its IDs") {
  CHECK(network_of(replaced(everything(), "J3", "Città") + ";caf\xE9\n").nodes[2].id == "Città");
}

TEST_CASE("a path may be in any script") {
  const ScratchFolder folder;
  const ReadResult result = read_inp(folder.write("réseau 管网 (2).INP", everything()));
  CHECK(first_difference(result.network, network_of(everything())) == "");
}

TEST_CASE("any line ending, also in line numbers") {
  for (const std::string_view ending : {"\r\n", "\r", "\r\r\n"}) {
    check_reads_as(replaced(everything(), "\n", ending), everything());
    const ReadResult faulty = read_inp_text(replaced(lines("[JUNCTIONS]||J1 0|J2 x"), "\n", ending));
    CHECK(faulty.diagnostics.at(0).line == 4);
  }
  check_reads_as(replaced(replaced(everything(), "0\n", "0\r\n"), "5\n", "5\r"), everything());
}

TEST_CASE("the end of a file needs no [END] or line ending, and may be a Ctrl-Z") {
  const std::string unended = everything() + "[TIMES]\nDURATION 7";
  for (const std::string_view end : {"", "\x1A", "\r\n\x1A", "\n[END]", "\n[END]\x1A", "\n[END]\nDURATION x"}) {
    check_reads_as(unended + std::string(end), unended + "\n[END]\n");
  }
  check_reads_as(unended + std::string(100, '\0'), unended);
}

TEST_CASE("no-break spaces serve as blanks") {
  for (const std::string& space : {no_break_space, std::string("\xA0"), std::string("\u3000")}) {
    check_reads_as(replaced(data_only(), " ", space), data_only());
    check_reads_as(replaced(data_only(), "  ", " " + space), data_only());
    check_reads_as(replaced(data_only(), "\n[", "\n" + space + "["), data_only());
    check_reads_as(replaced(data_only(), "UNITS GPM", "UNITS" + space + "GPM"), data_only());
  }
}

TEST_CASE("a no-break space inside an ID is part of it") {
  const std::string id = "High" + no_break_space + "Street";
  CHECK(network_of(replaced(everything(), "J3", id)).nodes[2].id == id);
}

TEST_CASE("IDs that differ only by a no-break space stay apart, as in EPANET") {
  CHECK(network_of(replaced(everything(), "J3", "J2" + no_break_space)).nodes[2].id == "J2" + no_break_space);
}

TEST_CASE("a stray Latin-1 byte does not hide UTF-8's odd spaces") {
  check_reads_as(replaced(data_only(), "  ", " \u2009") + ";caf\xE9\n", data_only());
}

TEST_CASE("a no-break space between thousands is refused, and does not shift the line's values") {
  for (const std::string& space : {no_break_space, std::string("\xA0"), std::string("\u202F")}) {
    const ReadResult result = read_inp_text(replaced(everything(), "1500  4   100", "1" + space + "500  4   100"));
    CHECK_FALSE(result.ok());
    check_holds(messages(result.diagnostics), "write thousands without a separator");
  }
}

TEST_CASE("headings and keywords in any letter case, with tabs or indents") {
  std::string upper = data_only();
  std::transform(upper.begin(), upper.end(), upper.begin(), inp::upper_case);
  std::string lower = upper;
  for (char& letter : lower) letter = static_cast<char>(std::tolower(letter));
  CHECK(first_difference(network_of(replaced(replaced(data_only(), "\n", "\n\t "), "  ", "\t")),
                         network_of(data_only())) == "");
  // IDs differ in case, so the values are compared where they hold none.
  const Network small = network_of(lower);
  Network mixed = network_of(upper);
  CHECK(small.links.size() == mixed.links.size());
  mixed.controls = small.controls;
  mixed.hydraulics = small.hydraulics;
  mixed.times = small.times;
  mixed.report = small.report;
  mixed.energy = small.energy;
  CHECK(first_difference(mixed, network_of(upper)) == "");
}

TEST_CASE("IDs may be quoted, and then hold blanks") {
  check_reads_as(replaced(data_only(), "J3", "\"J3\""), data_only());
  const Network network = network_of(
      replaced(replaced(replaced(everything(), "J3", "\"High Street\""), "Day", "\"a day\""), "Lift", "\"a b\""));
  CHECK(network.nodes[2].id == "High Street");
  CHECK(network.patterns[network.hydraulics.default_pattern].id == "a day");
  CHECK(network.curves[0].id == "a b");
}

TEST_CASE("text above the first section is passed over") {
  check_reads_as(lines("Exported 3 May|see [PIPES] below|J99 1 2|") + everything(), everything());
}

TEST_CASE("sections may be repeated or in any order") {
  check_reads_as(replaced(replaced(everything(), "J4   8", "[JUNCTIONS]\nJ4   8"), "P4  ", "[PIPES]\nP4"),
                 everything());
  std::vector<std::string> sections = sections_of(everything());
  // The order of reservoirs and tanks, and of pipes, pumps and valves, gives their indices.
  std::reverse(sections.begin() + 2, sections.begin() + 4);
  std::reverse(sections.begin() + 4, sections.begin() + 7);
  std::string backwards;
  for (const std::string& section : sections) backwards.insert(0, section);
  check_reads_as(backwards, everything());
  check_holds(messages(read_inp_text(backwards, {.strict = true}).diagnostics), "is defined only further down");
}

TEST_CASE("a comment may have any length") {
  const std::string comment(100'000, 'x');
  CHECK(network_of(replaced(everything(), "suction", comment)).nodes[0].notes->comment == comment);
}

TEST_CASE("a pattern line is read whole, with a warning, but --strict cuts it as EPANET does") {
  std::string text = everything() + "[PATTERNS]\nLong";
  for (int factor = 1; factor <= 168; ++factor) text += " " + std::to_string(factor);
  const ReadResult whole = read_inp_text(text);
  CHECK(whole.network.patterns.back().factors.size() == 168);
  CHECK(whole.network.patterns.back().factors.back() == 168);
  check_holds(messages(whole.diagnostics), "EPANET silently drops all but the first 40");
  CHECK(network_of(text, {.strict = true}).patterns.back().factors.size() == 39);
  for (int factor = 169; factor <= 8760; ++factor) text += " " + std::to_string(factor);
  CHECK(network_of(text).patterns.back().factors.size() == 8760);
}

TEST_CASE("an ID over 31 bytes is kept whole, and has a short form") {
  const std::string id = "Junction_of_High_Street_and_Mill_Lane";
  const std::string text = replaced(everything(), "J3", id);
  const ReadResult result = read_inp_text(text);
  CHECK(result.network.nodes[2].id == id);
  check_holds(messages(result.diagnostics),
              "the binary file and the toolkit call it 'Junction_of_High_Stree~03a2b6ae'");
  CHECK(read_inp_text(text, {.strict = true}).diagnostics.at(0).code == 252);
  CHECK(short_id(id.substr(0, 31)) == id.substr(0, 31));
  CHECK(short_id(id + "2") != short_id(id));
  CHECK(short_id("水水水水水水水水水水水").starts_with("水水水水水水水~"));
}

TEST_CASE("two long IDs with the same short form are named") {
  const std::string text = replaced(replaced(everything(), "J3", "Junction_of_High_Street_and_7980561"), "J4",
                                    "Junction_of_High_Street_and_2371108");
  check_holds(messages(read_inp_text(text).diagnostics),
              "'Junction_of_High_Street_and_2371108' has the same short form as 'Junction_of_High_Street_and_7980561'");
}

TEST_CASE("other programs' sections and options are skipped, with a warning that names them") {
  const std::pair<std::string_view, std::string_view> additions[] = {
      {"[PIPE_COSTS]|P1 12", "[PIPE_COSTS]"},   {"[VSD_PUMPS]|PU1 J2 40", "[VSD_PUMPS]"},
      {"[OPTIONS]|SOLVER fast", "SOLVER fast"}, {"[TIMES]|TIMEZONE 2", "TIMEZONE 2"},
      {"[REPORT]|GRAPHS YES", "GRAPHS YES"},
  };
  for (const auto& [addition, name] : additions) {
    const ReadResult result = read_inp_text(everything_and(addition));
    CHECK(result.ok());
    check_holds(result.diagnostics.at(0).cause, name);
    CHECK(first_difference(result.network, network_of(everything())) == "");
    CHECK_FALSE(read_inp_text(everything_and(addition), {.strict = true}).ok());
  }
}

}  // namespace loopflow::testing
