#include <fmt/format.h>

#include "cli/output.hpp"
#include "report/search_file.hpp"
#include "scheme/scheme_text.hpp"

namespace liestep {
namespace {

Option out_option() { return {"--out", "DIR", "Write each scheme there as a .scheme file"}; }

int deliver_search(const Arguments& arguments, const SearchRecord& record) {
  // The result comes first, so that a folder that cannot be written does not lose it.
  deliver(
      arguments, [&](Page& page) { print(page, record); }, [&] { return to_json(record); });
  for (const Scheme& scheme :
       arguments.has("--out") ? named_solutions(record) : std::vector<Scheme>()) {
    write_into(arguments.text("--out"), scheme.name + ".scheme", scheme_file_text(scheme));
  }
  // One shard that finds nothing is no failure of the search.
  return record.result.solutions.empty() && record.shards == 1 ? 1 : 0;
}

int run_search(const Arguments& arguments) {
  const Scheme scheme = arguments.scheme();
  SearchOptions options;
  arguments.read_requirements(options);
  options.minimize = arguments.text("--minimize");
  options.bounds = arguments.all("--bound");
  options.seed = static_cast<uint64_t>(arguments.integer("--seed").value_or(1));
  options.starts = arguments.integer("--starts").value_or(options.starts);
  options.keep = arguments.integer("--keep").value_or(options.keep);
  options.digits = arguments.integer("--digits").value_or(options.digits);
  options.threads = arguments.integer("--threads").value_or(0);
  const std::string shard = arguments.text("--shard", "1/1");
  const size_t slash = shard.find('/');
  if (slash == std::string::npos) throw input_error("--shard needs I/N, as in 1/8");
  const auto part = [](const std::string& text) {
    return Arguments{{}, {{"--shard", {text}}}, {}}.integer("--shard").value();
  };
  options.shard = part(shard.substr(0, slash));
  options.shards = part(shard.substr(slash + 1));
  options.progress = terminal_progress();
  // Until the first start is done there is nothing to save, and Ctrl-C ends the command at once.
  options.interrupted = [] { return defer_interrupt()(); };
  const SearchRecord record{search_request(scheme, options), options.shard, options.shards,
                            search(scheme, options)};
  const int status = deliver_search(arguments, record);
  return record.result.interrupted ? interrupted_status : status;
}

int run_merge(const Arguments& arguments) {
  std::map<int, std::string> seen;
  std::vector<SearchResult> results;
  SearchRecord first;
  for (const std::string& path : arguments.operands) {
    const SearchRecord record = read_search(path);
    if (results.empty()) first = record;
    if (nlohmann::json(record.request) != nlohmann::json(first.request) ||
        record.shards != first.shards) {
      throw input_error(
          fmt::format("{} and {} come from different searches", arguments.operands[0], path));
    }
    if (!seen.emplace(record.shard, path).second) {
      throw input_error(
          fmt::format("{} and {} are both shard {}", seen[record.shard], path, record.shard));
    }
    results.push_back(record.result);
  }
  SearchRecord whole{first.request, 1, 1, merge(results, first.request.at("keep"))};
  for (int shard = 1; shard <= first.shards && !whole.result.interrupted; ++shard) {
    if (seen.contains(shard)) continue;
    if (!arguments.has("--partial")) {
      throw input_error(
          fmt::format("shard {}/{} is missing; --partial joins the others", shard, first.shards));
    }
    whole.result.interrupted = true;
  }
  return deliver_search(arguments, whole);
}

}  // namespace

Command search_command() {
  return {
      "search",
      "The best members of a family under order conditions",
      "SCHEME",
      requirement_options() +
          std::vector<Option>{
              {"--minimize", "EXPR",
               "A formula in the symbols and quantities, or max(...) of several (the error norm)"},
              {"--bound", "NAME=LOW:HIGH", "Keep a symbol in a range; an end may be left out",
               true},
              {"--starts", "N", "Random starts, in all shards together (5000)"},
              {"--seed", "N", "The seed of the starts (1)"},
              {"--shard", "I/N", "Run only part I of N, counted from 1; merge joins the parts"},
              {"--keep", "N", "How many schemes to report (5)"},
              {"--digits", "D", "The digits to which their conditions hold (30)"},
              {"--threads", "N", "Threads to use (one a core)"},
              out_option()},
      {},
      {"search ABACABA --order 4 --algebra rkn --forward --keep 1",
       "search ABACABA --order 4 --minimize 'omega_4^2' --starts 50"},
      run_search};
}

Command merge_command() {
  return {"merge",   "Join the JSON results of a search's shards",
          "FILE...", {{"--partial", "", "Accept that shards are missing"}, out_option()},
          {},        {"merge shard-1.json shard-2.json --out best"},
          run_merge};
}

}  // namespace liestep
