// What is different on Windows.

#include <doctest/doctest.h>

#include <algorithm>

#include "epanet2_2.h"
#include "platform/file_identity.hpp"
#include "platform/windows/win32.hpp"
#include "tests/support/model_run.hpp"
#include "tests/support/program.hpp"

namespace loopflow::testing {
namespace {

struct Desk : ScratchFolder {
  Desk() { write("town.inp", town_with("")); }

  Reply loopflow(const std::string& arguments) const { return run_loopflow(*this, arguments); }

  /// As Excel opens a CSV file.
  win32::Handle lock(const std::string& name) const {
    return win32::owned(CreateFileW(win32::api_path(write(name, "earlier")).c_str(), GENERIC_READ | GENERIC_WRITE,
                                    FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr));
  }
};

int run_with_toolkit(const std::string& input, const std::string& report) {
  EN_Project project = nullptr;
  EN_createproject(&project);
  const int code = EN_runproject(project, input.c_str(), report.c_str(), "", nullptr);
  EN_deleteproject(project);
  return code;
}

}  // namespace

TEST_CASE_FIXTURE(Desk, "every command works, and leaves only its own files") {
  write("cases.csv", "scenario,property,element,value\r\nA,status,P1,closed\r\n");
  const std::string library = " '" + build_path("lib/libepanet2.so") + "'";
  const std::string program = " '" + build_path("bin/loopflow") + "'";
  for (const std::string& command : std::vector<std::string>{
           "town.inp a.rpt a.out", "town.inp a.rpt a.out --threads 2", "run town.inp --html a.html --json a.json",
           "check *.inp", "loops town.inp", "certify town.inp", "fireflow town.inp -o a.csv --threads 2",
           "criticality town.inp -o a.csv", "batch town.inp cases.csv -o a.csv", "compare town.inp a.rpt",
           "compare town.inp" + library, "compare town.inp" + program, "bench town.inp --repeats 1 --epanet" + library,
           "town.inp NUL", "town.inp /dev/stdout"}) {
    const Reply reply = loopflow(command);
    CHECK_MESSAGE(reply.status == 0, command, ": ", reply.errors);
    CHECK(reply.output != "");
  }
  CHECK(files_under(path()).size() == 7);
  CHECK(contains(loopflow("--version").output, "Vector kernels: "));
}

TEST_CASE_FIXTURE(Desk, "each set of vector kernels runs on the stack that Windows aligns") {
  for (const char* kernels : {"scalar", "avx2", "avx512"}) {
    set_variable("LOOPFLOW_SIMD", kernels);
    CHECK(loopflow("run town.inp").status == 0);
    CHECK(loopflow("fireflow town.inp -o a.csv --threads 2").status == 0);
  }
  set_variable("LOOPFLOW_SIMD", "");
}

TEST_CASE_FIXTURE(Desk, "a report's lines end in CR LF") {
  REQUIRE(loopflow("town.inp a.rpt").status == 0);
  const std::string report = read_bytes(path("a.rpt"));
  CHECK(contains(report, "\r\n  Node Results"));
  CHECK(std::ranges::count(report, '\r') == std::ranges::count(report, '\n'));
}

TEST_CASE_FIXTURE(Desk, "paths and IDs may be in any script, and a path may be long") {
  REQUIRE(!make_folder(path("Сеть 水")));
  write("Сеть 水/δίκτυο.inp", town_with("[COORDINATES]\nУзел 1 2"));
  const Reply reply = loopflow("'Сеть 水\\δίκτυο.inp' '" + path("Сеть 水") + "\\отчёт.rpt'");
  CHECK(reply.status == 0);
  CHECK(contains(reply.errors, "δίκτυο.inp:"));
  CHECK(contains(reply.errors, "'Узел' is not defined"));
  CHECK(contains(read_file(path("Сеть 水/отчёт.rpt")), "Node Results"));

  const std::string long_name = path(std::string(245, 'x') + ".rpt");
  CHECK(run_with_toolkit(path("town.inp"), long_name) == 0);
  CHECK(DeleteFileW(win32::api_path(long_name).c_str()) != 0);
}

TEST_CASE_FIXTURE(Desk, "the toolkit takes a path in UTF-8 or in the ANSI code page") {
  // A letter in any code page of Windows.
  const std::string ansi = "\xE4\xE9";
  const std::string utf8 = win32::utf8(win32::decode(ansi, CP_ACP).value_or(L""));
  write(utf8 + ".inp", town_with(""));
  CHECK(run_with_toolkit(path(utf8 + ".inp"), path(utf8 + "1.rpt")) == 0);
  CHECK(run_with_toolkit(path(ansi + ".inp"), path(ansi + "2.rpt")) == 0);
  CHECK(files_under(path()) == std::vector<std::string>{"town.inp", utf8 + ".inp", utf8 + "1.rpt", utf8 + "2.rpt"});
}

TEST_CASE_FIXTURE(Desk, "names that differ only in case or in their slashes are one file") {
  write("model", town_with(""));
  for (const std::string& arguments : std::vector<std::string>{"model MODEL", "model .\\Model", "model new.rpt NEW.RPT",
                                                               "model é.rpt É.rpt", "model '" + path("MODEL") + "'"}) {
    CHECK_MESSAGE(contains(loopflow(arguments).errors, "Error 301"), arguments);
  }
  CHECK(read_file(path("model")) == town_with(""));
  CHECK(lies_beside(path("SUB\\new.rpt"), path("town.inp")));
  CHECK(!lies_beside(path("..\\new.rpt"), path("town.inp")));
  CHECK(!lies_beside("Q:\\new.rpt", path("town.inp")));
}

TEST_CASE_FIXTURE(Desk, "an output that is open in Excel is kept under another name, and the others are written") {
  const win32::Handle nodes = lock("nodes.csv");
  const win32::Handle fire = lock("fire.csv");
  const Reply run = loopflow("town.inp a.rpt a.out --csv .");
  CHECK(run.status == 100);
  CHECK(contains(run.errors, "nodes.csv: it is open in another program, such as Excel; the finished file is kept as"));
  CHECK(contains(run.errors, "nodes.new1.csv"));
  CHECK(loopflow("fireflow town.inp -o fire.csv --html fire.html").status == 100);
  CHECK(contains(read_file(path("nodes.new1.csv")), "259200,Market"));
  CHECK(files_under(path()) == std::vector<std::string>{"a.out", "a.rpt", "fire.csv", "fire.html", "fire.new1.csv",
                                                        "links.csv", "nodes.csv", "nodes.new1.csv", "town.inp"});
}

}  // namespace loopflow::testing
