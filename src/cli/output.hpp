// Where results go, and what the terminal shows while it waits.
#pragma once

#include "cli/command.hpp"
#include "cli/signals.hpp"
#include "cli/write_file.hpp"

namespace liestep {

/// Creates the folder if it is missing. Returns the file's path.
std::string write_into(const std::string& folder, const std::string& name, const std::string& text);

/// To --output, or else to standard output.
void deliver(const Arguments& arguments, const std::function<void(std::ostream&)>& write);
void deliver(const Arguments& arguments, const std::string& text);
/// Calls the one of the two that --format asks for.
void deliver(const Arguments& arguments, const std::function<void(Page&)>& print,
             const std::function<Json()>& json);

/// Writes --plot, with --range and --y-range applied.
void deliver_plot(const Arguments& arguments, Plot plot);

/// Shows a line on a terminal once a run has taken a while.
Progress terminal_progress();

}  // namespace liestep
