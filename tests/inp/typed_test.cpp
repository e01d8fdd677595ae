// What people type is read as they mean it, or reported.

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "io/inp/text/line.hpp"
#include "io/inp/text/typed_time.hpp"
#include "io/inp/text/values.hpp"
#include "tests/inp/samples.hpp"

namespace loopflow::testing {
namespace {

struct Slip {
  std::string_view typed;
  /// What it is read as; empty if the line is refused.
  std::string_view read_as;
  std::string_view message;
};

constexpr Slip slips[] = {
    {"[TIMES]|Duration 60h", "[TIMES]|Duration 60", "'60h' is not how EPANET spells a time; read as 60:00"},
    {"[TIMES]|Duration 2 days 12 hours", "[TIMES]|Duration 60", "is read as 60:00, where EPANET reads 12:00"},
    {"[TIMES]|Duration 60: 00", "[TIMES]|Duration 60", "is read as 60:00, where EPANET reads 0:00"},
    {"[TIMES]|Duration 24 48", "[TIMES]|Duration 48",
     "'24' is skipped, as in EPANET; the line is read as 'Duration 48'"},
    {"[TIMES]|Duration 1/2/1900 12:00:00 PM", "[TIMES]|Duration 12", "a spreadsheet has made a date"},
    {"[TIMES]|Duration=60", "[TIMES]|Duration 60", "read as DURATION 60"},
    {"[TIMES]|Report_Timestep 3", "[TIMES]|Report Timestep 3", "read as REPORT TIMESTEP 3"},
    {"[TIMES]|Start ClockTime 下午 3:00", "[TIMES]|Start ClockTime 3 PM", "read as 15:00, where EPANET reads 3:00"},
    {"[TIMES]|Start ClockTime 3:00 \xD6S", "[TIMES]|Start ClockTime 3 PM", "read as 15:00"},
    {"[TIMES]|Start ClockTime 6.30 PM", "[TIMES]|Start ClockTime 18:18", "decimal hours, which is 18:18"},
    {"[CONTROLS]|LINK P6 OPEN AT CLOCKTIME 1800", "[CONTROLS]|LINK P6 OPEN AT CLOCKTIME 0", "write 18:00"},
    {"[CONTROLS]|LINK P6 OPEN AT CLOCKTIME 30", "[CONTROLS]|LINK P6 OPEN AT CLOCKTIME 6", "not a time of day"},
    {"[CONTROLS]|LINK P6 OPEN AT CLOCKTIME 6 p. m. DISABLED", "[CONTROLS]|LINK P6 OPEN AT CLOCKTIME 18 DISABLED",
     "read as 18:00"},
    {"[CONTROLS]|LINK P6 OPEN AT TIME 1 day 2 hours", "[CONTROLS]|LINK P6 OPEN AT TIME 26", "where EPANET reads 24:00"},
    {"[CONTROLS]|LINK P6 OPEN IF NODE T1 ABOVE 3 ft", "[CONTROLS]|LINK P6 OPEN IF NODE T1 ABOVE 3", "'ft' is skipped"},
    {"[CONTROLS]|LINK P6 OPEN IF NODE T1 ABOVE 3 AND NODE T2 BELOW 1", "[CONTROLS]|LINK P6 OPEN IF NODE T1 ABOVE 3",
     "a control has one condition"},
    {"[RULES]|RULE R|IF SYSTEM TIME > 1 day 2 hours|THEN PIPE P9 STATUS IS OPEN",
     "[RULES]|RULE R|IF SYSTEM TIME > 26|THEN PIPE P9 STATUS IS OPEN", "read as 26:00"},
    {"[RULES]|RULE R|IF SYSTEM TIME => 2|THEN PIPE P9 STATUS IS OPEN",
     "[RULES]|RULE R|IF SYSTEM TIME = 2|THEN PIPE P9 STATUS IS OPEN", "'=>' is read as ="},
    {"[RULES]|RULE R|IF SYSTEM TIME = 2|THEN PIPE P9 STATUS NOT OPEN",
     "[RULES]|RULE R|IF SYSTEM TIME = 2|THEN PIPE P9 STATUS IS OPEN", "'NOT' is skipped"},
    {"[OPTIONS]|Units=LPS", "[OPTIONS]|Units LPS", "read as UNITS LPS"},
    {"[OPTIONS]|Units = m3/h", "[OPTIONS]|Units CMH", "read as CMH"},
    {"[OPTIONS]|Units L/s", "[OPTIONS]|Units LPS", "read as LPS"},
    {"[OPTIONS]|Pressure m", "[OPTIONS]|Pressure METERS", "read as METERS"},
    {"[OPTIONS]|Headloss Hazen Williams", "[OPTIONS]|Headloss H-W", "read as H-W"},
    {"[OPTIONS]|Demand_Multiplier=1.5", "[OPTIONS]|Demand Multiplier 1.5", "read as DEMAND MULTIPLIER 1.5"},
    {"[OPTIONS]|Specific Viscosity 2", "[OPTIONS]|Specific Gravity 2", "is read as SPECIFIC GRAVITY"},
    {"[OPTIONS]|Pattern day", "[OPTIONS]|Pattern 1", "are constant; did you mean 'Day'?"},
    {"[STATUS]|P3 0", "[STATUS]", "a pipe has no setting"},
    {"[STATUS]|V3 1 420", "[STATUS]", "'V3 1' is read as a range of IDs, which holds 0"},
    {"[REACTIONS]|BULK V1 -1", "[REACTIONS]", "'V1' has no such coefficient"},
    {"[ROUGHNESS]|P1 90", "[ROUGHNESS]", "[ROUGHNESS] is skipped"},
    {"[STATUS] P3 CLOSED", "[STATUS]", "a heading needs a line of its own"},
    {"[END]|[STATUS]|P3 CLOSED", "[STATUS]", "[STATUS] stands after [END]"},
    {"[PIPES]|Q\tJ2\tJ3\t\t12\t110\t5", "[PIPES]|Q J2 J3 12 110.0 5", "the cell before '12' is empty"},
    {"[PIPES]|Q J2 J3 1 420 150 130", "[PIPES]|Q  J2  J3  1  420  150  130", "'1 420' is read as two values"},
    {"[PIPES]|Q\tJ2\tJ3\t2 420\t12\t0.1", "[PIPES]|Q  J2  J3  2  420  12  0.1", "'2 420' is read as two values"},
    {"[VALVES]|Q J2 J3 6 FCV 1 050", "[VALVES]|Q  J2  J3  6  FCV  1  50", "'1 050' is read as two values"},
    {"[JUNCTIONS]|A 1 420|B 1415|[PIPES]|Q A B 9 9 99", "[JUNCTIONS]|A  1  420|B 1415|[PIPES]|Q A B 9 9 99", "'1 420'"},
    {"[COORDINATES]|J3;1;2", "[COORDINATES]", "a semicolon starts a comment"},
    {"[PIPES]|Q;J2;J3;480;150;130", "", "a semicolon starts a comment"},
    {"[JUNCTIONS]|A; 10; 5", "", "a semicolon starts a comment"},
    {"[OPTIONS]|Demand Multiplier;1.5", "", "a semicolon starts a comment"},
    {"[TIMES]|Duration 1:30 days", "", "is not a time"},
};

using Words = std::vector<std::string>;

std::string joined(const Words& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) text.append(&word == words.data() ? "" : separator).append(word);
  return text;
}

/// Calls `visit(before, words, after, number)` for each line of everything.inp that is not free text.
template <class Visit>
void for_each_data_line(Visit visit) {
  const std::string_view text = everything();
  inp::Line line;
  inp::FieldEdges edges;
  bool is_free_text = false;
  int number = 0;
  for (std::string_view rest = text; !rest.empty();) {
    line.take_from(rest, edges);
    ++number;
    if (line[0].starts_with('['))
      is_free_text = line[0] == "[TITLE]" || line[0] == "[LABELS]" || line[0] == "[BACKDROP]";
    if (line.size() == 0 || line[0].starts_with('[') || is_free_text) continue;
    Words words;
    for (int field = 0; field < line.size(); ++field) words.emplace_back(line[field]);
    visit(std::string(text.substr(0, line.text().data() - text.data())), words, '\n' + std::string(rest), number);
  }
}

bool is_reported(const ReadResult& result, int line) {
  return !result.ok() || std::ranges::count(result.diagnostics, line, &Diagnostic::line) > 0;
}

/// Whether the reading depends on a word: another number or another word in its place changes the model, or is
/// reported.
bool is_heeded(const std::string& before, Words words, std::size_t position, const std::string& after, int line) {
  const ReadResult first = read_inp_text(before + joined(words, "  ") + after);
  if (is_reported(first, line)) return true;
  return std::ranges::any_of(Words{"77.5", "Other"}, [&](const std::string& other) {
    words[position] = other;
    const ReadResult second = read_inp_text(before + joined(words, "  ") + after);
    return is_reported(second, line) || !first_difference(first.network, second.network).empty();
  });
}

}  // namespace

