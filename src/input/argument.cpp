// What an argument stands for: a catalogue name, a pattern, a file, or a product, in this order.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

#include "base/wording.hpp"
#include "input/catalogue.hpp"
#include "input/pattern.hpp"
#include "input/read.hpp"
#include "liestep/files.hpp"

namespace liestep {

using namespace detail;

namespace {

struct Named {
  Readings readings;
  /// What a message calls them.
  std::string title;
};

Named readings_named(const std::string& argument, const ReadOptions& options, const FindFile& find,
                     Wanted wanted) {
  const auto& catalogue = catalogue_files();
  if (catalogue.contains(argument)) {
    return {readings_of(Source(catalogue.at(argument), argument), options, TextKind::file, wanted),
            argument};
  }
  if (const auto file = find && !is_plain_pattern(argument) ? find(argument) : std::nullopt) {
    Readings readings =
        readings_of(Source(file->text, file->name), options, TextKind::file, wanted);
    if (argument == "-") return {readings, ""};
    for (std::vector<Reading>* list : {&readings.open, &readings.others}) {
      for (Reading& reading : *list) {
        if (reading.scheme.name.empty()) {
          reading.scheme.name = std::filesystem::path(file->name).stem().string();
        }
      }
    }
    return {readings, file->name};
  }
  if (argument.find_first_of("()[]{}^") != std::string::npos ||
      pattern_product(argument, operators_of(options))) {
    return {readings_of(Source(argument, ""), options, TextKind::argument, wanted),
            has_part(argument, {"["}) ? "" : argument};
  }
  if (find && argument.find_first_of("./") != std::string::npos) {
    throw input_error(fmt::format("there is no file {}", argument));
  }
  const std::string nearest = suggestion(argument, catalogue_names());
  throw input_error(
      fmt::format("unknown scheme '{}': no catalogue name, {}product or pattern of A, B and C{}",
                  argument, find ? "file, " : "",
                  nearest.empty() ? worded("; 'liestep list' shows the catalogue") : nearest));
}

Scheme only_reading(const Readings& readings, const std::string& title) {
  if (!readings.refusal.empty()) throw located_error(readings.refusal);
  if (readings.open.size() == 1) return readings.open[0].scheme;
  std::vector<std::string> options;
  for (const Reading& reading : readings.open) options.push_back(reading.options);
  throw input_error(worded(
      "{} can be read in {} ways; 'liestep check' gives the order of each. Choose one with\n  {}",
      title.empty() ? "this text" : title, options.size(), fmt::join(options, "\n  ")));
}

}  // namespace

Readings parse_readings(std::string_view text, const std::string& origin,
                        const ReadOptions& options) {
  return readings_of(Source(text, origin), options, TextKind::file, Wanted::all_readings);
}

Scheme parse_scheme(std::string_view text, const std::string& origin, const ReadOptions& options) {
  return only_reading(
      readings_of(Source(text, origin), options, TextKind::file, Wanted::open_readings), origin);
}

Readings find_readings(const std::string& argument, const ReadOptions& options,
                       const FindFile& find) {
  return readings_named(argument, options, find, Wanted::all_readings).readings;
}

Scheme find_scheme(const std::string& argument, const ReadOptions& options, const FindFile& find) {
  const Named named = readings_named(argument, options, find, Wanted::open_readings);
  return only_reading(named.readings, named.title);
}

std::vector<std::string> catalogue_names() {
  std::vector<std::string> names;
  for (const auto& entry : catalogue_files()) names.emplace_back(entry.first);
  return names;
}

}  // namespace liestep
