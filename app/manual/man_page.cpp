#include <fmt/core.h>

#include "app/manual/manual.h"
#include "app/manual/split.h"

namespace sightline {
namespace {

constexpr const char* kClosingSections = R"(.SH EXIT STATUS
.TP
.B 0
Success.
.TP
.B 1
\fBverify\fR found that a visible object was culled, or with \fB\-\-strict\fR that a frame fell back on the frustum.
.TP
.B 2
Bad usage or input.
)";

constexpr const char* kViewerFiles = R"(.SH FILES
.TP
.I $XDG_CONFIG_HOME/sightline/settings
What the viewer remembers. Without that variable, it is under \fI\(ti/.config\fR.
.TP
.I $XDG_CACHE_HOME/sightline/levels
Levels of detail, which can be deleted at any time. Without that variable, they are under \fI\(ti/.cache\fR.
)";

/// Keeps roff from reading the text as requests, or from setting signs that a shell would not take.
std::string roffText(const std::string& text) {
  std::string result = text.starts_with('.') ? "\\&" : "";
  for (const char letter : text) {
    switch (letter) {
      case '\\':
        result += "\\e";
        break;
      case '-':
        result += "\\-";
        break;
      case '\'':
        result += "\\(aq";
        break;
      case '`':
        result += "\\(ga";
        break;
      default:
        result += letter;
    }
  }
  return result;
}

std::string roffUsage(const Option& option) {
  if (isPositional(option)) return fmt::format("\\fI{}\\fR", roffText(option.names));
  std::string text;
  for (const std::string& name : splitAt(',', option.names))
    text += fmt::format("{}\\fB{}\\fR", text.empty() ? "" : ", ", roffText(name));
  return option.value.empty() ? text : fmt::format("{} \\fI{}\\fR", text, roffText(option.value));
}

/// Prose is filled. Indented lines are tables or examples, and keep their shape.
std::string roffDetails(const std::string& details) {
  std::string text = ".PP\n";
  for (const std::string& line : splitAt('\n', details)) {
    if (line.empty())
      text += ".PP\n";
    else if (line.starts_with(' '))
      text += fmt::format(".nf\n{}\n.fi\n", roffText(line));
    else
      text += roffText(line) + '\n';
  }
  return text;
}

std::string roffSection(const CommandUsage& command) {
  std::string text = fmt::format(".SS {}\n{}.\n", command.help.name, roffText(command.help.summary));
  for (const Option& option : command.options)
    text +=
        fmt::format(".TP\n{}\n{}{}\n", roffUsage(option), roffText(option.help), option.required ? " (required)" : "");
  return text + roffDetails(command.help.details);
}

std::string roffSynopsis(const CommandUsage& command, bool isDefault) {
  std::string text = isDefault ? fmt::format(R"(\fBsightline\fR [\fB{}\fR])", command.help.name)
                               : fmt::format("\\fBsightline {}\\fR", command.help.name);
  for (const Option& option : command.options) {
    if (option.required)
      text += ' ' + roffUsage({splitAt(',', option.names).front(), option.value});
    else if (isPositional(option))
      text += fmt::format(" [{}]", roffUsage(option));
  }
  return text + " [\\fIOPTION\\fR...]\n.br\n";
}

}  // namespace

std::string manPage(const Manual& manual) {
  std::string page = fmt::format(".TH SIGHTLINE 1 \"\" \"{}\" \"User Commands\"\n.nh\n.ad l\n", manual.version);
  page += ".SH NAME\nsightline \\- view, bake and check occlusion culling of large scenes\n.SH SYNOPSIS\n";
  for (const CommandUsage& command : manual.commands)
    page += roffSynopsis(command, command.help.name == manual.defaultCommand);
  page += "\\fBsightline\\fR [\\fICOMMAND\\fR] \\fB\\-\\-help\\fR\n.br\n\\fBsightline \\-\\-version\\fR\n";
  page += fmt::format(".SH DESCRIPTION\n{}\n", roffText(manual.summary));
  page += "Results go to standard output. Progress, warnings and errors go to standard error.\n.SH COMMANDS\n";
  for (const CommandUsage& command : manual.commands) page += roffSection(command);
  return page + kClosingSections + (manual.defaultCommand.empty() ? "" : kViewerFiles);
}

}  // namespace sightline
