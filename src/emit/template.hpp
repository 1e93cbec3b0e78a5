// Mustache templates, with <% and %> for braces. Nothing is escaped; the data must be UTF-8.
#pragma once

#include <kainjow/mustache.hpp>
#include <map>
#include <string_view>

namespace liestep::detail {

using TemplateData = kainjow::mustache::data;

/// The text of each file in src/templates/, by name. The build writes this function.
const std::map<std::string_view, std::string_view>& template_files();

/// A line that only opens or closes a section leaves no line behind. "NAME.in" may hold partials,
/// each after a line "--- name".
std::string render_template(std::string_view name, TemplateData data);

}  // namespace liestep::detail
