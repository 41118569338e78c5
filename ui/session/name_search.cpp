#include "ui/session/name_search.h"

#include <algorithm>
#include <array>

namespace sightline {
namespace {

struct Capitals {
  unsigned first, last, toSmall;
};

/// ASCII, Latin-1, Greek and the two Cyrillic runs. Each letter is as long in UTF-8 as its small form.
constexpr std::array kCapitals{Capitals{'A', 'Z', 0x20}, Capitals{0xC0, 0xDE, 0x20}, Capitals{0x391, 0x3AB, 0x20},
                               Capitals{0x400, 0x40F, 0x50}, Capitals{0x410, 0x42F, 0x20}};

unsigned smallForm(unsigned letter) {
  for (const auto& [first, last, toSmall] : kCapitals)
    if (letter >= first && letter <= last) return letter + toSmall;
  return letter;
}

std::string lowered(std::string text) {
  const auto byte = [&](std::size_t at) -> unsigned { return static_cast<unsigned char>(text[at]); };
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (byte(at) < 0x80) {
      text[at] = static_cast<char>(smallForm(byte(at)));
    } else if ((byte(at) & 0xE0U) == 0xC0 && (byte(at + 1) & 0xC0U) == 0x80) {
      const unsigned letter = smallForm(((byte(at) & 0x1FU) << 6U) | (byte(at + 1) & 0x3FU));
      text[at] = static_cast<char>(0xC0U | (letter >> 6U));
      text[++at] = static_cast<char>(0x80U | (letter & 0x3FU));
    }
  }
  return text;
}

}  // namespace

std::vector<ObjectId> objectsMatching(const Scene& scene, std::string_view text) {
  if (text.empty()) return {};
  const std::string wanted = lowered(std::string(text));
  std::vector<ObjectId> exact;
  std::vector<ObjectId> partial;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    const std::string label = lowered(scene.objects[i].label());
    if (label == wanted || std::to_string(i) == wanted)
      exact.push_back(idAt<ObjectId>(i));
    else if (label.find(wanted) != std::string::npos)
      partial.push_back(idAt<ObjectId>(i));
  }
  exact.insert(exact.end(), partial.begin(), partial.end());
  return exact;
}

}  // namespace sightline
