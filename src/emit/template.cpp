#include "emit/template.hpp"

#include <algorithm>
#include <sstream>

#include "liestep/error.hpp"

namespace liestep::detail {

std::string render_template(std::string_view name, TemplateData data) {
  // The library would drop the blank line after a silent one, so it sees a byte that UTF-8 lacks.
  constexpr char line_end = '\xFF';
  const std::string delimiters = "{{=<% %>=}}";
  std::map<std::string, std::string> parts{{"", delimiters}};
  std::string* part = &parts[""];
  std::istringstream lines{std::string(template_files().at(name))};
  for (std::string line; std::getline(lines, line);) {
    const bool silent = line.size() > 4 && line.starts_with("<%") &&
                        line.find("%>", 3) == line.size() - 2 &&
                        std::string_view("#^/>!").find(line[2]) != std::string_view::npos;
    if (line.starts_with("--- ")) {
      part = &(parts[line.substr(4)] = delimiters);
    } else {
      *part += silent ? line : line + line_end;
    }
  }
  for (const auto& entry : parts) {
    data.set(entry.first, kainjow::mustache::partial([&entry] { return entry.second; }));
  }
  kainjow::mustache::mustache whole(parts[""]);
  whole.set_custom_escape([](const std::string& text) { return text; });
  std::string result = whole.render(data);
  if (!whole.is_valid()) throw error("a template is broken: " + whole.error_message());
  std::ranges::replace(result, line_end, '\n');
  return result;
}

}  // namespace liestep::detail
