#include "app/viewer/icon.h"

namespace sightline {
namespace {

#include "icon.inc"

}  // namespace

QIcon applicationIcon() {
  QPixmap picture;
  picture.loadFromData(QByteArray(kIconSvg), "svg");
  return {picture};
}

}  // namespace sightline
