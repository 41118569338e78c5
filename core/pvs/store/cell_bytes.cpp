#include "core/pvs/store/cell_bytes.h"

namespace sightline {

void writeCell(ByteWriter& out, const ViewCell& cell) {
  const auto& [center, half, yaw] = cell;
  for (const float value : {center.x, center.y, center.z, half.x, half.y, half.z, yaw}) out.f32(value);
}

ViewCell readCell(ByteReader& in) {
  constexpr float kLargestValue = 1e12F;
  const auto next = [&] {
    const float value = in.f32();
    in.require(std::abs(value) <= kLargestValue, "a cell has no proper place");
    return value;
  };
  const ViewCell cell{{next(), next(), next()}, {next(), next(), next()}, next()};
  in.require(largestComponent(-cell.halfSize) <= 0, "a cell has a negative size");
  return cell;
}

void writeMembers(ByteWriter& out, const VisibleSet& members) {
  out.varint(static_cast<std::uint32_t>(members.size()));
  std::uint32_t lowest = 0;
  for (const std::uint32_t member : members) {
    out.varint(member - lowest);
    lowest = member + 1;
  }
}

VisibleSet readMembers(ByteReader& in, std::uint64_t memberCount) {
  const std::uint32_t count = in.varint();
  in.require(count <= in.left(), "a section ends too soon");
  VisibleSet members(count);
  std::uint64_t lowest = 0;
  for (std::uint32_t& place : members) {
    const std::uint64_t member = lowest + in.varint();
    in.require(member < memberCount, "a set names an object that the scene lacks");
    place = static_cast<std::uint32_t>(member);
    lowest = member + 1;
  }
  return members;
}

}  // namespace sightline
