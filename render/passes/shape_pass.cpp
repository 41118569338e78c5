#include "render/passes/shape_pass.h"

#include <algorithm>

#include "render/overlays/legend.h"

namespace sightline {

struct ShapePass::Vertex {
  Vec3 position;
  Vec4 color;
  Vec2 uv{0};
};

namespace {

/// Darker or lighter by the way that it faces, so that neighbours of one role can be told apart.
Vec4 shadeOf(const Trace::Face& face) {
  const auto& [a, b, c] = face.corners;
  const Vec3 normal = glm::abs(glm::cross(b - a, c - a));
  const float sum = normal.x + normal.y + normal.z;
  const float light = sum > 0 ? glm::dot(normal, Vec3(0.95F, 1.25F, 0.7F)) / sum : 1;
  return {colorOf(face.role) * light, 1};
}

/// Boxes fade beyond the nearest few dozen, or they would add up to a solid band along the horizon.
float fadeDistance(std::span<const Trace::Cuboid> cuboids, const Vec3& eye) {
  std::vector<float> distances;
  for (const Trace::Cuboid& cuboid : cuboids)
    if (cuboid.role == Role::Culled) distances.push_back(glm::distance(cuboid.frame[3], eye));
  if (distances.empty()) return 0;
  const auto last = distances.begin() + std::min(std::ssize(distances) - 1, 20 + std::ssize(distances) / 50);
  std::ranges::nth_element(distances, last);
  return *last;
}

std::array<Vec3, 24> edgesOf(const Trace::Cuboid& cuboid) {
  const Box cube{Vec3(-1), Vec3(1)};
  std::array<Vec3, 24> ends{};
  std::size_t count = 0;
  for (unsigned corner = 0; corner < 8; ++corner)
    for (const unsigned axis : {1U, 2U, 4U})
      if ((corner & axis) == 0)
        for (const unsigned end : {corner, corner | axis})
          ends[count++] = transformPoint(cuboid.frame, cube.corner(end));
  return ends;
}

}  // namespace

ShapePass::ShapePass(const gl::Device& device, gl::Programs& programs) : device_(device), programs_(programs) {
  glBindVertexArray(layout_.name());
  glBindBuffer(GL_ARRAY_BUFFER, vertices_.name());
  gl::setAttribute(0, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, position));
  gl::setAttribute(1, 4, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, color));
  gl::setAttribute(2, 2, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, uv));
  glBindVertexArray(0);
}

void ShapePass::draw(const Camera& camera, const Annotations& annotations, float pixelRatio) {
  drawFaces(camera, annotations.shapes);
  for (const Trace::Picture& picture : annotations.shapes.pictures) drawPicture(camera, picture);
  drawLines(camera, annotations, pixelRatio);
}

void ShapePass::drawFloor(const Camera& camera, const Box& bounds) {
  if (camera.eye.y <= bounds.min.y) return;
  std::vector<Vertex> corners;
  for (const unsigned corner : {0U, 1U, 4U, 5U}) corners.push_back({bounds.corner(corner), {0.24F, 0.26F, 0.3F, 1}});
  const gl::Program& program = programs_[{.shader = gl::Shader::Shape}];
  program.use(camera, 0);
  program.set("opacity", 1.0F);
  glBindVertexArray(layout_.name());
  gl::stream(vertices_, std::as_bytes(std::span(corners)));
  gl::setLayering({.test = gl::DepthTest::NearerOrSame});
  glDrawArrays(GL_TRIANGLE_STRIP, 0, static_cast<GLsizei>(corners.size()));
}

void ShapePass::drawFaces(const Camera& camera, const Trace& trace) {
  std::vector<Vertex> vertices;
  for (const Trace::Face& face : trace.faces) {
    const Vec4 color = shadeOf(face);
    for (const Vec3& corner : face.corners) vertices.push_back({corner, color});
  }
  submit(camera, GL_TRIANGLES, vertices, {.inView = 0.5F, .hidden = 0.06F}, false);
}

void ShapePass::drawLines(const Camera& camera, const Annotations& annotations, float pixelRatio) {
  const Trace& trace = annotations.shapes;
  std::vector<Vertex> sites;
  std::vector<Vertex> thin;
  std::vector<Vertex> bold;
  const auto add = [&](std::span<const Vec3> ends, Role role, float alpha) {
    std::vector<Vertex>& others = role == Role::Site ? sites : bold;
    std::vector<Vertex>& lines = role == Role::Culled || role == Role::Context ? thin : others;
    for (const Vec3& end : ends) lines.push_back({end, {colorOf(role), alpha}});
  };
  // From the side, boxes lie less thickly behind one another.
  const float faintest = annotations.frustum ? 0.3F : 0.07F;
  const Vec3 eye(annotations.frustum.value_or(camera).eye);
  const float fadesFrom = fadeDistance(trace.cuboids, eye);
  for (const Trace::Cuboid& cuboid : trace.cuboids) {
    const float distance = glm::distance(cuboid.frame[3], eye);
    const float strength = cuboid.role == Role::Culled && distance > fadesFrom ? fadesFrom / distance : 1;
    add(edgesOf(cuboid), cuboid.role, std::max(strength * strength, faintest));
  }
  // A line from the eye itself is seen end on, but rounding would send it across the picture.
  for (const Trace::Segment& segment : trace.segments)
    if (segment.from != Vec3(camera.eye)) add(std::array{segment.from, segment.to}, segment.role, 1);

  setLineWidth(pixelRatio);
  submit(camera, GL_LINES, thin, {.inView = 1, .hidden = 0.75F}, false);
  drawRimmed(camera, sites, 1, pixelRatio, 0.45F);
  drawRimmed(camera, bold, 2, pixelRatio, 0.45F);
}

