#pragma once

#include <memory>

#include "app/command.h"

namespace sightline {

[[gnu::weak]] std::unique_ptr<Command> makeViewCommand();
[[gnu::weak]] std::unique_ptr<Command> makeInfoCommand();
[[gnu::weak]] std::unique_ptr<Command> makeExportCommand();
[[gnu::weak]] std::unique_ptr<Command> makePathCommand();
[[gnu::weak]] std::unique_ptr<Command> makeBakeCommand();
[[gnu::weak]] std::unique_ptr<Command> makeCellsCommand();
[[gnu::weak]] std::unique_ptr<Command> makeCullCommand();
[[gnu::weak]] std::unique_ptr<Command> makeWhyCommand();
[[gnu::weak]] std::unique_ptr<Command> makeVerifyCommand();
[[gnu::weak]] std::unique_ptr<Command> makeBenchCommand();
[[gnu::weak]] std::unique_ptr<Command> makeShotCommand();

}  // namespace sightline
