#include <gmock/gmock.h>

#include <filesystem>
#include <regex>
#include <set>

#include "tests/support/process.h"

namespace sightline::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsSupersetOf;
using Words = std::set<std::string>;

constexpr bool kHasViewer = SIGHTLINE_VIEWER != 0;

/// The first group of each match.
Words matchesIn(const std::string& text, const std::string& pattern) {
  const std::regex expression(pattern, std::regex::multiline);
  return {std::sregex_token_iterator(text.begin(), text.end(), expression, 1), {}};
}

class Installed : public testing::Test {
 protected:
  void SetUp() override {
    // Naming the component keeps the manifest of a real installation from being overwritten.
    const std::string build = std::filesystem::path(sightlineExecutable()).parent_path();
    const Outcome outcome =
        Process({SIGHTLINE_CMAKE, "--install", build, "--prefix", prefix.path(""), "--component", "Unspecified"})
            .wait();
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    prefix.write("deep town.obj", "v 0 0 0\nv 1 0 0\nv 0 2 1\nf 1 2 3\n");
  }

  /// What a script prints, when run in the prefix with the installed program on the path. It must not complain.
  std::string printedBy(const std::string& script, const std::string& argument = "") const {
    const std::string setUp = R"(cd "$0" && export HOME="$PWD" PATH="$PWD/bin:$PATH" && )";
    const Outcome outcome = Process({"bash", "-o", "pipefail", "-c", setUp + script, prefix.path(""), argument}).wait();
    EXPECT_EQ(outcome.status, 0) << script;
    EXPECT_EQ(outcome.err, "") << script;
    return outcome.out;
  }

  /// The arguments that the program gets when these keys are typed into a real shell.
  std::string afterTyping(const std::string& shell, const std::string& setUp, const std::string& keys) const {
    prefix.write("keys", setUp + "\nsightline " + keys + "\x01note \nexit\n");
    prefix.write("bin/note", "#!/bin/sh\nshift\nprintf '[%s]' \"$@\" >noted\n");
    printedBy(R"(chmod +x bin/note && rm -f noted && TERM=dumb timeout 60 script -qc "$1" /dev/null <keys)", shell);
    return prefix.read("noted");
  }

  void expectCompletionIn(const std::string& shell, const std::string& setUp) const {
    EXPECT_EQ(
        afterTyping(shell, setUp, "sho\tdemo:ga\t--cul\tinc\t--overlay cells,sil\t--up=z\t--pa\tdee\t"),
        "[shot][demo:gallery][--culler][incremental][--overlay][cells,silhouettes][--up=z][--path][deep town.obj]");
    EXPECT_EQ(afterTyping(shell, setUp, "export dee\t-o dee\t"), "[export][deep town.obj][-o][deep town.obj]");
  }

  ScratchFolder prefix;
};

TEST_F(Installed, TheProgramDrawsAndSaysItsVersion) {
  EXPECT_THAT(printedBy("bin/sightline --version"), testing::MatchesRegex("Sightline [0-9]+\\.[0-9]+\\.[0-9]+\n"));
  printedBy("bin/sightline shot 'deep town.obj' --culler none --resolution 32x18 -o town.png 2>&1");
  EXPECT_THAT(prefix.read("town.png"), testing::StartsWith("\x89PNG"));
}

TEST_F(Installed, TheManPageAndTheCompletionHaveEveryFlagThatTheParserHas) {
  const std::string page = printedBy("gzip -dc share/man/man1/sightline.1.gz | groff -man -ww -Tascii -P-cbou");
  const Words commands = matchesIn(printedBy("sightline --help"), "^  ([a-z]+)  ");
  ASSERT_THAT(commands, IsSupersetOf({"bake", "shot"}));
  EXPECT_EQ(commands.contains("view"), kHasViewer);
  EXPECT_EQ(matchesIn(printedBy("sightline --complete help ''"), "^(\\S+)\t"), commands);
  for (const std::string& command : commands) {
    Words flags = matchesIn(printedBy("sightline $1 --help", command), "^  (?:-.,)?(--[a-z-]+)");
    ASSERT_THAT(flags, Contains("--threads"));
    EXPECT_EQ(matchesIn(printedBy("sightline --complete $1 --", command), "^(\\S+)\t"), flags);

    std::string section = page.substr(page.find("\n   " + command + '\n') + 1);
    std::smatch next;
    if (std::regex_search(section, next, std::regex("\n(   )?\\w"))) section.resize(next.position());
    flags.erase("--help");
    EXPECT_THAT(matchesIn(section, "^ +(?:-., )?(--[a-z-]+)"), IsSupersetOf(flags)) << command;
  }
}

