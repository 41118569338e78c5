#include "core/incremental/silhouette.h"

#include <algorithm>

namespace sightline::incremental {
namespace {

constexpr std::size_t kUsualFaces = 6;

}  // namespace

bool Silhouette::add(const OccluderFace& face, const DVec3& eye) {
  if (edgesOfFaces_ + face.panel->edgeCount > kMostEdges) return false;
  if (faces_.empty()) {
    faces_.reserve(kUsualFaces);
    facings_.reserve(kUsualFaces);
    edges_.reserve(4 * kUsualFaces);
    keys_.reserve(4 * kUsualFaces);
  }
  edgesOfFaces_ += face.panel->edgeCount;
  faces_.push_back(face);
  facings_.push_back(face.facingFrom(eye));
  addOutline(face, facings_.back());
  return true;
}

bool Silhouette::holds(const Panel& panel) const {
  return std::ranges::find(faces_, &panel, &OccluderFace::panel) != faces_.end();
}

void Silhouette::face(const DVec3& eye, Crossings& crossings) {
  for (std::size_t i = 0; i < faces_.size(); ++i) {
    const int facing = faces_[i].facingFrom(eye);
    if (facing == facings_[i]) continue;
    addOutline(faces_[i], facing - facings_[i]);
    facings_[i] = facing;
    crossings.push_back(faces_[i].plane());
  }
}

void Silhouette::addOutline(const OccluderFace& face, int times) {
  if (times == 0) return;
  for (const sightline::Edge& ends : face.surface->edgesOf(*face.panel)) {
    auto key = std::ranges::find(keys_, ends.key());
    if (key == keys_.end() && freePlaces_ > 0) key = std::ranges::find(keys_, 0U);
    if (key == keys_.end()) {
      edges_.emplace_back();
      key = keys_.emplace(key);
      ++freePlaces_;
    }
    const auto edge = edges_.begin() + (key - keys_.begin());
    const int weight = times + edge->weight * edge->ends.sign() * ends.sign();
    freePlaces_ += static_cast<int>(weight == 0) - static_cast<int>(edge->weight == 0);
    *key = weight == 0 ? 0 : ends.key();
    edge->ends = weight < 0 ? ends.reversed() : ends;
    edge->weight = std::abs(weight);
    edge->isRead = edge->isWatched = false;
    edge->from = face.vertex(edge->ends.from);
    edge->to = face.vertex(edge->ends.to);
  }
}

int Silhouette::layersAt(Sight& sight, const Sight::Spot& spot) const {
  int layers = 0;
  for (std::size_t i = 0; i < faces_.size(); ++i)
    if (facings_[i] != 0) layers += facings_[i] * faces_[i].windingAbout(sight, spot);
  return layers;
}

}  // namespace sightline::incremental
