// Where results go, and what the terminal shows while it waits.
#pragma once

#include "cli/command.hpp"

namespace liestep {

/// Writes beside the file and then renames, so that a failure leaves what was there.
void write_file(const std::string& path, const std::function<void(std::ostream&)>& write);
void write_file(const std::string& path, const std::string& text);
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
void clear_progress();

/// Ctrl-C then removes unfinished files and ends the program with status 130.
void handle_signals();
/// From now on Ctrl-C only makes the returned function true, unless it is repeated seconds later.
std::function<bool()> defer_interrupt();
constexpr int interrupted_status = 130;

}  // namespace liestep
