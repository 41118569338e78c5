#pragma once

#include "core/incremental/occludee.h"

namespace sightline::incremental {

/// How one silhouette edge lies over an occludee in the image.
struct Contact {
  static constexpr std::uint8_t kEndsInside = 4;

  /// The edge's way through a face: the sides by which it comes and goes, each named by its first corner.
  struct Passage {
    std::uint8_t entry = kEndsInside;
    std::uint8_t exit = kEndsInside;

    bool crosses(std::uint8_t side) const { return side == entry || side == exit; }
    bool operator==(const Passage&) const = default;
  };

  FaceSet faces = 0;  ///< those that it overlaps
  std::array<Passage, Occludee::kMostFaces> passages;

  bool operator==(const Contact&) const = default;
};

struct ContactReading {
  Contact contact;
  double margin = 0;  ///< the eye can move this far before the contact changes
};

ContactReading readContact(Sight& sight, const DVec3& from, const DVec3& to, const Occludee& occludee);

/// The planes at which the contact can next change: the touch plane if there is none, and otherwise the sliding,
/// covering and piercing planes of each passage.
void appendContactPlanes(const DVec3& eye, const DVec3& from, const DVec3& to, const Occludee& occludee,
                         const Contact& contact, std::vector<RelevantPlane>& planes);

/// A plane that the eye must have crossed between two different contacts.
RelevantPlane planeBetween(const Walk& walk, const DVec3& from, const DVec3& to, const Occludee& occludee,
                           const Contact& before, const Contact& after);

}  // namespace sightline::incremental
