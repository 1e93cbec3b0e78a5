# Run as a script. Writes the C++ source OUTPUT, which defines the FUNCTION that HEADER declares:
# a map from the name of each file that matches GLOB, without its last extension, to its text.
file(GLOB files "${GLOB}")
set(entries "")
foreach(file IN LISTS files)
  get_filename_component(name "${file}" NAME_WLE)
  file(READ "${file}" text)
  string(APPEND entries "      {\"${name}\", R\"liestep(${text})liestep\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"${HEADER}\"

const std::map<std::string_view, std::string_view>& liestep::detail::${FUNCTION}() {
  static const std::map<std::string_view, std::string_view> files{
${entries}  };
  return files;
}
")
