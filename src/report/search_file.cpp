#include "report/search_file.hpp"

#include <fmt/format.h>

#include <charconv>

#include "base/wording.hpp"
#include "check/check.hpp"
#include "formula/source.hpp"
#include "scheme/steps.hpp"

namespace liestep::detail {
namespace {

// Format 2 has the key "file" beside a scheme that one line does not describe. A result that has no
// such scheme is written in format 1, which every release reads.
constexpr int format_version = 2;

Prices prices_of(const SearchRecord& record) {
  Prices prices;
  const Json costs = record.request.value("costs", Json::object());
  for (const auto& [name, price] : costs.items()) {
    prices[name] = parse_formula(price.get<std::string>());
  }
  return prices;
}

CheckReport summary_of(const SearchRecord& record, const Found& found) {
  Judge judge(found.scheme);
  CheckReport report =
      summarize(found.scheme, judge, parse_algebra(record.request.at("algebra").get<std::string>()),
                Judge::usual_degree, prices_of(record));
  if (!record.request.at("effective_order").is_null()) add_kernel(judge, report);
  return report;
}

// The shortest text that reads back as the same double.
std::string exact_text(double number) { return fmt::format("{}", number); }

double read_double(const Json& value) {
  const auto text = value.get<std::string>();
  double number = 0;
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (problem != std::errc() || end != text.data() + text.size() || !std::isfinite(number)) {
    throw input_error(fmt::format("'{}' is no number", text));
  }
  return number;
}

long read_count(const Json& object, const char* key, long least) {
  const Json& value = object.at(key);
  if (!value.is_number_integer() || value < least || value > 2'000'000'000) {
    throw input_error(fmt::format("'{}' must be a whole number from {}", key, least));
  }
  return value.get<long>();
}

}  // namespace

Json search_request(const Scheme& scheme, const SearchOptions& options) {
  Json request{{"name", scheme.name},
               {"scheme", to_string(scheme)},
               {"order", json_or_null(options.order)},
               {"effective_order", json_or_null(options.effective_order)},
               {"algebra", to_string(options.algebra)},
               {"where", options.where},
               {"minimize", options.minimize},
               {"bounds", options.bounds},
               {"forward", options.forward},
               {"complex", options.complex},
               {"seed", options.seed},
               {"starts", options.starts},
               {"keep", options.keep},
               {"digits", options.digits}};
  add_product(request, scheme);
  for (const auto& [name, price] : options.prices) request["costs"][name] = to_string(price);
  return request;
}

void print(Page& page, const SearchRecord& record) {
  const SearchResult& result = record.result;
  page.heading(fmt::format("{} of {} starts led to a minimum{}", result.converged, result.starts,
                           result.interrupted ? ", before the search was interrupted" : ""));
  page.paragraph(
      result.solutions.empty()
          ? worded("No scheme was found, which does not show that none exists. More --starts "
                   "may help, or a --bound if the objective has no least value.")
          : "These are numeric local minima, best first; a better one may exist.");
  const bool by_norm = record.request.at("minimize").get<std::string>().empty() &&
                       record.request.at("effective_order").is_null();
  for (size_t i = 0; i < result.solutions.size(); ++i) {
    const CheckReport report = summary_of(record, result.solutions[i]);
    std::vector<Text> facts{"order " + describe(report.order.at(report.algebra))};
    if (!by_norm) {
      facts.insert(facts.begin(), "objective " + page.decimal(result.solutions[i].objective, 6));
    }
    if (report.error_norm) facts.push_back("error norm " + page.decimal(*report.error_norm, 4));
    if (report.efficiency) facts.push_back("efficiency " + page.decimal(*report.efficiency, 4));
    if (report.kernel && report.kernel->efficiency) {
      facts.push_back("after correction " + page.decimal(*report.kernel->efficiency, 4));
    }
    if (report.forward == true) facts.emplace_back("forward");
    page.heading(fmt::format("{}. ", i + 1) + joined(facts));
    print_product(page, result.solutions[i].scheme);
  }
}

Json to_json(const SearchRecord& record) {
  Json solutions = Json::array();
  for (const Found& found : record.result.solutions) {
    const CheckReport report = summary_of(record, found);
    Json point = Json::array();
    for (const double x : found.point) point.push_back(exact_text(x));
    solutions.push_back({{"scheme", to_string(found.scheme)},
                         {"error_norm", json_number(report.error_norm)},
                         {"efficiency", json_number(report.efficiency)},
                         {"order", report.order.at(report.algebra).value},
                         {"forward", json_or_null(report.forward)},
                         {"objective", exact_text(found.objective)},
                         {"start", found.start},
                         {"point", point}});
    add_product(solutions.back(), found.scheme);
    if (report.kernel) solutions.back()["kernel"] = to_json(report.kernel);
  }
  return {{"format", record.request.contains("file") ? format_version : 1},
          {"request", record.request},
          {"shard", record.shard},
          {"shards", record.shards},
          {"starts", record.result.starts},
          {"converged", record.result.converged},
          {"interrupted", record.result.interrupted},
          {"solutions", solutions}};
}

SearchRecord parse_search(const TextFile& stored) {
  const std::string& path = stored.name;
  const Source source(stored.text, path);
  try {
    const auto limit_depth = [](int depth, Json::parse_event_t, Json&) {
      return depth < 10 ? true : throw input_error("it nests too deep");
    };
    const Json file = Json::parse(source.text(), limit_depth);
    if (read_count(file, "format", 1) > format_version) {
      throw input_error("a newer liestep wrote it");
    }
    SearchRecord record{file.at("request"),
                        static_cast<int>(read_count(file, "shard", 1)),
                        static_cast<int>(read_count(file, "shards", 1)),
                        {{},
                         read_count(file, "starts", 0),
                         read_count(file, "converged", 0),
                         file.at("interrupted").get<bool>()}};
    if (record.shard > record.shards) throw input_error("its shard is past the number of shards");
    read_count(record.request, "keep", 1);
    const Json expected = search_request(Scheme({}), {});
    for (const auto& [key, value] : expected.items()) {
      if (!record.request.contains(key) ||
          (value.is_string() && !record.request[key].is_string())) {
        throw input_error(fmt::format("its request lacks '{}'", key));
      }
    }
    parse_algebra(record.request.at("algebra").get<std::string>());
    prices_of(record);
    for (const Json& entry : file.at("solutions").get_ref<const Json::array_t&>()) {
      Found found{
          parse_scheme(entry.at(entry.contains("file") ? "file" : "scheme").get<std::string>(), ""),
          read_double(entry.at("objective")),
          read_count(entry, "start", 0),
          {}};
      found.scheme.prints_steps = entry.contains("file") && (found.scheme.prints_steps ||
                                                             is_composition(found.scheme.steps()));
      for (const Json& x : entry.at("point").get_ref<const Json::array_t&>()) {
        found.point.push_back(read_double(x));
      }
      record.result.solutions.push_back(found);
    }
    return record;
  } catch (const Json::parse_error& problem) {
    source.fail(std::min(source.text().size(), problem.byte - 1),
                worded("this is not the JSON that 'liestep search --format json' writes"));
  } catch (const Json::exception& problem) {
    const std::string what = problem.what();
    throw input_error(
        fmt::format("{} is no search result: {}", path, what.substr(what.find("] ") + 2)));
  } catch (const input_error& problem) {
    throw input_error(fmt::format("{} is no search result: {}", path, problem.what()));
  }
}

std::vector<Scheme> named_solutions(const SearchRecord& record) {
  std::vector<Scheme> schemes;
  const auto family = record.request.at("name").get<std::string>();
  for (const Found& found : record.result.solutions) {
    schemes.push_back(found.scheme);
    schemes.back().name = fmt::format("{}-{}", family.empty() ? "found" : family, schemes.size());
    schemes.back().source = "liestep search " + record.request.dump();
  }
  return schemes;
}

}  // namespace liestep::detail