void ShapePass::drawFrustum(const Camera& camera, const Camera& shown, float reach, float pixelRatio) {
  const Vec3 eye(shown.eye);
  const auto size = static_cast<float>(0.2 * glm::distance(camera.eye, shown.eye) * camera.tanHalfFov());
  if (size == 0) return;
  const std::array<Vec3, 4> rays{shown.rayThrough(-1, -1), shown.rayThrough(1, -1), shown.rayThrough(1, 1),
                                 shown.rayThrough(-1, 1)};
  const Vec4 color(kFrustumColor, 1);
  std::vector<Vertex> sides;
  std::vector<Vertex> pyramid;
  std::vector<Vertex> edges;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const Vertex corner{eye + rays[i] * size, color};
    const Vertex next{eye + rays[(i + 1) % 4] * size, color};
    sides.insert(sides.end(), {{eye, color}, corner, next});
    pyramid.insert(pyramid.end(), {{eye, color}, corner, corner, next});
    edges.insert(edges.end(), {corner, {eye + rays[i] * std::max(reach, size), color}});
  }
  submit(camera, GL_TRIANGLES, sides, {.inView = 0.25F, .hidden = 0.2F}, false);
  drawRimmed(camera, edges, 1.5F, pixelRatio, 0.5F);
  drawRimmed(camera, pyramid, 2.5F, pixelRatio, 1);
}

void ShapePass::drawMarks(const Camera& camera, const Marks& marks, int pictureHeight) {
  constexpr float kSmallestToNotice = 1.0F / 150;
  const float size = std::ceil(std::max(marks.size, kSmallestToNotice) * static_cast<float>(pictureHeight));
  // The white rim is for those who cannot tell red from green or orange.
  for (const auto& [color, pixels] :
       {std::pair(Vec3(1), size + 2 * std::ceil(size / 6)), std::pair(kWrongColor, size)}) {
    std::vector<Vertex> vertices;
    vertices.reserve(marks.points.size());
    for (const Vec3& point : marks.points) vertices.push_back({point, {color, 1}});
    glPointSize(pixels);
    submit(camera, GL_POINTS, vertices, {.inView = 1, .hidden = 1}, false);
  }
  glPointSize(1);
}

/// A dark rim lets a line of any colour read on any ground. A crowd of lines goes without, as rims would drown it.
void ShapePass::drawRimmed(const Camera& camera, std::span<const Vertex> lines, float width, float pixelRatio,
                           float hiddenOpacity) {
  constexpr std::size_t kMostRimmedEnds = 8000;
  if (device_.wideLines && lines.size() <= kMostRimmedEnds) {
    std::vector<Vertex> rims(lines.begin(), lines.end());
    for (Vertex& end : rims) end.color = {0, 0, 0, 0.5F};
    setLineWidth((width + 1.5F) * pixelRatio);
    submit(camera, GL_LINES, rims, {.inView = 1, .hidden = hiddenOpacity / 2}, false);
  }
  setLineWidth(width * pixelRatio);
  submit(camera, GL_LINES, lines, {.inView = 1, .hidden = hiddenOpacity}, false);
}

void ShapePass::setLineWidth(float pixels) const {
  if (device_.wideLines) glLineWidth(std::max(pixels, 1.0F));
}

void ShapePass::drawPicture(const Camera& camera, const Trace::Picture& picture) {
  const gl::Texture texture = gl::uploadImage(picture.image);
  for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
    glTexParameteri(GL_TEXTURE_2D, filter, GL_NEAREST);
  for (const GLenum wrap : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, wrap, GL_CLAMP_TO_EDGE);

  std::vector<Vertex> vertices;
  for (const Vec2& uv : {Vec2(0, 0), Vec2(1, 0), Vec2(0, 1), Vec2(1, 1)})
    vertices.push_back({picture.origin + picture.across * uv.x + picture.down * uv.y, Vec4(1), uv});
  submit(camera, GL_TRIANGLE_STRIP, vertices, {.inView = 0.85F, .hidden = 0.55F}, true);
}

void ShapePass::submit(const Camera& camera, GLenum primitive, std::span<const Vertex> vertices, Opacity opacity,
                       bool textured) {
  if (vertices.empty()) return;
  constexpr float kNearness = 1.002F;
  const gl::Program& program = programs_[{.shader = gl::Shader::Shape, .textured = textured}];
  program.use(camera, kNearness);
  glBindVertexArray(layout_.name());
  gl::stream(vertices_, std::as_bytes(vertices));
  for (const bool hidden : {true, false}) {
    gl::setLayering({.test = hidden ? gl::DepthTest::Farther : gl::DepthTest::NearerOrSame, .blends = true});
    program.set("opacity", hidden ? opacity.hidden : opacity.inView);
    glDrawArrays(primitive, 0, static_cast<GLsizei>(vertices.size()));
  }
}

}  // namespace sightline
