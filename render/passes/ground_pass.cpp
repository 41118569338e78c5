#include "render/passes/ground_pass.h"

#include "core/scene/ground/inferred_ground.h"
#include "core/scene/placed_triangles.h"

namespace sightline {
namespace {

/// In the depth buffer the ground is so much farther than it is that any object is nearer. Its hills keep their order.
constexpr float kGroundNearness = 1e-15F;

struct GroundVertex {
  Vec3 position{0};
  Vec3 normal{0};
};

std::vector<GroundVertex> smoothVerticesOf(const Mesh& mesh) {
  std::vector<GroundVertex> vertices(mesh.positions.size());
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Vec3 area(vectorAreaOf(mesh.corners(i)));
    for (const std::uint32_t corner : mesh.triangles[i]) vertices[corner].normal += area.y < 0 ? -area : area;
  }
  for (std::size_t i = 0; i < vertices.size(); ++i)
    vertices[i] = {mesh.positions[i], glm::normalize(vertices[i].normal)};
  return vertices;
}

}  // namespace

GroundPass::GroundPass(const Scene& scene, gl::Programs& programs) : scene_(scene), programs_(programs) {
  if (!scene.inferredGround) return;
  const Mesh& mesh = scene.inferredGround->mesh();
  const std::vector<GroundVertex> vertices = smoothVerticesOf(mesh);
  const auto upload = [](GLenum target, const gl::Buffer& buffer, std::span<const std::byte> bytes) {
    glBindBuffer(target, buffer.name());
    glBufferData(target, std::ssize(bytes), bytes.data(), GL_STATIC_DRAW);
  };
  glBindVertexArray(layout_.name());
  upload(GL_ARRAY_BUFFER, vertices_, std::as_bytes(std::span(vertices)));
  upload(GL_ELEMENT_ARRAY_BUFFER, indices_, std::as_bytes(std::span(mesh.triangles)));
  gl::setAttribute(0, 3, GL_FLOAT, sizeof(GroundVertex), offsetof(GroundVertex, position));
  gl::setAttribute(1, 3, GL_FLOAT, sizeof(GroundVertex), offsetof(GroundVertex, normal));
  glBindVertexArray(0);
  indexCount_ = static_cast<GLsizei>(3 * mesh.triangles.size());
}

void GroundPass::draw(const Camera& camera) {
  if (indexCount_ == 0) return;
  const gl::Program& program = programs_[{.ruled = true, .ground = true}];
  program.use(camera, kGroundNearness);
  program.set("fogDistance", fogDistance(scene_.bounds, camera.eye));
  gl::setLayering({.writesDepth = true});
  glBindVertexArray(layout_.name());
  glDrawElements(GL_TRIANGLES, indexCount_, GL_UNSIGNED_INT, nullptr);
}

}  // namespace sightline
