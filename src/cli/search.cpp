#include "cli/output.hpp"

namespace liestep::cli {
namespace {

Option out_option() { return {"--out", "DIR", "Write each scheme there as a .scheme file"}; }

int deliver_search(const Arguments& arguments, const commands::Report& report) {
  // The result comes first, so that a folder that cannot be written does not lose it.
  const int status = deliver(arguments, report);
  deliver_files(arguments, report);
  return status;
}

int run_search(const Arguments& arguments) {
  SearchOptions options;
  arguments.read_requirements(options);
  options.minimize = arguments.text("--minimize");
  options.prices = arguments.prices();
  options.bounds = arguments.all("--bound");
  options.seed = static_cast<uint64_t>(arguments.integer("--seed").value_or(1));
  options.starts = arguments.integer("--starts").value_or(options.starts);
  options.keep = arguments.integer("--keep").value_or(options.keep);
  options.digits = arguments.integer("--digits").value_or(options.digits);
  options.threads = arguments.integer("--threads").value_or(0);
  const std::string shard = arguments.text("--shard", "1/1");
  const size_t slash = shard.find('/');
  if (slash == std::string::npos) throw input_error("--shard needs I/N, as in 1/8");
  options.shard = commands::OptionValue{"--shard", shard.substr(0, slash)}.integer();
  options.shards = commands::OptionValue{"--shard", shard.substr(slash + 1)}.integer();
  options.progress = terminal_progress();
  // Until the first start is done there is nothing to save, and Ctrl-C ends the command at once.
  options.interrupted = [] { return defer_interrupt()(); };
  const auto result = commands::search(arguments.input(), options);
  const int status = deliver_search(arguments, result);
  return result.value.interrupted ? interrupted_status : status;
}

int run_merge(const Arguments& arguments) {
  std::vector<TextFile> shards;
  for (const std::string& path : arguments.operands) shards.push_back(open_file(path));
  commands::MergeOptions options;
  options.partial = arguments.has("--partial");
  return deliver_search(arguments, commands::merge(shards, options));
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
              cost_option(),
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

}  // namespace liestep::cli
