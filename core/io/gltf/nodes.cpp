#include "core/io/gltf/nodes.h"

#include <fmt/core.h>

#include <array>
#include <glm/gtc/quaternion.hpp>

#include "core/io/format_error.h"
#include "core/io/gltf/accessor.h"
#include "core/io/limits.h"
#include "core/io/orientation.h"

namespace sightline::gltf {
namespace {

constexpr glm::dvec4 kNoRotation{0, 0, 0, 1};

DTransform fromParts(const DVec3& translation, const glm::dvec4& rotation, const DVec3& scale) {
  const glm::dmat3 axes = glm::mat3_cast(glm::normalize(glm::dquat(rotation.w, rotation.x, rotation.y, rotation.z)));
  return {axes[0] * scale.x, axes[1] * scale.y, axes[2] * scale.z, translation};
}

DTransform fromColumns(const std::array<double, 16>& m) {
  return {m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10], m[12], m[13], m[14]};
}

DTransform localTransformOf(const Json& node) {
  if (node["matrix"]) return fromColumns(node["matrix"].numbers(std::array<double, 16>{}));
  return fromParts(node["translation"].numbers(DVec3(0)), node["rotation"].numbers(kNoRotation),
                   node["scale"].numbers(DVec3(1)));
}

std::vector<std::size_t> indicesIn(const Json& array) {
  std::vector<std::size_t> indices(array.size());
  for (std::size_t i = 0; i < indices.size(); ++i) indices[i] = array.at(i).count();
  return indices;
}

/// A file without scenes is shown whole.
std::vector<std::size_t> rootsOf(const Json& root) {
  if (root["scenes"].size() > 0) return indicesIn(root["scenes"].at(root["scene"].count(0))["nodes"]);
  std::vector<bool> isChild(root["nodes"].size());
  for (std::size_t node = 0; node < isChild.size(); ++node)
    for (const std::size_t child : indicesIn(root["nodes"].at(node)["children"]))
      if (child < isChild.size()) isChild[child] = true;
  std::vector<std::size_t> roots;
  for (std::size_t node = 0; node < isChild.size(); ++node)
    if (!isChild[node]) roots.push_back(node);
  return roots;
}

std::string ownNameOf(const Document& document, const Json& node) {
  std::string name = node["name"].name();
  return name.empty() && node["mesh"] ? document.entry("meshes", node["mesh"])["name"].name() : name;
}

/// What EXT_mesh_gpu_instancing says about a node.
struct Instancing {
  std::optional<Accessor> translations, rotations, scales;
  std::size_t count = 1;
};

Instancing instancingOf(Document& document, const Json& node) {
  const Json attributes = node.extension("EXT_mesh_gpu_instancing")["attributes"];
  std::optional<std::size_t> count;
  const auto read = [&](std::string_view name) -> std::optional<Accessor> {
    if (!attributes[name]) return std::nullopt;
    Accessor values(document, attributes[name]);
    if (count && count != values.size()) throw FormatError("its instance attributes differ in length");
    count = values.believableSize();
    return values;
  };
  return {read("TRANSLATION"), read("ROTATION"), read("SCALE"), count.value_or(1)};
}

struct Visit {
  std::size_t node = 0;
  std::optional<std::size_t> parent;
  std::size_t depth = 0;
};

}  // namespace

Hierarchy readHierarchy(const Document& document) {
  const Json nodes = document.root()["nodes"];
  Hierarchy hierarchy{.transforms = std::vector(nodes.size(), DTransform(1)),
                      .isInScene = std::vector<bool>(nodes.size()),
                      .namesakes = std::vector<std::optional<std::size_t>>(nodes.size())};
  std::vector<Visit> pending;
  const auto schedule = [&](std::vector<std::size_t> next, std::optional<std::size_t> parent, std::size_t depth) {
    for (; !next.empty(); next.pop_back()) pending.push_back({next.back(), parent, depth});
  };
  for (schedule(rootsOf(document.root()), std::nullopt, 0); !pending.empty();) {
    const Visit visit = pending.back();
    pending.pop_back();
    const Json node = nodes.at(visit.node);
    if (hierarchy.isInScene[visit.node])
      throw FormatError(fmt::format("node {} has two parents, or contains itself", visit.node));
    checkNesting(visit.depth);
    hierarchy.isInScene[visit.node] = true;
    hierarchy.order.push_back(visit.node);
    const DTransform outer = visit.parent ? hierarchy.transforms[*visit.parent] : DTransform(1);
    hierarchy.transforms[visit.node] = compose(outer, localTransformOf(node));
    if (visit.parent) hierarchy.namesakes[visit.node] = hierarchy.namesakes[*visit.parent];
    if (!ownNameOf(document, node).empty()) hierarchy.namesakes[visit.node] = visit.node;
    schedule(indicesIn(node["children"]), visit.node, visit.depth + 1);
  }
  return hierarchy;
}

std::string nameOf(const Document& document, const Hierarchy& hierarchy, std::size_t node) {
  const std::optional<std::size_t> namesake = hierarchy.namesakes[node];
  return namesake ? ownNameOf(document, document.root()["nodes"].at(*namesake)) : fmt::format("node_{}", node);
}

std::size_t copyCountIn(Document& document, const Json& node) { return instancingOf(document, node).count; }

std::vector<DTransform> copiesIn(Document& document, const Json& node) {
  const auto [translations, rotations, scales, count] = instancingOf(document, node);
  std::vector<DTransform> copies(count);
  for (std::size_t i = 0; i < copies.size(); ++i)
    copies[i] =
        fromParts(translations ? DVec3(translations->vectorAt(i)) : DVec3(0),
                  rotations ? rotations->vectorAt(i) : kNoRotation, scales ? DVec3(scales->vectorAt(i)) : DVec3(1));
  return copies;
}

std::vector<DTransform> jointsOf(Document& document, const Json& skin, const Hierarchy& hierarchy) {
  std::vector<DTransform> joints;
  const std::vector<std::size_t> nodes = indicesIn(skin["joints"]);
  for (const std::size_t node : nodes) {
    if (node >= hierarchy.transforms.size()) throw FormatError("a skin uses a node that does not exist");
    joints.push_back(hierarchy.transforms[node]);
  }
  if (!skin["inverseBindMatrices"]) return joints;
  const Accessor binds(document, skin["inverseBindMatrices"]);
  std::array<double, 16> bind{};
  if (binds.width() != bind.size() || binds.size() < joints.size())
    throw FormatError("a skin lacks a matrix for each joint");
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    for (std::size_t i = 0; i < bind.size(); ++i) bind[i] = binds.at(joint, i);
    // A joint that was left out of the scene has no pose, so its vertices rest where they were bound.
    if (hierarchy.isInScene[nodes[joint]]) joints[joint] = compose(joints[joint], fromColumns(bind));
  }
  return joints;
}

}  // namespace sightline::gltf
