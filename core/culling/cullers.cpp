#include "core/culling/cullers.h"

#include <array>

#include "core/culling/frustum_culler.h"
#include "core/culling/no_culler.h"
#include "core/incremental/incremental_culler.h"
#include "core/pvs/pvs_culler.h"
#include "core/support/errors.h"
#include "core/zone/zone_culler.h"

namespace sightline {
namespace {

template <class Kind>
std::unique_ptr<Culler> makeFromScene(const World& world, const CullerOptions& /*options*/) {
  return std::make_unique<Kind>(world.scene());
}

std::unique_ptr<Culler> makePvs(const World& world, const CullerOptions& options) {
  return std::make_unique<PvsCuller>(world, options);
}

constexpr std::array kKinds{
    CullerKind{"none", "Draws everything", makeFromScene<NoCuller>},
    CullerKind{"frustum", "Draws what is in the field of view", makeFromScene<FrustumCuller>},
    CullerKind{"pvs", "Draws what can be seen from somewhere in the eye's cell", makePvs},
    CullerKind{"incremental", "Follows the outlines of large occluders as the eye moves", makeIncrementalCuller},
    CullerKind{"zone", "Sweeps outwards over the ground plan until the view is covered", makeZoneCuller},
};

}  // namespace

std::span<const CullerKind> cullerKinds() { return kKinds; }

const CullerKind& cullerNamed(std::string_view name) {
  std::string known;
  for (const CullerKind& kind : kKinds) {
    if (kind.name == name) return kind;
    known += (known.empty() ? "" : ", ") + std::string(kind.name);
  }
  throw InputError("--culler " + std::string(name), "there is no such culler; choose from " + known);
}

}  // namespace sightline
