#include "ui/view/screenshot.h"

#include "render/picture.h"
#include "ui/session/file_names.h"

namespace sightline {

void PendingScreenshot::take(Screenshot kind, const Target& target, bool finished, Notices& notices) {
  if (kind_ != kind) return;
  kind_.reset();
  try {
    const std::string file = freeName("sightline.png");
    writePng(file, readPicture(target));
    notices.push_back({"Saved a screenshot as " + file + " in the working folder." +
                       (finished ? "" : " The picture was not finished yet.")});
  } catch (const InputError& error) {
    notices.push_back({error.what(), true});
  }
}

}  // namespace sightline