TEST_F(Installed, BashCompletes) {
  expectCompletionIn("bash --norc", "source share/bash-completion/completions/sightline");
}

TEST_F(Installed, ZshCompletes) {
  expectCompletionIn("zsh -f",
                     "bindkey -e; fpath=($PWD/share/zsh/vendor-completions $fpath); autoload compinit; compinit -uD");
}

TEST_F(Installed, FishCompletes) {
  const auto offeredFor = [&](const std::string& line) {
    prefix.write("ask.fish", "source share/fish/vendor_completions.d/sightline.fish\ncomplete -C $argv[1]\n");
    return matchesIn(printedBy(R"(fish --no-config ask.fish "$1")", line), "^([^\t\n]+)");
  };
  EXPECT_EQ(offeredFor("sightline query town.glb --method "), (Words{"exact", "shield"}));
  EXPECT_EQ(offeredFor("sightline info demo:ga"), Words{"demo:gallery"});
  EXPECT_EQ(offeredFor("sightline cells dee"), Words{"deep town.obj"});
}

TEST_F(Installed, TheLicencesComeWithIt) {
  const std::string copyright = printedBy("cat share/doc/sightline*/copyright");
  EXPECT_THAT(copyright, HasSubstr("MIT License"));
  EXPECT_EQ(copyright.find("Inter-font") != std::string::npos, kHasViewer);
  if (kHasViewer) {
    EXPECT_THAT(prefix.read("share/doc/sightline/licences/Inter-font"), HasSubstr("Open Font License"));
  }
}

#if SIGHTLINE_VIEWER

TEST_F(Installed, TheDesktopEntryIsValidAndNamesTheIcon) {
  EXPECT_EQ(printedBy("desktop-file-validate share/applications/sightline.desktop"), "");
  EXPECT_THAT(printedBy("cat share/icons/hicolor/scalable/apps/$(sed -n s/^Icon=//p share/applications/*).svg"),
              HasSubstr("<svg"));
}

TEST_F(Installed, TheWindowHasAnIconAndTheDesktopEntrysClass) {
  prefix.write("look.sh", R"sh(sightline view 'deep town.obj' --json >/dev/null 2>&1 &
window=$(timeout 60 xdotool search --sync --onlyvisible --name Sightline)
xprop -id "$window" -notype -len 64 -f _NET_WM_ICON 32c WM_CLASS _NET_WM_ICON
kill $!)sh");
  // On a display of its own, the window takes the keyboard from no other test.
  const std::string properties = printedBy("env -u WAYLAND_DISPLAY xvfb-run -a -s -noreset sh look.sh");
  EXPECT_EQ(matchesIn(properties, "WM_CLASS = .*\"(.+)\"$"),
            matchesIn(prefix.read("share/applications/sightline.desktop"), "^StartupWMClass=(.+)"));
  EXPECT_THAT(properties, HasSubstr("_NET_WM_ICON = 128, 128"));
}

#else

TEST_F(Installed, AskingForTheViewerSaysThatThereIsNone) {
  for (const std::string words : {"", "view", "'deep town.obj' --culler zone"})
    EXPECT_THAT(printedBy("{ sightline " + words + " 2>&1; test $? = 2; }"), HasSubstr("built without it"));
}

#endif

}  // namespace
}  // namespace sightline::test
