# Run as a script: writes the scheme files of FOLDER into the C++ source OUTPUT.
file(GLOB files "${FOLDER}/*.scheme")
set(entries "")
foreach(file IN LISTS files)
  get_filename_component(name "${file}" NAME_WLE)
  file(READ "${file}" text)
  string(APPEND entries "      {\"${name}\", R\"liestep(${text})liestep\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"scheme/catalogue.hpp\"

const std::map<std::string_view, std::string_view>& liestep::catalogue_files() {
  static const std::map<std::string_view, std::string_view> files{
${entries}  };
  return files;
}
")
