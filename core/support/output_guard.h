#pragma once

#include <cstdint>
#include <optional>
#include <string>

/// Keeps the program from writing over its own inputs. Whatever reads a user's file protects it, for as long as the
/// program runs, and whatever writes one asks the guard first. Any thread may do either.
namespace sightline {

enum class FileKind : std::uint8_t { Scene, SideFile, Cells, CameraPath, Settings, Export, Picture, Table };

/// The file need not exist yet.
void protectInput(const std::string& path, FileKind kind);

/// Whether `guardOutput` would refuse it.
bool isProtectedFrom(const std::string& path, FileKind written);

/// Throws `InputError` if the path leads to a protected file, by any link or spelling. A file may be replaced by one of
/// its own kind, as when the viewer saves the path that it has loaded. Returns a warning if the extension is that of
/// another format.
[[nodiscard]] std::optional<std::string> guardOutput(const std::string& path, FileKind written);

}  // namespace sightline
