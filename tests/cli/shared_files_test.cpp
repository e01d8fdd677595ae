// Files that other programs and other users have a hand in.

#include <doctest/doctest.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <thread>

#include "engine/model/error.hpp"
#include "io/results/result_set.hpp"
#include "platform/output_file.hpp"
#include "platform/process.hpp"
#include "tests/support/model_run.hpp"

namespace loopflow::testing {
namespace {

constexpr uid_t nobody = 65534;

/// In a process that has no more rights than an ordinary user.
void as_ordinary_user(const ScratchFolder& folder, void (*work)()) {
  const auto run = [](std::string_view request) {
    if (geteuid() == 0 && setuid(nobody) != 0) throw std::runtime_error("cannot give up root");
    Message<void (*)()>::from(request).value();
    return std::string();
  };
  call_in_child("the writer", folder.path(), {"write", run}, Message<void (*)()>{work}.bytes());
}

uid_t owner_of(const std::string& path) {
  struct stat status {};
  REQUIRE(stat(path.c_str(), &status) == 0);
  return status.st_uid;
}

}  // namespace

TEST_CASE("a large model that is rewritten while it is read is read or refused") {
  const ScratchFolder folder;
  const std::string text = std::string(2'000'000, '\n') + town_with("");
  const std::string path = folder.write("m.inp", text);
  std::atomic<bool> is_done = false;
  std::thread writer([&] {
    while (!is_done) folder.write("m.inp", text);
  });
  for (int reading = 0; reading < 20; ++reading) {
    const ReadResult result = read_inp(path);
    CHECK((result.code == 302 || result.network.node_count() == 0 || result.network.node_count() == 25));
  }
  is_done = true;
  writer.join();
}

TEST_CASE("results that are rewritten while they are read are refused") {
  const ScratchFolder folder;
  const ModelRun run(folder, town_with(""));
  for (const char* name : {"model.out", "model.rpt"}) {
    const auto results = open_results(folder.path(name), name);
    Period period(results->contents().network.node_count(), results->contents().network.link_count());
    results->read(1, period);
    folder.write(name, "");
    CHECK_THROWS_WITH(results->read(1, period), doctest::Contains("while it was read"));
  }
}

TEST_CASE("a file that cannot be renamed into its place is copied there") {
  const ScratchFolder folder;
  REQUIRE(chmod(folder.path().c_str(), ACCESSPERMS) == 0);
  as_ordinary_user(folder, [] {
    std::filesystem::create_directory("own");
    write_whole_file("own/a.out", "earlier results", results_role);
    OutputFile output("own/a.out", results_role);
    output.file().write("new");
    chmod("own", S_IRUSR | S_IXUSR);
    output.commit();
    chmod("own", S_IRWXU);
  });
  CHECK(read_file(folder.path("own/a.out")) == "new");
}

TEST_CASE("a file keeps its owner, also in a sticky folder" * doctest::skip(geteuid() != 0)) {
  const ScratchFolder folder;
  const std::string theirs = folder.write("theirs", "earlier");
  const std::string roots = folder.write("roots", "earlier");
  REQUIRE(chown(theirs.c_str(), nobody, nobody) == 0);
  REQUIRE(chmod(roots.c_str(), DEFFILEMODE) == 0);
  REQUIRE(chmod(folder.path().c_str(), ACCESSPERMS | S_ISVTX) == 0);
  write_whole_file(theirs, "new", results_role);
  as_ordinary_user(folder, [] { write_whole_file("roots", "new", results_role); });
  CHECK(owner_of(theirs) == nobody);
  CHECK(owner_of(roots) == 0);
  CHECK(read_file(theirs) + read_file(roots) == "newnew");
  CHECK(files_under(folder.path()).size() == 2);
}

TEST_CASE("a file that cannot be put in its place at all is kept under another name") {
  const ScratchFolder folder;
  folder.write("a.new1.out", "taken");
  OutputFile output(folder.path("a.out"), results_role);
  output.file().write("results");
  make_folder(folder.path("a.out"));
  CHECK_THROWS_WITH_AS(output.commit(), doctest::Contains("a.new2.out"), Error);
  CHECK(read_file(folder.path("a.new1.out")) == "taken");
  CHECK(read_file(folder.path("a.new2.out")) == "results");
}

}  // namespace loopflow::testing
