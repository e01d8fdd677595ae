#include <clocale>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <tuple>
#include <vector>

#include "tests/toolkit/client.hpp"

using namespace loopflow::testing;

namespace {

std::string progress_messages;

void note_progress(char* message) { progress_messages += message; }

void collect_line(void* lines, void* /*handle*/, const char* line) {
  static_cast<std::vector<std::string>*>(lines)->emplace_back(line);
}

/// While it lasts, the process's C locale has a decimal comma. Few machines have such a locale, so it is compiled here.
class DecimalComma {
 public:
  DecimalComma() {
#ifdef _WIN32
    std::setlocale(LC_NUMERIC, "German");
#else
    const std::string characters =
        folder_.write("characters", "<code_set_name> X\nCHARMAP\n<U002C> \\x2c\nEND CHARMAP\n");
    const std::string numbers =
        folder_.write("numbers", "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n");
    const std::string command =
        "localedef --quiet -c -f '" + characters + "' -i '" + numbers + "' '" + folder_.path("comma") + "'";
    // It complains of the missing categories, and writes this one all the same.
    std::ignore = std::system(command.c_str());
    setenv("LOCPATH", folder_.path().c_str(), 1);
    std::setlocale(LC_NUMERIC, "comma");
    unsetenv("LOCPATH");
#endif
  }
  ~DecimalComma() { std::setlocale(LC_NUMERIC, "C"); }

 private:
  ScratchFolder folder_;
};

}  // namespace

TOOLKIT_TEST("titles, comments and tags are saved with the model") {
  Api api(village_model());
  CHECK(TEXT(getcomment, EN_NODE, junction2) == "market");
  CHECK(TEXT(gettag, EN_LINK, main1) == "trunk");
  OK(settitle, "First", "Second", std::string(100, 'x').c_str());
  OK(setcomment, EN_LINK, main2, "old\niron");
  OK(settag, EN_NODE, tower, "storage");
  CHECK(CODE(settag, EN_CURVE, 1, "none") == 251);
  const std::string saved = api.folder.path("saved.inp");
  OK(saveinpfile, saved.c_str());
  CHECK(CODE(saveinpfile, api.report_path.c_str()) == 301);
  OK(close);

  OK(open, saved.c_str(), api.report_path.c_str(), "");
  char first[80];
  char second[80];
  CHECK(TEXT(gettitle, first, second) == std::string(79, 'x'));
  CHECK(std::string(first) + second == "FirstSecond");
  CHECK(TEXT(getcomment, EN_LINK, main2) == "old iron");
  CHECK(TEXT(gettag, EN_NODE, tower) == "storage");
  CHECK(INTEGER(getcount, EN_TANKCOUNT) == 2);
}

TOOLKIT_TEST("a model with errors opens only on request, and the report tells why") {
  Api api;
  const std::string input = api.folder.write("bad.inp", village_model() + "[PIPES]\nP9 J1 NOWHERE 1 1 1\n");
  CHECK(CODE(open, api.folder.path("absent.inp").c_str(), api.report_path.c_str(), "") == 302);
  CHECK(CODE(open, input.c_str(), api.folder.path("./bad.inp").c_str(), "") == 301);
  CHECK(CODE(open, input.c_str(), api.folder.path("absent/x.rpt").c_str(), "") == 303);
  CHECK(CODE(open, input.c_str(), api.report_path.c_str(), "") == 200);
  CHECK(contains(api.report(), "Error 203: undefined node NOWHERE"));
  CHECK(CODE(solveH) == 102);
  OK(close);
  CHECK(CODE(openX, input.c_str(), api.report_path.c_str(), "") == 200);
  CHECK(api.count(EN_NODECOUNT) == 7);
}

TOOLKIT_TEST("the report holds what it is told to") {
  Api api(village_model());
  OK(setstatusreport, EN_NORMAL_REPORT);
  OK(solveH);
  OK(writeline, "a remark");
  CHECK(contains(api.report(), "Tank TOWER is filling"));
  CHECK(contains(api.report(), "a remark"));
  OK(clearreport);
  CHECK_FALSE(contains(api.report(), "a remark"));

  OK(saveH);
  OK(setreport, "LINKS P3");
  OK(resetreport);
  OK(setreport, "NODES J4");
  CHECK(CODE(setreport, "COLOUR RED") == 250);
  OK(report);
  CHECK(contains(api.report(), "Node Results at 6:00:00 hrs"));
  CHECK_FALSE(contains(api.report(), "Link Results"));

  OK(setreport, ("FILE " + api.folder.path("tables.rpt")).c_str());
  OK(report);
  CHECK(contains(read_file(api.folder.path("tables.rpt")), "Node Results at 6:00:00 hrs"));
}

TOOLKIT_TEST("a callback takes the report's lines in place of the file") {
  Api api(village_model());
  std::vector<std::string> lines;
  OK(setreportcallbackuserdata, static_cast<void*>(&lines));
  OK(setreportcallback, collect_line);
  OK(writeline, "to the callback");
  OK(setreportcallback, nullptr);
  OK(writeline, "to the file");
  CHECK(lines == std::vector<std::string>{"to the callback"});
  CHECK_FALSE(contains(api.report(), "to the callback"));
  CHECK(contains(api.report(), "to the file"));
}

