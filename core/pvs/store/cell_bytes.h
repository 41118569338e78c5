#pragma once

#include "core/pvs/view_cell.h"
#include "core/support/bytes.h"

/// Cells and sets as a `.pvs` file spells them. See docs/pvs-format.md.
namespace sightline {

void writeCell(ByteWriter& out, const ViewCell& cell);
ViewCell readCell(ByteReader& in);

void writeMembers(ByteWriter& out, const VisibleSet& members);
/// Refuses members from `memberCount` on.
VisibleSet readMembers(ByteReader& in, std::uint64_t memberCount);

}  // namespace sightline
