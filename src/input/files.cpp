// The one place where a user's files are looked for and opened.
#include "liestep/files.hpp"

#include <fmt/format.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "base/limits.hpp"

namespace liestep {

using namespace detail;

namespace {

std::string bytes_of(std::istream& in, const std::string& path) {
  std::string bytes;
  std::array<char, 1 << 16> block{};
  // One block past the limit is enough for Source to refuse it.
  while (in && bytes.size() <= limits::file_bytes) {
    in.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<size_t>(in.gcount()));
  }
  if (in.bad()) throw input_error(fmt::format("cannot read {} to its end", path));
  return bytes;
}

}  // namespace

TextFile open_file(const std::string& path) {
  if (path == "-") return {"standard input", bytes_of(std::cin, path)};
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    throw input_error(fmt::format("{} is a folder, not a file", path));
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw input_error(fmt::format("cannot read {}: {}", path, std::strerror(errno)));
  return {path, bytes_of(file, path)};
}

std::optional<TextFile> find_file(const std::string& path) {
  std::error_code ignored;
  if (path != "-" && !std::filesystem::exists(path, ignored)) return {};
  return open_file(path);
}

FindFile files_beside(const std::string& path) {
  return [folder = std::filesystem::path(path).parent_path()](const std::string& name) {
    auto beside = name.find('.') == std::string::npos ? std::nullopt : find_file(folder / name);
    return beside ? beside : find_file(name);
  };
}

Scheme read_scheme(const std::string& argument, const ReadOptions& options) {
  return find_scheme(argument, options, find_file);
}

Readings read_readings(const std::string& argument, const ReadOptions& options) {
  return find_readings(argument, options, find_file);
}

}  // namespace liestep