TEST_CASE("each slip is read as stated, and gets one remark") {
  for (const Slip& slip : slips) {
    const ReadResult result = read_inp_text(everything_and(slip.typed), {.rated_power = true});
    INFO(std::string(slip.typed), "\n", messages(result.diagnostics));
    check_holds(messages(result.diagnostics), slip.message);
    CHECK(result.diagnostics.size() == (slip.typed.find("= m3") == std::string_view::npos ? 1 : 2));
    CHECK(result.ok() == !slip.read_as.empty());
    if (!result.ok()) continue;
    CHECK(result.diagnostics.at(0).line > std::ranges::count(everything(), '\n'));
    CHECK(first_difference(result.network, network_of(everything_and(slip.read_as), {.rated_power = true})) == "");
  }
}

TEST_CASE("what is read otherwise than in EPANET is a departure, and --strict reads as EPANET does") {
  const std::string text = everything_and("[TIMES]|Duration 2 days 12 hours");
  CHECK(read_inp_text(text).departures.listed.at(0).kind == "misread_input");
  const ReadResult strict = read_inp_text(text, {.strict = true});
  CHECK(strict.network.times.duration == 12 * seconds_per_hour);
  check_holds(messages(strict.diagnostics), "'2 days' is skipped");
  CHECK(!read_inp_text(everything_and("[OPTIONS]|Units L/s"), {.strict = true}).ok());
}

