#include <fmt/format.h>

#include <cerrno>
#include <charconv>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "benchmarks/generator/city.hpp"

namespace loopflow::generator {
namespace {

constexpr const char* usage =
    "Writes a city-like EPANET model.\nusage: loopflow-generate NODES OUT.inp [--seed N] [--hours N]\n";

struct Request {
  int nodes = 0;
  std::string path;
  int seed = 1;
  int hours = 24;
};

int whole_number(std::string_view name, std::string_view text, int least, int most) {
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    throw std::invalid_argument(
        fmt::format("{} must be a whole number from {} to {}, not '{}'", name, least, most, text));
  }
  return value;
}

Request parse_request(const std::vector<std::string_view>& words) {
  constexpr int max_hours = 24 * 366;
  if (words.size() < 2 || words.size() % 2 != 0) throw std::invalid_argument(fmt::format("wrong arguments\n{}", usage));
  Request request{whole_number("NODES", words[0], min_city_nodes, max_city_nodes), std::string(words[1])};
  for (std::size_t i = 2; i < words.size(); i += 2) {
    if (words[i] == "--seed") {
      request.seed = whole_number(words[i], words[i + 1], 0, std::numeric_limits<int>::max());
    } else if (words[i] == "--hours") {
      request.hours = whole_number(words[i], words[i + 1], 0, max_hours);
    } else {
      throw std::invalid_argument(fmt::format("unknown option '{}'\n{}", words[i], usage));
    }
  }
  return request;
}

void generate(const Request& request) {
  const City city = build_city(request.nodes, request.seed);
  std::FILE* file = std::fopen(request.path.c_str(), "w");
  if (file != nullptr) write_city(city, request.hours, file);
  if (file == nullptr || std::fclose(file) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write " + request.path);
  }
}

}  // namespace
}  // namespace loopflow::generator

int main(int argc, char** argv) {
  namespace generator = loopflow::generator;
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  if (words.size() == 1 && words[0] == "--help") {
    fmt::print(generator::usage);
    return 0;
  }
  try {
    generator::generate(generator::parse_request(words));
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "loopflow-generate: {}\n", error.what());
    return 2;
  }
}
