#include "base/control_group.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <optional>
#include <sstream>
#include <vector>

namespace liestep::detail {
namespace {

using Folder = std::filesystem::path;

// Without a limit, version 2 writes "max" and version 1 writes -1.
void tighten(ControlGroupLimits& limits, const Folder& group) {
  const auto lower = [](double& limit, double value) {
    if (value > 0) limit = std::min(limit, value);
  };
  double value = 0;
  for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
    if (std::ifstream(group / name) >> value) lower(limits.bytes, value);
  }
  // Version 1 also tells of the groups above, which a container cannot see.
  std::ifstream statistics(group / "memory.stat");
  for (std::string key; statistics >> key >> value;) {
    if (key == "hierarchical_memory_limit") lower(limits.bytes, value);
  }
  double period = 0;
  if (std::ifstream(group / "cpu.max") >> value >> period ||
      (std::ifstream(group / "cpu.cfs_quota_us") >> value &&
       std::ifstream(group / "cpu.cfs_period_us") >> period)) {
    lower(limits.cores, value / period);
  }
}

// mountinfo writes a space as \040.
std::string without_octal_escapes(std::string text) {
  for (size_t at = text.find('\\'); at != std::string::npos && at + 3 < text.size();
       at = text.find('\\', at + 1)) {
    const auto code = static_cast<char>(std::strtol(text.substr(at + 1, 3).c_str(), nullptr, 8));
    text.replace(at, 4, 1, code);
  }
  return text;
}

// The process's group in the hierarchy with these mount options; version 2 has no options.
// A line is "id:controllers:path", and has no controllers in version 2.
std::optional<Folder> own_group(const std::string& root, const std::string& options) {
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const std::string first = controllers.substr(0, controllers.find(','));
    if (("," + options + ",").find("," + first + ",") != std::string::npos) return path;
  }
  return {};
}

}  // namespace

ControlGroupLimits read_control_group_limits(const std::string& root) {
  ControlGroupLimits limits;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  // A line is "id parent device subtree mount-point ... - type source options".
  for (std::string line; std::getline(mounts, line);) {
    std::istringstream in(line);
    const std::vector<std::string> fields{std::istream_iterator<std::string>(in), {}};
    const auto dash = std::ranges::find(fields, "-");
    if (dash - fields.begin() < 5 || fields.end() - dash < 3) continue;
    if (dash[1] != "cgroup" && dash[1] != "cgroup2") continue;
    const auto group = own_group(root, dash[1] == "cgroup" ? fields.back() : "");
    if (!group) continue;
    const Folder below = group->lexically_relative(without_octal_escapes(fields[3]));
    if (below.empty() || *below.begin() == "..") continue;  // the mount shows other groups
    Folder folder = root + without_octal_escapes(fields[4]);
    tighten(limits, folder);
    for (const Folder& part : below) tighten(limits, folder /= part);
  }
  return limits;
}

const ControlGroupLimits& control_group_limits() {
  static const ControlGroupLimits limits = read_control_group_limits("");
  return limits;
}

}  // namespace liestep::detail