TEST_CASE("ordinary lines get no remark") {
  for (const std::string_view more :
       {"[TIMES]|Hydraulic Time Step 0:30|Duration = 4|Start Clock Time 6.5|Hydraulic_Timestep 0:30",
        "[CONTROLS]|Pump PU2 Open IF Tank T1 below 3|Valve V1 45 AT CLOCKTIME 6.25", "[OPTIONS]|Quality None mg/L",
        "[MIXING]|T2 MIXED 0.3", "[REACTIONS]|GLOBAL BULK -0.5|BULK 1 100 -1", "[PATTERNS]|a=b 1|[OPTIONS]|Pattern a=b",
        "[PIPES]|Q J2 J3 12 150 130|U J2 J3 10 150 130 0|W J2 J3 25 100 120 2.5 Open",
        "[PIPES]|Q\t\tJ2\t\tJ3\t\t9\t\t9\t\t99", "[PIPES]|Q\tJ2\tJ3\t9\t9\t99\t\tOpen",
        "[RULES]|RULE R|IF SYSTEM TIME = 2|THEN PUMP PU1 SETTING = 1|DISABLED;now"}) {
    CHECK(messages(read_inp_text(everything_and(more)).diagnostics) == "");
  }
}

TEST_CASE("times are read as people type them") {
  const std::pair<std::string_view, double> times[] = {{"60h", 60},
                                                       {"1h30", 1.5},
                                                       {"1 h 30 min", 1.5},
                                                       {"18h00", 18},
                                                       {"90s", 0.025},
                                                       {"1 week", 168},
                                                       {"2d 6:30", 54.5},
                                                       {"2 days, 3 hrs.", 51},
                                                       {"6 : 30", 6.5},
                                                       {"6 p.m.", 18},
                                                       {"12 a. m.", 0},
                                                       {"3:00 ÖS", 15},
                                                       {"3:00 ÖÖ", 3},
                                                       {"3:00 μ.μ.", 15},
                                                       {"3:00 \xEC\xEC", 15},
                                                       {"下午3:00", 15},
                                                       {"上午 12:00", 0},
                                                       {"\xCF\xC2\xCE\xE7 3:00", 15},
                                                       {"\xA4\x55\xA4\xC8 3:00", 15},
                                                       {"午後 0:30", 12.5},
                                                       {"\x8C\xDF\x8C\xE3 3", 15},
                                                       {"오후 3:00", 15},
                                                       {"\xBF\xC0\xC8\xC4 3:00", 15},
                                                       {"3:00 م", 15},
                                                       {"3:00 \xD5", 3},
                                                       {"3:00 CH", 15}};
  for (const auto& time : times) {
    CAPTURE(std::string(time.first));
    CHECK(inp::parse_typed_time(time.first).value_or(-1) == doctest::Approx(time.second));
  }
  for (const std::string_view text :
       {"", "h", "24 48", "2 hours 1 day", "1 h 30", "-6 pm", "14 am", "am 3 pm", "3 months"})
    CHECK_MESSAGE(!inp::parse_typed_time(text), std::string(text));
}

