#include "ui/session/name_search.h"

#include <bit>
#include <clocale>
#include <cwctype>
#include <memory>

namespace sightline {
namespace {

constexpr char32_t kFirstAccented = 0xC0;
/// The plain letter under each Latin one from `kFirstAccented` on, or a dot where there is none.
constexpr std::string_view kPlainLatin =
    "aaaaaa.ceeeeiiii.nooooo.ouuuuy..aaaaaa.ceeeeiiii.nooooo.ouuuuy.yaaaaaaccccccccddddeeeeeeeeeegggg"
    "gggghhhhiiiiiiiiii..jjkk.llllllllllnnnnnn...oooooo..rrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzz.";
constexpr std::u32string_view kAccentedGreek = U"άέήίόύώϊϋΐΰ";
constexpr std::u32string_view kPlainGreek = U"αεηιουωιυιυ";

/// Removes the first letter from UTF-8 text. A stray byte is a letter of its own.
char32_t takeLetter(std::string_view& text) {
  const auto byte = [&](std::size_t at) -> unsigned { return static_cast<unsigned char>(text[at]); };
  const auto length = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(text.front())));
  const bool isSequence = length >= 2 && length <= 4 && length <= text.size();
  char32_t letter = isSequence ? byte(0) & (0x7FU >> length) : byte(0);
  for (std::size_t at = 1; isSequence && at < length; ++at) letter = (letter << 6U) | (byte(at) & 0x3FU);
  text.remove_prefix(isSequence ? length : 1);
  return letter;
}

/// Spells names so that case and accents make no difference, whatever the user's locale.
class Folding {
 public:
  void fold(std::string_view text, std::u32string& folded) const {
    folded.clear();
    while (!text.empty()) {
      const char32_t letter = takeLetter(text);
      const bool isLooseAccent = letter >= 0x300 && letter < 0x370;
      if (!isLooseAccent) folded += plainFormOf(letter);
    }
  }

 private:
  char32_t plainFormOf(char32_t letter) const {
    if (letter < kFirstAccented) return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
    if (const std::size_t at = letter - kFirstAccented; at < kPlainLatin.size() && kPlainLatin[at] != '.')
      return static_cast<unsigned char>(kPlainLatin[at]);
    // By way of the capital, so that a final sigma is a sigma.
    if (unicode_) letter = towlower_l(towupper_l(letter, unicode_.get()), unicode_.get());
    const std::size_t greek = kAccentedGreek.find(letter);
    return greek == std::u32string_view::npos ? letter : kPlainGreek[greek];
  }

  std::unique_ptr<std::remove_pointer_t<locale_t>, void (*)(locale_t)> unicode_{
      newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr), freelocale};
};

}  // namespace

std::vector<ObjectId> objectsMatching(const Scene& scene, std::string_view text, const Progress& progress) {
  constexpr std::size_t kNamesBetweenReports = 1U << 14U;
  const Folding folding;
  std::u32string wanted;
  std::u32string label;
  folding.fold(text, wanted);
  std::vector<ObjectId> exact;
  std::vector<ObjectId> partial;
  for (std::size_t i = 0; i < scene.objects.size(); ++i) {
    if (i % kNamesBetweenReports == 0)
      progress.report({}, static_cast<double>(i) / static_cast<double>(scene.objects.size()));
    folding.fold(scene.objects[i].label(), label);
    if ((label == wanted && !wanted.empty()) || std::to_string(i) == text)
      exact.push_back(idAt<ObjectId>(i));
    else if (label.find(wanted) != std::u32string::npos)
      partial.push_back(idAt<ObjectId>(i));
  }
  exact.insert(exact.end(), partial.begin(), partial.end());
  return exact;
}

}  // namespace sightline
