// search and merge.
#include <fmt/format.h>

#include "base/wording.hpp"
#include "commands/forms.hpp"
#include "commands/input.hpp"
#include "report/search_file.hpp"
#include "scheme/composition.hpp"
#include "scheme/cost.hpp"

namespace liestep::commands {

using namespace detail;

namespace {

Forms search_forms(const SearchRecord& record) {
  Forms forms;
  forms.page = [=](Page& page) { print(page, record); };
  forms.json = [=] { return to_json(record); };
  forms.files = [=] {
    std::vector<TextFile> files;
    for (const Scheme& scheme : named_solutions(record)) files.push_back(scheme_file(scheme));
    return files;
  };
  // One shard that finds nothing is no failure of the search.
  forms.passed = !record.result.solutions.empty() || record.shards != 1;
  return forms;
}

}  // namespace

Result<SearchResult> search(const Input& input, const SearchOptions& options) {
  const Scheme scheme = as_composition(scheme_of(input), options.algebra);
  check_prices(scheme, options.prices);
  const SearchRecord record{search_request(scheme, options), options.shard, options.shards,
                            liestep::search(scheme, options)};
  Forms forms = search_forms(record);
  forms.read = {scheme};
  return result_of(record.result, std::move(forms));
}

Result<SearchResult> merge(const std::vector<TextFile>& shards, const MergeOptions& options) {
  if (shards.empty()) throw input_error("there is no shard to merge");
  std::map<int, std::string> seen;
  std::vector<SearchResult> results;
  SearchRecord first;
  for (const TextFile& file : shards) {
    const SearchRecord record = parse_search(file);
    if (results.empty()) first = record;
    // As plain JSON, in which the order of the keys does not count.
    if (nlohmann::json(record.request) != nlohmann::json(first.request) ||
        record.shards != first.shards) {
      throw input_error(
          fmt::format("{} and {} come from different searches", shards[0].name, file.name));
    }
    if (!seen.emplace(record.shard, file.name).second) {
      throw input_error(
          fmt::format("{} and {} are both shard {}", seen[record.shard], file.name, record.shard));
    }
    results.push_back(record.result);
  }
  SearchRecord whole{first.request, 1, 1, liestep::merge(results, first.request.at("keep"))};
  for (int shard = 1; shard <= first.shards && !whole.result.interrupted; ++shard) {
    if (seen.contains(shard)) continue;
    if (!options.partial) {
      throw input_error(
          worded("shard {}/{} is missing; --partial joins the others", shard, first.shards));
    }
    whole.result.interrupted = true;
  }
  return result_of(whole.result, search_forms(whole));
}

}  // namespace liestep::commands