TOOLKIT_TEST("a whole run in one call writes what the single calls write") {
  Api api(village_model() + "[REPORT]\nNODES ALL\n");
  OK(solveH);
  OK(solveQ);
  OK(close);
  const std::string expected = read_file(api.output_path);
  const std::string input = api.folder.path("model.inp");
  const auto run = [&] {
    std::filesystem::remove(api.output_path);
    return api.call(EN_runproject, ENepanet, input.c_str(), api.report_path.c_str(), api.output_path.c_str(),
                    note_progress);
  };
  progress_messages.clear();
  REQUIRE(run() == 0);
  CHECK(read_file(api.output_path) == expected);
  CHECK(contains(read_file(api.report_path), "Node Results at 6:00:00 hrs"));
  CHECK(contains(progress_messages, "Computing hydraulics at hour 6:00:00"));

  std::vector<std::string> lines;
  OK(setreportcallbackuserdata, static_cast<void*>(&lines));
  OK(setreportcallback, collect_line);
  REQUIRE(run() == 0);
  CHECK(read_file(api.output_path) == expected);
  CHECK(lines.size() > 49);
  CHECK(CODE(solveH) == 102);
}

TEST_CASE("the version and the texts of codes need no project") {
  for (const auto get_version : {EN_getversion, ENgetversion}) {
    int version = 0;
    CHECK(get_version(&version) == 0);
    CHECK(version == 20305);
  }
  for (const auto get_error : {EN_geterror, ENgeterror}) {
    char text[EN_MAXMSG + 1];
    const auto message = [&](int code, int size) { return get_error(code, text, size) == 0 ? std::string(text) : ""; };
    CHECK(message(203, EN_MAXMSG) == "Error 203: function call contains undefined node");
    CHECK(message(302, EN_MAXMSG) == "Error 302: cannot open input file");
    CHECK(message(6, 8) == "WARNING");
  }
}

TEST_CASE("a null handle or output gives an error code") {
  int count = 1;
  CHECK(EN_getcount(nullptr, EN_NODECOUNT, &count) == 102);
  CHECK(count == 0);
  CHECK(EN_open(nullptr, "a", "b", "c") == 102);
  CHECK(EN_deleteproject(nullptr) != 0);
  CHECK(EN_createproject(nullptr) == 251);
  HandleClient api(village_model());
  CHECK(CODE(getnodevalue, junction1, EN_HEAD, nullptr) == 251);
  CHECK(CODE(getnodeid, junction1, nullptr) == 251);
  CHECK(CODE(getnodeindex, nullptr, &count) == 203);
}

TEST_CASE("strings are written to their length, and an over-long ID in a form that finds it again") {
  HandleClient api(village_model() + "[RESERVOIRS]\n" + std::string(60, 'L') + " 1\n");
  std::string buffer(40, '#');
  OK(getnodeid, junction1, buffer.data());
  CHECK(buffer == std::string("J1\0", 3) + std::string(37, '#'));
  OK(getnodeid, 8, buffer.data());
  CHECK(std::strlen(buffer.c_str()) == EN_MAXID);
  CHECK(INTEGER(getnodeindex, buffer.c_str()) == 8);
}

TEST_CASE("a model saves its hydraulics where it says, but not over itself") {
  HandleClient api;
  const auto solve_saving_to = [&](const std::string& name) {
    const std::string options = "[OPTIONS]\nHYDRAULICS SAVE " + api.folder.path(name) + "\n";
    OK(open, api.folder.write("model.inp", village_model() + options).c_str(), api.report_path.c_str(), "");
    OK(solveH);
  };
  solve_saving_to("model.hyd");
  CHECK(CODE(usehydfile, api.folder.path("model.hyd").c_str()) == 0);
  solve_saving_to("model.inp");
  CHECK(contains(api.report(), "Error 301"));
  CHECK(read_file(api.folder.path("model.inp")).starts_with("[TITLE]"));
}

// MinGW cannot set a folder's time.
TEST_CASE("no file appears in the working directory" * doctest::skip(is_windows)) {
  HandleClient api;
  const std::string input = api.folder.write("model.inp", village_model() + "[TIMES]\nSTATISTIC AVERAGED\n");
  const ScratchFolder working;
  const std::filesystem::path before = std::filesystem::current_path();
  const auto untouched = std::filesystem::last_write_time(working.path()) - std::chrono::hours(1);
  std::filesystem::last_write_time(working.path(), untouched);
  std::filesystem::current_path(working.path());
  CHECK(CODE(open, input.c_str(), api.report_path.c_str(), "") == 0);
  CHECK(CODE(solveH) == 0);
  CHECK(CODE(solveQ) == 0);
  std::filesystem::current_path(before);
  // Even a file that came and went would have changed the folder's time.
  CHECK((std::filesystem::last_write_time(working.path()) == untouched));
}

TEST_CASE("the host's locale does not change what is read or written") {
  const DecimalComma locale;
  REQUIRE(std::to_string(0.5) == "0,500000");
  HandleClient api(village_model());
  CHECK(api.link(main2, EN_MINORLOSS) == 0.5);
  OK(saveinpfile, api.folder.path("saved.inp").c_str());
  CHECK(contains(read_file(api.folder.path("saved.inp")), "0.5"));
  CHECK_FALSE(contains(read_file(api.folder.path("saved.inp")), "0,5"));
  CHECK(contains(api.report(), "0.001000"));
}