TEST_CASE("no token that is added, split off or emptied is dropped in silence") {
  std::mt19937 random(17);
  int edits = 0;
  for_each_data_line([&](const std::string& before, const Words& words, const std::string& after, int line) {
    for (std::size_t position = 0; position <= words.size(); ++position, ++edits) {
      Words added = words;
      added.insert(added.begin() + static_cast<std::ptrdiff_t>(position),
                   random() % 2 == 0 ? std::to_string(2 + random() % 7) : "stray");
      CHECK_MESSAGE(is_heeded(before, added, position, after, line), "added: ", joined(added, " "));
      if (position == words.size()) continue;

      if (const std::string& word = words[position]; word.size() > 1) {
        const std::size_t cut = 1 + random() % (word.size() - 1);
        added[position] = word.substr(0, cut);
        added[position + 1] = word.substr(cut);
        CHECK_MESSAGE(
            (is_heeded(before, added, position, after, line) && is_heeded(before, added, position + 1, after, line)),
            "split: ", joined(added, " "));
      }

      // An empty cell drops no token itself, but it must not move a number to another column unnoticed.
      if (position == 0 || position + 1 == words.size()) continue;
      Words emptied = words;
      emptied[position].clear();
      const ReadResult result = read_inp_text((before + joined(emptied, "\t")).append(after));
      // A range without one of its ends is a line about the other.
      const bool is_range = words[0] == "WALL" || before.substr(before.rfind('[')).starts_with("[QUALITY]");
      const bool has_column = !is_range && inp::parse_number(words[position]) && inp::parse_number(words[position + 1]);
      CHECK_MESSAGE((is_reported(result, line) || !has_column), "emptied: ", joined(emptied, "|"));
      emptied.erase(emptied.begin() + static_cast<std::ptrdiff_t>(position));
      CHECK_MESSAGE(is_heeded(before, emptied, position, after, line), "left out: ", joined(emptied, " "));
    }
  });
  CHECK(edits > 600);
}

TEST_CASE("a skipped heading comes before the errors that it brings") {
  for (const std::string_view heading : {"[JUN2TIONS]", "[KNOTEN]", "[TITLE]|JUNCTIONS]"}) {
    const ReadResult result = read_inp_text(lines(fmt::format("[PIPES]|P A B 9 9 99|[COSTS]|X 1|{}|A 1|B 1", heading)));
    INFO(messages(result.diagnostics));
    REQUIRE(result.diagnostics.size() == 3);
    CHECK(result.diagnostics[0].line >= 5);
    CHECK(result.diagnostics[1].code == 203);
  }
}

}  // namespace loopflow::testing
