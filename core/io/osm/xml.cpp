// libosmium's XML reader is not used: it keeps what JOSM marks as deleted, and refuses Overpass's `out geom`.
#include <expat.h>
#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <exception>

#include "core/io/format_error.h"
#include "core/io/limits.h"
#include "core/io/osm/elements.h"
#include "core/io/osm/map_file.h"
#include "core/support/text.h"

namespace sightline::osm {
namespace {

constexpr std::size_t kChunkSize = 1U << 20U;
/// Expat reads an unfinished tag again with each chunk.
constexpr int kMostChunksPerTag = 16;
constexpr std::size_t kLongestRemark = 1000;

class Attributes {
 public:
  explicit Attributes(const char** pairs) : pairs_(pairs) {}

  std::string_view operator[](std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2)
      if (name == pair[0]) return pair[1];
    return {};
  }

  ElementId id(std::string_view name) const {
    const std::string_view text = trimmed((*this)[name]);
    ElementId value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    if (error != std::errc() || end != text.end())
      throw FormatError(fmt::format("the {} {} is not a whole number", name, excerpt(text)));
    return value;
  }

  Location location() const {
    if ((*this)["lon"].empty() && (*this)["lat"].empty()) return {};
    return {steps("lon", 180), steps("lat", 90)};
  }

 private:
  std::int32_t steps(std::string_view name, double limit) const {
    const double degrees = parseNumber(trimmed((*this)[name])).value_or(NAN);
    if (const bool valid = std::abs(degrees) <= limit; !valid)
      throw FormatError(fmt::format("{0} {1} is not from -{2} to {2} degrees", name, excerpt((*this)[name]), limit));
    return static_cast<std::int32_t>(std::lround(degrees * Location::kStepsPerDegree));
  }

  const char** pairs_;
};

/// Puts elements together from the tags that open and close them.
class Assembler {
 public:
  explicit Assembler(const ElementSink& sink) : sink_(sink) {}

  void open(std::string_view name, const Attributes& attributes) {
    checkNesting(++depth_);
    if (depth_ == 1 && name != "osm")
      throw FormatError(name == "osmChange" ? "this is a list of changes, not a map" : "this is not an OSM document");
    if (depth_ == 2) openElement(name, attributes);
    if (depth_ < 3 || kind_ == Kind::Other) return;
    if (name == "tag") tags_.add(attributes["k"], attributes["v"]);
    if (name == "nd")
      way_.nodes.push_back({attributes["ref"].empty() ? 0 : attributes.id("ref"), attributes.location()});
    if (name == "member" && attributes["type"] == "way")
      members_.push_back({attributes.id("ref"), attributes["role"] == "inner"});
  }

  void close(std::string_view name) {
    if (name == "member") closeMember();
    if (depth_-- != 2) return;
    if (kind_ == Kind::Node && sink_.node) sink_.node(node_, tags_);
    if (kind_ == Kind::Way && sink_.way) sink_.way({node_.id, std::move(way_.nodes), std::move(tags_)});
    if (kind_ == Kind::Relation && sink_.relation) sink_.relation({node_.id, std::move(members_), std::move(tags_)});
    if (kind_ == Kind::Remark && sink_.remark) sink_.remark(trimmed(remark_));
    kind_ = Kind::Other;
  }

  void addText(std::string_view text) {
    if (kind_ == Kind::Remark && remark_.size() < kLongestRemark) remark_ += text;
  }

 private:
  enum class Kind : std::uint8_t { Other, Node, Way, Relation, Remark };

  void openElement(std::string_view name, const Attributes& attributes) {
    tags_ = {};
    way_ = {};
    members_ = {};
    remark_.clear();
    if (attributes["action"] == "delete" || attributes["visible"] == "false") return;
    if (name == "node") kind_ = Kind::Node;
    if (name == "way") kind_ = Kind::Way;
    if (name == "relation") kind_ = Kind::Relation;
    if (kind_ != Kind::Other) node_ = {attributes.id("id"), attributes.location()};
    if (name == "remark") kind_ = Kind::Remark;
  }

