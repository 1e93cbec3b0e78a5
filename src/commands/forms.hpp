// What a command tells its Report. The functions own what they use, since they run later.
#pragma once

#include "liestep/commands.hpp"
#include "report/plot.hpp"
#include "report/sections.hpp"

namespace liestep::detail {

using commands::Format;
using commands::PlotOptions;
using commands::Report;
using commands::Result;

struct Forms {
  /// The schemes as they were read. How that went stands before the page, and in the JSON.
  std::vector<Scheme> read;
  std::function<void(Page&)> page;
  std::function<Json()> json;
  /// The formats that are no page. One for text takes the place of the page's.
  std::map<Format, std::function<std::string()>> verbatim;
  std::function<void(std::ostream&)> table;
  std::function<Plot(const PlotOptions&)> plot;
  std::function<std::vector<TextFile>()> files;
  std::vector<std::string> warnings;
  bool passed = true;
};

template <class Value>
Result<Value> result_of(Value value, Forms forms) {
  return {Report(std::make_shared<const Forms>(std::move(forms))), std::move(value)};
}

/// A name from a user's file must not lead out of a folder.
std::string safe_file_name(const std::string& name);
TextFile scheme_file(const Scheme& scheme);

}  // namespace liestep::detail
