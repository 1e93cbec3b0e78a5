// Where results go, and what the terminal shows while it waits.
#pragma once

#include "cli/command.hpp"
#include "cli/signals.hpp"
#include "cli/write_file.hpp"

namespace liestep::cli {

/// Creates the folder if it is missing. Returns the file's path.
std::string write_into(const std::string& folder, const TextFile& file);

/// To --output, or else to standard output.
void deliver_text(const Arguments& arguments, const std::string& text);
/// To standard error: what --format has no room for.
void tell_remarks(const Arguments& arguments, const commands::Report& report);
/// Both, with the report in --format. Returns the exit status.
int deliver(const Arguments& arguments, const commands::Report& report);
/// To --out, if it is given.
void deliver_files(const Arguments& arguments, const commands::Report& report);
/// To --plot, if it is given.
void deliver_plot(const Arguments& arguments, const commands::Report& report);

/// Shows a line on a terminal once a run has taken a while.
Progress terminal_progress();

}  // namespace liestep::cli