  /// Overpass can spell out a member's way in place.
  void closeMember() {
    if (kind_ != Kind::Relation || way_.nodes.empty() || members_.empty()) return;
    way_.id = members_.back().way;
    if (sink_.way) sink_.way(std::move(way_));
    way_ = {};
  }

  const ElementSink& sink_;
  std::size_t depth_ = 0;
  Kind kind_ = Kind::Other;
  Node node_;  ///< its id is that of the open element, of whatever kind
  Way way_;
  std::vector<Member> members_;
  Tags tags_;
  std::string remark_;
};

class Parser {
 public:
  Parser(const char* encoding, const ElementSink& sink) : assembler_(sink), expat_(XML_ParserCreate(encoding)) {
    if (expat_ == nullptr) throw std::bad_alloc();
    XML_SetUserData(expat_, this);
    XML_SetStartElementHandler(expat_, [](void* self, const char* name, const char** attributes) {
      guarded(self, [&](Assembler& assembler) { assembler.open(name, Attributes(attributes)); });
    });
    XML_SetEndElementHandler(expat_, [](void* self, const char* name) {
      guarded(self, [&](Assembler& assembler) { assembler.close(name); });
    });
    XML_SetCharacterDataHandler(expat_, [](void* self, const char* text, int length) {
      guarded(self, [&](Assembler& assembler) { assembler.addText({text, static_cast<std::size_t>(length)}); });
    });
    XML_SetStartDoctypeDeclHandler(expat_, [](void* self, const char*, const char*, const char*, int declaresAny) {
      guarded(self, [&](Assembler&) {
        if (declaresAny != 0) throw FormatError("XML entities and other declarations are not supported");
      });
    });
  }
  ~Parser() { XML_ParserFree(expat_); }
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;

  void feed(std::string_view text, bool isLast) {
    if (++silentChunks_ > kMostChunksPerTag) fail("a tag or a comment is many megabytes long");
    if (XML_Parse(expat_, text.data(), static_cast<int>(text.size()), isLast ? 1 : 0) == XML_STATUS_OK) return;
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(expat_);
    const bool isCut = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    fail(isCut ? "the file is cut short" : XML_ErrorString(error));
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const {
    throw FormatError(fmt::format("line {}: {}", XML_GetCurrentLineNumber(expat_), cause));
  }

  template <class Step>
  void withLineNumber(const Step& step) {
    try {
      step(assembler_);
    } catch (const FormatError& error) {
      fail(error.what());
    }
  }

  /// No exception may pass through Expat.
  template <class Step>
  static void guarded(void* self, const Step& step) {
    Parser& parser = *static_cast<Parser*>(self);
    parser.silentChunks_ = 0;
    try {
      if (!parser.failure_) parser.withLineNumber(step);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.expat_, XML_FALSE);
    }
  }

  Assembler assembler_;
  XML_Parser expat_;
  std::exception_ptr failure_;
  int silentChunks_ = 0;
};

/// Removes and returns the last character, if the next chunk may continue it.
std::string takeOpenCharacter(std::string& chunk) {
  for (std::size_t back = 1; back <= std::min<std::size_t>(3, chunk.size()); ++back) {
    if (static_cast<unsigned char>(chunk[chunk.size() - back]) < 0xC0) continue;
    std::string open = chunk.substr(chunk.size() - back);
    chunk.resize(chunk.size() - back);
    return open;
  }
  return "";
}

}  // namespace

void readXml(MapFile& file, const ElementSink& sink) {
  std::string chunk = file.read(kChunkSize);
  const bool isWide = chunk.find('\0') < 4;
  // Text that was pasted into an editor may start with blanks, and no longer be in the encoding that it declares.
  if (!isWide) chunk.erase(0, chunk.find('<'));
  Parser parser(isWide ? "UTF-16" : "UTF-8", sink);
  while (!chunk.empty()) {
    std::string next = file.read(kChunkSize);
    if (!isWide && !next.empty()) next.insert(0, takeOpenCharacter(chunk));
    parser.feed(isWide ? chunk : toUtf8(chunk), false);
    chunk = std::move(next);
  }
  parser.feed("", true);
}

}  // namespace sightline::osm
